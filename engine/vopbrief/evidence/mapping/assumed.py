"""What the import choices add to the draws: costs outside the health system, and a spread over groups."""

from dataclasses import replace

import numpy as np

from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.context import HEALTH_SYSTEM, SOCIETAL, WIDER_COSTS, DecisionContext
from vopbrief.case.schema.distributions import Z_95
from vopbrief.errors import InputError, no_such, refusal
from vopbrief.evidence.choices import Choices
from vopbrief.model.outcomes import Outcomes, per_recipient
from vopbrief.model.spreading import with_relative_effects


def with_wider_costs(outcomes: Outcomes, choices: Choices) -> Outcomes:
    """Each is drawn apart from everything else, as a normal with the width of its range, and keeps its exact mean."""
    if not choices.wider_costs:
        return outcomes
    context, names = outcomes.context, outcomes.strategies
    if any(means.any() for name, means in outcomes.category_means.items() if name != HEALTH_SYSTEM):
        raise refusal(("wider_costs",), "The draws already have costs outside the health system.", "Leave these out.")
    extra = np.zeros((len(names), 1, outcomes.draws))
    parameters, labels = dict(outcomes.parameters), dict(outcomes.parameter_labels)
    for name, cost in choices.wider_costs.items():
        if name not in names:
            raise InputError(no_such(("wider_costs", name), "strategy", name, names))
        index = names.index(name)
        extra[index] = cost.value
        if cost.range and outcomes.draws > 1:
            deviates = np.random.default_rng([len(WIDER_COSTS), index]).standard_normal(outcomes.draws)
            extra[index] += (deviates - deviates.mean()) * (cost.range[1] - cost.range[0]) / (2 * Z_95)
            parameters[f"{WIDER_COSTS}_{index + 1}"] = extra[index, 0].copy()
            labels[f"{WIDER_COSTS}_{index + 1}"] = f"Wider costs of {name}"
    counted = dict(context.counted) | {SOCIETAL: (HEALTH_SYSTEM, WIDER_COSTS)}
    means, base = extra.mean(axis=(1, 2)), outcomes.base_case
    if base:
        health_cost = base.cost.get(HEALTH_SYSTEM, outcomes.mean.cost[context.starting_judgments.decision])
        base = replace(base, cost={**base.cost, SOCIETAL: health_cost + means})
    return replace(
        outcomes,
        context=context.model_copy(update={"perspectives": counted}),
        costs={**outcomes.costs, SOCIETAL: outcomes.health_costs + extra},
        category_means={**outcomes.category_means, WIDER_COSTS: means},
        group_category_means={
            name: each for name, each in outcomes.group_category_means.items() if name != WIDER_COSTS
        },
        parameters=parameters,
        parameter_labels=labels,
        base_case=base,
    )


def spread_over(outcomes: Outcomes, context: DecisionContext) -> Outcomes:
    """The average recipient's results, for each group of the spread."""

    def for_each_group(by_group: Array) -> Array:
        return np.repeat(per_recipient(outcomes.context, by_group)[:, None], len(context.groups), axis=1)

    yearly = outcomes.yearly
    if yearly:
        by_group = np.repeat(yearly.mean[HEALTH_SYSTEM][..., None], len(context.groups), axis=-1)
        yearly = replace(yearly, health_by_group=by_group)
        if yearly.health_by_place is not None and yearly.health_in_all is not None:
            by_place = np.array([for_each_group(year) for year in yearly.health_by_place])
            in_all = for_each_group(yearly.health_in_all[..., None])[..., 0]
            yearly = replace(yearly, health_by_place=by_place, health_in_all=in_all)
    return replace(
        outcomes,
        context=context,
        effects=with_relative_effects(context, for_each_group(outcomes.effects)),
        costs={name: for_each_group(costs) for name, costs in outcomes.costs.items()},
        other_effects={
            name: with_relative_effects(context, for_each_group(each)) for name, each in outcomes.other_effects.items()
        },
        health_costs=for_each_group(outcomes.health_costs),
        group_category_means={},
        yearly=yearly,
    )
