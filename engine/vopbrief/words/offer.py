"""An option set against the comparator, for the people who are offered it. Every total here comes from its account."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from vopbrief.analysis.decision.account import Account, account, account_for_a_crowd, reach_of
from vopbrief.analysis.decision.choosing import difference
from vopbrief.analysis.decision.ledger import displaced_care_shares, displacement_rate
from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.context import HEALTH_SYSTEM
from vopbrief.words.style.wording import CROWD, Wording


class Offer:
    """`health`, `spending` and `cost` are for one recipient, and `account` for all of them.

    `health` is all that the advice counts, as it weighs it against the limit. `own_health` is the recipient's own.
    """

    def __init__(self, say: Wording, strategy: str | None = None, groups: Sequence[str] = ()) -> None:
        self._say, self._outcomes = say, say.outcomes
        self.strategy, self.groups = strategy or say.option, tuple(groups)
        self._index, self._reach = say.outcomes.strategies.index(self.strategy), reach_of(say.outcomes, groups)
        self.reach, means = float(self._reach.sum()), say.outcomes.group_means
        self.own_health, self.spending = (float(self._extra(each)[0]) for each in (means.effect, means.health_cost))
        self.health, self.cost = self.health_to(say.judgments.reference), self.cost_to(say.judgments.reference)

    def health_to(self, perspective: str) -> float:
        return float(self._extra(self._outcomes.valued(self._outcomes.group_means, perspective))[0])

    def health_in(self, account: Account) -> float:
        """All that the advice counts, with no weight."""
        others = self._say.context.others_counted(self._say.judgments.reference)
        return account.health + sum(account.other_effects[name] for name in others)

    @property
    def total_health(self) -> float:
        return self.health_in(self.account)

    def cost_to(self, perspective: str) -> float:
        return float(self._extra(self._outcomes.group_means.cost[perspective])[0])

    @cached_property
    def account(self) -> Account:
        """Where the number of people is not known, this is for a crowd of all those eligible."""
        known = account(self._outcomes, self.strategy, self.groups)
        share = self.reach / sum(self._say.context.reach)
        return known or account_for_a_crowd(self._outcomes, self.strategy, CROWD * share, self.groups)

    @property
    def uptake(self) -> float:
        shares = np.array(self._say.context.shares) * [
            not self.groups or name in self.groups for name in self._outcomes.subgroups
        ]
        return self.reach / float(shares.sum())

    @property
    def budget(self) -> float:
        """Five years' cash if the evidence gives it, and else the whole cost to the health system."""
        cash = self.account.cash
        return self.account.cost[HEALTH_SYSTEM] if cash.five_years is None else cash.five_years

    @cached_property
    def gain_by_draw(self) -> Array:
        return self._extra(self._outcomes.effects)

    def count_by_draw(self, name: str) -> Array:
        return self._extra(self._outcomes.counts[name])

    @cached_property
    def cost_by_draw(self) -> Array:
        return self._extra(self._outcomes.costs[self._say.judgments.reference])

    @cached_property
    def spending_by_draw(self) -> Array:
        return self._extra(self._outcomes.health_costs)

    @property
    def wider(self) -> dict[str, float]:
        """The costs outside the health system that the advice counts, and that differ, for one recipient."""
        counted = self._say.counted(self._say.judgments.reference)
        totals = self.account.cost
        return {
            name: totals[name] / self.account.people for name in counted if name != HEALTH_SYSTEM and totals.get(name)
        }

    @property
    def displaced(self) -> float:
        """The health that the extra spending could buy for other patients."""
        rate = displacement_rate(self._outcomes, self._say.judgments)
        return self.account.cost[HEALTH_SYSTEM] / rate if rate else 0.0

    @cached_property
    def by_group(self) -> dict[str, Account | None]:
        """None for a group in which nobody receives it."""
        return {
            name: Offer(self._say, self.strategy, [name]).account if reach else None
            for name, reach in zip(self._outcomes.subgroups, self._reach, strict=True)
        }

    @cached_property
    def health_by_group(self) -> dict[str, float]:
        """Each group's gain, less its share of displaced care if the groups' sizes are known."""
        shares = displaced_care_shares(self._outcomes)
        gains = np.array([self.health_in(each) if each else 0.0 for each in self.by_group.values()])
        net = gains if shares is None else difference(gains, self.displaced * shares)
        return dict(zip(self.by_group, net.tolist(), strict=True))

    @cached_property
    def shown_by_group(self) -> dict[str, float]:
        """Rounded to one place, and no coarser than keeps their sum near the truth, so that the page adds up."""
        exact = self.health_by_group
        largest, total = max(map(abs, exact.values())), sum(exact.values())
        for digits in range(2, 7) if largest else ():
            shown = {name: round(each, digits - 1 - math.floor(math.log10(largest))) for name, each in exact.items()}
            sums_well = math.isclose(sum(shown.values()), total, rel_tol=0.02)
            if sums_well and all(
                math.isclose(shown[name], exact[name], rel_tol=0.02, abs_tol=0.002 * largest) for name in exact
            ):
                return shown
        return exact

    def _extra(self, by_group: Array) -> Array:
        each = np.einsum("g,sgn->sn", self._reach / self._reach.sum(), by_group[[0, self._index]])
        return difference(each[1], each[0])


def advised_offer(say: Wording) -> Offer:
    """The option under discussion, for the people whom the action is about."""
    return Offer(say, say.option, say.advice.action.groups)
