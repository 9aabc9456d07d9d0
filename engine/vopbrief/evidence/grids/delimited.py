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
from vopbrief.evidence.grids.grid import Cells, Grid, Mark, enforce_shape, letter, looks_like_data

_QUOTES_FIX = "Check its quotation marks."
_DECLARED_DELIMITER = re.compile(r'"?sep=([,;|\t])"?\s*')
_HEAD_BYTES = 1_000_000
_HEAD_ROWS, _SAMPLE_ROWS = 120, 40


def read_delimited(data: bytes, source: str, decimal: Mark | None, encoding: str | None) -> Grid:
    notices: list[str] = []
    # Most files are plain ASCII, and copying a large one twice would take longer than parsing it.
    if encoding or not data.isascii() or b"\0" in data or data.endswith(b"\x1a"):
        data = decode(data, notices, encoding).encode()
    line_count = max(_count(data, ending) for ending in b"\r\n")
    limits.enforce("rows", line_count, source)
    lines = list(islice(io.StringIO(data[:_HEAD_BYTES].decode(errors="ignore"), newline=""), _HEAD_ROWS))
    try:
        delimiter = _delimiter(lines)
        reader = _rows(lines, delimiter)
        rows, last_lines = [], []
        for row in reader:
            rows.append(row)
            last_lines.append(reader.line_num)
        limits.enforce("columns", max(map(len, rows), default=0), source)
        start = _first_row_of_numbers(rows)
        top = rows[:start]
        top_lines = last_lines[start - 1] if start else 0
        sample = [row for row in rows[start:] if any(row)][:_SAMPLE_ROWS]
        if headed := [index for index, row in enumerate(top) if "".join(row).strip()]:
            quoted = lines[min(top_lines, len(lines) - 1)].startswith('"')
            top[headed[-1]] = _aligned(top[headed[-1]], sample, quoted)
        body = _Body(data, len("".join(lines[:top_lines]).encode()), delimiter, max(map(len, sample), default=1))
        limits.enforce("cells", line_count * body.width, source)
        mark, numeric = _plainly_numeric(sample, [decimal] if decimal else [".", ","])
        cells = body.regular_cells(numeric, mark) if numeric else None
        cells = cells or body.regular_cells(set(), None)
        lengths = None
        if not cells:
            cells, lengths = body.ragged_cells(source, line_count)
    except csv.Error as error:
        raise refusal(source, f"The file cannot be split into cells: {error}.", _QUOTES_FIX) from error
    height, width = len(cells[0]), max([len(cells), *map(len, top)])
    limits.enforce("cells", height * width, source)
    columns = [Cells.of_text(each) if each.type == pa.string() else Cells(numbers=np.asarray(each)) for each in cells]
    grid = Grid(
        source,
        columns + [Cells(pa.repeat("", height)) for _ in range(width - len(cells))],
        [[cell.strip() for cell in row] + [""] * (width - len(row)) for row in top],
        usual_decimal="." if delimiter == "," else None,
        known_decimal=mark if any(column.numbers is not None for column in columns) else None,
        lengths=np.r_[[len(row) for row in top], np.full(height, len(cells)) if lengths is None else lengths],
        notices=notices,
    )
    if grid.top and _DECLARED_DELIMITER.fullmatch(lines[0]):
        grid.top[0] = [""] * width
    if height < line_count - top_lines:
        _require_closed_quotes(grid, delimiter)
    return grid


def _first_row_of_numbers(rows: list[list[str]]) -> int:
    """Where the longest run of rows with numbers begins. It only says what can be parsed the fast way."""
    longest, start, best, count = 0, 0, 0, 0
    for index, row in enumerate(rows):
        cells = [cell for cell in row[:_SAMPLE_ROWS] if cell.strip()]
        if not cells:
            continue
        numbers = sum(map(looks_like_data, cells))
        # A row of headings may have a few that are numbers, such as years.
        if not numbers or (not longest and numbers <= len(cells) / 4 and _unlike_the_next(rows, index)):
            start, count = index + 1, 0
        else:
            count += 1
            if count >= longest:
                longest, best = count, start
    return best


def _unlike_the_next(rows: list[list[str]], index: int) -> bool:
    patterns = [list(map(looks_like_data, row)) for row in rows[index : index + 2]]
    return patterns[0] != patterns[-1]


def _count(data: bytes, byte: int) -> int:
    if byte not in data:
        return 0
    view, step = np.frombuffer(data, np.uint8), 1 << 18
    return sum(int(np.count_nonzero(view[start : start + step] == byte)) for start in range(0, len(view), step))


def _plainly_numeric(sample: list[list[str]], marks: list[Mark]) -> tuple[Mark | None, set[int]]:
    """The columns that can be converted as they are parsed: their first rows show the decimal mark beyond doubt."""
    for mark in marks:
        plain = re.compile(rf" *-?\d+(\{mark}\d+)?([eE][-+]?\d+)? *")
        doubtful = re.compile(rf" *-?([1-9]\d{{0,2}}\{mark}\d{{3}}|\d+) *")
        columns = {
            position: cells
            for position, cells in enumerate(zip(*sample, strict=False))
            if all(map(plain.fullmatch, cells)) and mark in "".join(cells)
        }
        if any(mark in cell and not doubtful.fullmatch(cell) for cells in columns.values() for cell in cells):
            return mark, set(columns)
    return None, set()


def _require_closed_quotes(grid: Grid, delimiter: str) -> None:
    """A quotation mark that is never closed would swallow the rows after it."""
    for position, column in enumerate(grid.body):
        if column.text is None:
            continue
        swallowed = np.asarray(pc.match_substring_regex(column.text, f"[\\r\\n].*[{delimiter}] ?[-0-9]"))
        if swallowed.any():
            place = f"{grid.source}, row {len(grid.top) + swallowed.argmax() + 1}, column {letter(position)}"
            raise refusal(place, "The cell runs on into the rows below.", _QUOTES_FIX)


def _rows(lines: Any, delimiter: str) -> Any:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != "\t")


def _delimiter(lines: list[str]) -> str:
    if lines and (declared := _DECLARED_DELIMITER.fullmatch(lines[0])):
        return declared[1]
    for delimiter in "\t;|,":
        rows = [row for row in _rows(lines, delimiter) if "".join(row).strip()]
        widths = Counter(map(len, rows))
        if not rows or max(widths, key=lambda width: (widths[width], width)) == 1:
            continue
        # One column of decimal commas also splits in two, but its heading does not.
        start = _first_row_of_numbers(rows)
        if delimiter != "," or not start or len(rows[start - 1]) > 1 or _counts_up(rows[start:]) or max(widths) > 2:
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

    def ragged_cells(self, source: str, line_count: int) -> tuple[list[Any], list[int]]:
        """The columns, and how many cells each row has."""
        chunks: list[list[Any]] = [[]]
        lengths: list[int] = []
        reader = _rows(io.TextIOWrapper(io.BytesIO(self.data[self.start :]), "utf-8", newline=""), self.delimiter)
        while rows := list(islice(reader, 1 + 200_000 // max(self.width, len(chunks)))):
            width = max(len(chunks), *map(len, rows))
            enforce_shape(line_count, width, source)
            chunks += [[pa.repeat("", len(lengths))] for _ in range(width - len(chunks))]
            lengths += map(len, rows)
            padded = [row + [""] * (width - len(row)) for row in rows]
            for chunk, cells in zip(chunks, zip(*padded, strict=True), strict=True):
                chunk.append(pa.array(cells, pa.string()))
        return [pa.chunked_array(chunk, pa.string()) for chunk in chunks], lengths
