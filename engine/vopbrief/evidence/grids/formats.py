"""Pick the reader by a file's content, since its name may be wrong."""

from vopbrief import limits
from vopbrief.errors import InputError, refusal
from vopbrief.evidence.grids.columnar import ARROW_FILE_MARK, ARROW_STREAM_MARK, PARQUET_MARK, read_columnar
from vopbrief.evidence.grids.delimited import read_delimited
from vopbrief.evidence.grids.table import Mark, RawTable
from vopbrief.evidence.grids.workbook import read_workbook


def read_table(
    data: bytes, source: str, sheet: str | None = None, last_row: int | None = None, decimal: Mark | None = None
) -> RawTable:
    limits.enforce("file_mb", len(data) / 1e6, source)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise refusal(source, "This is an old or password-protected Excel file.", "Save it as .xlsx with no password.")
    try:
        if data.startswith(b"PK\x03\x04"):
            return read_workbook(data, source, sheet, last_row)
        if data.startswith((PARQUET_MARK, ARROW_FILE_MARK, ARROW_STREAM_MARK)):
            return read_columnar(data, source, last_row)
        return read_delimited(data, source, last_row, decimal)
    except InputError as error:
        named = any(source in str(problem) for problem in error.problems)
        raise InputError(*error.problems, source="" if named else source) from error
