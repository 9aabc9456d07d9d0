"""What an .xlsx or .xlsm file holds: values, formulas, names and tables. A sheet is read when it is first needed."""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property
from typing import Any, Literal, NamedTuple

from lxml import etree

from vopbrief import limits
from vopbrief.errors import InputError, excerpt, refusal
from vopbrief.model.workbook.cells.addresses import (
    COLUMN_BITS,
    COLUMNS,
    ROWS,
    SHEET_SHIFT,
    Area,
    Cell,
    area_on,
    column_number,
    in_sheet,
)
from vopbrief.model.workbook.cells.values import ERROR, NOT_AVAILABLE, Constant

_SAFE = {"resolve_entities": False, "no_network": True, "remove_comments": True, "remove_pis": True}
_ESCAPED = re.compile(r"_x([0-9A-Fa-f]{4})_")
_DAMAGED = (zipfile.BadZipFile, zlib.error, SyntaxError, RuntimeError, EOFError, OSError, ValueError, LookupError)
_SAVE_AS = "Open it in Excel and save it as .xlsx or .xlsm, with no password."
_DAY_ZERO = datetime(1899, 12, 30)
# A cell's markup, with its formula and its value, is a few tags. This bounds the parser's memory before it starts.
_TAGS_A_CELL = 8


class Written(NamedTuple):
    """A formula as it was written at `origin`. Cells that share it move its references; an array fills its `area`."""

    text: str
    origin: Cell
    kind: Literal["plain", "array", "spill", "data table"] = "plain"
    area: Area | None = None


class Table(NamedTuple):
    area: Area
    columns: tuple[str, ...]
    heading_rows: int
    total_rows: int


@dataclass
class Sheet:
    """`values` has the constants, and what Excel stored for each formula."""

    values: dict[Cell, Constant] = field(default_factory=dict)
    formulas: dict[Cell, Written] = field(default_factory=dict)
    last_row: int = 0
    last_column: int = 0


def plain_name(name: str) -> str:
    """Sheets and names are the same in any case, and our files do not keep runs of spaces."""
    return " ".join(name.split()).casefold()


class Book:
    def __init__(self, data: bytes, source: str) -> None:
        self.data, self.source = data, source
        limits.enforce("file_mb", len(data) / 1e6, source)
        if not data.startswith(b"PK\x03\x04"):
            raise refusal(source, "Only an .xlsx or .xlsm workbook can be run as a model.", _SAVE_AS)
        self._sheets: dict[int, Sheet] = {}
        self._unpacked: dict[str, int] = {}
        with self._reading():
            self._archive = zipfile.ZipFile(io.BytesIO(data))
            self._members = {member.filename.lower(): member for member in self._archive.infolist()}
            if "xl/workbook.xml" not in self._members:
                raise refusal(source, "Only an .xlsx or .xlsm workbook can be run as a model.", _SAVE_AS)
            workbook, relations = self._tree("xl/workbook.xml"), self._relations("xl/workbook.xml")
            sheets = list(workbook.iter("{*}sheet"))
            self.sheet_names: list[str] = [sheet.attrib["name"] for sheet in sheets]
            self._paths = [relations.get(_relation_of(sheet), "") for sheet in sheets]
            # (the sheet that it is local to, the name in lower case) → (the name, its formula)
            self.names: dict[tuple[int | None, str], tuple[str, str]] = {}
            for each in workbook.iter("{*}definedName"):
                name, local = each.attrib["name"], each.get("localSheetId")
                self.names[int(local) if local else None, name.casefold()] = name, each.text or ""
        self._numbers = {plain_name(name): number for number, name in enumerate(self.sheet_names)}
        self._numbers |= {name.casefold(): number for number, name in enumerate(self.sheet_names)}

    def __reduce__(self) -> tuple[type["Book"], tuple[bytes, str]]:
        return Book, (self.data, self.source)

    def sheet_number(self, name: str) -> int | None:
        return self._numbers.get(name.casefold(), self._numbers.get(plain_name(name)))

    def sheet(self, number: int) -> Sheet:
        if (sheet := self._sheets.get(number)) is None:
            with self._reading():
                sheet = self._sheets[number] = self._read_sheet(number)
        return sheet

    def every_sheet(self) -> Iterator[Sheet]:
        return map(self.sheet, range(len(self.sheet_names)))

    def stored(self, cell: Cell) -> Constant:
        return self.sheet(cell >> SHEET_SHIFT).values.get(cell)

    def written(self, cell: Cell) -> Written | None:
        return (self._sheets.get(cell >> SHEET_SHIFT) or self.sheet(cell >> SHEET_SHIFT)).formulas.get(cell)

    def address(self, cell: Cell) -> str:
        """Such as Inputs!B7."""
        return f"{self.sheet_names[cell >> SHEET_SHIFT]}!{in_sheet(cell)}"

    @property
    def cells_read(self) -> int:
        return sum(len(sheet.values) for sheet in list(self._sheets.values()))

    @property
    def formulas_read(self) -> int:
        return sum(len(sheet.formulas) for sheet in list(self._sheets.values()))

    @cached_property
    def tables(self) -> dict[str, Table]:
        """By name, in lower case."""
        tables = {}
        with self._reading():
            for number, sheet_path in enumerate(self._paths):
                for path in (each for each in self._relations(sheet_path).values() if "/tables/" in each):
                    table = self._tree(path)
                    columns = tuple(_text(each.attrib["name"]).casefold() for each in table.iter("{*}tableColumn"))
                    rows = int(table.get("headerRowCount", 1)), int(table.get("totalsRowCount", 0))
                    if area := area_on(number, table.attrib["ref"]):
                        tables[table.attrib["displayName"].casefold()] = Table(area, columns, *rows)
        return tables

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except _DAMAGED as error:
            raise refusal(self.source, "The file is damaged or locked.", _SAVE_AS) from error

    def _part(self, path: str) -> bytes:
        member = self._members[path]
        self._unpacked[path] = member.file_size
        limits.enforce("unpacked_mb", sum(list(self._unpacked.values())) / 1e6, self.source)
        content = self._archive.read(member)
        if b"<!DOCTYPE" in content[:2_000]:
            raise ValueError("No workbook declares entities.")
        limits.enforce("model_cells", content.count(b"<") / _TAGS_A_CELL, self.source)
        return content

    def _tree(self, path: str) -> Any:
        return etree.fromstring(self._part(path), etree.XMLParser(**_SAFE))

    def _relations(self, path: str) -> dict[str, str]:
        folder, name = posixpath.split(path)
        if (listing := f"{folder}/_rels/{name}.rels") not in self._members:
            return {}
        return {
            each.attrib["Id"]: posixpath.normpath(posixpath.join("/", folder, each.attrib["Target"]))[1:].lower()
            for each in self._tree(listing)
        }

    @cached_property
    def _strings(self) -> list[str]:
        path = next((name for name in self._members if name.endswith("sharedstrings.xml")), None)
        return [_rich_text(item) for item in self._tree(path).iter("{*}si")] if path else []

    def _read_sheet(self, number: int) -> Sheet:
        if "worksheets/" not in self._paths[number]:
            return Sheet()
        place = f"{self.source}, sheet {excerpt(self.sheet_names[number])}"
        reader, room = _SheetReader(number, self._strings, place), limits.ceiling("model_cells") - self.cells_read
        for _, row in etree.iterparse(io.BytesIO(self._part(self._paths[number])), tag="{*}row", **_SAFE):
            reader.read_row(row)
            row.clear()
            if (held := max(len(reader.sheet.values), len(reader.sheet.formulas))) > room:
                limits.enforce("model_cells", self.cells_read + held, place)
        return reader.sheet


