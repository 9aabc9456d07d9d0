"""Columns that add up to others: the periods of a horizon, and the parts of a total cost."""

import re
from collections import defaultdict
from itertools import combinations

import numpy as np

from vopbrief.case.formulas.graph import Array
from vopbrief.evidence import headings
from vopbrief.evidence.detectors.draft import Draft, some_of
from vopbrief.evidence.detectors.sums.arithmetic import COMPARED_DRAWS
from vopbrief.evidence.headings import TOTAL, key
from vopbrief.evidence.mapping.arrays import COMPARATOR
from vopbrief.evidence.mapping.fields import IGNORE

_HEALTH_CARE = re.compile(
    r"\b(?:drugs?|admin\w*|aes?|adverse|hosp\w*|inpatient|outpatient|gp|monitoring|treatment|acquisition|surgery|"
    r"tests?|screening|disease|terminal|end of life|subsequent|medical|dir|direct)\b"
)
_OUTSIDE = re.compile(r"\bindir(?:ect)?\b")
_MOST_STRATEGIES, _MOST_PARTS = 20, 4
_A_PART = "a part of a total that is used"


def set_aside_periods(draft: Draft) -> None:
    """Some "strategies" are only the first year, or the later years, of others."""
    meanings = {each: draft.doubted.get(each, each.meaning) for each in draft.all}
    results: dict[str, list[Array]] = defaultdict(list)
    for role in ("effect", "cost"):
        for each in (each for each, meaning in meanings.items() if meaning.role == role):
            results[meanings[each].strategy or ""].append(each.values[:COMPARED_DRAWS])
    if (
        not 6 <= len(results) <= _MOST_STRATEGIES
        or any(each.chosen for each in draft.outcomes)
        or min(map(len, results.values())) < 2
    ):
        return
    pairs = {name: np.array(each[:2]) for name, each in results.items()}
    groups = [group for size in range(2, _MOST_PARTS + 1) for group in combinations(pairs, size)]
    totals = np.array([sum(pairs[name][:, :5] for name in group) for group in groups])
    wholes = {
        whole: groups[place]
        for whole in pairs
        for place in np.flatnonzero(np.isclose(totals, pairs[whole][:, :5], 1e-3).all(axis=(1, 2)))
        if whole not in groups[place] and np.allclose(sum(pairs[name] for name in groups[place]), pairs[whole], 1e-3)
    }
    parts = [name for group in wholes.values() for name in group]
    if len(wholes) < 2 or sorted([*wholes, *parts]) != sorted(pairs):
        return
    shared = set.intersection(*(set(key(name).split()) for name in wholes))
    periods = [" ".join(word for word in key(name).split() if word in shared) for name in wholes] + [
        key(name) for name in parts
    ]
    draft.doubted.clear()
    for each in draft.all:
        each.meaning = meanings[each]
        if each.meaning.strategy in wholes:
            name = " ".join(
                word for word in re.split(r"[ _.]+", each.meaning.strategy or "") if key(word) not in shared
            )
            each.meaning = each.meaning.model_copy(update={"strategy": name or COMPARATOR})
        elif each.meaning.strategy in parts:
            each.meaning, each.reason = IGNORE, _A_PART
        elif each.role == "parameter" and any(name and name in key(each.heading) for name in periods):
            each.meaning, each.reason = IGNORE, "another result, for a period"


def settle_parts_of_total(draft: Draft) -> None:
    """Health costs that add up to a total say nothing that it does not. With indirect costs, it is society's."""
    costs = draft.having("cost")
    parts = [each for each in costs if each.meaning.category != TOTAL]
    totals = {each.meaning.strategy: each.values for each in costs if each not in parts}
    if not totals or any(each.chosen for each in parts):
        return
    sums = {name: sum(each.values for each in parts if each.meaning.strategy == name) for name in totals}
    if not all(np.allclose(sums[name], total, 1e-3) for name, total in totals.items()):
        return
    kinds = {name: _kind(name) for each in parts if (name := each.meaning.category)}
    if set(kinds.values()) == {"part"}:
        for each in parts:
            each.meaning, each.reason = IGNORE, _A_PART
    elif set(kinds.values()) == {"part", "addition"} and not draft.says("costs"):
        for each in (each for each in parts if _OUTSIDE.fullmatch(each.meaning.category or "")):
            kinds["indirect"] = kinds.pop(each.meaning.category or "", "addition")
            each.meaning = each.meaning.model_copy(update={"category": "indirect"})
        draft.proposed["costs"] = kinds | {TOTAL: "total"}
        own = [each for each in parts if kinds[each.meaning.category or ""] == "part"]
        draft.notices.append(f"The totals are society's, and the health system's costs are {some_of(own, 4)}.")


def _kind(category: str) -> str | None:
    if _OUTSIDE.search(key(category)) or category in headings.ADDITIONS:
        return "addition"
    return "part" if _HEALTH_CARE.search(key(category)) else None
