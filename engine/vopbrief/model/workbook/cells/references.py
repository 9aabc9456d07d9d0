"""From a reference as it is written to the cells that it means, wherever the formula is used."""

import re
from collections.abc import Callable

from vopbrief.model.workbook.cells.addresses import (
    COLUMN_BITS,
    COLUMN_MASK,
    ROW_MASK,
    SHEET_SHIFT,
    Area,
    Cell,
    Corner,
    place_of,
)
from vopbrief.model.workbook.cells.book import Book, Table
from vopbrief.model.workbook.cells.values import ERROR, Refused

# The bits that are fixed, then for the row and for the column, a step and a mask. See `moved`.
Relative = tuple[int, int, int, int, int]
_BRACKETED = re.compile(r"\[((?:'.|[^\[\]'])*)\]")
_ESCAPE = re.compile(r"'(.)")


def relative(sheet: int, corner: Corner, origin: Cell) -> Relative:
    """For a corner that was written at `origin`."""
    _, row, column = place_of(origin)
    fixed = sheet << SHEET_SHIFT
    fixed |= corner.row << COLUMN_BITS if corner.fixed_row else 0
    fixed |= corner.column if corner.fixed_column else 0
    down, across = (corner.row - row) << COLUMN_BITS, corner.column - column
    return fixed, down, 0 if corner.fixed_row else ROW_MASK, across, 0 if corner.fixed_column else COLUMN_MASK


def moved(reference: Relative, here: Cell) -> Cell:
    """The masks make it wrap round at the sheet's edge, as a relative name does."""
    fixed, down, row_mask, across, column_mask = reference
    return fixed | (here + down) & row_mask | (here + across) & column_mask


def sheets_called(book: Book, name: str) -> range:
    """One sheet, or those from one to another. None if there is no such sheet."""
    if (sheet := book.sheet_number(name)) is not None:
        return range(sheet, sheet + 1)
    if "[" in name or name.lower().endswith((".xls", ".xlsx", ".xlsm", ".xlsb", ".xlam")):
        raise Refused("It has a link to another file, and none is ever read.", "Copy those cells into this workbook.")
    first, last = (book.sheet_number(each) for each in name.partition(":")[::2])
    return range(0) if first is None or last is None else range(min(first, last), max(first, last) + 1)


def table_part(table: Table, written: str) -> Callable[[Cell], Area | float]:
    """For what follows a table's name, such as [Cost] or [[#This Row],[Low]:[High]]."""
    inside = written[1:-1].strip()
    parts = _BRACKETED.findall(inside) or [inside.removeprefix("@")]
    keywords = {part.casefold() for part in parts if part.startswith("#")}
    names = [_ESCAPE.sub(r"\1", part).casefold() for part in parts if part and not part.startswith("#")]
    if not set(names) <= set(table.columns):
        return lambda here: ERROR
    places = [table.columns.index(name) for name in names] or [0, table.area.width - 1]
    area = table.area._replace(left=table.area.left + min(places), right=table.area.left + max(places))
    first, last = area.top + table.heading_rows, area.bottom - table.total_rows
    if inside.startswith("@") or "#this row" in keywords:
        return lambda here: area._replace(top=row, bottom=row) if first <= (row := place_of(here)[1]) <= last else ERROR
    spans = {"#all": (area.top, area.bottom), "#headers": (area.top, first - 1), "#totals": (last + 1, area.bottom)}
    tops, bottoms = zip(*(spans.get(keyword, (first, last)) for keyword in keywords or ["#data"]), strict=True)
    part = area._replace(top=min(tops), bottom=max(bottoms))
    return lambda here: part if part.height > 0 else ERROR
