"""Excel workbooks."""

import io
import re
import zipfile
import zlib
from typing import Any

import numpy as np
import pyarrow as pa
from python_calamine import CalamineError, CalamineWorkbook
from xlsxwriter.utility import xl_cell_to_rowcol

from vopbrief import limits
from vopbrief.errors import InputError, excerpt, refusal, suggest
from vopbrief.evidence.grids.delimited import NO_HEADINGS, NO_HEADINGS_FIX
from vopbrief.evidence.grids.table import HEAD_ROWS, Column, RawTable, column_of, find_header, tidied

_OUTCOME_WORDS = re.compile("cost|eff|qaly", re.IGNORECASE)
_DAMAGED = (
    zipfile.BadZipFile,
    zlib.error,
    CalamineError,
    NotImplementedError,
    RuntimeError,
    EOFError,
    OSError,
    ValueError,
)


def read_workbook(data: bytes, source: str, sheet: str | None, last_row: int | None) -> RawTable:
    try:
        _enforce_size(data, source)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        if sheet is not None and sheet not in workbook.sheet_names:
            raise refusal(source, f"There is no sheet {excerpt(sheet)}.", suggest(sheet, workbook.sheet_names))
        found = {}
        for name in workbook.sheet_names if sheet is None else [sheet]:
            rows = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
            header = find_header([list(map(_as_text, row)) for row in rows[:HEAD_ROWS]])
            if header is not None:
                found[name] = rows, header
    except InputError:
        raise
    except _DAMAGED as error:
        raise refusal(
            source, "The workbook is damaged, locked or not an .xlsx file.", "Save it again as .xlsx."
        ) from error
    name = _sheet_of_draws(found, source)
    rows, header = found[name]
    columns = [
        _column(_as_text(cells[0]), position, cells[1:])
        for position, cells in enumerate(zip(*rows[header:], strict=True))
    ]
    table = RawTable(f"{source}, sheet {excerpt(name)}", columns, np.arange(header + 2, len(rows) + 1), None)
    if len(workbook.sheet_names) > 1 and sheet is None:
        table.notices.append(f"The draws were read from the sheet {excerpt(name)} of {source}.")
    return tidied(table, header + 1, any(cell != "" for row in rows[:header] for cell in row), last_row)


def _sheet_of_draws(found: dict[str, tuple[list[Any], int]], source: str) -> str:
    if not found:
        raise refusal(source, NO_HEADINGS, NO_HEADINGS_FIX)
    likely = [
        name
        for name, (rows, header) in found.items()
        if sum(bool(_OUTCOME_WORDS.search(str(cell))) for cell in rows[header]) > 1
    ]
    likely = likely or list(found)
    # A summary beside the draws is far shorter than they are.
    longest = max(len(found[name][0]) for name in likely)
    likely = [name for name in likely if len(found[name][0]) > min(longest / 5, 30)]
    if len(likely) > 1:
        cause = f"More than one sheet could hold the draws: {', '.join(map(excerpt, likely))}."
        raise refusal(source, cause, "Name the one to use (--sheet, or sheet in the import choices).")
    return likely[0]


def _as_text(cell: object) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def _column(header: str, position: int, cells: tuple[object, ...]) -> Column:
    stored = [type(cell) in (float, int) for cell in cells]
    if all(stored):
        return column_of(header, position, numbers=np.array(cells, dtype=float))
    numbers = np.array(
        [cell if is_number else np.nan for cell, is_number in zip(cells, stored, strict=True)], dtype=float
    )
    text = pa.array(
        ["" if is_number else str(cell) for cell, is_number in zip(cells, stored, strict=True)], pa.string()
    )
    return column_of(header, position, text, numbers)


def _enforce_size(data: bytes, source: str) -> None:
    """Measured before the workbook is opened: a few bytes can describe a vast sheet."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        limits.enforce("unpacked_mb", unpacked / 1e6, source)
        if "xl/workbook.xml" not in archive.namelist():
            raise zipfile.BadZipFile
        strings = [archive.read(member) for member in archive.infolist() if "sharedstrings" in member.filename.lower()]
        lengths = [len(item) for item in re.split(rb"<(?:\w+:)?si[ >/]", b"".join(strings))[1:]]
        cells = 0
        for member in archive.infolist():
            rows, letters, content = 0, {b"A"}, archive.read(member)
            for start in range(0, len(content), 1_000_000):
                found = re.findall(rb"""\sr\s*=\s*["']([A-Za-z]{0,9})(\d{1,12})""", content[start : start + 1_000_040])
                rows = max([rows, *(int(number) for _, number in found)])
                letters.update(column.upper() for column, _ in found)
            widest = max(letters, key=lambda column: (len(column), column))
            columns = xl_cell_to_rowcol(f"{widest.decode()}1")[1] + 1 if len(widest) < 4 else 26 ** len(widest)
            if b"sheetData" in content:
                cells += rows * columns
                limits.enforce("rows", rows, source)
                limits.enforce("columns", columns, source)
                limits.enforce("cells", max(cells, content.count(b"<c")), source)
                uses = (
                    int(use[1]) for use in re.finditer(rb"""t=["']s["'][^<]{0,200}<(?:\w+:)?v>(\d{1,9})""", content)
                )
                unpacked += sum(lengths[index] for index in uses if index < len(lengths))
                limits.enforce("unpacked_mb", unpacked / 1e6, source)
