"""Pairing lines of costs with lines of effects, and judging which pair is the model's result."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, permutations
from typing import Any

import numpy as np

from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.context import HEALTH_SYSTEM, SOCIETAL, WIDER_COSTS
from vopbrief.evidence import headings
from vopbrief.evidence.headings import USUAL_CARE, WIDER, Measure
from vopbrief.evidence.workbooks.loading import is_ranked
from vopbrief.evidence.workbooks.own_ratios import lines_behind_ratios
from vopbrief.evidence.workbooks.result_lines import UNDISCOUNTED, Line, lines_beside, result_lines
from vopbrief.model.workbook.cells.addresses import SHEET_SHIFT, Cell, place_of
from vopbrief.model.workbook.cells.calculation import Calculation
from vopbrief.model.workbook.cells.formulas import Formulas
from vopbrief.model.workbook.cells.references import moved
from vopbrief.model.workbook.labels import Labels

HEALTH = re.compile(
    r"health ?(?:system|care|service|sector)|^health$|\bnhs\b|payer|^direct(?: medical)?$|^medical$", re.IGNORECASE
)
_PRESENTED = re.compile(r"result|analysis|summary|output|base.?case|dashboard", re.IGNORECASE)
_UNITS: dict[Measure | None, str] = {Measure.DALY: "DALY", Measure.LIFE_YEAR: "life-year"}
_FURTHEST_APART, _FURTHEST_TITLE, _MOST_LINES, _MOST_COPIES = 30, 10, 60, 10


@dataclass(frozen=True)
class ResultTable:
    """`strategies` begin with the likely comparator. It is `confirmed` if the workbook's own ICER follows from it."""

    strategies: list[str]
    effect: Line
    cost: Line
    beside: list[Line]
    values: Array  # (cost and effect, strategies)
    confirmed: bool

    @property
    def cells(self) -> list[Cell]:
        return [*self.cost.cells.values(), *self.effect.cells.values()]


def cell_of(line: Line, strategy: str) -> Cell:
    return next(cell for name, cell in line.cells.items() if headings.key(name) == headings.key(strategy))


