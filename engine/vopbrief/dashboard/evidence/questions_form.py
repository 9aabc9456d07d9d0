"""An import's open questions, each with its answers to pick from, and the table of what each column holds."""

import hashlib
from typing import Any, get_args

import pandas as pd
import streamlit as st

from vopbrief.case.checks.validation import validate
from vopbrief.case.schema.context import HEALTH_SYSTEM
from vopbrief.dashboard import show
from vopbrief.dashboard.evidence import common
from vopbrief.errors import InputError, Problem
from vopbrief.evidence.choices import Choices, Meaning, Role
from vopbrief.evidence.detectors.draft import Draft
from vopbrief.evidence.headings import PLAIN
from vopbrief.evidence.mapping.arrays import arrange
from vopbrief.evidence.mapping.cost_structure import cost_questions
from vopbrief.evidence.mapping.fields import Field
from vopbrief.evidence.questions import Question, merged
from vopbrief.evidence.sources import Evidence

_MOST_ROUNDS, _MOST_COLUMNS = 12, 12
_ROLES = {
    "cost": "A cost",
    "effect": "The health effect",
    "parameter": "An input that was sampled",
    "ignore": "Nothing that is needed",
    "draw": "The draw's number",
    "strategy": "The name of each row's strategy",
    "subgroup": "The name of each row's subgroup",
}


def answered(evidence: Evidence, key: str) -> tuple[Evidence, list[Problem]]:
    """Asks until nothing is open or an answer is awaited. Also gives the faults that no listed answer can mend."""
    asked: set[str] = set()
    for _ in range(_MOST_ROUNDS):
        problems, draft = _problems(evidence), evidence.proposal.draft if evidence.proposal else None
        unknown = draft.having("unknown")[:_MOST_COLUMNS] if draft and not draft.questions else []
        questions = [each for each in problems if isinstance(each, Question)]
        if (questions or (problems and unknown)) and not asked:
            show.section("Questions for you")
        if problems and unknown and "columns" not in asked:
            assert draft is not None
            asked.add("columns")
            answers = [_ask_role(draft, each, key) for each in unknown]
        elif questions and len(questions) == len(problems) and not asked & set(map(str, questions)):
            asked |= set(map(str, questions))
            answers = [ask(each, key) for each in questions]
        else:
            break
        if None in answers:
            return evidence, []
        content = evidence.choices.given()
        for answer in answers:
            content = merged(content, answer or {})
        evidence = evidence.choosing(validate(Choices, content))
    return evidence, problems


def is_settled(evidence: Evidence) -> bool:
    return not _problems(evidence)


def _problems(evidence: Evidence) -> list[Problem]:
    assert evidence.proposal is not None
    try:
        return [*cost_questions(arrange(evidence.proposal.fields()).measures, evidence.choices)]
    except InputError as error:
        return [*error.problems]


def _short(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def ask(question: Question, key: str) -> dict[str, Any] | None:
    """The choices of the answer that is picked, once one is."""
    with st.container(border=True):
        show.small(f"{question.place}")
        picked = st.radio(
            show.plain(f"{question.cause} {question.advice}"),
            range(len(question.answers)),
            index=None,
            format_func=lambda index: show.plain(question.answers[index].words),
            key=f"{key}_{_short(str(question))}",
        )
    return None if picked is None else question.answers[picked].choices


def _ask_role(draft: Draft, each: Field, key: str) -> dict[str, Any] | None:
    column, own = each.column, f"{key}_{_short(each.name)}"
    first, likely = column.cells.labels()[0].as_py(), draft.doubted.get(each)
    named = f"column {column.letter}" if each.file == "draws" else f"column {column.letter} of the {each.file}"
    what, whose = st.columns([3, 2])
    heading = f"“{column.heading}”: " if column.heading else ""
    role = what.selectbox(
        show.plain(f"What is in {named}? ({heading}{first[:20] or 'empty'}, …)"),
        list(_ROLES),
        index=None,
        format_func=_ROLES.__getitem__,
        key=f"{own}_role",
    )
    if role not in ("cost", "effect"):
        return None if role is None else {"columns": {each.name: {"role": role}}}
    strategy = whose.text_input(
        f"Strategy of {named}",
        (likely and likely.strategy) or "",
        placeholder="Leave empty if a column names it",
        key=f"{own}_strategy",
    )
    meaning = {"role": role, "strategy": strategy.strip() or None}
    if role == "cost" and draft.having("cost") and draft.having("strategy"):
        meaning["category"] = each.heading or each.name
    return {"columns": {each.name: meaning}}


def corrected(evidence: Evidence, key: str) -> Evidence:
    """With whatever the user changes in the table of columns."""
    if evidence.proposal is None or (draft := evidence.proposal.draft) is None:
        return evidence
    show.section("What each column holds")
    show.small("Click a cell to correct it.")
    plain_costs_are_health = not any(each.meaning.category == HEALTH_SYSTEM for each in draft.all)
    rows = []
    for each in draft.all:
        meaning = each.meaning.model_dump()
        if plain_costs_are_health and meaning["category"] == PLAIN:
            meaning["category"] = HEALTH_SYSTEM
        first = each.column.cells.labels()[0].as_py()
        rows.append({"letter": each.column.letter, "column": each.name, "first": first, **meaning})
    proposed = pd.DataFrame(rows, dtype="str")
    labels = {"column": "Heading", "first": "First value", "strategy": "Strategy", "category": "Cost category"}
    config = labels | {
        "letter": st.column_config.TextColumn("Column", width="small"),
        "role": st.column_config.SelectboxColumn("Role", options=list(get_args(Role))),
        "saving": None,
        "versus": "Increment against" if draft.increments_only else None,
    }
    edited = common.editor(
        f"{key}_{_short(proposed.to_json())}", proposed, disabled=["letter", "column", "first"], column_config=config
    )
    if edited.equals(proposed):
        return evidence
    columns = {
        row["column"]: {name: row[name] for name in Meaning.model_fields if name in row}
        for row in common.filled_rows(edited)
        if "role" in row
    }
    increments = {"increments_only": True} if draft.increments_only else {}
    return evidence.choosing(validate(Choices, evidence.choices.given() | increments | {"columns": columns}))
