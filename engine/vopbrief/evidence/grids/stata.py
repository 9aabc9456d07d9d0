"""Stata's .dta."""

import io
import re
import warnings

import pandas as pd

from vopbrief import limits
from vopbrief.evidence.grids.columnar import grid_of_frame
from vopbrief.evidence.grids.grid import Grid, enforce_shape

# Newer files begin with a tag; older ones with their version, their byte order and a 1.
MARK = re.compile(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01")
_BOOTSTRAPPED = re.compile(r"_bs_\d+ r\((\w+)\)")


def read_stata(data: bytes, source: str) -> Grid:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        _measure(data, source)
        with pd.read_stata(io.BytesIO(data), convert_dates=False, convert_categoricals=False, iterator=True) as file:
            frame, labels, value_labels = file.read(), file.variable_labels(), file.value_labels()
            # pandas refuses two values that share a label, and has no public way to say whose labels are whose.
            for name, label_set in zip(frame, file._lbllist, strict=True):
                if words := value_labels.get(label_set):
                    frame[name] = _labelled(frame[name], words)
    # A bootstrap numbers its columns, and keeps their names in labels such as r(inc_cost).
    names = {name: found[1] for name, label in labels.items() if (found := _BOOTSTRAPPED.fullmatch(f"{name} {label}"))}
    return grid_of_frame(frame.rename(columns=names), source)


def _labelled(codes: pd.Series, words: dict[int, str]) -> pd.Series:
    if not codes.isin(list(words)).any():
        return codes
    return codes.map({code: words.get(code, f"{code:.15g}") for code in codes.dropna().unique().tolist()})


def _measure(data: bytes, source: str) -> None:
    """From the first row. Any number of cells can point to one long text, which is then written out for each."""
    with pd.read_stata(io.BytesIO(data), convert_dates=False, convert_categoricals=False, iterator=True) as file:
        columns = len(file.variable_labels())
        rows = file._nobs  # pandas has no public way to ask without reading them all.
        enforce_shape(rows, columns, source)
        text_columns = len(file.read(1).select_dtypes(exclude="number").columns) if rows else 0
        longest = max(map(len, getattr(file, "GSO", {}).values()), default=0)
    limits.enforce("unpacked_mb", rows * text_columns * longest / 1e6, source)
