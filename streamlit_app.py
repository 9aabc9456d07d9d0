import sys
from pathlib import Path

# A host such as Streamlit Community Cloud installs requirements.txt, and not this package.
if (ENGINE := Path(__file__).with_name("engine")).is_dir() and str(ENGINE) not in sys.path:
    sys.path.insert(0, str(ENGINE))

from vopbrief.dashboard.shell import run

run()
