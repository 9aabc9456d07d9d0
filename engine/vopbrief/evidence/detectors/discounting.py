"""Discounted columns come before undiscounted ones."""

import re

from vopbrief.evidence import headings
from vopbrief.evidence.detectors.draft import Draft, some_of
from vopbrief.evidence.headings import Measure, key
from vopbrief.evidence.mapping.fields import IGNORE

_RATE = r"discount(?:ed at| rate)?:? "
_MARKED = re.compile(
    rf"(?i){_RATE}[\d.]+ ?%|[(\[]disc(?:ounted|\.)?[)\]]|(?<![^\W_])disc(?:ounted)?(?![^\W_])[ _.]?|"
    r"(?<![^\W_])disc(?=(?-i:[A-Z]))"
)
_UNDISCOUNTED = re.compile(rf"\b(?:un|non|not|no)[ -]?disc(?:ounted|ount|ounting)?\b|{_RATE}0(?: 0+)? ?%")


def prefer_discounted(draft: Draft) -> None:
    passed_over = [each for each in draft.open() if _UNDISCOUNTED.search(key(each.heading))]
    for each in passed_over:
        each.meaning = IGNORE
    outcomes = [each for each in draft.open() if _identity(each.heading)]
    marked = {
        each: " ".join(_MARKED.sub("", each.heading).split()) for each in outcomes if _MARKED.search(each.heading)
    }
    unmarked = {_identity(each.heading): each for each in outcomes if each not in marked}
    twins = [unmarked[_identity(heading)] for heading in marked.values() if _identity(heading) in unmarked]
    # A strategy may be called Disc replacement, so the word alone is no proof.
    if twins or passed_over or len(marked) > 2:
        for each, heading in marked.items():
            if twins or passed_over or not re.search(r"(?i)\bdisc\b", key(each.heading)) or not unmarked:
                each.heading = heading
    for each in twins:
        each.meaning = IGNORE
    if unused := [each for each in (*twins, *passed_over) if _identity(each.heading)]:
        draft.notices.append(f"The discounted results are used, and not {some_of(unused, most=4)}.")


def _identity(heading: str) -> tuple[object, str] | None:
    """What a heading names, however it is worded."""
    if (rest := headings.cost_heading(heading, anywhere=True)) is not None:
        return "cost", key(rest)
    found = headings.effect_heading(heading, Measure, anywhere=True)
    return (found.measure, key(found.rest)) if found else None
