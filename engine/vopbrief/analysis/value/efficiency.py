"""Value for money under one perspective: net benefit, the frontier, and how sure the choice is."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal

import numpy as np
import pandas as pd

from vopbrief.analysis.decision.choosing import TIE, Indices, best, difference, shares_best
from vopbrief.analysis.statistics import Estimate, estimate, wilson
from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.distributions import Z_95
from vopbrief.model.outcomes import Outcomes

# A result is close if the runner-up wins this share of draws, or the margin is this share of what is at stake.
CLOSE_SHARE_OF_DRAWS, CLOSE_SHARE_OF_STAKES = 0.4, 0.02
_Status = Literal["frontier", "dominated", "extendedly_dominated"]


@dataclass(frozen=True)
class FrontierRow:
    """`icer` is against the previous strategy on the frontier."""

    strategy: str
    status: _Status
    icer: float | None
    cost: float
    effect: float


@dataclass(frozen=True)
class Increment:
    """One strategy less another, for one recipient."""

    effect: Estimate
    cost: Estimate
    net_benefit: Estimate


def frontier(strategies: Sequence[str], effects: Array, costs: Array) -> list[FrontierRow]:
    """Every strategy, from the cheapest. Of two that are identical, the later counts as dominated."""
    same_effect, same_cost = TIE * np.abs(effects).max(), TIE * np.abs(costs).max()

    def dominates(winner: int, loser: int) -> bool:
        gain, saving = effects[winner] - effects[loser], costs[loser] - costs[winner]
        no_worse = gain >= -same_effect and saving >= -same_cost
        return bool(no_worse and (gain > same_effect or saving > same_cost or winner < loser))

    def icer(cheaper: int, dearer: int) -> float:
        return float((costs[dearer] - costs[cheaper]) / (effects[dearer] - effects[cheaper]))

    order = sorted(range(len(strategies)), key=lambda index: (costs[index], -effects[index]))
    undominated = [index for index in order if not any(dominates(other, index) for other in order)]
    hull: list[int] = []
    for index in undominated:
        while len(hull) > 1 and icer(hull[-2], hull[-1]) > icer(hull[-1], index) * (1 + TIE):
            hull.pop()
        hull.append(index)
    icers = {dearer: icer(cheaper, dearer) for cheaper, dearer in pairwise(hull)}

    def status(index: int) -> _Status:
        if index in hull:
            return "frontier"
        return "extendedly_dominated" if index in undominated else "dominated"

    return [
        FrontierRow(strategies[index], status(index), icers.get(index), float(costs[index]), float(effects[index]))
        for index in order
    ]


def tie_tolerance(wtp: float, effect: Array, cost: Array) -> Array:
    return TIE * (wtp * np.abs(effect).max(axis=0) + np.abs(cost).max(axis=0))


class Appraisal:
    """The decision under one perspective at one WTP. NMB = WTP × effect − cost; the highest expected NMB wins."""

    def __init__(self, outcomes: Outcomes, perspective: str, wtp: float) -> None:
        wtp = outcomes.worth(wtp)
        self._outcomes, self._wtp = outcomes, wtp
        self._effect, self._cost = outcomes.valued(outcomes.mean, perspective), outcomes.mean.cost[perspective]
        self._tolerance = float(tie_tolerance(wtp, self._effect, self._cost))
        self._expected = wtp * self._effect - self._cost
        self._chosen = int(best(self._expected, self._tolerance))
        self.perspective = perspective
        self.choice = outcomes.strategies[self._chosen]
        self.net_benefit = self._by_strategy(self._expected)

    @cached_property
    def net_benefit_draws(self) -> Array:
        """Shape (strategies, draws)."""
        outcomes = self._outcomes
        return self._wtp * outcomes.valued(outcomes.by_draw, self.perspective) - outcomes.cost[self.perspective]

    @cached_property
    def choice_by_draw(self) -> Indices:
        return best(self.net_benefit_draws, self._tolerance)

    @cached_property
    def probability_best(self) -> dict[str, float]:
        return self._by_strategy(shares_best(self.net_benefit_draws, self._tolerance))

    @cached_property
    def expected_loss(self) -> dict[str, float]:
        """The mean shortfall of each strategy from the best in each draw."""
        return self._by_strategy((self.net_benefit_draws.max(axis=0) - self.net_benefit_draws).mean(axis=1))

    @property
    def evpi(self) -> float:
        """E[max NMB] − max E[NMB], for one person."""
        return min(self.expected_loss.values())

    @cached_property
    def frontier(self) -> list[FrontierRow]:
        outcomes = self._outcomes
        return frontier(outcomes.strategies, outcomes.health(outcomes.mean, self.perspective), self._cost)

    @cached_property
    def runner_up(self) -> str | None:
        return self.best_other_than(self.choice)

    @cached_property
    def margin(self) -> Increment | None:
        """The choice less the runner-up."""
        return self.increment(self.choice, self.runner_up) if self.runner_up else None

    @cached_property
    def tied(self) -> list[str]:
        """The strategies that share first place, if more than one does."""
        first = [name for name, value in self.net_benefit.items() if value >= self._expected.max() - self._tolerance]
        return first if len(first) > 1 else []

    @property
    def within_error(self) -> bool:
        """Whether the choice leads by no more than simulation error, or not at all."""
        lead = self.margin.net_benefit if self.margin else None
        return bool(self.tied or (lead and lead.mean <= Z_95 * lead.standard_error))

    @cached_property
    def close(self) -> bool:
        if self.runner_up is None or self.margin is None:
            return False
        pair = [self._chosen, self._outcomes.strategies.index(self.runner_up)]
        stakes = max(abs(self._wtp * self.margin.effect.mean), abs(self.margin.cost.mean))
        return bool(
            shares_best(self.net_benefit_draws[pair], self._tolerance)[1] >= CLOSE_SHARE_OF_DRAWS
            or self.margin.net_benefit.mean <= CLOSE_SHARE_OF_STAKES * stakes
            or self.within_error
        )

    def best_other_than(self, strategy: str) -> str | None:
        others = [index for index, name in enumerate(self._outcomes.strategies) if name != strategy]
        return self._outcomes.strategies[others[int(best(self._expected[others], self._tolerance))]] if others else None

    def increment(self, strategy: str, against: str | None = None) -> Increment:
        """`strategy` less `against`, by default the comparator."""
        names = self._outcomes.strategies
        one, other = names.index(strategy), names.index(against) if against else 0
        health = self._outcomes.health(self._outcomes.by_draw, self.perspective)
        arrays = (health, self._outcomes.cost[self.perspective], self.net_benefit_draws)
        return Increment(*(estimate(difference(array[one], array[other])) for array in arrays))

    def _by_strategy(self, values: Array) -> dict[str, float]:
        return dict(zip(self._outcomes.strategies, values.tolist(), strict=True))


def acceptability(outcomes: Outcomes, perspective: str, wtps: Iterable[float]) -> pd.DataFrame:
    """The CEAC with Wilson bands, its frontier (`chosen`) and expected loss. The chosen row's loss is the EVPI."""
    rows = []
    for wtp in wtps:
        appraisal = Appraisal(outcomes, perspective, wtp)
        for strategy, share in appraisal.probability_best.items():
            chosen, loss = strategy == appraisal.choice, appraisal.expected_loss[strategy]
            rows.append((float(wtp), strategy, share, *wilson(share, outcomes.draws), chosen, loss))
    return pd.DataFrame(rows, columns=["wtp", "strategy", "probability_best", "low", "high", "chosen", "expected_loss"])
