"""The scenarios in which the perspectives would disagree, each with a button to try it on every page."""

import streamlit as st

from vopbrief.dashboard import show
from vopbrief.dashboard.state.visit import visit
from vopbrief.model.cohort.model import case_of
from vopbrief.model.runnable import base_values
from vopbrief.words.style.wording import Wording, quoted
from vopbrief.words.topics.perspective import disputed_scenarios


def offer(say: Wording) -> None:
    """Only a scenario that just gives inputs new numbers can be tried."""
    case = case_of(say.outcomes)
    for name, sentence in disputed_scenarios(say).items():
        show.notice(sentence)
        if case is None or (scenario := case.scenarios[name]).model_fields_set != {"set"}:
            continue
        values = {key: value for key, value in scenario.set.items() if isinstance(value, float)}
        if values == scenario.set and values.keys() <= base_values(case).keys():
            st.button(
                show.plain(f"Try {quoted(name)}"), key=f"try_{name}", on_click=visit().changes.update, args=(values,)
            )
