"""From mapped columns, wide or long, to arrays of shape (strategies, subgroups, draws)."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from difflib import SequenceMatcher
from itertools import combinations

import numpy as np
import pandas as pd

from vopbrief import limits
from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.context import health_of, whose_health
from vopbrief.errors import excerpt, refusal
from vopbrief.evidence import headings
from vopbrief.evidence.headings import NEW_OPTION
from vopbrief.evidence.mapping.fields import Field, Fields

EFFECT = ""
COMPARATOR = "Comparator"


@dataclass
class Arranged:
    """`measures` holds the effect under EFFECT, each cost under its category, and others' `health_of`."""

    strategies: list[str]
    subgroups: list[str]
    measures: dict[str, Array]
    parameters: dict[str, Array]
    shares: list[float] = field(default_factory=list)
    # Other columns that were asked for. In a wide table each has one row, in place of the strategies.
    beside: dict[Field, Array] = field(default_factory=dict)


def arrange(found: Fields, beside: Sequence[Field] = ()) -> Arranged:
    """The mapped columns as arrays, whether the table is long or wide."""
    outcomes = [*found.outcomes, *found.having("other_effect")]
    totals = {(_measure(each), each.meaning.strategy) for each in outcomes if not each.meaning.versus}
    gaps = [each for each in outcomes if each.meaning.versus and (_measure(each), each.meaning.strategy) in totals]
    read = _from_long if found.having("strategy") else _from_wide
    arranged = read(found, [each for each in outcomes if each not in gaps], [*beside, *gaps])
    if gaps:
        arranged = _with_absent_comparator(arranged, gaps)
    draws = arranged.measures[EFFECT].shape[-1]
    for each in found.having("parameter"):
        if each.column.name not in arranged.parameters:
            _require_same_length(each, found.having("effect")[0], draws)
            arranged.parameters[each.column.name] = each.values
    return arranged


def _measure(each: Field) -> str:
    category = each.meaning.category or ""
    return {"effect": EFFECT, "other_effect": health_of(category)}.get(each.role, headings.category(category))


def _require_same_length(each: Field, other: Field, draws: int) -> None:
    if len(each.values) != draws:
        cause = f"It has {len(each.values):,} rows, but {other.source} has {draws:,} draws."
        raise refusal(each.source, cause, "Each row must be the same draw in every file.")


def _with_absent_comparator(arranged: Arranged, gaps: list[Field]) -> Arranged:
    """An option's total less its increment is the comparator's total."""
    measures, name = {}, gaps[0].meaning.versus or COMPARATOR
    for measure, values in arranged.measures.items():
        worked = [
            (
                values[[arranged.strategies.index(own)]]
                if (own := each.meaning.strategy) in arranged.strategies
                else values
            )
            - arranged.beside[each]
            for each in gaps
            if _measure(each) == measure
        ]
        if not worked or not np.isfinite(worked).all():
            raise refusal("columns", f"Not every cost and effect has an increment against {excerpt(name)}.")
        measures[measure] = np.concatenate([np.concatenate(worked).mean(axis=0, keepdims=True), values])
    return replace(arranged, strategies=[name, *arranged.strategies], measures=measures)


def _from_wide(found: Fields, outcomes: list[Field], beside: list[Field]) -> Arranged:
    draws = len(outcomes[0].values)
    for each in outcomes:
        _require_same_length(each, outcomes[0], draws)
    _require_matching_ids(found.having("draw"))
    by_measure: dict[str, dict[str, Field]] = {}
    for each in outcomes:
        if not each.meaning.strategy and found.choices.increments_only:
            each.meaning = each.meaning.model_copy(update={"strategy": NEW_OPTION})
        if not each.meaning.strategy:
            raise refusal(
                each.place(), "The column's strategy is not given.", "Name it, or mark a column as the strategy."
            )
        if by_measure.setdefault(_measure(each), {}).setdefault(each.meaning.strategy, each) is not each:
            raise refusal(each.place(), "Another column has the same meaning.", "Set one of them to ignore.")
    strategies = list(dict.fromkeys(each.meaning.strategy or "" for each in outcomes))
    limits.enforce("strategies", len(strategies), "columns")
    measures, baseline = {}, _baseline(found, outcomes, strategies)
    names = [baseline, *strategies] if baseline else strategies
    for measure, columns in by_measure.items():
        if lacking := [name for name in strategies if name not in columns]:
            cost = "plain cost" if measure == headings.PLAIN else f"{measure} cost"
            what = f"effect on {name}" if (name := whose_health(measure)) else cost if measure else "effect"
            raise refusal(
                "columns",
                f"There is no {what} for {excerpt(lacking[0])}.",
                "Add its column, with zeros if it has none.",
            )
        totals = _totals(columns, baseline or "")
        measures[measure] = np.array([[totals[name]] for name in names])
    others = {each: each.values[None, None] for each in beside if len(each.values) == draws}
    return Arranged(names, [], measures, {}, beside=others)


