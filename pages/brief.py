import streamlit as st

from vopbrief.dashboard.forms import brief_form, voice_form
from vopbrief.dashboard.shell import open_page

view = open_page("Make a brief")

with view.explaining():
    cases, options = brief_form.choose(view)
    brief_form.offer(view, cases, options)
    words, page = st.columns([1, 2], gap="medium")
    with words:
        voice_form.draw(view)
    with page:
        brief_form.preview(cases, options)
