"""Measures of a distribution of health. Groups are the last axis, and `weights` are population shares."""

import numpy as np
import scipy

from vopbrief.case.formulas.graph import Array


def _log_power_mean(log_values: Array, weights: Array, power: Array) -> Array:
    """ln (Σ w v^p)^(1/p). The expm1 form keeps its digits for p near 0 and for v near 1."""
    divisor = np.where(power == 0, 1.0, power)
    scaled = divisor[..., None] * log_values
    with np.errstate(all="ignore"):
        logged = np.log1p(np.einsum("...g,...g->...", weights, np.expm1(scaled)))
        if (far := ~(np.abs(logged) < 5)).any():
            logged = np.where(far, scipy.special.logsumexp(scaled, b=weights, axis=-1), logged)
    return np.where(power == 0, np.einsum("...g,...g->...", weights, log_values), logged / divisor)


def atkinson_ede(health: Array, weights: Array, epsilon: float | Array) -> Array:
    """Equally distributed equivalent health, (Σ w H^(1−ε))^(1/(1−ε)); the geometric mean at ε = 1.

    >>> round(float(atkinson_ede(np.array([40.0, 90.0]), np.array([0.5, 0.5]), 1)), 9)
    60.0
    """
    lowest = health.min()
    return lowest * np.exp(_log_power_mean(np.log(health / lowest), weights, 1 - np.asarray(epsilon, dtype=float)))


def atkinson_change(health: Array, change: Array, weights: Array, epsilon: float | Array) -> Array:
    """EDE(H + change) − EDE(H), without subtracting two nearly equal numbers. NaN if any H + change ≤ 0."""
    power = 1 - np.asarray(epsilon, dtype=float)
    log_priority = np.log(weights) + power[..., None] * np.log(health / health.min())
    priority = np.exp(log_priority - log_priority.max(axis=-1, keepdims=True))
    priority /= priority.sum(axis=-1, keepdims=True)
    ratio = change / health
    possible = ratio > -1
    growth = _log_power_mean(np.log1p(np.where(possible, ratio, 0.0)), priority, power)
    return np.where(possible.all(axis=-1), atkinson_ede(health, weights, epsilon) * np.expm1(growth), np.nan)


def kolm_ede(health: Array, weights: Array, alpha: float) -> float:
    """−ln(Σ w e^(−αH)) / α, which minds absolute gaps where Atkinson's minds ratios."""
    lowest = health.min()
    return float(lowest + _log_power_mean(health - lowest, weights, np.asarray(-alpha)))


def gini(health: Array, weights: Array) -> float:
    return float(weights @ np.abs(health[:, None] - health) @ weights / (2 * weights @ health))


def centred_rank(health: Array, weights: Array) -> Array:
    """Each group's midpoint in the population ordered by health, from -0.5 to 0.5."""
    rank: Array = np.sign(health[:, None] - health) @ weights / 2
    return rank


def slope_index(health: Array, weights: Array, baseline: Array) -> float:
    """The population-weighted slope of health on rank from 0 to 1.

    Groups are ranked by `baseline` health, so their order in the file does not matter. Equals share a rank.
    """
    rank = centred_rank(baseline, weights)
    spread = weights @ rank**2
    return float(weights @ (rank * (health - weights @ health)) / spread) if spread > 0 else 0.0
