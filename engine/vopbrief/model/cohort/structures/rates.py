"""A model of yearly rates, whose cycle is exp(QΔ). People can make several moves in one cycle, and each counts."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import numpy as np

from vopbrief.case.formulas.graph import Array
from vopbrief.case.formulas.scope import Scope
from vopbrief.model.cohort.structures.dynamics import Effort, Term
from vopbrief.model.cohort.structures.markov import Markov
from vopbrief.model.cohort.timing import LEAVING

_CHANCE, _TIME_SPENT = 0, 1
# With every total rate of leaving below this for one step, the series is exact to the last digit within these terms.
SMALL_RATE, TERMS = 0.25, 14


@dataclass(frozen=True)
class Exponential:
    """A graph operation. From the rates of `cells`, it gives exp(QΔ) and its integral over the cycle.

    scipy's expm takes one matrix at a time; this sums the series for every draw and cycle at once, then squares.
    """

    size: int
    cells: tuple[tuple[int, int], ...]
    cycles_per_year: float

    def __call__(self, *given: Any) -> Array:
        rates = np.array(np.broadcast_arrays(*given))
        leaving = np.zeros((self.size, *rates.shape[1:]))
        for (origin, _), rate in zip(self.cells, rates, strict=True):
            leaving[origin] += np.abs(rate)
        # Each draw has its own number of halvings, so that its result does not depend on the other draws.
        fastest = np.nan_to_num(leaving.max(axis=0), posinf=0.0) / self.cycles_per_year
        halvings = np.ceil(np.log2(np.clip(fastest / SMALL_RATE, 1, 1e100)))
        step = 0.5**halvings / self.cycles_per_year
        rates, identity = rates * step, np.eye(self.size).reshape(self.size, self.size, *[1] * step.ndim)

        def times_rates(matrix: Array) -> Array:
            product = np.zeros((self.size, self.size, *step.shape))
            for (origin, target), rate in zip(self.cells, rates, strict=True):
                product[origin] += rate * (matrix[target] - matrix[origin])
            return product

        series = identity
        for term in range(TERMS, 1, -1):
            series = identity + times_rates(series) / term
        # The change from the identity is carried, since adding 1 would round away a slow rate beside a fast one.
        change, spent = times_rates(series), series * step
        for done in range(int(halvings.max())):
            spent = np.where(halvings > done, 2 * spent + _product(change, spent), spent)
            change = np.where(halvings > done, 2 * change + _product(change, change), change)
        return np.array([np.maximum(identity + change, 0.0), spent])


def _product(left: Array, right: Array) -> Array:
    product = left[:, :1] * right[:1]
    for middle in range(1, len(left)):
        product += left[:, middle : middle + 1] * right[middle : middle + 1]
    return product


@dataclass(frozen=True)
class _Cell:
    at: tuple[int, int, int]

    def __call__(self, matrices: Array) -> Any:
        return matrices[self.at]


class Rates(Markov):
    def __init__(self, scope: Scope, start: dict[str, int]) -> None:
        case, self.graph = scope.case, scope.graph
        assert case.time is not None
        self._index = {state: index for index, state in enumerate(case.states)}
        self._rates = {
            (origin, target): node for origin, cells in case.rates.items() for target, node in scope.row(cells).items()
        }
        cells = tuple((self._index[origin], self._index[target]) for origin, target in self._rates)
        self._matrices = self.graph.add(
            "call", *self._rates.values(), leaf=Exponential(len(case.states), cells, case.time.cycles_per_year)
        )
        rows = {}
        for state in case.states:
            reached = [state]
            for each in reached:
                reached += [target for target in case.rates.get(each, ()) if target not in reached]
            rows[state] = {target: self._cell(_CHANCE, state, target) for target in reached}
        super().__init__(scope.graph, start, rows)

    def _cell(self, matrix: int, origin: str, target: str) -> int:
        return self.graph.add("call", self._matrices, leaf=_Cell((matrix, self._index[origin], self._index[target])))

    def moves(self, origin: str | None, target: str) -> list[Term]:
        """The rate, times the time that people from each state spend in the origin during the cycle."""
        return [
            Term(LEAVING, state, self.graph.add("*", self._cell(_TIME_SPENT, state, through), rate))
            for (through, to), rate in self._rates.items()
            if to == target and origin in (None, through)
            for state, row in self.rows.items()
            if through in row
        ]

    def effort(self, terms: Collection[Term]) -> Effort:
        plain, size = super().effort(terms), len(self.rows)
        steps = TERMS * size * (3 * len(self._rates) + 3 * size) + 4 * size**3
        return Effort(steps, plain.each_cycle, plain.numbers + 8 * size**2)
