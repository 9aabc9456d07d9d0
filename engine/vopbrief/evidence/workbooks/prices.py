"""Finding the prices and the discount rates, from their labels and from which results they reach."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from vopbrief.model.workbook.cells.addresses import COLUMN_MASK, Cell
from vopbrief.model.workbook.cells.calculation import Calculation, Typed
from vopbrief.model.workbook.cells.graph import FREE, ancestors
from vopbrief.model.workbook.cells.values import Constant, Scalar
from vopbrief.model.workbook.labels import Labels
from vopbrief.model.workbook.wiring import Wiring

_MONEY = re.compile(r"price|cost|tariff|\bfee\b", re.IGNORECASE)
_PRICE = re.compile(r"price|acquisition", re.IGNORECASE)
_BOUGHT = re.compile(
    r"drug|medicine|vaccine|device|implant|prosthes|therapy|treatment|intervention|programme|\btest", re.IGNORECASE
)
_NOT_A_PRICE = re.compile(
    r"discount|rebate|\bs\.?[de]\b|standard (?:err|dev)|alpha|beta|year of|price year\b|inflat|index|admin|"
    r"monitor|companion|adverse|revision|subsequent|number of|\bshare\b|proportion",
    re.IGNORECASE,
)
_RATE = re.compile(r"discount|\bdisc\b|\bdr\b|^[coeuq]dr$", re.IGNORECASE)
_NOT_A_RATE = re.compile(r"price|\bpas\b|rebate|confiden|factor|monthly|weekly|per (?:cycle|month|week)", re.IGNORECASE)
_REBATE = re.compile(r"\bpas\b|rebate|discount|access scheme", re.IGNORECASE)
_HIGHEST_RATE, _MOST_TRIED = 0.15, 60


@dataclass(frozen=True)
class Price:
    """A number that moves only this strategy's costs. It is `likely` if its label says that it is what is bought."""

    cell: Cell
    label: str
    value: float
    strategy: str
    likely: bool


class _Marked(Calculation):
    def __init__(self, saved: Calculation, cells: set[Cell]) -> None:
        super().__init__(saved.formulas, saved.typed)
        self._cells = cells

    def constant(self, cell: Cell, value: Constant) -> Scalar:
        return self.graph.input(cell, value, FREE) if cell in self._cells and isinstance(value, float) else value


