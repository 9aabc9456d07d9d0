import streamlit as st

from vopbrief.dashboard import show
from vopbrief.dashboard.evidence import case_form, draws_form, headline_form, model_form
from vopbrief.dashboard.shell import begin_page
from vopbrief.dashboard.state.visit import visit
from vopbrief.words.topics.caveats import caution

own = visit().own
begin_page("Bring your own evidence", about_the_case=False, own_caution=caution(own.context) if own else "")
show.small(
    "What you load stays in this server's memory, for this browser tab only. It is never saved or put in a link."
)
with st.container():
    case_form.loaded()

forms = {
    "PSA draws": draws_form.draw,
    "Excel model": model_form.draw,
    "Headline numbers": headline_form.draw,
    "Case file": case_form.upload,
    "Edit a case": case_form.edit,
}
for tab, form in zip(st.tabs(list(forms), key="way_in"), forms.values(), strict=True):
    with tab:
        form()
