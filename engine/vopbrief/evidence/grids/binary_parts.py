"""What calamine does not report of an .xlsb sheet. Record numbers and layouts are those of Microsoft's [MS-XLSB]."""

import re
import struct
from collections.abc import Iterator
from itertools import islice

from vopbrief import limits
from vopbrief.evidence.grids.xml_parts import Survey

ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_ROW, _SHARED_STRING, _SHARED_STRING_CELL, _SHEET, _MERGE = 0, 19, 7, 156, 176
_FILLED_CELLS, _ERROR_CELLS = range(2, 12), (3, 11)
_RUN = 1_000
_SIZE_AND_CONTENT = b"|".join(b"\\x%02x.{%d}" % (size, size) for size in range(128))
_SHORT_RECORDS = re.compile(rb"(?s)(?>[\x80-\xff]?[\0-\x7f](?:%b)){%d}" % (_SIZE_AND_CONTENT, _RUN))


def sheet_list(workbook: bytes) -> list[tuple[str, str, bool]]:
    sheets = []
    for kind, record in _records(workbook):
        if kind == _SHEET:
            relation, after = _text(record, 8)
            sheets.append((_text(record, after)[0], relation, record[0] != 0))
    return sheets


def survey(sheet: bytes, workbook: bytes, strings: bytes) -> Survey:
    lengths = [len(record) for kind, record in _records(strings) if kind == _SHARED_STRING]
    found, row = Survey(), 0
    for kind, record in _records(sheet):
        if kind == _ROW:
            row = _whole(record, 0)
        elif kind in _FILLED_CELLS:
            column = _whole(record, 0)
            found.rows, found.columns = max(found.rows, row + 1), max(found.columns, column + 1)
            found.cells += 1
            if kind == _SHARED_STRING_CELL:
                found.text_bytes += lengths[_whole(record, 8)]
            elif kind in _ERROR_CELLS:
                found.failed[row, column] = ERRORS.get(record[8], "#ERROR!")
        elif kind == _MERGE:
            first_row, last_row, first_column, last_column = struct.unpack_from("<4I", record)
            found.merges.append((first_row, first_column, last_row, last_column))
    return found


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    """Counted before they are read, since a pattern passes over them many times faster than we can."""
    at, count = 0, 0
    while at < len(part):
        if run := _SHORT_RECORDS.match(part, at):
            at = run.end()
        else:
            *_, (_, _, at) = islice(_from(part, at), _RUN)
        # A real sheet has one for each cell and each row.
        if (count := count + _RUN) > limits.ceiling("cells") + limits.ceiling("rows") + _RUN:
            limits.enforce("cells", count)
    return ((kind, record) for kind, record, _ in _from(part, 0))


def _from(part: bytes, at: int) -> Iterator[tuple[int, bytes, int]]:
    while at < len(part):
        kind, at = _seven_bits_a_byte(part, at)
        size, at = _seven_bits_a_byte(part, at)
        yield kind, part[at : at + size], at + size
        at += size


def _seven_bits_a_byte(part: bytes, at: int) -> tuple[int, int]:
    value = 0
    for shift in (0, 7, 14, 21):
        value |= (part[at] & 0x7F) << shift
        at += 1
        if part[at - 1] < 0x80:
            break
    return value, at


def _whole(record: bytes, at: int) -> int:
    return int(struct.unpack_from("<I", record, at)[0])


def _text(record: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * _whole(record, at)
    return record[at + 4 : end].decode("utf-16-le"), end
