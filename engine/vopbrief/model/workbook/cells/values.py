"""Excel's kinds of value, and its rules for turning one into another.

An error is a NaN, so it passes through arithmetic by itself. A NaN has spare bits, which we use as a code: for #N/A,
which some functions tell apart, and for the text or blank that a cell such as IFERROR(x, "") holds in some draws only.
"""

import math
import operator
import re
import struct
from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any

import numpy as np

from vopbrief.model.workbook.cells.graph import RANDOM, Graph, Node, Number, Operation, apply

# None is a blank cell.
Constant = float | bool | str | None
Scalar = Constant | Node
_CODE_BITS = 0xFFFF_FFFF
_NOT_AVAILABLE_CODE, _FIRST_BOX = 1, 2
_NUMERAL = re.compile(r"\s*([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?)\s*(%?)\s*")
_MOST_TEXTS = 100


def _coded(code: int) -> float:
    return struct.unpack("d", struct.pack("Q", 0x7FF8 << 48 | code))[0]


ERROR, NOT_AVAILABLE = _coded(0), _coded(_NOT_AVAILABLE_CODE)


class Truth(Node):
    """TRUE or FALSE by run, as 1 or 0."""

    __slots__ = ()


class Mixed(Node):
    """One of `others` in some runs; and if it `has_numbers`, a number in the rest."""

    __slots__ = ("has_numbers", "others")
    others: tuple[Constant, ...]
    has_numbers: bool


class Refused(Exception):
    """A formula that we cannot calculate. The arguments are the cause and what to do."""


class ExcelError(Exception):
    """Ends a function, which then gives this error."""

    def __init__(self, value: float = ERROR) -> None:
        self.value = value


def guarded(function: Operation) -> Operation:
    """An operation with Excel's errors: one that is given is passed on, and there is no infinity."""

    @wraps(function)
    def operation(*arguments: Any) -> Any:
        with np.errstate(all="ignore"):
            result = function(*[np.float64(each) if type(each) is float else each for each in arguments])
            if not np.ndim(result):
                given = next((each for each in arguments if each != each), None)
                return given if given is not None else float(result) if math.isfinite(result) else ERROR
            if math.isfinite(result.sum() + sum(np.sum(each) for each in arguments)):
                return result.astype(float, copy=False)
            result = np.where(np.isfinite(result), result, ERROR)
            for each in reversed(arguments):
                result = np.where(np.isnan(each), each, result)
            return result

    return operation


def unguarded(function: Operation) -> Operation:
    """An operation that looks at errors itself."""

    @wraps(function)
    def operation(*arguments: Any) -> Any:
        result = np.asarray(function(*arguments), dtype=float)
        return result if result.ndim else float(result)

    return operation


def _code(value: Any) -> Any:
    """-1 for a number."""
    array = np.asarray(value, dtype=float)
    return np.where(np.isnan(array), array.view(np.int64) & _CODE_BITS, -1)


def _box(graph: Graph, constant: Constant) -> int:
    return graph.boxed.setdefault((type(constant), constant), _FIRST_BOX + len(graph.boxed))


_is_error = unguarded(lambda value: (_code(value) >= 0) & (_code(value) < _FIRST_BOX))
_is_among = unguarded(lambda value, *codes: np.isin(_code(value), codes))
_is_true = guarded(lambda value: value != 0)


def truth_of(operation: Operation, *arguments: Number) -> Scalar:
    """As `apply`, for an operation that gives 1 or 0."""
    for each in arguments:
        if isinstance(each, Node):
            return each.graph.add(Truth, operation, arguments)
    result = operation(*arguments)
    return result if result != result else bool(result)


def is_error(value: Scalar) -> Scalar:
    return truth_of(_is_error, value) if isinstance(value, Node) else value != value


def is_not_available(value: Scalar) -> Scalar:
    return isinstance(value, float | Node) and truth_of(_is_among, value, float(_NOT_AVAILABLE_CODE))


def is_a(kind: type, value: Scalar) -> Scalar:
    """`kind` is float, str, bool, or the type of None. An error is none of them."""
    if not isinstance(value, Node):
        return type(value) is kind and value == value
    if isinstance(value, Mixed) and kind is not float:
        codes = [float(_box(value.graph, other)) for other in value.others if type(other) is kind]
        return bool(codes) and truth_of(_is_among, value, *codes)
    return kind is (bool if isinstance(value, Truth) else float) and truth_of(_is_among, value, -1.0)


@unguarded
def _pick(index: Any, *options: Any) -> Any:
    if not np.ndim(index):
        return index if index != index else options[int(index)] if 0 <= index < len(options) else ERROR
    if len(options) == 2 and (is_second := index == 1).sum() + (index == 0).sum() == len(index):
        return np.where(is_second, options[1], options[0])
    inside = (index >= 0) & (index < len(options))
    places = np.where(inside, index, 0).astype(np.intp)
    picked = np.array([each if type(each) is float else ERROR for each in options])[places]
    for place in np.unique(places).tolist():
        if type(options[place]) is not float:
            picked = np.where(places == place, options[place], picked)
    return np.where(inside, picked, np.where(np.isnan(index), index, ERROR))


