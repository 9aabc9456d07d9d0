"""OpenDocument spreadsheets: .ods. calamine would expand every sheet's repeated cells before any could be measured."""

import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from lxml import etree

from vopbrief import limits
from vopbrief.errors import excerpt, refusal
from vopbrief.evidence.grids.grid import NEVER_CALCULATED, Grid, Merge, Sheet, enforce_shape

_TABLE, _OFFICE, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{part}:1.0}}" for part in ("table", "office", "style")
)
_CHUNK, _LARGEST_ROW_MB = 100_000, 10


@dataclass
class _Packed:
    """Each of `spans` is a value with the rows and columns that repeat it."""

    spans: list[tuple[object, range, range]] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    next_row: int = 0


def open_document_sheets(archive: zipfile.ZipFile, source: str) -> list[Sheet]:
    limits.enforce("unpacked_mb", archive.getinfo("content.xml").file_size / 1e6, source)
    sheets, hidden_styles, packed = [], set(), _Packed()
    for element in _elements(archive, source):
        if element.tag == f"{_TABLE}table-row":
            _add_row(packed, element)
        elif element.tag == f"{_TABLE}table":
            name, hidden = element.get(f"{_TABLE}name", ""), element.get(f"{_TABLE}style-name") in hidden_styles
            read = partial(_unpacked, packed, f"{source}, sheet {excerpt(name)}")
            sheets.append(Sheet(name, read, hidden, 100 * len(packed.spans)))
            packed = _Packed()
        elif element.get(f"{_TABLE}display") == "false":
            hidden_styles.add(element.getparent().get(f"{_STYLE}name"))
    return sheets


def _elements(archive: zipfile.ZipFile, source: str) -> Iterator[Any]:
    """Each row, table and table's style as it ends. No more than one row is ever held."""
    tags = [f"{_TABLE}table", f"{_TABLE}table-row", f"{_STYLE}table-properties"]
    parser, held = etree.XMLPullParser(tag=tags, resolve_entities=False), 0
    with archive.open("content.xml") as content:
        while chunk := content.read(_CHUNK):
            if (held := held + len(chunk)) > _LARGEST_ROW_MB * 1e6:
                raise refusal(source, f"Too large: one row takes over {_LARGEST_ROW_MB} MB.", "Save only the draws.")
            parser.feed(chunk)
            for _, element in parser.read_events():
                yield element
                held = 0
                del element[:]
                for each in (element, *element.iterancestors()):
                    while each.getprevious() is not None and each.getparent() is not None:
                        del each.getparent()[0]
    parser.close()


def _add_row(packed: _Packed, row: Any) -> None:
    rows, column = range(packed.next_row, packed.next_row + _count(row, "rows-repeated")), 0
    for cell in row.iterchildren(f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell"):
        columns = range(column, column + _count(cell, "columns-repeated"))
        if (value := _value(cell)) != "":
            packed.spans.append((value, rows, columns))
            if (across := _count(cell, "columns-spanned")) > 1:
                packed.merges.append((rows.start, column, rows.start, column + across - 1))
        column = columns.stop
    packed.next_row = rows.stop


def _count(element: Any, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}", 1)), 1)


def _value(cell: Any) -> object:
    kind = cell.get(f"{_OFFICE}value-type")
    shown = " ".join(_text(paragraph) for paragraph in cell.iterchildren("{*}p"))
    if kind in ("float", "percentage", "currency") and not shown.startswith(("#", "Err:")):
        return float(cell.get(f"{_OFFICE}value"))
    if kind is None and not len(cell) and cell.get(f"{_TABLE}formula"):
        return NEVER_CALCULATED
    return shown or cell.get(f"{_OFFICE}string-value", "")


def _text(element: Any) -> str:
    """A change of format within a word is no space, but a run of spaces, a tab or a new line is."""
    inner = (" " if str(each.tag).endswith(("}s", "}tab", "}line-break")) else _text(each) for each in element)
    return (element.text or "") + "".join(text + (each.tail or "") for text, each in zip(inner, element, strict=True))


def _unpacked(packed: _Packed, place: str) -> Grid:
    height = max((rows.stop for _, rows, _ in packed.spans), default=0)
    width = max((columns.stop for _, _, columns in packed.spans), default=0)
    enforce_shape(height, width, place)
    text = sum(len(value) * len(rows) * len(columns) for value, rows, columns in packed.spans if isinstance(value, str))
    limits.enforce("unpacked_mb", text / 1e6, place)
    cells: list[list[object]] = [[""] * width for _ in range(height)]
    for value, rows, columns in packed.spans:
        for row in rows:
            cells[row][columns.start : columns.stop] = [value] * len(columns)
    return Grid.of_rows(place, cells, packed.merges)
