"""A Markov model in which some states count how long people have been in them.

Such a state is a vector of slots that shifts each cycle. It gives what tunnel states would, with no large matrix.
"""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from vopbrief import limits
from vopbrief.case.checks.conditions import Condition
from vopbrief.case.formulas.graph import Array, Graph, NodeValues
from vopbrief.model.cohort.structures.dynamics import DrawBlock, Effort, MovingCohort, Passage, Term, column_sums
from vopbrief.model.cohort.structures.markov import Chain, Markov, Rows
from vopbrief.model.cohort.timing import STAYING, Span

# Slots are worked through whole in every cycle, so they are weighted to keep a block within the processor's cache.
_CACHE_WEIGHT = 4


class ClockedMarkov(Markov):
    def __init__(self, graph: Graph, start: dict[str, int], rows: Rows, cycles: int) -> None:
        super().__init__(graph, start, rows)
        self.cycles = cycles

    def clocked_nodes(self, terms: Collection[Term]) -> dict[str, list[int]]:
        """For each state that has a clock, the chances and values that read it."""
        used = {
            state: [*row.values(), *(term.node for term in terms if term.state == state)]
            for state, row in self.rows.items()
        }
        clocked = {state: [node for node in nodes if self.graph.clocked[node]] for state, nodes in used.items()}
        return {state: nodes for state, nodes in clocked.items() if nodes}

    def effort(self, terms: Collection[Term]) -> Effort:
        graph, plain = self.graph, super().effort(terms)
        slots = steps = numbers = 0.0
        for nodes in self.clocked_nodes(terms).values():
            own = graph.slots_needed(nodes, self.cycles)
            needed = [each for each in graph.needed_for(nodes) if graph.clocked[each]]
            in_use = own * (1 - own / (2 * self.cycles + 2))
            slots += own
            steps += in_use * (2 + len(nodes) + sum(graph.timed[each] for each in needed))
            numbers += self.cycles + own * _CACHE_WEIGHT * (1 + len(needed))
        limits.enforce("clock_slots", slots, ("time", "cycles"))
        return Effort(numbers, plain.each_cycle + steps, plain.numbers + numbers)

    def cohort(self, block: DrawBlock, terms: Collection[Term], conditions: list[Condition]) -> MovingCohort:
        return _ClockedChain(self, block, terms, conditions)


