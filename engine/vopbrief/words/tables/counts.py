"""Counted events, as a table."""

import math

from vopbrief.words.style.numbers import number
from vopbrief.words.style.table import NONE, TextTable
from vopbrief.words.style.wording import Wording, quoted

_LARGEST_CROWD = 1e6


def _crowd(change: float) -> float:
    """Enough people for the change to be a whole number."""
    return min(10.0 ** max(math.ceil(-math.log10(change)), 3), _LARGEST_CROWD)


def counts_table(say: Wording) -> TextTable:
    """Each count's change from the comparator."""
    table, people = say.findings.counts(), say.people
    crowd = people or _crowd(min(filter(None, table["change"].abs()), default=1.0))
    has_ranges = bool((table["low"] != table["high"]).any())
    rows = []
    for row in table.itertuples():
        change = number(round(crowd * row.change, 2), 2, signed=True)
        if round(crowd * row.low, 2) != round(crowd * row.high, 2):
            change += f" ({number(crowd * row.low, 2, signed=True)} to {number(crowd * row.high, 2, signed=True)})"
        is_comparator = row.strategy == say.comparator
        rows.append(
            [
                row.count if is_comparator else "",
                row.strategy,
                number(crowd * row.mean),
                NONE if is_comparator else change,
            ]
        )
    whom = f"the {say.everyone}" if people else f"every {number(crowd)} people"
    note = f"For {whom}{f', {say.horizon}' if say.horizon else ''}, compared with {quoted(say.comparator)}."
    if say.outcomes.model and say.outcomes.model.settings.uncertainty == "multipliers":
        note += " These are at best estimates."
    change_heading = "Change (likely range)" if has_ranges else "Change"
    return TextTable("What the model counts", ["Count", "Option", "Number", change_heading], rows, note, 2)
