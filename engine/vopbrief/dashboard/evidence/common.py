"""What the ways in have in common."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import pandas as pd
import streamlit as st

from vopbrief import limits
from vopbrief.case.checks.validation import validate
from vopbrief.case.schema.context import NO_CURRENCY, Description
from vopbrief.dashboard import show
from vopbrief.dashboard.state import cache
from vopbrief.dashboard.state.visit import Loaded, visit
from vopbrief.errors import InputError
from vopbrief.evidence.case_folder import OWN
from vopbrief.evidence.choices import Choices
from vopbrief.evidence.sources import Evidence, File
from vopbrief.model.interface import watched_by
from vopbrief.model.outcomes import Outcomes
from vopbrief.words.topics.workbook import READING

GROUP_COLUMNS = {
    "share": "Share of the eligible (0 to 1)",
    "baseline_health": "Healthy life expectancy",
    "population": "Everyone in the group",
}
_EVIDENCE = {
    "own": "Our own analysis",
    "published": "A published model",
    "synthetic": "Invented numbers, for a demonstration",
}


@contextmanager
def reporting() -> Iterator[None]:
    """Bad input is explained where it was given. The last good case, and whatever was typed, stay as they are."""
    try:
        yield
    except InputError as error:
        show.problem(error)


@contextmanager
def reading() -> Iterator[None]:
    """Shows how a long workbook is getting on."""
    with show.progress_bar(READING) as progress, watched_by(progress):
        yield


def upload(text: str, key: str, suffixes: tuple[str, ...]) -> File | None:
    most = max(round(limits.ceiling("file_mb")), 1)
    uploaded = st.file_uploader(text, list(suffixes), key=key, max_upload_size=most)
    return File(uploaded.name, uploaded.getvalue()) if uploaded else None


def key_of(files: Mapping[str, File]) -> str:
    """For the widgets that are about these files."""
    return hashlib.sha256(repr([(file.name, hash(file.data)) for file in files.values()]).encode()).hexdigest()[:16]


def parsed_once(slot: str, files: Mapping[str, File], content: dict[str, Any]) -> Evidence:
    """However often the page is drawn."""
    choices = validate(Choices, content)
    known_key, known = st.session_state.get(slot, (None, None))
    evidence = known.choosing(choices) if known_key == key_of(files) else Evidence(files, choices)
    st.session_state[slot] = key_of(files), evidence
    return evidence


def use(evidence: Evidence, announcement: str = "", is_withheld: bool = False) -> None:
    """Make this the case on every page, but only once it is known to run."""
    notices: list[str] = []
    with reading():
        content = evidence.open(notices)
    if not isinstance(content, Outcomes):
        with show.progress_bar() as progress, evidence.locating():
            cache.simulated(content, cache.usual_settings(), progress)
    state = visit()
    # A fresh one, so that the parsed sheets are not kept for the whole visit.
    state.own = Loaded(Evidence(evidence.files, evidence.settled_choices), content, is_withheld)
    state.waiting["case"] = OWN
    state.voices.pop(OWN, None)
    state.loads += 1
    loaded = [f"“{state.own.context.title}” is loaded, and now drives every page and brief.", *notices]
    state.notices += [announcement] if announcement else loaded
    st.rerun()


def details(key: str, strategies: Sequence[str], known: Choices) -> dict[str, Any]:
    """What a file cannot say."""
    first, second = st.columns(2)
    position = strategies.index(known.comparator) if known.comparator in strategies else 0
    source = list(_EVIDENCE).index(known.evidence)
    answers = {
        "comparator": first.selectbox("Comparator", strategies, position, key=f"{key}_{hash((*strategies, position))}"),
        "evidence": second.selectbox(
            "Where the numbers come from", list(_EVIDENCE), source, _EVIDENCE.__getitem__, key=f"{key}_source_{source}"
        ),
    }
    currency = "" if known.currency == NO_CURRENCY else known.currency
    return answers | describe(f"{key}_{known.effect_unit}_{known.title}", known, currency)


def describe(key: str, known: Description, currency: str = "") -> dict[str, Any]:
    """The keys of a description that a form asks for. `known` supplies the starting values."""
    top, bottom = st.columns([2, 1, 1]), st.columns(3)
    keep: dict[str, Any] = {"persist_state": "session"}
    title = top[0].text_input("Title", known.title, key=f"{key}_title", **keep)
    currency = top[1].text_input("Currency code", currency, placeholder="NZD, GBP, EUR", key=f"{key}_currency", **keep)
    unit = top[2].text_input("Unit of health", known.effect_unit, key=f"{key}_unit", **keep)
    wtp = bottom[0].number_input(
        "Starting value of one unit of health",
        0.0,
        value=known.judgments.wtp,
        step=1_000.0,
        format="%.0f",
        key=f"{key}_wtp",
        **keep,
    )
    eligible = bottom[1].number_input(
        "People eligible (optional)", 0.0, value=known.population.eligible, format="%.0f", key=f"{key}_eligible", **keep
    )
    uptake = bottom[2].number_input(
        "Uptake (%)", 0.0, 100.0, 100 * known.population.uptake, format="%g", key=f"{key}_uptake", **keep
    )
    return {
        "title": title,
        "currency": currency.strip() or known.currency,
        "effect_unit": unit,
        "judgments": known.judgments.model_dump(exclude_unset=True) | {"wtp": wtp},
        "population": known.population.model_dump(mode="json", exclude_unset=True)
        | {"eligible": eligible, "uptake": uptake / 100},
    }


def editor(key: str, starting: pd.DataFrame, **options: Any) -> pd.DataFrame:
    """A table to edit, which keeps what was typed when the visitor leaves the page and comes back."""
    if key not in st.session_state:
        st.session_state[f"{key}_shown"] = st.session_state.get(f"{key}_typed", starting).reset_index(drop=True)
    edited = st.data_editor(st.session_state[f"{key}_shown"], key=key, hide_index=True, placeholder="", **options)
    st.session_state[f"{key}_typed"] = edited
    return edited


def filled_rows(table: pd.DataFrame) -> list[dict[str, Any]]:
    """Each row's filled cells. A wholly empty row is no row."""
    rows = [
        {key: cell for key, cell in row.items() if not pd.isna(cell) and cell != ""} for row in table.to_dict("records")
    ]
    return [row for row in rows if row]


def number_columns(labels: dict[str, str]) -> dict[str, Any]:
    return {key: st.column_config.NumberColumn(text, format="plain") for key, text in labels.items()}
