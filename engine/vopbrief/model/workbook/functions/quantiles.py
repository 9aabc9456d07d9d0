"""Inverse distributions for many draws. Solving for each draw takes ten times as long as the rest of a small model.

Against the normal score, a quantile's logarithm or log odds is so smooth that a polynomial follows it to 12 digits.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
import scipy
from numpy.polynomial import Chebyshev

_FURTHEST_SCORE, _TOLERANCE = 3.5, 1e-12
_DEGREES = (16, 32, 64)


def beta_quantile(alpha: Any, beta: Any, chance: Any) -> Any:
    special = scipy.special
    return _quantile(special.betaincinv, special.logit, special.expit, (alpha, beta), chance)


def gamma_quantile(shape: Any, chance: Any) -> Any:
    return _quantile(scipy.special.gammaincinv, np.log, np.exp, (shape,), chance)


def _quantile(exact: Callable[..., Any], stretch: Any, undo: Any, shapes: tuple[Any, ...], chance: Any) -> Any:
    is_one_curve = np.ndim(chance) and not any(map(np.ndim, shapes))
    if not is_one_curve or (curve := _fitted(exact, stretch, shapes)) is None:
        return exact(*shapes, chance)
    scores = scipy.special.ndtri(chance)
    values, far = undo(curve(scores)), ~(np.abs(scores) <= _FURTHEST_SCORE)
    values[far] = exact(*shapes, chance[far])
    return values


@lru_cache(maxsize=4_096)
def _fitted(exact: Callable[..., Any], stretch: Any, shapes: tuple[float, ...]) -> Chebyshev | None:
    """None unless it agrees with the exact values between the points that it was fitted to."""

    def stretched(scores: Any) -> Any:
        return stretch(exact(*shapes, scipy.special.ndtr(scores)))

    tested = np.linspace(-_FURTHEST_SCORE, _FURTHEST_SCORE, 41)
    right = stretched(tested)
    for degree in _DEGREES if np.isfinite(right).all() else ():
        curve = Chebyshev.interpolate(stretched, degree, domain=[-_FURTHEST_SCORE, _FURTHEST_SCORE])
        if np.abs(curve(tested) - right).max() < _TOLERANCE:
            return curve
    return None
