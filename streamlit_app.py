import streamlit as st

import engine_path  # noqa: F401
from vopbrief.dashboard.server import files, hosting

# `streamlit run` reads this file's text for a call of st.App, so the call cannot move into the engine.
app = st.App(hosting.SCRIPT, routes=[files.ROUTE], middleware=[hosting.ORIGIN_CHECK], lifespan=hosting.lifespan)
