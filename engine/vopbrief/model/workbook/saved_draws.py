"""Comparing our PSA with the draws that the workbook's own macro pasted in. A right base case does not prove a PSA."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby, islice

import numpy as np

from vopbrief.case.formulas.graph import Array
from vopbrief.model.interface import Compared
from vopbrief.model.workbook.cells.addresses import COLUMN_MASK, DOWN, Cell, in_sheet
from vopbrief.model.workbook.cells.book import Book, plain_name
from vopbrief.model.workbook.labels import Labels
from vopbrief.model.workbook.wiring import EFFECT, Wiring

_FEWEST_DRAWS, _ROWS_ABOVE = 30, 6
# In standard errors. Chance alone passes this in fewer than one comparison in ten thousand.
_FURTHEST = 4.0
_MEASURES = {True: re.compile(r"qaly|daly|\beff", re.IGNORECASE), False: re.compile(r"cost", re.IGNORECASE)}
_INCREMENT = re.compile(r"\binc|diff|delta|[Δ∆]", re.IGNORECASE)
_OTHER = re.compile(r"undisc|icer|per qaly|/|net|nmb|cumul|running", re.IGNORECASE)


def pasted_columns(book: Book) -> Iterator[tuple[Cell, Array]]:
    """Long runs of typed numbers that jump about as draws do, each with its first cell."""
    for sheet in book.every_sheet():
        columns: defaultdict[int, list[Cell]] = defaultdict(list)
        for cell, value in sheet.values.items():
            if type(value) is float and cell not in sheet.formulas:
                columns[cell & COLUMN_MASK].append(cell)
        for cells in (each for each in columns.values() if len(each) >= _FEWEST_DRAWS):
            for _, group in groupby(enumerate(cells), lambda pair: pair[1] - pair[0] * DOWN):
                run = [cell for _, cell in group]
                values = np.array([sheet.values[cell] for cell in run], dtype=float)
                if (
                    len(run) >= _FEWEST_DRAWS
                    and np.abs(values).max() < 1e100
                    and np.diff(values).var() > values.var() > 0
                ):
                    yield run[0], values


def compared(book: Book, wiring: Wiring, ours: Mapping[Cell, Array]) -> list[Compared]:
    """A column is known by a live cell above it, which shows one of our results, or else by its heading."""
    labels, found = Labels(book), []
    series = list(_series(book, wiring, ours))
    for first, theirs in pasted_columns(book):
        above = list(islice(labels.above(first), _ROWS_ABOVE))
        live = [
            value for cell in above if book.written(cell) and isinstance(value := book.stored(cell), float) and value
        ]
        heading = plain_name(" ".join(islice(filter(None, map(labels.text_at, above)), 2)))
        matches = [each for each in series if np.isclose(live, each.stored, rtol=1e-9, atol=0).any()]
        if not live and (named := [each for each in series if each.is_called(heading)]):
            # A name may be part of another, as "drug" is of "no drug".
            longest = max(len(each.strategy) for each in named)
            matches = [each for each in named if len(each.strategy) == longest]
        if matches:
            cells = f"{book.address(first)}:{in_sheet(first + DOWN * (len(theirs) - 1))}"
            each_way = [_comparison(cells, theirs, each.draws) for each in matches]
            found.append(max(each_way, key=lambda each: each.agrees))
    return found


@dataclass(frozen=True)
class _Series:
    """A result, or with no `strategy` the difference between two."""

    strategy: str
    is_effect: bool
    has_a_heading: bool
    stored: float
    draws: Array

    def is_called(self, heading: str) -> bool:
        if not self.has_a_heading or _OTHER.search(heading) or _MEASURES[not self.is_effect].search(heading):
            return False
        is_increment = bool(_INCREMENT.search(heading))
        if not _MEASURES[self.is_effect].search(heading) or is_increment == bool(self.strategy):
            return False
        # Any other word may mean a part of the total, such as one state's costs.
        rest = set(re.findall(r"[^\W\d_]+", heading.replace(self.strategy, " ") if self.strategy else heading))
        usual = r"total|discounted|mean|costs?|[qd]alys?|eff\w*|inc\w*|diff\w*|delta|δ\w*|psa|results?"
        return self.strategy in heading and all(re.fullmatch(usual, word) for word in rest)


def _series(book: Book, wiring: Wiring, ours: Mapping[Cell, Array]) -> Iterator[_Series]:
    one_cost, is_a_pair = len(wiring.cost_measures) == 1, len(wiring.results) == 2
    for measure in wiring.measures:
        cells = {name: cell for name, each in wiring.results.items() if isinstance(cell := each.get(measure), int)}
        stored = {cell: value for cell in cells.values() if isinstance(value := book.stored(cell), float)}
        is_plain = measure == EFFECT or (one_cost and measure in wiring.cost_measures)
        for name, cell in cells.items():
            if cell in stored:
                yield _Series(plain_name(name), measure == EFFECT, is_plain, stored[cell], ours[cell])
                for other in stored.keys() - {cell}:
                    difference = stored[cell] - stored[other]
                    yield _Series("", measure == EFFECT, is_plain and is_a_pair, difference, ours[cell] - ours[other])


def _comparison(cells: str, theirs: Array, ours: Array) -> Compared:
    def agree(one: Array, other: Array) -> bool:
        # If the two are alike, our many draws say best how far their mean may stray.
        error = np.sqrt(max(one.var(), other.var()) * (1 / len(one) + 1 / len(other)))
        return bool(abs(one.mean() - other.mean()) <= _FURTHEST * error)

    alike = agree(theirs, ours) and agree(np.abs(theirs - theirs.mean()), np.abs(ours - ours.mean()))
    return Compared(
        cells, len(theirs), (float(theirs.mean()), float(theirs.std())), (float(ours.mean()), float(ours.std())), alike
    )
