"""What `vopbrief app` runs: Streamlit's own command, hardened before the first visitor arrives."""

import sys

from streamlit.web import cli

from vopbrief import resources
from vopbrief.dashboard.server.hardening import harden

if __name__ == "__main__":
    harden()
    cli.main(["run", str(resources.APP_SCRIPT), *sys.argv[1:]], prog_name="streamlit")
