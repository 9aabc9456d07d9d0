"""Rates that change with time. A matrix would serve for one cycle only, so the series is applied to the cohort."""

from collections.abc import Collection
from functools import reduce

import numpy as np

from vopbrief.case.checks.conditions import Condition
from vopbrief.case.formulas.graph import Array, NodeValues
from vopbrief.case.formulas.scope import Scope
from vopbrief.model.cohort.structures.dynamics import DrawBlock, Dynamics, Effort, MovingCohort, Passage, Term
from vopbrief.model.cohort.structures.rates import SMALL_RATE, TERMS, Exponential
from vopbrief.model.cohort.timing import LEAVING, SPAN_CYCLES, Span

# A cycle is taken in short steps. A draw that would need more of them is quicker by squaring its matrix.
_MOST_STEPS, _MATRIX_NUMBERS = 16, 1e6


class ChangingRates(Dynamics):
    def __init__(self, scope: Scope, start: dict[str, int]) -> None:
        super().__init__(scope.graph, start)
        case = scope.case
        assert case.time is not None
        self.position = {state: index for index, state in enumerate(case.states)}
        self.cycles_per_year = case.time.cycles_per_year
        self.rates = {
            (origin, target): node for origin, cells in case.rates.items() for target, node in scope.row(cells).items()
        }

    @property
    def key(self) -> object:
        return tuple(self.start.items()), tuple(self.rates.items())

    @property
    def nodes(self) -> list[int]:
        return list(self.rates.values())

    def moves(self, origin: str | None, target: str) -> list[Term]:
        """The rate, which the cohort multiplies by the time spent in the origin. That is so even for a steady one."""
        graph = self.graph
        return [
            Term(LEAVING, through, graph.add("where", graph.add("cycle"), rate, rate))
            for (through, to), rate in self.rates.items()
            if to == target and origin in (None, through)
        ]

    def effort(self, terms: Collection[Term]) -> Effort:
        size = len(self.rates) + len(self.position)
        return Effort(0, 6 * TERMS * size, (2 * SPAN_CYCLES + 6) * size)

    def cohort(self, block: DrawBlock, terms: Collection[Term], conditions: list[Condition]) -> MovingCohort:
        return _Flowing(self, block, terms)


class _Flowing:
    def __init__(self, model: ChangingRates, block: DrawBlock, terms: Collection[Term]) -> None:
        from scipy.sparse import csr_array  # Slow to import, and few cases need it.

        self._model, self.position = model, model.position
        self._events = [term for term in terms if term.kind == LEAVING]
        cells = tuple((self.position[origin], self.position[target]) for origin, target in model.rates)
        self._origins, targets = np.array(cells).T
        shape, each, ones = (len(self.position), len(cells)), np.arange(len(cells)), np.ones(len(cells))
        self._out = csr_array((ones, (self._origins, each)), shape)
        self._net = csr_array((ones, (targets, each)), shape) - self._out
        self._exponential = Exponential(len(self.position), cells, model.cycles_per_year)
        self._occupancy = np.zeros((len(self.position), block.draws))
        for state, node in model.start.items():
            self._occupancy[self.position[state]] = block.entry[node]

    def advance(self, span: Span, values: NodeValues, scratch: Array) -> Passage:
        shape = self._occupancy.shape
        trace = scratch[: (span.count + 1) * self._occupancy.size].reshape(span.count + 1, *shape)
        trace[0], spent = self._occupancy, np.empty((span.count, *shape))
        by_cycle = [np.broadcast_to(values[node], (span.count, shape[1])) for node in self._model.nodes]
        for step in range(span.count):
            trace[step + 1], spent[step] = self._cycle(trace[step], np.array([rate[step] for rate in by_cycle]))
        self._occupancy[...] = trace[-1]
        moving = {term: spent[:, self.position[term.state]] * values[term.node] for term in self._events}
        return Passage(trace, {term: (each, np.zeros_like(each)) for term, each in moving.items()})

    def _cycle(self, opening: Array, rates: Array) -> tuple[Array, Array]:
        """Where people are at its close, and the years that they spent in each state."""
        length = 1 / self._model.cycles_per_year
        # Each draw has its own number of steps, so that its result does not depend on the other draws.
        fastest = np.nan_to_num((self._out @ np.abs(rates)).max(axis=0), posinf=0.0)
        steps = np.maximum(np.ceil(fastest * length / SMALL_RATE), 1)
        people, spent, gentle = opening.copy(), np.zeros_like(opening), steps <= _MOST_STEPS
        for done in range(int(steps[gentle].max(initial=0))):
            step = np.where(gentle & (steps > done), length / steps, 0.0)
            flowing, series = rates * step, people
            for term in range(TERMS, 1, -1):
                series = people + self._net @ (flowing * series[self._origins]) / term
            people, spent = people + self._net @ (flowing * series[self._origins]), spent + series * step
        stiff = np.flatnonzero(~gentle)
        for draws in (
            np.array_split(stiff, 1 + int(len(stiff) * len(opening) ** 2 / _MATRIX_NUMBERS)) if stiff.size else ()
        ):
            matrices = self._exponential(*rates[:, draws])
            moved = reduce(np.add, (opening[state, draws] * matrices[:, state] for state in range(len(opening))))
            people[:, draws], spent[:, draws] = moved
        return np.maximum(people, 0.0), spent
