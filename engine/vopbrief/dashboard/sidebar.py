"""The controls on every page: the case, the value judgments, and the simulation settings folded away."""

import math
from dataclasses import dataclass
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from vopbrief import limits, presets
from vopbrief.case.loading import BUNDLED
from vopbrief.case.schema import Case
from vopbrief.case.study import HIGHEST_EPSILON, HIGHEST_WTP, Judgments, Study
from vopbrief.case.validation import validate
from vopbrief.dashboard import link, show
from vopbrief.dashboard.cache import bundled_cases
from vopbrief.dashboard.visit import FIRST_CASE, OWN, visit
from vopbrief.model.outcomes import Outcomes, horizon
from vopbrief.model.rewards import friction_obstacle
from vopbrief.model.settings import Settings
from vopbrief.words.wording import Units, label

# Shown as percentages, and held as fractions everywhere else.
_RATES = {"discount_costs": "Discount rate for costs (%)", "discount_effects": "Discount rate for health (%)"}
_METHODS = {
    "human_capital": "All lost work (human capital)",
    "friction_cost": "Until replaced (friction cost)",
    "multipliers": "Vary each option's totals",
    "parameters": "Vary the inputs (parameters)",
}


@dataclass(frozen=True)
class Controls:
    case: str
    content: Case | Outcomes
    values: dict[str, Any]
    epsilon_note: DeltaGenerator

    @property
    def judgments(self) -> Judgments:
        """Only those that the reader has moved are given, so that a brief can say who set each."""
        moved = [key for key in Judgments.model_fields if self.values[key] != visit().starting[key]]
        return validate(Judgments, {key: self.values[key] for key in moved})

    @property
    def presets(self) -> dict[str, str]:
        """The judgments that still stand where a preset put them, and its name."""
        last = visit().preset
        return last[0].credited(last[1], self.values) if last else {}

    @property
    def settings(self) -> Settings:
        return validate(Settings, {key: value for key, value in self.values.items() if key in Settings.model_fields})


def draw() -> Controls:
    with st.sidebar:
        name, content = _case()
        study = content if isinstance(content, Case) else content.study
        allowed = {
            "reference": list(study.counted),
            "decision": list(study.counted),
            "productivity": ["human_capital", "friction_cost"],
        }
        if isinstance(study, Case) and friction_obstacle(study):
            allowed["productivity"] = ["human_capital"]
        allowed["uncertainty"] = ["multipliers"] * bool(isinstance(study, Case) and study.multipliers) + ["parameters"]
        _prepare(study, allowed)
        epsilon_note = _judgments(study, allowed)
        _switches(study)
        _presets(study)
        if isinstance(study, Case):
            with st.expander("Simulation settings"):
                _settings(study, allowed)
    return Controls(name, content, {key: _read(key) for key in visit().starting}, epsilon_note)


def _read(key: str) -> Any:
    return round(st.session_state[key] / 100, 12) if key in _RATES else st.session_state[key]


def _set(values: dict[str, Any]) -> None:
    for key, value in values.items():
        st.session_state[key] = round(value * 100, 10) if key in _RATES else value


def _case() -> tuple[str, Case | Outcomes]:
    own = visit().own
    titles = {name: case.title for name, case in bundled_cases().items()} | (
        {OWN: f"Yours: {own.study.title}"} if own else {}
    )
    if visit().link.get("case") == [OWN]:
        visit().link.clear()
        visit().notices.append(
            "This link was made from someone's own evidence, which a link never carries. Load it under Your evidence."
        )
    chosen = visit().waiting.pop("case", None) or link.take("case", link.one_of(BUNDLED))
    if chosen or st.session_state.get("case") not in titles:
        st.session_state["case"] = chosen or FIRST_CASE
    name = st.selectbox("Case", list(titles), format_func=titles.__getitem__, key="case", persist_state="session")
    show.small("The programme being decided on.")
    return name, own.content if own and name == OWN else bundled_cases()[name]


