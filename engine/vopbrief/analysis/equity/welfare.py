"""Where a strategy's health gains and displaced care fall, and what that is worth at any WTP and ε."""

import numpy as np

from vopbrief.analysis.decision.choosing import TIE, Indices, best, difference
from vopbrief.analysis.equity.inequality import atkinson_change
from vopbrief.analysis.people import eligible
from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.context import HEALTH_SYSTEM, HIGHEST_EPSILON, DecisionContext
from vopbrief.errors import Unavailable
from vopbrief.model.outcomes import Outcomes
from vopbrief.model.runs import GroupTotals


def baseline_health(context: DecisionContext) -> Array:
    if len(context.groups) < 2:
        raise Unavailable(
            "Results for better-off and worse-off groups were not supplied, so the effect on the health gap is "
            "unknown. Add a spread, or subgroups with their share, baseline_health and population."
        )
    if any(group.baseline_health is None for group in context.groups.values()):
        raise Unavailable("The case does not say how healthy each group is. Add baseline_health to every subgroup.")
    return np.array([group.baseline_health for group in context.groups.values()])


def priority_weight(context: DecisionContext, epsilon: float) -> float:
    """How many times as much a small gain counts for the worst-off group as for the best-off."""
    return float(np.exp(min(epsilon * np.ptp(np.log(baseline_health(context))), 700)))


def epsilon_for(context: DecisionContext, weight: float) -> float:
    """The inverse of `priority_weight`, to nine figures so that a link stays short."""
    return min(float(f"{np.log(weight) / np.ptp(np.log(baseline_health(context))):.9g}"), HIGHEST_EPSILON)


class Welfare:
    """Population totals against the comparator under one perspective, shape (strategies, columns, groups).

    NHB_g = w R_g ΔE_g − o_g Σ R_h ΔC_health,h / k − R_g ΔC_other,g / λ, where w is the weight for severity
    """

    def __init__(
        self, outcomes: Outcomes, perspective: str, totals: GroupTotals | None = None, reach: Array | None = None
    ) -> None:
        """`totals` replaces the mean outcomes, and `reach` each group's recipients as a share of the eligible."""
        context, totals = outcomes.context, totals or outcomes.group_means
        self.health = baseline_health(context)
        groups = context.groups.values()
        if any(group.population is None for group in groups):
            raise Unavailable("The case does not give each group's size. Add population to every subgroup.")
        self.sizes = np.array([group.population for group in groups], dtype=float)
        self.weights = self.sizes / self.sizes.sum()
        self.recipients = eligible(context) * (np.array(context.reach) if reach is None else reach)
        declared = [group.opportunity_cost_share for group in groups]
        self.burden = (
            self.weights if None in declared or outcomes.reading.displaced_by_population else np.array(declared)
        )
        self.displacement_cost = context.opportunity_cost_per_effect

        def extra(per_person: Array) -> Array:
            return np.moveaxis(difference(per_person, per_person[0]), 1, -1) * self.recipients

        # Care is displaced whether or not the perspective counts the health system's spending.
        whole, health_costs = extra(totals.cost[perspective]), extra(totals.health_cost)
        counted = outcomes.supplied_categories(perspective)
        if counted == {HEALTH_SYSTEM}:
            health_costs = whole
        self.gain = extra(outcomes.valued(totals, perspective)) * outcomes.reading.health_weight
        self.spending = health_costs.sum(axis=-1, keepdims=True)
        self.other_costs = difference(whole, health_costs) if HEALTH_SYSTEM in counted else whole

    def require_defined(self, wtp: float) -> None:
        if wtp <= 0 and (self.displacement_cost is None or self.other_costs.any()):
            raise Unavailable(
                "While health is valued at 0, costs cannot be turned into health. Choose a value above 0."
            )

    def displaced(self, wtp: float | Array, burden: Array | None = None) -> Array:
        return self.spending * (self.burden if burden is None else burden) / (self.displacement_cost or wtp)

    def other_as_health(self, wtp: float | Array) -> Array:
        return self.other_costs / np.where(wtp > 0, wtp, 1.0)

    def net(self, wtp: float | Array, burden: Array | None = None) -> Array:
        return difference(self.gain, self.displaced(wtp, burden) + self.other_as_health(wtp))

    def weighted(self, net: Array, epsilon: float | Array) -> Array:
        """(EDE′ − EDE) ΣN. NaN where a group's health would fall to 0 or below."""
        return atkinson_change(self.health, net / self.sizes, self.weights, epsilon) * self.sizes.sum()

    def winners(self, wtp: Array, epsilon: Array) -> Indices:
        """The best strategy at mean outcomes, for judgments that broadcast to (rows, points).

        A strategy that would wipe out a group's health is never the best.
        """
        rates = wtp.reshape(-1, 1)
        net = self.net(rates)
        net = np.broadcast_to(net, (len(net), wtp.size, len(self.health))).reshape(len(net), *wtp.shape, -1)
        tolerance = TIE * (np.abs(self.gain).sum() + np.abs(net).sum(axis=(0, -1)))
        return best(np.nan_to_num(self.weighted(net, epsilon), nan=-np.inf), tolerance)