def pick(index: Node, options: Sequence[Scalar]) -> Node:
    """In each run, the option at that index, counting from 0."""
    graph, given = index.graph, [each for each in options if isinstance(each, Node) or each == each]
    graph.picks = True
    if all(type(each) in (float, Node) for each in given):
        return graph.add(Node, _pick, (index, *options))
    if all(type(each) in (bool, Truth) for each in given):
        return graph.add(Truth, _pick, (index, *(float(each) if type(each) is bool else each for each in options)))
    others: dict[int, Constant] = {}
    coded: list[Number] = []
    for each in options:
        if isinstance(each, Truth):
            each = graph.add(Node, _pick, (each, _coded(_box(graph, False)), _coded(_box(graph, True))))
            others |= {_box(graph, False): False, _box(graph, True): True}
        elif isinstance(each, Mixed):
            others |= {_box(graph, other): other for other in each.others}
        elif not isinstance(each, float | Node):
            others[code := _box(graph, each)] = each
            each = _coded(code)
        coded.append(each)
    if len(others) > _MOST_TEXTS:
        raise Refused("Its text differs from draw to draw.", "Look up a number instead.")
    mixed = graph.add(Mixed, _pick, (index, *coded))
    mixed.others = tuple(others.values())
    mixed.has_numbers = any(
        each.has_numbers if isinstance(each, Mixed) else type(each) in (float, Node) for each in given
    )
    return mixed


@unguarded
def _which(value: Any, has_numbers: float, *codes: float) -> Any:
    code = _code(value)
    return np.select([code == each for each in codes], range(len(codes)), len(codes) if has_numbers else value)


def each_case(function: Callable[[Scalar], Scalar], value: Mixed) -> Node:
    """Apply a function to each thing that the value may be."""
    graph, cases = value.graph, [function(other) for other in value.others]
    if value.has_numbers:
        cases.append(function(apply(operator.pos, value)))
    codes = (float(_box(graph, other)) for other in value.others)
    return pick(graph.add(Node, _which, (value, float(value.has_numbers), *codes)), cases)


def at_base(value: Scalar) -> Constant:
    """With every input at its own value."""
    if not isinstance(value, Node):
        return value
    if isinstance(value, Mixed):
        code = _code(value.base)
        return next((other for other in value.others if _box(value.graph, other) == code), value.base)
    return bool(value.base) if isinstance(value, Truth) and value.base == value.base else value.base


def fixed(value: Scalar, what: str = "An address, a size or text in it") -> Constant:
    """For what cannot vary. The inputs that it rests on are held from now on."""
    if isinstance(value, Node):
        if value.rests_on & RANDOM:
            raise Refused(
                f"{what} differs from draw to draw.", "To pick a value at random, use INDEX or CHOOSE on a fixed range."
            )
        value.graph.hold(value)
    return at_base(value)


def settled(value: Scalar) -> Scalar:
    """For what picks a row or a case: fixed, unless it rests on something that has to vary."""
    return fixed(value) if isinstance(value, Node) and not value.rests_on else value


def unless_a_switch(value: Scalar) -> Scalar:
    """A whole number that is typed in, and then tested, is a switch. There are no values between its own to try."""
    return settled(value) if type(value) is Node and value.operation is None and value.base.is_integer() else value


def number_in(text: str) -> float | None:
    found = _NUMERAL.fullmatch(text)
    return float(found[1]) / (100 if found[2] else 1) if found and math.isfinite(float(found[1])) else None


def number(value: Any) -> Any:
    """As arithmetic takes it: a `Number`."""
    kind = type(value)
    if kind is float or kind is Node:
        return value
    if kind is str:
        return ERROR if (found := number_in(value)) is None else found
    if kind is Mixed:
        return each_case(number, value)
    return apply(operator.pos, value) if kind is Truth else float(bool(value))


def truth(value: Scalar) -> Scalar:
    """As a test takes it: true, false, an error or a `Truth`."""
    value = unless_a_switch(value)
    if isinstance(value, Mixed):
        return each_case(truth, value)
    if isinstance(value, str):
        return {"TRUE": True, "FALSE": False}.get(value.upper(), ERROR)
    if isinstance(value, Node):
        return value if isinstance(value, Truth) else truth_of(_is_true, value)
    return value if value != value else bool(value)


def sound(value: Constant) -> Any:
    """Anything but an error, which ends the function."""
    if isinstance(value, float) and value != value:
        raise ExcelError(value)
    return value


def whole(value: Scalar) -> int:
    """A fixed count or place. Excel drops its fraction."""
    return int(to_15_digits(sound(number(fixed(value)))))


def text(value: Scalar) -> str:
    constant = sound(fixed(value))
    if isinstance(constant, bool):
        return "TRUE" if constant else "FALSE"
    if isinstance(constant, float):
        if constant and not 1e-9 <= abs(constant) < 1e21:
            return f"{constant:.15G}"
        return np.format_float_positional(to_15_digits(constant) + 0.0, trim="-")
    return constant or ""


def to_15_digits(value: float) -> float:
    """As far as Excel looks."""
    rounded = float(f"{value:.15g}")
    return rounded if math.isfinite(rounded) else value
