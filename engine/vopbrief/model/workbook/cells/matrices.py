"""Rectangles of values, and how Excel applies a function of single values to each of them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from vopbrief import limits
from vopbrief.model.workbook.cells.addresses import Area
from vopbrief.model.workbook.cells.values import NOT_AVAILABLE, Scalar


@dataclass(eq=False, slots=True)
class Matrix:
    """`items` run row by row. `worked_out` keeps what a function learnt from them, such as an index for lookups."""

    height: int
    width: int
    items: list[Scalar]
    worked_out: dict[str, Any] = field(default_factory=dict)
    # For a row or a column that each run picks for itself: the range that it is picked from.
    picked_from: Area | None = None

    @property
    def size(self) -> int:
        return len(self.items)

    def at(self, row: int, column: int) -> Scalar:
        """A single row or column repeats for ever. Past the end of any other is #N/A."""
        row, column = row if self.height > 1 else 0, column if self.width > 1 else 0
        return self.items[row * self.width + column] if row < self.height and column < self.width else NOT_AVAILABLE

    def part(self, top: int, left: int, height: int, width: int) -> "Matrix":
        starts = range(top * self.width + left, (top + height) * self.width, self.width)
        return Matrix(height, width, [item for start in starts for item in self.items[start : start + width]])


Range = Area | Matrix
# What any part of a formula gives.
Value = Scalar | Range


def made(height: int, width: int, item: Callable[[int, int], Scalar]) -> Matrix:
    if height * width > 1_000:
        limits.enforce("range_cells", height * width)
    return Matrix(height, width, [item(row, column) for row in range(height) for column in range(width)])


def each_item(function: Callable[..., Scalar], arguments: Sequence[Any]) -> Matrix:
    """At least one argument is a matrix. The others go with every item."""
    matrices = [each for each in arguments if type(each) is Matrix]
    height, width = max(each.height for each in matrices), max(each.width for each in matrices)
    if all((each.height, each.width) == (height, width) for each in matrices):
        columns = [each.items if type(each) is Matrix else [each] * (height * width) for each in arguments]
        return Matrix(height, width, list(map(function, *columns)))
    return made(
        height,
        width,
        lambda row, column: function(*[each.at(row, column) if type(each) is Matrix else each for each in arguments]),
    )
