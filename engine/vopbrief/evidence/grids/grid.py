"""One sheet's cells as they stand in the file, before anything is made of them."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from xlsxwriter.utility import xl_col_to_name

from vopbrief import limits
from vopbrief.case.formulas.graph import Array
from vopbrief.evidence.choices import Meaning

Mark = Literal[".", ","]
# First row, first column, last row and last column, from 0.
Merge = tuple[int, int, int, int]
BLANK, NUMBER, ERROR, WORD = range(4)
NEVER_CALCULATED = "#UNCALCULATED"
CURRENCY = r"(?:[A-Z]{0,3}[$£€¥₹]|NZD|AUD|USD|CAD|GBP|EUR|CHF|SEK|NOK|DKK|PLN|ZAR|JPY|kr\.?|zł)"
_SPACE = "\\s\u00a0\u202f\u2009"
_NUMBER_LIKE = (
    rf"'?(?:{CURRENCY}|[-+−–({_SPACE}])*[.,]?\d[\d.,'’{_SPACE}]*(?:[eE][-+]?\d+)?(?:{CURRENCY}|[-)%{_SPACE}])*"
    rf"|{CURRENCY}[{_SPACE}]*-|-[{_SPACE}]*{CURRENCY}"
)
_FAILED = r"(?i:#[^\s]{3,}|-?(?:na|n/a|nan|inf|infinity|null|error|err:\d+|failed|missing)|\.)"
_DATA_LIKE = re.compile(f"{_NUMBER_LIKE}|{_FAILED}")


def looks_like_data(cell: str) -> bool:
    return bool(_DATA_LIKE.fullmatch(cell.strip()[:100]))


def letter(position: int) -> str:
    """A column's letter in a spreadsheet, counting from 0."""
    return str(xl_col_to_name(position))


@dataclass
class Cells:
    """Part of a column. `numbers` holds those that the file stored as numbers, NaN elsewhere; `text` holds the rest."""

    text: Any = None
    numbers: Array | None = None

    @classmethod
    def of_text(cls, text: Any) -> "Cells":
        return cls(pc.utf8_trim_whitespace(text))

    @classmethod
    def of_values(cls, values: Sequence[object]) -> "Cells":
        stored = [type(value) in (float, int) for value in values]
        if all(stored):
            return cls(numbers=np.array(values, dtype=float))
        pairs = list(zip(values, stored, strict=True))
        text = pa.array(["" if is_number else str(value).strip() for value, is_number in pairs], pa.string())
        return cls(text, np.array([value if is_number else np.nan for value, is_number in pairs], dtype=float))

    @classmethod
    def joined(cls, parts: Sequence["Cells"]) -> "Cells":
        numbers = np.concatenate(
            [np.full(len(each), np.nan) if each.numbers is None else each.numbers for each in parts]
        )
        if all(each.text is None for each in parts):
            return cls(numbers=numbers)
        texts = [pa.repeat("", len(each)) if each.text is None else each.text for each in parts]
        return cls(pa.chunked_array([chunk for text in texts for chunk in getattr(text, "chunks", [text])]), numbers)

    def __len__(self) -> int:
        return len(self.text if self.numbers is None else self.numbers)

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

    def only(self, rows: np.ndarray | slice) -> "Cells":
        text = self.text
        if text is not None:
            text = text[rows] if isinstance(rows, slice) else text.filter(pa.array(rows))
        return Cells(text, None if self.numbers is None else self.numbers[rows])

    def taken(self, rows: np.ndarray) -> "Cells":
        return Cells(
            None if self.text is None else self.text.take(rows), None if self.numbers is None else self.numbers[rows]
        )

    def under(self, text: Sequence[str]) -> "Cells":
        """With these cells above it."""
        own = pa.repeat("", len(self)) if self.text is None else self.text
        chunks = [pa.array(text, pa.string()), *getattr(own, "chunks", [own])]
        numbers = None if self.numbers is None else np.r_[np.full(len(text), np.nan), self.numbers]
        return Cells(pa.chunked_array(chunks, pa.string()), numbers)

    def kinds(self) -> np.ndarray:
        kinds = np.zeros(len(self), dtype=np.int8) if self.numbers is None else (~np.isnan(self.numbers)).view(np.int8)
        if self.text is None:
            return kinds
        digits = np.asarray(pc.utf8_is_digit(self.text))
        kinds[digits] = NUMBER
        others = np.flatnonzero(np.asarray(pc.not_equal(self.text, "")) & ~digits)
        text = self.text.take(others)
        matches = [np.asarray(pc.match_substring_regex(text, f"^(?:{each})$")) for each in (_NUMBER_LIKE, _FAILED)]
        kinds[others] = np.select(matches, [NUMBER, ERROR], WORD)
        return kinds


