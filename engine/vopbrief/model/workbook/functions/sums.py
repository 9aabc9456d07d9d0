"""Sums and other summaries of many numbers."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial, reduce
from typing import TYPE_CHECKING, Any

import numpy as np

from vopbrief.model.workbook.cells.addresses import Area, Cell
from vopbrief.model.workbook.cells.graph import Node, Number, apply, sum_of_products, total
from vopbrief.model.workbook.cells.matrices import Matrix, Range, Value
from vopbrief.model.workbook.cells.operators import divide, power
from vopbrief.model.workbook.cells.values import (
    ERROR,
    NOT_AVAILABLE,
    ExcelError,
    Mixed,
    Scalar,
    each_case,
    fixed,
    guarded,
    is_a,
    number,
    pick,
    truth,
    unguarded,
    whole,
)
from vopbrief.model.workbook.functions.table import FUNCTIONS, function

if TYPE_CHECKING:
    from vopbrief.model.workbook.cells.calculation import Calculation

HUGE = 1e308
smaller, larger = unguarded(np.minimum), unguarded(np.maximum)
_root, _logarithm, _exponential = guarded(np.sqrt), guarded(np.log), guarded(np.exp)
_SUBTOTALS = ("AVERAGE", "COUNT", "COUNTA", "MAX", "MIN", "PRODUCT", "STDEV", "STDEVP", "SUM", "VAR", "VARP")


def items_of(calculation: "Calculation", cells: Range) -> list[Scalar]:
    return calculation.counted(calculation.matrix(calculation.used(cells) if isinstance(cells, Area) else cells)).items


def number_or(absent: float, item: Scalar) -> Any:
    """In a range, only numbers and errors count."""
    if type(item) is Mixed:
        return each_case(partial(number_or, absent), item)
    if type(item) is float or type(item) is Node:
        return item
    return pick(item, [absent, absent]) if isinstance(item, Node) else absent


def _numbers(calculation: "Calculation", arguments: Sequence[Value], absent: float | None = None) -> Iterator[Any]:
    """`absent` stands for an item that is a number only in some draws. With None, there must be no such item."""
    for argument in arguments:
        if not isinstance(argument, Range):
            yield number(argument)
            continue
        for item in items_of(calculation, argument):
            if type(item) is float or type(item) is Node:
                yield item
            elif isinstance(item, Node) and absent is not None:
                yield number_or(absent, item)
            elif type(constant := fixed(item, "Which of its cells hold numbers")) is float:
                yield constant


@function("SUM", "r", repeated="r")
def _sum(calculation: "Calculation", *arguments: Value) -> Number:
    area = arguments[0]
    if len(arguments) > 1 or not isinstance(area, Area) or area.height == 1:
        return total(_numbers(calculation, arguments, 0.0))
    # A running total adds one row to the total above it. Starting each afresh would take the square of the time.
    if area not in calculation.totals:
        above = calculation.totals.get(area._replace(bottom=area.bottom - 1))
        rest = area if above is None else area._replace(top=area.bottom)
        calculation.totals[area] = total(_numbers(calculation, [rest], 0.0), 0.0 if above is None else above)
    return calculation.totals[area]


@function("COUNT", "r", repeated="r")
def _count(calculation: "Calculation", *arguments: Value) -> Number:
    each_item = (items_of(calculation, each) if isinstance(each, Range) else [number(each)] for each in arguments)
    return sum((number(is_a(float, item)) for items in each_item for item in items), 0.0)


@function("COUNTA", "r", repeated="r")
def _count_filled(calculation: "Calculation", *arguments: Value) -> Number:
    each_item = (items_of(calculation, each) if isinstance(each, Range) else [each] for each in arguments)
    return sum((1.0 - number(is_a(type(None), item)) for items in each_item for item in items), 0.0)


def _how_many(calculation: "Calculation", arguments: Sequence[Value]) -> Number:
    """As `_count`, where an error spoils the result anyway, so that a number that varies always counts."""
    each_item = (items_of(calculation, each) if isinstance(each, Range) else [0.0] for each in arguments)
    return sum((1.0 if type(item) is Node else number(is_a(float, item)) for items in each_item for item in items), 0.0)


def unless_none(count: Number, value: Number) -> Number:
    """The least, the greatest and the product of no numbers are all 0."""
    if isinstance(count, Node):
        return pick(truth(count), [0.0 * value, value])  # type: ignore[arg-type]
    return value if count else 0.0 * value + 0.0


def _reduced(
    operation: Callable[[Any, Any], Any], absent: float, calculation: "Calculation", *arguments: Value
) -> Number:
    numbers = list(_numbers(calculation, arguments, absent))
    return unless_none(_how_many(calculation, arguments), reduce(operation, numbers)) if numbers else 0.0


@function("AVERAGE", "r", repeated="r")
def _average(calculation: "Calculation", *arguments: Value) -> Number:
    return divide(_sum(calculation, *arguments), _how_many(calculation, arguments))


@function("SUMSQ", "r", repeated="r")
def _sum_of_squares(calculation: "Calculation", *arguments: Value) -> Number:
    return sum((each * each for each in _numbers(calculation, arguments, 0.0)), 0.0)


def _variance(lost: float, is_rooted: bool, calculation: "Calculation", *arguments: Value) -> Number:
    numbers = list(_numbers(calculation, arguments))
    mean = divide(sum(numbers, 0.0), float(len(numbers)))
    variance = divide(sum(((each - mean) * (each - mean) for each in numbers), 0.0 * mean), len(numbers) - lost)
    return apply(_root, variance) if is_rooted else variance


@guarded
def _in_order_at(place: Any, *numbers: Any) -> Any:
    """The value at a place, from 0, in the sorted list. Between two places it lies on the line between them."""
    place, *columns = np.broadcast_arrays(place, *numbers)
    ordered, inside = np.sort(np.array(columns), axis=0), (place >= 0) & (place <= len(numbers) - 1)
    place = np.where(inside, place, 0)
    low, high = (np.take_along_axis(ordered, end(place).astype(int)[None], 0)[0] for end in (np.floor, np.ceil))
    return np.where(inside, low + (place % 1) * (high - low), np.nan)


def _ranked(place: Callable[[Any, int], Any], calculation: "Calculation", cells: Value, given: Number) -> Number:
    numbers = list(_numbers(calculation, [cells]))
    return apply(_in_order_at, place(given, len(numbers)), *numbers) if numbers else ERROR


@function("MEDIAN", "r", repeated="r")
def _median(calculation: "Calculation", *arguments: Value) -> Number:
    numbers = list(_numbers(calculation, arguments))
    return apply(_in_order_at, (len(numbers) - 1) / 2, *numbers) if numbers else ERROR


@function("NPV", "nr", repeated="r")
def _net_present_value(calculation: "Calculation", rate: Number, *arguments: Value) -> Number:
    flows = enumerate(_numbers(calculation, arguments), 1)
    return sum((divide(each, apply(power, 1.0 + rate, float(period))) for period, each in flows), 0.0 * rate)


def _or_zero(item: Any) -> Number:
    return item if type(item) is Node or type(item) is float else number_or(0.0, item)


@function("SUMPRODUCT", "a", repeated="a")
def _sum_of_products(calculation: "Calculation", *arguments: Value) -> Number:
    matrices: list[Matrix] = [calculation.counted(calculation.matrix(each)) for each in arguments]
    if len({(each.height, each.width) for each in matrices}) > 1:
        return ERROR
    *firsts, last = ([*map(_or_zero, each.items)] for each in matrices)
    if not firsts:
        return total(last)
    return sum_of_products(firsts[0] if len(firsts) == 1 else map(math.prod, zip(*firsts, strict=True)), last)


@function("SUBTOTAL", "nr", repeated="r")
def _subtotal(calculation: "Calculation", kind: Scalar, *arguments: Value) -> Value:
    """As a table's total row has it. It passes over other subtotals; if hidden rows matter, the proof fails."""

    def is_a_subtotal(cell: Cell) -> bool:
        written = calculation.written(cell)
        return written is not None and "SUBTOTAL" in calculation.formulas.of(written).functions

    if not 1 <= whole(kind) % 100 <= len(_SUBTOTALS) or not all(isinstance(each, Area) for each in arguments):
        return ERROR
    areas = [calculation.used(each) for each in arguments if isinstance(each, Area)]
    calculation.spend(sum(each.size for each in areas))
    items = calculation.read([cell for each in areas for cell in each.cells() if not is_a_subtotal(cell)])
    return FUNCTIONS[_SUBTOTALS[whole(kind) % 100 - 1]].calculate(calculation, Matrix(len(items), 1, items))