class ResultFinder:
    def __init__(self, formulas: Formulas) -> None:
        self._formulas, self._book = formulas, formulas.book

    @cached_property
    def tables(self) -> list[ResultTable]:
        """The likeliest, of which no two hold the same numbers."""
        alike: defaultdict[frozenset[str], list[Line]] = defaultdict(list)
        for line in filter(self._is_live, result_lines(self._book)):
            alike[line.strategies].append(line)
        tables = [table for lines in alike.values() for table in self._paired(lines[:_MOST_LINES])]
        tables = tables or self._paired([*filter(self._is_live, lines_behind_ratios(self._formulas))])
        tables = [each for each in tables if each.confirmed or not (each.cost.is_terse or each.effect.is_terse)]
        counted = [each for each in tables if not self._is_undiscounted(each)] or tables
        # A utility may be an input, unless it stands beside the life-years.
        with_years = [each.cost for each in counted if each.effect.measure is Measure.LIFE_YEAR]
        tables = [
            each
            for each in counted
            if each.effect.measure is not Measure.UTILITY or each.confirmed or each.cost in with_years
        ]
        best = min(map(_merit, tables), default=None)
        distinct: list[ResultTable] = []
        for table in sorted((each for each in tables if _merit(each) == best), key=self._presentation):
            if not any(_holds_the_same(other, table) for other in distinct):
                distinct.append(table)
        return distinct

    def parts(self, table: ResultTable) -> list[Line]:
        """If its cost is only one line of a breakdown, such as "Hospital costs": those that no other line adds up."""
        if not table.cost.rest or WIDER.search(table.cost.rest):
            return []
        lines = [table.cost, *(each for each in lines_beside(self._book, table.cost) if not WIDER.search(each.label))]
        wholes = [line for line in lines if not any(self._includes(other, line) for other in lines)]
        is_a_wider_total = table.cost not in wholes and any(WIDER.search(each.rest) for each in table.beside)
        return [] if wholes == [table.cost] or is_a_wider_total else sorted(wholes, key=lambda line: line.first)

    def title(self, table: ResultTable, about: str = "") -> Cell | None:
        """The nearest words above it that begin a row, and are not its own labels."""
        labels, first = Labels(self._book), min(table.cells)
        for cell in islice(labels.above(first), _FURTHEST_TITLE):
            row = [each for each in (*labels.to_the_left(cell), cell) if labels.text_at(each)]
            text = labels.text_at(row[0]) if len(row) == 1 else ""
            # A row with numbers is one of the table's own. A setting, which has one, is found by what it is about.
            is_a_title = about in text.lower() if about else type(self._book.stored(cell)) is not float
            if text not in ("", table.cost.label) and is_a_title:
                return row[0]
        return None

    def choices(self, table: ResultTable, parts: Sequence[Line] = ()) -> dict[str, Any]:
        """What choosing this table says. `parts` are added up in place of its cost."""
        costs, kinds = self._costs(table)
        if parts and HEALTH_SYSTEM in costs:
            del costs[HEALTH_SYSTEM]
            added = {f"{headings.key(line.rest)} part": line for line in parts}
            costs, kinds = added | costs, kinds | dict.fromkeys(added, "part")
        elif list(costs) == [HEALTH_SYSTEM] and not HEALTH.search(table.cost.rest) and self._is_societys(table):
            costs, kinds = {SOCIETAL: table.cost}, {SOCIETAL: "total"}
        results = {
            name: {
                "effect": self._book.address(cell_of(table.effect, name)),
                "costs": {category: self._book.address(cell_of(line, name)) for category, line in costs.items()},
            }
            for name in table.strategies
        }
        choices: dict[str, Any] = {"model": {"results": results}} | ({"costs": kinds} if kinds else {})
        if unit := _UNITS.get(table.effect.measure):
            is_a_harm = table.effect.measure is Measure.DALY and not re.search(
                headings.GAINED, table.effect.label.lower()
            )
            choices |= {"effect_unit": f"{unit} averted" if unit == "DALY" and not is_a_harm else unit}
            choices |= {"less_is_better": is_a_harm}
        if headings.is_lost(table.effect.label):
            choices |= {"less_is_better": True}
        signs = {code for sign, code in (("£", "GBP"), ("€", "EUR")) if sign in table.cost.label}
        return choices | ({"currency": signs.pop()} if len(signs) == 1 else {})

    def _is_live(self, line: Line) -> bool:
        return not any(map(self._is_pasted, line.cells.values())) and not is_ranked(self._formulas, line.first)

    def _is_undiscounted(self, table: ResultTable) -> bool:
        title = self.title(table)
        return title is not None and bool(UNDISCOUNTED.match(str(self._book.stored(title))))

    def _is_societys(self, table: ResultTable) -> bool:
        """A title that a formula writes follows a switch, which is asked about."""
        title = self.title(table, "perspective")
        if title is None or self._book.written(title):
            return False
        return headings.is_societys(str(self._book.stored(title)), self._book.stored(title + 1))

    def _paired(self, lines: list[Line]) -> list[ResultTable]:
        costs, tables = [line for line in lines if line.measure is None], []
        for effect in (line for line in lines if line.measure is not None):
            near = [
                line for line in costs if _distance(line, effect) <= _FURTHEST_APART or not (line.label or effect.label)
            ]
            names = list(effect.cells)
            for cost in near:
                values = np.array(
                    [[self._book.stored(cell_of(line, name)) for name in names] for line in (cost, effect)], dtype=float
                )
                if np.isfinite(values).all() and np.abs(values).max() < 1e100 and values.any(axis=1).all():
                    tables.append(self._table(names, effect, cost, near, values))
        # Side by side, each table's effects go with its own costs.
        return [each for each in tables if not any(_is_nearer(other, each) for other in tables)]

    def _table(self, names: list[str], effect: Line, cost: Line, near: list[Line], values: Array) -> ResultTable:
        pairs = list(permutations(range(len(names)), 2))
        gaps = np.array([values[:, one] - values[:, other] for one, other in pairs])
        with np.errstate(all="ignore"):
            ratios = (gaps[:, 0] / gaps[:, 1])[
                np.abs(gaps[:, 1]) != 1
            ]  # Else the difference in cost would pass for it.
        subtracted = [other for (_, other), gap in zip(pairs, gaps[:, 0], strict=True) if self._is_calculated(gap)]
        usual = [place for place, name in enumerate(names) if USUAL_CARE.search(name)]
        # Some workbooks give a saving, and so take their differences the other way round.
        first = usual[0] if len(usual) == 1 else max(range(len(names)), key=subtracted.count)
        order = sorted(range(len(names)), key=lambda place: place != first)
        confirmed = any(self._is_calculated(sign * ratio) for ratio in ratios for sign in (1, -1))
        return ResultTable([names[place] for place in order], effect, cost, near, values[:, order], confirmed)

    def _costs(self, table: ResultTable) -> tuple[dict[str, Line], dict[str, str]]:
        """By category, and how those whose names leave it open relate to the health system's."""
        lines = sorted(table.beside, key=lambda line: _distance(line, table.cost))
        wider = {_category(line): line for line in reversed(lines) if WIDER.search(line.rest)}
        own = [line for line in lines if HEALTH.search(line.rest) and not WIDER.search(line.rest)]
        if not wider:
            return {HEALTH_SYSTEM: table.cost}, {}
        main = next(iter(own), None) or next((line for line in lines if not line.rest), table.cost)
        wider = dict(sorted(wider.items(), key=lambda pair: pair[1].first))
        if included := {name: line for name, line in wider.items() if self._includes(main, line)}:
            return {headings.TOTAL: main} | included, {headings.TOTAL: "total"} | dict.fromkeys(included, "addition")
        totals = [name for name, line in wider.items() if self._includes(line, main)]
        parts = {
            name: line
            for name, line in wider.items()
            if name not in totals
            and not any(
                other is not line and key not in totals and self._includes(other, line) for key, other in wider.items()
            )
        }
        if totals:
            return {HEALTH_SYSTEM: main} | parts | {SOCIETAL: wider[totals[-1]]}, {SOCIETAL: "total"}
        return {HEALTH_SYSTEM: main} | parts, {}

    def _includes(self, whole: Line, part: Line) -> bool:
        """Whether one is worked out from the other."""
        if whole is part:
            return False
        name = next(iter(whole.cells))
        calculation = Calculation(self._formulas)
        calculation.result(cell_of(whole, name))
        return self._origin(cell_of(part, name)) in calculation.values

    @cached_property
    def _calculated(self) -> Array:
        sheets = self._book.every_sheet()
        numbers = [
            value for sheet in sheets for cell in sheet.formulas if type(value := sheet.values.get(cell)) is float
        ]
        return np.unique([*numbers, np.inf])

    def _is_calculated(self, value: float) -> bool:
        if not value or not np.isfinite(value):
            return False
        low = value - 1e-9 * abs(value)
        return bool(self._calculated[np.searchsorted(self._calculated, low)] <= value + 1e-9 * abs(value))

    def _origin(self, cell: Cell) -> Cell:
        """Past the cells that only copy it."""
        for _ in range(_MOST_COPIES):
            written = self._book.written(cell)
            formula = self._formulas.of(written) if written and not written.area else None
            if formula is None or formula.functions or len(formula.reads) != 1 or formula.size > 2:
                break
            cell = moved(formula.reads[0], cell)
        return cell

    def _is_pasted(self, cell: Cell) -> bool:
        """A number that a macro left, or the mean of its draws."""
        written = self._book.written(self._origin(cell))
        return self._formulas.of(written).functions == {"AVERAGE"} if written else bool(self._book.stored(cell))

    def _presentation(self, table: ResultTable) -> tuple[object, ...]:
        """Of copies, the one that the author shows, with the fullest names."""
        sheet = self._book.sheet_names[table.cost.first >> SHEET_SHIFT]
        return not table.cost.label, not _PRESENTED.search(sheet), -len(table.beside), table.cost.first


