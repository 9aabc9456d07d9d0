"""The decision map: which strategy is best across the WTP and ε together."""

import math
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from vopbrief.analysis.thresholds.along_judgments import (
    EPSILON_SEARCHED,
    JudgmentBreakEvens,
    highest_wtp,
    weighted_along_wtp,
)
from vopbrief.analysis.thresholds.search import Stretch, between
from vopbrief.case.schema.context import Judgments
from vopbrief.errors import Unavailable
from vopbrief.model.outcomes import Outcomes

_MAP_BANDS = 40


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


def decision_map(outcomes: Outcomes, judgments: Judgments, points: JudgmentBreakEvens) -> DecisionMap:
    """Raises nothing: without the inputs for equity, it has no bands."""
    end = highest_wtp(outcomes, judgments.wtp)
    unweighted = {name: between(view, 0.0, end) for name, view in points.wtp.items()}
    with suppress(Unavailable):
        bands = _bands(outcomes, judgments, points, end)
        here = next(band for band in bands if band.epsilon == judgments.epsilon)
        return DecisionMap(end, unweighted, bands, here)
    return DecisionMap(end, unweighted, [], None)


def _bands(outcomes: Outcomes, judgments: Judgments, points: JudgmentBreakEvens, end: float) -> list[Band]:
    # Band edges fall on each break-even ε, so that the picture changes exactly where the sentences say.
    break_evens = [stretch.low for view in points.epsilon.values() for stretch in view]
    edges = np.union1d(np.linspace(0, max(EPSILON_SEARCHED, judgments.epsilon), _MAP_BANDS + 1), break_evens)
    levels = (edges[:-1] + edges[1:]) / 2
    # The reader's own band is solved at their ε, and not at its middle.
    own_band = min(int(np.searchsorted(edges, judgments.epsilon, side="right")), len(levels)) - 1
    levels[own_band] = judgments.epsilon

    # Costs are divided by the WTP, so the map begins just above 0.
    start = min(end / 200, judgments.wtp or math.inf)
    solved = {name: weighted_along_wtp(outcomes, name, judgments.wtp, levels, start, end) for name in outcomes.counted}
    return [
        Band(float(low), float(high), float(levels[row]), {name: rows[row] for name, rows in solved.items()})
        for row, (low, high) in enumerate(pairwise(edges))
    ]
