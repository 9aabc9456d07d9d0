"""Arithmetic, rounding and annuities."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy

from vopbrief.model.workbook.cells.graph import Number, apply
from vopbrief.model.workbook.cells.operators import power
from vopbrief.model.workbook.functions.table import function, numeric


def whole_if_near(value: Any) -> Any:
    """Excel sees 15 digits, so 4.35 * 100 is 435 to it, and not just under."""
    nearest = np.rint(value)
    return np.where(np.abs(value - nearest) <= np.minimum(2e-15 * np.abs(nearest), 0.1), nearest, value)


def floor(value: Any) -> Any:
    return np.floor(whole_if_near(value))


def _ceiling(value: Any) -> Any:
    return np.ceil(whole_if_near(value))


def _nearest(size: Any) -> Any:
    return floor(size + 0.5)


def _rounding(to_whole: Callable[[Any], Any]) -> Callable[[Any, Any], Any]:
    """The same on either side of zero."""

    def rounded(value: Any, digits: Any) -> Any:
        scale, size = 10.0 ** np.minimum(np.abs(np.trunc(digits)), 300), np.abs(value)
        fine = np.where(size * scale < 1e15, to_whole(size * scale) / scale, size)
        return np.sign(value) * np.where(digits >= 0, fine, to_whole(size / scale) * scale)

    return rounded


def _to_multiple(value: Any, step: Any, to_whole: Callable[[Any], Any]) -> Any:
    return np.where((step == 0) | (value == 0), 0.0, to_whole(value / step) * step)


def _old_multiple(to_whole: Callable[[Any], Any], zero_step: float) -> Callable[[Any, Any], Any]:
    return lambda value, step: np.select(
        [(value > 0) & (step < 0), (step == 0) & (value != 0)], [np.nan, zero_step], _to_multiple(value, step, to_whole)
    )


def _multiple(to_whole: Callable[[Any], Any]) -> Callable[[Any, Any, Any], Any]:
    """With a mode, a negative number is rounded as its size would be."""
    return lambda value, step, mode: _to_multiple(
        value, np.where((mode != 0) & (value < 0), -1, 1) * abs(step), to_whole
    )


def _combinations(count: Any, chosen: Any) -> Any:
    count, chosen = np.trunc(count), np.trunc(chosen)
    return np.where((chosen < 0) | (chosen > count), np.nan, np.rint(scipy.special.binom(count, chosen)))


def _annuity(rate: Any, periods: Any, in_advance: Any) -> Any:
    """What 1 a period has grown to by the end."""
    return np.where(rate == 0, periods, ((1 + rate) ** periods - 1) / rate * (1 + rate * (in_advance != 0)))


def _present_value(rate: Any, periods: Any, payment: Any, future: Any, in_advance: Any) -> Any:
    return -(future + payment * _annuity(rate, periods, in_advance)) / (1 + rate) ** periods


def _future_value(rate: Any, periods: Any, payment: Any, present: Any, in_advance: Any) -> Any:
    return -(present * (1 + rate) ** periods + payment * _annuity(rate, periods, in_advance))


def _payment(rate: Any, periods: Any, present: Any, future: Any, in_advance: Any) -> Any:
    return -(future + present * (1 + rate) ** periods) / _annuity(rate, periods, in_advance)


@function("POWER", "nn")
def _power(_: object, base: Number, exponent: Number) -> Number:
    return apply(power, base, exponent)


function("PI", "")(lambda _: math.pi)
numeric("ABS", np.abs, 1, work=3)
numeric("SIGN", np.sign, 1)
numeric("SQRT", np.sqrt, 1)
numeric("EXP", np.exp, 1)
numeric("LN", np.log, 1)
numeric("LOG10", np.log10, 1)
numeric("LOG", lambda value, base: np.where(base > 0, np.log10(value) / np.log10(base), np.nan), 1, 10.0)
numeric("SIN", np.sin, 1)
numeric("COS", np.cos, 1)
numeric("TAN", np.tan, 1)
numeric("ATAN", np.arctan, 1)
numeric("SINH", np.sinh, 1)
numeric("COSH", np.cosh, 1)
numeric("TANH", np.tanh, 1)
numeric("MOD", lambda value, divisor: np.mod(value, divisor), 2)
numeric("QUOTIENT", lambda top, bottom: np.trunc(whole_if_near(top / bottom)), 2)
numeric("INT", floor, 1)
numeric("TRUNC", _rounding(floor), 1, 0.0)
numeric("ROUND", _rounding(_nearest), 2, work=40)
numeric("ROUNDUP", _rounding(_ceiling), 2, work=40)
numeric("ROUNDDOWN", _rounding(floor), 2, work=40)
numeric("MROUND", lambda value, step: np.where(value * step < 0, np.nan, _to_multiple(value, step, _nearest)), 2)
numeric("CEILING", _old_multiple(_ceiling, 0.0), 2)
numeric("FLOOR", _old_multiple(floor, np.nan), 2)
numeric("CEILING.MATH", _multiple(_ceiling), 1, 1.0, 0.0)
numeric("FLOOR.MATH", _multiple(floor), 1, 1.0, 0.0)
numeric("FACT", lambda count: np.where(count < 0, np.nan, np.rint(scipy.special.gamma(np.trunc(count) + 1))), 1)
numeric("COMBIN", _combinations, 2)
numeric("GAMMA", lambda value: scipy.special.gamma(value), 1, work=40)
numeric("GAMMALN GAMMALN.PRECISE", lambda value: np.where(value > 0, scipy.special.gammaln(value), np.nan), 1, work=40)
numeric("PV", _present_value, 3, 0.0, 0.0)
numeric("FV", _future_value, 3, 0.0, 0.0)
numeric("PMT", _payment, 3, 0.0, 0.0)
numeric("ERF ERF.PRECISE", lambda value: scipy.special.erf(value), 1, work=30)
