"""Every long run of numeric rows in a grid, wherever it lies, with the headings above it."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import takewhile

import numpy as np

from vopbrief.evidence import headings
from vopbrief.evidence.blocks.block import Block
from vopbrief.evidence.blocks.heading_rows import heading_rows
from vopbrief.evidence.grids.grid import BLANK, ERROR, NUMBER, WORD, Grid
from vopbrief.evidence.headings import key

_MOST_RUNS, _PROBED = 10, 12
# Cycles and thresholds stand among a table's first columns, and its first rows show whether they rise evenly.
_INDEX_COLUMNS, _SAMPLE_ROWS, _FEWEST_TO_RISE = 4, 12, 4
# Another table starts within so many rows of an empty one.
_ROWS_AFTER_A_GAP = 3
# A table of up to so many rows may be a summary, and one of at least so many is not.
SUMMARY_ROWS, FEWEST_PLAIN_DRAWS = 10, 50
_TIME = re.compile(
    r"(?:model |markov )?(?:cycles?|stage|years?|yr|age|time|months?|weeks?|period|t)(?: (?:no|number|#|years|in \w+))?"
)
_THRESHOLD = re.compile(r".*\b(?:thresholds?|wtp|willingness.to.pay|lambda|λ|ceiling ratio)\b.*")


@dataclass(frozen=True)
class Run:
    """`indexed_by` is the heading of the cycles or thresholds that number its rows, if those are not draws."""

    block: Block
    headings: list[str]
    length: int
    indexed_by: str = ""
    recurs: bool = False

    @property
    def is_a_trace(self) -> bool:
        return self.recurs or bool(self.indexed_by)

    @property
    def has_outcomes(self) -> bool:
        return headings.has_cost_and_effect(self.headings)


class NumberRuns:
    """`named` are the columns that the user has named. With `one_measure`, the file holds no cost and effect pair."""

    def __init__(self, grid: Grid, last_row: int | None, named: Collection[str], one_measure: bool) -> None:
        self._grid, self._named, self._one_measure = grid, named, one_measure
        self._kinds = grid.kinds[:, :last_row]
        self._data = (self._kinds == NUMBER) | (self._kinds == ERROR)

    def __iter__(self) -> Iterator[Run]:
        if self._grid.names is not None:
            if self._data.any():
                yield self._described(Block(range(self._kinds.shape[1]), range(self._grid.width)))
            return
        unclaimed, found = self._data.copy(), list[Block]()
        for _ in range(_MOST_RUNS):
            if (longest := self._longest_stretch(unclaimed)) is None:
                return
            column, rows = longest
            block = self._around(column, rows, unclaimed)
            claimed = unclaimed[block.columns.start : block.columns.stop, block.rows.start : block.rows.stop]
            if not claimed.any():
                unclaimed[column, rows.start : rows.stop] = False
                continue
            claimed[:] = False
            if not any(block.holds(each) and self._is_well_headed(each) for each in found):
                found.append(block)
                yield self._described(block)

    def headed(self, block: Block) -> Block:
        """With the rows of headings that stand above it, if any do."""
        if self._grid.names is not None:
            return block
        numeric = self._numeric(block.columns, block.rows)
        wordy = np.flatnonzero(self._wordy(numeric)[: block.rows.start])
        if not len(wordy) or self._data[numeric, wordy[-1] + 1 : block.rows.start].any(axis=0).sum() > 2 * SUMMARY_ROWS:
            return block
        rows = heading_rows(self._grid, int(wordy[-1]), block.columns, self._named, self._one_measure)
        return replace(block, heading_rows=rows)

    def _described(self, block: Block) -> Run:
        data = self._data[block.columns.start : block.columns.stop, block.rows.start : block.rows.stop]
        length = int(data.any(axis=0).sum())
        names = dict(zip(block.columns, block.headings(self._grid), strict=True))
        numeric = self._numeric(block.columns, block.rows)
        results = [column for column in numeric if headings.names_an_outcome(names[column])] or numeric
        recurs = self._grid.recurs is not None and self._grid.recurs(block.rows[length // 2], results[:_PROBED])
        return Run(block, list(names.values()), length, self._index(block), recurs)

    def _longest_stretch(self, unclaimed: np.ndarray) -> tuple[int, range] | None:
        """The most numbers that stand in one column with no word between them."""
        most, longest = 0, None
        for column in np.flatnonzero(unclaimed.any(axis=1)).tolist():
            if np.count_nonzero(unclaimed[column]) <= most:
                continue
            rows = np.flatnonzero(unclaimed[column])
            stretch = np.searchsorted(np.flatnonzero(self._kinds[column] == WORD), rows)
            rows = rows[stretch == np.bincount(stretch).argmax()]
            if len(rows) > most:
                most, longest = len(rows), (column, range(int(rows[0]), int(rows[-1]) + 1))
        return longest

    def _around(self, column: int, stretch: range, unclaimed: np.ndarray) -> Block:
        groups = self._groups(stretch)
        own = next(group for group in groups if column in group)
        least = np.count_nonzero(self._data[column, stretch.start : stretch.stop]) / 2
        free = unclaimed[:, stretch.start : stretch.stop]
        beside = [group for group in groups if group is own or max(map(np.count_nonzero, free[group])) > least]
        if len(beside) > 1:
            indexed = [group for group in beside if self._index(self.headed(self._bounded(group, stretch)))]
            beside = [own] if own in indexed else [group for group in beside if group not in indexed]
        rough = self._bounded(range(beside[0].start, beside[-1].stop), stretch)
        whole = self._refined(self.headed(self._with_headed_neighbours(rough)), beside)
        if len(beside) == 1 or self._is_well_headed(whole):
            return whole
        # The cells over or in one group, such as a live row or a side table's headings, may hide another's names.
        alone = {group: self.headed(self._bounded(group, stretch)) for group in beside}
        cores = [block for block in alone.values() if self._is_well_headed(block)]
        if len(cores) != 1 or set(cores[0].heading_rows) <= set(whole.heading_rows[-1:]):
            return whole
        if not unclaimed[cores[0].columns, cores[0].rows.start : cores[0].rows.stop].any():
            return alone[own]
        at = beside.index(cores[0].columns)
        left = [*takewhile(lambda group: self._shares_headings(group, cores[0]), beside[:at][::-1])]
        right = [*takewhile(lambda group: self._shares_headings(group, cores[0]), beside[at + 1 :])]
        return replace(cores[0], columns=range([beside[at], *left][-1].start, [beside[at], *right][-1].stop))

    def _shares_headings(self, group: range, core: Block) -> bool:
        """It numbers the draws, or has inputs under the same rows of headings."""
        block, numeric = replace(core, columns=group), self._numeric(group, core.rows)
        if self._most_numbers(group, core.rows) < len(core.rows) - SUMMARY_ROWS:
            return False
        has_own = self._data[numeric][:, core.heading_rows].any() or self._wordy(numeric)[core.rows.start :].any()
        derived = any(headings.DERIVED.search(key(name)) for name in block.headings(self._grid))
        return self._steps(group[0], block) == {1} or not (has_own or derived)

    def _is_well_headed(self, block: Block) -> bool:
        names = [key(name) for name in block.headings(self._grid) if headings.names_an_outcome(name)]
        return len(set(names)) == len(names) and headings.has_cost_and_effect(names)

    def _groups(self, rows: range) -> list[range]:
        """Neighbouring columns, as empty ones divide them."""
        filled = np.flatnonzero(self._kinds[:, rows.start : rows.stop].any(axis=1))
        return [range(part[0], part[-1] + 1) for part in np.split(filled, np.flatnonzero(np.diff(filled) > 1) + 1)]

    def _most_numbers(self, columns: range, rows: range) -> int:
        return max(int(np.count_nonzero(self._data[column, rows.start : rows.stop])) for column in columns)

    def _numeric(self, columns: range, rows: range) -> list[int]:
        counts = {column: np.count_nonzero(self._data[column, rows.start : rows.stop]) for column in columns}
        most = max(counts.values())
        return [column for column, count in counts.items() if count > most / 2]

    def _wordy(self, numeric: list[int]) -> np.ndarray:
        """The rows in which words stand over columns of numbers."""
        is_word = self._kinds[numeric] == WORD
        rows = np.flatnonzero(is_word.any(axis=0))
        words, numbers = is_word[:, rows].sum(axis=0), (self._kinds[:, rows][numeric] == NUMBER).sum(axis=0)
        wordy = np.zeros(self._kinds.shape[1], dtype=bool)
        wordy[rows] = (words > numbers) & (words >= min(len(numeric) / 2, 2))
        return wordy

    def _bounded(self, columns: range, stretch: range) -> Block:
        """From the headings above the longest part of the stretch to the next table below it."""
        numeric = self._numeric(columns, stretch)
        wordy, height = np.flatnonzero(self._wordy(numeric)), self._kinds.shape[1]
        has_data = self._data[numeric].any(axis=0)
        is_empty = np.asarray(~self._kinds[numeric].any(axis=0))
        rows = np.flatnonzero(has_data[stretch.start : stretch.stop]) + stretch.start
        parts = np.searchsorted(wordy, rows, side="right")
        part = int(np.bincount(parts).argmax())
        start = int(wordy[part - 1]) + 1 if part else 0
        # Words with numbers directly above and below them are a fault in the draws, not the start of another table.
        stop = next(
            (int(row) for row in wordy[part:] if is_empty[max(row - _ROWS_AFTER_A_GAP, start) : row].any()), height
        )
        rows = np.flatnonzero(has_data[start:stop]) + start
        return Block(range(int(rows[0]), int(rows[-1]) + 1) if len(rows) else stretch, columns)

    def _with_headed_neighbours(self, block: Block) -> Block:
        """A column that has a heading and no numbers may be a cost that failed, so it is not passed over."""
        wordy = np.flatnonzero(self._wordy(self._numeric(block.columns, block.rows))[: block.rows.start])
        if not len(wordy):
            return block
        filled = np.asarray(self._kinds[:, wordy[-1] : block.rows.stop].any(axis=1))
        start, stop = block.columns.start, block.columns.stop
        while start and filled[start - 1]:
            start -= 1
        while stop < len(filled) and filled[stop]:
            stop += 1
        return replace(block, columns=range(start, stop))

    def _refined(self, block: Block, groups: list[range]) -> Block:
        """The outcomes say which rows are draws, and so which of the groups beside them belong."""
        if not block.heading_rows:
            return block
        names = dict(zip(block.columns, block.headings(self._grid), strict=True))
        core = [group for group in groups if any(headings.names_an_outcome(names[column]) for column in group)]
        rows = block.rows
        if core and len(groups) > 1:
            numeric = [column for group in core for column in self._numeric(group, rows)]
            numbered = [column for column in names if headings.is_key("draw", names[column])]
            held = np.flatnonzero(self._data[numeric + numbered, rows.start : rows.stop].any(axis=0)) + rows.start
            rows = range(int(held[0]), int(held[-1]) + 1) if len(held) else rows
            least = self._most_numbers(max(core, key=len), rows) - SUMMARY_ROWS
            kept = [group for group in groups if group in core or self._most_numbers(group, rows) >= least]
            start = block.columns.start if kept[0] is groups[0] else kept[0].start
            stop = block.columns.stop if kept[-1] is groups[-1] else kept[-1].stop
            block = replace(block, rows=rows, columns=range(start, stop))
        return self._with_short_strategies(block) if core else block

    def _with_short_strategies(self, block: Block) -> Block:
        """A strategy beyond an empty column, whose draws stop early, is a fault and not a table of its own."""
        start, stop = block.columns.start, block.columns.stop
        for group in self._groups(block.rows):
            beside = replace(block, columns=group)
            if (
                not start <= group.start < stop
                and self._most_numbers(group, block.rows) > SUMMARY_ROWS
                and headings.has_cost_and_effect(beside.headings(self._grid))
                and not self._index(beside)
            ):
                start, stop = min(start, group.start), max(stop, group.stop)
        return replace(block, columns=range(start, stop))

    def _index(self, block: Block) -> str:
        """A trace or an acceptability curve has rising times or thresholds where draws have their numbers."""
        names = dict(zip(block.columns, block.headings(self._grid), strict=True))
        if any(headings.is_key("draw", name) and self._steps(column, block) == {1} for column, name in names.items()):
            return ""
        for column in self._numeric(block.columns, block.rows)[:_INDEX_COLUMNS]:
            name = names[column]
            is_threshold = _THRESHOLD.fullmatch(key(name))
            if not (is_threshold or _TIME.fullmatch(key(name))):
                continue
            steps = self._steps(column, block)
            if steps and min(steps) > 0 and (len(steps) == 1 or is_threshold):
                return name
        return ""

    def _steps(self, column: int, block: Block) -> set[float]:
        rows = [row for row in block.rows[:_SAMPLE_ROWS] if self._grid.kinds[column, row] == NUMBER]
        digits = [re.sub(r",(?=\d{3})|[^\d.,]", "", self._grid.cell(row, column)).replace(",", ".") for row in rows]
        values = [float(each) for each in digits if re.fullmatch(r"\d+(\.\d*)?", each)]
        return {float(f"{step:.1g}") for step in np.diff(values)} if len(values) >= _FEWEST_TO_RISE else set()


def with_whole_traces(runs: list[Run]) -> list[Run]:
    """A trace's costs may stand apart from its cycles, in the same rows."""
    cycles = {run.block.rows: run.indexed_by for run in runs if _TIME.fullmatch(key(run.indexed_by))}
    return [
        run
        if any(headings.is_key("draw", name) for name in run.headings)
        else replace(run, indexed_by=run.indexed_by or cycles.get(run.block.rows, ""))
        for run in runs
    ]


def has_cells_outside(grid: Grid, block: Block) -> bool:
    rows = [*block.heading_rows]
    inside = np.count_nonzero(block.kinds(grid))
    inside += np.count_nonzero(grid.kinds[block.columns.start : block.columns.stop, rows] != BLANK)
    return bool(np.count_nonzero(grid.kinds) > inside)
