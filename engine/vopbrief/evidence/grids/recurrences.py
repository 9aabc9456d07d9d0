"""Whether a workbook's rows are each worked from the one above, as a trace's are and a PSA's are not."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from vopbrief.errors import InputError
from vopbrief.evidence.grids.grid import letter
from vopbrief.model.workbook.cells.addresses import COLUMN_BITS, COLUMN_MASK, DOWN, SHEET_SHIFT, Cell, column_number
from vopbrief.model.workbook.cells.book import Book

# A cell, or the start of a range, whose row is not fixed.
_MOVING = re.compile(
    r"(?:('(?:[^']|'')+'|[\w.]+)!)?(?<![\w.$:])(\$?)([A-Z]{1,3})(\d+)(?![\w(])(?::\$?([A-Z]{1,3})\d+)?"
)
_MOST_CELLS = 500


def are_worked_from_above(data: bytes, sheet: str, content: bytes, row: int, columns: Sequence[int]) -> bool:
    """Most of these cells. `content` is the sheet's XML, which shows at once if they were merely pasted."""
    patterns = (rf'r="{letter(column)}{row + 1}"[^>]*>\s*<(?:\w+:)?f\b'.encode() for column in columns)
    if 2 * sum(bool(re.search(pattern, content)) for pattern in patterns) <= len(columns):
        return False
    with suppress(InputError):  # Too large to tell, so the numbers must.
        book = Book(data, "")
        start = ((book.sheet_number(sheet) or 0) << SHEET_SHIFT) + (row << COLUMN_BITS)
        return 2 * sum(_recurs(book, start + column) for column in columns) > len(columns)
    return False


def _recurs(book: Book, cell: Cell) -> bool:
    waiting, seen = [cell], {cell}
    while waiting and len(seen) < _MOST_CELLS:
        for read in _read_by(book, cell := waiting.pop()):
            if (read >> COLUMN_BITS) + 1 == cell >> COLUMN_BITS and book.written(read) and not _counts(book, read):
                return True
            if read not in seen:
                seen.add(read)
                waiting.append(read)
    return False


def _counts(book: Book, cell: Cell) -> bool:
    """A draw's number may be the one above plus 1."""
    one, two, three = (book.stored(cell + step * DOWN) for step in range(3))
    return type(one) is float and (two, three) == (one + 1, one + 2)


def _read_by(book: Book, cell: Cell) -> Iterator[Cell]:
    if (written := book.written(cell)) is None:
        return
    down = (cell >> COLUMN_BITS) - (written.origin >> COLUMN_BITS)
    across = (cell & COLUMN_MASK) - (written.origin & COLUMN_MASK)
    for name, fixed, first, row, last in _MOVING.findall(written.text):
        sheet = book.sheet_number(name.strip("'").replace("''", "'")) if name else cell >> SHEET_SHIFT
        if sheet is not None and int(row) + down > 0:
            start = (sheet << SHEET_SHIFT) + (int(row) - 1 + down << COLUMN_BITS) + (0 if fixed else across)
            yield from range(start + column_number(first), start + column_number(last or first) + 1)[:_MOST_CELLS]
