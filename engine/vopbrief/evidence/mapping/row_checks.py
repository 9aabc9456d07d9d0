"""Faults in the rows of a table of draws."""

from collections.abc import Iterator

import numpy as np
import pyarrow.compute as pc

from vopbrief.errors import Problem, excerpt
from vopbrief.evidence.blocks.summary_rows import SUMMARY
from vopbrief.evidence.mapping.fields import Field, Fields
from vopbrief.evidence.questions import Answer, question

_MOST_PROBLEMS = 12
_LEAVE_OUT = "Give the cells of the draws alone (--range, or range in the import choices)."


def row_problems(found: Fields) -> list[Problem]:
    """A summary row explains the faulty cells in it, so it is reported alone. So are rows that fail in every column."""
    if summaries := list(_labelled_summaries(found)):
        return summaries[:1]
    by_rows: dict[bytes, Problem] = {}
    for each in sorted(found.all, key=lambda each: each.role == "parameter"):
        if problem := _problem(each):
            by_rows.setdefault(np.flatnonzero(np.isnan(each.values)).tobytes(), problem)
    problems = list(by_rows.values())
    if len(problems) > _MOST_PROBLEMS:
        problems[_MOST_PROBLEMS:] = [Problem("", f"{len(problems) - _MOST_PROBLEMS} more columns have faults.")]
    return problems or [*_unevenly_spaced(found)][:1]


def _problem(each: Field) -> Problem | None:
    if each.role in ("effect", "cost", "share"):
        return each.reader.problem(each.column)
    if each.role == "parameter" and (problem := each.reader.problem(each.column)):
        answer = Answer("To go on without this input", {"columns": {each.name: {"role": "ignore"}}})
        return question(str(problem.place), problem.cause, answer, advice=problem.fix)
    if each.role in ("draw", "strategy", "subgroup", "category") and (blank := each.column.cells.blank).any():
        return Problem(each.place(int(blank.argmax())), f"The row names no {each.role}.", _LEAVE_OUT)
    if each.role == "draw" and np.isfinite(each.values).mean() > 0.5 and np.isnan(each.values).any():
        return Problem(each.place(int(np.isnan(each.values).argmax())), "This is not a draw's number.", _LEAVE_OUT)
    return None


def _labelled_summaries(found: Fields) -> Iterator[Problem]:
    """Among the draws, where leaving them out unasked could hide a second table."""
    for each, following in zip(found.all, [*found.all[1:], None], strict=True):
        text = each.column.cells.text
        is_beside = each.role == "ignore" and following is not None and following.role == "ignore"
        if text is None or each.role in ("strategy", "subgroup", "category") or np.isfinite(each.values).all():
            continue
        labelled = np.flatnonzero(np.asarray(pc.match_substring_regex(text, SUMMARY)))
        # A word that fills most of a column, such as a scenario's name, labels draws and not a summary.
        is_rare = len(labelled) < min(len(each.values) / 2, 20) and not found.having("draw", each.file)
        if len(labelled) and (each.role != "ignore" or (is_rare and not is_beside and not each.chosen)):
            cell = text[int(labelled[0])].as_py()
            yield Problem(each.place(int(labelled[0])), f"{excerpt(cell)} marks a summary, not a draw.", _LEAVE_OUT)


def _unevenly_spaced(found: Fields) -> Iterator[Problem]:
    """Files are paired row by row, so a draw that is blank in only one of them would shift the rest."""
    if found.having("draw"):
        return
    first, *others = (reader.table for reader in found.readers.values())
    for table in others:
        steps, first_steps = np.diff(table.rows), np.diff(first.rows)
        if (
            len(steps) == len(first_steps)
            and min(steps.max(initial=1), first_steps.max(initial=1)) > 1
            and (steps != first_steps).any()
        ):
            row = table.rows[(steps != first_steps).argmax()] + 1
            cause = f"Its empty rows are not in the same places as those of {first.source}."
            yield Problem(f"{table.source}, row {row}", cause, "Remove a missing draw from every file.")
