"""A table as it stood in its file: named columns of cells, each row with its own number."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, Literal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from xlsxwriter.utility import xl_col_to_name

from vopbrief.case.fields import LONGEST_NAME
from vopbrief.case.graph import Array
from vopbrief.errors import excerpt, refusal

Mark = Literal[".", ","]
HEAD_ROWS = 60
_ROWS_ABOVE = 6
CURRENCY = r"(?:[A-Z]{0,3}[$£€¥₹]|NZD|AUD|USD|CAD|GBP|EUR|CHF|SEK|NOK|DKK|PLN|ZAR|JPY|kr\.?|zł)"
_NUMBER_LIKE = re.compile(rf"(?:{CURRENCY}|[-+−(\s])*[.,]?\d[\d.,'’\s]*(?:[eE][-+]?\d+)?(?:{CURRENCY}|[-)%\s])*")
_FAILED = re.compile(r"#[\w/]{3,}[!?]?|-?(?:na|n/a|nan|inf|null)", re.IGNORECASE)


@dataclass
class Column:
    """`numbers` holds the cells that the file stored as numbers, NaN elsewhere; `text` holds the rest."""

    header: str
    letter: str
    text: Any = None
    numbers: Array | None = None

    @property
    def name(self) -> str:
        return self.header or f"column {self.letter}"

    @property
    def blank(self) -> np.ndarray:
        blank = np.isnan(self.numbers) if self.numbers is not None else True
        return blank & np.asarray(pc.equal(self.text, "")) if self.text is not None else np.asarray(blank)

    def labels(self) -> Any:
        """Every cell as text."""
        if self.numbers is None:
            return self.text
        written = pc.cast(pa.array(self.numbers, from_pandas=True), pa.string())
        return pc.coalesce(written, "" if self.text is None else self.text)

    def only(self, rows: np.ndarray) -> "Column":
        text = None if self.text is None else self.text.filter(pa.array(rows))
        return Column(self.header, self.letter, text, None if self.numbers is None else self.numbers[rows])


@dataclass
class RawTable:
    source: str
    columns: list[Column]
    rows: np.ndarray
    # What a number such as 1.234 means when nothing else in the file says. None: it must be asked.
    usual_decimal: Mark | None = "."
    notices: list[str] = field(default_factory=list)
    metadata: bytes | None = None
    known_decimal: Mark | None = None

    def place(self, column: Column, index: int | None = None) -> str:
        row = "" if index is None else f"row {self.rows[index]}, "
        return f"{self.source}, {row}column {column.letter}" + (f" ({excerpt(column.header)})" if column.header else "")


def column_of(header: str, position: int, text: Any = None, numbers: Array | None = None) -> Column:
    header = " ".join("".join(each if each.isprintable() else " " for each in header).split())
    if len(header) > LONGEST_NAME:
        raise refusal(f"column {xl_col_to_name(position)}", f"The heading has over {LONGEST_NAME} characters.")
    return Column(header, xl_col_to_name(position), None if text is None else pc.utf8_trim_whitespace(text), numbers)


def looks_like_data(cell: str) -> bool:
    cell = cell.strip()[:100]
    return bool(_NUMBER_LIKE.fullmatch(cell) or _FAILED.fullmatch(cell))


def find_header(head: Sequence[Sequence[str]]) -> int | None:
    """The first wide row of words that has data directly under it. What lies above is a title."""
    filled = [(index, cells) for index, row in enumerate(head) if (cells := [cell for cell in row if cell.strip()])]
    widths = Counter(len(cells) for _, cells in filled if any(map(looks_like_data, cells)))
    if not widths:
        return None
    width = max(widths, key=lambda size: (widths[size], size))
    above = 0
    for (index, cells), (_, below) in pairwise(filled):
        data = sum(map(looks_like_data, cells))
        # A top row may have a few headings that are numbers, such as years, if it is unlike the row below.
        wordy = data == 0 or (index == filled[0][0] and data <= len(cells) / 4 and not _alike(cells, below))
        # One heading over two numbers is R's row names, or one column of decimal commas split in two.
        wide = 2 * len(cells) > width or (width == len(below) == 2 and all(map(looks_like_data, below)))
        if wordy and wide and any(map(looks_like_data, below)):
            return index
        # A few labelled summaries may stand above the headings, but rows of draws may not.
        above += len(cells) >= width and data > 0
        if len(cells) >= width and (data == len(cells) or above > _ROWS_ABOVE):
            return None
    return None


def _alike(cells: Sequence[str], below: Sequence[str]) -> bool:
    return list(map(looks_like_data, cells)) == list(map(looks_like_data, below))


def tidied(table: RawTable, header_row: int, has_title: bool, last_row: int | None) -> RawTable:
    """Without empty rows and columns, and without the rows after `last_row`. Each omission is noticed."""
    if has_title:
        table.notices.append(f"In {table.source}, the text above row {header_row} was taken as a title.")
    keep = np.ones(len(table.rows), dtype=bool)
    if last_row is not None and (table.rows > last_row).any():
        keep = table.rows <= last_row
        table.notices.append(f"In {table.source}, the rows after row {last_row} were left out, as chosen.")
    blanks = [column.blank for column in table.columns]
    keep &= ~np.all(blanks, axis=0)
    if not keep.any():
        raise refusal(table.source, "There are no rows of draws under the headings.")
    if skipped := np.count_nonzero(~keep[: np.flatnonzero(keep)[-1]]):
        table.notices.append(f"In {table.source}, {skipped:,} empty row{'s were' if skipped > 1 else ' was'} skipped.")
    columns = [
        column for column, blank in zip(table.columns, blanks, strict=True) if column.header or not blank[keep].all()
    ]
    table.columns = columns if keep.all() else [column.only(keep) for column in columns]
    table.rows = table.rows[keep]
    return table
