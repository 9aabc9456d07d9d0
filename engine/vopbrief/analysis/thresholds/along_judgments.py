"""The choice as one judgment moves and the others stay. Levers, sliders, sentences and the map all ask here."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from vopbrief.analysis.equity.welfare import Welfare
from vopbrief.analysis.thresholds.search import Stretch, between, disagreements, solve_stretches, upper_envelope
from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.context import HIGHEST_WTP, Judgments
from vopbrief.errors import Unavailable
from vopbrief.model.outcomes import Outcomes

EPSILON_SEARCHED = 30.0
# How many times below and above a WTP the search goes. The weighted rule divides costs by the WTP, so nearer to 0
# it says only that a group would lose all its health.
_BELOW, _BELOW_UNWEIGHTED, _ABOVE = 200.0, 1e7, 1e7


@dataclass(frozen=True)
class JudgmentBreakEvens:
    """Without equity weights, but for `epsilon`, which is at the reader's WTP and empty without equity inputs.

    `wider_cost_share` runs from the decision perspective's costs at 0 to the reference's at 1.
    """

    wtp: dict[str, list[Stretch]]
    disagreement: list[tuple[float, float]]
    wider_cost_share: list[Stretch]
    epsilon: dict[str, list[Stretch]]


def judgment_break_evens(
    outcomes: Outcomes, judgments: Judgments, by_epsilon: Mapping[str, list[Stretch]]
) -> JudgmentBreakEvens:
    """Along the WTP, and as more of the wider costs count, these are exact."""
    mean, names = outcomes.mean, outcomes.strategies
    by_wtp = {name: plain_along_wtp(outcomes, name) for name in mean.cost}
    deciding, judging = (
        outcomes.worth(judgments.wtp) * outcomes.valued(mean, name)
        for name in (judgments.decision, judgments.reference)
    )
    more_cost = mean.cost[judgments.reference] - mean.cost[judgments.decision]
    return JudgmentBreakEvens(
        wtp=by_wtp,
        disagreement=disagreements(by_wtp[judgments.decision], by_wtp[judgments.reference]),
        wider_cost_share=upper_envelope(
            names, deciding - mean.cost[judgments.decision], judging - deciding - more_cost, end=1.0
        ),
        epsilon=dict(by_epsilon),
    )


def plain_along_wtp(outcomes: Outcomes, perspective: str) -> list[Stretch]:
    """By net benefit alone, from 0 without limit."""
    mean = outcomes.mean
    return upper_envelope(
        outcomes.strategies, -mean.cost[perspective], outcomes.worth(1.0) * outcomes.valued(mean, perspective)
    )


def along_wtp(outcomes: Outcomes, judgments: Judgments, perspective: str) -> list[Stretch]:
    """By the advice's rule, from far below the reader's WTP to far above it."""
    wtp = judgments.wtp or outcomes.context.judgments.wtp or 1.0
    highest = min(max(wtp, outcomes.context.judgments.wtp) * _ABOVE, HIGHEST_WTP)
    try:
        (found,) = weighted_along_wtp(outcomes, perspective, wtp, np.array([judgments.epsilon]), wtp / _BELOW, highest)
    except Unavailable:
        return between(plain_along_wtp(outcomes, perspective), judgments.wtp / _BELOW_UNWEIGHTED, highest)
    return found


def weighted_along_wtp(
    outcomes: Outcomes, perspective: str, wtp: float, epsilons: Array, low: float, high: float
) -> list[list[Stretch]]:
    """For each ε. The points tried depend on the reader's `wtp` alone, so any two ranges agree where they overlap."""
    welfare, end = Welfare(outcomes, perspective), highest_wtp(outcomes, wtp)
    near, far = end * np.linspace(0, 1, 51), end * np.geomspace(1, _ABOVE, 60)
    points = np.r_[near[1] / np.geomspace(1, 1e3, 20), near, far, wtp, _plain_break_evens(outcomes)]
    grid = np.union1d(points[(points > low) & (points < high)], [low, high])
    return solve_stretches(outcomes.strategies, lambda epsilon, wtps: welfare.winners(wtps, epsilon), grid, epsilons)


def highest_wtp(outcomes: Outcomes, wtp: float) -> float:
    """A round end for a WTP axis. It holds still while the reader moves, and takes in every nearby break-even."""
    usual = outcomes.context.judgments.wtp or 1.0
    nearby = [each for each in _plain_break_evens(outcomes) if each < 8 * max(usual, wtp)]
    needed = max(2 * usual, 1.15 * wtp, 1.4 * max(nearby, default=0.0))
    unit = 10.0 ** math.floor(math.log10(needed))
    return next(step * unit for step in (1, 1.5, 2, 3, 4, 5, 6, 8, 10) if step * unit >= needed * (1 - 1e-12))


def _plain_break_evens(outcomes: Outcomes) -> list[float]:
    return [stretch.low for name in outcomes.counted for stretch in plain_along_wtp(outcomes, name)[1:]]


def along_epsilon(outcomes: Outcomes, perspective: str, wtp: float, epsilon: float) -> list[Stretch]:
    """From no priority up to 30, or to the reader's `epsilon` if that is more."""
    welfare = Welfare(outcomes, perspective)
    welfare.require_defined(wtp)
    return solve_stretches(outcomes.strategies, welfare.winners, epsilon_grid(epsilon), np.array([wtp]))[0]


def epsilon_grid(epsilon: float, points: int = 121) -> Array:
    """Even steps, and the reader's own ε."""
    return np.union1d(np.linspace(0, max(EPSILON_SEARCHED, epsilon), points), [epsilon])
