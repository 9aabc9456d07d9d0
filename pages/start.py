import streamlit as st

import engine_path  # noqa: F401
from vopbrief.dashboard import show
from vopbrief.dashboard.controls import case_browser
from vopbrief.dashboard.navigation import go_to
from vopbrief.dashboard.shell import require_shell

require_shell()
show.html(show.markup("welcome", template="dashboard.html"))
if st.button("Bring your own evidence"):
    go_to("evidence")
case_browser.draw()
