"""Results that are not the cost or the effect. As inputs they would top the research priorities, and mean nothing."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations, islice

import numpy as np

from vopbrief.case.formulas.graph import Array
from vopbrief.errors import InputError
from vopbrief.evidence import headings
from vopbrief.evidence.detectors.draft import Draft, some_of
from vopbrief.evidence.detectors.sums.arithmetic import ANOTHER_RESULT, COMPARED_DRAWS, FEWEST_DRAWS
from vopbrief.evidence.headings import Measure, key
from vopbrief.evidence.mapping.arrays import EFFECT, arrange
from vopbrief.evidence.mapping.fields import IGNORE, Field

# The prefixes by which modellers name their inputs, some of which have a value for each strategy.
_INPUT_PREFIX = re.compile(
    r"(?:[pucrd]|pr|tp|rr|hr|or|log ?(?:or|hr|rr)|beta|alpha|theta|mu|dist|price|param\w*)(?: |$)"
)
_DIFFERENCE = re.compile(r".{1,3}|d ?(?:cost|qaly|eff).*|.*\b(?:saving|savings|change|gained|averted)\b.*")
_MAY_BE_HEALTH = re.compile("(?i)qal|qol|daly|eff|util")
_MOST_PAIRED, _MOST_TRIED = 6, 1_000
# The correlation that is left between a figure and itself, when a file has rounded it and what it is made from.
_ROUNDED = 0.9999
WORKED_OUT = "worked out from the costs and effects"


def set_aside_outputs(draft: Draft) -> None:
    inputs = [each for each in draft.having("parameter") if not each.chosen and not each.reader.table.grid.declared]
    for each in _once_for_each_strategy(draft, inputs):
        each.meaning, each.reason = IGNORE, ANOTHER_RESULT
    with suppress(InputError):  # The import reports it.
        _set_aside_by_numbers(draft, [each for each in inputs if each.role == "parameter"])


def _once_for_each_strategy(draft: Draft, inputs: list[Field]) -> list[Field]:
    names = sorted((key(name).removeprefix("option ") for name in draft.strategies), key=len, reverse=True)
    by_stem: dict[str, dict[str, Field]] = defaultdict(dict)
    for each in inputs:
        for name in names:
            stem, found = re.subn(rf"(?<!\S){re.escape(name)}(?!\S)", "", key(each.heading), count=1)
            if found:
                if not name.isdigit() or headings.effect_heading(stem, Measure):
                    by_stem[" ".join(stem.split())][name] = each
                break
    whole = [
        fields for stem, fields in by_stem.items() if len(fields) == len(names) > 1 and not _INPUT_PREFIX.match(stem)
    ]
    return [each for fields in whole for each in fields.values()]


def _set_aside_by_numbers(draft: Draft, inputs: list[Field]) -> None:
    """Whatever their names. But one that simply equals a result or an increment may be an input itself."""
    unclear = [each for each in draft.open() if each.is_numeric] if draft.having("strategy") else []
    if not (inputs or unclear) or not (draft.having("effect") and draft.having("cost")):
        return
    arranged = arrange(draft, unclear)
    measures = {name: each[:, 0, :COMPARED_DRAWS] for name, each in arranged.measures.items()}
    effect, costs = measures.pop(EFFECT), list(measures.values())
    if effect.shape[1] < FEWEST_DRAWS or not np.isfinite([effect, *costs]).all():
        return
    kept = []
    columns = np.array([arranged.parameters[each.column.name][:COMPARED_DRAWS] for each in inputs])
    for each, is_equal, is_derived in zip(inputs, *_equal_and_derived(columns, costs, effect), strict=True):
        if is_equal and not (headings.INCREMENT.search(key(each.heading)) or _DIFFERENCE.fullmatch(key(each.heading))):
            kept.append(each)
        elif is_equal or is_derived:
            each.meaning, each.reason = IGNORE, WORKED_OUT
    for place in _totals_behind(columns, [costs[0][-1], effect[-1]]) if draft.increments_only and inputs else ():
        inputs[place].meaning, inputs[place].reason = IGNORE, "the increments are used instead"
    if kept := [each for each in kept if each.role == "parameter"]:
        draft.notices.append(
            f"Kept as inputs, though each equals a result, an increment or a ratio of results: {some_of(kept)}."
        )
    for each, values in arranged.beside.items():
        rows = np.array([row for row in values[:, 0, :COMPARED_DRAWS] if np.ptp(row) > 0])
        if len(rows) and np.logical_or(*_equal_and_derived(rows, costs, effect)).all():
            each.meaning, each.reason = IGNORE, WORKED_OUT
        elif np.abs(values).max() <= 1 and np.abs(costs).mean() > 1_000 and not _MAY_BE_HEALTH.search(each.heading):
            each.meaning, each.reason = IGNORE, ANOTHER_RESULT


def _totals_behind(columns: Array, increments: list[Array]) -> set[int]:
    """Where two columns differ by the extra cost, and two more by the gain, they are the options' own results."""
    found = []
    for increment in increments:
        near = np.isclose(np.abs(np.subtract.outer(columns[:, 0], columns[:, 0])), abs(increment[0]), rtol=0.02)
        pairs = islice(np.argwhere(np.triu(near, 1)).tolist(), _MOST_TRIED)
        found.append([pair for pair in pairs if _matching(np.diff(columns[pair], axis=0), increment)[0]])
    return {place for pairs in found for pair in pairs for place in pair} if all(found) else set()


