"""The controls on every page: the case, the value judgments, and the simulation settings folded away."""

from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any

import streamlit as st

from vopbrief import limits, presets
from vopbrief.case.checks.validation import validate
from vopbrief.case.schema.context import DecisionContext, Judgments
from vopbrief.dashboard import show
from vopbrief.dashboard.controls import settings_form
from vopbrief.dashboard.controls.settings_form import RATES
from vopbrief.dashboard.state import link
from vopbrief.dashboard.state.library import first_of, has_files_for
from vopbrief.dashboard.state.visit import visit
from vopbrief.errors import refusal
from vopbrief.evidence.case_folder import OWN
from vopbrief.model.outcomes import Outcomes
from vopbrief.model.runnable import Content, context_of, runnable
from vopbrief.model.settings import Settings


@dataclass(frozen=True)
class Controls:
    case: str
    content: Content
    values: dict[str, Any]
    # Where the judgments go, once the findings that stand beside them are known.
    place_for_judgments: AbstractContextManager[object]
    about_the_case: bool

    @property
    def context(self) -> DecisionContext:
        return context_of(self.content)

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
        values = {key: value for key, value in self.values.items() if key in Settings.model_fields}
        return validate(Settings, values | {"set": visit().changes})


def draw(about_the_case: bool) -> Controls:
    """A page about several cases has no use for one case's controls, whose values are kept for the next."""
    with st.sidebar:
        name, content = _case(about_the_case)
        study = context_of(content)
        allowed = {"reference": list(study.counted), "decision": list(study.counted)}
        # There, severity is for the cases that have it, though this one has none.
        left_to_the_page = () if about_the_case or study.severity else ("severity",)
        _prepare(study, allowed | settings_form.allowed_methods(study), left_to_the_page)
        if about_the_case:
            _changes(study)
        place_for_judgments = st.container(key="judgments")
        if about_the_case:
            _switches(study)
            _presets(study)
        if about_the_case and (case := runnable(study)):
            more = st.expander("Settings for analysts", key="settings", on_change="rerun")
            if more.open:
                with more:
                    settings_form.draw(case)
    if voice := visit().voices.get(name):
        content = (
            content.voiced(voice) if isinstance(content, Outcomes) else content.model_copy(update={"brief": voice})
        )
    return Controls(name, content, {key: _read(key) for key in visit().starting}, place_for_judgments, about_the_case)


def _read(key: str) -> Any:
    return round(st.session_state[key] / 100, 12) if key in RATES else st.session_state[key]


def _set(values: dict[str, Any]) -> None:
    for key, value in values.items():
        st.session_state[key] = round(value * 100, 10) if key in RATES else value


def _case(is_shown: bool) -> tuple[str, Content]:
    state, titles = visit(), visit().titles
    if visit().link.get("case") == [OWN]:
        visit().link.clear()
        visit().notices.append(
            "This link was made from someone's own evidence, which a link never carries. "
            "Load it on the Your evidence page."
        )
    (last, last_case), in_the_list = state.reading, st.session_state.get("case")
    linked = link.take("case", lambda name: name if has_files_for(name) else link.one_of(state.offered)(name))
    name = state.waiting.pop("case", None) or linked or (in_the_list if in_the_list in titles else last)
    if name not in titles and has_files_for(name):
        # Another case's advice in its place could be taken for this one's.
        state.reading, st.query_params["case"] = (name, None), name
        st.session_state.pop("case", None)
        raise refusal("", "This case cannot be shown just now.", "Try again later, or tell its host.")
    if name not in titles:
        state.notices += ["The case that you were reading is no longer offered. This is another."] if name else []
        name = first_of(state.offered)
    if name == last != OWN and last_case not in (None, state.case(name)):
        state.notices.append("The host has changed this case since you opened it. This is the new version.")
    state.reading = name, state.case(name)
    if in_the_list != name or last_case is not state.case(name):
        st.session_state["case"] = name
    if is_shown:
        st.selectbox("Case", list(titles), format_func=titles.__getitem__, key="case", persist_state="session")
    return name, visit().case(name).content


def _prepare(context: DecisionContext, allowed: dict[str, list[str]], left_to_the_page: tuple[str, ...]) -> None:
    """On a change of case, the reader's own choices carry over, unless they would mean something else."""
    state = visit()
    if state.context is not context or state.afresh:
        starting = context.starting_judgments.model_dump()
        if case := runnable(context):
            settings = Settings().completed(case).model_dump(exclude={"set"})
            starting |= {key: value for key, value in settings.items() if value is not None or key not in RATES}
            starting["draws"] = min(starting["draws"], int(limits.ceiling("draws")))
        same_units = state.context and (state.context.currency, state.context.effect_unit) == (
            context.currency,
            context.effect_unit,
        )
        moved = {key: _read(key) for key, start in state.starting.items() if _read(key) != start and not state.afresh}
        if moved and not same_units:
            state.notices.append("This case has other units, so it opens at its own judgments, not those that you set.")
            moved = {}
        if not context.severity:
            moved.pop("severity", None)
        _set(
            starting
            | {key: value for key, value in moved.items() if key in starting and value in allowed.get(key, [value])}
        )
        if state.positions and not (
            same_units and all(each.reference in context.counted for each in state.positions.values())
        ):
            state.notices.append(
                "The pinned positions were cleared, because this case has other units or perspectives."
            )
            state.positions = {}
        if state.changes and not state.afresh:
            state.notices.append("The values that you were trying belong to the last case, and are not used here.")
        state.changes = {}
        state.context, state.starting, state.afresh = context, starting, False
        if not same_units:
            state.preset = None
    keys = [key for key in state.starting if key not in left_to_the_page]
    _set(link.take_controls(context, allowed, keys) | state.waiting)
    state.waiting.clear()
    state.changes |= link.take_changes(context)


def _changes(context: DecisionContext) -> None:
    """Shown on every page, so that a reader never forgets that a value is not the case's own."""
    if (case := runnable(context)) and (changes := visit().changes):
        tried = [f"{case.parameters[name].label or name}: {value:,.10g}." for name, value in changes.items()]
        show.notice("You are trying a value that is not the case's own.", *tried)
        st.button("Go back to the case's own", on_click=changes.clear)


def _switches(context: DecisionContext) -> None:
    if context.severity:
        st.toggle("Extra weight for severe illness", key="severity", persist_state="session")
        show.small("By NICE's rule, health gains count up to 1.7 times.")
    if any(group.opportunity_cost_share is not None for group in context.groups.values()):
        st.toggle("Share displaced care by population", key="displaced_by_population", persist_state="session")
        show.small("Otherwise it falls on each group as the evidence says.")


def _presets(context: DecisionContext) -> None:
    entries = presets.offered(context)

    def apply() -> None:
        if chosen := entries.get(st.session_state["preset"]):
            values, account = chosen[0].applied(context, chosen[1])
            visit().waiting |= values
            visit().preset = chosen[0], values
            visit().notices.append(account)
        st.session_state["preset"] = None

    st.selectbox(
        "Or start from a public body's rules",
        list(entries),
        None,
        placeholder="Choose one",
        key="preset",
        on_change=apply,
    )
