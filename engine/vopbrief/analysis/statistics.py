"""Intervals and Monte Carlo errors."""

import math
from dataclasses import dataclass

import numpy as np

from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.distributions import Z_95


@dataclass(frozen=True)
class Estimate:
    """A mean, its Monte Carlo standard error, and the equal-tailed 95% interval of the draws."""

    mean: float
    standard_error: float
    low: float
    high: float


def estimate(draws: Array) -> Estimate:
    """The mean of some draws, its Monte Carlo error, and their 95% range."""
    low, high = interval(draws)
    return Estimate(float(draws.mean()), standard_error(draws), float(low), float(high))


def interval(draws: Array) -> Array:
    """The 2.5th and 97.5th percentiles along the last axis, as the first axis."""
    return np.percentile(draws, [2.5, 97.5], axis=-1)


def standard_error(draws: Array) -> float:
    """s / √n. One draw says nothing about the error, which is then NaN."""
    return float(draws.std(ddof=1) / math.sqrt(len(draws))) if len(draws) > 1 else math.nan


def wilson(share: float, draws: int) -> tuple[float, float]:
    """The Wilson 95% interval of a proportion.

    >>> [round(end, 3) for end in wilson(0.5, 100)]
    [0.404, 0.596]
    """
    pull = Z_95**2 / draws
    half_width = Z_95 * math.sqrt((share * (1 - share) + pull / 4) / draws)
    low, high = ((share + pull / 2 + sign * half_width) / (1 + pull) for sign in (-1, 1))
    return (low if share > 0 else 0.0), (high if share < 1 else 1.0)
