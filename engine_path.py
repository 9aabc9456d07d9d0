"""Lets the app run where only requirements.txt is installed, as on Streamlit Community Cloud."""

import sys
from pathlib import Path

ENGINE = Path(__file__).with_name("engine")
if ENGINE.is_dir() and str(ENGINE) not in sys.path:
    sys.path.insert(0, str(ENGINE))
