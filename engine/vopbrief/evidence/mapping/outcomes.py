"""Another tool's PSA draws as outcomes."""

import hashlib
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from itertools import permutations
from typing import Any

import numpy as np

from vopbrief import limits
from vopbrief.case.checks.relations import description_problems
from vopbrief.case.checks.validation import validate
from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.context import HEALTH_SYSTEM, NO_CURRENCY, DecisionContext, health_of, whose_health
from vopbrief.case.schema.planned_study import require_fitting_studies
from vopbrief.errors import InputError, Problem, excerpt, no_such, refusal, suggest, warning
from vopbrief.evidence.choices import Choices
from vopbrief.evidence.headings import INCREMENT, USUAL_CARE, key
from vopbrief.evidence.mapping.arrays import EFFECT, Arranged, arrange
from vopbrief.evidence.mapping.assumed import spread_over, with_wider_costs
from vopbrief.evidence.mapping.cost_structure import cost_structure
from vopbrief.evidence.mapping.fields import Fields
from vopbrief.evidence.mapping.input_order import inputs_explain_nothing
from vopbrief.evidence.questions import Answer, asking
from vopbrief.model.outcomes import Outcomes, per_recipient
from vopbrief.model.severity import require_own_qalys

_CODES = {"£": "GBP", "€": "EUR", "₹": "INR", "NZ$": "NZD", "US$": "USD", "A$": "AUD", "AU$": "AUD", "C$": "CAD"}
_PESOS = ("ARS", "CLP", "COP", "MXN", "UYU")


def outcomes_of(found: Fields, notices: list[str]) -> Outcomes:
    """`notices` are those that detection gave."""
    choices, notices = found.choices, list(notices)
    arranged = _without_differences(arrange(found), notices) if found.having("strategy") else arrange(found)
    order = comparator_first(arranged.strategies, choices.comparator)
    _require_one_currency(found, choices.currency)
    measures = {name: values[order] for name, values in arranged.measures.items()}
    effects = measures.pop(EFFECT) / choices.effect_divisor
    others = {
        name: measures.pop(each) / choices.effect_divisor for each in list(measures) if (name := whose_health(each))
    }
    measures = {name: values * choices.cost_scale / choices.per for name, values in measures.items()}
    structure = cost_structure(measures, choices, notices)
    by_category, costs = structure.by_category, structure.by_perspective
    content = (
        {"title": choices.title, "currency": NO_CURRENCY} | choices.described() | with_other_effects(choices, others)
    )
    content["strategies"] = [arranged.strategies[index] for index in order]
    content["perspectives"] = structure.counted
    content["subgroups"] = _subgroups(arranged, choices)
    final = checked_context(content)
    context = final.model_copy(update={"spread": None}) if final.spread else final
    for group, names in choices.parameter_groups.items():
        for name in sorted(set(names) - arranged.parameters.keys()):
            raise InputError(no_such(("parameter_groups", group), "parameter", name, arranged.parameters))

    notices += _notices(found, context)
    if inputs_explain_nothing(
        arranged.parameters, [per_recipient(context, each) for each in (effects, *costs.values(), *others.values())]
    ):
        notices.append(
            warning(
                "the parameters explain none of the outcomes. Their rows may be in a different order, so do "
                "not rely on the research priorities."
            )
        )
    outcomes = Outcomes(
        context=context,
        digest="",
        effects=effects,
        other_effects=others,
        costs=costs,
        health_costs=by_category[HEALTH_SYSTEM],
        category_means={name: per_recipient(context, values).mean(axis=-1) for name, values in by_category.items()},
        group_category_means={name: values.mean(axis=-1) for name, values in by_category.items()},
        parameters=arranged.parameters,
        parameter_groups=choices.parameter_groups,
        notices=tuple(notices),
    )
    return completed(outcomes, final, choices)


def _without_differences(arranged: Arranged, notices: list[str]) -> Arranged:
    """Rows or a sheet may hold one strategy's results less another's, under a name that says so."""
    names, effects = arranged.strategies, arranged.measures[EFFECT][:, 0, :50]
    gaps = [
        place
        for place, name in enumerate(names)
        if (INCREMENT.search(key(name)) or re.search(r"\s[-–−]\s", name))
        and any(
            np.abs(effects[one] - effects[other] - effects[place]).max() < 0.1 * effects[place].std()
            for one, other in permutations(set(range(len(names))) - {place}, 2)
        )
    ]
    if not gaps or len(names) - len(gaps) < 2:
        return arranged
    notices += [
        f"{excerpt(names[place])} is the difference between two strategies, and was not used." for place in gaps
    ]
    measures = {name: np.delete(values, gaps, axis=0) for name, values in arranged.measures.items()}
    return replace(arranged, strategies=np.delete(names, gaps).tolist(), measures=measures)


