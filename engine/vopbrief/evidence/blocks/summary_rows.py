"""Rows of means or base-case values, over or under the draws."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow.compute as pc

from vopbrief.case.formulas.graph import Array
from vopbrief.evidence import headings
from vopbrief.evidence.blocks.block import Block, Column
from vopbrief.evidence.blocks.numbers import NumberReader
from vopbrief.evidence.blocks.runs import FEWEST_PLAIN_DRAWS, SUMMARY_ROWS
from vopbrief.evidence.grids.grid import BLANK, ERROR, NUMBER, WORD

SUMMARY = (
    r"(?i)^((means?|averages?|avg|median|s\.?d\.?|s\.?e\.?|std|st\.? ?dev|standard|min(imum)?|max(imum)?|totals?|sum|"
    r"variance|lower|upper|base[ -]?case|deterministic|live|current|point estimate|expected|[lu]c[il])\b|"
    r"(2[.,]5|97[.,]5|95) ?(%|th))"
)
_EDGE = 2 * SUMMARY_ROWS
_MOST_STATISTICS_ON_TOP, _MOST_UNLABELLED = 3, 5
# In standard deviations from the draws' own figure: a base case may lie so far off, and a rounded statistic so far.
_CENTRAL, _ROUNDED = 0.25, 0.02
# A column numbers the draws if this share of its middle rows count up by one.
_MIDDLE_ROWS, _COUNTING_UP = 40, 0.8
_STATISTICS: tuple[Callable[[Array], Any], ...] = (np.mean, np.sum, lambda draws: np.std(draws, ddof=1), np.std)


@dataclass(frozen=True)
class Trimmed:
    """`if_apart` is the block without a few rows that stand apart, where nothing else says what they are."""

    block: Block
    left_out: list[int]
    if_apart: Block | None = None


def without_summaries(reader: NumberReader) -> Trimmed:
    table, rows = reader.table, _Rows(reader)
    count = len(table.rows)
    first = rows.first_draw()
    stop = rows.end_of_draws(first)
    for index in range(min(first + _MOST_STATISTICS_ON_TOP, stop - SUMMARY_ROWS) - 1, first - 1, -1):
        if rows.is_statistic(index, slice(index + 1, stop)):
            first = index + 1
            break

    def between(first: int, stop: int) -> Block:
        return replace(table.block, rows=range(int(table.rows[first]) - 1, int(table.rows[stop - 1])))

    left_out = table.rows[[*range(first), *range(stop, count)]].tolist()
    gaps = np.flatnonzero(np.diff(table.rows[first:stop]) > 1) + 1 + first
    if rows.ids is None and len(gaps) and gaps[0] >= FEWEST_PLAIN_DRAWS and stop - gaps[0] <= SUMMARY_ROWS:
        return Trimmed(between(first, stop), left_out, between(first, int(gaps[0])))
    if rows.ids is None and gaps.tolist() == [first + 1] and stop > FEWEST_PLAIN_DRAWS and rows.is_central(first):
        return Trimmed(between(first, stop), left_out, between(first + 1, stop))
    return Trimmed(between(first, stop), left_out)


class _Rows:
    def __init__(self, reader: NumberReader) -> None:
        self._reader, self._table = reader, reader.table
        self._count = len(self._table.rows)
        # Beside a labelled summary, a few rows with no label are summaries too.
        self._most_unlabelled = min(_MOST_UNLABELLED, self._count // SUMMARY_ROWS)
        self._kinds = {column: self._table.grid.kinds[column.position] for column in self._table.columns}
        within = slice(self._table.block.rows.start, self._table.block.rows.stop)
        numeric = [
            each for each, kinds in self._kinds.items() if np.count_nonzero(kinds[within] == NUMBER) > self._count / 2
        ]
        self._id_column = next((column for column in numeric if self._numbers_the_draws(column)), None)
        self.ids = None if self._id_column is None else reader.values(self._id_column)
        self._numeric = [column for column in numeric if column is not self._id_column]
        self._core = [each for each in self._numeric if headings.names_an_outcome(each.heading)] or self._numeric

    def first_draw(self) -> int:
        first = 0
        for index in range(min(_EDGE, self._count - 1)):
            if self._is_counted(index) or index - first > self._most_unlabelled:
                break
            before_the_first = self.ids is not None and np.isnan(self.ids[index]) and self._next_id(index) <= 1
            if self._is_labelled(index) or before_the_first:
                first = index + 1
        return first

    def end_of_draws(self, first: int) -> int:
        earliest = max(self._count - _EDGE, first + 1)
        for index in range(earliest, self._count):
            if index - first >= SUMMARY_ROWS and self.is_statistic(index, slice(first, index)):
                return index
            later = range(index, self._count)
            if self._begins_a_footer(index) and not any(map(self._is_counted, later)):
                unexplained = [row for row in later if not (self._is_labelled(row) or self._is_partial(row))]
                is_marked = self._is_labelled(index) or self.ids is not None
                if not unexplained or (is_marked and len(unexplained) <= self._most_unlabelled):
                    return index
        return self._count

    def is_statistic(self, index: int, draws: slice) -> bool:
        filled = [values for values in map(self._reader.values, self._core) if np.isfinite(values[index])]
        varying = (values for values in filled if np.ptp(values[draws]) > 0)
        if (one := next(varying, None)) is None:
            return False
        statistics = [each for each in _STATISTICS if _summarises(one[index], one[draws], each)]
        others = list(varying) if statistics else []
        return bool(others) and any(
            all(_summarises(values[index], values[draws], each) for values in others) for each in statistics
        )

    def is_central(self, index: int) -> bool:
        columns = [values for values in map(self._reader.values, self._core) if np.ptp(values) > 0]
        return len(columns) > 1 and all(abs(each[index] - each.mean()) < _CENTRAL * each.std() for each in columns)

    def _numbers_the_draws(self, column: Column) -> bool:
        if headings.names_an_outcome(column.heading):
            return False
        middle = self._reader.values(column)[max(self._count // 2 - _MIDDLE_ROWS // 2, 0) :][:_MIDDLE_ROWS]
        whole = middle[middle % 1 == 0]
        counts_up = len(whole) > 3 and np.mean(np.diff(whole) == 1) > _COUNTING_UP
        return counts_up or (headings.is_key("draw", column.heading) and len(whole) > len(middle) / 2)

    def _kind(self, column: Column, index: int) -> int:
        return int(self._kinds[column][self._table.rows[index] - 1])

    def _next_id(self, index: int) -> float:
        assert self.ids is not None
        later = self.ids[index : index + _EDGE + 1]
        return float(next(iter(later[np.isfinite(later)]), np.inf))

    def _is_counted(self, index: int) -> bool:
        """Whether its number follows or leads its neighbour's. Draw 0 may be the base case, if it says so."""
        if self.ids is None or (self.ids[index] == 0 and self._is_labelled(index)):
            return False
        return bool(np.isin(np.diff(self.ids[max(index - 1, 0) : index + 2]), (0, 1)).any())

    def _is_partial(self, index: int) -> bool:
        return any(self._kind(column, index) in (BLANK, WORD) for column in self._core)

    def _begins_a_footer(self, index: int) -> bool:
        apart = self._table.rows[index] - self._table.rows[index - 1] > 1
        kinds = {self._kind(column, index) for column in self._core}
        if self._is_labelled(index) or (WORD in kinds and not kinds & {NUMBER, ERROR}):
            return True
        return bool(apart and (self._is_partial(index) or (self.ids is not None and not self._is_counted(index))))

    def _is_labelled(self, index: int) -> bool:
        """A label beside a number of its own belongs to a summary at the side, and says nothing of the row."""
        if self._id_column is not None and self._kind(self._id_column, index) == WORD:
            return True
        filled = [column for column in self._table.columns if self._kind(column, index) != BLANK]
        for column, following in zip(filled, [*filled[1:], None], strict=True):
            labels_the_row = self._kind(column, index) == WORD and (following is None or following in self._numeric)
            if labels_the_row and self._is_rare_word(column, index):
                return True
        return self._is_labelled_at_the_left(index)

    def _is_rare_word(self, column: Column, index: int) -> bool:
        """Unlike a strategy called Standard care, which comes round again."""
        if any(headings.is_key(role, column.heading) for role in ("strategy", "subgroup", "category")):
            return False
        text = column.cells.text
        if not pc.match_substring_regex(text[index], SUMMARY).as_py():
            return False
        return bool(pc.sum(pc.equal(text, text[index])).as_py() < min(3, max(self._count / 2, 2)))

    def _is_labelled_at_the_left(self, index: int) -> bool:
        grid, row, left = self._table.grid, int(self._table.rows[index]) - 1, self._table.block.columns.start
        labels = [grid.cell(row, column) for column in range(max(left - 2, 0), left) if grid.kinds[column, row]]
        return bool(labels) and bool(pc.match_substring_regex(labels[-1], SUMMARY).as_py())


def _summarises(cell: float, draws: Array, summarise: Callable[[Array], Any]) -> bool:
    """Allowing for the cell's own rounding, if that is fine enough to tell it from a draw."""
    gap = abs(cell - summarise(draws))
    rounding = 0.51 * 10.0 ** -len(np.format_float_positional(cell).partition(".")[2])
    return bool(gap <= max(rounding, 1e-6 * abs(cell)) and gap < _ROUNDED * draws.std())
