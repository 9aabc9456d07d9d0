"""From what an analyst wrote about a parameter's uncertainty to a distribution that can be drawn from."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import scipy

from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.case import Case, Joint, Parameter
from vopbrief.errors import refusal

Z_95 = 1.959963984540054
_TAILS = np.array([0.025, 0.975])
_OWN_KEYS = {"beta": ("alpha", "beta"), "gamma": ("shape", "scale"), "lognormal": ("log_mean", "log_sd")}
_SPREAD_KEYS = ("se", "ci", "alpha", "beta", "shape", "scale", "log_mean", "log_sd")
SUPPORT = {"beta": (0.0, 1.0), "gamma": (0.0, math.inf), "lognormal": (0.0, math.inf)}


@dataclass(frozen=True)
class Distribution:
    """A family, with its arguments in the order that numpy's generator takes them."""

    family: str
    arguments: tuple[float, ...]

    def draw(self, generator: np.random.Generator, count: int) -> Array:
        return getattr(generator, self.family)(*self.arguments, size=count)

    def standard_deviation(self) -> float:
        """For the four families that can be given by `se`."""
        first, second = self.arguments
        if self.family == "beta":
            return math.sqrt(first * second / (first + second + 1)) / (first + second)
        if self.family == "lognormal":
            return math.exp(first + second**2 / 2) * math.sqrt(math.expm1(second**2))
        return math.sqrt(first) * second if self.family == "gamma" else second

    def interval(self) -> tuple[float, float]:
        """The central 95%; for the two families that are defined by a range, that range."""
        first, last = self.arguments[0], self.arguments[-1]
        with np.errstate(over="ignore"):
            match self.family:
                case "beta":
                    low, high = scipy.special.betaincinv(first, last, _TAILS)
                case "gamma":
                    low, high = scipy.special.gammaincinv(first, _TAILS) * last
                case "normal":
                    low, high = first + scipy.special.ndtri(_TAILS) * last
                case "lognormal":
                    low, high = np.exp(first + scipy.special.ndtri(_TAILS) * last)
                case _:
                    low, high = first, last
        return float(low), float(high)


def fit(parameter: Parameter, value: float) -> Distribution | None:
    """The parameter's own distribution, if it has one. `value` is its base case."""
    family = parameter.distribution
    given = tuple(key for key in _SPREAD_KEYS if getattr(parameter, key) is not None)
    for key, ends in (("range", parameter.range), ("ci", parameter.ci)):
        if ends and not (ends[0] < ends[1] and ends[0] <= value <= ends[1]):
            raise refusal("", f"The {key} must run from low to high and include the value, {value:g}.")
    if family is None:
        if given:
            raise refusal("", f"{given[0]} is given without a distribution.", "Add one, such as distribution: gamma.")
        return None
    if family in ("uniform", "triangular"):
        if given or not parameter.range:
            raise refusal("", f"A {family} distribution takes a range and nothing else.", "Write range: [low, high].")
        low, high = parameter.range
        return Distribution(family, (low, high) if family == "uniform" else (low, value, high))
    lowest, highest = SUPPORT.get(family, (-math.inf, math.inf))
    inside = [*(parameter.ci or ()), *([value] if parameter.se else [])]
    if not lowest <= value <= highest or not all(lowest < number < highest for number in inside):
        where = "between 0 and 1" if family == "beta" else "above 0"
        raise refusal("", f"A {family} distribution is impossible here: its value and interval must lie {where}.")
    if given == ("se",) and parameter.se:
        return Distribution(family, _from_moments(family, value, parameter.se))
    if given == ("ci",) and parameter.ci:
        return Distribution(family, _from_interval(family, value, *parameter.ci))
    if given == _OWN_KEYS.get(family):
        return Distribution(family, tuple(getattr(parameter, key) for key in given))
    own = f", or {' and '.join(_OWN_KEYS[family])}" if family in _OWN_KEYS else ""
    raise refusal("", f"A {family} distribution has {', '.join(given) or 'no spread'}.", f"Give se, or ci{own}.")


def marginal(case: Case, name: str, value: float) -> Distribution | None:
    """One parameter's distribution, whether it is its own or part of a joint one."""
    for joint in case.joint:
        if name in joint.parameters:
            index = joint.parameters.index(name)
            if joint.covariance:
                return Distribution("normal", (value, joint.covariance[index][index] ** 0.5))
            if joint.counts and 0 < joint.counts[index] < sum(joint.counts):
                return Distribution("beta", (joint.counts[index], sum(joint.counts) - joint.counts[index]))
    return fit(case.parameters[name], value)


