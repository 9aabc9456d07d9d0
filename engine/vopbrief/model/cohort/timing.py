"""Counting and discounting, as weights on each cycle's opening and closing occupancy."""

from dataclasses import dataclass

import numpy as np

from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.case import Count, DiscountAt, Stream, Time
from vopbrief.errors import KeyPath

BUDGET_YEARS = 5
SPAN_CYCLES = 16
# The rows of every weight array: discounted effects, discounted costs, each budget year, and undiscounted.
ROWS = 3 + BUDGET_YEARS
COST_ROWS = slice(1, ROWS)
BUDGET_ROWS = slice(2, ROWS - 1)
# The ways of earning: a year's value for being in a state; a cycle's events among those in it at the opening; and an
# event for each person by whom it grows.
STAYING, LEAVING, GROWING = range(3)
_OPENING_SHARE = {"start": 1.0, "end": 0.0, "half_cycle": 0.5}


def rows_of(place: KeyPath, stream: Stream) -> slice:
    """The rows of weights that a stream is wanted for."""
    if isinstance(stream, Count) and not stream.discounted:
        return slice(ROWS - 1, ROWS)
    return COST_ROWS if place[0] == "costs" else slice(0, 1)


@dataclass(frozen=True)
class Weights:
    """Shape (rows, cycles): what a cycle's value earns on the occupancy at its opening, and at its close."""

    opening: Array
    closing: Array


@dataclass(frozen=True)
class Weighting:
    """The rows of weights that equal `weights`, over the passage `where` outside which they are 0."""

    rows: list[int]
    where: slice
    weights: Array


def _weightings(weights: Array) -> list[Weighting]:
    distinct: dict[bytes, Weighting] = {}
    for row, line in enumerate(weights):
        if (used := line.nonzero()[0]).size:
            where = slice(used[0], used[-1] + 1)
            distinct.setdefault(line.tobytes(), Weighting([], where, line[where])).rows.append(row)
    return list(distinct.values())


class Span:
    """A run of consecutive cycles, with its weights for each way of earning."""

    def __init__(self, first: int, count: int, weights: tuple[Weights, ...]) -> None:
        self.first, self.count = first, count
        self.cycle_numbers = np.arange(first + 1.0, first + count + 1)[:, None]
        self.opening, self.closing, self.points = [], [], []
        for kind in weights:
            opening, closing = kind.opening[:, first : first + count], kind.closing[:, first : first + count]
            on_points = np.zeros((ROWS, count + 1))
            on_points[:, :-1] += opening
            on_points[:, 1:] += closing
            self.opening.append(_weightings(opening))
            self.closing.append(_weightings(closing))
            self.points.append(_weightings(on_points))


def spans(time: Time, discount_effects: float, discount_costs: float, at: DiscountAt) -> list[Span]:
    weights = _cycle_weights(time, discount_effects, discount_costs, at)
    return [Span(first, min(SPAN_CYCLES, time.cycles - first), weights) for first in range(0, time.cycles, SPAN_CYCLES)]


def _cycle_weights(time: Time, discount_effects: float, discount_costs: float, at: DiscountAt) -> tuple[Weights, ...]:
    cycles, length = time.cycles, 1 / time.cycles_per_year
    points = np.arange(cycles + 1) / time.cycles_per_year
    discount = (1 + np.array([[discount_effects], [discount_costs]])) ** -points
    at_opening = discount[:, :-1]
    at_close = at_opening if at == "cycle_start" else discount[:, 1:]

    # A budget year cannot take a quadrature weight such as 4/3, so those countings budget by half cycles.
    share = _OPENING_SHARE.get(time.counting, 0.5) if isinstance(time.counting, str) else 0.5
    opening, closing, event = np.full(cycles, share), np.full(cycles, 1 - share), np.ones(cycles)
    if time.counting not in _OPENING_SHARE:
        point_weights = _simpson(cycles) if time.counting == "simpson" else np.array(time.counting)
        opening, closing = np.r_[point_weights[0], np.zeros(cycles - 1)], point_weights[1:]
        if time.counting != "simpson":
            event = closing

    year = np.arange(BUDGET_YEARS)[:, None]
    years_within = np.maximum(np.minimum(points[1:], year + 1) - np.maximum(points[:-1], year), 0)
    ends_within = np.ceil(points[1:] - 1e-9) == year + 1
    staying = Weights(
        np.vstack([opening * length * at_opening, share * years_within, opening * length]),
        np.vstack([closing * length * at_close, (1 - share) * years_within, closing * length]),
    )
    events = np.vstack([event * at_close, ends_within, event])
    return staying, Weights(events, np.zeros_like(events)), Weights(-events, events)


def _simpson(cycles: int) -> Array:
    weights = np.where(np.arange(cycles + 1) % 2, 4 / 3, 2 / 3)
    weights[[0, -1]] = 1 / 3
    return weights
