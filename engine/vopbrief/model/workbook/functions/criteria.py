"""Sums, counts and means of the cells that meet criteria."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial, reduce
from typing import TYPE_CHECKING, Any

from vopbrief.model.workbook.cells.addresses import COLUMNS, ROWS, Area
from vopbrief.model.workbook.cells.graph import Node, Number, apply
from vopbrief.model.workbook.cells.matrices import Range, Value
from vopbrief.model.workbook.cells.operators import COMPARISONS, divide
from vopbrief.model.workbook.cells.values import (
    ExcelError,
    Mixed,
    Scalar,
    Truth,
    each_case,
    fixed,
    is_a,
    is_error,
    number,
    number_in,
    pick,
    settled,
)
from vopbrief.model.workbook.functions.lookups import wildcards
from vopbrief.model.workbook.functions.ranges import as_range
from vopbrief.model.workbook.functions.sums import HUGE, larger, number_or, smaller, unless_none
from vopbrief.model.workbook.functions.table import function

if TYPE_CHECKING:
    from vopbrief.model.workbook.cells.calculation import Calculation

_CRITERION = re.compile(r"(<=|>=|<>|<|>|=|)(.*)", re.DOTALL)
_KINDS: dict[type, type] = {Node: float, Truth: bool}


def _test(criterion: Scalar) -> Callable[[Scalar], Scalar]:
    """A criterion is a value to equal, or text such as ">=5"."""
    sign, wanted = "", settled(criterion) if type(criterion) is Node else fixed(criterion)
    if isinstance(wanted, str):
        sign, written = _CRITERION.fullmatch(wanted).groups()  # type: ignore[union-attr]
        as_number = number_in(written)
        wanted = {"TRUE": True, "FALSE": False}.get(written.upper(), written) if as_number is None else as_number
    wanted = 0.0 if wanted is None else wanted
    fits = wildcards(wanted) if isinstance(wanted, str) else None
    compare, kind = COMPARISONS[sign or "="], float if type(wanted) is Node else type(wanted)

    def test(item: Scalar) -> Scalar:
        if isinstance(item, Mixed):
            return each_case(test, item)
        if wanted == "" and sign in ("", "=", "<>"):
            return (item is None or (item == "" and not sign)) != (sign == "<>")
        if fits and sign in ("", "=", "<>"):
            return (isinstance(item, str) and fits(item)) != (sign == "<>")
        if isinstance(item, str) and kind is float and sign in ("", "="):
            item = number_in(item)
        if _KINDS.get(type(item), type(item)) is not kind:
            return sign == "<>"
        # An error in a cell that is tested only fails the test.
        result = compare(item, wanted)
        if isinstance(result, Node):
            return pick(is_error(result), [result, sign == "<>"])  # type: ignore[arg-type]
        return result if result == result else sign == "<>"

    return test


def _rows(calculation: "Calculation", ranges: Sequence[Range]) -> tuple[list[Range], int]:
    """The ranges, cut where all their sheets have ended; and how many empty cells that leaves out of each."""
    if len({(each.height, each.width) for each in ranges}) > 1:
        raise ExcelError
    used = [calculation.used(each) if isinstance(each, Area) else each for each in ranges]
    height, width = max(each.height for each in used), max(each.width for each in used)
    return [each.part(0, 0, height, width) for each in ranges], ranges[0].size - height * width


def _weights(calculation: "Calculation", ranges: Sequence[Range], criteria: Sequence[Scalar]) -> Iterator[Number]:
    """For each cell, 1 if it meets every criterion, and else 0."""
    columns = [
        map(_test(criterion), calculation.matrix(cells).items)
        for cells, criterion in zip(ranges, criteria, strict=True)
    ]
    calculation.spend(5 * sum(each.size for each in ranges))
    for tests in zip(*columns, strict=True):
        yield 0.0 if any(each is False for each in tests) else math.prod(map(number, tests))


@function("COUNTIF COUNTIFS", "rv", repeated="rv")
def _count_if(calculation: "Calculation", *pairs: Any) -> Number:
    if len(pairs) % 2:
        raise ExcelError
    ranges, left_out = _rows(calculation, [as_range(each) for each in pairs[::2]])
    blanks_count = all(_test(each)(None) is True for each in pairs[1::2])
    return sum(_weights(calculation, ranges, pairs[1::2]), float(left_out if blanks_count else 0))


def _chosen(calculation: "Calculation", cells: Value, pairs: Sequence[Any]) -> list[tuple[Number, Scalar]]:
    """The weight and value of each cell that may meet the criteria. No other cell is calculated."""
    if len(pairs) % 2:
        raise ExcelError
    (summed, *ranges), _ = _rows(calculation, [as_range(each) for each in (cells, *pairs[::2])])
    weights = {place: each for place, each in enumerate(_weights(calculation, ranges, pairs[1::2])) if each != 0}
    if not isinstance(summed, Area):
        return [(weight, summed.items[place]) for place, weight in weights.items()]
    every = list(summed.cells())
    return list(zip(weights.values(), calculation.read([every[place] for place in weights]), strict=True))


def _each_or(absent: float, chosen: list[tuple[Number, Scalar]]) -> Iterator[Number]:
    for weight, item in chosen:
        yield pick(weight, [absent, number_or(absent, item)]) if isinstance(weight, Node) else number_or(absent, item)


def _how_many(chosen: list[tuple[Number, Scalar]]) -> Number:
    return sum((weight * number(is_a(float, item)) for weight, item in chosen), 0.0)


@function("SUMIFS", "rrv", repeated="rv")
def _sum_if(calculation: "Calculation", cells: Value, *pairs: Any) -> Number:
    return sum(_each_or(0.0, _chosen(calculation, cells, pairs)), 0.0)


@function("AVERAGEIFS", "rrv", repeated="rv")
def _average_if(calculation: "Calculation", cells: Value, *pairs: Any) -> Number:
    chosen = _chosen(calculation, cells, pairs)
    return divide(sum(_each_or(0.0, chosen), 0.0), _how_many(chosen))


def _extreme_if(operation: Any, absent: float, calculation: "Calculation", cells: Value, *pairs: Any) -> Number:
    chosen = _chosen(calculation, cells, pairs)
    return unless_none(_how_many(chosen), reduce(partial(apply, operation), [absent, *_each_or(absent, chosen)]))


def _with_one(
    many: Callable[..., Number], calculation: "Calculation", given: Value, criterion: Scalar, cells: Value = None
) -> Number:
    """The old forms take the shape of the tested range, whatever the size of the other."""
    tested = as_range(given)
    if isinstance(cells, Area):
        tested = tested.part(0, 0, min(tested.height, ROWS - cells.top), min(tested.width, COLUMNS - cells.left))
        cells = cells.part(0, 0, tested.height, tested.width)
    return many(calculation, cells if isinstance(cells, Range) else tested, tested, criterion)


function("SUMIF", "rv", "r")(partial(_with_one, _sum_if))
function("AVERAGEIF", "rv", "r")(partial(_with_one, _average_if))
function("MINIFS", "rrv", repeated="rv")(partial(_extreme_if, smaller, HUGE))
function("MAXIFS", "rrv", repeated="rv")(partial(_extreme_if, larger, -HUGE))
function("COUNTBLANK", "r")(lambda calculation, cells: _count_if(calculation, cells, ""))
