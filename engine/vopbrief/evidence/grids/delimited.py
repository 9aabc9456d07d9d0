"""CSV and its relatives."""

import csv
import io
import re
from collections import Counter
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv as arrow_csv

from vopbrief import limits
from vopbrief.decoding import decode
from vopbrief.errors import refusal
from vopbrief.evidence.grids.table import HEAD_ROWS, Mark, RawTable, column_of, find_header, tidied

_QUOTES_FIX = "Check its quotation marks."
_HEAD_BYTES = 1_000_000
NO_HEADINGS = "No row of headings with numbers under it was found."
NO_HEADINGS_FIX = "Put a name above each column, such as cost_A and effect_A, and one draw in each row."


def read_delimited(data: bytes, source: str, last_row: int | None, decimal: Mark | None) -> RawTable:
    notices: list[str] = []
    # Most files are plain ASCII, and copying a large one twice would take longer than parsing it.
    if not data.isascii() or b"\0" in data or data.endswith(b"\x1a"):
        data = decode(data, notices).encode()
    line_count = max(_count(data, ending) for ending in b"\r\n")
    limits.enforce("rows", line_count, source)
    lines = list(islice(io.StringIO(data[:_HEAD_BYTES].decode(errors="ignore"), newline=""), HEAD_ROWS))
    try:
        delimiter = _delimiter(lines)
        reader = _rows(lines, delimiter)
        head = [(row, reader.line_num) for row in reader]
        limits.enforce("columns", max((len(row) for row, _ in head), default=0), source)
        header = find_header([row for row, _ in head])
        if header is None:
            raise refusal(source, NO_HEADINGS, NO_HEADINGS_FIX)
        (names, header_lines), sample = head[header], [row for row, _ in head[header + 1 :] if any(row)]
        names = _aligned(names, sample, quoted=lines[min(header_lines, len(lines) - 1)].startswith('"'))
        limits.enforce("cells", line_count * len(names), source)
        body = _Body(data, len("".join(lines[:header_lines]).encode()), delimiter, len(names))
        mark, numeric = _plainly_numeric(sample, [decimal] if decimal else [".", ","])
        cells = body.regular_cells(numeric, mark) if numeric else None
        cells = cells or body.regular_cells(set(), None) or body.ragged_cells(source, header + 2)
    except csv.Error as error:
        raise refusal(source, f"The file cannot be split into cells: {error}.", _QUOTES_FIX) from error
    columns = [
        column_of(name, position, each)
        if each.type == pa.string()
        else column_of(name, position, numbers=np.asarray(each))
        for position, (name, each) in enumerate(zip(names, cells, strict=True))
    ]
    table = RawTable(source, columns, np.arange(len(cells[0])) + header + 2, "." if delimiter == "," else None, notices)
    table.known_decimal = mark if any(column.numbers is not None for column in columns) else None
    if len(table.rows) < line_count - header_lines:
        _require_closed_quotes(table, delimiter)
    has_title = any("".join(row).strip() not in ("", "sep=") for row, _ in head[:header])
    return tidied(table, header + 1, has_title, last_row)


def _count(data: bytes, byte: int) -> int:
    if byte not in data:
        return 0
    view, step = np.frombuffer(data, np.uint8), 1 << 18
    return sum(int(np.count_nonzero(view[start : start + step] == byte)) for start in range(0, len(view), step))


def _plainly_numeric(sample: list[list[str]], marks: list[Mark]) -> tuple[Mark | None, set[int]]:
    """The columns that can be converted as they are parsed: their first rows show the decimal mark beyond doubt."""
    for mark in marks:
        plain, doubtful = (
            re.compile(rf" *-?\d+(\{mark}\d+)?([eE][-+]?\d+)? *"),
            re.compile(rf" *-?([1-9]\d{{0,2}}\{mark}\d{{3}}|\d+) *"),
        )
        columns = {
            position: cells
            for position, cells in enumerate(zip(*sample, strict=False))
            if all(map(plain.fullmatch, cells)) and mark in "".join(cells)
        }
        if any(mark in cell and not doubtful.fullmatch(cell) for cells in columns.values() for cell in cells):
            return mark, set(columns)
    return None, set()


