"""The size of the population, for a what-if on the budget."""

from functools import partial

import streamlit as st

from vopbrief.case.checks.validation import validate
from vopbrief.case.schema.context import Population
from vopbrief.dashboard.state import link
from vopbrief.dashboard.state.view import View
from vopbrief.dashboard.state.visit import visit


def has_a_population(view: View) -> bool:
    """The case's own, or one from a link."""
    typed = st.session_state.get(f"eligible_{view.say.outcomes.digest[:12]}")
    return view.say.context.population.eligible is not None or "eligible" in visit().link or typed is not None


def population(view: View) -> tuple[float | None, float | None]:
    """The people eligible and the uptake; None for either that is still the case's own."""
    context, case = view.say.context, view.say.outcomes.digest[:12]
    own = {"eligible": context.population.eligible, "uptake": round(100 * min(sum(context.reach), 1.0), 6)}
    for key, scale in (("eligible", 1), ("uptake", 100)):
        linked = link.take(key, partial(_read, key))
        if linked is not None or f"{key}_{case}" not in st.session_state:
            st.session_state[f"{key}_{case}"] = own[key] if linked is None else round(linked * scale, 6)
    first, second = st.columns(2)
    eligible = first.number_input(
        "People eligible", 0.0, value=None, step=1_000.0, format="%.0f", key=f"eligible_{case}", persist_state="session"
    )
    uptake = second.number_input(
        "Uptake (%)", 0.0, 100.0, step=5.0, format="%g", key=f"uptake_{case}", persist_state="session"
    )
    chosen = {
        "eligible": None if eligible == own["eligible"] else eligible,
        "uptake": None if uptake == own["uptake"] else uptake / 100,
    }
    view.linked |= {key: value for key, value in chosen.items() if value is not None}
    return chosen["eligible"], chosen["uptake"]


def _read(key: str, text: str) -> float:
    return getattr(validate(Population, {key: text}), key)
