"""Faults in the rows of a table of draws."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pyarrow.compute as pc

from vopbrief.case.graph import Array
from vopbrief.errors import Problem, excerpt
from vopbrief.evidence.detectors.draft import Understanding

_SUMMARY = (
    r"(?i)^((means?|averages?|avg|median|s\.?d\.?|s\.?e\.?|std|st\.? ?dev|standard|min(imum)?|max(imum)?|totals?|sum|"
    r"variance|lower|upper|base[ -]?case|deterministic)\b|(2\.5|97\.5|95) ?%)"
)
_SUMMARY_ROWS = 10
_REMOVE = "Remove the row, or give the last row of draws (--last-row, or last_row in the import choices)."
NUMERIC_ROLES = ("effect", "cost", "parameter", "share")


def row_problems(found: Understanding) -> list[Problem]:
    """A summary row explains the faulty cells in it, so it is reported alone."""
    if summaries := list(_labelled_summaries(found)):
        return summaries[:1]
    problems = []
    for each in found.columns:
        if each.role in NUMERIC_ROLES:
            problems += each.reader.problems(each.column)
        elif each.role in ("draw", "strategy", "subgroup", "category") and each.column.blank.any():
            problems.append(
                Problem(each.place(int(each.column.blank.argmax())), f"The row names no {each.role}.", _REMOVE)
            )
        elif each.role == "draw" and np.isfinite(each.values).mean() > 0.5 and np.isnan(each.values).any():
            problems.append(
                Problem(each.place(int(np.isnan(each.values).argmax())), "This is not a draw's number.", _REMOVE)
            )
    return problems or [*_unlabelled_summaries(found), *_unevenly_spaced(found)][:1]


def _labelled_summaries(found: Understanding) -> Iterator[Problem]:
    for each in found.columns:
        if (
            each.column.text is None
            or each.role in ("strategy", "subgroup", "category")
            or np.isfinite(each.values).all()
        ):
            continue
        labelled = np.flatnonzero(np.asarray(pc.match_substring_regex(each.column.text, _SUMMARY)))
        # A word that fills most of a column, such as a scenario's name, labels draws and not a summary.
        if len(labelled) and (len(labelled) < len(each.values) / 2 or each.role != "ignore"):
            cell = each.column.text[int(labelled[0])].as_py()
            yield Problem(each.place(int(labelled[0])), f"{excerpt(cell)} marks a summary, not a draw.", _REMOVE)


def _unlabelled_summaries(found: Understanding) -> Iterator[Problem]:
    for file in dict.fromkeys(each.file for each in found.columns):
        outcomes = [each for each in found.columns if each.file == file and each.role in ("effect", "cost")]
        if not (varying := [each for each in outcomes if np.ptp(each.values)]):
            continue
        rows = varying[0].reader.table.rows
        gaps = np.flatnonzero(np.diff(rows) > 1) + 1
        if len(gaps) and gaps[0] >= 5 * _SUMMARY_ROWS and len(rows) - gaps[0] <= _SUMMARY_ROWS:
            cause = "A few rows stand apart under the draws, as summaries do."
            yield Problem(varying[0].place(int(gaps[0])), cause, f"{_REMOVE} If they are draws, remove the empty row.")
        if len(varying) < 2 or len(rows) <= _SUMMARY_ROWS:
            continue
        for index in (0, *range(max(len(rows) - _SUMMARY_ROWS, _SUMMARY_ROWS), len(rows))):
            for name, summarise in (("mean", np.mean), ("sum", np.sum)):
                draws = slice(1, None) if index == 0 else slice(index)
                if all(_summarises(each.values[index], each.values[draws], summarise) for each in varying):
                    yield Problem(
                        varying[0].place(index), f"The row is the {name} of the others, so it is not a draw.", _REMOVE
                    )


def _summarises(cell: float, draws: Array, summarise: Callable[[Array], Any]) -> bool:
    """Allowing for the cell's own rounding, if that is fine enough to tell it from a draw."""
    gap = abs(cell - summarise(draws))
    rounding = 0.51 * 10.0 ** -len(np.format_float_positional(cell).partition(".")[2])
    return bool(gap <= max(rounding, 1e-6 * abs(cell)) and gap < 0.02 * draws.std())


def _unevenly_spaced(found: Understanding) -> Iterator[Problem]:
    """Files are paired row by row, so a draw that is blank in only one of them would shift the rest."""
    tables = list({each.file: each.reader.table for each in found.columns}.values())
    for table in tables[1:] if not found.having("draw") else ():
        steps, first_steps = np.diff(table.rows), np.diff(tables[0].rows)
        if (
            len(steps) == len(first_steps)
            and min(steps.max(initial=1), first_steps.max(initial=1)) > 1
            and (steps != first_steps).any()
        ):
            row = table.rows[(steps != first_steps).argmax()] + 1
            cause = f"Its empty rows are not in the same places as those of {tables[0].source}."
            yield Problem(f"{table.source}, row {row}", cause, "Remove a missing draw from every file.")
