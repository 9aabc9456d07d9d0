"""Excel's zipped workbooks: .xlsx, .xlsm and .xlsb."""

import io
import posixpath
import re
import zipfile
from functools import partial

from lxml import etree
from python_calamine import CalamineError, CalamineWorkbook

from vopbrief import limits
from vopbrief.errors import excerpt
from vopbrief.evidence.grids import binary_parts, xml_parts
from vopbrief.evidence.grids.grid import Grid, Sheet, enforce_shape
from vopbrief.evidence.grids.recurrences import are_worked_from_above

_READ_WITH_EVERY_SHEET = re.compile(r"workbook|sharedstrings|styles|\.rels$", re.IGNORECASE)


def workbook_sheets(archive: zipfile.ZipFile, data: bytes, source: str) -> list[Sheet]:
    shared = sum(member.file_size for member in archive.infolist() if _READ_WITH_EVERY_SHEET.search(member.filename))
    limits.enforce("unpacked_mb", shared / 1e6, source)
    members = {member.filename.lower(): member for member in archive.infolist()}
    parts, suffix = (xml_parts, "xml") if "xl/workbook.xml" in members else (binary_parts, "bin")
    workbook = archive.read(f"xl/workbook.{suffix}")
    relations = etree.fromstring(archive.read(f"xl/_rels/workbook.{suffix}.rels"), xml_parts.parser())
    paths = {each.get("Id"): posixpath.join("/xl", each.get("Target", "")).lstrip("/").lower() for each in relations}
    strings = b"".join(archive.read(member) for name, member in members.items() if "sharedstrings" in name)

    def read(name: str, member: zipfile.ZipInfo) -> Grid:
        """Measured before calamine opens it: a few bytes can describe a vast sheet."""
        place = f"{source}, sheet {excerpt(name)}"
        limits.enforce("unpacked_mb", (shared + member.file_size) / 1e6, place)
        content = archive.read(member)
        survey = parts.survey(content, workbook, strings)
        enforce_shape(survey.rows, survey.columns, place)
        limits.enforce("cells", survey.cells, place)
        limits.enforce("unpacked_mb", (shared + member.file_size + survey.text_bytes) / 1e6, place)
        try:
            sheet = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_name(name)
        except BaseException as error:
            # A panic in calamine's Rust is not an Exception, and has no class that can be imported.
            if isinstance(error, CalamineError) or type(error).__name__ == "PanicException":
                raise ValueError(error) from error
            raise
        rows: list[list[object]] = [list(row) for row in sheet.to_python(skip_empty_area=False)]
        # calamine gives an error as an empty cell, and a formula that was never calculated as empty or 0.
        width = max([len(rows[0]) if rows else 0, *(column + 1 for _, column in survey.failed)])
        height = max([len(rows), *(row + 1 for row, _ in survey.failed)])
        enforce_shape(height, width, place)
        rows += [[] for _ in range(height - len(rows))]
        for cells in rows:
            cells += [""] * (width - len(cells))
        for (row, column), shown in survey.failed.items():
            rows[row][column] = shown
        grid = Grid.of_rows(place, rows, survey.merges)
        if parts is xml_parts:
            grid.recurs = lambda row, columns: are_worked_from_above(data, name, archive.read(member), row, columns)
        return grid

    listed = [(name, members[paths[relation]], hidden) for name, relation, hidden in parts.sheet_list(workbook)]
    if len({name for name, _, _ in listed}) < len(listed):
        raise ValueError("Two sheets have one name, so the one measured may not be the one read.")
    return [
        Sheet(name, partial(read, name, member), hidden, member.file_size)
        for name, member, hidden in listed
        if "chartsheet" not in member.filename
    ]