def _baseline(found: Fields, outcomes: list[Field], strategies: list[str]) -> str | None:
    """The strategy that increments are measured from, which has no columns of its own."""
    named = {each.meaning.versus for each in outcomes if each.meaning.versus} - set(strategies)
    if len(named) > 1:
        cause = f"The increments are against different comparators: {', '.join(map(excerpt, sorted(named)))}."
        raise refusal("columns", cause, "Set those of other decisions to ignore.")
    if named:
        return named.pop()
    if not found.choices.increments_only:
        return None
    comparator = found.choices.comparator
    return comparator if comparator and comparator not in strategies else COMPARATOR


def _totals(columns: dict[str, Field], baseline: str) -> dict[str, Array]:
    """Increments may be chained, as in B against A and C against B."""
    totals = {baseline: np.zeros(len(next(iter(columns.values())).values))}
    while waiting := {name: each for name, each in columns.items() if name not in totals}:
        ready = {name: each for name, each in waiting.items() if (each.meaning.versus or baseline) in totals}
        if not ready:
            raise refusal("columns", "The increments go round in a circle.", "Set one comparison to ignore.")
        totals |= {name: totals[each.meaning.versus or baseline] + each.values for name, each in ready.items()}
    return totals


def _require_matching_ids(ids: list[Field]) -> None:
    for each in ids:
        labels, first = each.labels(), ids[0].labels()
        if (repeated := labels.duplicated()).any():
            raise refusal(
                each.place(int(repeated.argmax())),
                "The draw is repeated.",
                "If the ids were resampled, set the column to ignore. If the rows are of several strategies, mark "
                "their column.",
            )
        if len(labels) == len(first) and (differs := labels != first).any():
            cause = f"The draw differs from the same row of {ids[0].source}."
            raise refusal(each.place(int(differs.argmax())), cause, "Sort the files alike.")


def _from_long(found: Fields, outcomes: list[Field], beside: list[Field]) -> Arranged:
    files = list(dict.fromkeys(each.file for each in outcomes))
    names: dict[str, pd.Index] = {}
    codes: dict[str, dict[str, np.ndarray]] = {file: {} for file in files}
    for role in ("strategy", "subgroup", "draw"):
        for file in files:
            if keys := found.having(role, file):
                codes[file][role] = _coded(keys[0], names, role)
            elif role == "draw" and found.choices.paired_in_order:
                codes[file][role] = _in_order(found, file, names)
            elif role != "subgroup" or found.having(role):
                source = next(each for each in outcomes if each.file == file).source
                raise refusal(
                    source,
                    f"A table with a row for each strategy needs a {role} column.",
                    "Add one, or mark which it is.",
                )
    shape = tuple(len(names.get(role, [""])) for role in ("strategy", "subgroup", "draw"))
    for limit, count in (("strategies", shape[0]), ("subgroups", shape[1]), ("rows", np.prod(shape, dtype=float))):
        limits.enforce(limit, count, outcomes[0].source)

    places = {
        file: np.ravel_multi_index((at["strategy"], at.get("subgroup", np.zeros_like(at["draw"])), at["draw"]), shape)
        for file, at in codes.items()
    }
    measures = {}
    for each in outcomes:
        cells = places[each.file]
        for measure, rows in _rows_by_measure(found, each, cells).items():
            if measure in measures:
                raise refusal(each.place(), "Another column has the same meaning.", "Set one of them to ignore.")
            _require_each_once(each, rows, cells[rows], names, shape)
            measures[measure] = each.values[rows[np.argsort(cells[rows])]].reshape(shape)

    parameters = {}
    for each in found.having("parameter"):
        if each.file in codes:
            parameters[each.column.name] = _one_for_each(each, codes[each.file]["draw"], names["draw"], "draw")
        elif ids := found.having("draw", each.file):
            parameters[each.column.name] = _one_for_each(each, _coded(ids[0], names, "draw"), names["draw"], "draw")
    shares = [
        _one_for_each(each, codes[each.file]["subgroup"], names["subgroup"], "subgroup")
        for each in found.having("share")
        if "subgroup" in codes.get(each.file, {})
    ]
    subgroups = list(names["subgroup"]) if shape[1] > 1 else []
    arranged = Arranged(list(names["strategy"]), subgroups, measures, parameters, shares[0].tolist() if shares else [])
    for each in (each for each in beside if each.file in places):
        arranged.beside[each] = np.full(shape, np.nan)
        arranged.beside[each].flat[places[each.file]] = each.values
    return _with_baseline(arranged, found) if found.choices.increments_only else arranged


