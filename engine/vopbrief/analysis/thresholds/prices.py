"""The highest price worth paying for an option: as things stand, and under each other assumption."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from vopbrief.analysis.decision.choosing import INVALID
from vopbrief.analysis.decision.rule import Rule, read_under
from vopbrief.analysis.thresholds.along_runs import nearest_break_even
from vopbrief.analysis.thresholds.reruns import Sweep, reruns
from vopbrief.case.schema.context import Judgments
from vopbrief.model.outcomes import Outcomes, require_model
from vopbrief.model.severity import reweighted

Assumption = Literal["perspective", "scenario", "productivity_method", "severity"]


@dataclass(frozen=True)
class PriceUnder:
    """`at` is None if the option would not be chosen even if it were free."""

    kind: Assumption
    name: str
    at: float | None


def highest_price(
    outcomes: Outcomes, rule: Rule, sweep: Sweep, option: int, discount: float | None = None
) -> float | None:
    """The price up to which `rule` chooses the option: None if it never does, and infinite if it always does."""
    scores = rule.value(reweighted(outcomes, sweep.runs.totals, discount))
    winners = np.where(sweep.runs.valid, rule.winners(scores), INVALID)
    if option not in winners:
        return None
    too_dear = int(np.flatnonzero(winners == option)[-1]) + 1
    if too_dear == len(winners) or winners[too_dear] == INVALID:
        return np.inf
    # Coming down from above, any doubt in the interpolation falls on the side of a lower price.
    winners[too_dear:] = winners[too_dear]
    point = nearest_break_even(sweep.values, scores, winners, sweep.values[too_dear], int(winners[too_dear]))
    return point.at if point else None


def prices_under(outcomes: Outcomes, judgments: Judgments, price: str, option: int) -> list[PriceUnder]:
    """An assumption under which the price does not bear on the choice is left out."""
    return [each for each in _prices_under(outcomes, judgments, price, option) if each.at != np.inf]


def _prices_under(outcomes: Outcomes, judgments: Judgments, price: str, option: int) -> Iterator[PriceUnder]:
    def rule(read: Outcomes = outcomes, perspective: str = judgments.reference) -> Rule:
        return Rule(read, perspective, judgments.wtp, judgments.epsilon)

    runs, scenarios = reruns(outcomes), require_model(outcomes).scenarios
    for name in outcomes.counted:
        if name != judgments.reference:
            at = highest_price(outcomes, rule(perspective=name), runs.prices[price], option)
            yield PriceUnder("perspective", name, at)
    for name, sweep in runs.scenario_prices.get(price, {}).items():
        at = highest_price(outcomes, rule(), sweep, option, scenarios[name])
        yield PriceUnder("scenario", name, at)
    for method, sweep in runs.method_prices.get(price, {}).items():
        yield PriceUnder("productivity_method", method, highest_price(outcomes, rule(), sweep, option))
    if outcomes.context.severity:
        switched = read_under(outcomes, judgments.model_copy(update={"severity": not judgments.severity}))
        yield PriceUnder("severity", "severity", highest_price(switched, rule(switched), runs.prices[price], option))
