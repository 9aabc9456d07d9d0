"""What calamine does not report of an .xlsx sheet: its size beforehand, its errors and its uncalculated formulas."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from lxml import etree
from xlsxwriter.utility import xl_cell_to_rowcol

from vopbrief import limits
from vopbrief.evidence.grids.grid import NEVER_CALCULATED, Merge

_CHUNK = 1_000_000
_EMPTY_CELL = re.compile(rb"<c [^<>]*/>")
_EMPTY_ROW = re.compile(rb"<row [^<>]*(?:/>|></row>)")
_CELL = rb"""<(?:\w+:)?c\s(?=[^<>]*?\br=["']([A-Z]{1,3}\d{1,7}))"""
_FORMULA = rb"<(?:\w+:)?f\b[^<>]*?(?:/>|>[^<]*</(?:\w+:)?f>)\s*"
_VALUE = rb"(?:<(?:\w+:)?v>([^<]*))?"
_ERROR_CELL = re.compile(_CELL + rb"""[^<>]*?\bt=["']e["'][^<>]*>\s*(?:""" + _FORMULA + rb")?" + _VALUE)
_FORMULA_CELL = re.compile(_CELL + rb"""(?![^<>]*?\bt=["'](?:str|e|b)["'])[^<>]*>\s*""" + _FORMULA + _VALUE)
_MERGE = re.compile(rb"""mergeCell ref=["']([A-Z]{1,3}\d{1,7}):([A-Z]{1,3}\d{1,7})""")


@dataclass
class Survey:
    rows: int = 0
    columns: int = 0
    cells: int = 0
    # The shared strings that the sheet uses, once each use is written out.
    text_bytes: int = 0
    failed: dict[tuple[int, int], str] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)


def parser() -> Any:
    return etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True)


def sheet_list(workbook: bytes) -> list[tuple[str, str, bool]]:
    """Each sheet's name, the id of its part, and whether it is hidden."""
    return [
        (
            sheet.get("name"),
            next(value for name, value in sheet.attrib.items() if name.endswith("}id")),
            sheet.get("state", "visible") != "visible",
        )
        for sheet in etree.fromstring(workbook, parser()).iter("{*}sheet")
    ]


def survey(sheet: bytes, workbook: bytes, strings: bytes) -> Survey:
    found = _size(sheet)
    if found.columns > limits.ceiling("columns") or found.rows * found.columns > 2 * found.cells:
        # Cells that are only formatted take no memory, however far away they lie.
        found = _size(_EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", sheet)))
    if found.cells > limits.ceiling("cells"):
        return found
    lengths = [len(item) for item in re.split(rb"<(?:\w+:)?si[ >/]", strings)[1:]]
    uses = (int(use[1]) for use in re.finditer(rb"""t=["']s["'][^<]{0,200}<(?:\w+:)?v>(\d{1,9})""", sheet))
    found.text_bytes = sum(lengths[index] for index in uses if index < len(lengths))
    if b"f>" in sheet or b"<f " in sheet:
        found.failed = _never_calculated(sheet, bool(re.search(rb"""fullCalcOnLoad=["'](1|true)""", workbook)))
    if re.search(rb"""t=["']e["']""", sheet):
        found.failed |= {_at(cell): _shown(error) for cell, error in _ERROR_CELL.findall(sheet)}
    found.merges = [(*_at(first), *_at(last)) for first, last in _MERGE.findall(sheet)]
    return found


def _size(sheet: bytes) -> Survey:
    rows, letters = 0, {b"A"}
    for start in range(0, len(sheet), _CHUNK):
        found = re.findall(rb"""\sr\s*=\s*["']([A-Za-z]{0,9})(\d{1,12})""", sheet[start : start + _CHUNK + 40])
        rows = max([rows, *(int(number) for _, number in found)])
        letters.update(column.upper() for column, _ in found)
    widest = max(letters, key=lambda column: (len(column), column))
    if len(widest) < 4:
        _, last_column = _at(widest + b"1")
        columns = last_column + 1
    else:
        columns = 26 ** len(widest)  # Beyond any column of Excel's, so a rough size will do.
    return Survey(rows, columns, cells=sheet.count(b"<c"))


def _never_calculated(sheet: bytes, awaits_calculation: bool) -> dict[tuple[int, int], str]:
    """A program that cannot calculate stores nothing, or stores 0 for every formula and asks Excel to work them out."""
    by_column: dict[bytes, list[tuple[bytes, bytes]]] = defaultdict(list)
    for cell, value in _FORMULA_CELL.findall(sheet):
        by_column[cell.rstrip(b"0123456789")].append((cell, value))
    failed: dict[tuple[int, int], str] = {}
    for formulas in by_column.values():
        all_stand_ins = awaits_calculation and all(value in (b"", b"0") for _, value in formulas)
        failed |= {_at(cell): NEVER_CALCULATED for cell, value in formulas if all_stand_ins or not value}
    return failed


def _shown(error: bytes) -> str:
    return error.decode() if re.fullmatch(rb"#[!-~]{3,20}", error) else "#ERROR!"


def _at(cell: bytes) -> tuple[int, int]:
    row, column = xl_cell_to_rowcol(cell.decode())
    return row, column
