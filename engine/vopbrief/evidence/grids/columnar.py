"""Parquet, Arrow IPC and data frames, which keep their columns' names apart from their cells."""

import re
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from vopbrief import limits
from vopbrief.errors import InputError, excerpt, refusal
from vopbrief.evidence.grids.grid import Cells, Grid, enforce_shape

METADATA_KEY = b"vopbrief"
PARQUET_MARK, ARROW_FILE_MARK, ARROW_STREAM_MARK = b"PAR1", b"ARROW1", b"\xff\xff\xff\xff"
MARKS = (PARQUET_MARK, ARROW_FILE_MARK, ARROW_STREAM_MARK)
_NUMERIC_KINDS = (pa.types.is_integer, pa.types.is_floating, pa.types.is_decimal, pa.types.is_boolean)
_COMPRESSED_FRAME = re.compile(rb"\x28\xb5\x2f\xfd|\x04\x22\x4d\x18")


def read_columnar(data: bytes, source: str) -> Grid:
    try:
        table = _read_parquet(data, source) if data.startswith(PARQUET_MARK) else _read_arrow(data, source)
        enforce_shape(table.num_rows, table.num_columns, source)
        table.validate(full=True)
        while any(pa.types.is_struct(kind) for kind in table.schema.types):
            table = table.flatten()
            enforce_shape(table.num_rows, table.num_columns, source)
        limits.enforce("unpacked_mb", sum(map(_expanded_bytes, table.columns)) / 1e6, source)
        body = [_cells(name, table.column(position), source) for position, name in enumerate(table.column_names)]
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError) as error:
        raise refusal(source, "The Parquet or Arrow file is damaged.", "Write it again.") from error
    return Grid(source, body, names=table.column_names, metadata=(table.schema.metadata or {}).get(METADATA_KEY))


def grid_of_frame(frame: pd.DataFrame, source: str) -> Grid:
    enforce_shape(len(frame), frame.shape[1], source)
    body, text_bytes = [], 0
    for _, column in frame.items():
        if pd.api.types.is_numeric_dtype(column):
            body.append(Cells(numbers=column.to_numpy(dtype=float, na_value=np.nan)))
            continue
        text = ["" if pd.isna(cell) else str(cell) for cell in column]
        text_bytes += sum(map(len, text))
        limits.enforce("unpacked_mb", text_bytes / 1e6, source)
        body.append(Cells.of_text(pa.array(text, pa.string())))
    return Grid(source, body, names=list(map(str, frame.columns)))


def _read_parquet(data: bytes, source: str) -> Any:
    described = pq.read_metadata(pa.BufferReader(data))
    groups = [described.row_group(index) for index in range(described.num_row_groups)]
    enforce_shape(sum(group.num_rows for group in groups), described.num_columns, source)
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
    opener = pa.ipc.open_file if data.startswith(ARROW_FILE_MARK) else pa.ipc.open_stream
    return opener(pa.BufferReader(data)).read_all()


def _expanded_bytes(cells: Any) -> int:
    kind = cells.type
    if pa.types.is_dictionary(kind) and "string" in str(kind.value_type):
        lengths = (pc.binary_length(_text(chunk.dictionary)).take(chunk.indices) for chunk in cells.chunks)
        return sum(pc.sum(each).as_py() or 0 for each in lengths)
    return cells.nbytes


def _cells(name: str, cells: Any, source: str) -> Cells:
    kind = cells.type.value_type if pa.types.is_dictionary(cells.type) else cells.type
    if any(is_kind(kind) for is_kind in _NUMERIC_KINDS):
        return Cells(numbers=np.asarray(pc.cast(cells, pa.float64(), safe=False)))
    if pa.types.is_nested(kind) or "binary" in str(kind):
        raise refusal(
            source, f"The column {excerpt(name)} holds lists or binary data.", "Give each cell one number or name."
        )
    if pa.types.is_dictionary(cells.type):
        cells = pa.chunked_array([_text(each.dictionary).take(each.indices) for each in cells.chunks], pa.string())
    return Cells.of_text(pc.fill_null(_text(cells), ""))


def _text(cells: Any) -> Any:
    return pc.cast(cells, pa.string())
