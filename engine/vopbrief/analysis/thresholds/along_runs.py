"""Where the choice changes between runs of the model that have already been made."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import polynomial

from vopbrief.analysis.decision.choosing import INVALID, Indices
from vopbrief.case.formulas.graph import Array

# Two interpolations that differ by more than this share of a step mean that the curve jumps or bends sharply.
_SMOOTH = 0.02


@dataclass(frozen=True)
class BreakEven:
    at: float
    winner: int


def nearest_tip(values: Array, scores: Array, winners: Indices, now: float, chosen: int) -> BreakEven | None:
    """The value nearest to `now` past which `chosen` no longer wins. `values` ascend, and include `now`."""
    start = int(np.abs(values - now).argmin())
    if winners[start] not in (chosen, INVALID):
        return BreakEven(now, int(winners[start]))
    return min(_tips(values, scores, winners, start, chosen), key=lambda tip: abs(tip.at - now), default=None)


def _tips(values: Array, scores: Array, winners: Indices, start: int, chosen: int) -> Iterator[BreakEven]:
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
