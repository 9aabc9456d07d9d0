"""Draws that are not laid out with a row each: those across the columns, and those in one column."""

from dataclasses import replace

import numpy as np
import pandas as pd

from vopbrief.case.formulas.graph import Array
from vopbrief.errors import excerpt, refusal
from vopbrief.evidence import headings
from vopbrief.evidence.blocks.block import Column, DrawTable
from vopbrief.evidence.blocks.numbers import NumberReader
from vopbrief.evidence.grids.grid import Grid, Sheet, enforce_shape

_FEWEST_ACROSS = 20


def runs_across(grid: Grid) -> bool:
    """Wider than long, with the names of a cost and an effect down its side."""
    if grid.width < max(grid.height, _FEWEST_ACROSS):
        return False
    sides = ([grid.cell(row, column) for row in range(grid.height)] for column in range(3))
    return any(map(headings.has_cost_and_effect, sides))


def turned(sheet: Sheet) -> Sheet:
    """With its rows as columns."""

    def read() -> Grid:
        grid = sheet.grid
        top = grid.top if grid.names is None else [grid.names]
        enforce_shape(grid.width, grid.height, grid.source)
        lines: list[list[object]] = []
        for position, cells in enumerate(grid.body):
            numbers = np.full(len(cells), np.nan) if cells.numbers is None else cells.numbers
            body = (
                text if number != number else number
                for text, number in zip(cells.labels().to_pylist(), numbers.tolist(), strict=True)
            )
            lines.append([*(row[position] for row in top), *body])
        return replace(
            Grid.of_rows(grid.source, lines),
            is_turned=True,
            usual_decimal=grid.usual_decimal,
            known_decimal=grid.known_decimal,
            notices=[*grid.notices, f"In {grid.source}, each column was read as a draw."],
        )

    return replace(sheet, read=read)


def naming_measures(table: DrawTable) -> Column | None:
    """A column whose cells say whether each row is a cost or an effect."""
    if headings.has_cost_and_effect([column.heading for column in table.columns]):
        return None
    for column in (each for each in table.columns if each.cells.text is not None):
        names = column.cells.text[:5_000].unique().to_pylist()
        if len(names) <= len(table.rows) / 2 and headings.has_cost_and_effect(names[:200]):
            return column
    return None


def pivoted(table: DrawTable, naming: Column, reader: NumberReader) -> DrawTable:
    """With a column for each of the things that `naming` names."""
    kinds, names = pd.factorize(naming.cells.labels().to_pandas())
    others = [each for each in table.columns if each is not naming]
    numeric = [each for each in others if _holds_results(each, reader.values(each))]
    labels = pd.DataFrame({each: each.cells.labels().to_pandas() for each in others if each not in numeric})
    # A row's own number picks out no pair, and nor does a unit, which goes with the kind.
    keys = [each for each in labels if not labels[each].is_unique and labels[each].groupby(kinds).nunique().max() > 1]
    lines = labels.groupby(keys, sort=False).ngroup().to_numpy() if keys else 0 * kinds
    # Rows that nothing tells apart are paired in order.
    repeat = pd.Series(lines).groupby([lines, kinds]).cumcount().to_numpy()
    lines = pd.factorize(lines * len(lines) + repeat)[0]
    enforce_shape(lines.max() + 1, len(names) * len(others), table.source)
    at = np.full((len(names), lines.max() + 1), -1)
    at[kinds, lines] = np.arange(len(lines))
    firsts = np.unique(lines, return_index=True)[1]
    if (at < 0).any():
        kind, line = np.argwhere(at < 0)[0]
        cause = f"No row gives {excerpt(names[kind])} for this draw."
        raise refusal(table.place(naming, int(firsts[line])), cause, "Add it.")
    differing = [each for each in numeric if not (reader.values(each)[at] == reader.values(each)[firsts]).all()]
    columns = [replace(each, cells=each.cells.taken(firsts)) for each in others if each not in differing]
    for name, rows in zip(names, at, strict=True):
        for each in differing:
            heading = f"{name} {each.heading}" if len(differing) > 1 else name
            columns.append(Column(heading, heading, each.position, each.cells.taken(rows), table.rows[rows]))
    return replace(table, columns=columns, rows=table.rows[firsts], sources=None)


def _holds_results(column: Column, values: Array) -> bool:
    is_a_key = not column.heading or any(
        headings.is_key(role, column.heading) for role in ("draw", "strategy", "subgroup")
    )
    return bool(np.isfinite(values).any() and (np.any(values % 1 > 0) or not is_a_key))