def _with_baseline(arranged: Arranged, found: Fields) -> Arranged:
    """A long table of increments may give its comparator rows of zeros, or no rows."""
    names, measures = arranged.strategies, arranged.measures
    zeros = [index for index in range(len(names)) if not any(values[index].any() for values in measures.values())]
    if zeros:
        order = sorted(range(len(names)), key=lambda index: index != zeros[0])
        names, measures = [names[index] for index in order], {name: each[order] for name, each in measures.items()}
    else:
        names = [_baseline(found, found.outcomes, names) or COMPARATOR, *names]
        measures = {name: np.concatenate([np.zeros_like(each[:1]), each]) for name, each in measures.items()}
    return replace(arranged, strategies=names, measures=measures)


def _coded(each: Field, names: dict[str, pd.Index], role: str) -> np.ndarray:
    """Each row's position among the names, in order of first appearance. Letter case and spacing do not count."""
    codes, labels = pd.factorize(each.labels())
    tidy = pd.Index([unicodedata.normalize("NFC", " ".join(label.split())) for label in labels])
    names.setdefault(role, tidy[~tidy.str.casefold().duplicated()])
    positions = names[role].str.casefold().get_indexer(tidy.str.casefold())[codes]
    if (positions < 0).any():
        raise refusal(each.place(int(positions.argmin())), f"This {role} is not in the other file.")
    return positions


def _in_order(found: Fields, file: str, names: dict[str, pd.Index]) -> np.ndarray:
    keys = [
        each.labels().str.casefold()
        for role in ("strategy", "subgroup", "category")
        for each in found.having(role, file)
    ]
    draws = keys[0].groupby(keys).cumcount().to_numpy()
    names["draw"] = pd.Index(map(str, range(1, max(draws.max() + 1, len(names.get("draw", ()))) + 1)))
    return draws


def _rows_by_measure(found: Fields, each: Field, cells: np.ndarray) -> dict[str, np.ndarray]:
    categories = found.having("category", each.file)
    if not categories:
        return {_measure(each): np.arange(len(cells))}
    if each.role != "cost":
        # The effect is repeated on each category's row; one that differs is left in, to be reported as a repeat.
        return {_measure(each): np.flatnonzero(~pd.DataFrame({"cell": cells, "value": each.values}).duplicated())}
    codes, labels = pd.factorize(categories[0].labels())
    limits.enforce("categories", len(labels), categories[0].place())
    named = np.array([headings.category(label) for label in labels])[codes]
    return {str(name): np.flatnonzero(named == name) for name in dict.fromkeys(named)}


def _require_each_once(
    each: Field, rows: np.ndarray, cells: np.ndarray, names: dict[str, pd.Index], shape: tuple[int, ...]
) -> None:
    def described(cell: int) -> str:
        at = dict(zip(("strategy", "subgroup", "draw"), np.unravel_index(cell, shape), strict=True))
        return ", ".join(f"{role} {excerpt(labels[at[role]])}" for role, labels in names.items())

    if (repeated := pd.Series(cells).duplicated().to_numpy()).any():
        fix = (
            "If a column tells them apart, such as a scenario, choose its value with rows_where in the import choices."
        )
        raise refusal(
            each.place(int(rows[repeated.argmax()])),
            f"An earlier row also holds {described(cells[repeated.argmax()])}.",
            fix,
        )
    if len(cells) < np.prod(shape):
        missing = int(np.bincount(cells, minlength=int(np.prod(shape))).argmin())
        fix = "Every draw needs every strategy and subgroup."
        for one, other in combinations(names["strategy"], 2):
            if SequenceMatcher(None, one.casefold(), other.casefold()).ratio() > 0.8:
                fix = f"If {excerpt(one)} and {excerpt(other)} are one strategy, spell them alike."
        raise refusal(each.place(), f"There is no row for {described(missing)}.", fix)


def _one_for_each(each: Field, codes: np.ndarray, names: pd.Index, kind: str) -> Array:
    values = np.full(len(names), np.nan)
    values[codes[::-1]] = each.values[::-1]
    if (differs := values[codes] != each.values).any():
        raise refusal(each.place(int(differs.argmax())), f"The value differs from an earlier row of the same {kind}.")
    if np.isnan(values).any():
        raise refusal(
            each.place(), f"It covers {np.isfinite(values).sum():,} {kind}s, but the outcomes have {len(names):,}."
        )
    return values
