"""Faults in the rows of a table of draws, and inputs that do not line up with their outcomes."""

from collections.abc import Iterator, Mapping

import numpy as np
import pyarrow.compute as pc
from scipy import special

from vopbrief.case.graph import Array
from vopbrief.errors import Problem, excerpt
from vopbrief.exchange.understanding import Understanding, Understood

_SUMMARY = (
    r"(?i)^(means?|averages?|avg|median|s\.?d\.?|s\.?e\.?|std\b.*|st\.? ?dev.*|standard .*|min(imum)?|max(imum)?|"
    r"totals?|sum|variance|lower.*|upper.*|(2\.5|97\.5|95) ?%.*|base[ -]?case|deterministic)\s*:?$"
)
_REMOVE = "Remove the row, or give the last row of draws (--last-row, or last_row in the import choices)."
NUMERIC_ROLES = ("effect", "cost", "parameter", "share")
_SIGNIFICANCE, _TESTED_DRAWS = 1e-3, 4_000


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
    signs = {sign for each in found.having("cost") for sign in each.reader.currency_signs(each.column)}
    if len(signs) > 1:
        problems.append(
            Problem("costs", f"The costs mix currencies: {' and '.join(sorted(signs))}.", "Convert them to one.")
        )
    return problems or list(_unlabelled_means(found))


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


def _unlabelled_means(found: Understanding) -> Iterator[Problem]:
    for file in dict.fromkeys(each.file for each in found.columns):
        varying = [
            each
            for each in found.columns
            if each.file == file and each.role in ("effect", "cost") and np.ptp(each.values)
        ]
        if len(varying) > 1 and len(varying[0].values) > 10:
            for index in (0, len(varying[0].values) - 1):
                if all(_is_mean_of_others(each, index) for each in varying):
                    yield Problem(
                        varying[0].place(index), "The row is the mean of the others, so it is not a draw.", _REMOVE
                    )


def _is_mean_of_others(each: Understood, index: int) -> bool:
    others = np.delete(each.values, index)
    return bool(abs(each.values[index] - others.mean()) < 1e-4 * others.std())


def explain_nothing(parameters: Mapping[str, Array], outcomes: Array) -> bool:
    """Whether the inputs say no more about the outcomes (rows) than chance would, as when their rows are shuffled."""

    def standardised(rows: Array) -> Array:
        centred = rows - rows.mean(axis=1, keepdims=True)
        spread = centred.std(axis=1)
        varying = spread > 1e-12 * np.abs(rows).max(axis=1)
        return centred[varying] / spread[varying, None]

    if not parameters:
        return False
    inputs = standardised(np.array([values[:_TESTED_DRAWS] for values in parameters.values()]))
    results = standardised(outcomes[:, :_TESTED_DRAWS])
    draws = inputs.shape[1]
    if draws < 50 or not len(inputs) or not len(results):
        return False
    # Sizes are compared as well as values, which catches curves and pure interactions. Ranks tame long tails.
    for xs, ys in ((inputs, results), (np.abs(inputs), np.abs(results))):
        xs, ys = (
            standardised(np.array([np.searchsorted(np.sort(row), row) for row in rows], dtype=float))
            for rows in (xs, ys)
        )
        correlations = xs @ ys.T / draws
        if (
            correlations.size
            and 2 * special.ndtr(-np.abs(correlations).max() * draws**0.5) * correlations.size < _SIGNIFICANCE
        ):
            return False
    if len(inputs) < draws / 2:
        coefficients, _, rank, _ = np.linalg.lstsq(inputs @ inputs.T, inputs @ results.T, rcond=1e-10)
        explained = min(float((coefficients * (inputs @ results.T)).sum(axis=0).max()) / draws, 1.0)
        return bool(special.betaincc(rank / 2, (draws - rank - 1) / 2, explained) * len(results) >= _SIGNIFICANCE)
    return True
