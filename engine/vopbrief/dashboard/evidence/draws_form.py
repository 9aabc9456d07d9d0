"""Uploading PSA draws, seeing how they were understood, and correcting that."""

from typing import Any

import pandas as pd
import streamlit as st

from vopbrief.case.checks.validation import validate
from vopbrief.dashboard import show
from vopbrief.dashboard.evidence import common, model_form, questions_form, sheet_view
from vopbrief.dashboard.server import downloads
from vopbrief.dashboard.server.downloads import Download
from vopbrief.errors import InputError
from vopbrief.evidence.choices import Choices, read_choices
from vopbrief.evidence.mapping.arrays import Arranged, arrange
from vopbrief.evidence.questions import merged
from vopbrief.evidence.report import account
from vopbrief.evidence.sources import CASE_SUFFIXES, TABLE_SUFFIXES, Evidence, File, running_the_model
from vopbrief.export.example_workbooks import sample_workbook, template_workbook
from vopbrief.words.style.table import TextTable
from vopbrief.words.style.wording import listed, quoted

_LAYOUTS = {
    "table": "One table, wide or long",
    "savi": "SAVI: separate files of costs and effects",
    "bceaweb": "BCEAweb: alternating effect and cost columns",
}
_MARKS = {".": "Point: 1,234.5", ",": "Comma: 1.234,5"}
_DIRECTIONS = {False: "More is better, as with QALYs", True: "Less is better, as with DALYs or deaths"}
_VALUES = {False: "Each strategy's own", True: "Differences from a comparator"}
_RUN_INSTEAD = "Run this workbook's model instead, which adds prices, scenarios and a tornado"
_NO_DRAWS = "This workbook has no saved draws, so its model will be run."
_SAMPLE = "illustrative-sample.xlsx"
_SAMPLE_CHOICES = {"title": "An illustrative sample", "currency": "GBP", "evidence": "synthetic"}


def draw() -> None:
    """The tab that takes a table of draws."""
    show.body(
        "Upload your probabilistic sensitivity analysis as it is: a workbook, a CSV file, or a file from R or Stata. "
        "You will see what was found, and can correct it."
    )
    layout = st.selectbox("Layout", list(_LAYOUTS), format_func=_LAYOUTS.__getitem__)
    files = _uploads(layout)
    with st.container(horizontal=True):
        sampling = st.toggle("Try a sample file", disabled=bool(files)) and not files
        downloads.offer(
            Download("Download the sample", sample_workbook, _SAMPLE, "tertiary"),
            Download("Download a template workbook", template_workbook, "vopbrief-template.xlsx", "tertiary"),
        )
    if not files and not sampling:
        st.session_state.pop("uploaded_draws", None)
        return
    files = files or {"draws": File(_SAMPLE, sample_workbook())}
    key = common.key_of(files)
    with common.reporting():
        content = _SAMPLE_CHOICES if sampling else {"layout": layout} if layout == "bceaweb" else {}
        _form(common.parsed_once("uploaded_draws", files, content | _how_to_read(key)), key)


def _uploads(layout: str) -> dict[str, File]:
    wanted = {
        "table": {"draws": "Table of draws"},
        "bceaweb": {"draws": "Effects and costs"},
        "savi": {"costs": "Costs", "effects": "Effects"},
    }[layout]
    offered = wanted | ({} if layout == "table" else {"inputs": "Parameters (optional)"})
    files = {}
    for column, (role, text) in zip(st.columns(len(offered)), offered.items(), strict=True):
        with column:
            if file := common.upload(text, f"upload_{role}", TABLE_SUFFIXES):
                files[role] = file
    return files if wanted.keys() <= files.keys() else {}


def _how_to_read(key: str) -> dict[str, Any]:
    with st.expander("Units, decimal mark, encoding, or saved choices"):
        slots = iter([*st.columns(3), *st.columns(3)])

        def one_of(text: str, options: dict[Any, str]) -> Any:
            return next(slots).selectbox(
                text, list(options), None, options.__getitem__, key=f"{key}_{text}", placeholder="Work it out"
            )

        asked = {
            "less_is_better": one_of("The effect", _DIRECTIONS),
            "per": next(slots).number_input("People that each value is for", 1, value=None, key=f"{key}_per"),
            "cost_scale": next(slots).number_input("Multiply the costs by", 0.0, value=None, key=f"{key}_scale"),
            "increments_only": one_of("The costs and effects are", _VALUES),
            "decimal": one_of("Decimal mark", _MARKS),
            "encoding": next(slots).text_input("Text encoding", placeholder="Work it out", key=f"{key}_code") or None,
        }
        file = common.upload("Choices saved earlier", "upload_choices", CASE_SUFFIXES)
    saved = read_choices(file.data, file.name).given() if file else {}
    return saved | {name: value for name, value in asked.items() if value is not None}


