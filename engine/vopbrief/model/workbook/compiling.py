"""A workbook as two programs: its PSA, and its base case with inputs that can be moved.

They are apart because a workbook's switch may change anything. They meet at the *live* cells: the first that the base
case reads and that are random in the PSA. Those are the drawn inputs, as a reader would know them.
"""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from vopbrief.collecting import without_collecting
from vopbrief.errors import InputError, Problem
from vopbrief.model.workbook.cells.addresses import Cell
from vopbrief.model.workbook.cells.calculation import Calculation, Stream, Typed
from vopbrief.model.workbook.cells.formulas import Formulas
from vopbrief.model.workbook.cells.graph import FREE, LIVE, RANDOM, Node, Number, ancestors
from vopbrief.model.workbook.cells.operators import divide
from vopbrief.model.workbook.cells.program import Program
from vopbrief.model.workbook.cells.values import ERROR, Constant, Mixed, Scalar, each_case
from vopbrief.model.workbook.functions.distributions import random_whole
from vopbrief.model.workbook.labels import Labels
from vopbrief.model.workbook.wiring import Wiring

TOLERANCE = 1e-9
_MOST_LABELLED = 1_000


@dataclass(frozen=True)
class Shift:
    """The input that is added to a live cell, so that its own formula still counts."""

    cell: Cell


@dataclass(frozen=True)
class Slot:
    """A parameter or a discount rate: the key of its input, its own value in the workbook, and its value now."""

    key: Hashable
    own: float
    value: float
    rests_on: int
    is_price: bool = False


class _WithSlots(Calculation):
    def __init__(self, formulas: Formulas, typed: Typed, slots: Mapping[Cell, Slot]) -> None:
        super().__init__(formulas, typed)
        self._slots = slots

    def input_at(self, cell: Cell) -> Node:
        slot = self._slots[cell]
        return self.graph.input(slot.key, slot.value, slot.rests_on)


class _Draws(_WithSlots):
    def __init__(self, formulas: Formulas, typed: Typed, slots: Mapping[Cell, Slot]) -> None:
        super().__init__(formulas, typed, slots)
        # The parameters' cells whose draws took no notice of them, and were moved to match.
        self.rescaled: list[Cell] = []
        self.drawn_slots: set[Cell] = set()

    def random(self, stream: Stream) -> Number:
        return self.graph.input(stream, 0.5, RANDOM)

    def constant(self, cell: Cell, value: Constant) -> Scalar:
        return self.input_at(cell) if cell in self._slots else value

    def finished(self, cell: Cell, value: Scalar) -> Scalar:
        if cell not in self._slots:
            return value
        slot, now = self._slots[cell], self.input_at(cell)
        if slot.rests_on & RANDOM or not (type(value) is Node and value.rests_on & RANDOM):
            return now
        self.drawn_slots.add(cell)
        if now in ancestors([value]):
            return value
        self.rescaled.append(cell)
        if slot.own <= 0 or slot.value < 0:
            return value + (now - slot.own)
        if slot.own < slot.value <= 1 and not slot.is_price:  # A chance that is raised must stay below 1.
            return 1.0 - (1.0 - value) * divide(1.0 - now, 1.0 - slot.own)
        return value * divide(now, slot.own)


class _BaseCase(_WithSlots):
    def __init__(
        self, formulas: Formulas, typed: Typed, slots: Mapping[Cell, Slot], drawn: set[Cell], labels: Labels | None
    ) -> None:
        on_top = {cell: slot.value for cell, slot in slots.items()}
        # Only the base case takes a parameter with its own distribution as known.
        known = {
            cell: replace(slot, rests_on=FREE | LIVE) if slot.rests_on & RANDOM else slot
            for cell, slot in slots.items()
        }
        super().__init__(formulas, {**typed, **on_top}, known)
        self._drawn, self._labels = drawn, labels
        # Each live cell's value, before its shift.
        self.live: dict[Cell, Number] = {}

    def constant(self, cell: Cell, value: Constant) -> Scalar:
        if cell in self._slots:
            return self.finished(cell, self.input_at(cell))
        is_a_candidate = type(value) is float and value == value and cell not in self._drawn
        if is_a_candidate and self._labels and len(self.graph.inputs) < _MOST_LABELLED:
            return self.graph.input(cell, value) if self._labels.is_an_input(cell, value) else value  # type: ignore[arg-type]
        return self.finished(cell, value)

    def finished(self, cell: Cell, value: Any) -> Scalar:
        if cell not in self._drawn or type(value) not in (float, Node):
            return value
        if value != value or (type(value) is Node and value.rests_on & LIVE):
            return value
        self.live[cell] = value
        return value + self.graph.input(Shift(cell), 0.0, LIVE)


