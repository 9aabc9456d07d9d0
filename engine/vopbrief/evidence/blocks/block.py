"""A rectangle of draws in a grid, and the table that is cut from it."""

from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from xlsxwriter.utility import xl_cell_to_rowcol

from vopbrief.case.schema.fields import LONGEST_NAME
from vopbrief.errors import excerpt, refusal
from vopbrief.evidence.blocks.heading_rows import joined_headings
from vopbrief.evidence.choices import CELL_RANGE
from vopbrief.evidence.grids.grid import BLANK, Cells, Grid, letter
from vopbrief.evidence.headings import key


@dataclass(frozen=True)
class Block:
    """Counted from 0, where the choices count from 1."""

    rows: range
    columns: range
    heading_rows: tuple[int, ...] = ()

    @classmethod
    def of_range(cls, cells: str, grid: Grid) -> "Block":
        found = CELL_RANGE.fullmatch(cells)
        assert found is not None
        top, left = xl_cell_to_rowcol(f"{found[1]}{found[2]}")
        right = xl_cell_to_rowcol(f"{found[3]}1")[1]
        bottom = int(found[4] or grid.height)
        block = cls(range(top, min(bottom, grid.height)), range(left, min(right + 1, grid.width)))
        if not block.rows or not block.columns:
            extent = f"A1:{letter(max(grid.width - 1, 0))}{grid.height}"
            raise refusal(
                grid.source, f"The range {cells} holds no cells of {extent}.", "Give its top left corner first."
            )
        return block

    @property
    def cells(self) -> str:
        return f"{letter(self.columns[0])}{self.rows[0] + 1}:{letter(self.columns[-1])}{self.rows[-1] + 1}"

    def as_choices(self) -> dict[str, Any]:
        return {"range": self.cells, "heading_rows": [row + 1 for row in self.heading_rows]}

    def holds(self, other: "Block") -> bool:
        return other.rows[-1] in self.rows and {other.columns[0], other.columns[-1]} <= set(self.columns)

    def kinds(self, grid: Grid) -> np.ndarray:
        return grid.kinds[self.columns.start : self.columns.stop, self.rows.start : self.rows.stop]

    def headings(self, grid: Grid) -> list[str]:
        return joined_headings(grid, self.heading_rows, self.columns)


@dataclass(eq=False)
class Column:
    """`name` is its heading, with its letter where the heading is missing or repeated."""

    heading: str
    name: str
    position: int
    cells: Cells
    # Each cell's row in the file, where that is not the table's.
    rows: np.ndarray | None = None

    @property
    def letter(self) -> str:
        return letter(self.position)


@dataclass
class DrawTable:
    """`rows` holds the number that each row has in the file."""

    grid: Grid
    block: Block
    columns: list[Column]
    rows: np.ndarray
    notices: list[str] = field(default_factory=list)
    # Each row's sheet, where they are from several.
    sources: np.ndarray | None = None

    @property
    def source(self) -> str:
        return self.grid.source

    def place(self, column: Column, index: int | None = None) -> str:
        heading = f" ({excerpt(column.heading)})" if column.heading else ""
        own = f"row {column.position + 1}" if self.grid.is_turned else f"column {column.letter}"
        if index is None:
            return f"{self.source}, {own}{heading}"
        row = int((self.rows if column.rows is None else column.rows)[index])
        draw = f"column {letter(row - 1)}" if self.grid.is_turned else f"row {row}"
        return f"{self.source if self.sources is None else self.sources[index]}, {draw}, {own}{heading}"

    def only(self, keep: np.ndarray) -> "DrawTable":
        def kept(each: Any) -> Any:
            return None if each is None else each[keep]

        columns = [replace(each, cells=each.cells.only(keep), rows=kept(each.rows)) for each in self.columns]
        return replace(self, columns=columns, rows=self.rows[keep], sources=kept(self.sources))


def cut(grid: Grid, block: Block) -> DrawTable:
    """Without its empty rows, and without any empty column that has no heading."""
    filled = block.kinds(grid) != BLANK
    keep = filled.any(axis=0)
    if not keep.any():
        raise refusal(grid.source, f"There are no draws in {block.cells}.")
    headings = block.headings(grid)
    counts, columns = Counter(map(key, headings)), []
    for position, heading, has_cells in zip(block.columns, headings, filled.any(axis=1), strict=True):
        if len(heading) > LONGEST_NAME:
            raise refusal(
                f"{grid.source}, column {letter(position)}", f"The heading has over {LONGEST_NAME} characters."
            )
        if not heading and not has_cells:
            continue
        if not heading:
            name = f"column {letter(position)}"
        elif counts[key(heading)] > 1:
            name = f"{heading} ({letter(position)})"
        else:
            name = heading
        columns.append(Column(heading, name, position, grid.cells(position, block.rows)))
    table = DrawTable(grid, block, columns, np.arange(block.rows.start, block.rows.stop) + 1)
    if skipped := np.count_nonzero(~keep[keep.argmax() : np.flatnonzero(keep)[-1]]):
        table.notices.append(f"In {grid.source}, {skipped:,} empty row{'s were' if skipped > 1 else ' was'} skipped.")
    return table if keep.all() else table.only(keep)
