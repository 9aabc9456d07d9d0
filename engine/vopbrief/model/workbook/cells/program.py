"""Running a graph for many runs: in blocks, in an order that keeps few values at once, and only what varies."""

import math
import threading
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter
from typing import Any

import numpy as np
from cachetools import LRUCache

from vopbrief.case.formulas.graph import Array
from vopbrief.collecting import without_collecting
from vopbrief.model.interface import Progress
from vopbrief.model.workbook.cells.graph import Graph, Node, Number, Operation, ancestors
from vopbrief.model.workbook.cells.values import ERROR

# Gives an input's values for each block of runs, in turn: one number, or one for each run.
Source = Callable[[slice], Array | float]
_BLOCK_BYTES, _LONGEST_BLOCK, _SHORTEST_BLOCK = 100e6, 12_000, 16
# Nodes this near the inputs are parameters and each cycle's own rates. They wait until they are wanted.
_NEAR_THE_INPUTS = 40
# In steps of work, beside one addition for one run.
_WORK_TO_CALL = 1_000


@dataclass(frozen=True)
class _Plan:
    """A step reads slots and writes one. A slot is used again once nothing more will read it, which frees its array."""

    slots: list[Any]
    inputs: list[tuple[Hashable, int]]
    steps: list[tuple[Operation, Any, int | None, int]]
    outputs: list[int]
    arrays: int


class Program:
    def __init__(self, graph: Graph, outputs: Sequence[Number]) -> None:
        self.outputs = list(outputs)
        self._nodes = list(ancestors(self.outputs))
        used = {node for node in self._nodes if node.operation is None}
        self.inputs = {key: node for key, node in graph.inputs.items() if node in used}
        self._plans: LRUCache[frozenset[Hashable], _Plan] = LRUCache(3)
        self._lock = threading.Lock()

    def __len__(self) -> int:
        return len(self._nodes)

    def read_from_outside(self, part: set[Node]) -> list[Number]:
        """Those of these nodes that are outputs, or that some other node reads."""
        readers = (node for node in self._nodes if not part.isdisjoint(node.arguments) and node not in part)
        return [
            each for each in (*self.outputs, *(each for node in readers for each in node.arguments)) if each in part
        ]

    def work(self, runs: int) -> float:
        return float(self._work * runs + _WORK_TO_CALL * len(self._nodes)) + 1

    @cached_property
    def _work(self) -> int:
        return sum(getattr(node.operation, "work", len(node.arguments) // 2) for node in self._nodes)

    @cached_property
    def _order(self) -> list[Node]:
        return _in_order(self._nodes, self.outputs)

    def run(self, sources: Mapping[Hashable, Source], runs: int, progress: Progress | None = None) -> Array:
        """Shape (outputs, runs). An input with no source is at its base value."""
        if sources.keys().isdisjoint(self.inputs):
            return np.repeat([[each.base if isinstance(each, Node) else each] for each in self.outputs], runs, axis=1)
        plan, results = self._plan(frozenset(sources.keys() & self.inputs.keys())), np.empty((len(self.outputs), runs))
        longest = min(max(int(_BLOCK_BYTES / 8 / (plan.arrays or 1)), _SHORTEST_BLOCK), _LONGEST_BLOCK)
        length = math.ceil(runs / math.ceil(runs / longest))
        for start in range(0, runs, length):
            block, slots = slice(start, min(start + length, runs)), list(plan.slots)
            for key, slot in plan.inputs:
                slots[slot] = sources[key](block)
            for first in range(0, len(plan.steps), 20_000):
                if progress:
                    progress(start + (block.stop - start) * first // len(plan.steps), runs)
                _take(plan.steps[first : first + 20_000], slots)
            for row, slot in enumerate(plan.outputs):
                results[row, block] = slots[slot]
        if progress:
            progress(runs, runs)
        return results

    def _plan(self, varied: frozenset[Hashable]) -> _Plan:
        with self._lock:
            if varied not in self._plans:
                self._plans[varied] = _planned(self._order, {key: self.inputs[key] for key in varied}, self.outputs)
            return self._plans[varied]


def _take(steps: list[tuple[Operation, Any, int | None, int]], slots: list[Any]) -> None:
    # Excel has no infinity. Having numpy raise costs nothing until there is one.
    with np.errstate(all="ignore", divide="raise", over="raise"):
        for operation, first, second, result in steps:
            try:
                if second is None:
                    slots[result] = operation(*[slots[each] for each in first])
                else:
                    slots[result] = operation(slots[first], slots[second])
            except FloatingPointError:
                with np.errstate(all="ignore"):
                    value = operation(*[slots[each] for each in (first if second is None else (first, second))])
                slots[result] = np.where(np.isinf(value), ERROR, value)


def _in_order(nodes: list[Node], outputs: list[Number]) -> list[Node]:
    """By distance from the inputs, so that traces advance together and a sum takes each cycle as it comes."""
    far = sorted([node for node in nodes if node.level > _NEAR_THE_INPUTS], key=attrgetter("level"))
    order: dict[Node, None] = {}

    def place(node: Node) -> None:
        for each in node.arguments:
            if type(each) is not float and each not in order:
                place(each)
        order[node] = None

    for node in [*far, *outputs]:
        if isinstance(node, Node):
            place(node)
    return list(order)


@without_collecting()
def _planned(order: list[Node], inputs: dict[Hashable, Node], outputs: list[Number]) -> _Plan:
    # Each node that varies → the last one to read it.
    last_reader: dict[Number, Node | None] = dict.fromkeys(inputs.values())
    varying = []
    for node in order:
        varies = False
        for each in node.arguments:
            if each in last_reader:
                last_reader[each], varies = node, True
        if varies:
            last_reader[node] = None
            varying.append(node)
    last_reader |= {node: None for node in outputs if node in last_reader}

    slots: list[Any] = [None] * len(inputs)
    slot_of: dict[Number, int] = {node: slot for slot, node in enumerate(inputs.values())}
    placed, arrays = list(zip(inputs, range(len(inputs)), strict=True)), len(inputs)
    free: list[int] = []
    steps: list[tuple[Operation, Any, int | None, int]] = []

    def fixed_slot(value: Number) -> int:
        slot_of[value] = len(slots)
        slots.append(value.base if isinstance(value, Node) else value)
        return len(slots) - 1

    for node in varying:
        read = []
        for each in node.arguments:
            read.append(fixed_slot(each) if (slot := slot_of.get(each)) is None else slot)
            if last_reader.get(each) is node:
                free.append(slot)  # type: ignore[arg-type]
                last_reader[each] = None
        if not free:
            free.append(len(slots))
            slots.append(None)
            arrays += 1
        slot_of[node] = result = free.pop()
        assert node.operation is not None
        steps.append(
            (node.operation, read[0], read[1], result) if len(read) == 2 else (node.operation, read, None, result)
        )
    return _Plan(
        slots, placed, steps, [slot_of[each] if each in slot_of else fixed_slot(each) for each in outputs], arrays
    )