class Compiled:
    """Each program's first outputs are the results, strategy by strategy. The PSA's go on with `drawn_cells`."""

    @without_collecting()
    def __init__(self, formulas: Formulas, wiring: Wiring, with_labels: bool = True) -> None:
        self.formulas, self.book, self.wiring, self._with_labels = formulas, formulas.book, wiring, with_labels
        self.labels = Labels(self.book)
        self.problems: list[Problem] = []
        self.values: dict[str, float] = {}
        self.slots = self._slots()
        draws = _Draws(formulas, {**wiring.base_case, **wiring.probabilistic}, self.slots)
        drawn_results = self._results(draws)
        draws.graph.known.clear()
        random = {
            cell: each for cell, each in draws.values.items() if isinstance(each, Node) and each.rests_on & RANDOM
        }
        values = {cell for cell, each in random.items() if each.operation not in (None, random_whole)}
        base, base_results = self._base_case(values, self.labels if with_labels else None)
        if base.refused.keys() - draws.refused.keys() and with_labels:
            # Moving a labelled number may reach a branch that cannot be calculated, and that nothing else needs.
            plain, plain_results = self._base_case(values, None)
            self.lost_labels = base.problems() if len(plain.refused) < len(base.refused) else []
            base, base_results = plain, plain_results
        else:
            self.lost_labels = []
        self.problems += {(each.cause, each.fix): each for each in (*draws.problems(), *base.problems())}.values()

        self.calculated = [
            *dict.fromkeys(cell for each in (draws, base) for cell in each.calculated if cell not in each.typed)
        ]
        # Most cells have their stored values at base case, and need no further proof.
        self.unproved = [cell for cell in self.calculated if cell in draws.drawing or not _is_as_stored(base, cell)]
        self.picks = draws.graph.picks
        self.refused = {cell for each in (draws, base) for cells in each.refused.values() for cell in cells}
        self.read_by_draws, self.rescaled, self.halved = set(draws.values), draws.rescaled, list(base.drawing)
        self.drawn_slots = draws.drawn_slots
        self.held = {
            key for each in (draws, base) for key, node in each.graph.inputs.items() if node in each.graph.held
        }
        self.drawn_cells = self._drawn_cells(draws, base, random)
        self.live = {cell: base.live[cell] for cell in self.drawn_cells if cell in base.live}
        self.base = Program(base.graph, base_results)
        self.draws = Program(draws.graph, [*drawn_results, *(_as_number(random[cell]) for cell in self.drawn_cells)])
        self._live_nodes = {base.values[cell] for cell in self.live}

    def __reduce__(self) -> tuple[type["Compiled"], tuple[Formulas, Wiring, bool]]:
        return Compiled, (self.formulas, self.wiring, self._with_labels)

    @property
    def results(self) -> int:
        return len(self.base.outputs)

    @cached_property
    def streams(self) -> list[Stream]:
        return [key for key in self.draws.inputs if isinstance(key, Stream)]

    @cached_property
    def labelled(self) -> list[Cell]:
        """The labelled numbers that can be moved. One that only sets a drawn input is left to that."""
        if not self.typed_numbers:
            return []
        behind = set(ancestors(self._live_nodes))
        direct = set(ancestors(self.base.read_from_outside(behind), self._live_nodes))
        nodes = {cell: self.base.inputs[cell] for cell in self.typed_numbers if cell not in self.held}
        return [cell for cell, node in nodes.items() if node in direct or node not in behind]

    @property
    def typed_numbers(self) -> list[Cell]:
        return [key for key in self.base.inputs if isinstance(key, int) and key not in self.slots]

    def _base_case(self, drawn: set[Cell], labels: Labels | None) -> tuple[_BaseCase, list[Number]]:
        base = _BaseCase(self.formulas, self.wiring.base_case, self.slots, drawn, labels)
        results = self._results(base)
        base.graph.known.clear()
        return base, results

    def _results(self, calculation: Calculation) -> list[Number]:
        def result(source: Cell | str | None) -> Number:
            if isinstance(source, str):
                return calculation.graph.input(source, self.values[source], FREE)
            return 0.0 if source is None else _as_number(calculation.result(source))

        return [result(source) for source in self.wiring.sources]

    def _slots(self) -> dict[Cell, Slot]:
        plain = Calculation(self.formulas, self.wiring.base_case)
        slots: dict[Cell, Slot] = {}
        for name, each in self.wiring.named.items():
            own = self._one_number(plain, each.cells, ("model", "parameters", name, "cell"))
            self.values[name] = own if each.value is None else each.value
            is_price = each.described.role == "price"
            rests_on = RANDOM if each.described.distribution else FREE if is_price else 0
            slots |= dict.fromkeys(each.cells, Slot(name, own, self.values[name], rests_on, is_price))
        for stream, cell in self.wiring.discount.items():
            rate = self._one_number(plain, (cell,), ("model", "discount", stream))
            if not 0 <= rate < 1:
                cause = f"{self.book.address(cell)} holds {rate:g}, which is not a yearly rate such as 0.035."
                self.problems.append(
                    Problem(("model", "discount", stream), cause, "Give the cell that holds the rate.")
                )
            slots[cell] = Slot(cell, rate, rate, FREE)
        if self.problems:
            raise InputError(*self.problems)
        return slots

    def _one_number(self, plain: Calculation, cells: tuple[Cell, ...], place: tuple[str, ...]) -> float:
        numbers = []
        for cell in cells:
            if isinstance(value := plain.result(cell), float) and value == value:
                numbers.append(value)
            else:
                self.problems.append(
                    Problem(place, f"{self.book.address(cell)} does not hold a number.", "Check the address.")
                )
        if numbers and max(numbers) - min(numbers) > 1e-9 * abs(numbers[0]):
            cause = f"These cells hold different numbers: {', '.join(f'{each:g}' for each in numbers)}."
            self.problems.append(Problem(place, cause, "List only cells that hold the same one."))
        return numbers[0] if numbers else 0.0

    def _drawn_cells(self, draws: _Draws, base: _BaseCase, random: dict[Cell, Node]) -> list[Cell]:
        """The live cells, unless the switch comes only after whole curves or results; and each draw that they miss."""
        streams = sum(isinstance(key, Stream) for key in draws.graph.inputs)
        are_inputs = len(base.live) <= 3 * streams + 10 and base.live.keys().isdisjoint(self.wiring.result_cells)
        live = list(base.live) if are_inputs else []
        covered = set(ancestors(random[cell] for cell in live))
        return [*live, *self._missed(draws, random, covered)]

    def _missed(self, draws: _Draws, random: dict[Cell, Node], covered: set[Node]) -> Iterator[Cell]:
        missed = {node for key, node in draws.graph.inputs.items() if isinstance(key, Stream) and node not in covered}
        for cell in draws.calculated:
            if not missed:
                return
            if cell in random and random[cell].operation is not None:
                reached = set(ancestors([random[cell]], covered))
                covered |= reached
                if not missed.isdisjoint(reached):
                    missed -= reached
                    yield cell


def _is_as_stored(base: _BaseCase, cell: Cell) -> bool:
    ours, theirs = base.values.get(cell), base.book.stored(cell)
    ours = ours.base if type(ours) is Node else ours
    are_numbers = type(ours) is float and type(theirs) is float and cell not in base.typed
    return are_numbers and abs(ours - theirs) <= TOLERANCE * abs(theirs)  # type: ignore[operator, arg-type]


def _as_number(value: Scalar) -> Number:
    """Text or a blank where a result should be is an error, and never 0."""
    if isinstance(value, Mixed):
        return each_case(_as_number, value)
    return value if isinstance(value, float | Node) else ERROR