def _require_closed_quotes(table: RawTable, delimiter: str) -> None:
    """A quotation mark that is never closed would swallow the rows after it."""
    for column in (column for column in table.columns if column.text is not None):
        swallowed = np.asarray(pc.match_substring_regex(column.text, f"[\\r\\n].*[{delimiter}] ?[-0-9]"))
        if swallowed.any():
            raise refusal(
                table.place(column, int(swallowed.argmax())), "The cell runs on into the rows below.", _QUOTES_FIX
            )


def _rows(lines: Any, delimiter: str) -> Any:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != "\t")


def _delimiter(lines: list[str]) -> str:
    if lines and (declared := re.fullmatch(r'"?sep=([,;|\t])"?\s*', lines[0])):
        return declared[1]
    for delimiter in "\t;|,":
        rows = [row for row in _rows(lines, delimiter) if "".join(row).strip()]
        widths = Counter(map(len, rows))
        if not rows or max(widths, key=lambda width: (widths[width], width)) == 1:
            continue
        # One column of decimal commas also splits in two, but its heading does not.
        header = find_header(rows)
        if delimiter != "," or header is None or len(rows[header]) > 1 or _counts_up(rows[header + 1 :]):
            return delimiter
    return ";"


def _counts_up(rows: list[list[str]]) -> bool:
    return [row[0] for row in rows] == [str(number + 1) for number in range(len(rows))]


def _aligned(names: list[str], rows: list[list[str]], quoted: bool) -> list[str]:
    """R writes row names with no heading above them, and some tools end each row with a delimiter."""
    if rows and all(len(row) == len(names) + 1 for row in rows[:-1] or rows):
        if not any(row[-1].strip() for row in rows):
            return [*names, ""]
        if _counts_up(rows) or (quoted and len({row[0] for row in rows}) == len(rows)):
            return ["", *names]
    return names


@dataclass(frozen=True)
class _Body:
    """The rows under the headings, which begin `start` bytes into the UTF-8 `data`."""

    data: bytes
    start: int
    delimiter: str
    width: int

    def regular_cells(self, numeric: set[int], mark: Mark | None) -> list[Any] | None:
        """The fast way. None if a row has another number of cells, or a `numeric` column holds anything else."""
        quoted = b'"' in self.data
        if quoted and re.search(f'[{self.delimiter}\n] +"'.encode(), self.data[:_HEAD_BYTES]):
            return None
        types = {str(position): pa.float64() if position in numeric else pa.string() for position in range(self.width)}
        try:
            table = arrow_csv.read_csv(
                pa.BufferReader(pa.py_buffer(self.data)[self.start :]),
                arrow_csv.ReadOptions(column_names=list(types)),
                arrow_csv.ParseOptions(delimiter=self.delimiter, ignore_empty_lines=False, newlines_in_values=quoted),
                arrow_csv.ConvertOptions(
                    column_types=types, check_utf8=False, null_values=[""], decimal_point=mark or "."
                ),
            )
        except pa.ArrowInvalid:
            return None
        written_as_nan = any(pc.any(pc.is_nan(table.column(position))).as_py() for position in numeric)
        return None if written_as_nan else list(table.columns)

    def ragged_cells(self, source: str, first_row: int) -> list[Any]:
        width, chunks = self.width, [list[Any]() for _ in range(self.width)]
        reader = _rows(io.TextIOWrapper(io.BytesIO(self.data[self.start :]), "utf-8", newline=""), self.delimiter)
        while rows := list(islice(reader, 1 + 200_000 // width)):
            for number, row in enumerate(rows, first_row):
                if any(cell.strip() for cell in row[width:]):
                    fix = "Put quotes round any number or name that has the delimiter in it."
                    raise refusal(
                        f"{source}, row {number}", f"The row has {len(row)} cells but there are {width} headings.", fix
                    )
                row.extend([""] * (width - len(row)))
            first_row += len(rows)
            for chunk, cells in zip(chunks, zip(*rows, strict=False), strict=False):
                chunk.append(pa.array(cells, pa.string()))
        return [pa.chunked_array(chunk, pa.string()) for chunk in chunks]
