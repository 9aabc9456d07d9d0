"""The link that carries the whole view. Its keys are public: add to them, and never change one's meaning."""

from collections.abc import Callable, Collection, Mapping
from typing import Any, TypeVar

import streamlit as st

from vopbrief import limits
from vopbrief.brief.options import MOST_POSITIONS
from vopbrief.case.checks.validation import validate
from vopbrief.case.edits import read_changes
from vopbrief.case.schema.context import HEALTH_SYSTEM, SOCIETAL, DecisionContext, Judgments
from vopbrief.dashboard.state.visit import visit
from vopbrief.errors import InputError, excerpt, refusal, suggest
from vopbrief.evidence.case_folder import OWN
from vopbrief.evidence.position_text import position_text, read_positions
from vopbrief.model.runnable import edited, runnable
from vopbrief.model.settings import Settings

Read = TypeVar("Read")
MOST_SEED = 2**53 - 1


def take(key: str, read: Callable[[str], Read]) -> Read | None:
    """The opening link's value for `key`, once. A bad one is left out, with a notice."""
    if not (texts := visit().link.pop(key, None)):
        return None
    return _or_notice(key, texts[-1], read)


def _or_notice(key: str, text: str, read: Callable[[str], Read]) -> Read | None:
    try:
        return read(text)
    except InputError as error:
        problem = error.problems[0]
        visit().notices.append(
            f"The link's {key} ({excerpt(text)}) was not used. {problem.cause} {problem.fix}".strip()
        )
        return None


def one_of(options: Collection[str]) -> Callable[[str], str]:
    def read(text: str) -> str:
        if text not in options:
            raise refusal("", "It is not one of the choices.", suggest(text, options))
        return text

    return read


def take_controls(
    context: DecisionContext, allowed: Mapping[str, Collection[str]], keys: Collection[str]
) -> dict[str, Any]:
    def reader(key: str) -> Callable[[str], Any]:
        def read(text: str) -> Any:
            value = getattr(validate(Judgments if key in Judgments.model_fields else Settings, {key: text}), key)
            if key == "draws":
                limits.enforce("draws", value)
            if key == "severity" and value and not context.severity:
                raise refusal("", "This case does not give the patients' age and sex.")
            if key == "seed" and value > MOST_SEED:
                raise refusal("", "It is too large.")
            return value

        return one_of(allowed[key]) if key in allowed else read

    def position(text: str) -> dict[str, Judgments]:
        found = read_positions([text])
        one_of(context.counted)(next(iter(found.values())).reference)
        if len(visit().positions) >= MOST_POSITIONS:
            raise refusal("", f"At most {MOST_POSITIONS} positions can be compared.")
        return found

    for text in visit().link.pop("position", []):
        visit().positions |= _or_notice("position", text, position) or {}
    taken = {key: take(key, reader(key)) for key in keys}
    return {key: value for key, value in taken.items() if value is not None}


def take_changes(context: DecisionContext) -> dict[str, float]:
    """`set=NAME=VALUE`, which repeats."""
    changes: dict[str, float] = {}

    def read(text: str) -> dict[str, float]:
        if (case := runnable(context)) is None:
            raise refusal("", "Imported draws have no parameters to set.")
        change = read_changes([text], "set")
        edited(case, changes | change)
        return change

    for text in visit().link.pop("set", []):
        changes |= _or_notice("set", text, read) or {}
    return changes


def write(case: str, controls: Mapping[str, Any], page: Mapping[str, Any]) -> None:
    """Nothing from a visitor's own evidence goes into a link, not even a name."""
    always = ("wtp", "epsilon", "reference", "decision")
    shown = {key: value for key, value in controls.items() if key in always or value != visit().starting[key]}
    positions = [position_text(name, judgments) for name, judgments in visit().positions.items()]
    changes = [f"{name}={_as_text(value)}" for name, value in visit().changes.items()]
    if case == OWN:
        shown = {
            key: value
            for key, value in shown.items()
            if key in ("wtp", "epsilon", "severity", "displaced_by_population") or value in (HEALTH_SYSTEM, SOCIETAL)
        }
        page, positions, changes = {}, [], []
    texts = {key: [_as_text(value)] for key, value in {"case": case, **shown, **page}.items()}
    texts |= {key: repeated for key, repeated in (("position", positions), ("set", changes)) if repeated}
    if texts != {key: st.query_params.get_all(key) for key in st.query_params}:
        st.query_params.from_dict(texts)


def _as_text(value: object) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    return f"{value:.15g}" if isinstance(value, float) else str(value)
