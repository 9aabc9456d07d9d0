"""The paper's five demonstrations, run as the paper ran them, and its two tables of results."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from vopbrief.analysis.findings import Findings
from vopbrief.case.loading import DEMONSTRATIONS, load_case
from vopbrief.model.outcomes import Outcomes
from vopbrief.model.simulation import simulate

PAPER_SEED, PAPER_DRAWS = 20260721, 10_000


def simulate_as_published() -> dict[str, Outcomes]:
    """One random stream serves the five cases in turn, which gives the published figures to the dollar."""
    generator = np.random.default_rng(PAPER_SEED)
    return {name: simulate(load_case(name), PAPER_DRAWS, generator) for name in DEMONSTRATIONS}


def icer_table(cases: Mapping[str, Findings]) -> pd.DataFrame:
    """The paper's summary of per-draw ICERs. No decision rests on it: the choice is by expected net benefit."""
    rows = []
    for name, findings in cases.items():
        effect = findings.outcomes.effect
        for perspective, cost in findings.outcomes.cost.items():
            ratios = np.percentile((cost[1] - cost[0]) / (effect[1] - effect[0]), [50, 2.5, 97.5])
            rows.append((name, perspective, *ratios, findings.perspectives[perspective].choice))
    return pd.DataFrame(rows, columns=["case", "perspective", "median_icer", "low", "high", "choice"])
