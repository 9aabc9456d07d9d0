"""Tools whose tables are known by their headings, and need only a few columns named or set aside."""

import re
from itertools import pairwise

import numpy as np
import pandas as pd

from vopbrief.errors import refusal, warning
from vopbrief.evidence import headings
from vopbrief.evidence.choices import Meaning, Role
from vopbrief.evidence.detectors.draft import Draft
from vopbrief.evidence.headings import key
from vopbrief.evidence.mapping.fields import IGNORE, PARAMETER

_ROLES: dict[str, Role] = {".strategy_names": "strategy", ".index": "draw", ".cost": "cost", ".effect": "effect"}
_PEOPLE = ".n_indiv"
_OUTPUTS = {"Probability", "Benefit", "Utility"}
_COEFFICIENT = re.compile(r"(\w+?)_b_(\w+)")
_TWICE = re.compile(r"(?i)(costs?\..+)_costs?|((?:effectiveness|effects?|eff)\..+)_(?:effectiveness|effects?|eff)")


def detect_heemod(draft: Draft) -> None:
    """heemod's table of results, which is long, and whose totals are for `.n_indiv` people."""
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


def detect_amua(draft: Draft) -> None:
    """Amua's export, in which an empty column names a measure, and a column for each strategy follows it."""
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


def detect_rdecision(draft: Draft) -> None:
    """rdecision's trees, whose paths' probability, benefit and utility are outputs beside the cost and QALYs."""
    stems = {each: each.heading.partition(".")[0] for each in draft.open()}
    if not {"Run", "Cost", "QALY", *_OUTPUTS} <= set(stems.values()):
        return
    for each, stem in stems.items():
        if stem == "Benefit" and each.values.any():
            draft.notices.append(
                warning("rdecision's Benefit is not counted. If it is a saving, take it off the cost.")
            )
        if stem in _OUTPUTS:
            each.meaning = IGNORE
    # With a row for each strategy, the decision node's column names them.
    nodes = [each for each in draft.open() if not each.is_numeric and each.heading]
    if len(nodes) == 1 and any(each.heading == "Cost" for each in stems) and not draft.having("strategy"):
        nodes[0].meaning = Meaning(role="strategy")


def detect_stata(draft: Draft) -> None:
    """Stata's bootstrap of a regression, whose columns are coefficients: cost_b_treat and cost_b_cons."""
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


def detect_dampack(draft: Draft) -> None:
    """dampack's matrices side by side, where R puts a prefix before a name with a suffix: cost.Chemo_Cost."""
    found = {each: match for each in draft.open() if (match := _TWICE.fullmatch(each.heading))}
    if len({match.lastindex for match in found.values()}) == 2:
        for each, match in found.items():
            each.heading = match[1] or match[2]