def _form(evidence: Evidence, key: str) -> None:
    if evidence.describes_itself:
        show.body("vopbrief wrote this file, so it describes itself.")
        return _offer(evidence, is_ready=True)
    with common.reading():
        has_no_draws = evidence.model_proposal is not None
    if has_no_draws or (evidence.holds_a_model and st.toggle(_RUN_INSTEAD, key=f"{key}_run_instead")):
        show.body("Its model will be run." if evidence.choices.model or not has_no_draws else _NO_DRAWS)
        return model_form.form(evidence.choosing(running_the_model(evidence.choices)), key)
    show.section("Where the draws are")
    sheets, located = st.container(), None
    try:
        located = evidence = _placed(evidence, key)
        evidence, faults = questions_form.answered(evidence, f"{key}_first")
        located, report = evidence, st.container()
        if (edited := questions_form.corrected(evidence, key)) is not evidence:
            evidence, faults = questions_form.answered(edited, f"{key}_second")
            report = st.container()
    finally:
        # Even beside a refusal, so that the user can see what was tried and change it.
        with sheets:
            for file, each in evidence.sheets.items():
                location = located.proposal.locations[file] if located and located.proposal else None
                sheet_view.draw(f"{key}_{file}", each, location)
    if faults:
        with report:
            show.problem(InputError(*faults))
    if not questions_form.is_settled(evidence):
        return _offer(evidence, is_ready=False)
    assert evidence.proposal is not None
    details = _details(arrange(evidence.proposal.fields()), evidence.proposal.choices, key)
    evidence = evidence.choosing(validate(Choices, evidence.choices.given() | details))
    _check(evidence)
    return _offer(evidence, is_ready=True)


def _placed(evidence: Evidence, key: str) -> Evidence:
    content = evidence.choices.given()
    for file in evidence.files:
        if place := sheet_view.typed_place(f"{key}_{file}"):
            content = merged(content, place if file == "draws" else {"files": {file: place}})
    return evidence.choosing(validate(Choices, content))


def _details(arranged: Arranged, known: Choices, key: str) -> dict[str, Any]:
    show.section("What the file cannot say")
    answers = common.details(f"draws_{key}", arranged.strategies, known)
    return answers | ({"subgroups": _subgroups(arranged, known, key)} if arranged.subgroups else {})


def _subgroups(arranged: Arranged, saved: Choices, key: str) -> dict[str, Any]:
    show.small("Each group's share is needed. Its health and size, with the people eligible, give the equity analysis.")
    known = saved.given().get("subgroups", {})
    shares = dict(zip(arranged.subgroups, arranged.shares, strict=False))
    rows = [{"name": name, "share": shares.get(name)} | known.get(name, {}) for name in arranged.subgroups]
    starting = pd.DataFrame(rows, columns=["name", *common.GROUP_COLUMNS]).astype(
        dict.fromkeys(common.GROUP_COLUMNS, float)
    )
    edited = common.editor(
        f"groups_{key}_{hash(tuple(arranged.subgroups))}",
        starting,
        disabled=["name"],
        column_config={"name": "Group"} | common.number_columns(common.GROUP_COLUMNS),
    )
    return {(name := row.pop("name")): known.get(name, {}) | row for row in common.filled_rows(edited)}


def _check(evidence: Evidence) -> None:
    assert evidence.proposal is not None
    outcomes = evidence.proposal.outcomes()
    understood, draws = account(evidence.proposal, outcomes), outcomes.draws
    show.section("Check this against your own results")
    title = f"{draws:,} draw{'s' if draws > 1 else ''} of {listed([quoted(name) for name in outcomes.strategies])}"
    show.table(TextTable(title, understood.columns, understood.rows, " ".join(understood.sentences)))
    show.bullets(outcomes.notices)


def _offer(evidence: Evidence, is_ready: bool) -> None:
    choices = evidence.settled_choices
    with st.container(horizontal=True):
        chosen = st.button("Use these draws", type="primary", disabled=not is_ready)
        if is_ready:
            downloads.offer(Download("Save these choices", choices.text, "choices.yaml"))
    show.small("To repeat this import on the command line: vopbrief run FILE --choices choices.yaml")
    if chosen:
        common.use(evidence)
