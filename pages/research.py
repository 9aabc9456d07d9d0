import streamlit as st

import engine_path  # noqa: F401
from vopbrief.analysis.requirements import (
    require_uncertainty,
)
from vopbrief.charts import research
from vopbrief.dashboard import assumption_forms, show
from vopbrief.dashboard.shell import open_page
from vopbrief.words.research import priorities

view = open_page("Is more research worth it?")
say = view.say

with view.explaining():
    require_uncertainty(say.outcomes)
    show.lead(*priorities(say))
    assumption_forms.offer(view, "eligible", folded=True)
    view.figure(research.evpi)

    show.section("What to study first")
    view.figure(research.evppi)
    view.figure(research.evppi_by_group)
    if view.controls.values.get("uncertainty") == "multipliers":
        st.button("Vary the inputs instead", on_click=st.session_state.update, args=({"uncertainty": "parameters"},))
show.terms("Worth of certainty")
