"""The labelled rows and columns of a workbook that may hold each strategy's total cost or effect."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from vopbrief.evidence import headings
from vopbrief.evidence.headings import Measure
from vopbrief.model.workbook.cells.addresses import DOWN, SHEET_SHIFT, Cell, place_of
from vopbrief.model.workbook.cells.book import Book
from vopbrief.model.workbook.labels import Labels

_MOST_STRATEGIES, _WIDEST_GAP, _LONGEST_LABEL, _MOST_LABELS = 20, 2, 70, 5_000
_COST = re.compile(r"costs?(?![a-z])", re.IGNORECASE)
_EFFECTS = {
    measure: re.compile(
        rf"(?:(?<![a-z])(?:{measure.value}){'|qalys?' * (measure is Measure.QALY)})(?![a-z])", re.IGNORECASE
    )
    for measure in (*headings.USUAL_MEASURES, Measure.UTILITY)
}
_FILLER = re.compile(
    r"\b(?:(?:sub-?)?tot(?:al)?|discounted|disc|expected|mean|average|lifetime|overall|sum|all|of|for|with|gained|deterministic|"
    r"per (?:patient|person|participant|head|capita)|in|gbp|usd|eur|aud|nzd|cad)\b|[£$€]|[_:()\[\],.]|\s[-–]\s",
    re.IGNORECASE,
)
_NOT_A_TOTAL = re.compile(r"\bratio|\brate\b|\bicer|\bcumul|[δ∆]|\bvs?\b|/ ?[qd]aly")
UNDISCOUNTED = re.compile(r"undisc|non.?disc|not disc|without disc", re.IGNORECASE)
_NOT_A_STRATEGY = re.compile(
    r"totals?|sum|mean|average|low(?:er)?|high(?:er)?|upper|min|max|s[de]|check|.*\bci\b.*|.*%"
)


@dataclass(frozen=True)
class Line:
    """`measure` is None for a cost, and `rest` is what its label says beyond that, such as "productivity"."""

    label: str
    measure: Measure | None
    rest: str
    cells: dict[str, Cell]
    # "c" and "e" may be anything.
    is_terse: bool = False

    @property
    def first(self) -> Cell:
        return next(iter(self.cells.values()))

    @property
    def strategies(self) -> frozenset[str]:
        return frozenset(map(headings.key, self.cells))


def result_lines(book: Book) -> list[Line]:
    labels = Labels(book)
    lines: list[Line] = []
    for sheet in book.every_sheet():
        texts = (cell for cell, value in sheet.values.items() if type(value) is str and len(value) <= _LONGEST_LABEL)
        measured = ((cell, found) for cell in texts if (found := _measure_in(labels.text_at(cell))))
        lines += _SheetLines(book, labels).found(islice(measured, _MOST_LABELS))
    lines += _by_name(book, labels)
    return [line for line in lines if 1 < len(line.cells) <= _MOST_STRATEGIES]


def lines_beside(book: Book, cost: Line) -> Iterator[Line]:
    """The unbroken rows or columns on each side of it, as far as a measure of health or a ratio."""
    labels, is_a_row = Labels(book), len({place_of(cell)[:2] for cell in cost.cells.values()}) == 1
    for step in (DOWN, -DOWN) if is_a_row else (1, -1):
        for offset in range(step, step * _MOST_STRATEGIES, step):
            cells = {name: cell + offset for name, cell in cost.cells.items()}
            first = min(cells.values())
            if first >> SHEET_SHIFT != cost.first >> SHEET_SHIFT or any(
                type(book.stored(each)) is not float for each in cells.values()
            ):
                break
            label = labels.nearest_to_the_left(first) if is_a_row else labels.of_column(first)
            measure, rest = _measure_in(label) or (None, label)
            if not label or measure or _is_derived(label) or headings.effect_heading(label, Measure, anywhere=True):
                break
            yield Line(label, None, rest or label, cells)


def _measure_in(label: str) -> tuple[Measure | None, str] | None:
    """What a label measures, and the rest of it."""
    if label in ("c", "C", "e", "E"):
        return None if label in "cC" else Measure.EFFECT, ""
    found = [(measure, pattern) for measure, pattern in [(None, _COST), *_EFFECTS.items()] if pattern.search(label)]
    if not found or (found[0][0] is None and len(found) > 1) or _is_derived(label):
        return None
    measure, pattern = found[0]
    return measure, " ".join(
        _FILLER.sub(" ", pattern.sub(" ", headings.SCALED.sub(" ", label)).replace("_", " ")).split()
    )


def _is_derived(label: str) -> bool:
    plain = headings.key(label)
    return any(pattern.search(plain) for pattern in (headings.INCREMENT, headings.DERIVED, UNDISCOUNTED, _NOT_A_TOTAL))


def _is_a_strategy(name: str) -> bool:
    if not name or len(name) > _LONGEST_LABEL or (_measure_in(name) and len(name) > 1):
        return False
    return not (_is_derived(name) or _NOT_A_STRATEGY.fullmatch(headings.key(name)))


class _SheetLines:
    def __init__(self, book: Book, labels: Labels) -> None:
        self._book, self._labels = book, labels
        # Totals that each stand by a label of their own: (measure, what else it says) → strategy → cell.
        self._single: defaultdict[tuple[Measure | None, str], dict[str, Cell]] = defaultdict(dict)
        self._wording: dict[tuple[Measure | None, str], str] = {}

    def found(self, measured: Iterator[tuple[Cell, tuple[Measure | None, str]]]) -> Iterator[Line]:
        for cell, (measure, rest) in measured:
            label = self._labels.text_at(cell)
            for step in (1, DOWN):
                run = self._run(self._discounted(cell, step), step)
                named = [(name, each) for each in run if _is_a_strategy(name := self._across(each, step))]
                named = [pair for place, pair in enumerate(named) if not self._is_a_difference(pair[1], named[:place])]
                if len(dict(named)) == len(named) > 1:
                    yield Line(label, measure, rest, dict(named), len(label) == 1)
                elif len(run) == 1 and len(label) > 1:
                    self._note_single(cell, run[0], measure, rest, step)
        for key, cells in self._single.items():
            yield Line(self._wording[key], *key, cells)

    def _is_a_difference(self, cell: Cell, earlier: list[tuple[str, Cell]]) -> bool:
        """Whatever it is called."""
        value, *others = np.array([self._book.stored(each) for each in (cell, *dict(earlier).values())], dtype=float)
        with np.errstate(all="ignore"):
            gaps = np.subtract.outer(others, others)
            return bool(value) and all(others) and bool(np.isclose(gaps, value, rtol=1e-9, atol=0).any())

    def _note_single(self, label: Cell, cell: Cell, measure: Measure | None, rest: str, step: int) -> None:
        """Its label names its strategy, or else a heading over that label does."""
        over = self._heading_over(label) if step == DOWN else self._section_of(label)
        for name, key in ((rest, (measure, "")), (over, (measure, rest))):
            if _is_a_strategy(name):
                self._single[key].setdefault(name, cell)
                self._wording.setdefault(key, self._labels.text_at(label))

    def _discounted(self, label: Cell, step: int) -> Cell:
        """Where a label is merged over "Undiscounted" and "Discounted", the second. Else the label itself."""
        along = DOWN if step == 1 else 1
        for cell in range(label, label + 3 * along, along):
            if cell != label and self._book.stored(cell) is not None:
                break
            if headings.key(self._labels.text_at(cell + step)) == "discounted":
                return cell + step
        return label

    def _run(self, label: Cell, step: int) -> list[Cell]:
        """The calculated numbers that follow a label. Nothing, if they go on as a trace does."""
        sheet, run, gap = self._book.sheet(label >> SHEET_SHIFT), [], 0
        for cell in range(label + step, label + step * 3 * _MOST_STRATEGIES, step):
            value = sheet.values.get(cell)
            if type(value) is float and (cell in sheet.formulas or not value):
                run.append(cell)
                gap = 0
            elif value is not None or (gap := gap + 1) > (1 if run else _WIDEST_GAP):
                break
        if step == DOWN and UNDISCOUNTED.search(self._heading_over(label)):
            return []
        return run if len(run) <= _MOST_STRATEGIES + 5 else []

    def _across(self, cell: Cell, step: int) -> str:
        """The heading of a row's cell, or the label of a column's."""
        if step == 1:
            return self._labels.of_column(cell)
        return self._labels.nearest_to_the_left(cell)

    def _heading_over(self, label: Cell) -> str:
        """It may be merged over several columns."""
        if not place_of(label)[1]:
            return ""
        cells = [label - DOWN, *islice(self._labels.to_the_left(label - DOWN), 3)]
        return next(filter(None, map(self._labels.text_at, cells)), "")

    def _section_of(self, label: Cell) -> str:
        """The nearest words above it that have no number beside them."""
        above = islice(self._labels.above(label), 6)
        return next(
            (text for cell in above if (text := self._labels.text_at(cell)) and self._book.stored(cell + 1) is None), ""
        )


def _by_name(book: Book, labels: Labels) -> Iterator[Line]:
    """From defined names such as cost_new and qalys_new."""
    cells: defaultdict[Measure | None, dict[str, Cell]] = defaultdict(dict)
    for cell, name in labels.names.items():
        if book.written(cell) and type(book.stored(cell)) is float and (found := _measure_in(name)) and found[1]:
            cells[found[0]][found[1]] = cell
    costs = cells.pop(None, {})
    for measure, effects in cells.items():
        yield Line("", measure, "", {name: cell for name, cell in effects.items() if name in costs})
        yield Line("", None, "", {name: cell for name, cell in costs.items() if name in effects})