@function("GEOMEAN", "r", repeated="r")
def _geometric_mean(calculation: "Calculation", *arguments: Value) -> Number:
    logarithms = [apply(_logarithm, each) for each in _numbers(calculation, arguments)]
    return apply(_exponential, divide(total(logarithms), float(len(logarithms))))


@function("RANK RANK.EQ", "nr", "n")
def _rank(calculation: "Calculation", value: Number, cells: Value, ascending: Scalar = 0.0) -> Number:
    return apply(_place_among, value, -1.0 if whole(ascending) else 1.0, *_numbers(calculation, [cells]))


@guarded
def _place_among(value: Any, sign: Any, *numbers: Any) -> Any:
    return np.where(
        sum(each == value for each in numbers), 1.0 + sum(sign * each > sign * value for each in numbers), np.nan
    )


def _line(calculation: "Calculation", heights: Value, places: Value) -> tuple[Number, Number]:
    """The slope and the intercept, by least squares."""
    ys, xs = (calculation.counted(calculation.matrix(each)).items for each in (heights, places))
    if len(ys) != len(xs):
        raise ExcelError(NOT_AVAILABLE)
    pairs = [(number(x), number(y)) for x, y in zip(xs, ys, strict=True) if {type(x), type(y)} <= {float, Node, Mixed}]
    mean_x, mean_y = (divide(total(pair[side] for pair in pairs), float(len(pairs))) for side in (0, 1))
    spread = total((x - mean_x) * (x - mean_x) for x, _ in pairs)
    slope = divide(total((x - mean_x) * (y - mean_y) for x, y in pairs), spread)
    return slope, mean_y - slope * mean_x


