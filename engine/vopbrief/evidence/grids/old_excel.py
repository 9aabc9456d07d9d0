"""Excel 97 to 2003: .xls. xlrd reads it, because calamine loads every sheet at once and turns errors into blanks."""

import io
from functools import partial
from typing import Any

import xlrd

from vopbrief import limits
from vopbrief.errors import excerpt, refusal
from vopbrief.evidence.grids.binary_parts import ERRORS
from vopbrief.evidence.grids.grid import Grid, Sheet, enforce_shape


def old_excel_sheets(data: bytes, source: str) -> list[Sheet]:
    try:
        _require_no_loop(data)
        book = xlrd.open_workbook(
            file_contents=data, on_demand=True, ragged_rows=True, formatting_info=True, logfile=io.StringIO()
        )
    except (xlrd.XLRDError, xlrd.compdoc.CompDocError) as error:
        cause = "This is a password-protected or damaged workbook, or an old Office file that is not one."
        raise refusal(source, cause, "Save the draws as .xlsx with no password.") from error
    # xlrd's public way to ask whether a sheet is hidden would load it.
    listed = zip(book.sheet_names(), book._sheet_visibility, strict=True)
    return [Sheet(name, partial(_read, book, name, source), bool(hidden), len(data)) for name, hidden in listed]


def _require_no_loop(data: bytes) -> None:
    """xlrd would follow a small workbook's chain of sectors round a loop for ever."""
    container = xlrd.compdoc.CompDoc(data, logfile=io.StringIO())
    for stream in container.dirlist:
        if stream.name.lower() in ("workbook", "book") and stream.tot_size < container.min_size_std_stream:
            sector, seen = stream.first_SID, set()
            while sector >= 0:
                if sector in seen:
                    raise ValueError("The sectors form a loop.")
                seen.add(sector)
                sector = container.SSAT[sector]


def _read(book: Any, name: str, source: str) -> Grid:
    try:
        sheet = book.sheet_by_name(name)
    except xlrd.XLRDError as error:
        raise ValueError(error) from error
    book.unload_sheet(name)
    place = f"{source}, sheet {excerpt(name)}"
    rows = [list(map(_value, sheet.row_types(row), sheet.row_values(row))) for row in range(sheet.nrows)]
    while rows and not any(cell != "" for cell in rows[-1]):
        rows.pop()
    width = max(map(len, rows), default=0)
    enforce_shape(len(rows), width, place)
    limits.enforce("unpacked_mb", sum(len(cell) for row in rows for cell in row if isinstance(cell, str)) / 1e6, place)
    merges = [(top, left, bottom - 1, right - 1) for top, bottom, left, right in sheet.merged_cells]
    return Grid.of_rows(place, [row + [""] * (width - len(row)) for row in rows], merges)


def _value(kind: int, value: Any) -> object:
    if kind == xlrd.XL_CELL_ERROR:
        return ERRORS.get(value, "#ERROR!")
    if kind == xlrd.XL_CELL_DATE:
        return "a date"
    return bool(value) if kind == xlrd.XL_CELL_BOOLEAN else value
