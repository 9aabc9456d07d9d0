"""Text, which models use to name a sheet, a row or an option."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

from vopbrief.model.workbook.cells.matrices import Range, Value
from vopbrief.model.workbook.cells.operators import LONGEST_TEXT
from vopbrief.model.workbook.cells.values import ERROR, ExcelError, Scalar, fixed, number, sound, text, truth, whole
from vopbrief.model.workbook.functions.lookups import wildcards
from vopbrief.model.workbook.functions.table import OMITTED, function

if TYPE_CHECKING:
    from vopbrief.model.workbook.cells.calculation import Calculation


def _texts(calculation: "Calculation", arguments: Sequence[Value]) -> Iterator[str]:
    for each in arguments:
        items = calculation.counted(calculation.matrix(each)).items if isinstance(each, Range) else [each]
        yield from ("" if item is OMITTED else text(item) for item in items)


def _joined(calculation: "Calculation", parts: list[str], between: str = "") -> Scalar:
    length = sum(map(len, parts)) + len(between) * (len(parts) - 1)
    calculation.spend(min(length, LONGEST_TEXT) // 10)
    return between.join(parts) if length <= LONGEST_TEXT else ERROR


def _concatenate(calculation: "Calculation", *arguments: Value) -> Scalar:
    return _joined(calculation, list(_texts(calculation, arguments)))


@function("TEXTJOIN", "vva", repeated="a")
def _join(calculation: "Calculation", between: Scalar, skip_empty: Scalar, *arguments: Value) -> Scalar:
    skips = sound(fixed(truth(skip_empty)))
    parts = [each for each in _texts(calculation, arguments) if each or not skips]
    return _joined(calculation, parts, next(_texts(calculation, [between])))


def _count(given: Scalar, least: int = 0) -> int:
    if (count := whole(given)) < least:
        raise ExcelError
    return count


@function("MID", "vnn")
def _middle(_: object, value: Scalar, start: Scalar, count: Scalar) -> str:
    return text(value)[_count(start, 1) - 1 :][: _count(count)]


@function("SUBSTITUTE", "vvv", "n")
def _substitute(calculation: "Calculation", value: Scalar, old: Scalar, new: Scalar, which: Scalar = None) -> Scalar:
    whole_text, before, after = _texts(calculation, [value, old, new])
    parts = whole_text.split(before) if before else [whole_text]
    if which is not None:
        place = _count(which, 1)
        parts = [before.join(parts[:place]), before.join(parts[place:])] if place < len(parts) else [whole_text]
    return _joined(calculation, parts, after)


def _find(is_exact: bool, calculation: "Calculation", part: Scalar, value: Scalar, start: Scalar = 1.0) -> float:
    wanted, within = text(part), text(value)
    begins = (lambda rest: rest.startswith(wanted)) if is_exact else wildcards(wanted + "*")
    calculation.spend(len(within) + len(within) ** 2 // 100)
    places = range(_count(start, 1) - 1, len(within) + 1)
    return next((place + 1.0 for place in places if begins(within[place:])), ERROR)


function("CONCAT", "a", repeated="a")(_concatenate)
function("CONCATENATE", "v", repeated="v")(_concatenate)
function("LEFT", "v", "n")(lambda _, value, count=1.0: text(value)[: _count(count)])
function("RIGHT", "v", "n")(lambda _, value, count=1.0: text(value)[::-1][: _count(count)][::-1])
function("LEN", "v")(lambda _, value: float(len(text(value))))
function("UPPER", "v")(lambda _, value: text(value).upper())
function("LOWER", "v")(lambda _, value: text(value).lower())
function("TRIM", "v")(lambda _, value: " ".join(filter(None, text(value).split(" "))))
function("EXACT", "vv")(lambda _, one, other: text(one) == text(other))
function("VALUE", "v")(lambda _, value: ERROR if isinstance(value, bool) else number(value))
function("FIND", "vv", "n")(partial(_find, True))
function("SEARCH", "vv", "n")(partial(_find, False))
