"""The settings of the simulation, folded away at the foot of the sidebar."""

from typing import Any

import streamlit as st

from vopbrief import limits
from vopbrief.case.schema.case import Case
from vopbrief.case.schema.context import DecisionContext
from vopbrief.dashboard import show
from vopbrief.dashboard.state import link
from vopbrief.model.cohort.model import horizon
from vopbrief.model.cohort.rewards import friction_obstacle, has_yearly_lost_work
from vopbrief.model.runnable import Runnable, discount_rates

# Shown as percentages, and held as fractions everywhere else.
RATES = {"discount_costs": "Discount rate for costs (%)", "discount_effects": "Discount rate for health (%)"}
_METHODS = {
    "human_capital": "All lost work (human capital)",
    "friction_cost": "Until replaced (friction cost)",
    "multipliers": "Vary each option's totals",
    "parameters": "Vary the inputs (parameters)",
}
_KEPT: dict[str, Any] = {"persist_state": "session"}


def allowed_methods(case: DecisionContext) -> dict[str, list[str]]:
    if not isinstance(case, Case):
        return {"productivity": ["human_capital"], "uncertainty": ["parameters"]}
    return {
        "productivity": ["human_capital"] if friction_obstacle(case) else ["human_capital", "friction_cost"],
        "uncertainty": ["multipliers", "parameters"] if case.multipliers else ["parameters"],
    }


def draw(case: Runnable) -> None:
    show.small("Changing one of these runs the simulation again.")
    st.number_input("Number of simulations", 1, int(limits.ceiling("draws")), step=1_000, key="draws", **_KEPT)
    st.number_input("Random seed", 0, link.MOST_SEED, key="seed", **_KEPT)
    if not isinstance(case, Case):
        return _rates_of_a_workbook(discount_rates(case))
    timeless = horizon(case) is None
    for key, text in RATES.items():
        st.number_input(text, 0.0, 99.999999, step=0.5, format="%g", key=key, disabled=timeless, **_KEPT)
    if timeless:
        show.small("This case has no time in it, so there is nothing to discount.")
    no_lost_work = "" if has_yearly_lost_work(case) else "This case has no yearly lost work."
    _method(case, "productivity", "How lost work is counted", friction_obstacle(case) or no_lost_work)
    if st.session_state["productivity"] == "friction_cost":
        st.number_input("Days until a worker is replaced", 0.0, format="%g", key="friction_days", **_KEPT)
    _method(case, "uncertainty", "Uncertainty", "" if case.multipliers else "This case varies only its inputs.")
    return None


def _rates_of_a_workbook(rates: list[tuple[str, ...]]) -> None:
    def keep_alike() -> None:
        if len(rates) == 1:
            st.session_state["discount_effects"] = st.session_state["discount_costs"]

    for stream, *others in rates:
        text = "Discount rate (%)" if others else RATES[f"discount_{stream}"]
        st.number_input(
            text, 0.0, 99.999999, step=0.5, format="%g", key=f"discount_{stream}", on_change=keep_alike, **_KEPT
        )
    if not rates:
        show.small("The cells of this workbook's discount rates are not known, so they cannot be moved.")


def _method(case: Case, key: str, text: str, why_idle: str) -> None:
    options = allowed_methods(case)[key]
    st.selectbox(text, options, format_func=_METHODS.__getitem__, key=key, disabled=bool(why_idle), **_KEPT)
    if why_idle:
        show.small(why_idle)
