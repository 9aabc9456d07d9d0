"""Tables that have costs and effects in every row, and yet may not be a PSA, or not a whole one."""

import re
from collections.abc import Iterator

import numpy as np

from vopbrief.case.formulas.graph import Array
from vopbrief.errors import excerpt, warning
from vopbrief.evidence.blocks.location import Location
from vopbrief.evidence.blocks.numbers import spans
from vopbrief.evidence.detectors.draft import Draft
from vopbrief.evidence.headings import key
from vopbrief.evidence.questions import question

_FEWEST_ROWS, _ROWS_READ = 20, 2_000
_MISSING_CODES = (-99, -999, -9_999, -99_999, -999_999)
_PERSON = re.compile(r"(?:patient|person|participant|subject|individual)(?: ?(?:id|no|number))?")
_ENDS = re.compile(r"low(?:er)?|high(?:er)?|upper|min|max|base(?: case)?")
_RUN_AGAIN = "Run the PSA again, since the draws that fail are seldom typical."
_GIVE_DRAWS = "Give the file or sheet that has a row for each draw."


def doubt_rows(draft: Draft, location: Location) -> None:
    """Asked, unless the user has said which cells are the draws; then it is a warning."""
    outcomes = [each for each in draft.outcomes if each.file == location.file]
    if not outcomes or len(outcomes[0].values) < _FEWEST_ROWS:
        return
    assert location.sheet is not None
    for cause, advice in _grave_doubts(draft, [each.values for each in outcomes], outcomes[0].reader.table.rows):
        if location.said.range is None:
            answer = location.answer("If every row is a real draw", location.sheet, location.block)
            draft.questions.append(question(outcomes[0].source, cause, answer, advice=advice))
            return
        draft.notices.append(warning(f"{cause[0].lower()}{cause[1:]}"))
    draft.notices += _lesser_doubts(draft, [each.values for each in outcomes])


def _grave_doubts(draft: Draft, columns: list[Array], rows: np.ndarray) -> Iterator[tuple[str, str]]:
    first = columns[0]
    suspect = np.flatnonzero(np.isin(first, _MISSING_CODES if draft.increments_only else (0, *_MISSING_CODES)))
    for values in columns[1:]:
        suspect = suspect[values[suspect] == first[suspect]]
    # A comparator's row of zeros comes round in every draw of a long table.
    is_a_comparator = any(each.labels().iloc[suspect].nunique() == 1 for each in draft.having("strategy"))
    if 0 < len(suspect) < len(first) and len(columns) > 1 and not is_a_comparator:
        where = spans(rows[suspect].tolist())
        yield f"Every cost and effect is {first[suspect[0]]:g} in {where}, as when a run fails.", _RUN_AGAIN
    if _shape(columns) == "curved":
        yield "The results change smoothly from row to row, as in a trace, and not at random.", _GIVE_DRAWS
    for each in (each for each in draft.having("ignore") if not each.is_numeric):
        labels = {key(label) for label in each.labels().head(_ROWS_READ).unique()}
        if len(labels) > 1 and all(map(_ENDS.fullmatch, labels)):
            yield f"{excerpt(each.name)} marks low and high values, as in a one-way analysis.", _GIVE_DRAWS


def _lesser_doubts(draft: Draft, columns: list[Array]) -> Iterator[str]:
    if _shape(columns) == "straight":
        yield warning("the results rise or fall in even steps. If the rows are a grid of values, they are not a PSA.")
    for each in draft.all:
        if _PERSON.fullmatch(key(each.column.heading)):
            yield warning(
                f"{excerpt(each.name)} suggests a row for each person. If so, the chances shown describe how "
                "people differ, and not how sure the advice is."
            )
    count, varying = len(columns[0]), [values for values in columns if np.ptp(values[:_ROWS_READ])]
    if count % 20 == 1 and len(varying) > 1 and not draft.having("strategy"):
        from_zero = any(each.values[0] == 0 for each in draft.having("draw"))
        if from_zero or all(abs(values[0] - values.mean()) < 0.25 * values.std() for values in varying):
            yield warning(
                f"the first of these {count:,} rows may be the base case or a live row. If so, give the "
                "range of the draws without it."
            )


def _shape(columns: list[Array]) -> str:
    """How the results run down the rows: "straight", "curved", or "random"."""
    varying = [values[:_ROWS_READ] for values in columns if np.ptp(values[:_ROWS_READ])]
    # The median passes over a one-off cost in the first cycle.
    bends = [np.median(np.abs(np.diff(values, 2))) / (np.ptp(values[1:]) or 1.0) for values in varying]
    moving = all(np.mean(np.diff(values) != 0) > 0.5 for values in varying)
    one_way = all(max(np.mean(np.diff(values) > 0), np.mean(np.diff(values) < 0)) > 0.9 for values in varying)
    if not varying or not moving or not one_way or max(bends) > 0.02:
        return "random"
    if max(bends) < 1e-9:
        return "straight"
    # Draws that were sorted run one way too, but in uneven steps.
    steady = all(np.mean(np.diff(np.sign(np.diff(values, 2))) != 0) < 0.2 for values in varying)
    return "curved" if steady else "random"
