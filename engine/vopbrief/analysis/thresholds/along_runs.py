"""Where the choice changes between runs of the model that have already been made."""

from collections.abc import Iterator, Mapping

import numpy as np
from numpy.polynomial import polynomial

from vopbrief.analysis.decision.choosing import INVALID, Indices
from vopbrief.analysis.decision.rule import Rule
from vopbrief.analysis.thresholds.reruns import Sweep
from vopbrief.analysis.thresholds.search import BreakEven
from vopbrief.case.formulas.graph import Array
from vopbrief.model.outcomes import Outcomes
from vopbrief.model.runs import GroupTotals, Runs
from vopbrief.model.severity import reweighted, weights_of

# Two interpolations that differ by more than this share of a step mean that the curve jumps or bends sharply.
_SMOOTH = 0.02


def along_sweeps(
    outcomes: Outcomes, rule: Rule, sweeps: Mapping[str, Sweep], shift: GroupTotals | None = None, rates: bool = False
) -> dict[str, BreakEven]:
    """For each sweep that has one. All are valued in one step, after `shift` is added. `rates` are discount rates."""
    if not sweeps:
        return {}
    if outcomes.reading.severity:
        sweeps = {name: _finer_at_cut_offs(outcomes, sweep, shift, rates) for name, sweep in sweeps.items()}
    runs = _shifted(Runs.joined([sweep.runs for sweep in sweeps.values()]), shift)
    values = np.concatenate([sweep.values for sweep in sweeps.values()])
    scores = rule.value(reweighted(outcomes, runs.totals, values if rates else None))
    with np.errstate(invalid="ignore"):
        winners = np.where(runs.valid, rule.winners(scores), INVALID)
    break_evens, first = {}, 0
    for name, sweep in sweeps.items():
        own = slice(first, first + len(sweep.values))
        first = own.stop
        if point := nearest_break_even(sweep.values, scores[:, own], winners[own], sweep.now, rule.chosen):
            break_evens[name] = point
    return break_evens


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


def nearest_break_even(values: Array, scores: Array, winners: Indices, now: float, chosen: int) -> BreakEven | None:
    """The value nearest to `now` past which `chosen` no longer wins. `values` ascend, and include `now`."""
    start = int(np.abs(values - now).argmin())
    if winners[start] not in (chosen, INVALID):
        return BreakEven(now, int(winners[start]))
    return min(
        _break_evens(values, scores, winners, start, chosen), key=lambda point: abs(point.at - now), default=None
    )


def _break_evens(values: Array, scores: Array, winners: Indices, start: int, chosen: int) -> Iterator[BreakEven]:
    for step in (-1, 1):
        outward = np.arange(start + step, len(values) if step > 0 else -1, step)
        changed = outward[winners[outward] != chosen]
        if not len(changed) or winners[far := int(changed[0])] == INVALID:
            continue
        near = far - step
        with np.errstate(invalid="ignore"):
            leads = np.where(winners == INVALID, np.nan, scores - scores[chosen])
        rivals = {int(winners[far]), *np.flatnonzero(leads[:, far] > 0).tolist()}
        crossings = {rival: _crossing(values, leads[rival], near, far) for rival in sorted(rivals)}
        winner = min(crossings, key=crossings.__getitem__)
        # At a bound such as a price of 0 the options may merely tie, and there is no other side to move to.
        if crossings[winner] < 1 - 1e-9 or far != outward[-1]:
            # From an exact tie, the least step still shows which way to move.
            share = max(crossings[winner], 1e-12)
            yield BreakEven(float(values[near] + share * (values[far] - values[near])), winner)


def _crossing(values: Array, lead: Array, near: int, far: int) -> float:
    """How far from `near` to `far`, from 0 to 1, the lead reaches 0. In doubt it errs towards `far`, a real run."""
    neighbours = [
        index for index in (2 * near - far, 2 * far - near) if 0 <= index < len(values) and np.isfinite(lead[index])
    ]
    points = [near, far, *neighbours]
    if not np.isfinite(lead[points]).all():
        return 1.0
    shares = (values[points] - values[near]) / (values[far] - values[near])
    fine, coarse = (_root(shares[:count], lead[points[:count]]) for count in (len(points), max(len(points) - 1, 2)))
    doubt = abs(fine - coarse)
    return 1.0 if doubt > _SMOOTH else min(fine + doubt, 1.0)


def _root(shares: Array, lead: Array) -> float:
    """The first zero from 0 to 1 of the polynomial through the points."""
    coefficients = np.linalg.solve(np.vander(shares, increasing=True), lead)
    sizes = np.abs(coefficients).tolist()
    degree = max((power for power, size in enumerate(sizes) if size > 1e-9 * max(sizes)), default=0)
    roots = [-coefficients[0] / coefficients[1]] if degree == 1 else polynomial.polyroots(coefficients[: degree + 1])
    inside = [root.real for root in roots if abs(root.imag) < 1e-9 and -1e-9 <= root.real <= 1]
    return max(float(min(inside, default=1.0)), 0.0)
