"""Where the advice tips along sweeps of runs that have already been made."""

from collections.abc import Mapping

import numpy as np

from vopbrief.analysis.decision.choosing import INVALID
from vopbrief.analysis.decision.rule import Rule
from vopbrief.analysis.thresholds.along_runs import BreakEven, nearest_tip
from vopbrief.analysis.thresholds.reruns import Sweep
from vopbrief.model.outcomes import Outcomes
from vopbrief.model.runs import GroupTotals, Runs
from vopbrief.model.severity import reweighted, weights_of


def tips_along(
    outcomes: Outcomes, rule: Rule, sweeps: Mapping[str, Sweep], shift: GroupTotals | None = None, rates: bool = False
) -> dict[str, BreakEven]:
    """For each sweep that tips. All are valued in one step, after `shift` is added. `rates` are discount rates."""
    if not sweeps:
        return {}
    if outcomes.reading.severity:
        sweeps = {name: _finer_at_cut_offs(outcomes, sweep, shift, rates) for name, sweep in sweeps.items()}
    runs = _shifted(Runs.joined([sweep.runs for sweep in sweeps.values()]), shift)
    values = np.concatenate([sweep.values for sweep in sweeps.values()])
    scores = rule.value(reweighted(outcomes, runs.totals, values if rates else None))
    with np.errstate(invalid="ignore"):
        winners = np.where(runs.valid, rule.winners(scores), INVALID)
    tips, first = {}, 0
    for name, sweep in sweeps.items():
        own = slice(first, first + len(sweep.values))
        first = own.stop
        if tip := nearest_tip(sweep.values, scores[:, own], winners[own], sweep.now, rule.chosen):
            tips[name] = tip
    return tips


def _shifted(runs: Runs, shift: GroupTotals | None) -> Runs:
    return runs.map(np.add, shift) if shift else runs


def _finer_at_cut_offs(outcomes: Outcomes, sweep: Sweep, shift: GroupTotals | None, rates: bool) -> Sweep:
    """The weight for severity jumps between two runs, so points are added there on a straight line."""
    weights = weights_of(outcomes, _shifted(sweep.runs, shift).totals, sweep.values if rates else None)
    if not len(steps := np.flatnonzero(np.diff(weights))):
        return sweep
    places = np.union1d(np.arange(len(sweep.values)), np.add.outer(steps, np.linspace(0, 1, 33)))
    before, after = np.floor(places).astype(int), np.ceil(places).astype(int)

    def between(array: np.ndarray) -> np.ndarray:
        with np.errstate(invalid="ignore"):
            return array[..., before] + (places - before) * (array[..., after] - array[..., before])

    runs = Runs(sweep.runs.totals.map(between), sweep.runs.valid[before] & sweep.runs.valid[after])
    return Sweep(sweep.now, between(sweep.values), runs)
