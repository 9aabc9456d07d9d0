"""Finding a value in a row or a column."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from functools import cache, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from vopbrief.model.workbook.cells.addresses import Area
from vopbrief.model.workbook.cells.graph import Node, apply
from vopbrief.model.workbook.cells.matrices import Matrix, Range, Value
from vopbrief.model.workbook.cells.values import (
    ERROR,
    NOT_AVAILABLE,
    Constant,
    ExcelError,
    Mixed,
    Scalar,
    Truth,
    each_case,
    fixed,
    is_not_available,
    pick,
    settled,
    sound,
    truth,
    unguarded,
    whole,
)
from vopbrief.model.workbook.functions.logic import either
from vopbrief.model.workbook.functions.ranges import as_range, line_of, plain
from vopbrief.model.workbook.functions.table import OMITTED, function

if TYPE_CHECKING:
    from vopbrief.model.workbook.cells.calculation import Calculation

# The first equal; or in a list that is in order, the last that is no greater, or no less.
EXACT, ASCENDING, DESCENDING = "exact", "ascending", "descending"
# In a list in any order: the equal, or else the next smaller, or the next larger.
OR_SMALLER, OR_LARGER = "or smaller", "or larger"
_WILD = re.compile(r"~[*?~]|\*+|\?|.", re.DOTALL)


def wildcards(pattern: str) -> Callable[[str], bool]:
    """Each run between stars is taken where it is first found, so that no pattern can take long."""
    runs = [""]
    for token in _WILD.findall(pattern.casefold()):
        if token[0] == "*":
            runs.append("")
        else:
            runs[-1] += "." if token == "?" else re.escape(token[-1])
    middle = "".join(f"(?>.*?{run})" for run in runs[1:-1])
    compiled = re.compile(runs[0] + (f"{middle}.*{runs[-1]}" if len(runs) > 1 else ""), re.DOTALL)
    return lambda candidate: bool(compiled.fullmatch(candidate.casefold()))


def _key(value: Constant) -> Any:
    return value.casefold() if isinstance(value, str) else value


def _of_kind(keys: Matrix, kind: type) -> tuple[list[Any], list[int], dict[Any, int]]:
    """A lookup passes over values of other kinds. These are the rest, their places, and the first place of each."""
    if (found := keys.worked_out.get(kind.__name__)) is None:
        constants = [fixed(each, "The list that it searches") for each in keys.items]
        places = [place for place, each in enumerate(constants) if type(each) is kind and each == each]
        values = [_key(constants[place]) for place in places]
        found = keys.worked_out[kind.__name__] = values, places, dict(zip(values[::-1], places[::-1], strict=True))
    return found


def _search(calculation: "Calculation", wanted: Constant, keys: Matrix, mode: str, wild: bool) -> float:
    if wanted is None or wanted != wanted:
        return NOT_AVAILABLE if wanted is None else wanted  # type: ignore[return-value]
    (values, places, first), key = _of_kind(keys, type(wanted)), _key(wanted)
    found: int | None
    if mode == EXACT and wild and isinstance(wanted, str) and re.search(r"[*?~]", wanted):
        calculation.spend(len(values))
        found = next(map(first.get, filter(wildcards(wanted), values)), None)
    elif mode == EXACT:
        found = first.get(key)
    elif mode == ASCENDING:
        found = places[count - 1] if (count := bisect_right(values, key)) else None
    elif mode == DESCENDING:
        found = places[count - 1] if (count := bisect_left(values, True, key=lambda each: each < key)) else None
    else:
        calculation.spend(len(values))
        near = [each for each in first if (each <= key if mode == OR_SMALLER else each >= key)]
        found = first[max(near) if mode == OR_SMALLER else min(near)] if near else None
    return NOT_AVAILABLE if found is None else float(found)


@cache
def _search_by_run(mode: str) -> Callable[..., Any]:
    """For numbers. The list may vary too, as the cumulative chances of a draw do."""

    @unguarded
    def search(wanted: Any, *keys: Any) -> Any:
        if mode == ASCENDING and all(type(key) is float for key in keys) and np.all(np.diff(keys) >= 0):
            count = np.searchsorted(keys, wanted, side="right")
            return np.where(np.isnan(wanted), wanted, np.where(count > 0, count - 1, NOT_AVAILABLE))
        found: Any = NOT_AVAILABLE
        best: Any = -np.inf
        sign = 1 if mode in (ASCENDING, OR_SMALLER) else -1
        for place, key in enumerate(keys):
            fits = key == wanted if mode == EXACT else sign * key <= sign * wanted
            if mode not in (ASCENDING, DESCENDING):
                fits = fits & (sign * key > best)
                best = np.where(fits, sign * key, best)
            found = np.where(fits, place, found)
        return np.where(np.isnan(wanted), wanted, found)

    return search


def _place(calculation: "Calculation", wanted: Scalar, cells: Range, mode: str, wild: bool = True) -> Any:
    """Counting from 0: a `Number`."""
    if min(cells.height, cells.width) > 1:
        raise ExcelError(NOT_AVAILABLE)
    keys = calculation.matrix(calculation.used(cells) if isinstance(cells, Area) else cells)
    wanted = settled(wanted)
    if isinstance(wanted, Mixed):
        return each_case(lambda each: _place(calculation, each, keys, mode, wild), wanted)
    if isinstance(wanted, Truth):
        return pick(wanted, [_search(calculation, each, keys, mode, wild) for each in (False, True)])
    if "varies" not in keys.worked_out:
        keys.worked_out["varies"] = any(type(settled(each)) is Node for each in keys.items)
    if not isinstance(wanted, Node) and not (keys.worked_out["varies"] and type(wanted) is float):
        return _search(calculation, wanted, keys, mode, wild)
    items = [each if type(each) is Node else fixed(each) for each in map(settled, calculation.counted(keys).items)]
    places = [place for place, each in enumerate(items) if type(each) in (float, Node) and each == each]
    found = apply(_search_by_run(mode), wanted, *(items[place] for place in places))  # type: ignore[arg-type]
    return found if len(places) == len(items) else pick(found, [float(place) for place in places])  # type: ignore[arg-type]


def _at(calculation: "Calculation", cells: Range, place: Any, across: bool) -> Value:
    return plain(line_of(calculation, cells, place if isinstance(place, Node) else int(sound(place)), across))


def _exact_mode(match: Scalar, search: Scalar) -> tuple[str, bool, bool]:
    """The mode, whether there are wildcards, and whether to search from the end."""
    kind, order = whole(match), 1 if search is OMITTED else whole(search)
    if kind not in (-1, 0, 1, 2) or order not in (-2, -1, 1, 2):
        raise ExcelError
    return {-1: OR_SMALLER, 1: OR_LARGER}.get(kind, EXACT), kind == 2, order == -1


def _new_place(calculation: "Calculation", wanted: Scalar, cells: Range, match: Scalar, search: Scalar) -> Any:
    mode, wild, backwards = _exact_mode(match, search)
    if not backwards or min(cells.height, cells.width) > 1:
        return _place(calculation, wanted, cells, mode, wild)
    items = calculation.counted(calculation.matrix(cells)).items
    return len(items) - 1.0 - _place(calculation, wanted, Matrix(len(items), 1, items[::-1]), mode, wild)


@function("MATCH", "va", "n")
def _match(calculation: "Calculation", wanted: Scalar, cells: Value, kind: Scalar = 1.0) -> Scalar:
    mode = ASCENDING if whole(kind) > 0 else DESCENDING if whole(kind) < 0 else EXACT
    return _place(calculation, wanted, as_range(cells), mode) + 1.0


@function("XMATCH", "va", "nv")
def _new_match(
    calculation: "Calculation", wanted: Scalar, cells: Value, match: Scalar = 0.0, search: Scalar = OMITTED
) -> Scalar:
    return _new_place(calculation, wanted, as_range(cells), match, search) + 1.0


def _table_lookup(
    across: bool, calculation: "Calculation", wanted: Scalar, given: Value, line: Scalar, is_sorted: Scalar = True
) -> Value:
    table, mode = as_range(given), ASCENDING if sound(fixed(truth(is_sorted))) else EXACT
    place = _place(calculation, wanted, line_of(calculation, table, 0, not across), mode)
    if place != place:
        return place
    chosen = settled(line)
    index = chosen - 1.0 if isinstance(chosen, Node) else whole(chosen) - 1
    return calculation.first(_at(calculation, line_of(calculation, table, index, not across), place, across))


@function("LOOKUP", "va", "a")
def _lookup(calculation: "Calculation", wanted: Scalar, given: Value, results: Value = None) -> Value:
    table = as_range(given)
    across = table.width > table.height
    found = (
        as_range(results)
        if results is not None
        else line_of(calculation, table, min(table.height, table.width) - 1, not across)
    )
    place = _place(calculation, wanted, line_of(calculation, table, 0, not across), ASCENDING)
    return calculation.first(_at(calculation, found, place, across=found.width > found.height))


@function("XLOOKUP", "vaa", "rnv")
def _new_lookup(
    calculation: "Calculation",
    wanted: Scalar,
    given: Value,
    results: Value,
    if_absent: Value = OMITTED,
    match: Scalar = 0.0,
    search: Scalar = OMITTED,
) -> Value:
    keys, table = as_range(given), as_range(results)
    across = keys.height == 1 and keys.width > 1
    if min(keys.height, keys.width) > 1 or (keys.width != table.width if across else keys.height != table.height):
        return ERROR
    if wanted != wanted:
        return wanted
    place = _new_place(calculation, wanted, keys, match, search)
    if if_absent is OMITTED:
        return _at(calculation, table, place, across)
    return either(
        calculation, is_not_available(place), lambda: if_absent, lambda: _at(calculation, table, place, across)
    )


function("VLOOKUP", "van", "v")(partial(_table_lookup, False))
function("HLOOKUP", "van", "v")(partial(_table_lookup, True))
