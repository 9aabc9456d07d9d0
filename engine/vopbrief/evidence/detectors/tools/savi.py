"""SAVI's separate files of costs and of effects, with a column for each strategy."""

import re
from difflib import SequenceMatcher

import numpy as np
import scipy

from vopbrief import limits
from vopbrief.errors import excerpt, refusal
from vopbrief.evidence import headings
from vopbrief.evidence.choices import Meaning
from vopbrief.evidence.detectors.draft import Draft, strategy_name
from vopbrief.evidence.detectors.tools.bcea import require_right_way_round
from vopbrief.evidence.headings import NEW_OPTION, PLAIN, Measure, key
from vopbrief.evidence.mapping.fields import Field
from vopbrief.evidence.questions import Answer, question

_BOTH = "costs and effects"
# How much more alike the names must be in another order, for each strategy, to put their own order in doubt.
_CLEARLY_CLOSER = 0.12


def detect_savi(draft: Draft) -> None:
    costs, effects = draft.open("costs"), draft.open("effects")
    if not effects and draft.having("effect"):
        return _name(costs, "cost", [_cost_name(each) for each in costs])
    if len(costs) != len(effects):
        cause = f"There are {len(costs)} columns of costs but {len(effects)} of effects."
        raise refusal(_BOTH, cause, "Give one column for each strategy in each file, or say which to ignore.")
    limits.enforce("strategies", len(costs), _BOTH)
    for cost, effect in zip(costs, effects, strict=True):
        require_right_way_round(cost, effect, "Check which file is which.")
    one_file = len({each.source for each in costs + effects}) == 1
    if one_file and all(np.array_equal(cost.values, each.values) for cost, each in zip(costs, effects, strict=True)):
        raise refusal(
            _BOTH, "The two files hold the same numbers.", "Name each one's sheet under files in the choices."
        )
    if len(costs) == 1 and not draft.having("cost"):
        draft.proposed["increments_only"] = True
        _name(costs, "cost", [NEW_OPTION])
        return _name(effects, "effect", [NEW_OPTION])
    names = [_cost_name(each) for each in costs]
    _name(costs, "cost", names)
    _name(effects, "effect", _paired_names(draft, names, effects))


def _name(fields: list[Field], role: str, names: list[str]) -> None:
    for each, name in zip(fields, names, strict=True):
        if role == "cost":
            each.meaning = Meaning(role="cost", strategy=name, category=PLAIN)
        else:
            each.meaning = Meaning(role="effect", strategy=name)


def _cost_name(each: Field) -> str:
    rest = headings.without(f"{headings.COST_WORD}|[cevx](?=[\\d ])", each.column.name)
    return strategy_name(each.column.name if rest is None else rest)


def _effect_name(each: Field) -> str:
    found = headings.effect_heading(each.column.name, Measure)
    rest = found.rest if found else headings.without("[cevx](?=[\\d ])", each.column.name)
    return strategy_name(each.column.name if rest is None else rest)


def _paired_names(draft: Draft, names: list[str], effects: list[Field]) -> list[str]:
    """Each effect column's strategy, as the costs spell it."""
    as_written, own = [each.column.name for each in effects], [_effect_name(each) for each in effects]
    for costs, others in ((names, as_written), (names, own), (_distinctive(names), _distinctive(own))):
        spelt = dict(zip(map(key, costs), names, strict=True))
        if len(spelt) == len(names) and spelt.keys() == set(map(key, others)):
            return [spelt[key(name)] for name in others]
    likeness = np.array([[SequenceMatcher(None, a, b).ratio() for b in _distinctive(names)] for a in _distinctive(own)])
    rows, closest = scipy.optimize.linear_sum_assignment(likeness, maximize=True)
    best = likeness[rows, closest]
    if best.sum() - likeness.trace() <= _CLEARLY_CLOSER * len(names) or best.max() < 0.5:
        draft.notices.append("The columns of costs and of effects have different names, and were paired in order.")
        return names

    def answer(words: str, order: list[str]) -> Answer:
        pairs = list(zip(effects, order, strict=True))
        listed = ", ".join(f"{excerpt(each.column.name)} with {excerpt(name)}" for each, name in pairs)
        return Answer(f"{words}: {listed}", {"columns": {e.name: {"role": "effect", "strategy": n} for e, n in pairs}})

    answers = answer("By name", [names[index] for index in closest]), answer("In order", names)
    draft.questions.append(
        question(_BOTH, "The two files name their strategies differently. How do they pair?", *answers)
    )
    return names


def _distinctive(names: list[str]) -> list[str]:
    """Without the words that all of them share."""
    words = [re.findall(r"\w+", key(name)) for name in names]
    shared = set.intersection(*map(set, words))
    return [" ".join(word for word in each if word not in shared) for each in words]