def _merit(table: ResultTable) -> tuple[object, ...]:
    """The least is the best. Whole costs come before the parts, which no ICER confirms by chance."""
    assert table.effect.measure is not None
    is_whole = not table.cost.rest or bool(HEALTH.search(table.cost.rest) or WIDER.search(table.cost.rest))
    parts = 0 if table.confirmed else bool(table.effect.rest) + (not is_whole)
    return not table.confirmed, parts, table.effect.measure in (Measure.LIFE_YEAR, Measure.UTILITY)


def _holds_the_same(one: ResultTable, other: ResultTable) -> bool:
    """Or the same effects with a wider cost from beside them, which is taken anyway."""
    if one.values.shape != other.values.shape:
        return False
    costs, effects = (
        np.allclose(np.sort(one.values[row]), np.sort(other.values[row]), rtol=1e-9, atol=0) for row in (0, 1)
    )
    has_wider = any(WIDER.search(line.rest) for line in one.beside)
    return effects and (costs or has_wider)


def _is_nearer(one: ResultTable, other: ResultTable) -> bool:
    same_labels = (one.cost.label, one.effect.label) == (other.cost.label, other.effect.label)
    shares_a_line = one.cost is other.cost or one.effect is other.effect
    is_better = (not one.confirmed, _distance(one.cost, one.effect)) < (
        not other.confirmed,
        _distance(other.cost, other.effect),
    )
    return same_labels and shares_a_line and is_better


def _distance(one: Line, other: Line) -> float:
    (sheet, row, column), (other_sheet, other_row, other_column) = place_of(one.first), place_of(other.first)
    return abs(row - other_row) + abs(column - other_column) if sheet == other_sheet else np.inf


def _category(line: Line) -> str:
    category = headings.category(line.rest.lower().removesuffix(" perspective"))
    return WIDER_COSTS if category == "wider" else category
