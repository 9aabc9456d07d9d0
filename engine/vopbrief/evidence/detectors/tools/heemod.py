"""heemod's table of results, which is long, and whose totals are for `.n_indiv` people."""

import numpy as np
import pandas as pd

from vopbrief.errors import refusal
from vopbrief.evidence.choices import Meaning, Role
from vopbrief.evidence.detectors.draft import Draft
from vopbrief.evidence.mapping.fields import IGNORE, PARAMETER

_ROLES: dict[str, Role] = {".strategy_names": "strategy", ".index": "draw", ".cost": "cost", ".effect": "effect"}
_PEOPLE = ".n_indiv"


def detect(draft: Draft) -> None:
    by_heading = {each.column.heading: each for each in draft.all}
    if not {*_ROLES, _PEOPLE} <= by_heading.keys():
        return
    people, effect, draws = by_heading[_PEOPLE], by_heading[".effect"], by_heading[".index"].labels()
    if not (people.values[0] > 0 and np.all(people.values == people.values[0])):
        raise refusal(people.place(), "The cohort must have the same size in every row.")
    draft.proposed["per"] = float(people.values[0])
    for each in draft.open():
        if role := _ROLES.get(each.column.heading):
            # A column that the user has made the cost or the effect takes the place of heemod's own.
            replaced = any(other.chosen and not other.meaning.category for other in draft.having(role))
            each.meaning = IGNORE if replaced else Meaning(role=role)
            continue
        if np.array_equal(each.values, effect.values):
            effect.heading = each.heading  # The model's own name for it says what kind of effect it is.
        sampled = each is not people and each.is_numeric and np.ptp(each.values) > 0
        each.meaning = PARAMETER if sampled and pd.Series(each.values).groupby(draws).nunique().max() == 1 else IGNORE
