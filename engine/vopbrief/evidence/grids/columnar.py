"""Parquet and Arrow IPC."""

import re
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from vopbrief import limits
from vopbrief.errors import InputError, excerpt, refusal
from vopbrief.evidence.grids.table import Column, RawTable, column_of, tidied

METADATA_KEY = b"vopbrief"
PARQUET_MARK, ARROW_FILE_MARK, ARROW_STREAM_MARK = b"PAR1", b"ARROW1", b"\xff\xff\xff\xff"
_COMPRESSED_FRAME = re.compile(rb"\x28\xb5\x2f\xfd|\x04\x22\x4d\x18")


def read_columnar(data: bytes, source: str, last_row: int | None) -> RawTable:
    try:
        table = _read_parquet(data, source) if data.startswith(PARQUET_MARK) else _read_arrow(data, source)
        _enforce_shape(table.num_rows, table.num_columns, source)
        table.validate(full=True)
        limits.enforce("unpacked_mb", sum(map(_expanded_bytes, table.columns)) / 1e6, source)
        columns = [
            _column(name, position, table.column(position), source) for position, name in enumerate(table.column_names)
        ]
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError) as error:
        raise refusal(source, "The Parquet or Arrow file is damaged.", "Write it again.") from error
    metadata = (table.schema.metadata or {}).get(METADATA_KEY)
    return tidied(RawTable(source, columns, np.arange(table.num_rows) + 1, None, metadata=metadata), 0, False, last_row)


def _enforce_shape(rows: int, columns: int, source: str) -> None:
    for name, amount in (("rows", rows), ("columns", columns), ("cells", rows * columns)):
        limits.enforce(name, amount, source)


def _read_parquet(data: bytes, source: str) -> Any:
    described = pq.read_metadata(pa.BufferReader(data))
    groups = [described.row_group(index) for index in range(described.num_row_groups)]
    _enforce_shape(sum(group.num_rows for group in groups), described.num_columns, source)
    limits.enforce("unpacked_mb", sum(group.total_byte_size for group in groups) / 1e6, source)
    leaves = [described.schema.column(index) for index in range(described.num_columns)]
    if any(leaf.max_repetition_level or leaf.length > 32 for leaf in leaves):
        raise refusal(source, "A column holds lists or binary data.", "Give each cell one number or name.")
    # Repeated text stays packed until its full size has been checked.
    text = [leaf.path for leaf in leaves if leaf.physical_type == "BYTE_ARRAY"]
    return pq.ParquetFile(pa.BufferReader(data), read_dictionary=text).read()


def _read_arrow(data: bytes, source: str) -> Any:
    # Each compressed buffer begins with its unpacked length, which the library offers no way to ask for.
    starts = (frame.start() for frame in _COMPRESSED_FRAME.finditer(data))
    lengths = (int.from_bytes(data[start - 8 : start], "little") for start in starts if start % 8 == 0)
    limits.enforce("unpacked_mb", sum(length for length in lengths if length < 2**44) / 1e6, source)
    return (pa.ipc.open_file if data.startswith(ARROW_FILE_MARK) else pa.ipc.open_stream)(
        pa.BufferReader(data)
    ).read_all()


def _expanded_bytes(cells: Any) -> int:
    kind = cells.type
    if pa.types.is_dictionary(kind) and (
        pa.types.is_string(kind.value_type) or pa.types.is_large_string(kind.value_type)
    ):
        return sum(
            pc.sum(pc.binary_length(chunk.dictionary).take(chunk.indices)).as_py() or 0 for chunk in cells.chunks
        )
    return cells.nbytes


def _column(name: str, position: int, cells: Any, source: str) -> Column:
    kind = cells.type.value_type if pa.types.is_dictionary(cells.type) else cells.type
    if (
        pa.types.is_integer(kind)
        or pa.types.is_floating(kind)
        or pa.types.is_decimal(kind)
        or pa.types.is_boolean(kind)
    ):
        return column_of(name, position, numbers=np.asarray(pc.cast(cells, pa.float64(), safe=False)))
    if pa.types.is_nested(kind) or "binary" in str(kind):
        raise refusal(
            source, f"The column {excerpt(name)} holds lists or binary data.", "Give each cell one number or name."
        )
    return column_of(name, position, pc.fill_null(pc.cast(cells, pa.string()), ""))
