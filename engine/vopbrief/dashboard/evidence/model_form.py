"""Uploading an Excel model, seeing which cells were found, picking others, and checking our results against Excel's."""

import hashlib
from collections.abc import Mapping
from typing import Any

import pandas as pd
import streamlit as st

from vopbrief import resources
from vopbrief.case.checks.validation import validate
from vopbrief.case.schema.context import HEALTH_SYSTEM, WIDER_COSTS
from vopbrief.case.schema.workbook import ModelChoices
from vopbrief.dashboard import show
from vopbrief.dashboard.evidence import common, model_view, questions_form
from vopbrief.dashboard.server import downloads
from vopbrief.dashboard.server.downloads import Download
from vopbrief.errors import InputError, refusal
from vopbrief.evidence.choices import Choices, read_choices
from vopbrief.evidence.questions import Question, merged
from vopbrief.evidence.sources import CASE_SUFFIXES, Evidence, File, load_choices
from vopbrief.evidence.workbooks.proposal import ModelProposal
from vopbrief.evidence.workbooks.report import model_account
from vopbrief.words.style.table import TextTable

# The old formats are taken so that the refusal can say what to do.
_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb")
_SAMPLE = "illustrative-model.xlsx"
_MOST_ROUNDS, _MOST_KEPT = 4, 4


def draw() -> None:
    """The tab that takes a workbook to run."""
    show.body(
        "Upload your model as it is. Its formulas are recalculated here and checked against Excel's own values. "
        "No macro is run."
    )
    file = common.upload("Excel model", "upload_model", _SUFFIXES)
    with st.container(horizontal=True):
        sampling = st.toggle("Try a sample model", disabled=bool(file)) and not file
        downloads.offer(
            Download("Download the sample model", resources.EXAMPLE_WORKBOOK.read_bytes, _SAMPLE, "tertiary")
        )
    if not file and not sampling:
        for slot in ("uploaded_model", "proposed_models"):
            st.session_state.pop(slot, None)
        return
    files = {"draws": file or File(_SAMPLE, resources.EXAMPLE_WORKBOOK.read_bytes())}
    with common.reporting():
        with st.expander("Choices saved earlier, with any scenarios"):
            saved = common.upload("Choices for this model", "upload_model_choices", CASE_SUFFIXES)
        sample = resources.EXAMPLE_WORKBOOK.with_suffix(".choices.yaml") if sampling else None
        given = (read_choices(saved.data, saved.name) if saved else load_choices(sample)).given()
        evidence = common.parsed_once("uploaded_model", files, given | {"model": given.get("model") or {}})
        form(evidence, f"model_{common.key_of(files)}")


def form(evidence: Evidence, key: str) -> None:
    """From the proposal to the button that uses it."""
    evidence, is_waiting = _answered(evidence, key)
    show.section("The cells that will be used")
    grids, proposed = st.container(), _proposal(evidence).choices.model or ModelChoices()
    try:
        with st.expander("Pick other cells", expanded=not proposed.results and not is_waiting):
            picked = _picked(evidence, proposed, key)
        evidence, is_waiting = _answered(picked, f"{key}_again") if picked is not evidence else (evidence, is_waiting)
    finally:
        with grids:
            model_view.draw(key, evidence.formulas.book, _proposal(evidence).choices.model or ModelChoices())
    if is_waiting:
        return
    with common.reading():
        case = (proposal := _proposal(evidence)).case
    understood = model_account(proposal)
    show.section("Check this against your own results")
    title = f"All {case.source.proof.formulas:,} formulas behind the results gave Excel's stored values"
    show.table(TextTable(title, understood.columns, understood.rows, "", 2))
    show.bullets([*understood.sentences, *case.source.notices])
    show.section("What the file cannot say")
    choices = validate(Choices, proposal.content | common.details(key, case.strategies, proposal.choices))
    with st.container(horizontal=True):
        chosen = st.button("Use this model", type="primary", key=f"{key}_use")
        downloads.offer(Download("Save the model's choices", choices.text, "choices.yaml"))
    show.small("To repeat this on the command line: vopbrief run FILE --choices choices.yaml")
    if chosen:
        common.use(evidence.choosing(choices))


def _proposal(evidence: Evidence) -> ModelProposal:
    """Each is worked out once, however often the page is drawn."""
    kept: dict[str, ModelProposal] = st.session_state.setdefault("proposed_models", {})
    key = common.key_of(evidence.files) + evidence.choices.text()
    if key not in kept:
        with common.reading():
            assert evidence.model_proposal is not None
            kept[key] = evidence.model_proposal
    kept[key] = kept.pop(key)
    for old in list(kept)[:-_MOST_KEPT]:
        del kept[old]
    return kept[key]


