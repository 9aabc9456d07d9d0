"""An option at a lower price, draw by draw: how likely it then is to be best, and what it does to the budget."""

import numpy as np

from vopbrief.analysis.decision.choosing import shares_best
from vopbrief.analysis.decision.rule import Rule
from vopbrief.analysis.thresholds.reruns import reruns
from vopbrief.case.formulas.graph import Array
from vopbrief.model.outcomes import Outcomes, once_a_simulation, per_recipient, require_model
from vopbrief.model.runs import GroupTotals, Runs

# These runs are kept for as long as the simulation is, so they must stay small.
_MOST_DRAWS = 10_000
_BENT_RUNS, _HALVINGS = 9, 14


@once_a_simulation
def price_cuts(outcomes: Outcomes, price: str) -> "PriceCuts":
    """The outcomes at any value of this price up to today's."""
    return PriceCuts(outcomes, price)


class PriceCuts:
    """The model is run at a few prices from nothing to today's, and read between them on straight lines."""

    def __init__(self, outcomes: Outcomes, price: str) -> None:
        model, runs = require_model(outcomes), reruns(outcomes)
        sweep = runs.prices[price]
        draws = min(runs.draws if outcomes.parameters else outcomes.draws, _MOST_DRAWS)
        inputs = {name: values[:draws] for name, values in outcomes.parameters.items()}
        self._prices = np.linspace(0, sweep.now, 2 if sweep.straight else _BENT_RUNS)
        each = [model.redrawn(inputs, (price, at)) for at in self._prices.tolist()]
        self._yearly = [_by_year(outcomes, run) for run in each]
        self._totals = [run.totals for run in each]
        if outcomes.scaling:
            now = self._totals[-1]
            self._totals = [run.map(_multiplied, now, outcomes.by_group) for run in self._totals]

    def chance(self, rule: Rule, option: int, price: float) -> float:
        """The share of draws in which the option is best at this price."""
        return float(shares_best(rule.value(self.totals(price)), rule.tolerance)[option])

    def price_for(self, rule: Rule, option: int, chance: float) -> float | None:
        """The highest price, up to today's, at which the option is best with this chance."""
        low, high = 0.0, float(self._prices[-1])
        if self.chance(rule, option, low) < chance:
            return None
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            low, high = (middle, high) if self.chance(rule, option, middle) >= chance else (low, middle)
        return low

    def totals(self, price: float) -> GroupTotals:
        below, share = self._between(price)
        return self._totals[below].map(lambda low, high: low + share * (high - low), self._totals[below + 1])

    def change_by_year(self, price: float) -> Array:
        """In the health system's costs for one recipient, shape (years, strategies)."""
        below, share = self._between(price)
        return (1 - share) * self._yearly[below] + share * self._yearly[below + 1] - self._yearly[-1]

    def _between(self, price: float) -> tuple[int, float]:
        place = float(np.interp(price, self._prices, np.arange(len(self._prices))))
        below = min(int(place), len(self._prices) - 2)
        return below, place - below


def _by_year(outcomes: Outcomes, runs: Runs) -> Array:
    """Where a model does not time its costs, their total stands as one year."""
    if runs.budget is not None:
        return runs.budget
    return per_recipient(outcomes.context, runs.totals.mean().health_cost).T


def _multiplied(at_price: Array, now: Array, drawn: Array) -> Array:
    """With arm-level multipliers, each draw is the base case times a number that the price does not change."""
    drawn = drawn[..., :_MOST_DRAWS]
    return at_price * np.divide(drawn, now, out=np.ones(drawn.shape), where=now != 0)
