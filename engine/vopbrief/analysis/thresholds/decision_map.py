"""What would change the answer: exact switching points, and the decision map that is drawn from them."""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from vopbrief.analysis.decision.choosing import Stretch, disagreements, solve_stretches, upper_envelope
from vopbrief.analysis.equity.dcea import EPSILON_SEARCHED, Equity
from vopbrief.analysis.equity.welfare import Welfare
from vopbrief.analysis.thresholds.along_judgments import plain_along_wtp
from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.context import Judgments
from vopbrief.errors import Unavailable
from vopbrief.model.outcomes import Outcomes

_MAP_BANDS, _MAP_COLUMNS = 40, 50


@dataclass(frozen=True)
class JudgmentBreakEvens:
    """Without equity weights, but for `epsilon`, which is at the reader's WTP and empty without equity inputs.

    `wider_cost_share` runs from the decision perspective's costs at 0 to the reference's at 1.
    """

    wtp: dict[str, list[Stretch]]
    disagreement: list[tuple[float, float]]
    wider_cost_share: list[Stretch]
    epsilon: dict[str, list[Stretch]]


@dataclass(frozen=True)
class Band:
    """A strip of the map from ε = `low` to `high`, solved at `epsilon`."""

    low: float
    high: float
    epsilon: float
    winners: dict[str, list[Stretch]]


@dataclass(frozen=True)
class DecisionMap:
    """Who wins across WTP: by net benefit alone, and, given equity inputs, in bands of ε. `here` is the reader's."""

    highest_wtp: float
    unweighted: dict[str, list[Stretch]]
    bands: list[Band]
    here: Band | None


def switching_points(outcomes: Outcomes, judgments: Judgments, equities: dict[str, Equity]) -> JudgmentBreakEvens:
    mean, names = outcomes.mean, outcomes.strategies
    by_wtp = {name: plain_along_wtp(outcomes, name) for name in mean.cost}
    deciding, judging = mean.cost[judgments.decision], mean.cost[judgments.reference]
    return JudgmentBreakEvens(
        wtp=by_wtp,
        disagreement=disagreements(by_wtp[judgments.decision], by_wtp[judgments.reference]),
        wider_cost_share=upper_envelope(
            names, outcomes.worth(judgments.wtp) * mean.effect - deciding, deciding - judging, end=1.0
        ),
        epsilon={name: equity.choice_by_epsilon for name, equity in equities.items()},
    )


def highest_wtp(outcomes: Outcomes, wtp: float, views: Iterable[list[Stretch]]) -> float:
    """A round end for a WTP axis. It holds still while the reader moves, and takes in every nearby switch."""
    usual = outcomes.study.judgments.wtp or 1.0
    switches = [stretch.low for view in views for stretch in view if stretch.low < 8 * max(usual, wtp)]
    needed = max(2 * usual, 1.15 * wtp, 1.4 * max(switches))
    unit = 10.0 ** math.floor(math.log10(needed))
    return next(step * unit for step in (1, 1.5, 2, 3, 4, 5, 6, 8, 10) if step * unit >= needed * (1 - 1e-12))


def decision_map(outcomes: Outcomes, judgments: Judgments, points: JudgmentBreakEvens) -> DecisionMap:
    end = highest_wtp(outcomes, judgments.wtp, points.wtp.values())
    unweighted = {
        name: [Stretch(each.strategy, each.low, min(each.high, end)) for each in view if each.low < end]
        for name, view in points.wtp.items()
    }
    with suppress(Unavailable):
        bands = _bands(outcomes, judgments, points, end)
        here = next(band for band in bands if band.epsilon == judgments.epsilon)
        return DecisionMap(end, unweighted, bands, here)
    return DecisionMap(end, unweighted, [], None)


def _bands(outcomes: Outcomes, judgments: Judgments, points: JudgmentBreakEvens, end: float) -> list[Band]:
    welfare = {name: Welfare(outcomes, name) for name in outcomes.counted}
    # Band edges fall on each break-even ε, so that the picture changes exactly where the sentences say.
    break_evens = [stretch.low for view in points.epsilon.values() for stretch in view]
    edges = np.union1d(np.linspace(0, max(EPSILON_SEARCHED, judgments.epsilon), _MAP_BANDS + 1), break_evens)
    levels = (edges[:-1] + edges[1:]) / 2
    # The reader's own band is solved at their ε, and not at its middle.
    own_band = min(int(np.searchsorted(edges, judgments.epsilon, side="right")), len(levels)) - 1
    levels[own_band] = judgments.epsilon

    # Costs are divided by the WTP, so the map begins just above 0.
    start = min(end / 200, judgments.wtp or math.inf)
    landmarks = [judgments.wtp, *(stretch.low for view in points.wtp.values() for stretch in view)]
    grid = np.union1d(np.linspace(start, end, _MAP_COLUMNS), [wtp for wtp in landmarks if start < wtp < end])
    solved = {name: _along_wtp(outcomes, each, grid, levels) for name, each in welfare.items()}
    return [
        Band(float(low), float(high), float(levels[row]), {name: rows[row] for name, rows in solved.items()})
        for row, (low, high) in enumerate(pairwise(edges))
    ]


def _along_wtp(outcomes: Outcomes, welfare: Welfare, grid: Array, epsilons: Array) -> list[list[Stretch]]:
    return solve_stretches(outcomes.strategies, lambda epsilon, wtp: welfare.winners(wtp, epsilon), grid, epsilons)
