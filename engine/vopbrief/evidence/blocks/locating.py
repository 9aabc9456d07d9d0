"""Settling exactly which cells are a file's draws. What the user has said is taken as it is."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from vopbrief.errors import InputError, excerpt, no_such, refusal, warning
from vopbrief.evidence import headings
from vopbrief.evidence.blocks.block import Block, Column, DrawTable, cut
from vopbrief.evidence.blocks.location import Location
from vopbrief.evidence.blocks.numbers import NumberReader, spans
from vopbrief.evidence.blocks.option_tables import stacked
from vopbrief.evidence.blocks.reshaping import naming_measures, pivoted, runs_across, turned
from vopbrief.evidence.blocks.runs import SUMMARY_ROWS, Run, has_cells_outside
from vopbrief.evidence.blocks.search import NO_HEADINGS, TableForEachOption, search
from vopbrief.evidence.blocks.summary_rows import without_summaries
from vopbrief.evidence.choices import Choices, OptionTable, Place
from vopbrief.evidence.grids.grid import NUMBER, WORD, Grid, Sheet
from vopbrief.evidence.questions import asking


def locate(location: Location) -> DrawTable:
    """With a row for each draw, or for each draw and strategy, however the file lays them out."""
    is_whole, choices = location.file == "draws", location.choices
    try:
        table = _of_options(location, choices.tables) if choices.tables and is_whole else _one_table(location)
    except TableForEachOption as found:
        table = _of_options(location, found.tables)
    if choices.measures_in and is_whole:
        by_name = {column.name: column for column in table.columns}
        if (naming := by_name.get(choices.measures_in)) is None:
            raise InputError(no_such("measures_in", "column", choices.measures_in, by_name))
    elif not is_whole or (naming := naming_measures(table)) is None or _is_read_as_it_is(table, naming, choices):
        return table
    location.layout["measures_in"] = naming.name
    return pivoted(table, naming, NumberReader(table, choices.decimal))


def _is_read_as_it_is(table: DrawTable, naming: Column, choices: Choices) -> bool:
    """Whether the choices speak of the table's own columns as results. An answer about its strategies does not."""
    own = {name for column in table.columns for name in (column.name, f"column {column.letter}")}
    results = {name for name, meaning in choices.columns.items() if meaning.role in ("cost", "effect")}
    return naming.name in choices.columns or not own.isdisjoint(results)


def _of_options(location: Location, options: Sequence[OptionTable]) -> DrawTable:
    tables, recorded = [], []
    for option in options:
        place = {name: getattr(option, name) for name in Place.model_fields}
        own = Location("draws", location.source, location.sheets, location.choices.model_copy(update=place))
        tables.append(_one_table(own))
        assert own.sheet is not None
        recorded.append(option.model_dump(exclude_none=True) | own.as_choices(own.sheet, own.block))
        location.sheet, location.block = own.sheet, own.block
        location.notices += own.notices
        location.layout |= own.layout
    location.layout["tables"] = recorded
    read = (f"{excerpt(each.strategy)} from {table.source}" for each, table in zip(options, tables, strict=True))
    location.notices.insert(0, f"Each option has its own table: {'; '.join(read)}.")
    used = {each.get("sheet") for each in recorded}
    if others := [excerpt(sheet.name) for sheet in location.sheets if sheet.name not in used and not sheet.hidden]:
        location.notices.append(f"Not read: {', '.join(others[:8])}. Sampled inputs can be given as a second file.")
    return stacked(tables, options)


def _one_table(location: Location) -> DrawTable:
    sheets, cells = _named_sheets(location), location.said.range
    if location.choices.transposed or location.layout.get("transposed"):
        sheets = list(map(turned, sheets))
    sheet = location.sheet = next((each for each in sheets if not each.hidden), sheets[0])
    if cells is None:
        sheet, run = search(location, sheets)
        is_open = "transposed" not in location.choices.model_fields_set and location.said.heading_rows is None
        if is_open and not (run.has_outcomes or sheet.grid.is_turned) and runs_across(sheet.grid):
            location.layout["transposed"] = True
            return _one_table(location)
        block = _settled_run(location, sheet, run)
    else:
        sheet = search(location, sheets).sheet if len(sheets) > 1 else sheet
        block = _given_range(location, sheet, cells)
    if len(sheets) > 1:
        location.notices.insert(0, f"The draws were read from the sheet {excerpt(sheet.name)} of {location.source}.")
    location.notices += sheet.grid.notices
    location.block, location.settled = block, True
    return cut(sheet.grid, block)


def _named_sheets(location: Location) -> list[Sheet]:
    sheets, wanted = location.sheets, location.said.sheet
    if not sheets:
        raise refusal(location.source, "The workbook has no sheet of cells.")
    if wanted is None or sheets[0].name is None:
        return sheets
    by_name = {" ".join((sheet.name or "").split()): sheet for sheet in sheets}
    if wanted not in by_name:
        raise InputError(no_such(location.source, "sheet", wanted, by_name))
    return [by_name[wanted]]


