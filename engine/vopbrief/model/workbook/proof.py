"""Showing that we calculate a workbook as Excel did, before any number is taken from it."""

from collections.abc import Iterator
from dataclasses import dataclass

from vopbrief.errors import InputError, Problem, excerpt
from vopbrief.model.workbook.cells.addresses import Cell
from vopbrief.model.workbook.cells.book import Book, Written
from vopbrief.model.workbook.cells.calculation import Calculation, Stream
from vopbrief.model.workbook.cells.graph import Number
from vopbrief.model.workbook.cells.values import Constant, Refused, Scalar, at_base
from vopbrief.model.workbook.compiling import TOLERANCE, Compiled

# Some programs store 15 digits, so a difference of two stored numbers is only so exact.
_ROUNDING = 1e-13
_MOST_LISTED = 3
_RECALCULATE = "In Excel, press Ctrl+Alt+F9 and save. If it still differs, simplify that formula."


@dataclass(frozen=True)
class Proof:
    """How many formulas agreed, how many hold a random number and could not be compared, and our results as saved."""

    formulas: int
    random: int
    results: dict[Cell, float]


class _OnStoredValues(Calculation):
    """Each formula by itself, so that a difference shows where it begins."""

    def written(self, cell: Cell) -> Written | None:
        return None

    def random(self, stream: Stream) -> Number:
        raise _IsRandom


class _IsRandom(Refused):
    pass


class _AsSaved(Calculation):
    """From the inputs to the results, with the random cells at their stored values."""

    def finished(self, cell: Cell, value: Scalar) -> Scalar:
        return self.book.stored(cell) if self.here in self.drawing else value


def prove(compiled: Compiled) -> Proof:
    """Refuses, with every cause at once, unless each cell that feeds a result has the value that Excel stored."""
    book, results = compiled.book, compiled.wiring.result_cells
    stored, differences, random = _OnStoredValues(compiled.formulas), {}, 0
    cells = [cell for cell in compiled.unproved if cell not in compiled.refused]
    if empty := [cell for cell in cells if book.stored(cell) is None]:
        cause = "No value is stored for it, so there is nothing to check our calculation against."
        raise InputError(
            *compiled.problems, Problem(_places(book, empty), cause, "Open the workbook in Excel and save it.")
        )
    for cell in cells:
        written = book.written(cell)
        assert written is not None
        try:
            ours = stored.evaluate(cell, written)
        except Refused as reason:
            random += isinstance(reason, _IsRandom)
            continue
        if ours != book.stored(cell) and not _agree(
            ours, book.stored(cell), _largest_read(stored, cell, written, ours)
        ):
            differences[cell] = ours
    if problems := [*compiled.problems, *_differing(book, differences)] or list(_unusable_results(compiled)):
        raise InputError(*problems)
    ours_as_saved = _results_as_saved(compiled)
    sizes = {
        cell: max((abs(each) for each in ours_as_saved.values() if isinstance(each, float)), default=0)
        for cell in results
    }
    wrong = {cell: each for cell, each in ours_as_saved.items() if not _agree(each, book.stored(cell), sizes[cell])}
    if wrong:
        raise InputError(*_differing(book, wrong))
    numbers = {cell: each for cell, each in ours_as_saved.items() if isinstance(each, float)}
    return Proof(len(compiled.calculated) - random, random, numbers)


def _results_as_saved(compiled: Compiled) -> dict[Cell, Scalar]:
    wiring = compiled.wiring
    is_edited = any(slot.own != slot.value for slot in compiled.slots.values())
    if wiring.base_case or compiled.halved or is_edited:
        calculation = _AsSaved(compiled.formulas)
        return {cell: calculation.result(cell) for cell in wiring.result_cells}
    return {
        cell: at_base(each)
        for cell, each in zip(wiring.sources, compiled.base.outputs, strict=True)
        if isinstance(cell, int)
    }


def _largest_read(stored: Calculation, cell: Cell, written: Written, ours: Scalar) -> float:
    if _agree(ours, stored.book.stored(cell), 0.0):
        return 0.0
    read = (stored.values[each] for each in stored.precedents(cell, written))
    return max((abs(each) for each in read if isinstance(each, float) and each == each), default=0.0)


def _agree(ours: Scalar, theirs: Constant, size: float) -> bool:
    if not (isinstance(ours, float | bool) and isinstance(theirs, float | bool)):
        return ours == theirs
    if ours != ours or theirs != theirs:
        return ours != ours and theirs != theirs
    return abs(ours - theirs) <= TOLERANCE * abs(theirs) + _ROUNDING * size


def _differing(book: Book, ours: dict[Cell, Scalar]) -> Iterator[Problem]:
    cells = list(ours)
    for cell in cells[:_MOST_LISTED]:
        cause = f"Excel stored {_shown(book.stored(cell))}, but its formula gives us {_shown(ours[cell])}."
        is_last = cell == cells[:_MOST_LISTED][-1]
        more = f" {len(cells) - _MOST_LISTED:,} more cells differ." if is_last and len(cells) > _MOST_LISTED else ""
        yield Problem(book.address(cell), cause + more, _RECALCULATE if is_last else "")


def _unusable_results(compiled: Compiled) -> Iterator[Problem]:
    book, wiring = compiled.book, compiled.wiring
    if not any(book.written(cell) for cell in wiring.result_cells) or not _rests_on_numbers(compiled):
        cause = "The results are numbers that were typed or pasted in, so the model is not in the cells."
        fix = "Give the cells that calculate them. If a macro does that, import its saved draws instead."
        yield Problem(_places(book, wiring.result_cells), cause, fix)
        return
    faulty = [
        cell for cell, each in zip(wiring.sources, compiled.base.outputs, strict=True) if at_base(each) != at_base(each)
    ]
    plain = Calculation(compiled.formulas, typed_for_base(compiled))
    yield from {
        str(each): each for each in (fault_in(plain, cell) for cell in faulty if isinstance(cell, int))
    }.values()


def _rests_on_numbers(compiled: Compiled) -> bool:
    """Whether any formula does more than copy or average what was pasted in."""
    for cell in compiled.calculated:
        written = compiled.book.written(cell)
        formula = compiled.formulas.of(written) if written else None
        if formula and formula.size > 1 and not (formula.functions == {"AVERAGE"} and formula.size == 2):
            return True
    return False


def typed_for_base(compiled: Compiled) -> dict[Cell, Constant | Written]:
    """What to type in for a plain calculation of the base case."""
    return {**compiled.wiring.base_case, **{cell: slot.value for cell, slot in compiled.slots.items()}}


def fault_in(plain: Calculation, result: Cell, when: str = "") -> Problem:
    """Why a result is not a number."""
    value, book = plain.result(result), plain.book
    if value == value and not isinstance(value, float):
        return Problem(
            book.address(result),
            f"It holds {_shown(value)}{when}, and a result must be a number.",
            "Check the address.",
        )
    origin = plain.first_error(result)
    written = plain.written(origin)
    formula = f" Its formula is {excerpt('=' + written.text)}." if written and written.origin == origin else ""
    return Problem(
        book.address(origin),
        f"It gives an error{when}, which reaches the results.{formula}",
        "Correct it, or its inputs.",
    )


def _places(book: Book, cells: list[Cell]) -> str:
    return book.address(cells[0]) + (f" and {len(cells) - 1:,} more" if len(cells) > 1 else "")


def _shown(value: Scalar) -> str:
    if isinstance(value, float):
        return f"{value:.12g}" if value == value else "an error"
    return "nothing" if value is None else excerpt(value) if isinstance(value, str) else str(value).upper()
