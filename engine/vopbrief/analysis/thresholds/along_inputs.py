"""Where the base-case choice changes as one input moves, found by running the model until it does."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from vopbrief.analysis.decision.choosing import INVALID
from vopbrief.analysis.sensitivity.tornado import plain_winners
from vopbrief.analysis.thresholds.search import locate_changes
from vopbrief.case.formulas.graph import Array
from vopbrief.model.interface import Input
from vopbrief.model.outcomes import Outcomes, require_model

# Distances from base case at which a break-even is looked for, in units of the input's own size.
_REACH = np.r_[np.linspace(0, 1, 11), np.geomspace(1.5, 1e4, 15)]


@dataclass(frozen=True)
class InputBreakEven:
    """The nearest value of an input at which the base-case choice changes. `value` is None if there is none."""

    parameter: str
    base: float
    choice: str
    value: float | None = None
    new_choice: str | None = None
    plausible: bool = False


def break_even(outcomes: Outcomes, perspective: str, wtp: float, names: Sequence[str]) -> dict[str, InputBreakEven]:
    """Each input's nearest, with the others at base case and no weights."""
    model = require_model(outcomes)
    for name in names:
        model.require_input(name)
    if not names:
        return {}
    both_ways = [name for name in names for _ in (-1, 1)]
    grid = np.array([_outward(model.inputs[name], direction) for name in names for direction in (-1, 1)])
    winners = plain_winners(outcomes, model.one_at_a_time(both_ways, grid), perspective, wtp).reshape(grid.shape)
    chosen = int(winners[0, 0])
    found = {name: InputBreakEven(name, model.inputs[name].base, outcomes.strategies[chosen]) for name in names}
    rows = np.flatnonzero((winners != chosen).any(axis=1))
    if not len(rows):
        return found

    moved, cells = [both_ways[row] for row in rows], (winners[rows] != chosen).argmax(axis=1)

    def winner_at(values: Array) -> np.ndarray:
        return plain_winners(outcomes, model.one_at_a_time(moved, values), perspective, wtp).reshape(values.shape)

    values = locate_changes(winner_at, grid[rows, cells - 1], grid[rows, cells], np.full(len(rows), chosen))[1]
    changes = zip(moved, values.tolist(), winner_at(values[:, None])[:, 0], strict=True)
    for name, value, winner in sorted(changes, key=lambda change: -abs(change[1] - model.inputs[change[0]].base)):
        # At a bound such as a rate of 0, the options may merely tie; there is no other side to break even on.
        at_bound = any(
            abs(value - bound) <= 1e-6 * abs(model.inputs[name].base - bound) < np.inf
            for bound in model.inputs[name].bounds
        )
        if winner != INVALID and not at_bound:
            low, high, _ = model.inputs[name].tested
            plausible = low <= value <= high
            found[name] = replace(found[name], value=value, new_choice=outcomes.strategies[winner], plausible=plausible)
    return found


def _outward(moved: Input, direction: int) -> Array:
    return np.clip(moved.base + direction * _REACH * moved.size, *moved.bounds)
