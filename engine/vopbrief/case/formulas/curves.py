"""Survival curves, as cumulative hazards H = −log S, so that their tails never become 0 / 0."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import scipy

UNITS_A_YEAR = {"year": 1.0, "month": 12.0, "week": 365.25 / 7, "day": 365.25}
# The yearly hazard once nobody can survive. It is finite, so that a formula can still multiply it by 0.
_CERTAIN = 1e9
_SMALLEST = 1e-290


def _weibull(time: Any, shape: Any, scale: Any) -> Any:
    return (time / scale) ** shape


def _lognormal(time: Any, meanlog: Any, sdlog: Any) -> Any:
    deviate = (meanlog - np.log(time)) / sdlog
    found = -np.log(scipy.special.ndtr(deviate))
    # log_ndtr never underflows, but takes twice as long.
    return found if np.min(deviate) > -30 else np.where(deviate > -30, found, -scipy.special.log_ndtr(deviate))


def _loglogistic(time: Any, shape: Any, scale: Any) -> Any:
    return np.logaddexp(0.0, shape * np.log(time / scale))


def _gompertz(time: Any, shape: Any, rate: Any) -> Any:
    return rate * time * scipy.special.exprel(shape * time)


def _gamma(time: Any, shape: Any, rate: Any) -> Any:
    return _minus_log_tail(shape, rate * time, upper=True)


def _gengamma(time: Any, mu: Any, sigma: Any, q: Any) -> Any:
    q, deviate = np.broadcast_arrays(q, (np.log(time) - mu) / sigma)
    found = np.empty(deviate.shape)
    # Near q = 0 the gamma's shape is too large to work with, and Wilson and Hilferty's normal form is exact enough.
    normal = ~(np.abs(q) > 1e-4)
    own_q, own = q[normal], np.maximum(deviate[normal], -1e3)
    found[normal] = -scipy.special.log_ndtr(-own * scipy.special.exprel(own_q * own / 3) - own_q / 3)
    for side, upper in ((~normal & (q > 0), True), (~normal & (q < 0), False)):
        shape = q[side] ** -2.0
        found[side] = _minus_log_tail(shape, shape * np.exp(q[side] * deviate[side]), upper)
    return found


def _minus_log_tail(shape: Any, x: Any, upper: bool) -> Any:
    """Of the regularised incomplete gamma function. Where that underflows, its leading terms are used."""
    tail = scipy.special.gammaincc(shape, x) if upper else scipy.special.gammainc(shape, x)
    if not np.any(far := (tail < _SMALLEST) & np.isfinite(x)):
        return -np.log(tail)
    divisor = x + 1 - shape if upper else shape - x * shape / (shape + 1)
    return np.where(far, x - shape * np.log(x) + scipy.special.gammaln(shape) + np.log(divisor), -np.log(tail))


class Family(NamedTuple):
    """`signs` gives each coefficient, in order, as "any", "positive" or "non-negative"."""

    cumulative_hazard: Callable[..., Any]
    signs: dict[str, str]


FAMILIES = {
    "exponential": Family(lambda time, rate: rate * time, {"rate": "non-negative"}),
    "weibull": Family(_weibull, {"shape": "positive", "scale": "positive"}),
    "weibull_ph": Family(lambda time, shape, rate: rate * time**shape, {"shape": "positive", "rate": "non-negative"}),
    "lognormal": Family(_lognormal, {"meanlog": "any", "sdlog": "positive"}),
    "loglogistic": Family(_loglogistic, {"shape": "positive", "scale": "positive"}),
    "gompertz": Family(_gompertz, {"shape": "any", "rate": "non-negative"}),
    "gamma": Family(_gamma, {"shape": "positive", "rate": "non-negative"}),
    "gengamma": Family(_gengamma, {"mu": "any", "sigma": "positive", "q": "any"}),
}
POINTS, SPLINE = "points", "spline"
# From a spline's value to the cumulative hazard.
_LINKS: dict[str, Callable[[Any], Any]] = {
    "hazard": np.exp,
    "odds": lambda value: np.logaddexp(0.0, value),
    "normal": lambda value: -scipy.special.log_ndtr(-value),
}


def keys_of(family: str) -> tuple[str, ...]:
    return {POINTS: ("times", "survival"), SPLINE: ("knots", "gammas")}.get(family) or tuple(FAMILIES[family].signs)


def _spline(knots: tuple[float, ...], link: str, time: Any, intercept: Any, slope: Any, *bends: Any) -> Any:
    """Royston and Parmar's natural cubic spline in log time, with flexsurv's basis."""
    logged, first, last = np.log(np.where(time == 0, 1.0, time)), knots[0], knots[-1]
    value = intercept + slope * logged
    for knot, bend in zip(knots[1:-1], bends, strict=True):
        share = (last - knot) / (last - first)
        inner, low, high = (np.maximum(logged - each, 0.0) ** 3 for each in (knot, first, last))
        value = value + bend * (inner - share * low - (1 - share) * high)
    return np.where(time == 0, 0.0, _LINKS[link](value))


def _through_points(times: tuple[float, ...], time: Any, *survival: Any) -> Any:
    """With a constant hazard between points, and undefined past the last."""
    if times[0] > 0:
        times, survival = (0.0, *times), (1.0, *survival)
    heights = [-np.log(np.maximum(share, _SMALLEST)) for share in survival]
    if all(np.ndim(height) == 0 for height in heights):
        found = np.interp(time, times, heights)
    else:
        steps = zip(times, times[1:], heights, heights[1:], strict=False)
        found = sum((high - low) * np.clip((time - start) / (end - start), 0, 1) for start, end, low, high in steps)
    return np.where(time <= times[-1] * (1 + 1e-9), found, np.nan)


@dataclass(frozen=True)
class MeanHazard:
    """A graph operation: the mean yearly hazard from t + a to t + b, (H(t + b) − H(t + a)) / (b − a).

    Its arguments are t, a and b in years, where a to b is usually the whole cycle; the coefficients or the points'
    survival; and last the cured share if there is one. `times` are the points', or a spline's knots.
    With `consecutive`, t runs over neighbouring cycles, so each cycle's end is the next one's start.
    """

    family: str
    unit: str
    times: tuple[float, ...]
    link: str
    cured: bool
    cycles_per_year: float
    consecutive: bool

    def __call__(self, years: Any, begins: Any, ends: Any, *coefficients: Any) -> Any:
        length, is_whole = 1 / self.cycles_per_year, not np.ndim(begins + ends) and not begins
        if self.consecutive and np.ndim(years) and is_whole:
            at_points = self._cumulative(np.vstack([years, years[-1:] + length]), coefficients)
            opening, closing = at_points[:-1], at_points[1:]
        else:
            # Rounding may leave a time that should be 0 just below it.
            start = np.where(years + begins > -1e-9, np.maximum(years + begins, 0.0), np.nan)
            opening, closing = (self._cumulative(each, coefficients) for each in (start, start + (ends - begins)))
        hazard = (closing - opening) / (ends - begins)
        return hazard if np.max(closing) < _CERTAIN else np.where(closing >= _CERTAIN, _CERTAIN, hazard)

    def _cumulative(self, years: Any, coefficients: tuple[Any, ...]) -> Any:
        time, own = years * UNITS_A_YEAR[self.unit], coefficients[:-1] if self.cured else coefficients
        if self.family == POINTS:
            uncured = _through_points(self.times, time, *own)
        elif self.family == SPLINE:
            uncured = _spline(self.times, self.link, time, *own)
        else:
            uncured = FAMILIES[self.family].cumulative_hazard(time, *own)
        if not self.cured:
            return uncured
        return -np.logaddexp(np.log(coefficients[-1]), np.log1p(-coefficients[-1]) - uncured)
