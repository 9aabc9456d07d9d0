"""From understood columns, wide or long, to arrays of shape (strategies, subgroups, draws)."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from vopbrief import limits
from vopbrief.case.graph import Array
from vopbrief.errors import excerpt, refusal
from vopbrief.evidence import headings
from vopbrief.evidence.detectors.draft import Understanding, Understood

EFFECT = ""
COMPARATOR = "Comparator"


@dataclass
class Arranged:
    """`measures` holds the effect under EFFECT, and each cost under its category."""

    strategies: list[str]
    subgroups: list[str]
    measures: dict[str, Array]
    parameters: dict[str, Array]
    shares: list[float] = field(default_factory=list)


def arrange(found: Understanding) -> Arranged:
    arranged = _from_long(found) if found.having("strategy") else _from_wide(found)
    draws = arranged.measures[EFFECT].shape[-1]
    for each in found.having("parameter"):
        if each.column.name not in arranged.parameters:
            _require_same_length(each, found.having("effect")[0], draws)
            arranged.parameters[each.column.name] = each.values
    return arranged


def _measure(each: Understood) -> str:
    assert each.meaning is not None
    return EFFECT if each.role == "effect" else headings.category(each.meaning.category or "")


def _require_same_length(each: Understood, other: Understood, draws: int) -> None:
    if len(each.values) != draws:
        cause = f"It has {len(each.values):,} rows, but {other.reader.table.source} has {draws:,} draws."
        raise refusal(each.reader.table.source, cause, "Each row must be the same draw in every file.")


def _from_wide(found: Understanding) -> Arranged:
    outcomes = [each for each in found.columns if each.role in ("effect", "cost")]
    draws = len(outcomes[0].values)
    for each in outcomes:
        _require_same_length(each, outcomes[0], draws)
    _require_matching_ids(found.having("draw"))
    by_measure: dict[str, dict[str, Understood]] = {}
    for each in outcomes:
        if not each.meaning or not each.meaning.strategy:
            raise refusal(
                each.place(), "The column's strategy is not given.", "Name it, or mark a column as the strategy."
            )
        if by_measure.setdefault(_measure(each), {}).setdefault(each.meaning.strategy, each) is not each:
            raise refusal(each.place(), "Another column has the same meaning.", "Set one of them to ignore.")
    strategies = list(dict.fromkeys(each.meaning.strategy or "" for each in outcomes if each.meaning))
    limits.enforce("strategies", len(strategies), "columns")
    measures = {}
    for measure, columns in by_measure.items():
        if lacking := [name for name in strategies if name not in columns]:
            what = f"{measure} cost" if measure else "effect"
            raise refusal(
                "columns",
                f"There is no {what} for {excerpt(lacking[0])}.",
                "Add its column, with zeros if it has none.",
            )
        measures[measure] = np.array(
            [[np.zeros(draws)]] * found.increments_only + [[columns[name].values] for name in strategies]
        )
    return Arranged([COMPARATOR] * found.increments_only + strategies, [], measures, {})


def _require_matching_ids(ids: list[Understood]) -> None:
    for each in ids:
        labels, first = each.labels(), ids[0].labels()
        if (repeated := labels.duplicated()).any():
            raise refusal(
                each.place(int(repeated.argmax())),
                "The draw is repeated.",
                "Remove the repeat, or add a strategy column.",
            )
        if len(labels) == len(first) and (differs := labels != first).any():
            cause = f"The draw differs from the same row of {ids[0].reader.table.source}."
            raise refusal(each.place(int(differs.argmax())), cause, "Sort the files alike.")


def _from_long(found: Understanding) -> Arranged:
    outcomes = [each for each in found.columns if each.role in ("effect", "cost")]
    files = list(dict.fromkeys(each.file for each in outcomes))
    names: dict[str, pd.Index] = {}
    codes: dict[str, dict[str, np.ndarray]] = {file: {} for file in files}
    for role in ("strategy", "subgroup", "draw"):
        for file in files:
            if keys := found.having(role, file):
                codes[file][role] = _coded(keys[0], names, role)
            elif role != "subgroup" or found.having(role):
                source = next(each for each in outcomes if each.file == file).reader.table.source
                raise refusal(
                    source,
                    f"A table with a row for each strategy needs a {role} column.",
                    "Add one, or mark which it is.",
                )
    shape = tuple(len(names.get(role, [""])) for role in ("strategy", "subgroup", "draw"))
    for limit, count in (("strategies", shape[0]), ("subgroups", shape[1]), ("rows", np.prod(shape, dtype=float))):
        limits.enforce(limit, count, outcomes[0].reader.table.source)

    measures = {}
    for each in outcomes:
        at = codes[each.file]
        cells = np.ravel_multi_index((at["strategy"], at.get("subgroup", np.zeros_like(at["draw"])), at["draw"]), shape)
        for measure, rows in _rows_by_measure(found, each, cells).items():
            if measure in measures:
                raise refusal(each.place(), "Another column has the same meaning.", "Set one of them to ignore.")
            _require_each_once(each, rows, cells[rows], names, shape)
            measures[measure] = each.values[rows[np.argsort(cells[rows])]].reshape(shape)

    parameters = {}
    for each in found.having("parameter"):
        if ids := found.having("draw", each.file):
            parameters[each.column.name] = _one_for_each(each, _coded(ids[0], names, "draw"), names["draw"], "draw")
    shares = [
        _one_for_each(each, codes[each.file]["subgroup"], names["subgroup"], "subgroup")
        for each in found.having("share")
        if "subgroup" in codes.get(each.file, {})
    ]
    subgroups = list(names["subgroup"]) if shape[1] > 1 else []
    return Arranged(list(names["strategy"]), subgroups, measures, parameters, shares[0].tolist() if shares else [])


def _coded(each: Understood, names: dict[str, pd.Index], role: str) -> np.ndarray:
    """Each row's position among the names, in order of first appearance. Letter case and spacing do not count."""
    codes, labels = pd.factorize(each.labels())
    tidy = pd.Index([" ".join(label.split()) for label in labels])
    names.setdefault(role, tidy[~tidy.str.casefold().duplicated()])
    positions = names[role].str.casefold().get_indexer(tidy.str.casefold())[codes]
    if (positions < 0).any():
        raise refusal(each.place(int(positions.argmin())), f"This {role} is not in the other file.")
    return positions


