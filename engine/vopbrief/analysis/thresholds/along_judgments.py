"""The choice as one judgment moves and the others stay, by the same rule as the advice."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from vopbrief.analysis.decision.advice import Advice
from vopbrief.analysis.decision.choosing import Stretch, solve_stretches, upper_envelope
from vopbrief.analysis.equity.dcea import EPSILON_SEARCHED
from vopbrief.analysis.equity.welfare import Welfare
from vopbrief.case.schema.context import Judgments
from vopbrief.errors import Unavailable
from vopbrief.model.outcomes import Outcomes

_HALVINGS = 6


def plain_along_wtp(outcomes: Outcomes, perspective: str) -> list[Stretch]:
    mean = outcomes.mean
    return upper_envelope(outcomes.strategies, -mean.cost[perspective], outcomes.worth(1.0) * mean.effect)


def along_wtp(outcomes: Outcomes, judgments: Judgments, perspective: str, end: float) -> list[Stretch]:
    """From 0 without limit. With equity weights it is searched closely up to `end`, and loosely far beyond."""
    with suppress(Unavailable):
        welfare = Welfare(outcomes, perspective)
        # Costs are divided by the WTP, so the search begins just above 0.
        near, far = np.linspace(end / 200, end, 50), np.geomspace(end, 1_000 * end, 20)
        grid = np.union1d(np.r_[near, far], [judgments.wtp or end])
        (found,) = solve_stretches(
            outcomes.strategies, lambda epsilon, wtp: welfare.winners(wtp, epsilon), grid, np.array([judgments.epsilon])
        )
        found[0] = replace(found[0], low=0.0)
        found[-1] = replace(found[-1], high=math.inf)
        return found
    return plain_along_wtp(outcomes, perspective)


def toss_up_range(outcomes: Outcomes, judgments: Judgments) -> tuple[float, float] | None:
    """Roughly how far a toss-up reaches each way along the WTP. None if it reaches past half or double."""

    def is_toss_up(wtp: float) -> bool:
        return Advice(outcomes, judgments.model_copy(update={"wtp": wtp})).confidence == "toss_up"

    ends = []
    for outside in (judgments.wtp / 2, 2 * judgments.wtp):
        inside = judgments.wtp
        if is_toss_up(outside):
            return None
        for _ in range(_HALVINGS):
            middle = (inside + outside) / 2
            inside, outside = (middle, outside) if is_toss_up(middle) else (inside, middle)
        ends.append(outside)
    return ends[0], ends[1]


def along_epsilon(outcomes: Outcomes, judgments: Judgments, perspective: str) -> list[Stretch]:
    welfare = Welfare(outcomes, perspective)
    welfare.require_defined(judgments.wtp)
    grid = np.union1d(np.linspace(0, max(EPSILON_SEARCHED, judgments.epsilon), 61), [judgments.epsilon])
    return solve_stretches(outcomes.strategies, welfare.winners, grid, np.array([judgments.wtp]))[0]
