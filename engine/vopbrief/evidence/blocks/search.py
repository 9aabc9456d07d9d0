"""Of all the runs of numbers in a file's sheets, the one that is its draws."""

from collections.abc import Iterable
from typing import NamedTuple

from vopbrief import limits
from vopbrief.case.checks.validation import validate
from vopbrief.errors import InputError, excerpt, refusal
from vopbrief.evidence.blocks.block import cut
from vopbrief.evidence.blocks.location import Location
from vopbrief.evidence.blocks.numbers import NumberReader
from vopbrief.evidence.blocks.option_tables import effects_named, is_one_options, options_named, title_over
from vopbrief.evidence.blocks.runs import FEWEST_PLAIN_DRAWS, SUMMARY_ROWS, Run, with_whole_traces
from vopbrief.evidence.blocks.summary_rows import without_summaries
from vopbrief.evidence.choices import OptionTable
from vopbrief.evidence.grids.grid import Sheet
from vopbrief.evidence.headings import USUAL_CARE
from vopbrief.evidence.questions import Answer, asking

NO_HEADINGS = "No row of headings with numbers under it was found."
# A sheet of fewer bytes than this holds no PSA worth asking about.
_SMALL_SHEET = 200_000


class Candidate(NamedTuple):
    sheet: Sheet
    run: Run


class TableForEachOption(Exception):
    """There is no one block of draws."""

    def __init__(self, tables: list[OptionTable]) -> None:
        self.tables = tables


def search(location: Location, sheets: list[Sheet]) -> Candidate:
    if not (candidates := _candidates(location, sheets)):
        fix = "Say where the draws are, with --range and --heading-rows or in the import choices."
        raise refusal(location.source, NO_HEADINGS, fix)
    likely = _likely(candidates)
    location.sheet, location.block = likely[0].sheet, likely[0].run.block
    together = _as_options(location, likely)
    if together and all(any(effects_named(each.run.headings)) for each in likely):
        cause = "Several tables each have one option's cost and effect. Are they the options to compare?"
        raise asking(location.source, cause, *together, advice="If not, list the right ones under tables.")
    if len(names := dict.fromkeys(each.sheet.name for each in likely)) > 1:
        cause = f"More than one sheet could hold the draws: {', '.join(map(excerpt, names))}."
        raise _which_sheet(location, cause, (each.sheet for each in likely), *together)
    if len(likely) > 1 and location.said.range is None:
        answers = [_as_answer(location, each) for each in sorted(likely, key=lambda each: each.run.block.rows[0])]
        raise asking(
            likely[0].sheet.grid.source, "More than one block could be the draws. Which is?", *together, *answers
        )
    return likely[0]


def _candidates(location: Location, sheets: list[Sheet]) -> list[Candidate]:
    """Searching is held to the limits on one sheet, and the user is asked about whatever is beyond them."""
    candidates: list[Candidate] = []
    unread, faults, cells, size = [], [], 0, 0
    lowest_heading = max(location.said.heading_rows or [0])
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
            runs = with_whole_traces(list(location.runs(sheet)))
            candidates += [Candidate(sheet, run) for run in runs if run.block.rows.stop > lowest_heading]
    with_outcomes = [each.sheet for each in candidates if each.run.has_outcomes]
    if faults and not with_outcomes:
        raise faults[0]
    if any(sheet.size_in_bytes > _SMALL_SHEET and not sheet.hidden for sheet in unread):
        raise _which_sheet(location, "The workbook is too large to search whole.", [*with_outcomes, *unread])
    return candidates


def _likely(candidates: list[Candidate]) -> list[Candidate]:
    """A trace is kept only where nothing else could be draws, so that the refusal can name it."""
    others = [each for each in candidates if not each.run.is_a_trace]
    traces = sorted((each for each in candidates if each.run.is_a_trace), key=lambda each: not each.run.has_outcomes)
    # Beside a trace, a few rows of costs and effects are its inputs or its results.
    if traces and all(
        each.run.length < (SUMMARY_ROWS if each.run.has_outcomes else FEWEST_PLAIN_DRAWS) for each in others
    ):
        return traces[:1]
    candidates = others
    longest = max(candidates, key=lambda each: each.run.length)
    headed = [each for each in candidates if each.run.has_outcomes] or candidates
    best = max(headed, key=lambda each: each.run.length)

    def is_a_rival(each: Candidate) -> bool:
        """A summary is far shorter than the draws, but a second batch of them has the same headings."""
        is_alike = each.sheet is best.sheet and each.run.headings == best.run.headings
        if is_alike and best.run.length > FEWEST_PLAIN_DRAWS:
            return each.run.length > SUMMARY_ROWS
        return each.run.length > min(best.run.length / 5, 30)

    likely = [each for each in headed if is_a_rival(each)]
    likely = [each for each in likely if not each.sheet.hidden] or likely
    only_a_summary = best.run.length <= SUMMARY_ROWS and longest.run.length >= FEWEST_PLAIN_DRAWS
    return [*likely, longest] if only_a_summary else likely


def _as_options(location: Location, likely: list[Candidate]) -> list[Answer]:
    """They might be batches or scenarios instead, so it is asked unless one is named as usual care is."""
    is_open = location.file == "draws" and location.said.range is None and not location.choices.tables
    if len(likely) < 2 or not is_open or not all(is_one_options(each.run.headings) for each in likely):
        return []
    likely = sorted(
        likely,
        key=lambda each: ([sheet.name for sheet in location.sheets].index(each.sheet.name), each.run.block.rows.start),
    )
    names, places = [each.sheet.name or "" for each in likely], [location.as_choices(each.sheet) for each in likely]
    if len(set(names)) < len(names):
        names = [title_over(each.sheet.grid, each.run.block) for each in likely]
        places = [_as_answer(location, each).choices for each in likely]
    tables = [option | place for option, place in zip(options_named(names), places, strict=True)]
    tables.sort(key=lambda each: not USUAL_CARE.search(each["strategy"]))
    if USUAL_CARE.search(tables[0]["strategy"]):
        raise TableForEachOption([validate(OptionTable, each) for each in tables])
    return [Answer("All of them: each is one option's", {"tables": tables})]


def _which_sheet(location: Location, cause: str, sheets: Iterable[Sheet], *first: Answer) -> InputError:
    by_name = {sheet.name: sheet for sheet in sheets}
    answers = [location.answer(f"Sheet {excerpt(name)}", sheet) for name, sheet in by_name.items()]
    return asking(location.source, f"{cause} Which sheet has them?", *first, *answers)


def _as_answer(location: Location, candidate: Candidate) -> Answer:
    sheet, run = candidate
    block = without_summaries(NumberReader(cut(sheet.grid, run.block), location.choices.decimal)).block
    first = ", ".join(excerpt(name) for name in run.headings[:3] if name)
    return location.answer(f"{block.cells}, headed {first}" if first else block.cells, sheet, block)
