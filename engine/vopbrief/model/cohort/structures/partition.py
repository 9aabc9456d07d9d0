"""Partitioned survival: each state holds its curve less the one before, and the last holds the rest."""

from collections.abc import Collection

import numpy as np

from vopbrief.case.checks import breaches
from vopbrief.case.checks.conditions import Condition
from vopbrief.case.checks.structure import partition_order
from vopbrief.case.formulas.graph import Array, NodeValues
from vopbrief.case.formulas.scope import Scope
from vopbrief.model.cohort.structures.dynamics import DrawBlock, Dynamics, Effort, MovingCohort, Passage, Term
from vopbrief.model.cohort.timing import GROWING, Span


class Partition(Dynamics):
    """Everyone starts in the first state, unless a tree has sent some to the last."""

    def __init__(self, scope: Scope, start: dict[str, int]) -> None:
        case = scope.case
        assert case.time is not None
        self.states = partition_order(case)
        super().__init__(scope.graph, start or {self.states[0]: scope.graph.number(1.0)})
        self.hazards = [node for state in self.states if (node := scope.partition_hazard(state)) is not None]
        self.cycles_per_year = case.time.cycles_per_year
        self.caps = case.crossing == "cap"
        self.described = scope.described

    @property
    def key(self) -> object:
        return tuple(self.start.items()), tuple(self.hazards)

    @property
    def nodes(self) -> list[int]:
        return self.hazards

    def moves(self, origin: str | None, target: str) -> list[Term]:
        assert origin is None and target == self.states[-1], "The checks refuse every other move."
        return [Term(GROWING, target, self.graph.number(1.0))]

    def effort(self, terms: Collection[Term]) -> Effort:
        return Effort(0, 10 * len(self.hazards), len(self.states))

    def cohort(self, block: DrawBlock, terms: Collection[Term], conditions: list[Condition]) -> MovingCohort:
        return _Survivors(self, block)


class _Survivors:
    def __init__(self, model: Partition, block: DrawBlock) -> None:
        self._model, self._block = model, block
        self.position = {state: index for index, state in enumerate(model.states)}
        self._log_survival = np.zeros((len(model.hazards), block.draws))
        starting = {state: block.entry[node] for state, node in model.start.items()}
        self._alive = starting.get(model.states[0], 0.0)
        self._gone = starting.get(model.states[-1], 0.0)

    def advance(self, span: Span, values: NodeValues, scratch: Array) -> Passage:
        model, shape = self._model, (len(self.position), span.count + 1, self._block.draws)
        by_state = scratch[: int(np.prod(shape))].reshape(shape)
        curves = by_state[:-1]
        curves[:, 0] = self._log_survival
        for curve, node in zip(curves, model.hazards, strict=True):
            np.multiply(values[node], -1 / model.cycles_per_year, out=curve[1:])
        for step in range(span.count):
            curves[:, step + 1] += curves[:, step]
        self._log_survival[...] = curves[:, -1]
        np.exp(curves, out=curves)
        if np.any(curves[:-1] > curves[1:]):
            self._uncross(curves, span)
        if np.any(self._alive != 1):
            curves *= self._alive
        np.subtract(self._alive + self._gone, curves[-1], out=by_state[-1])
        for outer in range(len(curves) - 1, 0, -1):
            curves[outer] -= curves[outer - 1]
        return Passage(by_state.swapaxes(0, 1))

    def _uncross(self, curves: Array, span: Span) -> None:
        model = self._model
        if model.caps:
            self._block.capped[...] |= (curves[:-1] > curves[1:] + breaches.TOLERANCE).any(axis=(0, 1))
        else:
            survival = dict(zip(model.states, curves[:, 1:], strict=False))
            if breach := breaches.of_crossing(survival, span.cycle_numbers / model.cycles_per_year):
                cycle = span.first + breach.cycle_offset + 1
                self._block.report(("partition",), breach, f"{model.described}, cycle {cycle}")
        for inner in range(len(curves) - 2, -1, -1):
            np.minimum(curves[inner], curves[inner + 1], out=curves[inner])
