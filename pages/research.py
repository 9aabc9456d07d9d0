from dataclasses import replace

import streamlit as st

from vopbrief.analysis.findings import if_available
from vopbrief.analysis.requirements import require_uncertainty
from vopbrief.charts.topics import research
from vopbrief.dashboard import show
from vopbrief.dashboard.evidence.common import reporting
from vopbrief.dashboard.forms import assumption_forms, study_form
from vopbrief.dashboard.shell import open_page
from vopbrief.words.topics.research import what_it_is_worth
from vopbrief.words.topics.studies import NO_DELAY, about_a_study, planned_studies, study_table

view = open_page("Is more research worth it?")
say = view.say


def a_real_study() -> None:
    with reporting():
        study = study_form.design(view)
        values = say.findings.study(study, study_form.NAME)
        show.lead(*about_a_study(say, study, values), NO_DELAY)
        show.figure(research.worth_by_size(say, study, values))
        with st.expander("Its worth at each size"):
            show.table(study_table(say, study_form.NAME, study, values))
        study_form.offer_to_keep(view, study)


with view.explaining():
    require_uncertainty(say.outcomes)
    first, *rest = what_it_is_worth(say)
    show.lead(first)
    show.body(*rest)
    if not (certainty := research.evpi(say)).blank:
        show.figure(replace(certainty, title="Certainty is worth most where the choice is closest"))
    view.figure(research.evppi)
    if view.controls.values.get("uncertainty") == "multipliers":
        st.button("Vary the inputs instead", on_click=st.session_state.update, args=({"uncertainty": "parameters"},))
    if if_available(say.findings.evppi):
        for paragraph in planned_studies(say):
            show.body(paragraph)
        view.fold("Would a real study pay? Design one", a_real_study, "study")
        if say.outcomes.parameter_groups:
            view.fold("Groups of inputs", lambda: view.figure(research.evppi_by_group))
    assumption_forms.offer(view, "eligible", folded=True)
show.terms("Worth of certainty")