def _settled_run(location: Location, sheet: Sheet, run: Run) -> Block:
    grid, block, last_row = sheet.grid, run.block, location.choices.last_row
    if run.is_a_trace:
        raise _not_draws(location, sheet, run)
    if grid.names is None and location.said.heading_rows is not None:
        rows = _given_heading_rows(location, grid)
        first = max([block.rows.start, *(row + 1 for row in rows)])
        block = replace(block, heading_rows=rows, rows=range(first, block.rows.stop))
    elif grid.names is None and not block.heading_rows:
        answer = location.answer(f"The draws are {block.cells}, with no headings", sheet, block)
        raise asking(grid.source, NO_HEADINGS, answer)
    _require_no_spilt_cells(grid, block)
    trimmed = without_summaries(NumberReader(cut(grid, block), location.choices.decimal))
    block = location.block = trimmed.block
    if trimmed.if_apart and last_row is None:
        apart = [row + 1 for row in block.rows if row not in trimmed.if_apart.rows and grid.kinds[:, row].any()]
        raise asking(
            f"{grid.source}, {spans(apart)}",
            "This stands apart from the draws, as a summary does. Is it one?",
            location.answer("Yes, leave it out", sheet, trimmed.if_apart),
            location.answer("No, these are draws", sheet, block),
        )
    _check_draw_numbers(location, sheet, block)
    if last_row is not None and grid.kinds[:, last_row:].any():
        location.notices.append(f"In {grid.source}, the rows after row {last_row} were left out, as chosen.")
    elif has_cells_outside(grid, block):
        summaries = f", among them the summaries in {spans(trimmed.left_out)}" if trimmed.left_out else ""
        location.notices.append(f"In {grid.source}, the draws are {block.cells}. Other cells were left out{summaries}.")
    return block


def _not_draws(location: Location, sheet: Sheet, run: Run) -> InputError:
    why = "worked each from the one above" if run.recurs else f"numbered by {excerpt(run.indexed_by)}"
    cause = f"Its rows are {why}, so this is a trace or a curve, and not a PSA."
    advice = "Give the file or sheet that has a row for each draw."
    reader = NumberReader(cut(sheet.grid, run.block), location.choices.decimal)
    results = (reader.values(each)[1:] for each in reader.table.columns if headings.names_an_outcome(each.heading))
    # Draws change as much from one row to the next as between any two.
    if not run.recurs and any(len(each) > 2 and np.diff(each).var() > each.var() for each in results):
        answer = location.answer("If its rows are draws after all", sheet, run.block)
        return asking(sheet.grid.source, cause, answer, advice=advice)
    fix = "To run the workbook's model instead, add --model." if run.recurs else advice
    return refusal(sheet.grid.source, f"{cause} No draws were found.", fix)


def _given_range(location: Location, sheet: Sheet, cells: str) -> Block:
    grid, last_row = sheet.grid, location.choices.last_row
    block = location.block = Block.of_range(cells, grid)
    if last_row and last_row > block.rows.start:
        block = replace(block, rows=block.rows[: last_row - block.rows.start])
    first, last = block.kinds(grid)[:, 0], block.kinds(grid)[:, -1]
    if np.count_nonzero((first == WORD) & (last == NUMBER)) > np.count_nonzero(first == NUMBER):
        fix = f"Give the draws alone, without their headings: perhaps {replace(block, rows=block.rows[1:]).cells}."
        raise refusal(grid.source, f"The range {cells} begins with a row of words.", fix)
    # Saved choices may meet a longer run of the same model.
    below = replace(block, rows=range(block.rows.stop, block.rows.stop + SUMMARY_ROWS + 1)).kinds(grid)
    if not last_row and below.shape[1] > SUMMARY_ROWS and (below == last[:, None]).all():
        location.notices.append(warning(f"in {grid.source}, more draws under {block.cells} were left out."))
    if location.said.heading_rows is None or grid.names is not None:
        return location.runs(sheet).headed(block)
    return replace(block, heading_rows=_given_heading_rows(location, grid))


def _given_heading_rows(location: Location, grid: Grid) -> tuple[int, ...]:
    rows = sorted(set(location.said.heading_rows or ()))
    if rows and rows[-1] > grid.height:
        raise refusal("heading_rows", f"There is no row {rows[-1]} in {grid.source}.")
    return tuple(row - 1 for row in rows)


def _require_no_spilt_cells(grid: Grid, block: Block) -> None:
    """In a text file, a number with the delimiter in it pushes the rest of its row to the right."""
    if grid.lengths is None or not block.heading_rows:
        return
    width = int(grid.lengths[list(block.heading_rows)].max())
    if width < grid.width and (spilt := np.flatnonzero(grid.kinds[width, block.rows.start : block.rows.stop])).size:
        row = block.rows[spilt[0]]
        cause = f"The row has {grid.lengths[row]} cells but there are {width} headings."
        fix = "Put quotes round any number or name that has the delimiter in it."
        raise refusal(f"{grid.source}, row {row + 1}", cause, fix)


def _check_draw_numbers(location: Location, sheet: Sheet, block: Block) -> None:
    """An emptied row is a draw that failed. One that is gone altogether may have been dropped on purpose."""
    table = cut(sheet.grid, block)
    for column in (each for each in table.columns if headings.is_key("draw", each.heading)):
        steps, gaps = np.diff(NumberReader(table, location.choices.decimal).values(column)), np.diff(table.rows)
        if np.count_nonzero(steps == 1) <= len(steps) / 2:
            continue
        if (emptied := np.flatnonzero((gaps > 1) & (steps == gaps))).size:
            raise asking(
                f"{table.source}, row {table.rows[emptied[0]] + 1}",
                f"The row is empty, and the draw numbers in column {column.letter} skip it.",
                location.answer("To go on without it", sheet, block),
                advice="Run the PSA again, since the draws that fail are seldom typical.",
            )
        if (skips := np.flatnonzero(steps > 1)).size:
            place = table.place(column, int(skips[0]) + 1)
            location.notices.append(warning(f"the draw numbers skip at {place}. Missing draws can bias the result."))
