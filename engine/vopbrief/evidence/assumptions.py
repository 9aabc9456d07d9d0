"""What a reader supplies where the evidence is silent. It joins the case or the choices, and is marked as assumed."""

from collections.abc import Mapping
from typing import Any

from vopbrief.case.checks.relations import require_sound
from vopbrief.case.checks.validation import validate
from vopbrief.case.loading import case_content
from vopbrief.case.schema.case import Case
from vopbrief.case.schema.context import HEALTH_SYSTEM, SOCIETAL, WIDER_COSTS, Topic
from vopbrief.evidence.choices import Choices
from vopbrief.evidence.headline_numbers import Reported
from vopbrief.evidence.sources import Evidence
from vopbrief.model.runnable import Content, context_of


def assuming(evidence: Evidence, content: Content, answers: Mapping[Topic, Any]) -> Evidence:
    """`content` is the evidence, opened. Each answer has the shape of its key in the import choices."""
    context = context_of(content)
    changes: dict[str, Any] = {"assumed": list(dict.fromkeys([*context.assumed, *answers]))}
    changes |= {topic: answer for topic, answer in answers.items() if topic != "eligible"}
    if "eligible" in answers:
        changes["population"] = context.population.model_dump(mode="json", exclude_unset=True) | answers["eligible"]
    if "subgroups" in answers:
        own = {name: group.model_dump(mode="json", exclude_unset=True) for name, group in context.subgroups.items()}
        changes["subgroups"] = {name: own[name] | answers["subgroups"][name] for name in own}
    if not isinstance(content, Case):
        return evidence.choosing(validate(Choices, evidence.choices.given() | changes))
    if WIDER_COSTS in changes:
        changes |= _as_a_category(content, validate(Choices, {WIDER_COSTS: changes.pop(WIDER_COSTS)}))
    case = validate(Case, case_content(content) | changes)
    require_sound(case)
    return Evidence.from_case(case)


def _as_a_category(case: Case, choices: Choices) -> dict[str, Any]:
    """A case file can say this in its own terms: a parameter for each option, paid once."""
    content = case_content(case)
    once: dict[str, float | str] = dict.fromkeys(case.strategies, 0.0)
    parameters = content.get("parameters", {})
    for name, cost in choices.wider_costs.items():
        once[name] = parameter = f"{WIDER_COSTS}_{case.strategies.index(name) + 1}"
        parameters[parameter] = Reported(f"Wider costs of {name}", cost.value, *(cost.range or ())).parameter()
    changes = {"parameters": parameters, "costs": content["costs"] | {WIDER_COSTS: {"once": once}}}
    if case.perspectives:
        widest = dict.fromkeys([*case.perspectives.get(SOCIETAL, [HEALTH_SYSTEM]), WIDER_COSTS])
        changes["perspectives"] = content["perspectives"] | {SOCIETAL: list(widest)}
    return changes
