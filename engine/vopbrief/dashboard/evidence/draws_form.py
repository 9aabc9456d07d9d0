"""Uploading PSA draws, seeing how they were understood, and correcting that."""

import hashlib
from typing import Any, get_args

import pandas as pd
import streamlit as st

from vopbrief.case.study import HEALTH_SYSTEM, NO_CURRENCY
from vopbrief.case.validation import validate
from vopbrief.dashboard import show
from vopbrief.dashboard.evidence import common
from vopbrief.evidence.choices import Choices, Meaning, Role, read_choices
from vopbrief.evidence.detectors.draft import Understanding
from vopbrief.evidence.detectors.roles import understand
from vopbrief.evidence.grids.table import RawTable
from vopbrief.evidence.headings import PLAIN
from vopbrief.evidence.mapping.arrays import Arranged
from vopbrief.evidence.mapping.cost_structure import unsettled_costs
from vopbrief.evidence.mapping.outcomes import arranged_draws
from vopbrief.evidence.sources import CASE_SUFFIXES, TABLE_SUFFIXES, Evidence, File
from vopbrief.export.template_workbook import template_workbook
from vopbrief.words.wording import listed, quoted

_LAYOUTS = {
    "table": "One table, wide or long",
    "savi": "SAVI: separate files of costs and effects",
    "bceaweb": "BCEAweb: alternating effect and cost columns",
}
_MARKS = {None: "Work it out from the file", ".": "Point: 1,234.5", ",": "Comma: 1.234,5"}
_KINDS = {
    "total": "A total that already includes the health system's costs",
    "addition": "An addition to the health system's costs",
    "part": "A part of the health system's own costs",
}
_EVIDENCE = {
    "own": "Our own analysis",
    "published": "A published model",
    "synthetic": "Invented numbers, for a demonstration",
}


def draw() -> None:
    show.body(
        "Upload the rows of a probabilistic sensitivity analysis from Excel, R or TreeAge, as CSV, TSV, XLSX, "
        "Parquet or Arrow."
    )
    layout = st.selectbox("Layout", list(_LAYOUTS), format_func=_LAYOUTS.__getitem__)
    files = _uploads(layout)
    show.download("Download a template workbook", template_workbook, "vopbrief-template.xlsx", kind="tertiary")
    if not files:
        st.session_state.pop("read_tables", None)
        return
    with common.reporting():
        saved, content = _how_to_read(layout)
        evidence = Evidence(files, validate(Choices, content))
        key = hashlib.sha256(
            repr((content, [(file.name, hash(file.data)) for file in files.values()])).encode()
        ).hexdigest()[:16]
        tables = _tables(evidence, key)
        unanswered = False
        if any(table.metadata for table in tables.values()):
            show.body("vopbrief wrote this file, so it describes itself.")
        else:
            content |= _corrections(understand(tables, evidence.choices), key)
            found = understand(tables, validate(Choices, content))
            arranged = arranged_draws(found)
            content |= _questions(found, arranged, saved, key)
            unanswered = len(content["costs"]) < len(unsettled_costs(arranged.measures))
        choices = validate(Choices, content)
        with st.container(horizontal=True):
            chosen = st.button("Use these draws", type="primary", disabled=unanswered)
            show.download("Save these choices", choices.text, "choices.yaml", disabled=unanswered)
        show.small("To repeat this import on the command line: vopbrief run FILE --choices choices.yaml")
        if chosen:
            common.use(Evidence(files, choices))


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


def _how_to_read(layout: str) -> tuple[Choices, dict[str, Any]]:
    with st.expander("Sheet, decimal mark, last row, or saved choices"):
        first, second, third = st.columns(3)
        asked = {
            "sheet": first.text_input("Sheet", placeholder="Find it for me") or None,
            "decimal": second.selectbox("Decimal mark", list(_MARKS), format_func=_MARKS.__getitem__),
            "last_row": third.number_input("Last row of draws", 1, value=None, placeholder="The end of the file"),
            "layout": layout if layout == "bceaweb" else None,
        }
        file = common.upload("Choices saved earlier", "upload_choices", CASE_SUFFIXES)
    saved = read_choices(file.data, file.name) if file else Choices()
    return saved, saved.given() | {key: value for key, value in asked.items() if value is not None}


def _tables(evidence: Evidence, key: str) -> dict[str, RawTable]:
    if st.session_state.get("read_tables", (None,))[0] != key:
        st.session_state["read_tables"] = key, evidence.tables()
    return st.session_state["read_tables"][1]


def _corrections(found: Understanding, key: str) -> dict[str, Any]:
    show.section("How the columns were understood")
    show.small("Click a cell to correct it. A column with no role is one that we could not be sure of.")
    plain_costs_are_health = not any(each.meaning and each.meaning.category == HEALTH_SYSTEM for each in found.columns)
    rows = []
    for each in found.columns:
        meaning = each.meaning.model_dump() if each.meaning else dict.fromkeys(Meaning.model_fields)
        if plain_costs_are_health and meaning["category"] == PLAIN:
            meaning["category"] = HEALTH_SYSTEM
        rows.append({"column": each.name, "first": each.column.labels()[0].as_py(), **meaning})
    proposed = pd.DataFrame(rows, dtype="str")
    headings = {"column": "Column", "first": "First value", "strategy": "Strategy", "category": "Cost category"}
    role = st.column_config.SelectboxColumn("Role", options=list(get_args(Role)))
    edited = common.editor(
        f"columns_{key}", proposed, disabled=["column", "first"], column_config=headings | {"role": role}
    )
    if edited.equals(proposed):
        return {}
    meanings = {
        row["column"]: {key: row[key] for key in ("role", "strategy", "category") if key in row}
        for row in common.filled_rows(edited)
        if "role" in row
    }
    return {"columns": meanings, "increments_only": found.increments_only}


def _questions(found: Understanding, arranged: Arranged, saved: Choices, key: str) -> dict[str, Any]:
    draws = next(iter(arranged.measures.values())).shape[-1]
    show.body(
        f"That gives {draws:,} draw{'s' * (draws > 1)} of "
        f"{listed([quoted(name) for name in arranged.strategies])}, with "
        f"{len(arranged.parameters)} sampled input{'s' * (len(arranged.parameters) != 1)}."
    )
    show.section("What the file cannot say")
    kinds = {}
    for index, name in enumerate(unsettled_costs(arranged.measures)):
        known = list(_KINDS).index(saved.costs[name]) if name in saved.costs else None
        question = show.plain(f"What is the “{name.replace('_', ' ')}” cost?")
        kinds[name] = st.radio(question, list(_KINDS), known, format_func=_KINDS.__getitem__, key=f"kind_{key}_{index}")
    first, second = st.columns(2)
    known = arranged.strategies.index(saved.comparator) if saved.comparator in arranged.strategies else 0
    answers = {
        "costs": {name: kind for name, kind in kinds.items() if kind},
        "comparator": first.selectbox("Comparator", arranged.strategies, known),
        "evidence": second.selectbox(
            "Where the numbers come from",
            list(_EVIDENCE),
            list(_EVIDENCE).index(saved.evidence),
            format_func=_EVIDENCE.__getitem__,
        ),
    }
    if found.life_years and "effect_unit" not in saved.model_fields_set:
        saved = saved.model_copy(update={"effect_unit": "life-year"})
    answers |= common.describe(f"draws_{key}", saved, "" if saved.currency == NO_CURRENCY else saved.currency)
    return answers | ({"subgroups": _subgroups(arranged, saved, key)} if arranged.subgroups else {})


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