def _rows_by_measure(found: Understanding, each: Understood, cells: np.ndarray) -> dict[str, np.ndarray]:
    categories = found.having("category", each.file)
    if not categories:
        return {_measure(each): np.arange(len(cells))}
    if each.role == "effect":
        # The effect is repeated on each category's row; one that differs is left in, to be reported as a repeat.
        return {EFFECT: np.flatnonzero(~pd.DataFrame({"cell": cells, "value": each.values}).duplicated())}
    codes, labels = pd.factorize(categories[0].labels())
    limits.enforce("categories", len(labels), categories[0].place())
    named = np.array([headings.category(label) for label in labels])[codes]
    return {str(name): np.flatnonzero(named == name) for name in dict.fromkeys(named)}


def _require_each_once(
    each: Understood, rows: np.ndarray, cells: np.ndarray, names: dict[str, pd.Index], shape: tuple[int, ...]
) -> None:
    def described(cell: int) -> str:
        at = dict(zip(("strategy", "subgroup", "draw"), np.unravel_index(cell, shape), strict=True))
        return ", ".join(f"{role} {excerpt(labels[at[role]])}" for role, labels in names.items())

    if (repeated := pd.Series(cells).duplicated().to_numpy()).any():
        fix = "Keep one row for each, such as those for one discount rate."
        raise refusal(
            each.place(int(rows[repeated.argmax()])),
            f"An earlier row also holds {described(cells[repeated.argmax()])}.",
            fix,
        )
    if len(cells) < np.prod(shape):
        missing = int(np.bincount(cells, minlength=int(np.prod(shape))).argmin())
        raise refusal(
            each.place(), f"There is no row for {described(missing)}.", "Every draw needs every strategy and subgroup."
        )


def _one_for_each(each: Understood, codes: np.ndarray, names: pd.Index, kind: str) -> Array:
    values = np.full(len(names), np.nan)
    values[codes[::-1]] = each.values[::-1]
    if (differs := values[codes] != each.values).any():
        raise refusal(each.place(int(differs.argmax())), f"The value differs from an earlier row of the same {kind}.")
    if np.isnan(values).any():
        raise refusal(
            each.place(), f"It covers {np.isfinite(values).sum():,} {kind}s, but the outcomes have {len(names):,}."
        )
    return values
