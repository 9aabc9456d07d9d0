"""Every function, by its name without Excel's _xlfn prefix."""

from vopbrief.model.workbook.functions import (
    arithmetic,
    arrays,
    criteria,
    distributions,
    logic,
    lookups,
    ranges,
    strings,
    sums,
)
from vopbrief.model.workbook.functions.table import FUNCTIONS, OMITTED, Function

FAMILIES = arithmetic, arrays, criteria, distributions, logic, lookups, ranges, strings, sums
__all__ = ["FAMILIES", "FUNCTIONS", "OMITTED", "Function"]
