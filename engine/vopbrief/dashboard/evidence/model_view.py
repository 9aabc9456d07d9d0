"""A workbook's sheets as grids, with its results, switch and prices marked."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

import streamlit as st
from xlsxwriter.utility import xl_col_to_name

from vopbrief.case.schema.workbook import ModelChoices
from vopbrief.dashboard import show
from vopbrief.dashboard.evidence.sheet_view import GAP, Shown, with_gaps
from vopbrief.errors import InputError
from vopbrief.model.workbook.cells.addresses import Cell, cell_at, place_of
from vopbrief.model.workbook.cells.book import Book
from vopbrief.model.workbook.cells.values import Constant
from vopbrief.model.workbook.wiring import area_called

_LEGEND = {"draw": "Results", "heading": "Set for each draw", "price": "Prices"}
_ABOVE, _TO_THE_LEFT, _MOST_MARKED, _LONGEST_CELL = 2, 4, 60, 34
_BROWSED_ROWS, _BROWSED_COLUMNS = 80, 26


def draw(key: str, book: Book, model: ModelChoices) -> None:
    """The cells round each mark, and then any sheet that the reader asks to see."""
    marks = dict(_marks(book, model))
    for sheet in dict.fromkeys(place_of(cell)[0] for cell in marks):
        places = [place_of(cell)[1:] for cell in marks if place_of(cell)[0] == sheet][:_MOST_MARKED]
        rows = {near for row, _ in places for near in range(row - _ABOVE, row + 2)}
        columns = {near for _, column in places for near in range(column - _TO_THE_LEFT, column + 2)}
        _grid(book, sheet, rows, columns, marks)
    names = book.sheet_names
    browsed = st.selectbox("Look at a sheet", range(len(names)), None, names.__getitem__, key=f"{key}_browsed")
    if browsed is not None:
        first = st.number_input("From row", 1, book.sheet(browsed).last_row + 1, key=f"{key}_from_{browsed}") - 1
        _grid(book, browsed, range(first, first + _BROWSED_ROWS), range(_BROWSED_COLUMNS), marks)


def _marks(book: Book, model: ModelChoices) -> Iterator[tuple[Cell, str]]:
    written = {
        "draw": [
            cell
            for each in model.results.values()
            for cell in (each.effect, *each.costs.values(), *each.other_effects.values())
        ],
        "heading": list(model.probabilistic),
        "price": [cell for each in model.parameters.values() if each.role == "price" for cell in each.cell],
    }
    for part, references in written.items():
        for reference in references:
            with suppress(InputError):  # The proposal reports it.
                area = area_called(book, reference, "")
                yield from ((cell, part) for cell, _ in zip(area.cells(), range(_MOST_MARKED), strict=False))


def _grid(book: Book, number: int, rows: Iterable[int], columns: Iterable[int], marks: dict[Cell, str]) -> None:
    sheet = book.sheet(number)
    across = with_gaps(columns, sheet.last_column + 1)

    def shown(row: int | None, column: int | None) -> tuple[str, str]:
        if row is None or column is None:
            return "", ""
        cell = cell_at(number, row, column)
        return _text(sheet.values.get(cell)), marks.get(cell, "")

    lines = [
        (GAP if row is None else str(row + 1), [shown(row, column) for column in across])
        for row in with_gaps(rows, sheet.last_row + 1)
    ]
    parts = {part for _, cells in lines for _, part in cells}
    letters = [GAP if column is None else xl_col_to_name(column) for column in across]
    legend, name = {part: text for part, text in _LEGEND.items() if part in parts}, book.sheet_names[number]
    show.control_heading(f"Sheet “{name}”")
    show.html(show.markup("sheet", Shown(f"the sheet {name}", letters, lines, legend, ""), template="sheet.html"))


def _text(value: Constant) -> str:
    if isinstance(value, float):
        return "#ERROR" if value != value else f"{value:,.0f}" if 1e5 <= abs(value) < 1e15 else f"{value:,.6g}"
    text = str(value).upper() if isinstance(value, bool) else value or ""
    return text if len(text) <= _LONGEST_CELL else text[: _LONGEST_CELL - 1] + GAP
