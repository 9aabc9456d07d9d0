"""Why each column that is not used was left out."""

from collections import defaultdict

import numpy as np

from vopbrief.errors import excerpt
from vopbrief.evidence import headings
from vopbrief.evidence.detectors.discounting import NOT_DISCOUNTED
from vopbrief.evidence.detectors.draft import Draft
from vopbrief.evidence.detectors.increments import is_increment
from vopbrief.evidence.detectors.sums.outputs import WORKED_OUT
from vopbrief.evidence.headings import Measure, key
from vopbrief.evidence.mapping.fields import Field


def unused_columns(draft: Draft, most: int | None = None) -> list[str]:
    """One sentence, or none. With `most`, it names only so many for each reason."""
    by_reason = defaultdict(list)
    for each in draft.having("ignore"):
        by_reason[each.reason or _reason(draft, each)].append(excerpt(each.name))
    parts = [
        f"{', '.join(names[:most])}{f' and {len(names) - most} more' if most and len(names) > most else ''} ({reason})"
        for reason, names in by_reason.items()
    ]
    return [f"Columns not used: {'; '.join(parts)}."] if parts else []


def _reason(draft: Draft, each: Field) -> str:
    words, blank = key(each.column.heading), each.column.cells.blank.mean()
    if blank == 1 or not each.is_numeric:
        return "empty" if blank == 1 else "text"
    if "undisc" in words:
        return NOT_DISCOUNTED
    if headings.DERIVED.search(words) or is_increment(each) or headings.INCREMENT.search(words):
        return "an increment or a ratio, left out by the choices" if each.chosen else WORKED_OUT
    if each.chosen:
        return "left out by the choices"
    if blank > 0.5:
        return "mostly empty"
    if headings.effect_heading(each.column.heading, Measure, anywhere=True):
        return "another measure of health"
    is_a_count = not (each.values % 1).any() or not np.ptp(each.values)
    return "a row number or a constant" if is_a_count else "another result"
