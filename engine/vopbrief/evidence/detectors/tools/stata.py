"""Stata's bootstrap of a regression, whose columns are coefficients: cost_b_treat and cost_b_cons."""

import re

from vopbrief.evidence import headings
from vopbrief.evidence.detectors.draft import Draft
from vopbrief.evidence.mapping.fields import IGNORE

_COEFFICIENT = re.compile(r"(\w+?)_b_(\w+)")


def detect(draft: Draft) -> None:
    terms = {each: found for each in draft.open() if (found := _COEFFICIENT.fullmatch(each.heading))}
    if not headings.has_cost_and_effect([found[1] for found in terms.values() if found[2] == "cons"]):
        return
    slopes = {found[2] for found in terms.values()} - {"cons"}
    for each, found in terms.items():
        if found[2] == "cons":
            each.meaning = IGNORE
        else:
            # With covariates, only the analyst knows which coefficient is the treatment's.
            each.heading = f"Incremental {found[1]}" if len(slopes) == 1 else f"coefficient {each.column.letter}"
    draft.notices.append("These are a regression's coefficients, so the treatment's are increments.")
