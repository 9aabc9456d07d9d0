"""Whether a file that was brought as draws holds a model."""

import io
import zipfile
import zlib
from contextlib import suppress

from vopbrief import limits

CAN_BE_RUN = (
    "These are the workbook's saved draws. Its model can be run instead (--model), which adds prices, scenarios and "
    "a tornado."
)


def is_open_xml(data: bytes) -> bool:
    """An .xlsx or .xlsm."""
    return data.startswith(b"PK\x03\x04") and b"xl/workbook.xml" in data


def draws_at_random(data: bytes) -> bool:
    """Quick, since it reads no cells. A sheet of draws has few formulas, so each is looked at only so far."""
    with (
        suppress(zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError),
        zipfile.ZipFile(io.BytesIO(data)) as archive,
    ):
        room = int(limits.ceiling("unpacked_mb") * 1e6)
        for member in (each for each in archive.infolist() if "worksheets/" in each.filename.lower()):
            with archive.open(member) as sheet:
                opening = sheet.read(min(room, 3_000_000))
            room -= len(opening)
            if b"RAND()" in opening or b"RANDBETWEEN(" in opening:
                return True
    return False
