"""Headings that are spread over several rows: which rows, and what they say when joined."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from vopbrief.evidence import headings
from vopbrief.evidence.grids.grid import BLANK, CURRENCY, WORD, Grid
from vopbrief.evidence.headings import key

_MOST_ROWS = 5
_FILLER = re.compile(
    r"(?:(?:psa|model|simulation|sampled|probabilistic|monte carlo) ?)*(?:results?|outputs?|outcomes?|inputs?|"
    r"parameters?|simulations?|draws|absolute|values)?"
)
_MONEY = re.compile(
    rf"(?i)(?:\d{{4}} )?{CURRENCY}(?: ?\d{{4}})?|(?:in )?{CURRENCY}?[ ,]*{headings.SCALE}(?: of)? ?{CURRENCY}?"
)
_OTHER_UNIT = re.compile(
    r"(?i)years?|yrs?|months?|days?|%|-|–|n|no\.?|#|count|number|ratio|rate|prob(?:ability)?|proportion|units?|"
    rf"per (?:person|patient)|{CURRENCY} ?(?:/|per) ?\w+"
)
# These change what the columns under them mean, even where those columns make sense alone.
_QUALIFIER = re.compile(
    r"(?:inc|incr|increments?|incremental|differences?|(?:un)?discounted)(?: (?:results|values|outcomes))?"
    r"|.+ (?:vs|versus) .+"
)


def joined_headings(grid: Grid, rows: Sequence[int], columns: range) -> list[str]:
    if grid.names is not None:
        return [_tidied(name) for name in grid.names[columns.start : columns.stop]]
    names, units = [""] * len(columns), [""] * len(columns)
    for row in sorted(rows, reverse=True):
        cells = _row(grid, row, columns, with_merges=len(rows) > 1)
        if row != min(rows) and _is_units(cells):
            units = [f" ({cell.strip('()[]')})" if _MONEY.fullmatch(cell.strip("()[]")) else "" for cell in cells]
        elif not any(names):
            names = cells
        else:
            names = [_joined(upper, lower) for upper, lower in zip(_spread(cells, names), names, strict=True)]
    return [f"{name}{unit}".strip() for name, unit in zip(names, units, strict=True)]


def heading_rows(grid: Grid, lowest: int, columns: range, named: Collection[str], one_measure: bool) -> tuple[int, ...]:
    """As few rows as make sense of the columns, since what lies above those is a title.

    `named` are the columns that the user has named. With `one_measure`, the file holds no pair of cost and effect.
    """
    rows = [lowest]
    for row in range(lowest - 1, max(lowest - _MOST_ROWS, -1), -1):
        kinds = grid.kinds[columns.start : columns.stop, row]
        if not kinds.any() and row == rows[-1] - 1:
            continue
        if (kinds == WORD).sum() <= (kinds != BLANK).sum() / 2:
            break
        rows.append(row)
    fallback = None
    for count in range(1, len(rows) + 1):
        chosen = tuple(sorted(rows[:count]))
        names = joined_headings(grid, chosen, columns)
        above = [cell for cell in _row(grid, rows[count], columns, False) if cell] if count < len(rows) else []
        if above and count == 1 and _is_units(names):
            continue
        unnamed = [not name and grid.kinds[at, lowest + 1 :].any() for name, at in zip(names, columns, strict=True)]
        keys = [key(name) for name in names if name]
        has_repeats = len(set(keys)) < len(keys)
        if has_repeats or (sum(unnamed) > 1 and len(above) > 1):
            continue
        if one_measure or (named and set(named) <= set(names)):
            return chosen
        qualified = any(_QUALIFIER.fullmatch(key(cell)) for cell in above if len(cell) < 40)
        if headings.has_cost_and_effect(names) and not qualified and not _are_bare(names):
            return chosen
        if fallback is None or (len(chosen) > 1 and headings.has_cost_and_effect(names)):
            fallback = chosen
        if len(above) < 2 and not qualified:
            break
    if fallback:
        return fallback
    if len(rows) > 1 and _helps(grid, rows[1], columns):
        return rows[1], lowest
    return (lowest,)


def _helps(grid: Grid, row: int, columns: range) -> bool:
    return sum(map(bool, _row(grid, row, columns, with_merges=False))) > 1


def _are_bare(names: Sequence[str]) -> bool:
    """Whether several costs name no strategy, as with Cost beside Costs."""
    return sum(headings.cost_heading(name) == "" for name in names) > 1


def _row(grid: Grid, row: int, columns: range, with_merges: bool) -> list[str]:
    cells = [_tidied(grid.cell(row, column)) for column in columns]
    if not with_merges:
        return cells
    for top, left, _, right in grid.merges:
        if top == row and left < grid.width:
            for column in range(max(left, columns.start), min(right + 1, columns.stop)):
                cells[column - columns.start] = _tidied(grid.cell(row, left))
    return cells


def _tidied(text: str) -> str:
    return " ".join("".join(each if each.isprintable() else " " for each in text).split())


def _is_units(cells: Sequence[str]) -> bool:
    filled = [cell.strip("()[]") for cell in cells if cell]
    units = [cell for cell in filled if _MONEY.fullmatch(cell) or _OTHER_UNIT.fullmatch(cell)]
    has_money = any(_MONEY.fullmatch(cell) for cell in filled)
    health = [cell for cell in filled if has_money and headings.effect_heading(cell)]
    return bool(filled) and len(units) + len(health) >= 0.75 * len(filled)


def _spread(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    """A heading that is not merged is written once, over the first of its columns."""
    counts, spread, current = Counter(map(key, lower)), [], ""
    for cell, name in zip(upper, lower, strict=True):
        current = cell or (current if name else "")
        belongs = counts[key(name)] > 1 or headings.names_an_outcome(name)
        spread.append(cell or (current if belongs else ""))
    return spread


def _joined(upper: str, lower: str) -> str:
    if lower and (_FILLER.fullmatch(key(upper)) or key(upper) == key(lower)):
        return lower
    return f"{upper} {lower}".strip()