def _from_moments(family: str, mean: float, se: float) -> tuple[float, float]:
    if family == "normal":
        return mean, se
    if not 1e-12 < se / mean < 1e12:
        raise refusal("", f"An se of {se:g} is out of all proportion to a value of {mean:g}.")
    if family == "gamma":
        return (mean / se) ** 2, se / mean * se
    if family == "lognormal":
        log_variance = math.log1p((se / mean) ** 2)
        return math.log(mean) - log_variance / 2, math.sqrt(log_variance)
    size = (mean / se) * ((1 - mean) / se) - 1
    if size <= 0:
        cause = f"A beta distribution with mean {mean:g} and se {se:g} is impossible."
        raise refusal("", cause, f"The se must be below {math.sqrt(mean * (1 - mean)):.3g}.")
    return mean * size, (1 - mean) * size


@lru_cache(maxsize=1024)
def _from_interval(family: str, value: float, low: float, high: float) -> tuple[float, float]:
    if family == "normal":
        if abs((low + high) / 2 - value) > 0.1 * (high - low):
            cause = f"A normal distribution is symmetric, but {value:g} is far from the middle of its ci."
            raise refusal("", cause, "Use lognormal or gamma, or give se.")
        return value, (high - low) / (2 * Z_95)
    if family == "lognormal":
        return (math.log(low) + math.log(high)) / 2, (math.log(high) - math.log(low)) / (2 * Z_95)
    try:
        with np.errstate(all="ignore"):
            return _gamma_through(low, high) if family == "gamma" else _beta_through(low, high)
    except (ValueError, RuntimeError) as error:
        raise refusal("", f"No {family} distribution has the 95% interval {low:g} to {high:g}.", "Give se.") from error


def _gamma_through(low: float, high: float) -> tuple[float, float]:
    shape = _positive_root(
        lambda k: scipy.special.gammainc(k, scipy.special.gammaincinv(k, 0.975) * low / high) - 0.025
    )
    return shape, high / float(scipy.special.gammaincinv(shape, 0.975))


def _beta_through(low: float, high: float) -> tuple[float, float]:
    def second_shape(alpha: float) -> float:
        return float(scipy.special.btdtrib(alpha, 0.975, high))

    alpha = _positive_root(lambda a: scipy.special.betainc(a, second_shape(a), low) - 0.025)
    return alpha, second_shape(alpha)


def _positive_root(function: Callable[[float], float]) -> float:
    from scipy.optimize import brentq  # Slow to import, and few cases need it.

    return math.exp(brentq(lambda log: function(math.exp(log)), math.log(1e-2), math.log(1e9)))


def joint_factor(joint: Joint) -> Array:
    """A Dirichlet's counts, or the symmetric square root of a multivariate normal's covariance."""
    size = len(joint.parameters)
    if joint.distribution == "dirichlet":
        if joint.covariance or not joint.counts or len(joint.counts) != size or not any(joint.counts):
            raise refusal("", f"A dirichlet over {size} parameters takes {size} counts, not all 0, and no covariance.")
        return np.array(joint.counts)
    if joint.counts or not joint.covariance or [len(row) for row in joint.covariance] != [size] * size:
        raise refusal(
            "", f"A multivariate_normal over {size} parameters takes a {size} by {size} covariance, no counts."
        )
    covariance = np.array(joint.covariance)
    # Working on correlations keeps the tests fair to parameters of very different sizes.
    spread = np.sqrt(np.abs(np.diag(covariance)))
    with np.errstate(all="ignore"):
        correlation = covariance / np.outer(spread, spread)
    if not np.isfinite(correlation).all() or not np.allclose(correlation, correlation.T, rtol=0, atol=1e-9):
        raise refusal("", "The covariance must be symmetric, with variances above 0.")
    eigenvalues, eigenvectors = np.linalg.eigh(correlation)
    if eigenvalues[0] < -1e-9:
        raise refusal("", "The covariance is impossible: it implies a negative variance.", "Check its correlations.")
    return spread[:, None] * (eigenvectors * np.sqrt(np.abs(eigenvalues))) @ eigenvectors.T
