"""Whether enough simulations were run."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from vopbrief.analysis.perspective.vop import loss_by_draw
from vopbrief.analysis.requirements import require_several_draws
from vopbrief.analysis.statistics import standard_error
from vopbrief.analysis.value.efficiency import Appraisal
from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.distributions import Z_95
from vopbrief.model.outcomes import Outcomes


@dataclass(frozen=True)
class Convergence:
    """Monte Carlo errors of the per-draw VoP and of each perspective's margin, its choice less the runner-up.

    The choice is `stable` when every margin is more than 1.96 errors from 0 and kept its sign through the second
    half of the run. `running_means` has a row for each quantity at each of about 60 checkpoints.
    """

    vop_error: float
    margin_errors: dict[str, float]
    stable: bool
    running_means: pd.DataFrame

    @property
    def largest_error(self) -> float:
        return max(self.vop_error, *self.margin_errors.values())


def _margin(outcomes: Outcomes, appraisal: Appraisal) -> Array:
    chosen, next_best = (outcomes.strategies.index(name or "") for name in (appraisal.choice, appraisal.runner_up))
    return appraisal.net_benefit_draws[chosen] - appraisal.net_benefit_draws[next_best]


def is_stable(outcomes: Outcomes, *appraisals: Appraisal) -> bool:
    """Whether each choice leads its closest rival by more than the simulation's error."""
    require_several_draws(outcomes)
    margins = (_margin(outcomes, each) for each in appraisals)
    return not outcomes.uncertain or all(
        margin.mean() > Z_95 * standard_error(margin) and (np.cumsum(margin)[outcomes.draws // 2 :] > 0).all()
        for margin in margins
    )


def convergence(outcomes: Outcomes, decision: Appraisal, reference: Appraisal) -> Convergence:
    require_several_draws(outcomes)
    losses = loss_by_draw(decision, reference)
    margins = {each.perspective: _margin(outcomes, each) for each in (decision, reference)}
    errors = {name: standard_error(margin) for name, margin in margins.items()}
    counts = np.unique(np.linspace(max(2, outcomes.draws // 60), outcomes.draws, 60).astype(int))
    rows = []
    for quantity, perspective, values in [("vop", None, losses), *(("margin", *pair) for pair in margins.items())]:
        centred = values - values.mean()
        sums, squares = np.cumsum(centred)[counts - 1], np.cumsum(centred**2)[counts - 1]
        for count, total, square in zip(counts.tolist(), sums, squares, strict=True):
            error = math.sqrt(max(square - total**2 / count, 0) / (count - 1) / count)
            rows.append((quantity, perspective, count, values.mean() + total / count, error))
    table = pd.DataFrame(rows, columns=["quantity", "perspective", "draws", "mean", "standard_error"])
    return Convergence(standard_error(losses), errors, is_stable(outcomes, decision, reference), table)
