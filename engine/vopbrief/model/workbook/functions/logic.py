"""Tests, branches and errors."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from vopbrief.model.workbook.cells.graph import Node, Number, apply
from vopbrief.model.workbook.cells.matrices import Matrix, Range, Value, each_item
from vopbrief.model.workbook.cells.operators import COMPARISONS
from vopbrief.model.workbook.cells.values import (
    ERROR,
    NOT_AVAILABLE,
    Mixed,
    Refused,
    Scalar,
    each_case,
    guarded,
    is_a,
    is_error,
    is_not_available,
    number,
    pick,
    settled,
    sound,
    truth,
    truth_of,
    whole,
)
from vopbrief.model.workbook.functions.arithmetic import whole_if_near
from vopbrief.model.workbook.functions.table import function

if TYPE_CHECKING:
    from vopbrief.model.workbook.cells.calculation import Calculation

Branch = Callable[[], Value]
from_zero = guarded(lambda place: np.trunc(whole_if_near(place)) - 1)
_is_zero, _is_positive = guarded(lambda value: value == 0), guarded(lambda value: value > 0)
_is_odd, _is_even = guarded(lambda value: np.trunc(value) % 2 == 1), guarded(lambda value: np.trunc(value) % 2 == 0)


def picked(calculation: "Calculation", index: Node, options: Sequence[Value]) -> Value:
    """`pick`, among values that may be ranges, as in SUM(IF(x, A1:A9, B1:B9))."""
    operands = [calculation.operand(each, arrays=True) for each in options]
    calculation.spend(len(operands))
    if not any(isinstance(each, Matrix) for each in operands):
        return pick(index, operands)  # type: ignore[arg-type]
    # Nothing, or an error, comes to the same however often it is repeated.
    sized = [each for each in operands if each and each == each]
    if len({(each.height, each.width) if isinstance(each, Matrix) else (1, 1) for each in sized}) > 1:
        raise Refused("The size of a range in it differs from draw to draw.", "Give each branch the same size.")
    return calculation.counted(each_item(lambda *items: pick(index, items), operands))


@function("IF", "v?", "?")
def either(calculation: "Calculation", test: Scalar, yes: Branch, no: Branch = lambda: False) -> Value:
    if isinstance(test := truth(test), Node):
        return picked(calculation, test, [no(), yes()])
    return yes() if sound(test) else no()


@function("IFS", "v?", repeated="?")
def _first_that_holds(calculation: "Calculation", test: Scalar, value: Branch, *rest: Branch) -> Value:
    def otherwise() -> Value:
        if len(rest) < 2:
            return NOT_AVAILABLE
        return _first_that_holds(calculation, calculation.single(rest[0]()), *rest[1:])

    return test if test != test else either(calculation, test, value, otherwise)


@function("SWITCH", "v??", repeated="?")
def _switch(calculation: "Calculation", value: Scalar, *cases: Branch) -> Value:
    if len(cases) < 2:
        return cases[0]() if cases else NOT_AVAILABLE
    matches = COMPARISONS["="](settled(value), calculation.single(cases[0]()))
    if matches != matches:
        return matches
    return either(calculation, matches, cases[1], lambda: _switch(calculation, value, *cases[2:]))


@function("CHOOSE", "n?", repeated="?")
def _choose(calculation: "Calculation", place: Number, *options: Branch) -> Value:
    if isinstance(chosen := settled(place), Node):
        index = apply(from_zero, chosen)
        assert isinstance(index, Node)
        return picked(calculation, index, [each() for each in options])
    return options[whole(chosen) - 1]() if 1 <= whole(chosen) <= len(options) else ERROR


def _unless(fails: Callable[[Scalar], Scalar], calculation: "Calculation", value: Scalar, instead: Branch) -> Value:
    return either(calculation, fails(value), instead, lambda: value)


def _truths(calculation: "Calculation", arguments: Sequence[Value], absent: bool) -> Iterator[Number]:
    """In a range, text and blanks count for nothing."""

    def in_a_range(item: Scalar) -> Scalar:
        return absent if item is None or isinstance(item, str) else truth(item)

    for argument in arguments:
        if not isinstance(argument, Range):
            yield number(truth(argument))
            continue
        for item in calculation.counted(calculation.matrix(argument)).items:
            if item is not None and not isinstance(item, str):
                yield number(each_case(in_a_range, item) if isinstance(item, Mixed) else truth(item))


@function("AND", "r", repeated="r")
def _all(calculation: "Calculation", *arguments: Value) -> Scalar:
    truths = list(_truths(calculation, arguments, absent=True))
    return truth_of(_is_zero, sum((1.0 - each for each in truths), 0.0)) if truths else ERROR


def _counting(test: Callable[..., Any], calculation: "Calculation", *arguments: Value) -> Scalar:
    truths = list(_truths(calculation, arguments, absent=False))
    return truth_of(test, sum(truths, 0.0)) if truths else ERROR


@function("N", "v")
def _as_number(calculation: "Calculation", value: Scalar) -> Scalar:
    if isinstance(value, Mixed):
        return each_case(partial(_as_number, calculation), value)
    return 0.0 if isinstance(value, str) else number(value)


@function("ISERR", "v")
def _is_other_error(_: object, value: Scalar) -> Scalar:
    return truth_of(_is_positive, number(is_error(value)) - number(is_not_available(value)))


function("IFERROR", "v?")(partial(_unless, is_error))
function("IFNA", "v?")(partial(_unless, is_not_available))
function("OR", "r", repeated="r")(partial(_counting, _is_positive))
function("XOR", "r", repeated="r")(partial(_counting, _is_odd))
function("NOT", "v")(lambda _, value: truth_of(_is_zero, number(truth(value))))
function("TRUE", "")(lambda _: True)
function("FALSE", "")(lambda _: False)
function("NA", "")(lambda _: NOT_AVAILABLE)
function("ISERROR", "v")(lambda _, value: is_error(value))
function("ISNA", "v")(lambda _, value: is_not_available(value))
function("ISNUMBER", "v")(lambda _, value: is_a(float, value))
function("ISTEXT", "v")(lambda _, value: is_a(str, value))
function("ISLOGICAL", "v")(lambda _, value: is_a(bool, value))
function("ISBLANK", "v")(lambda _, value: is_a(type(None), value))
function("ISODD", "n")(lambda _, value: truth_of(_is_odd, value))
function("ISEVEN", "n")(lambda _, value: truth_of(_is_even, value))
