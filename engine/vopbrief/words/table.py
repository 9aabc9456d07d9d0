"""A table for people to read."""

from dataclasses import dataclass

NONE = "–"


@dataclass(frozen=True)
class Table:
    """The first `text_columns` are words, set to the left; the rest are numbers."""

    title: str
    columns: list[str]
    rows: list[list[str]]
    note: str = ""
    text_columns: int = 1
