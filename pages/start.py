import streamlit as st

from vopbrief.dashboard import show
from vopbrief.dashboard.controls import case_browser
from vopbrief.dashboard.navigation import go_to

show.html(show.markup("welcome", template="dashboard.html"))
if st.button("Bring your own evidence"):
    go_to("evidence")
case_browser.draw()
