"""A Markov model: each state has a row of chances for one cycle."""

from collections.abc import Collection

import numpy as np

from vopbrief.case.checks.conditions import Condition
from vopbrief.case.formulas.graph import Array, Graph, NodeValues
from vopbrief.case.formulas.scope import Scope
from vopbrief.model.cohort.structures.dynamics import DrawBlock, Dynamics, Effort, MovingCohort, Passage, Term
from vopbrief.model.cohort.timing import LEAVING, Span

Rows = dict[str, dict[str, int]]


def transition_rows(scope: Scope) -> Rows:
    """Nobody leaves a state that has no row."""
    return {state: scope.row(scope.case.transitions.get(state) or {state: 1.0}) for state in scope.case.states}


class Markov(Dynamics):
    def __init__(self, graph: Graph, start: dict[str, int], rows: Rows) -> None:
        super().__init__(graph, start)
        self.rows = rows

    @property
    def key(self) -> object:
        return tuple(self.start.items()), tuple(tuple(row.items()) for row in self.rows.values())

    @property
    def nodes(self) -> list[int]:
        return [node for row in self.rows.values() for node in row.values()]

    def moves(self, origin: str | None, target: str) -> list[Term]:
        origins = [origin] if origin else [state for state in self.rows if state != target]
        return [Term(LEAVING, state, self.rows[state][target]) for state in origins if target in self.rows[state]]

    def effort(self, terms: Collection[Term]) -> Effort:
        return Effort(0, len(self.nodes), len(self.rows) ** 2)

    def cohort(self, block: DrawBlock, terms: Collection[Term], conditions: list[Condition]) -> MovingCohort:
        return Chain(self, block, terms)


class Chain:
    """Those in `held_back` are not moved here, so a cycle's close holds only the others' moves."""

    def __init__(
        self, model: Markov, block: DrawBlock, terms: Collection[Term], held_back: Collection[str] = ()
    ) -> None:
        valued, rows = {term.state for term in terms}, model.rows
        # Those in an absorbing state that earns nothing, usually the dead, need not be followed.
        states = [
            state
            for state, row in rows.items()
            if block.every_state or state in {*valued, *held_back} or row.keys() - {state}
        ]
        self.position = {state: index for index, state in enumerate(states)}

        # Matrices are sparse, so each state lists only the states that feed it, padded with zero chances.
        feeders = [[each for each in states if target in rows[each] and each not in held_back] for target in states]
        self._origins = np.zeros((max(map(len, feeders), default=0), len(states)), dtype=np.intp)
        self._chances = np.zeros((*self._origins.shape, block.draws))
        self._timed_cells = []
        for column, target in enumerate(states):
            for slot, origin in enumerate(feeders[column]):
                self._origins[slot, column] = self.position[origin]
                if model.graph.timed[node := rows[origin][target]]:
                    self._timed_cells.append((self._chances[slot, column], node))
                else:
                    self._chances[slot, column] = block.entry[node]

        self._occupancy = np.zeros((len(states), block.draws))
        for state in model.start.keys() & self.position:
            self._occupancy[self.position[state]] = block.entry[model.start[state]]

    def advance(self, span: Span, values: NodeValues, scratch: Array) -> Passage:
        trace = scratch[: (span.count + 1) * self._occupancy.size].reshape(span.count + 1, *self._occupancy.shape)
        trace[0] = self._occupancy
        feeding = np.empty_like(self._chances)
        changing = [(cell, values[node]) for cell, node in self._timed_cells]
        for step in range(span.count):
            for cell, by_cycle in changing:
                cell[...] = by_cycle[step]
            trace[step].take(self._origins, axis=0, out=feeding, mode="clip")
            np.einsum("ksn,ksn->sn", feeding, self._chances, out=trace[step + 1])
            self._finish_cycle(span, step, values, trace[step + 1])
        self._occupancy[...] = trace[-1]
        return Passage(trace)

    def _finish_cycle(self, span: Span, step: int, values: NodeValues, closing: Array) -> None:
        """For the states that were held back."""
