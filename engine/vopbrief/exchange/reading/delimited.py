"""CSV and its relatives."""

import csv
import io
import re
from collections import Counter
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa
from pyarrow import csv as arrow_csv

from vopbrief import limits
from vopbrief.decoding import decode
from vopbrief.errors import refusal
from vopbrief.exchange.reading.table import HEAD_ROWS, RawTable, column_of, find_header, tidied

_HEAD_CHARACTERS = 1_000_000
NO_HEADINGS = "No row of headings with numbers under it was found."
NO_HEADINGS_FIX = "Put a name above each column, such as cost_A and effect_A, and one draw in each row."


def read_delimited(data: bytes, source: str, last_row: int | None) -> RawTable:
    notices: list[str] = []
    text = decode(data, notices)
    line_count = max(data.count(b"\n"), data.count(b"\r"))
    limits.enforce("rows", line_count, source)
    lines = list(islice(io.StringIO(text[:_HEAD_CHARACTERS], newline=""), HEAD_ROWS))
    try:
        delimiter = _delimiter(lines)
        reader = _rows(lines, delimiter)
        head = [(row, reader.line_num) for row in reader]
        limits.enforce("columns", max((len(row) for row, _ in head), default=0), source)
        header = find_header([row for row, _ in head])
        if header is None:
            raise refusal(source, NO_HEADINGS, NO_HEADINGS_FIX)
        names, header_lines = head[header]
        names = _aligned(names, [row for row, _ in head[header + 1 :] if any(row)])
        limits.enforce("cells", line_count * len(names), source)
        body = text[sum(map(len, lines[:header_lines])) :]
        cells = _regular_cells(body, delimiter, len(names)) or _ragged_cells(
            body, delimiter, len(names), source, header + 2
        )
    except csv.Error as error:
        raise refusal(source, f"The file cannot be split into cells: {error}.", "Check its quotation marks.") from error
    columns = [column_of(name, position, each) for position, (name, each) in enumerate(zip(names, cells, strict=True))]
    table = RawTable(source, columns, np.arange(len(cells[0])) + header + 2, "." if delimiter == "," else None, notices)
    has_title = any("".join(row).strip() not in ("", "sep=") for row, _ in head[:header])
    return tidied(table, header + 1, has_title, last_row)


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


def _aligned(names: list[str], rows: list[list[str]]) -> list[str]:
    """R writes row names with no heading above them, and some tools end each row with a delimiter."""
    if rows and all(len(row) == len(names) + 1 for row in rows[:-1] or rows):
        if not any(row[-1].strip() for row in rows):
            return [*names, ""]
        if len({row[0] for row in rows}) == len(rows):
            return ["", *names]
    return names


def _regular_cells(body: str, delimiter: str, width: int) -> list[Any] | None:
    """The fast way, for a file whose rows all have the same number of cells."""
    if re.search(f'[{delimiter}\n] +"', body[:_HEAD_CHARACTERS]):
        return None
    names = [str(position) for position in range(width)]
    try:
        table = arrow_csv.read_csv(
            pa.BufferReader(body.encode()),
            arrow_csv.ReadOptions(column_names=names),
            arrow_csv.ParseOptions(delimiter=delimiter, ignore_empty_lines=False, newlines_in_values='"' in body),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
        )
    except pa.ArrowInvalid:
        return None
    return list(table.columns)


def _ragged_cells(body: str, delimiter: str, width: int, source: str, first_row: int) -> list[Any]:
    reader, chunks = _rows(io.StringIO(body, newline=""), delimiter), [[] for _ in range(width)]  # type: ignore[var-annotated]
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