def _prepare(study: Study, allowed: dict[str, list[str]]) -> None:
    """On a change of case, the reader's own choices carry over, unless they would mean something else."""
    state = visit()
    if state.study is not study:
        starting = study.starting_judgments.model_dump()
        if isinstance(study, Case):
            starting |= Settings().completed(study).model_dump()
            starting["draws"] = min(starting["draws"], int(limits.ceiling("draws")))
        same_units = state.study and (state.study.currency, state.study.effect_unit) == (
            study.currency,
            study.effect_unit,
        )
        moved = {key: _read(key) for key in state.starting if same_units and _read(key) != state.starting[key]}
        if not study.severity:
            moved.pop("severity", None)
        _set(
            starting
            | {key: value for key, value in moved.items() if key in starting and value in allowed.get(key, [value])}
        )
        if state.positions and not (
            same_units and all(each.reference in study.counted for each in state.positions.values())
        ):
            state.notices.append(
                "The pinned positions were cleared, because this case has other units or perspectives."
            )
            state.positions = {}
        state.study, state.starting = study, starting
        if not same_units:
            state.preset = None
    _set(link.take_controls(study, allowed, state.starting) | state.waiting)
    state.waiting.clear()


def _judgments(study: Study, allowed: dict[str, list[str]]) -> DeltaGenerator:
    units = Units(study)
    step = 10.0 ** math.floor(math.log10(study.judgments.wtp or 10_000)) / 2
    wtp_label = show.plain(units.wtp_label)
    st.number_input(
        wtp_label, 0.0, HIGHEST_WTP, step=step, format="%g" if step < 1 else "%.0f", key="wtp", persist_state="session"
    )
    show.small(f"The most you would pay for one more {units.unit}: the willingness to pay (WTP).")
    st.selectbox(
        "Decision perspective", allowed["decision"], format_func=label, key="decision", persist_state="session"
    )
    show.small("Whose costs the funder counts. The advice says if they lead elsewhere.")
    st.selectbox(
        "Reference perspective", allowed["reference"], format_func=label, key="reference", persist_state="session"
    )
    show.small("Whose costs you think should count. The advice follows these.")
    st.number_input(
        "Priority for the worst-off",
        0.0,
        HIGHEST_EPSILON,
        step=0.5,
        format="%.2f",
        key="epsilon",
        persist_state="session",
    )
    return st.empty()


def _switches(study: Study) -> None:
    if study.severity:
        st.toggle("Extra weight for severe illness", key="severity", persist_state="session")
        show.small("By NICE's rule, health gains count up to 1.7 times.")
    if any(group.opportunity_cost_share is not None for group in study.groups.values()):
        st.toggle("Share displaced care by population", key="displaced_by_population", persist_state="session")
        show.small("Otherwise it falls on each group as the evidence says.")


def _presets(study: Study) -> None:
    entries = presets.offered(study)

    def apply() -> None:
        if chosen := entries.get(st.session_state["preset"]):
            values, account = chosen[0].applied(study, chosen[1])
            visit().waiting |= values
            visit().preset = chosen[0], values
            visit().notices.append(account)
        st.session_state["preset"] = None

    st.selectbox(
        "Preset", list(entries), index=None, placeholder="Decide as a public body does", key="preset", on_change=apply
    )


def _settings(case: Case, allowed: dict[str, list[str]]) -> None:
    show.small("Changing one of these runs the simulation again.")
    st.number_input(
        "Number of simulations", 1, int(limits.ceiling("draws")), step=1_000, key="draws", persist_state="session"
    )
    st.number_input("Random seed", 0, link.MOST_SEED, key="seed", persist_state="session")
    for key, text in _RATES.items():
        st.number_input(
            text,
            0.0,
            99.999999,
            step=0.5,
            format="%g",
            key=key,
            disabled=horizon(case) is None,
            persist_state="session",
        )
    for key, text in (("productivity", "How lost work is counted"), ("uncertainty", "Uncertainty")):
        st.selectbox(text, allowed[key], format_func=_METHODS.__getitem__, key=key, persist_state="session")
        if key == "productivity" and st.session_state[key] == "friction_cost":
            st.number_input(
                "Days until a worker is replaced", 0.0, format="%g", key="friction_days", persist_state="session"
            )
        if key == "productivity" and (obstacle := friction_obstacle(case)):
            show.small(obstacle)