def _answered(evidence: Evidence, key: str) -> tuple[Evidence, bool]:
    """And whether an answer is awaited."""
    for _ in range(_MOST_ROUNDS):
        if (question := _question(_proposal(evidence))) is None:
            break
        if (answer := questions_form.ask(question, key)) is None:
            return evidence, True
        evidence = evidence.choosing(validate(Choices, merged(evidence.choices.given(), answer)))
    return evidence, False


def _question(proposal: ModelProposal) -> Question | None:
    try:
        with common.reading():
            _ = proposal.case
    except InputError as error:
        return next((each for each in error.problems if isinstance(each, Question)), None)
    return None


def _picked(evidence: Evidence, proposed: ModelChoices, key: str) -> Evidence:
    """Only what the reader changes is given, so that the rest is proposed afresh to suit it."""
    show.small("Give a cell as an address, such as Results!C4, or by its name.")
    key += hashlib.sha256(proposed.model_dump_json().encode()).hexdigest()[:12]
    changes = {
        "results": _results(proposed, key),
        "probabilistic": _switch(proposed, key),
        "parameters": _prices(evidence, proposed, key),
    }
    if not (changes := {name: each for name, each in changes.items() if each is not None}):
        return evidence
    return evidence.choosing(validate(Choices, merged(evidence.choices.given(), {"model": changes})))


def _edited(key: str, rows: list[dict[str, str]], columns: Mapping[str, str]) -> list[dict[str, Any]] | None:
    """None while it is as it began."""
    table = pd.DataFrame(rows, columns=list(columns), dtype="str")
    edited = common.filled_rows(common.editor(key, table, num_rows="dynamic", column_config=dict(columns)))
    return None if edited == common.filled_rows(table) else edited


def _results(proposed: ModelChoices, key: str) -> dict[str, Any] | None:
    show.control_heading("Each strategy's totals")
    costs = list(dict.fromkeys(name for each in proposed.results.values() for name in each.costs)) or [HEALTH_SYSTEM]
    costs += [WIDER_COSTS] if len(costs) == 1 else []
    columns = {"name": "Strategy", "effect": "Effect"}
    columns |= {f"cost {name}": f"{name.replace('_', ' ').removesuffix(' costs').capitalize()} cost" for name in costs}
    rows = [
        {"name": name, "effect": each.effect} | {f"cost {category}": cell for category, cell in each.costs.items()}
        for name, each in proposed.results.items()
    ]
    if (edited := _edited(f"{key}_results", rows, columns)) is None:
        return None
    names = [row.get("name", f"Strategy {number}") for number, row in enumerate(edited, 1)]
    if len(set(names)) < len(names):
        raise refusal("Strategy", "Two rows have the same name.")
    return {
        name: {
            "effect": row.get("effect", ""),
            "other_effects": dict(proposed.results[name].other_effects) if name in proposed.results else {},
            "costs": {each: row[f"cost {each}"] for each in costs if f"cost {each}" in row},
        }
        for name, row in zip(names, edited, strict=True)
    }


def _switch(proposed: ModelChoices, key: str) -> dict[str, Any] | None:
    show.control_heading("What the macro sets for each draw")
    rows = [{"cell": cell, "entry": entry} for cell, entry in proposed.probabilistic.items()]
    edited = _edited(f"{key}_switch", rows, {"cell": "Cell", "entry": "Set to"})
    return None if edited is None else {row.get("cell", ""): row.get("entry", "") for row in edited}


def _prices(evidence: Evidence, proposed: ModelChoices, key: str) -> dict[str, Any] | None:
    book, named = evidence.formulas.book, proposed.model_dump(mode="json", exclude_defaults=True).get("parameters", {})
    labels = {
        book.address(each.cell): f"{each.label} ({book.address(each.cell)})" for each in _proposal(evidence).offered
    }
    now = {each.cell[0]: name for name, each in proposed.parameters.items() if each.role == "price"}
    chosen = st.multiselect(
        "Prices that can be negotiated",
        list(dict.fromkeys([*now, *labels])),
        list(now),
        lambda cell: labels.get(cell, cell),
        key=f"{key}_prices",
        accept_new_options=True,
        placeholder="Choose one, or type its cell",
    )
    if chosen == list(now):
        return None
    kept = {name: each for name, each in named.items() if name not in now.values() or each["cell"][0] in chosen}
    free = (
        name
        for number in range(1, len(named) + len(chosen) + 2)
        if (name := f"price_{number}".removesuffix("_1")) not in kept
    )
    return kept | {next(free): {"cell": cell, "role": "price"} for cell in chosen if cell not in now}
