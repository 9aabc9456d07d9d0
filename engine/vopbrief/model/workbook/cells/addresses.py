"""Where a cell is. A cell is one integer, since a large model has millions of references to look up."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from xlsxwriter.utility import xl_col_to_name

Cell = int
COLUMN_BITS, SHEET_SHIFT = 14, 34
COLUMNS, ROWS = 1 << COLUMN_BITS, 1 << (SHEET_SHIFT - COLUMN_BITS)
COLUMN_MASK, ROW_MASK = COLUMNS - 1, (ROWS - 1) << COLUMN_BITS
# Add this to a cell for the one below it.
DOWN = COLUMNS
_CORNER = re.compile(r"(?:(\$?)([A-Za-z]{1,3}))?(?:(\$?)([0-9]{1,7}))?")
_SHEET_FIRST = re.compile(r"(?:'((?:[^']|'')*)'|([^'\[]*|\[.*))!([^!]*)", re.DOTALL)
_COLUMN_NUMBERS: dict[str, int] = {}


def cell_at(sheet: int, row: int, column: int) -> Cell:
    """All three count from 0."""
    return sheet << SHEET_SHIFT | row << COLUMN_BITS | column


def place_of(cell: Cell) -> tuple[int, int, int]:
    """The sheet, row and column."""
    return cell >> SHEET_SHIFT, (cell & ROW_MASK) >> COLUMN_BITS, cell & COLUMN_MASK


def column_number(letters: str) -> int:
    """0 for A. There are at most three letters."""
    if (number := _COLUMN_NUMBERS.get(letters)) is None:
        number = sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters.upper()))) - 1
        _COLUMN_NUMBERS[letters] = number
    return number


def in_sheet(cell: Cell) -> str:
    """Such as B7."""
    _, row, column = place_of(cell)
    return f"{xl_col_to_name(column)}{row + 1}"


class Area(NamedTuple):
    """A rectangle of cells, with both ends included."""

    sheet: int
    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def between(cls, one: Cell, other: Cell) -> "Area":
        (sheet, top, left), (_, bottom, right) = place_of(one), place_of(other)
        return cls(sheet, min(top, bottom), min(left, right), max(top, bottom), max(left, right))

    @property
    def height(self) -> int:
        return self.bottom - self.top + 1

    @property
    def width(self) -> int:
        return self.right - self.left + 1

    @property
    def size(self) -> int:
        return self.height * self.width

    @property
    def first(self) -> Cell:
        return cell_at(self.sheet, self.top, self.left)

    def part(self, top: int, left: int, height: int, width: int) -> "Area":
        row, column = self.top + top, self.left + left
        return Area(self.sheet, row, column, row + height - 1, column + width - 1)

    def cells(self) -> Iterator[Cell]:
        """Row by row."""
        first, width = self.first, self.width
        starts = range(first, first + self.height * DOWN, DOWN)
        return iter(starts) if width == 1 else (cell for start in starts for cell in range(start, start + width))


class Corner(NamedTuple):
    """One end of a reference as it is written. A part that is `fixed` has a $ before it."""

    row: int
    column: int
    fixed_row: bool
    fixed_column: bool


def split_sheet(reference: str) -> tuple[str | None, str]:
    """The sheet's name without its quotes, and the rest."""
    if found := _SHEET_FIRST.fullmatch(reference):
        return found[2] if found[1] is None else found[1].replace("''", "'"), found[3]
    return None, reference


def corners(reference: str) -> tuple[Corner, Corner] | None:
    """Of A1, A1:B2, A:B or 1:2. None for anything else, such as a name."""
    ends = [found for end in reference.split(":") if (found := _CORNER.fullmatch(end))]
    kinds = {(bool(end[2]), bool(end[4])) for end in ends}
    is_one_cell = len(ends) == 1 and kinds == {(True, True)}
    is_a_range = len(ends) == 2 and len(kinds) == 1 and kinds != {(False, False)}
    if len(ends) != reference.count(":") + 1 or not (is_one_cell or is_a_range):
        return None
    first, last = _corner(ends[0], 0, 0), _corner(ends[-1], ROWS - 1, COLUMNS - 1)
    return (first, last) if all(0 <= each.row < ROWS and each.column < COLUMNS for each in (first, last)) else None


def area_on(sheet: int, reference: str) -> Area | None:
    """As it is written, wherever it is used."""
    if (ends := corners(reference)) is None:
        return None
    return Area.between(*(cell_at(sheet, end.row, end.column) for end in ends))


def _corner(written: re.Match[str], row: int, column: int) -> Corner:
    """`row` and `column` stand in for a part that is left out."""
    column_sign, letters, row_sign, digits = written.groups()
    return Corner(
        int(digits) - 1 if digits else row,
        column_number(letters) if letters else column,
        fixed_row=row_sign != "",
        fixed_column=column_sign != "",
    )
