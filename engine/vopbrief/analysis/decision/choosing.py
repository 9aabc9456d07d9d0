"""Which strategy is best, allowing for rounding and ties."""

import numpy as np
from numpy.typing import NDArray

from vopbrief.case.formulas.graph import Array

Indices = NDArray[np.intp]
# Values this close, relative to the amounts that went into them, differ only by rounding.
TIE = 1e-12
# In place of a winner, for a run that broke the model.
INVALID = -1


def difference(one: Array, other: Array) -> Array:
    """one − other, but exactly 0 where they differ only by rounding."""
    return np.where(np.abs(one - other) <= TIE * np.maximum(np.abs(one), np.abs(other)), 0.0, one - other)


def best(values: Array, tolerance: float | Array) -> Indices:
    """The highest along the first axis. A tie goes to the earlier strategy."""
    threshold = values.max(axis=0) - tolerance
    winners = np.zeros(values.shape[1:], dtype=np.intp)
    for index in range(len(values) - 1, -1, -1):
        winners[values[index] >= threshold] = index
    return winners


def shares_best(values: Array, tolerance: float) -> Array:
    """Each strategy's share of draws in which it is highest, with ties split equally."""
    tied = values >= values.max(axis=0) - tolerance
    return (tied / tied.sum(axis=0)).mean(axis=1)
