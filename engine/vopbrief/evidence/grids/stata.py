"""Stata's .dta."""

import io
import re
import warnings

import pandas as pd

from vopbrief.evidence.grids.columnar import grid_of_frame
from vopbrief.evidence.grids.grid import Grid

# Newer files begin with a tag; older ones with their version, their byte order and a 1.
MARK = re.compile(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01")


def read_stata(data: bytes, source: str) -> Grid:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return grid_of_frame(pd.read_stata(io.BytesIO(data), convert_dates=False), source)