@function("FORECAST FORECAST.LINEAR", "naa")
def _forecast(calculation: "Calculation", place: Number, heights: Value, places: Value) -> Number:
    slope, intercept = _line(calculation, heights, places)
    return intercept + slope * place


function("SLOPE", "aa")(lambda *given: _line(*given)[0])
function("INTERCEPT", "aa")(lambda *given: _line(*given)[1])
function("QUARTILE QUARTILE.INC", "an")(partial(_ranked, lambda which, count: which * ((count - 1.0) / 4)))
_next_whole = guarded(np.ceil)
function("PRODUCT", "r", repeated="r")(partial(_reduced, lambda one, other: one * other, 1.0))
function("MIN", "r", repeated="r")(partial(_reduced, partial(apply, smaller), HUGE))
function("MAX", "r", repeated="r")(partial(_reduced, partial(apply, larger), -HUGE))
function("VAR VAR.S", "r", repeated="r")(partial(_variance, 1.0, False))
function("VARP VAR.P", "r", repeated="r")(partial(_variance, 0.0, False))
function("STDEV STDEV.S", "r", repeated="r")(partial(_variance, 1.0, True))
function("STDEVP STDEV.P", "r", repeated="r")(partial(_variance, 0.0, True))
function("SMALL", "an")(partial(_ranked, lambda rank, count: apply(_next_whole, rank) - 1.0))
function("LARGE", "an")(partial(_ranked, lambda rank, count: float(count) - apply(_next_whole, rank)))
function("PERCENTILE PERCENTILE.INC", "an")(partial(_ranked, lambda share, count: share * (count - 1.0)))
