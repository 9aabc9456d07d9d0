"""What the words round a cell call it."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cached_property

from vopbrief.model.workbook.cells.addresses import DOWN, SHEET_SHIFT, Cell, in_sheet, place_of
from vopbrief.model.workbook.cells.book import Book
from vopbrief.model.workbook.wiring import named_area

_FURTHEST_LEFT, _FURTHEST_UP, _LONGEST_LABEL = 14, 60, 80
# A row with more numbers than this is a table over time or age.
_LONGEST_ROW = 12
_DESCRIBES = re.compile(r"descri|label|definition|meaning", re.IGNORECASE)
_HAS_A_WORD = re.compile(r"[^\W\d_]")
# Numbers that set up the model or its units. No one is uncertain about them.
_SETTING = re.compile(
    r"cohort|\bsimulations?\b|\biterations?\b|threshold|willingness|\bwtp\b|ceiling|cycle.?length|length .*cycle|"
    r"horizon|\bn.(?:cycles|samples|sims?)\b|number of cycles|"
    r"\b(?:days|weeks|months|cycles|hours).(?:per|in|a).(?:a |one )?(?:year|month|week|cycle|day)|"
    r"(?:price|cost|base|reference|start) year",
    re.IGNORECASE,
)


class Labels:
    def __init__(self, book: Book) -> None:
        self._book = book

    def text_at(self, cell: Cell) -> str:
        """Nothing, unless it holds words."""
        value = self._book.stored(cell)
        return " ".join(value.split()) if isinstance(value, str) and _HAS_A_WORD.search(value) else ""

    @cached_property
    def names(self) -> dict[Cell, str]:
        """The defined names of single cells."""
        areas = {name: named_area(self._book, text) for name, text in self._book.names.values()}
        return {area.first: name for name, area in areas.items() if area and area.size == 1 and name[:3] != "_xl"}

    def to_the_left(self, cell: Cell) -> Iterator[Cell]:
        return iter(range(cell - 1, cell - 1 - min(place_of(cell)[2], _FURTHEST_LEFT), -1))

    def above(self, cell: Cell) -> Iterator[Cell]:
        return iter(range(cell - DOWN, cell - DOWN * (1 + min(place_of(cell)[1], _FURTHEST_UP)), -DOWN))

    def of_row(self, cell: Cell) -> Cell | None:
        """The first words of its table's row, since those nearer to it are often a unit or a distribution."""
        values, found = self._book.sheet(cell >> SHEET_SHIFT).values, None
        for each in self.to_the_left(cell):
            if type(values.get(each)) is str and self.text_at(each):
                found = each
            elif found is not None and each not in values:
                break
        return found

    def nearest_to_the_left(self, cell: Cell) -> str:
        return next(filter(None, map(self.text_at, self.to_the_left(cell))), "")

    def of_column(self, cell: Cell) -> str:
        return next(filter(None, map(self.text_at, self.above(cell))), "")

    def is_an_input(self, cell: Cell, value: float) -> bool:
        """Whether a number that is typed in has a label, and is one that a reader might doubt."""
        if not value:
            return False
        row, name = self.of_row(cell), self.names.get(cell, "")
        if not name and (row is None or self._is_in_a_long_row(row)):
            return False
        is_a_year = value.is_integer() and 1950 <= value <= 2100 and "year" in self.of_column(cell).lower()
        return not is_a_year and not _SETTING.search(f"{name.replace('_', ' ')} {self.label(cell)}")

    def label(self, cell: Cell) -> str:
        """In words if there are any, and else its name or its place."""
        row = self.of_row(cell)
        label = "" if row is None else self.text_at(row)
        if row is not None and " " not in label:
            described = (each for each in range(row + 1, row + _FURTHEST_LEFT) if " " in self.text_at(each))
            label = next((self.text_at(each) for each in described if self._is_a_description(each)), label)
        label = label or self.names.get(cell) or self._just_above(cell) or f"The number in {self._book.address(cell)}"
        label = (label if " " in label else label.replace("_", " ")).strip(" :=*")
        if len(label) > _LONGEST_LABEL:
            label = re.split(r",|;| \(", label)[0]
        return label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 1].rsplit(" ", 1)[0] + "…"

    def told_apart(self, cells: Iterable[Cell]) -> dict[Cell, str]:
        """Each one's label, with its column's heading or its place where two would be alike."""
        labels = {cell: self.label(cell) for cell in cells}
        for more in (lambda cell: self.of_column(cell)[:30], in_sheet):
            counts = Counter(labels.values())
            longer = {
                cell: f"{label} ({more(cell)})" for cell, label in labels.items() if counts[label] > 1 and more(cell)
            }
            unique = Counter(longer.values())
            labels |= {cell: label for cell, label in longer.items() if unique[label] == 1 or more is in_sheet}
        return labels

    def name(self, cell: Cell, label: str, taken: Iterable[str]) -> str:
        """One that can be typed after --set."""
        row = self.of_row(cell)
        own = "" if row is None else self.text_at(row)
        name = self.names.get(cell) or (
            own if own.isidentifier() else "_".join(re.findall(r"[^\W_]+", label.lower())[:6])
        )
        name, used = name[:60] or "cell", set(taken)
        options = (name, f"{name}_{in_sheet(cell)}", f"{name}_{in_sheet(cell)}_{(cell >> SHEET_SHIFT) + 1}")
        return next((each for each in options if each not in used), f"{name}_{cell}")

    def _just_above(self, cell: Cell) -> str:
        return self.text_at(cell - DOWN) if place_of(cell)[1] else ""

    def _is_a_description(self, cell: Cell) -> bool:
        """Under a heading that says so."""
        return any(_DESCRIBES.search(text) and len(text) < 30 for text in map(self.text_at, self.above(cell)))

    def _is_in_a_long_row(self, label: Cell) -> bool:
        values = self._book.sheet(label >> SHEET_SHIFT).values
        return sum(type(values.get(label + step)) is float for step in range(1, _LONGEST_ROW + 4)) > _LONGEST_ROW