class PricesAndRates:
    """`saved` has calculated the base case."""

    def __init__(self, saved: Calculation, wiring: Wiring) -> None:
        self._saved, self._wiring, self._labels = saved, wiring, Labels(saved.book)
        self._numbers = {
            cell: value
            for cell, value in saved.values.items()
            if type(value) is float and value >= 0 and not saved.written(cell)
        }

    @cached_property
    def prices(self) -> list[Price]:
        comparator, found = next(iter(self._wiring.results)), []
        for cell in self._money:
            strategies = {strategy for strategy, _ in self._reach[cell]}
            if (
                len(strategies) == 1
                and comparator not in strategies
                and {each for _, each in self._reach[cell]} <= set(self._wiring.cost_measures)
            ):
                words, strategy = self._words[cell], strategies.pop()
                likely = _PRICE.search(words) or _BOUGHT.search(words) or strategy.lower() in words.lower()
                found.append(Price(cell, self._label(cell), self._numbers[cell], strategy, bool(likely)))
        return found

    def plain_prices(self) -> Iterator[Price]:
        """Each strategy's, where there can be little doubt which it is."""
        for strategy in self._wiring.results:
            likely = [each for each in self.prices if each.strategy == strategy and each.likely]
            named = [each for each in likely if _PRICE.search(self._words[each.cell])] or likely
            yield from named if len(named) == 1 else ()

    def net_of_a_rebate(self, price: Price) -> tuple[Cell, Cell | None] | None:
        """A rebate on the same strategy's costs, and the cell that has the price less that, if one does."""
        for rebate in self._rebates:
            if {strategy for strategy, _ in self._reach[rebate]} == {price.strategy}:
                net, values = price.value * (1 - self._numbers[rebate]), self._saved.values
                same = (
                    cell
                    for cell in self._saved.calculated
                    if type(each := values[cell]) is float and math.isclose(each, net)
                )
                return rebate, next(
                    (cell for cell in same if self._labels.of_row(cell) and self._is_the_only_use(price, cell)), None
                )
        return None

    def _is_the_only_use(self, price: Price, net: Cell) -> bool:
        rest = Calculation(self._saved.formulas, {**self._saved.typed, net: 1.0})
        for cell in self._wiring.result_cells:
            rest.result(cell)
        return price.cell not in rest.values

    @cached_property
    def _rebates(self) -> list[Cell]:
        shares = (cell for cell, words in self._words.items() if 0 < self._numbers[cell] < 1 and _REBATE.search(words))
        return list(shares)[:_MOST_TRIED]

    def cells_of(self, price: Price, probabilistic: Typed) -> list[Cell]:
        """If the PSA pastes over it, the mean that its draws are made from is the same price."""
        if price.cell not in probabilistic:
            return [price.cell]
        drawing = Calculation(self._saved.formulas, probabilistic)
        drawing.result(price.cell)
        row = price.cell & ~COLUMN_MASK
        same = (cell for cell, value in drawing.values.items() if value == price.value and cell & ~COLUMN_MASK == row)
        return [price.cell, *(cell for cell in same if not drawing.written(cell))]

    def discount(self) -> dict[str, Cell] | None:
        """A rate discounts the costs, or the effects, of every strategy."""
        everyone, rates = set(self._wiring.results), {}
        for stream, is_effect in (("costs", False), ("effects", True)):
            cells = [
                cell
                for cell in self._rates
                if {
                    strategy
                    for strategy, measure in self._reach[cell]
                    if (measure not in self._wiring.cost_measures) == is_effect
                }
                == everyone
            ]
            if len(cells) != 1:
                return None
            rates[stream] = cells[0]
        return rates

    def _label(self, cell: Cell) -> str:
        """In a table with a row for each strategy, the column says what a number is."""
        label = self._labels.label(cell)
        heading = self._labels.of_column(cell) if label in self._wiring.results else ""
        return f"{heading} of {label}" if _MONEY.search(heading) or _REBATE.search(heading) else label

    @cached_property
    def _words(self) -> dict[Cell, str]:
        labels, words = self._labels, {}
        for cell in self._numbers:
            if (row := labels.of_row(cell)) is not None or cell in labels.names:
                own = [labels.names.get(cell, ""), "" if row is None else labels.text_at(row)]
                words[cell] = " ".join(dict.fromkeys(filter(None, [*own, self._label(cell)]))).replace("_", " ")
        return words

    @cached_property
    def _money(self) -> list[Cell]:
        def is_money(cell: Cell, words: str) -> bool:
            is_named_so = re.match(r"c_|c ?[A-Z]", self._labels.names.get(cell, ""))
            return bool(_MONEY.search(words) or is_named_so) and not _NOT_A_PRICE.search(words)

        cells = [
            cell for cell, words in self._words.items() if self._numbers[cell] not in (0, 1) and is_money(cell, words)
        ]
        return sorted(cells, key=lambda cell: (not _PRICE.search(self._words[cell]), cell))[:_MOST_TRIED]

    @cached_property
    def _rates(self) -> list[Cell]:
        def is_a_rate(cell: Cell, words: str) -> bool:
            # "Costs" and "Outcomes" often stand under one heading.
            above = self._labels.of_row(cell)
            headed = " ".join(map(self._labels.text_at, list(self._labels.above(cell if above is None else above))[:2]))
            is_headed_so = len(words) < 20 and _RATE.search(headed)
            return bool(
                _RATE.search(words) or _RATE.search(words.split()[0]) or is_headed_so
            ) and not _NOT_A_RATE.search(words)

        small = ((cell, words) for cell, words in self._words.items() if self._numbers[cell] <= _HIGHEST_RATE)
        return [cell for cell, words in small if is_a_rate(cell, words)][:_MOST_TRIED]

    @cached_property
    def _reach(self) -> dict[Cell, set[tuple[str, str]]]:
        """The strategy and measure of each result that a cell feeds."""
        reach: dict[Cell, set[tuple[str, str]]] = {cell: set() for cell in (*self._money, *self._rates, *self._rebates)}
        marked = _Marked(self._saved, set(reach))
        for strategy, cells in self._wiring.results.items():
            for measure, result in cells.items():
                feeding = set(ancestors([marked.result(result)])) if isinstance(result, int) else set()
                for cell in (cell for cell in reach if marked.graph.inputs.get(cell) in feeding):
                    reach[cell].add((strategy, measure))
        return reach
