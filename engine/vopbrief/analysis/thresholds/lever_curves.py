"""Where the advice tips along curves of runs that have already been made."""

from collections.abc import Mapping

import numpy as np

from vopbrief.analysis.decision.choosing import INVALID
from vopbrief.analysis.decision.rule import Rule
from vopbrief.analysis.thresholds.reruns import Curve
from vopbrief.analysis.thresholds.tipping import Tip, nearest_tip
from vopbrief.model.outcomes import Outcomes
from vopbrief.model.runs import GroupTotals, Runs
from vopbrief.model.severity import reweighted, weights_of


def tips_along(
    outcomes: Outcomes, rule: Rule, curves: Mapping[str, Curve], shift: GroupTotals | None = None, rates: bool = False
) -> dict[str, Tip]:
    """For each curve that tips. All are valued in one step, after `shift` is added. `rates` are discount rates."""
    if not curves:
        return {}
    if outcomes.reading.severity:
        curves = {name: _finer_at_cut_offs(outcomes, curve, shift, rates) for name, curve in curves.items()}
    runs = _shifted(Runs.joined([curve.runs for curve in curves.values()]), shift)
    values = np.concatenate([curve.values for curve in curves.values()])
    scores = rule.value(reweighted(outcomes, runs.totals, values if rates else None))
    with np.errstate(invalid="ignore"):
        winners = np.where(runs.valid, rule.winners(scores), INVALID)
    tips, first = {}, 0
    for name, curve in curves.items():
        own = slice(first, first + len(curve.values))
        first = own.stop
        if tip := nearest_tip(curve.values, scores[:, own], winners[own], curve.now, rule.chosen):
            tips[name] = tip
    return tips


def _shifted(runs: Runs, shift: GroupTotals | None) -> Runs:
    return runs.map(np.add, shift) if shift else runs


def _finer_at_cut_offs(outcomes: Outcomes, curve: Curve, shift: GroupTotals | None, rates: bool) -> Curve:
    """The weight for severity jumps between two runs, so points are added there on a straight line."""
    weights = weights_of(outcomes, _shifted(curve.runs, shift).totals, curve.values if rates else None)
    if not len(steps := np.flatnonzero(np.diff(weights))):
        return curve
    places = np.union1d(np.arange(len(curve.values)), np.add.outer(steps, np.linspace(0, 1, 33)))
    before, after = np.floor(places).astype(int), np.ceil(places).astype(int)

    def between(array: np.ndarray) -> np.ndarray:
        with np.errstate(invalid="ignore"):
            return array[..., before] + (places - before) * (array[..., after] - array[..., before])

    runs = Runs(curve.runs.totals.map(between), curve.runs.valid[before] & curve.runs.valid[after])
    return Curve(curve.now, between(curve.values), runs)
