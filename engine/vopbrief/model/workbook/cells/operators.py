"""Excel's operators, for single values."""

import math
import operator
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from vopbrief.model.workbook.cells.graph import Node, Number, Operation, apply
from vopbrief.model.workbook.cells.values import (
    ERROR,
    ExcelError,
    Mixed,
    Scalar,
    Truth,
    each_case,
    guarded,
    number,
    text,
    to_15_digits,
    truth_of,
    unless_a_switch,
)

Binary = Callable[[Any, Any], Any]
LONGEST_TEXT = 32_767
_NEARLY = 2.0**-50
# Any number is less than any text, which is less than FALSE.
_RANKS = {float: 0, Node: 0, str: 1, bool: 2, Truth: 2}


def _divide(top: Any, bottom: Any) -> Any:
    return top * ERROR if type(bottom) is float and not bottom else top / bottom


def divide(top: Number, bottom: Number) -> Number:
    return top if bottom == 1 else apply(_divide, top, bottom)


@guarded
def _any_power(base: Any, exponent: Any) -> Any:
    result = np.power(base, exponent)
    return result if np.all(exponent) else np.where((base == 0) & (exponent == 0), np.nan, result)


def power(base: Any, exponent: Any) -> Any:
    """An operation."""
    if type(base) is float and type(exponent) is float and 0 < base < 1e30 and abs(exponent * math.log(base)) < 700:
        return base**exponent
    return _any_power(base, exponent)


def _last_subtraction(left: Any, right: Any) -> Any:
    """When a formula ends by subtracting, Excel gives 0 for what is only rounding, as in 1 - 0.7 - 0.3."""
    difference = left - right
    if type(difference) is float:
        return 0.0 if abs(difference) < _NEARLY * abs(left) else difference
    difference[np.abs(difference) < _NEARLY * abs(left)] = 0.0
    return difference


def sign_of_difference(left: Any, right: Any) -> Any:
    """-1, 0 or 1, to Excel's 15 digits."""
    difference = left - right
    if not np.ndim(difference):
        if abs(difference) < 1e-13 * abs(left):
            difference = to_15_digits(left) - to_15_digits(right)
        return float(difference > 0) - float(difference < 0)
    lefts, rights = np.broadcast_arrays(left, right)
    for run in np.flatnonzero((np.abs(difference) < 1e-13 * np.abs(left)) & (difference != 0)):
        difference[run] = to_15_digits(lefts[run]) - to_15_digits(rights[run])
    return np.sign(difference)


def _comparison(test: Binary) -> Binary:
    for_arrays = guarded(lambda left, right: test(sign_of_difference(left, right), 0))

    def operation(left: Any, right: Any) -> Any:
        if type(left) is float and type(right) is float and left == left and right == right:
            return float(test(sign_of_difference(left, right), 0))
        return for_arrays(left, right)

    return partial(_compare, test, operation)


def _compare(test: Binary, operation: Operation, left: Any, right: Any) -> Scalar:
    if type(left) is Mixed:
        return each_case(lambda each: _compare(test, operation, each, right), left)
    if type(right) is Mixed:
        return each_case(lambda each: _compare(test, operation, left, each), right)
    left, right = _unless_blank(left, right), _unless_blank(right, left)
    ranks = _RANKS[type(left)], _RANKS[type(right)]
    if ranks == (1, 1):
        return test(left.casefold(), right.casefold())
    if ranks[0] != ranks[1]:
        # Only an error in either can change the answer.
        errors = sum(0.0 * number(each) for each in (left, right) if type(each) is not str)
        return truth_of(operation, errors + float(ranks[0]), float(ranks[1]))
    if test in (operator.eq, operator.ne):
        left, right = unless_a_switch(left), unless_a_switch(right)
    return truth_of(operation, number(left), number(right))


def _unless_blank(value: Scalar, other: Scalar) -> Scalar:
    if value is not None:
        return value
    return "" if isinstance(other, str) else False if isinstance(other, bool | Truth) else 0.0


def _join(left: Scalar, right: Scalar) -> Scalar:
    if isinstance(left, Mixed):
        return each_case(lambda each: _join(each, right), left)
    if isinstance(right, Mixed):
        return each_case(lambda each: _join(left, each), right)
    try:
        joined = text(left) + text(right)
    except ExcelError as error:
        return error.value
    return joined if len(joined) <= LONGEST_TEXT else ERROR


# These take numbers.
ARITHMETIC: dict[str, Binary] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": divide,
    "^": partial(apply, power),
    "last -": partial(apply, _last_subtraction),
}
COMPARISONS: dict[str, Binary] = {
    "=": _comparison(operator.eq),
    "<>": _comparison(operator.ne),
    "<": _comparison(operator.lt),
    "<=": _comparison(operator.le),
    ">": _comparison(operator.gt),
    ">=": _comparison(operator.ge),
}
# These take any values.
ON_VALUES: dict[str, Binary] = {**COMPARISONS, "&": _join}
