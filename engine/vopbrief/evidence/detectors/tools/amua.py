"""Amua's export, in which an empty column names a measure, and a column for each strategy follows it."""

from itertools import pairwise

from vopbrief.evidence import headings
from vopbrief.evidence.detectors.draft import Draft
from vopbrief.evidence.headings import key
from vopbrief.evidence.mapping.fields import IGNORE


def detect(draft: Draft) -> None:
    fields = draft.all
    dividers = [
        index
        for index, each in enumerate(fields)
        if each.heading and not each.is_numeric and each.column.cells.blank.all()
    ]
    sections = [(fields[start], fields[start + 1 : stop]) for start, stop in pairwise([*dividers, len(fields)])]
    names = [[key(each.heading) for each in section] for _, section in sections]
    measures = [each for each, own in zip(sections, names, strict=True) if own and names.count(own) > 1]
    if not headings.has_cost_and_effect([divider.heading for divider, _ in measures]):
        return
    for divider, _ in sections:
        if not divider.chosen:
            divider.meaning = IGNORE
    for divider, section in measures:
        for each in section:
            each.heading = f"{divider.heading} {each.heading}"
