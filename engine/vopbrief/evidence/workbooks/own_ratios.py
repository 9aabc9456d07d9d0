"""The workbook's own ICER: a check on the cells that were taken for its results, and a way to find them."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from vopbrief.case.schema.context import whose_health
from vopbrief.evidence.headings import Measure
from vopbrief.evidence.workbooks.result_lines import Line
from vopbrief.model.workbook.cells.addresses import DOWN, SHEET_SHIFT, Cell
from vopbrief.model.workbook.cells.book import Book, Sheet
from vopbrief.model.workbook.cells.formulas import Formulas
from vopbrief.model.workbook.cells.references import moved
from vopbrief.model.workbook.labels import Labels
from vopbrief.model.workbook.wiring import EFFECT, Wiring

_RATIO = re.compile(r"(?i)\bic[eu]rs?\b|cost.{0,12}(?:per|/) ?(?:qaly|daly|ly|life)|cost.effectiveness ratio")
_FURTHEST, _MOST_RATIOS, _MOST_STEPS, _ROUNDING = 8, 40, 3, 0.02


class Mismatch(NamedTuple):
    """`is_reversed` if the two differ only in sign."""

    cell: Cell
    theirs: float
    ours: float
    is_reversed: bool


def mismatch(formulas: Formulas, wiring: Wiring) -> Mismatch | None:
    """None unless some ICER beside the results is worked from their effects, and none follows from the results."""
    book = formulas.book
    effects = {cell for each in wiring.results.values() if isinstance(cell := each[EFFECT], int)}
    sheets = map(book.sheet, sorted({cell >> SHEET_SHIFT for cell in effects}))
    theirs = {cell: value for cell, value in _ratios(book, sheets) if _reads(formulas, cell, effects)}
    ours = _possible_ratios(book, wiring)
    if not theirs or not ours.size:
        return None
    shares = np.divide.outer(np.array([*theirs.values()]), ours)
    # Costs may be in thousands, and effects in hundreds.
    fits = np.abs(np.abs(shares) / 10 ** np.round(np.log10(np.abs(shares))) - 1) < _ROUNDING
    if (fits & (shares > 0)).any():
        return None
    return Mismatch(*next(iter(theirs.items())), float(ours[0]), bool(fits.any()))


def lines_behind_ratios(formulas: Formulas) -> list[Line]:
    """The costs and the effects in the ICERs that are one difference over another, wherever those cells are."""
    book, labels = formulas.book, Labels(formulas.book)

    def read_by(cell: Cell) -> list[Cell]:
        written = book.written(cell)
        return [*dict.fromkeys(moved(ends[0], cell) for ends in formulas.of(written).mentions)] if written else []

    def names(cells: list[Cell]) -> list[str]:
        sheets = [book.sheet_names[cell >> SHEET_SHIFT] for cell in cells]
        found = (sheets, [*map(labels.of_column, cells)], [*map(labels.label, cells)])
        return next((each for each in found if all(each) and len(set(each)) == 2), [])

    pairs = []
    for cell, ratio in _ratios(book, book.every_sheet()):
        cells = read_by(cell)
        cells = [each for increment in cells for each in read_by(increment)] if len(cells) == 2 else cells
        values = [value for each in cells if type(value := book.stored(each)) is float and book.written(each)]
        if len(values) == len(cells) == 4 and np.isclose(ratio * (values[2] - values[3]), values[0] - values[1]):
            costs, effects = (dict(zip(names(pair), pair, strict=False)) for pair in (cells[1::-1], cells[:1:-1]))
            pairs += [(costs, effects)] if costs and list(costs) == list(effects) else []
    merged = [{name: cell for pair in pairs for name, cell in pair[side].items()} for side in (0, 1)]
    # Where one name has two cells, the ratios are of different analyses.
    if not pairs or any(not pair[side].items() <= merged[side].items() for pair in pairs for side in (0, 1)):
        return []
    return [Line("", None, "", merged[0]), Line("", Measure.EFFECT, "", merged[1])]


def _ratios(book: Book, sheets: Iterable[Sheet]) -> Iterator[tuple[Cell, float]]:
    labels = Labels(book)
    for sheet in sheets:
        named = (cell for cell, value in sheet.values.items() if type(value) is str and _RATIO.search(value[:80]))
        for label in islice(named, _MOST_RATIOS):
            for step in (1, DOWN):
                for cell in range(label + step, label + step * _FURTHEST, step):
                    if cell not in sheet.formulas and len(labels.text_at(cell)) > len("n/a"):
                        break
                    if cell in sheet.formulas and type(value := sheet.values.get(cell)) is float and abs(value) > 0:
                        yield cell, value


def _reads(formulas: Formulas, cell: Cell, wanted: set[Cell]) -> bool:
    """Directly, or through the increments."""
    cells = {cell}
    for _ in range(_MOST_STEPS):
        written = ((each, found) for each in islice(cells, 100) if (found := formulas.book.written(each)))
        cells = {moved(end, each) for each, found in written for ends in formulas.of(found).mentions for end in ends}
        if not cells.isdisjoint(wanted):
            return True
    return False


def _possible_ratios(book: Book, wiring: Wiring) -> np.ndarray:
    """For any two strategies, or one alone, and any choice of costs and health. The plainest comes first."""

    def stored(measure: str) -> np.ndarray:
        cells = (each.get(measure) for each in wiring.results.values())
        values = (book.stored(cell) if isinstance(cell, int) else None for cell in cells)
        return np.array([each if type(each) is float else 0.0 for each in values])

    costs = [stored(measure) for measure in wiring.cost_measures]
    health = [stored(EFFECT), *(stored(measure) for measure in wiring.measures if whose_health(measure))]
    every = np.sum(costs, axis=0)
    totals = [every, *costs, *(costs[0] + each for each in costs[1:]), *(every - each for each in costs)]

    def gaps(values: np.ndarray) -> np.ndarray:
        return np.r_[np.subtract.outer(values, values).ravel(), values]

    with np.errstate(all="ignore"):
        ratios = np.ravel(
            [gaps(cost) / gaps(effect) for effect in (health[0], np.sum(health, axis=0)) for cost in totals]
        )
    return ratios[np.isfinite(ratios) & (ratios != 0)]