def with_other_effects(choices: Choices, names: Collection[str]) -> dict[str, Any]:
    """Each that the evidence has, with whatever the choices say of it."""
    described = choices.given().get("other_effects", {})
    for name in sorted(described.keys() - set(names)):
        raise InputError(no_such(("other_effects", name), "other effect", name, names))
    return {"other_effects": {name: described.get(name, {}) for name in names}} if names else {}


def completed(outcomes: Outcomes, context: DecisionContext, choices: Choices) -> Outcomes:
    """With what the choices add to the draws, and with the digest of the result."""
    if context.spread != outcomes.context.spread:
        outcomes = spread_over(outcomes, context)
    outcomes = with_wider_costs(replace(outcomes, context=context), choices)
    if problems := list(
        context.brief.problems([*context.strategies, *context.groups], outcomes.category_means, outcomes.counts)
    ):
        raise InputError(*problems)
    require_own_qalys(outcomes)
    others = {health_of(name): each for name, each in outcomes.other_effects.items()}
    require_fitting_studies(context.studies, outcomes.parameters)
    return replace(
        outcomes,
        digest=draws_digest(outcomes.context, outcomes.effects, outcomes.costs, {**outcomes.parameters, **others}),
    )


def _notices(found: Fields, context: DecisionContext) -> Iterator[str]:
    choices, names = found.choices, context.strategies
    if choices.comparator is None and len(names) > 1 and not choices.increments_only:
        yield f"The strategies read are {', '.join(map(excerpt, names))}. The first was taken as the comparator."
        if not USUAL_CARE.search(names[0]) and (usual := next(filter(USUAL_CARE.search, names), None)):
            yield warning(f"{excerpt(usual)} sounds like the comparator. If it is, choose it as the comparator.")
    if context.population.new_per_year:
        yield "People who join in later years are not discounted, because the draws give no discount rate."
    if choices.increments_only:
        yield "The file gives increments only, so the comparator's own costs and effects are shown as 0."


def checked_context(content: dict[str, Any]) -> DecisionContext:
    context = validate(DecisionContext, content)
    for name in ("strategies", "subgroups", "perspectives"):
        limits.enforce(name, len(getattr(context, name)), (name,))
    problems = list(description_problems(context, context.perspectives))
    if len(set(context.strategies)) < len(context.strategies):
        problems.append(Problem(("strategies",), "Two strategies have the same name."))
    if problems:
        raise InputError(*problems)
    return context


def draws_digest(
    context: DecisionContext, effects: Array, costs: Mapping[str, Array], parameters: Mapping[str, Array]
) -> str:
    """SHA-256 of the numbers and their description. The way in which the file was saved does not affect it."""
    digest = hashlib.sha256(context.model_dump_json(exclude_defaults=True, exclude={"title", "brief"}).encode())
    for name, values in [("", effects), *costs.items(), *parameters.items()]:
        digest.update(name.encode())
        digest.update(np.ascontiguousarray(values + 0.0, dtype="<f8").data)
    return digest.hexdigest()


def comparator_first(strategies: list[str], comparator: str | None) -> list[int]:
    """The strategies' places, in their new order."""
    if comparator is not None and comparator not in strategies:
        raise InputError(no_such("comparator", "strategy", comparator, strategies))
    return sorted(range(len(strategies)), key=lambda index: strategies[index] != comparator)


def _subgroups(arranged: Arranged, choices: Choices) -> dict[str, Any]:
    described = choices.given().get("subgroups", {})
    for name in sorted(described.keys() - set(arranged.subgroups)):
        raise refusal(
            ("subgroups", name), f"The draws have no subgroup {excerpt(name)}.", suggest(name, arranged.subgroups)
        )
    groups = {name: dict(described.get(name, {})) for name in arranged.subgroups}
    for group, share in zip(groups.values(), arranged.shares, strict=False):
        group.setdefault("share", share)
    if any(group.get("share") is None for group in groups.values()):
        listed = ", ".join(map(excerpt, groups))
        cause = f"The draws have subgroups ({listed}) but do not say what share of the people is in each."
        equal = {name: group | {"share": 1 / len(groups)} for name, group in groups.items()}
        answer = Answer("The groups are the same size", {"subgroups": equal})
        raise asking("subgroups", cause, answer, advice="Add a share column, or give each share in the import choices.")
    return groups


def _require_one_currency(found: Fields, chosen: str) -> None:
    written = {sign for each in found.having("cost") for sign in each.reader.currency_signs(each.column)}
    signs = {_CODES.get(sign, sign) for sign in written} | ({chosen} - {NO_CURRENCY} if written else set())
    codes = {sign for sign in signs if len(sign) == 3 and sign.isalpha()}
    clash = "$" in signs and any(not code.endswith("D") and code not in _PESOS for code in codes)
    if len(codes) > 1 or clash:
        raise refusal(
            "costs",
            f"The costs mix currencies: {' and '.join(sorted(written | {chosen} - {NO_CURRENCY}))}.",
            "Convert them to one.",
        )
