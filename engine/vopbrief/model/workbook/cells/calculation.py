"""Calculating cells, and only those that a result needs."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from vopbrief import limits
from vopbrief.errors import InputError, Problem
from vopbrief.model.interface import watching
from vopbrief.model.workbook.cells.addresses import (
    COLUMNS,
    ROWS,
    Area,
    Cell,
    cell_at,
    place_of,
)
from vopbrief.model.workbook.cells.book import Written
from vopbrief.model.workbook.cells.formulas import Formulas
from vopbrief.model.workbook.cells.graph import Graph, Number
from vopbrief.model.workbook.cells.matrices import Matrix, Value
from vopbrief.model.workbook.cells.values import ERROR, Constant, Mixed, Refused, Scalar, each_case

# What is put into cells in place of what they hold.
Typed = Mapping[Cell, Constant | Written]
_CIRCULAR = "It is part of a circular reference.", "Break the circle; iterative calculation is not supported."
_MOST_KEPT, _REPORT_EVERY = 2_000_000, 500


class Stream(NamedTuple):
    """One RAND(): its cell, which call it is in the formula, and which item if it gives many."""

    cell: Cell
    position: int
    item: int = 0


class _Needs(Exception):
    """The formula reads cells that have not been calculated yet."""

    def __init__(self, cells: list[Cell]) -> None:
        self.cells = cells


class _Values(dict[Cell, Scalar]):
    def __init__(self, first_read: Callable[[Cell], Scalar]) -> None:
        self._first_read = first_read

    def __missing__(self, cell: Cell) -> Scalar:
        return self._first_read(cell)


class Calculation:
    """Plain, with every RAND() at 0.5. A subclass makes values vary through `constant`, `finished` and `random`.

    A formula that cannot be calculated is listed in `refused`, and takes its stored value so that the rest are found.
    """

    def __init__(self, formulas: Formulas, typed: Typed | None = None) -> None:
        self.formulas, self.book, self.typed, self.graph = formulas, formulas.book, dict(typed or {}), Graph()
        self.values = _Values(self._first_read)
        # The formula cells, each after those that it needs; and those among them that drew a random number.
        self.calculated: list[Cell] = []
        self.drawing: dict[Cell, None] = {}
        self.refused: dict[tuple[str, str], list[Cell]] = {}
        # What functions may ask about the call in hand.
        self.here, self.position, self.arrays = 0, 0, False
        self.local: dict[str, Value] = {}
        self.totals: dict[Area, Number] = {}
        self._started: set[Cell] = set()
        self._matrices: dict[Area | Written, Matrix] = {}
        self._kept = self._steps = 0
        self._most_steps, self._most_formulas = limits.ceiling("formula_steps"), limits.ceiling("formulas")
        self._last_typed = [max((place_of(cell)[axis] for cell in self.typed), default=0) for axis in (1, 2)]

    def constant(self, cell: Cell, value: Constant) -> Scalar:
        return value

    def finished(self, cell: Cell, value: Scalar) -> Scalar:
        return value

    def random(self, stream: Stream) -> Number:
        return 0.5

    def result(self, cell: Cell) -> Scalar:
        """A chain of cells may be thousands deep, so those that wait are kept on a stack of our own."""
        values, started, stack = self.values, self._started, [cell]
        while stack:
            if (cell := stack[-1]) in values:
                stack.pop()
            elif (written := self.written(cell)) is None:
                self._first_read(cell)
            else:
                try:
                    if cell not in started:
                        started.add(cell)
                        here = written.origin if written.area else cell
                        waiting = [
                            each
                            for fixed, down, row_mask, across, column_mask in self.formulas.of(written).reads
                            # This is `moved`, written out for speed.
                            if (each := fixed | (here + down) & row_mask | (here + across) & column_mask) not in values
                            and each not in started
                        ]
                        if waiting:
                            stack += reversed(waiting)
                            continue
                    self._calculate(cell, written)
                except _Needs as needs:
                    stack += reversed(needs.cells)
                except InputError as error:
                    raise self._placed(error, cell) from None
        return values[cell]

    def written(self, cell: Cell) -> Written | None:
        if cell in self.typed:
            return given if isinstance(given := self.typed[cell], Written) else None
        return self.book.written(cell)

    def problems(self) -> list[Problem]:
        """One for each cause, at the first cell that has it."""
        found = []
        for (cause, fix), cells in self.refused.items():
            others = f" and {len(cells) - 1:,} more" if len(cells) > 1 else ""
            found.append(Problem(self.book.address(cells[0]) + others, cause, fix))
        return found

    def precedents(self, cell: Cell, written: Written | None = None) -> list[Cell]:
        """The cells that its formula read."""
        if (written := written or self.written(cell)) is None:
            return []
        known, self._matrices, self.totals = self.values, {}, {}
        self.values = noted = _Values(lambda each: noted.setdefault(each, known[each]))
        try:
            self.evaluate(cell, written)
        except (Refused, _Needs):
            pass
        finally:
            self.values = known
        return list(noted)

    def first_error(self, cell: Cell) -> Cell:
        """Where the error in this cell began."""
        seen = {cell}
        while causes := [each for each in self.precedents(cell) if _is_error(self.values[each]) and each not in seen]:
            seen.add(cell := causes[0])
        return cell

    def evaluate(self, cell: Cell, written: Written) -> Scalar:
        """Its formula, on the values that are known."""
        if written.area is None:
            self.here, formula = cell, self.formulas.of(written)
            self.spend(formula.size)
            value = formula.calculate(self)
            value = value.items[0] if type(value) is Matrix else value
        else:
            _, row, column = place_of(cell)
            value = self.whole_array(written).at(row - written.area.top, column - written.area.left)
        if type(value) is float:
            return ERROR if math.isinf(value) else value
        if type(value) is Mixed and None in value.others:
            return each_case(lambda each: 0.0 if each is None else each, value)
        return 0.0 if value is None else value

    def whole_array(self, written: Written) -> Matrix:
        assert written.area is not None
        if (matrix := self._matrices.get(written)) is None:
            self.here, formula = written.origin, self.formulas.of(written)
            self.spend(formula.size)
            matrix = self.matrix(formula.calculate(self))
            if written.kind == "spill" and (matrix.height, matrix.width) != (written.area.height, written.area.width):
                raise Refused("It no longer spills over the cells that it did when saved.", "Give it a fixed size.")
            if written.kind == "array" and written.area.size > 1 and written.origin in self.drawing:
                raise Refused("It has RAND() in an array formula.", "Give each random number a cell of its own.")
            self._matrices[written] = matrix
        return matrix

    def draw(self, item: int = 0) -> Number:
        """For the call in hand."""
        self.drawing[self.here] = None
        return self.random(Stream(self.here, self.position, item))

    def operand(self, value: Value, arrays: bool) -> Scalar | Matrix:
        if type(value) is not Area:
            is_a_line = type(value) is Matrix and value.picked_from and not arrays
            return self.single(value) if is_a_line else value  # type: ignore[return-value]
        return self.matrix(value) if arrays and value.size > 1 else self.single(value)

    def single(self, value: Value) -> Scalar:
        """Of a range, the cell in the formula's own row or column: Excel's implicit intersection."""
        _, row, column = place_of(self.here)
        if isinstance(value, Matrix) and value.picked_from and value.size > 1:
            place = column - value.picked_from.left if value.height == 1 else row - value.picked_from.top
            return value.items[place] if 0 <= place < value.size else ERROR
        if not isinstance(value, Area):
            return self.first(value)
        row, column = value.top if value.height == 1 else row, value.left if value.width == 1 else column
        inside = value.top <= row <= value.bottom and value.left <= column <= value.right
        return self.values[cell_at(value.sheet, row, column)] if inside else ERROR

    def first(self, value: Value) -> Scalar:
        if isinstance(value, Area):
            return self.values[value.first]
        return value.items[0] if isinstance(value, Matrix) else value

    def used(self, area: Area) -> Area:
        """Without the empty rows and columns past the sheet's last cell, but never nothing."""
        sheet = self.book.sheet(area.sheet)
        bottom, right = max(sheet.last_row, self._last_typed[0]), max(sheet.last_column, self._last_typed[1])
        if area.bottom <= bottom and area.right <= right:
            return area
        return area._replace(
            bottom=max(min(area.bottom, bottom), area.top), right=max(min(area.right, right), area.left)
        )

    def matrix(self, value: Value) -> Matrix:
        """The values of a range. Whole columns and rows end where the sheet does."""
        if not isinstance(value, Area):
            return value if isinstance(value, Matrix) else Matrix(1, 1, [value])
        if (matrix := self._matrices.get(value)) is None:
            used = self.used(value)
            area = value._replace(bottom=used.bottom) if value.height == ROWS else value
            area = area._replace(right=used.right) if value.width == COLUMNS else area
            if area.size > 1_000:
                limits.enforce("range_cells", area.size)
            self.spend(area.size)
            matrix = Matrix(area.height, area.width, self.read(list(area.cells())))
            self._kept += area.size
            if self._kept > _MOST_KEPT:
                self._matrices = {key: each for key, each in self._matrices.items() if isinstance(key, Written)}
                self._kept = 0
            self._matrices[value] = matrix
        return matrix

    def stacked(self, areas: Iterable[Area]) -> Matrix:
        """The same range on several sheets, for a sum."""
        items = [item for area in areas for item in self.counted(self.matrix(self.used(area))).items]
        return Matrix(len(items), 1, items)

    def counted(self, matrix: Matrix) -> Matrix:
        """For a function that goes through all of it."""
        self.spend(len(matrix.items))
        return matrix

    def spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > self._most_steps or len(self.graph.known) > self.graph.most_nodes:
            limits.enforce("formula_steps", self._steps)
            limits.enforce("graph_nodes", len(self.graph.known))

    def afford(self, steps: int) -> None:
        """Before work that would take long to reach the limit."""
        if self._steps + steps > self._most_steps:
            self.spend(steps)

    def read(self, cells: list[Cell]) -> list[Scalar]:
        values = self.values
        try:
            return [values[cell] for cell in cells]
        except _Needs:
            waiting = [cell for cell in cells if cell not in values and self.written(cell)]
            if not self._started.isdisjoint(waiting):
                raise Refused(*_CIRCULAR) from None
            raise _Needs(waiting) from None

    def _first_read(self, cell: Cell) -> Scalar:
        if self.written(cell):
            if cell in self._started:
                raise Refused(*_CIRCULAR)
            raise _Needs([cell])
        given: Any = self.typed[cell] if cell in self.typed else self.book.stored(cell)
        value = self.values[cell] = self.constant(cell, given)
        return value

    def _calculate(self, cell: Cell, written: Written) -> None:
        try:
            value = self.finished(cell, self.evaluate(cell, written))
        except (Refused, RecursionError) as error:
            nested = "Its formula and names are nested too deeply.", "Split it over several cells."
            self.refused.setdefault(error.args if isinstance(error, Refused) else nested, []).append(cell)
            value = self.book.stored(cell)
        self.values[cell] = value
        self._started.discard(cell)
        self.calculated.append(cell)
        if not len(self.calculated) % _REPORT_EVERY and (progress := watching.get()):
            progress(len(self.calculated), max(self.book.formulas_read, len(self.calculated)))
        if len(self.calculated) > self._most_formulas:
            limits.enforce("formulas", len(self.calculated))

    def _placed(self, error: InputError, cell: Cell) -> InputError:
        place = self.book.address(cell)
        return InputError(*(Problem(each.place or place, each.cause, each.fix) for each in error.problems))


class AtAnotherChance(Calculation):
    """If its results equal the plain ones, the random numbers come to nothing."""

    def random(self, stream: Stream) -> Number:
        return 0.3


def _is_error(value: Scalar) -> bool:
    return value != value
