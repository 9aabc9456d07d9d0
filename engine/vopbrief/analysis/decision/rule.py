"""The one rule behind the advice. It is the decision map's: equity-weighted where the evidence allows."""

from contextlib import suppress

import numpy as np

from vopbrief.analysis.decision.choosing import TIE, Indices, best, difference
from vopbrief.analysis.equity.welfare import Welfare
from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.context import Judgments
from vopbrief.errors import Unavailable, refusal
from vopbrief.model.outcomes import Outcomes, Reading
from vopbrief.model.runs import GroupTotals
from vopbrief.model.severity import shortfall


class Rule:
    """Values any totals under one perspective, WTP and ε.

    It works in two steps, because the first is linear in the totals: `gains`, by group, and then their `scores`.
    With no `epsilon` it is plain net benefit. With `only_groups`, nobody else receives anything.
    """

    def __init__(
        self,
        outcomes: Outcomes,
        perspective: str,
        wtp: float,
        epsilon: float | None,
        only_groups: list[int] | None = None,
    ) -> None:
        self._outcomes, self._epsilon, self._only_groups = outcomes, epsilon or 0.0, only_groups
        self.perspective, self.wtp = perspective, wtp
        self._reach = np.array(outcomes.context.reach)
        if only_groups is not None:
            self._reach[~np.isin(np.arange(len(self._reach)), only_groups)] = 0.0
        self.welfare: Welfare | None = None
        if epsilon is not None:
            with suppress(Unavailable):
                welfare = Welfare(outcomes, perspective, reach=self._reach)
                welfare.require_defined(wtp)
                self.welfare = welfare
        means = outcomes.group_means
        amounts = (
            outcomes.worth(wtp) * np.abs(outcomes.valued(means, perspective)).max()
            + np.abs(means.cost[perspective]).max()
        )
        self.tolerance = float(TIE * amounts)
        self.at_means = self.value(means)[:, 0]
        self.chosen = int(self.winners(self.at_means))
        self.choice = outcomes.strategies[self.chosen]

    def gains(self, totals: GroupTotals) -> Array:
        """Against the comparator, shape (strategies, columns, groups)."""
        if self.welfare:
            return Welfare(self._outcomes, self.perspective, totals, self._reach).net(self.wtp)
        health = self._outcomes.valued(totals, self.perspective)
        benefit = self._outcomes.worth(self.wtp) * health - totals.cost[self.perspective]
        return np.moveaxis(difference(benefit, benefit[0]), 1, -1)

    def scores(self, gains: Array) -> Array:
        """In money for one recipient. A strategy that would wipe out a group's health scores −∞."""
        if not self.welfare:
            return gains @ self._reach / self._reach.sum()
        money_each = (self.wtp or self.welfare.displacement_cost or 1.0) / self.welfare.recipients.sum()
        weighted = self.welfare.weighted(gains, self._epsilon) * money_each
        return np.where(np.isnan(weighted), -np.inf, weighted)

    def value(self, totals: GroupTotals) -> Array:
        """Shape (strategies, columns)."""
        with np.errstate(all="ignore"):  # A run that broke the model holds no usable numbers, and is set aside later.
            return self.scores(self.gains(totals))

    def shown(self, totals: GroupTotals | None = None) -> Array:
        """Each strategy's net benefit for a reader: free of weights, unless those change which is best."""
        totals = totals or self._outcomes.group_means
        unweighted = Rule(self._outcomes, self.perspective, self.wtp, None, self._only_groups)
        own, plain = self.value(totals)[:, 0], unweighted.value(totals)[:, 0]
        return plain if self.winners(own) == self.winners(plain) or not np.isfinite(own).all() else own

    def winners(self, scores: Array) -> Indices:
        return best(scores, self.tolerance)

    def best_other_than(self, strategy: int) -> int | None:
        others = [index for index in range(len(self.at_means)) if index != strategy]
        return others[int(self.winners(self.at_means[others]))] if others else None


def read_under(outcomes: Outcomes, judgments: Judgments) -> Outcomes:
    """Attach the judgments that change what outcomes are worth, so that every analysis follows them alike."""
    try:
        weight = shortfall(outcomes).weight if judgments.severity else 1.0
    except Unavailable as reason:
        raise refusal("severity", str(reason)) from None
    return outcomes.read_as(Reading(judgments.severity, weight, judgments.displaced_by_population))
