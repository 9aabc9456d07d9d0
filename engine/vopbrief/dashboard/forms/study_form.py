"""Designing a study of any sampled input."""

from typing import Any

import streamlit as st

from vopbrief.case.checks.validation import validate
from vopbrief.case.schema.planned_study import PlannedStudy
from vopbrief.dashboard import show
from vopbrief.dashboard.evidence import common
from vopbrief.dashboard.state.view import View
from vopbrief.evidence.assumptions import assuming
from vopbrief.model.cohort.model import case_of

NAME = "Your study"
_DESIGNS = {
    "binary": "Count how many people have the event",
    "trial_binary": "Count who has the event, in two arms",
    "poisson": "Count events over person-years",
    "normal_known": "Measure it in one group",
    "normal_difference": "Measure a difference between two arms",
}


def design(view: View) -> PlannedStudy:
    """It starts at the input that it would most help to learn, with a design that fits it."""
    say, keep = view.say, dict[str, Any](persist_state="session")
    values = say.findings.evppi(say.views[0].perspective)
    inputs = sorted(values, key=lambda name: -values[name].value)
    top, bottom = st.columns(2), st.columns(3, vertical_alignment="bottom")
    with top[0]:
        name = view.choose("Input to study", "study", inputs, inputs[0], say.parameter)
    draws, key = say.outcomes.parameters[name], f"{say.outcomes.digest[:12]}_{name}"
    case = case_of(say.outcomes)
    is_a_chance = (
        draws.min() >= 0
        and draws.max() <= 1
        and not (case and case.parameters[name].distribution not in ("beta", None))
    )
    usual = list(_DESIGNS).index("binary" if is_a_chance else "normal_difference")
    kind = top[1].selectbox("How", list(_DESIGNS), usual, format_func=_DESIGNS.__getitem__, key=f"design_{key}", **keep)
    plan: dict[str, Any] = {"design": kind, "parameters": [name]}
    if kind == "trial_binary":
        others = [each for each in inputs if each != name]
        second = bottom[0].selectbox(
            "The chance in the other arm", others, format_func=say.parameter, key=f"arm_{key}", **keep
        )
        plan["parameters"] += [second] if second else []
    elif kind.startswith("normal"):
        spread = float(f"{10 * draws.std():.1g}")
        plan["sd"] = bottom[0].number_input(
            "Spread between people (standard deviation)", 0.0, value=spread, format="%g", key=f"sd_{key}", **keep
        )
    costs = {
        "fixed_cost": ("Cost of setting up", 500_000.0),
        "cost_per_participant": ("Cost for each participant", 2_000.0),
    }
    for column, (each, (text, value)) in zip(bottom[1:], costs.items(), strict=True):
        plan[each] = column.number_input(
            show.plain(f"{text} ({say.currency})"), 0.0, value=value, step=value / 10, format="%.0f", key=each, **keep
        )
    show.small("The starting figures here are illustrative: replace them with your own.")
    return validate(PlannedStudy, plan)


def offer_to_keep(view: View, study: PlannedStudy) -> None:
    """A button that adds the study to the evidence, and so to the brief."""
    if st.button("Put this study in the brief"):
        planned = view.say.context.studies | {NAME: study}
        studies = {name: each.model_dump(mode="json", exclude_none=True) for name, each in planned.items()}
        common.use(
            assuming(view.evidence, view.controls.content, {"studies": studies}),
            "Your study is in the brief.",
            view.is_withheld,
        )
