"""Pick the reader by a file's content, since its name may be wrong."""

import io
import re
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from vopbrief import limits
from vopbrief.errors import InputError, refusal
from vopbrief.evidence.choices import Choices
from vopbrief.evidence.grids import columnar, r_objects, stata
from vopbrief.evidence.grids.delimited import read_delimited
from vopbrief.evidence.grids.grid import Grid, Sheet
from vopbrief.evidence.grids.old_excel import old_excel_sheets
from vopbrief.evidence.grids.open_document import open_document_sheets
from vopbrief.evidence.grids.workbook import workbook_sheets

_SAVE_AS_A_TABLE = "Save the draws as CSV or as a workbook."
_OTHER_FILES = {
    rb"%PDF": "a PDF",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "a picture",
    rb"\$FL[23]": "an SPSS file",
    rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*": "a SAS file",
    rb"SQLite format": "an SQLite database",
    rb"MATLAB \d": "a MATLAB file",
    rb"\x89HDF": "an HDF5 file",
    rb"\x93NUMPY": "a NumPy array",
    rb"\x80[\x02-\x05]": "a Python pickle",
    rb"7z\xbc\xaf|Rar!\x1a": "a compressed archive",
    rb"\{\\rtf": "a rich-text document",
    rb"(?i:(?:\xef\xbb\xbf)?\s*<(?:\?xml|!doctype html|html))": "a web page or an XML file, such as a TreeAge model",
}
_ZIPPED_FILES = {
    "word/document.xml": "a Word document",
    "ppt/presentation.xml": "a PowerPoint file",
    "Index/Document.iwa": "an Apple Numbers or Pages file",
    "content.xml": "an OpenDocument file with no spreadsheet in it",
}
# Libraries raise all sorts on a damaged file.
_DAMAGED = (
    *(zipfile.BadZipFile, zlib.error, struct.error, SyntaxError, RuntimeError, EOFError, OSError),
    *(ValueError, LookupError, TypeError, AttributeError, ArithmeticError, AssertionError, NameError),
)


def read_sheets(data: bytes, source: str, choices: Choices) -> list[Sheet]:
    limits.enforce("file_mb", len(data) / 1e6, source)
    with _reading(source):
        sheets = _sheets(data, source, choices)
    return [replace(sheet, read=partial(_read, sheet.read, source)) for sheet in sheets]


def _sheets(data: bytes, source: str, choices: Choices) -> list[Sheet]:
    if data.startswith(b"PK\x03\x04"):
        return _zipped_sheets(data, source)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return old_excel_sheets(data, source)
    if r_objects.MARK.match(data):
        return r_objects.r_sheets(data, source)
    if data.startswith(columnar.MARKS):
        return [Sheet(None, partial(columnar.read_columnar, data, source))]
    if stata.MARK.match(data):
        return [Sheet(None, partial(stata.read_stata, data, source))]
    for mark, kind in _OTHER_FILES.items():
        if re.match(mark, data[:200]):
            raise refusal(source, f"This is {kind}, not a table of draws.", _SAVE_AS_A_TABLE)
    return [Sheet(None, partial(read_delimited, data, source, choices.decimal, choices.encoding))]


def _zipped_sheets(data: bytes, source: str) -> list[Sheet]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    members = set(archive.namelist())
    if members & {"xl/workbook.xml", "xl/workbook.bin"}:
        return workbook_sheets(archive, data, source)
    if "mimetype" in members and b"spreadsheet" in archive.open("mimetype").read(100):
        return open_document_sheets(archive, source)
    kind = next((kind for member, kind in _ZIPPED_FILES.items() if member in members), "a zip archive")
    raise refusal(source, f"This is {kind}, not a table of draws.", _SAVE_AS_A_TABLE)


def _read(read: Callable[[], Grid], source: str) -> Grid:
    with _reading(source):
        return read()


@contextmanager
def _reading(source: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        named = any(source in str(problem) for problem in error.problems)
        raise InputError(*error.problems, source="" if named else source) from error
    except MemoryError:
        raise refusal(source, "Too large: there is not enough memory to read it.", "Save only the draws.") from None
    except _DAMAGED as error:
        raise refusal(source, "The file is damaged or locked.", "Save it again, with no password.") from error