class _SheetReader:
    def __init__(self, number: int, strings: list[str], place: str) -> None:
        self.sheet, self._number, self._strings, self._place = Sheet(), number, strings, place
        self._shared: dict[str, Written] = {}
        self._row = -1
        self._in_arrays = 0

    def read_row(self, element: Any) -> None:
        self._row = row = int(element.get("r", self._row + 2)) - 1
        start, column, sheet = self._number << SHEET_SHIFT | row << COLUMN_BITS, -1, self.sheet
        for each in element:
            address = each.get("r")
            column = column_number(address.rstrip("0123456789")[:4]) if address else column + 1
            if not len(each):
                continue
            if not (0 <= row < ROWS and 0 <= column < COLUMNS):
                raise ValueError("The cell is off the sheet.")
            for part in each:
                tag = part.tag[-2:]
                if tag in ("}v", "v"):
                    kind, text = each.get("t"), part.text
                    if text or kind == "str":
                        is_number = kind is None or kind == "n"
                        sheet.values[start + column] = _number(text) if is_number else self._value(kind, text or "")
                elif tag in ("}f", "f"):
                    self._formula(start + column, part, each)
                elif tag == "is":
                    sheet.values[start + column] = _rich_text(part)
            sheet.last_row, sheet.last_column = max(sheet.last_row, row), max(sheet.last_column, column)

    def _value(self, kind: str, text: str) -> Constant:
        if kind == "s":
            return self._strings[int(text)]
        if kind == "b":
            return text in ("1", "true")
        if kind == "e":
            return NOT_AVAILABLE if text == "#N/A" else ERROR
        if kind == "d":
            return (datetime.fromisoformat(text).replace(tzinfo=None) - _DAY_ZERO) / timedelta(days=1)
        return _text(text)

    def _formula(self, cell: Cell, formula: Any, holder: Any) -> None:
        kind, text, formulas = formula.get("t"), formula.text, self.sheet.formulas
        if kind == "shared" and not text:
            formulas[cell] = self._shared[formula.get("si")]
        elif kind in ("array", "dataTable"):
            if (area := area_on(self._number, formula.get("ref") or in_sheet(cell))) is None:
                raise ValueError("The array has no range.")
            self._in_arrays += area.size
            limits.enforce("model_cells", self._in_arrays, self._place)
            written = Written(text or "", area.first, "spill" if holder.get("cm") else "array", area)
            formulas |= dict.fromkeys(area.cells(), written if kind == "array" else written._replace(kind="data table"))
        elif text:
            formulas[cell] = Written(text, cell)
            if kind == "shared":
                self._shared[formula.get("si")] = formulas[cell]


def _number(text: str) -> float:
    number = float(text)
    return number if number - number == 0 else ERROR


def _relation_of(sheet: Any) -> str:
    return next((value for name, value in sheet.attrib.items() if name.endswith("}id")), "")


def _rich_text(item: Any) -> str:
    """Without the guides to pronunciation that Japanese text may carry."""
    return _text("".join(each.text or "" for each in item.iter("{*}t") if not each.getparent().tag.endswith("rPh")))


def _text(text: str) -> str:
    return _ESCAPED.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text
