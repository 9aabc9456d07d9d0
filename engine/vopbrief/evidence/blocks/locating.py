"""Which sheet and which block hold a file's draws. What the user has said is taken as it is."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from vopbrief import limits
from vopbrief.errors import InputError, excerpt, refusal, suggest
from vopbrief.evidence import headings
from vopbrief.evidence.blocks.block import Block, Table, cut
from vopbrief.evidence.blocks.numbers import NumberReader, spans
from vopbrief.evidence.blocks.runs import SUMMARY_ROWS, Run, Runs, has_cells_outside
from vopbrief.evidence.blocks.summary_rows import without_summaries
from vopbrief.evidence.choices import Choices, Place
from vopbrief.evidence.grids.grid import BLANK, NUMBER, WORD, Sheet, letter
from vopbrief.evidence.questions import Answer, asking

_NO_HEADINGS = "No row of headings with numbers under it was found."
_SAY_WHERE = "Say where the draws are, with --range and --heading-rows or in the import choices."
# A sheet of fewer bytes than this holds no PSA worth asking about.
_SMALL_SHEET = 200_000


@dataclass
class Location:
    """Filled in as far as it can be, so that a refused file can still be shown."""

    file: str
    sheets: list[Sheet]
    sheet: Sheet | None = None
    block: Block | None = None
    settled: bool = False
    notices: list[str] = field(default_factory=list)

    def as_choices(self, sheet: Sheet, block: Block | None = None) -> dict[str, Any]:
        place = ({"sheet": sheet.name} if sheet.name is not None else {}) | (block.as_choices() if block else {})
        return place if self.file == "draws" else {"files": {self.file: place}}


def locate(location: Location, source: str, choices: Choices) -> Table:
    _Locator(location, source, choices).run()
    assert location.sheet is not None and location.block is not None
    location.settled = True
    return cut(location.sheet.grid, location.block)


class _Locator:
    def __init__(self, location: Location, source: str, choices: Choices) -> None:
        self._found, self._source, self._choices = location, source, choices
        self._said: Place = choices.place(location.file)

    def run(self) -> None:
        found, sheets = self._found, self._sheets()
        found.sheet = next((sheet for sheet in sheets if not sheet.hidden), sheets[0])
        if self._said.range is None or len(sheets) > 1:
            found.sheet, run = self._likeliest(self._every_run(sheets))
            found.block = run.block
            if len(sheets) > 1:
                found.notices.append(
                    f"The draws were read from the sheet {excerpt(found.sheet.name)} of {self._source}."
                )
        if self._said.range is None:
            self._settle_run(found.sheet, run)
        else:
            self._take_range(found.sheet, self._said.range)
        found.notices += found.sheet.grid.notices

    def _sheets(self) -> list[Sheet]:
        sheets, wanted = self._found.sheets, self._said.sheet
        if not sheets:
            raise refusal(self._source, "The workbook has no sheet of cells.")
        if wanted is None or sheets[0].name is None:
            return sheets
        if not (named := [sheet for sheet in sheets if " ".join((sheet.name or "").split()) == wanted]):
            names = [sheet.name or "" for sheet in sheets]
            raise refusal(self._source, f"There is no sheet {excerpt(wanted)}.", suggest(wanted, names))
        return named[:1]

    def _runs(self, sheet: Sheet) -> Runs:
        named = self._choices.columns if self._found.file == "draws" else ()
        return Runs(sheet.grid, self._choices.last_row, named, one_measure=self._found.file != "draws")

    def _every_run(self, sheets: list[Sheet]) -> list[tuple[Sheet, Run]]:
        """Searching is held to the limits on one sheet, and the user is asked about whatever is beyond them."""
        runs: list[tuple[Sheet, Run]] = []
        unread, faults, cells, size = [], [], 0, 0
        for sheet in sorted(sheets, key=lambda sheet: sheet.hidden):
            if cells > limits.ceiling("cells") or size > limits.ceiling("unpacked_mb") * 1e6:
                unread.append(sheet)
                continue
            size += sheet.size_in_bytes
            try:
                cells += sheet.grid.width * sheet.grid.height
            except InputError as error:
                unread.append(sheet)
                faults.append(error)
            else:
                runs += [(sheet, run) for run in self._runs(sheet) if self._fits_what_was_said(run)]
        if faults and not any(run.has_outcomes for _, run in runs):
            raise faults[0]
        if any(sheet.size_in_bytes > _SMALL_SHEET and not sheet.hidden for sheet in unread):
            offered = {sheet.name: sheet for sheet in [*(sheet for sheet, run in runs if run.has_outcomes), *unread]}
            answers = [Answer(f"Sheet {excerpt(name)}", self._found.as_choices(each)) for name, each in offered.items()]
            raise asking(
                self._source, "The workbook is too large to search whole. Which sheet holds the draws?", *answers
            )
        return runs

    def _fits_what_was_said(self, run: Run) -> bool:
        return not self._said.heading_rows or max(self._said.heading_rows) < run.block.rows.stop

    def _likeliest(self, runs: list[tuple[Sheet, Run]]) -> tuple[Sheet, Run]:
        if not runs:
            raise refusal(self._source, _NO_HEADINGS, _SAY_WHERE)
        runs = [each for each in runs if not each[1].indexed_by] or runs
        longest = max(runs, key=lambda each: each[1].length)
        likely = [each for each in runs if each[1].has_outcomes] or runs
        best = max(likely, key=lambda each: each[1].length)
        # A summary is far shorter than the draws, and a second batch of them has the same headings.
        likely = [
            (sheet, run)
            for sheet, run in likely
            if run.length > min(best[1].length / 5, 30)
            or (sheet is best[0] and run.headings == best[1].headings and run.length > SUMMARY_ROWS)
        ]
        likely = [each for each in likely if not each[0].hidden] or likely
        if best[1].length <= SUMMARY_ROWS and longest[1].length >= 5 * SUMMARY_ROWS:
            likely.append(longest)
        self._found.sheet, self._found.block = likely[0][0], likely[0][1].block
        if len(likely) == 1:
            return likely[0]
        if len(by_sheet := {sheet.name: sheet for sheet, _ in likely}) > 1:
            cause = f"More than one sheet could hold the draws: {', '.join(map(excerpt, by_sheet))}. Which does?"
            answers = [
                Answer(f"Sheet {excerpt(name)}", self._found.as_choices(each)) for name, each in by_sheet.items()
            ]
            raise asking(self._source, cause, *answers)
        if self._said.range:
            return likely[0]
        answers = [self._as_answer(sheet, run) for sheet, run in sorted(likely, key=lambda each: each[1].block.rows[0])]
        raise asking(likely[0][0].grid.source, "More than one block of numbers could be the draws. Which is?", *answers)

    def _as_answer(self, sheet: Sheet, run: Run) -> Answer:
        block = without_summaries(NumberReader(cut(sheet.grid, run.block), self._choices.decimal)).block
        first = ", ".join(excerpt(name) for name in run.headings[:3] if name)
        return Answer(f"{block.cells}{f', headed {first}' if first else ''}", self._found.as_choices(sheet, block))

    def _settle_run(self, sheet: Sheet, run: Run) -> None:
        found, grid, block = self._found, sheet.grid, run.block
        if self._said.heading_rows is not None and grid.names is None:
            rows = self._heading_rows(sheet)
            block = replace(
                block, heading_rows=rows, rows=range(max([block.rows.start - 1, *rows]) + 1, block.rows.stop)
            )
        elif not block.heading_rows and grid.names is None:
            answer = Answer(f"The draws are {block.cells}, with no headings", found.as_choices(sheet, block))
            raise asking(grid.source, _NO_HEADINGS, answer)
        if run.indexed_by:
            cause = f"Its rows are numbered by {excerpt(run.indexed_by)}, so this is a trace or a curve, and not a PSA."
            answer = Answer("If its rows are draws after all", found.as_choices(sheet, block))
            raise asking(grid.source, cause, answer, advice="Give the file or sheet that has a row for each draw.")
        self._require_no_spilt_cells(sheet, block)
        reader = NumberReader(cut(grid, block), self._choices.decimal)
        trimmed = without_summaries(reader)
        found.block = trimmed.block
        if trimmed.if_apart and self._choices.last_row is None:
            apart = sorted(
                set(reader.table.rows.tolist())
                & {row + 1 for row in set(trimmed.block.rows) - set(trimmed.if_apart.rows)}
            )
            raise asking(
                f"{grid.source}, {spans(apart)}",
                "This stands apart from the draws, as a summary does. Is it one?",
                Answer("Yes, leave it out", found.as_choices(sheet, trimmed.if_apart)),
                Answer("No, these are draws", found.as_choices(sheet, trimmed.block)),
            )
        self._require_no_emptied_draw(sheet, reader)
        if self._choices.last_row is not None and grid.kinds[:, self._choices.last_row :].any():
            found.notices.append(
                f"In {grid.source}, the rows after row {self._choices.last_row} were left out, as chosen."
            )
        elif has_cells_outside(grid, trimmed.block):
            summaries = f", among them the summaries in {spans(trimmed.left_out)}" if trimmed.left_out else ""
            found.notices.append(
                f"In {grid.source}, the draws are {trimmed.block.cells}. Other cells were left out{summaries}."
            )

    def _take_range(self, sheet: Sheet, cells: str) -> None:
        found, grid = self._found, sheet.grid
        block = Block.of_range(cells, grid)
        if (last := self._choices.last_row) and last > block.rows.start:
            block = replace(block, rows=range(block.rows.start, min(block.rows.stop, last)))
        found.block = block
        kinds = block.kinds(grid)
        if (words := (kinds[:, 0] == WORD) & (kinds[:, -1] == NUMBER)).sum() > (
            kinds[:, 0] == NUMBER
        ).sum() and words.any():
            inner = replace(block, rows=block.rows[1:])
            cause = f"The range {cells} begins with a row of words."
            raise refusal(grid.source, cause, f"Give the draws alone, without their headings: perhaps {inner.cells}.")
        if self._said.heading_rows is None:
            found.block = Runs(grid, None, self._choices.columns, found.file != "draws").headed(block)
        elif grid.names is None:
            found.block = replace(block, heading_rows=self._heading_rows(sheet))
        below = grid.kinds[block.columns.start : block.columns.stop, block.rows.stop :][:, : 2 * SUMMARY_ROWS + 1]
        if (
            not last
            and below.shape[1]
            and (below == below[:, :1]).all()
            and (below[:, 0] != BLANK).sum() == (kinds[:, -1] != BLANK).sum()
            and below.shape[1] > SUMMARY_ROWS
        ):
            found.notices.append(
                f"Warning: in {grid.source}, rows like the draws go on under {block.cells}, and were left out."
            )

    def _heading_rows(self, sheet: Sheet) -> tuple[int, ...]:
        rows = sorted(set(self._said.heading_rows or ()))
        if rows and rows[-1] > sheet.grid.height:
            raise refusal("heading_rows", f"There is no row {rows[-1]} in {sheet.grid.source}.")
        return tuple(row - 1 for row in rows)

    def _require_no_spilt_cells(self, sheet: Sheet, block: Block) -> None:
        """In a text file, a number with the delimiter in it pushes the rest of its row to the right."""
        grid = sheet.grid
        if grid.lengths is None or not block.heading_rows:
            return
        width = int(grid.lengths[list(block.heading_rows)].max())
        if width < grid.width and (spilt := np.flatnonzero(grid.kinds[width, block.rows.start : block.rows.stop])).size:
            row = block.rows[spilt[0]]
            cause = f"The row has {grid.lengths[row]} cells but there are {width} headings."
            fix = "Put quotes round any number or name that has the delimiter in it."
            raise refusal(f"{grid.source}, row {row + 1}", cause, fix)

    def _require_no_emptied_draw(self, sheet: Sheet, reader: NumberReader) -> None:
        table, block = reader.table, self._found.block
        assert block is not None
        for column in (each for each in table.columns if headings.is_key("draw", each.heading)):
            steps, gaps = np.diff(reader.values(column)), np.diff(table.rows)
            if (emptied := np.flatnonzero((gaps > 1) & (steps == gaps))).size and np.mean(steps == 1) > 0.5:
                raise asking(
                    f"{table.source}, row {table.rows[emptied[0]] + 1}",
                    f"The row is empty, and the draw numbers in column {letter(column.position)} skip it.",
                    Answer("To go on without it", self._found.as_choices(sheet, block)),
                    advice="Run the PSA again, since the draws that fail are seldom typical.",
                )