def _equal_and_derived(columns: Array, costs: list[Array], effect: Array) -> tuple[np.ndarray, np.ndarray]:
    equal, derived = np.zeros((2, len(columns)), dtype=bool)
    if varying := [place for place, each in enumerate(columns) if np.isfinite(each).all() and np.ptp(each)]:
        columns = columns[varying]
        for cost in [*costs[:_MOST_PAIRED], *([sum(costs[1:], costs[0])] if costs[1:] else [])]:
            for own_cost, own_effect in _each_and_each_pair(cost, effect):
                equal[varying] |= _matching(columns, own_cost) | _matching(columns, own_effect)
                derived[varying] |= _follow_from(columns, own_cost, own_effect)
                if np.ptp(own_effect):  # A running mean gives up its draws.
                    drawn = np.diff(columns * np.arange(1, columns.shape[1] + 1), prepend=0)
                    derived[varying] |= _follow_from(drawn, own_cost, own_effect) | _matching(drawn, own_cost)
            for series in (each for each in (cost, effect) if len(each) > 1 and each[0].all()):
                equal[varying] |= _in_step(columns, series[1] / series[0], _ROUNDED)
            derived[varying] |= _are_best_or_lost(columns, cost, effect)
    return equal, derived


def _each_and_each_pair(cost: Array, effect: Array) -> Iterator[tuple[Array, Array]]:
    yield from zip(cost, effect, strict=True)
    for one, other in combinations(range(len(cost)), 2):
        if not one or len(cost) <= _MOST_PAIRED:
            yield cost[other] - cost[one], effect[other] - effect[one]


def _matching(columns: Array, other: Array) -> np.ndarray:
    """In size, and in most draws, to allow for rounding."""
    near = np.abs(np.abs(columns) - np.abs(other)) <= 0.005 * np.abs(other) + 0.01 * np.nanstd(other)
    return (near.mean(axis=1) > 0.8) & bool(np.nanstd(other) > 1e-3 * np.abs(np.nanmean(other)))


def _in_step(columns: Array, other: Array, least: float = 0.99999) -> np.ndarray:
    """Some multiple of it, plus a constant."""
    if not np.isfinite(other).all() or not np.ptp(other):
        return np.zeros(len(columns), dtype=bool)
    own, centred = columns - columns.mean(axis=1, keepdims=True), other - other.mean()
    return np.abs(own @ centred) > least * np.linalg.norm(own, axis=1) * np.linalg.norm(centred)


def _follow_from(columns: Array, cost: Array, effect: Array) -> np.ndarray:
    """A ratio, a valued gain, a net benefit in money or in health, or whether that is above 0."""
    if not np.ptp(effect):
        return np.zeros(len(columns), dtype=bool)
    design = np.array([cost, effect]).T
    weights = np.linalg.lstsq(design, columns.T, rcond=None)[0]
    is_exact = (columns.T - design @ weights).std(axis=0) < 0.01 * columns.std(axis=1)
    sizes = np.abs(weights) * np.abs(design).mean(axis=0)[:, None]
    # A valued gain or a population's cost is a large multiple. An input that drives one of them is a small one.
    is_valued = ((sizes[::-1] < 0.01 * sizes) & (np.abs(weights) > 100)).any(axis=0)
    is_net = (
        (weights[0] * weights[1] < 0)
        & (np.abs(np.abs(weights) - 1).min(axis=0) < 0.01)
        & (sizes.min(axis=0) > 0.01 * sizes.max(axis=0))
    )
    found = is_exact & is_valued
    if np.ptp(cost) and abs(np.corrcoef(cost, effect)[0, 1]) < 0.99:
        ratio = cost / np.where(effect, effect, np.nan)
        close = np.abs(np.abs(columns) - np.abs(ratio)) <= 0.005 * np.abs(ratio)
        inverse = 1 / np.where(ratio, ratio, np.nan)
        found |= (is_exact & is_net) | (close.mean(axis=1) > 0.8) | _in_step(columns, inverse)
        found |= _in_step(columns, inverse, _ROUNDED) & ~_in_step(columns, effect, _ROUNDED)
    return found | [_is_a_verdict(column, cost, effect) for column in columns]


def _is_a_verdict(column: Array, cost: Array, effect: Array) -> bool:
    """1 in just those draws where the option passes at some one threshold, or just where it fails."""
    if column[0] not in (0, 1) or not np.isin(column, (0, 1)).all() or not 4 < column.sum() < len(column) - 4:
        return False
    ratios = np.abs(cost / np.where(effect, effect, np.inf))
    return any(np.mean((limit * effect >= cost) == column) in (0, 1) for limit in (0, 1e15, *ratios * (1 + 1e-9)))


def _are_best_or_lost(columns: Array, cost: Array, effect: Array) -> np.ndarray:
    """The best net benefit in each draw, or a strategy's shortfall from it, as a sheet for the EVPI has them."""
    found = np.zeros(len(columns), dtype=bool)
    for own_cost, own_effect in _each_and_each_pair(cost[:_MOST_PAIRED], effect[:_MOST_PAIRED]):
        with np.errstate(all="ignore"):
            limits = np.abs([(columns + own_cost) / own_effect, (own_cost - columns) / own_effect]).round()
        for index, column in enumerate(columns):
            for implied in limits[:, index]:
                values, counts = np.unique(implied[np.isfinite(implied) & (column != 0)], return_counts=True)
                if counts.max(initial=0) > 4 and values[counts.argmax()] >= 100:
                    benefit = values[counts.argmax()] * effect - cost
                    results = [benefit.max(axis=0), *(benefit.max(axis=0) - benefit)]
                    found[index] |= any(np.abs(column - each).max() < 0.02 * column.std() for each in results)
    return found