@dataclass
class Grid:
    """The rows of `top` are kept as text, so that the `body` of a large file can be parsed straight to numbers."""

    source: str
    body: list[Cells]
    top: list[list[str]] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    # For a format that keeps its columns' names apart from its cells, and perhaps says what they hold.
    names: list[str] | None = None
    declared: dict[int, Meaning] = field(default_factory=dict)
    metadata: bytes | None = None
    # What a number such as 1.234 means when nothing else in the file says. None: it must be asked.
    usual_decimal: Mark | None = None
    known_decimal: Mark | None = None
    # For a text file, how many cells each row has.
    lengths: np.ndarray | None = None
    notices: list[str] = field(default_factory=list)
    # Its rows are the file's columns.
    is_turned: bool = False
    # Whether the formulas in these columns of a row are worked from the row above, in a format that shows them.
    recurs: Callable[[int, Sequence[int]], bool] | None = None

    @classmethod
    def of_rows(cls, source: str, rows: Sequence[Sequence[object]], merges: Sequence[Merge] = ()) -> "Grid":
        return cls(source, [Cells.of_values(values) for values in zip(*rows, strict=True)], merges=list(merges))

    @property
    def width(self) -> int:
        return len(self.body)

    @property
    def height(self) -> int:
        return len(self.top) + len(self.body[0]) if self.body else 0

    @cached_property
    def kinds(self) -> np.ndarray:
        """Shape (columns, rows)."""
        kinds = np.zeros((self.width, self.height), dtype=np.int8)
        for position, cells in enumerate(self.body):
            kinds[position, len(self.top) :] = cells.kinds()
        if self.top and self.body:
            flat = Cells(pa.array([cell for row in self.top for cell in row], pa.string()))
            kinds[:, : len(self.top)] = flat.kinds().reshape(len(self.top), -1).T
        return kinds

    def cell(self, row: int, column: int) -> str:
        if row < len(self.top):
            return self.top[row][column]
        cells, index = self.body[column], row - len(self.top)
        if cells.numbers is not None and not np.isnan(cells.numbers[index]):
            return f"{cells.numbers[index]:.15g}"
        return "" if cells.text is None else str(cells.text[index].as_py())

    def cells(self, column: int, rows: range) -> Cells:
        above = len(self.top)
        below = self.body[column].only(slice(max(rows.start - above, 0), max(rows.stop - above, 0)))
        return below if rows.start >= above else below.under([row[column] for row in self.top[rows.start : rows.stop]])


@dataclass
class Sheet:
    """Read only when it is wanted, so that the limits on size apply to it alone. A plain table has no name."""

    name: str | None
    read: Callable[[], Grid]
    hidden: bool = False
    size_in_bytes: int = 0

    @cached_property
    def grid(self) -> Grid:
        return self.read()


def enforce_shape(rows: int, columns: int, source: str) -> None:
    for name, amount in (("rows", rows), ("columns", columns), ("cells", rows * columns)):
        limits.enforce(name, amount, source)
