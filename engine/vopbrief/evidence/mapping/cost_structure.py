"""How an import's costs relate: which are the health system's, which add to it, and which are totals."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from vopbrief import limits
from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.context import HEALTH_SYSTEM, SOCIETAL, UNDIVIDED, WIDER_COSTS, whose_health
from vopbrief.errors import InputError, excerpt, refusal, suggest
from vopbrief.evidence import headings
from vopbrief.evidence.choices import Choices, CostKind
from vopbrief.evidence.headings import PLAIN, TOTAL
from vopbrief.evidence.questions import Answer, Question, question
from vopbrief.model.outcomes import perspective_costs

_KINDS = {
    "total": "A total that already includes the health system's costs",
    "addition": "An addition to the health system's costs",
    "part": "A part of the health system's own costs",
}


@dataclass(frozen=True)
class CostStructure:
    by_category: dict[str, Array]
    counted: dict[str, tuple[str, ...]]
    by_perspective: dict[str, Array]


def cost_questions(measures: Iterable[str], choices: Choices) -> list[Question]:
    """About each cost whose name does not say how it relates to the health system's."""
    names = [name for name in measures if name and not whose_health(name)]
    settled = {_stands_for_health(names), *headings.ADDITIONS, *map(headings.category, choices.costs)}
    return [] if names == [SOCIETAL] else [_question(name, len(names)) for name in names if name not in settled]


def _stands_for_health(names: Iterable[str]) -> str | None:
    """A total can be the health system's cost only if there is no other category that it might include."""
    present = set(names)
    candidates = [HEALTH_SYSTEM, PLAIN, TOTAL] if present <= {TOTAL, SOCIETAL} else [HEALTH_SYSTEM, PLAIN]
    return next((name for name in candidates if name in present), None)


def cost_structure(given: dict[str, Array], choices: Choices, notices: list[str]) -> CostStructure:
    limits.enforce("categories", len(given), "costs")
    kinds = _kinds(given, choices)
    parts, additions, totals = (
        {name: given[name] for name in kinds if kinds[name] == kind} for kind in ("part", "addition", "total")
    )
    if (named := _stands_for_health(given)) is not None:
        health = given[named]
        if named != HEALTH_SYSTEM:
            notices.append("Costs with no category were taken to be the health system's.")
    elif parts:
        health = parts[TOTAL] if TOTAL in parts else np.sum(list(parts.values()), axis=0)
    elif TOTAL in totals:
        health = totals[TOTAL] - np.sum(list(additions.values()), axis=0)
    elif len(totals) == 1:
        return _undivided(*totals.popitem(), notices)
    else:
        cause = f"None of the costs ({', '.join(given)}) is the health system's."
        raise refusal("costs", cause, "Name those columns health_system, or say that they are parts of it.")

    for name in (TOTAL, PLAIN):
        if name in totals and SOCIETAL not in totals:
            totals[SOCIETAL] = totals.pop(name)
    by_category = {HEALTH_SYSTEM: health}
    by_category |= {WIDER_COSTS if name == SOCIETAL else name: values for name, values in additions.items()}
    counted = {HEALTH_SYSTEM: (HEALTH_SYSTEM,), SOCIETAL: tuple(by_category)}
    costs = perspective_costs(counted, by_category)
    for name, total in totals.items():
        known = SOCIETAL if name == SOCIETAL else HEALTH_SYSTEM
        remainder, counted[name], costs[name] = total - costs[known], counted[known], total
        if np.abs(remainder).max() > 1e-9 * np.abs(total).max():
            category = WIDER_COSTS if name == SOCIETAL and WIDER_COSTS not in by_category else f"other_{name}_costs"
            by_category[category], counted[name] = remainder, (*counted[name], category)
    return CostStructure(by_category, counted, costs)


def _undivided(perspective: str, total: Array, notices: list[str]) -> CostStructure:
    """One perspective's total, in which the health system's share is not known."""
    notices.append(
        f"The evidence gives only the {perspective.replace('_', ' ')} total of costs. The health system's share is "
        "not known, so there is no budget, and no estimate of the care that it would displace."
    )
    by_category = {HEALTH_SYSTEM: np.zeros_like(total), UNDIVIDED: total}
    return CostStructure(by_category, {perspective: (UNDIVIDED,)}, {perspective: total})


def _kinds(given: dict[str, Array], choices: Choices) -> dict[str, CostKind]:
    answers = {headings.category(name): kind for name, kind in choices.costs.items()}
    for name in sorted(answers.keys() - given.keys()):
        raise refusal(("costs", name), f"The draws have no cost called {excerpt(name)}.", suggest(name, given))
    if questions := cost_questions(given, choices):
        raise InputError(*questions)
    return {
        name: answers.get(name, "total" if name == SOCIETAL else "addition")
        for name in given
        if name != _stands_for_health(given)
    }


def _question(name: str, costs: int) -> Question:
    can_add = name != TOTAL and costs > 1
    answers = [
        Answer(words, {"costs": {name: kind}}) for kind, words in _KINDS.items() if can_add or kind != "addition"
    ]
    return question(f"the {excerpt(name)} cost", "How does it relate to the health system's costs?", *answers)
