"""One cohort stepping through time for a block of draws. Draws are always the last axis.

Each draw's arithmetic is done element by element in a fixed order, without BLAS, so that the way in which draws
are split into blocks cannot change a result.
"""

from dataclasses import dataclass

import numpy as np

from vopbrief.case.graph import Array, NodeValues
from vopbrief.model.plan import Dynamics, Term
from vopbrief.model.timing import ROWS, Weights


@dataclass(frozen=True)
class Weighting:
    """The rows of weights that equal `weights`, over the stretch `where` outside which they are 0."""

    rows: list[int]
    where: slice
    weights: Array


def _weightings(weights: Array) -> list[Weighting]:
    distinct: dict[bytes, Weighting] = {}
    for row, line in enumerate(weights):
        if (used := np.flatnonzero(line)).size:
            where = slice(used[0], used[-1] + 1)
            distinct.setdefault(line.tobytes(), Weighting([], where, line[where])).rows.append(row)
    return list(distinct.values())


class Span:
    """A run of consecutive cycles, with its weights for each kind of term."""

    def __init__(self, first: int, count: int, weights: tuple[Weights, Weights]) -> None:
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


def _accumulate(totals: Array, weightings: list[Weighting], over_time: Array) -> None:
    draws = over_time.shape[-1]
    if over_time[0].size == 1:
        # einsum adds up a single column in another order, which would change the last digit.
        over_time = np.repeat(over_time, 2, axis=-1)
    for weighting in weightings:
        weighted = np.einsum("t,t...->...", weighting.weights, over_time[weighting.where])[..., :draws]
        for row in weighting.rows:
            totals[row] += weighted


class Cohort:
    def __init__(self, dynamics: Dynamics, timed: list[bool], entry: NodeValues, draws: int, every_state: bool) -> None:
        terms = dynamics.terms
        valued = {term.state for term in terms}
        # Those in an absorbing state that earns nothing, usually the dead, need not be followed.
        states = [
            state for state, row in dynamics.rows.items() if every_state or state in valued or row.keys() - {state}
        ]
        self._position = {state: index for index, state in enumerate(states)}

        # Matrices are sparse, so each state lists only the states that feed it, padded with zero chances.
        feeders = [[origin for origin in states if target in dynamics.rows[origin]] for target in states]
        self._origins = np.zeros((max(map(len, feeders), default=0), len(states)), dtype=np.intp)
        self._chances = np.zeros((*self._origins.shape, draws))
        self._timed_cells = []
        for column, target in enumerate(states):
            for slot, origin in enumerate(feeders[column]):
                self._origins[slot, column] = self._position[origin]
                if timed[node := dynamics.rows[origin][target]]:
                    self._timed_cells.append((self._chances[slot, column], node))
                else:
                    self._chances[slot, column] = entry[node]

        self._occupancy = np.zeros((len(states), draws))
        for state in dynamics.start.keys() & self._position:
            self._occupancy[self._position[state]] = entry[dynamics.start[state]]
        # A value that never changes is applied once, at the end, to the weighted time spent in its state.
        kinds = {term.kind for term in terms if not timed[term.node]}
        self._time_spent = {kind: np.zeros((ROWS, len(states), draws)) for kind in kinds}
        self._earned = {term: np.zeros((ROWS, draws)) for term in terms if timed[term.node]}

    def advance(self, span: Span, values: NodeValues, scratch: Array) -> Array:
        """Run the span's cycles. The occupancy at its points, (cycles + 1, states, draws), is a view of `scratch`."""
        trace = scratch[: (span.count + 1) * self._occupancy.size].reshape(span.count + 1, *self._occupancy.shape)
        trace[0] = self._occupancy
        feeding = np.empty_like(self._chances)
        changing = [(cell, values[node]) for cell, node in self._timed_cells]
        for step in range(span.count):
            for cell, by_cycle in changing:
                cell[...] = by_cycle[step]
            trace[step].take(self._origins, axis=0, out=feeding, mode="clip")
            np.einsum("ksn,ksn->sn", feeding, self._chances, out=trace[step + 1])
        self._occupancy[...] = trace[-1]

        for kind, time_spent in self._time_spent.items():
            _accumulate(time_spent, span.points[kind], trace)
        for term, earned in self._earned.items():
            occupancy = trace[:, self._position[term.state]]
            for weightings, points in ((span.opening, occupancy[:-1]), (span.closing, occupancy[1:])):
                if weightings[term.kind]:
                    _accumulate(earned, weightings[term.kind], points * values[term.node])
        return trace

    def earned(self, term: Term, rows: slice, values: NodeValues) -> Array:
        if term in self._earned:
            return self._earned[term][rows]
        return self._time_spent[term.kind][rows, self._position[term.state]] * values[term.node]
