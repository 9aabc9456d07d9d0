"""Numbers as a reader would say them."""

import math
from collections.abc import Sequence

MINUS = "−"
_SCALES = ((1e12, " trillion"), (1e9, " billion"), (1e6, " million"))


def rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def number(value: float, digits: int = 3, *, prefix: str = "", signed: bool = False) -> str:
    """To `digits` significant figures, never in scientific notation unless it is astronomically small or large.

    >>> [number(56_049), number(-1_234_567, prefix="£"), number(0.000252, 2), number(-0.0)]
    ['56,000', '−£1.23 million', '0.00025', '0']
    """
    size = rounded(abs(value), digits)
    sign = "" if size == 0 else MINUS if value < 0 else "+" * signed
    if size and not 1e-9 <= size < 1e18:
        return f"{sign}{prefix}{size:.{digits}g}"
    unit, word = next(((unit, word) for unit, word in _SCALES if size >= unit), (1.0, ""))
    decimals = max(digits - 1 - math.floor(math.log10(size / unit)), 0) if size else 0
    text = f"{size / unit:,.{decimals}f}"
    if decimals:
        text = text.rstrip("0").rstrip(".")
    if prefix and not word and text[-2:-1] == ".":
        text += "0"
    return f"{sign}{prefix}{text}{word}"


def digits_apart(value: float, others: Sequence[float], digits: int = 3) -> int:
    """Enough figures that rounding cannot move `value` onto, or past, any of `others`."""
    for enough in range(digits, 12):
        shown = rounded(value, enough)
        if all(math.isclose(value, other, rel_tol=1e-9) or (shown - other) * (value - other) > 0 for other in others):
            return enough
    return 12


def percent(share: float) -> str:
    """For a share that is not a probability. Only exactly none or all reads as 0% or 100%."""
    return f"{number(100 * share, digits_apart(100 * share, [100], 2))}%"


def chance(share: float) -> str:
    """A probability from simulation, which is never shown as certain."""
    return "under 1%" if share < 0.01 else "over 99%" if share > 0.99 else f"{share:.0%}"


def of_simulations(share: float, draws: int) -> str:
    if draws < 100:
        return f"{number(share * draws)} of {draws}"
    return (
        "fewer than 1 of 100"
        if share < 0.01
        else "more than 99 of 100"
        if share > 0.99
        else f"{100 * share:.0f} of 100"
    )
