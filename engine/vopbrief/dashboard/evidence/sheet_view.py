"""An uploaded sheet as a grid, with controls for where its draws are."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from vopbrief.dashboard import show
from vopbrief.errors import InputError
from vopbrief.evidence.blocks.block import Block
from vopbrief.evidence.blocks.location import Location
from vopbrief.evidence.choices import row_numbers
from vopbrief.evidence.grids.grid import ERROR, NUMBER, Grid, Sheet, letter

_FIRST_COLUMNS, _LAST_COLUMNS, _LONGEST_CELL = 24, 4, 24
GAP = "…"


@dataclass(frozen=True)
class Shown:
    source: str
    letters: list[str]
    # Each row's number, and each of its cells' text and part.
    rows: list[tuple[str, list[tuple[str, str]]]]
    # Each part's name.
    legend: dict[str, str] = field(default_factory=lambda: {"heading": "Headings", "draw": "Draws"})
    note: str = "Other cells are not read."


def typed_place(key: str) -> dict[str, Any]:
    """What the controls hold. They are drawn later, once there is a proposal to show in the empty ones."""
    sheet, cells, rows = (st.session_state.get(f"{key}_{name}") for name in ("sheet", "range", "heading_rows"))
    typed = {"sheet": sheet, "range": cells, "heading_rows": row_numbers(rows) if rows else None}
    return {name: value for name, value in typed.items() if value not in (None, "")}


def draw(key: str, sheets: list[Sheet], location: Location | None) -> None:
    sheet, block = (location.sheet, location.block) if location else (None, None)
    hidden = {each.name for each in sheets if each.hidden}
    names = [each.name for each in sheets if each.name is not None]
    slots = iter(st.columns(3))
    if names:
        next(slots).selectbox(
            "Sheet",
            names,
            index=None,
            format_func=lambda name: f"{name} (hidden)" if name in hidden else name,
            placeholder=sheet.name if sheet else None,
            key=f"{key}_sheet",
        )
    next(slots).text_input("Range of the draws", placeholder=block.cells if block else "B6:H65", key=f"{key}_range")
    rows = ", ".join(str(row + 1) for row in block.heading_rows) if block else "1"
    next(slots).text_input("Rows of headings", placeholder=rows or "none", key=f"{key}_heading_rows")
    try:
        grid = (sheet or sheets[0]).grid if sheets else None
    except InputError:  # The proposal reports it.
        return
    if grid and grid.height:
        show.html(show.markup("sheet", _shown(grid, block), template="sheet.html"))


def _shown(grid: Grid, block: Block | None) -> Shown:
    """The top of the sheet, and both ends of the block."""
    rows, columns = {*range(6 if block else 14)}, {*range(_FIRST_COLUMNS)}
    if block:
        first, last = block.rows[0], block.rows[-1]
        rows |= {*block.heading_rows, *range(first - 4, first + 4), *range(last - 1, last + 4)}
        columns |= {*block.columns[:_FIRST_COLUMNS], *block.columns[-_LAST_COLUMNS:]}
    across = with_gaps(columns, grid.width)
    lines = [
        (GAP if row is None else str(row + 1), [_cell(grid, block, row, column) for column in across])
        for row in with_gaps(rows, grid.height)
    ]
    if grid.names is not None:
        lines.insert(0, ("", [("" if column is None else grid.names[column], "heading") for column in across]))
    return Shown(grid.source, [GAP if column is None else letter(column) for column in across], lines)


def with_gaps(wanted: Iterable[int], count: int) -> list[int | None]:
    shown: list[int | None] = []
    last = -1
    for index in sorted(each for each in wanted if 0 <= each < count):
        shown += [index] if index == last + 1 else [None, index]
        last = index
    return shown if last == count - 1 else [*shown, None]


def _cell(grid: Grid, block: Block | None, row: int | None, column: int | None) -> tuple[str, str]:
    if row is None or column is None:
        return "", ""
    text, kind, part = grid.cell(row, column), grid.kinds[column, row], ""
    if block and column in block.columns and row in block.rows:
        part = "fault" if kind == ERROR else "draw"
    elif block and column in block.columns and row in block.heading_rows:
        part = "heading"
    longest = 10 if kind == NUMBER and "e" not in text.lower() and "." in text[:8] else _LONGEST_CELL
    return (text if len(text) <= longest else f"{text[: longest - 1]}{GAP}"), part
