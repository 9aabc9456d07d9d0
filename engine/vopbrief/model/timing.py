"""Counting and discounting, as weights on each cycle's opening and closing occupancy."""

from dataclasses import dataclass

import numpy as np

from vopbrief.case.graph import Array
from vopbrief.case.schema import Time

BUDGET_YEARS = 5
# The rows of every weight array: discounted effects, discounted costs, then each budget year undiscounted.
EFFECT_ROW, COST_ROW, ROWS = 0, 1, 2 + BUDGET_YEARS
_OPENING_SHARE = {"start": 1.0, "end": 0.0, "half_cycle": 0.5}


@dataclass(frozen=True)
class Weights:
    """Shape (rows, cycles): what a cycle's value earns on the occupancy at its opening, and at its close."""

    opening: Array
    closing: Array


def cycle_weights(time: Time, discount_effects: float, discount_costs: float) -> tuple[Weights, Weights]:
    """The weights for yearly state values, and for the value of events among those in a state at the opening."""
    cycles, length = time.cycles, 1 / time.cycles_per_year
    points = np.arange(cycles + 1) / time.cycles_per_year
    discount = (1 + np.array([[discount_effects], [discount_costs]])) ** -points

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
        np.vstack([opening * length * discount[:, :-1], share * years_within]),
        np.vstack([closing * length * discount[:, 1:], (1 - share) * years_within]),
    )
    return staying, Weights(np.vstack([event * discount[:, 1:], ends_within]), np.zeros((ROWS, cycles)))


def _simpson(cycles: int) -> Array:
    weights = np.where(np.arange(cycles + 1) % 2, 4 / 3, 2 / 3)
    weights[[0, -1]] = 1 / 3
    return weights
