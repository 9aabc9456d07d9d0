"""Discounted columns come before undiscounted ones."""

import re

from vopbrief.evidence import headings
from vopbrief.evidence.detectors.draft import Draft, some_of
from vopbrief.evidence.headings import Measure, key
from vopbrief.evidence.mapping.fields import IGNORE
from vopbrief.evidence.questions import Answer, question

NOT_DISCOUNTED = "not discounted"
_RATE = r"discount(?:ed at| rate)?:? "
_MARKED = re.compile(
    rf"(?i){_RATE}[\d.]+ ?%|[(\[]disc(?:ounted|\.)?[)\]]|(?<![^\W_])disc(?:ounted)?(?![^\W_])[ _.]?|"
    r"(?<![^\W_])disc(?=(?-i:[A-Z]))"
)
_LETTER = re.compile(r"[ _.](?:d|dis|u|ud|nd)(?![^ _.])|^(?:d|dis|ud|nd)[ _.]")
_UNDISCOUNTED = re.compile(rf"\b(?:un|non|not|no)[ -]?disc(?:ounted|ount|ounting)?\b|{_RATE}0(?: 0+)? ?%")


def prefer_discounted(draft: Draft) -> None:
    _ask_about_letters(draft)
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
    for each in (*twins, *passed_over):
        each.meaning, each.reason = IGNORE, NOT_DISCOUNTED
    if unused := [each for each in (*twins, *passed_over) if _identity(each.heading)]:
        draft.notices.append(f"The discounted results are used, and not {some_of(unused, most=4)}.")


def _ask_about_letters(draft: Draft) -> None:
    """In cost_d_new beside cost_new, the letter may stand for discounted, for undiscounted or for a difference."""
    fields = [each for each in draft.all if each.role in ("unknown", "ignore") and _identity(each.heading)]
    plain = {_identity(each.heading): each for each in fields}
    shorter = {each: _LETTER.sub("", each.heading, count=1) for each in fields if _LETTER.search(each.heading)}
    twins = {
        each: twin for each, heading in shorter.items() if (twin := plain.get(_identity(heading))) and twin is not each
    }
    for each in (each for each, twin in twins.items() if twin.chosen):
        each.heading = shorter[each]
    if twins := {each: twin for each, twin in twins.items() if each.role == twin.role == "unknown"}:
        sets = list(twins), list(twins.values())
        answers = [
            Answer(some_of(used, 4), {"columns": {each.name: {"role": "ignore"} for each in unused}})
            for used, unused in (sets, sets[::-1])
        ]
        cause = "The same results come twice, perhaps with and without discounting. Which are the discounted totals?"
        advice = "If they belong to different strategies, name each one's strategy in the import choices."
        draft.questions.append(question(sets[0][0].source, cause, *answers, advice=advice))
        for each in twins:
            each.meaning = IGNORE


def _identity(heading: str) -> tuple[object, str] | None:
    """What a heading names, however it is worded."""
    if (rest := headings.cost_heading(heading, anywhere=True)) is not None:
        return "cost", key(rest)
    found = headings.effect_heading(heading, Measure, anywhere=True)
    return (found.measure, key(found.rest)) if found else None
