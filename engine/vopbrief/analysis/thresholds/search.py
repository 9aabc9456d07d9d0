"""The one search for where a choice changes. A break-even is the edge between two stretches."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import numpy as np

from vopbrief.analysis.decision.choosing import TIE, Indices, best
from vopbrief.case.formulas.graph import Array

_SECTIONS, _ROUNDS = 16, 9
# A stretch narrower than this is a tie at one point, with no other side to move to.
_SLIVER = 1e-8


@dataclass(frozen=True)
class Stretch:
    """`strategy` is best from `low` to `high`."""

    strategy: str
    low: float
    high: float


@dataclass(frozen=True)
class BreakEven:
    """Just past `at`, the strategy with the index `winner` is best."""

    at: float
    winner: int


def upper_envelope(names: Sequence[str], at_zero: Array, slopes: Array, end: float = math.inf) -> list[Stretch]:
    """The exact stretches from 0 to `end` over which each line, at_zero + slope × x, is highest.

    >>> upper_envelope(["Old", "New"], np.array([0.0, -500.0]), np.array([0.0, 0.25]))
    [Stretch(strategy='Old', low=0.0, high=2000.0), Stretch(strategy='New', low=2000.0, high=inf)]
    """
    height, steepness = TIE * np.abs(at_zero).max(), TIE * np.abs(slopes).max()
    current = int(best(np.where(at_zero >= at_zero.max() - height, slopes, -np.inf), steepness))
    stretches, low = [], 0.0
    while (steeper := slopes > slopes[current] + steepness).any():
        crossings = np.full(len(names), np.inf)
        crossings[steeper] = (at_zero[current] - at_zero[steeper]) / (slopes[steeper] - slopes[current])
        high = float(crossings.min())
        if high >= end:
            break
        if high > low:
            stretches.append(Stretch(names[current], low, high))
            low = high
        current = int(best(np.where(crossings <= high + TIE * abs(high), slopes, -np.inf), steepness))
    return [*stretches, Stretch(names[current], low, end)]


def locate_changes(
    winner_at: Callable[[Array], Indices], near: Array, far: Array, before: Indices
) -> tuple[Array, Array]:
    """Narrow each bracket to the first point from `near` at which the winner is no longer `before`.

    `winner_at` takes an array of shape (brackets, points), so one call serves every bracket.
    """
    brackets, steps = np.arange(len(near)), np.linspace(0, 1, _SECTIONS + 1)
    for _ in range(_ROUNDS if len(near) else 0):
        points = near[:, None] + (far - near)[:, None] * steps
        points[:, -1] = far
        changed = winner_at(points[:, 1:]) != before[:, None]
        changed[:, -1] = True
        first = changed.argmax(axis=1)
        near, far = points[brackets, first], points[brackets, first + 1]
    return near, far


def solve_stretches(
    names: Sequence[str], winner_at: Callable[[Array, Array], Indices], grid: Array, levels: Array
) -> list[list[Stretch]]:
    """For each level of one judgment, who wins along a grid of another, given `winner_at(levels, points)`.

    The grid only brackets each change, which is then solved for.
    """
    winners = winner_at(levels[:, None], grid[None, :])
    changes: list[list[tuple[float, int]]] = [[(float(grid[0]), int(first))] for first in winners[:, 0]]
    rows, cells = np.nonzero(winners[:, 1:] != winners[:, :-1])
    near, before = grid[cells], winners[rows, cells]
    # One cell may hide several changes, so go on from each until the cell's last winner is reached.
    for _ in names:
        if not len(rows):
            break
        at_levels = levels[rows, None]
        near = locate_changes(partial(winner_at, at_levels), near, grid[cells + 1], before)[1]
        before = winner_at(at_levels, near[:, None])[:, 0]
        for row, point, winner in zip(rows, near, before, strict=True):
            changes[row].append((float(point), int(winner)))
        unfinished = before != winners[rows, cells + 1]
        rows, cells, near, before = rows[unfinished], cells[unfinished], near[unfinished], before[unfinished]
    return [
        [
            Stretch(names[winner], low, high)
            for (low, winner), (high, _) in pairwise([*sorted(row), (float(grid[-1]), 0)])
        ]
        for row in changes
    ]


def disagreements(*views: Sequence[Stretch]) -> list[tuple[float, float]]:
    """The intervals over which the views do not all pick the same strategy."""
    edges = sorted({edge for view in views for stretch in view for edge in (stretch.low, stretch.high)})
    found: list[tuple[float, float]] = []
    for low, high in pairwise(edges):
        if math.isclose(low, high, rel_tol=1e-9) or len({winner_from(view, low) for view in views}) == 1:
            continue
        if found and math.isclose(found[-1][1], low, rel_tol=1e-9):
            low = found.pop()[0]
        found.append((low, high))
    return found


def winner_from(stretches: Sequence[Stretch], point: float) -> str:
    """The strategy that is best at and just above `point`."""
    return next((stretch for stretch in stretches if point < stretch.high), stretches[-1]).strategy


def between(stretches: Sequence[Stretch], low: float, high: float) -> list[Stretch]:
    """The stretches cut to a range."""
    inside = [each for each in stretches if each.low < high and each.high > low]
    return [Stretch(each.strategy, max(each.low, low), min(each.high, high)) for each in inside]


def break_evens_around(stretches: Sequence[Stretch], now: float, names: Sequence[str], chosen: int) -> list[BreakEven]:
    """The nearest below `now`, and the nearest above, past which `chosen` is no longer best."""

    def of_rivals(side: list[Stretch]) -> list[Stretch]:
        wide = [each for each in side if not math.isclose(each.low, each.high, rel_tol=_SLIVER, abs_tol=_SLIVER)]
        return [each for each in wide if each.strategy != names[chosen]]

    # Each side begins just off `now`, so that from an exact tie a break-even still shows which way to move.
    below = of_rivals(between(stretches, -math.inf, math.nextafter(now, -math.inf)))
    above = of_rivals(between(stretches, math.nextafter(now, math.inf), math.inf))
    found = [BreakEven(each.high, names.index(each.strategy)) for each in below[-1:]]
    return found + [BreakEven(each.low, names.index(each.strategy)) for each in above[:1]]