class _Clock:
    """One state's occupants by slot, from the newest. The last slot also holds all who have been there longer."""

    def __init__(self, model: ClockedMarkov, state: str, nodes: list[int], block: DrawBlock) -> None:
        graph = self._graph = model.graph
        self._slots = graph.slots_needed(nodes, model.cycles)
        # The window onto this moves back by one each cycle, so that nothing has to be copied.
        self._buffer, self._newest = np.zeros((model.cycles + 1, block.draws)), model.cycles
        self._in_use = int(state in model.start)
        if state in model.start:
            self._buffer[-1] = block.entry[model.start[state]]
        needed = graph.needed_for([*nodes, *model.rows[state].values()])
        steady = [node for node in needed if graph.clocked[node] and not graph.timed[node]]
        self._by_slot = dict(block.entry)
        graph.evaluate(steady, self._by_slot, {}, state_cycle=np.arange(1.0, self._slots + 1)[:, None])
        self._steady = steady
        self._timed = [node for node in needed if graph.timed[node] and not graph.clocked[node]]
        self._both = [node for node in needed if graph.timed[node] and graph.clocked[node]]
        self.values: NodeValues = dict(block.entry)
        self._least = {node: self._by_slot[node].min() for node in steady}
        # Sums that hold until the next shift.
        self._sums: dict[int | None, Array] = {}

    @property
    def occupants(self) -> Array:
        return self._buffer[self._newest : self._newest + self._in_use]

    def evaluate(self, values: NodeValues, step: int) -> None:
        """This cycle's values, for the slots in use and the one that the oldest will move to."""
        self.values |= {node: values[node][step] for node in self._timed}
        self.values |= {node: self._by_slot[node][: self._in_use + 1] for node in self._steady}
        self._graph.evaluate(self._both, self.values, {})

    def for_occupants(self, node: int) -> Array:
        return self.values[node][: self._in_use] if self._graph.clocked[node] else self.values[node]

    def total(self, node: int | None = None) -> Array:
        """The occupants, each times their own slot's value."""
        if not self._in_use:
            return np.zeros(self._buffer.shape[1])
        if node is not None and not self._graph.clocked[node]:
            return self.total() * self.values[node]
        if node is None and node not in self._sums:
            self._sums[node] = column_sums("sn->n", self.occupants)
        elif node is not None and (self._graph.timed[node] or node not in self._sums):
            each = np.broadcast_to(self.for_occupants(node), self.occupants.shape)
            self._sums[node] = column_sums("sn,sn->n", self.occupants, each)
        return self._sums[node]

    def is_non_negative(self, node: int) -> bool:
        return bool(self._least.get(node, -1.0) >= 0 or self.for_occupants(node).min() >= 0)

    def shift(self, staying: int | None, arrivals: Array) -> None:
        self.occupants[...] *= 0.0 if staying is None else self.for_occupants(staying)
        self._sums.clear()
        self._newest -= 1
        self._buffer[self._newest] = arrivals
        if self._in_use == self._slots:
            self._buffer[self._newest + self._slots - 1] += self._buffer[self._newest + self._slots]
        self._in_use = min(self._in_use + 1, self._slots)


class _ClockedChain(Chain):
    def __init__(
        self, model: ClockedMarkov, block: DrawBlock, terms: Collection[Term], conditions: list[Condition]
    ) -> None:
        self._clocks = {
            state: _Clock(model, state, nodes, block) for state, nodes in model.clocked_nodes(terms).items()
        }
        super().__init__(model, block, terms, held_back=self._clocks)
        self._rows, self._block = model.rows, block
        self._terms = [term for term in terms if model.graph.clocked[term.node]]
        self._conditions = [
            (each, self._clocks[state])
            for each in conditions
            for state in self._clocks
            if each.place == ("transitions", state) and each.cells == tuple(model.rows[state].items())
        ]
        self._by_slot: dict[Term, tuple[Array, Array]] = {}

    def advance(self, span: Span, values: NodeValues, scratch: Array) -> Passage:
        shape = (span.count, self._block.draws)
        self._by_slot = {term: (np.zeros(shape), np.zeros(shape)) for term in self._terms}
        return replace(super().advance(span, values, scratch), by_slot=self._by_slot)

    def _finish_cycle(self, span: Span, step: int, values: NodeValues, closing: Array) -> None:
        for clock in self._clocks.values():
            clock.evaluate(values, step)
        self._test_rows(span.first + step + 1)
        for term, (at_opening, _) in self._by_slot.items():
            at_opening[step] = self._clocks[term.state].total(term.node)
        for state, clock in self._clocks.items():
            for target, node in self._rows[state].items():
                if target != state and target in self.position:
                    closing[self.position[target]] += clock.total(node)
        for state, clock in self._clocks.items():
            clock.shift(self._rows[state].get(state), closing[self.position[state]])
            closing[self.position[state]] = clock.total()
        for term, (_, at_close) in self._by_slot.items():
            if term.kind == STAYING:
                at_close[step] = self._clocks[term.state].total(term.node)

    def _test_rows(self, cycle: int) -> None:
        for condition, clock in self._conditions:
            if not len(clock.occupants) or (condition.only_signs and all(map(clock.is_non_negative, condition.nodes))):
                continue
            cells = {node: np.atleast_2d(clock.for_occupants(node))[:, None] for node in condition.nodes}
            if breach := condition.breach(cells):
                self._block.report(condition.place, breach, condition.where(cycle))
