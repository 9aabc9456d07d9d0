"""A table for people to read."""

import math
from dataclasses import dataclass

NONE = "–"
_LETTERS_A_LINE = 135


@dataclass(frozen=True)
class TextTable:
    """The first `text_columns` are words, set to the left; the rest are numbers."""

    title: str
    columns: list[str]
    rows: list[list[str]]
    note: str = ""
    text_columns: int = 1

    @property
    def lines(self) -> int:
        """About how many it takes on a page, in small type."""
        width = _LETTERS_A_LINE / max(self.text_columns, 2.6)
        rows = (math.ceil(max(map(len, row)) / width) for row in (self.columns, *self.rows))
        return 3 + math.ceil(len(self.note) / _LETTERS_A_LINE) + sum(rows)
