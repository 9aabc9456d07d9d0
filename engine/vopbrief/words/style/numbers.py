"""Numbers as a reader would say them."""

import math
from collections.abc import Callable, Sequence

MINUS = "−"
_SCALES = ((1e12, " trillion"), (1e9, " billion"), (1e6, " million"))
# Each unit, how many make a year, and the fewest for which it is used.
_TIME_UNITS = (("year", 1, 1), ("month", 12, 2), ("day", 365.25, 2), ("hour", 8_766, 1), ("minute", 525_960, 0))
_COUNTS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")


def rounded(value: float, digits: int) -> float:
    """To so many significant figures."""
    return float(f"{value:.{digits}g}")


def round_step(about: float) -> float:
    """The largest 1, 2 or 5 times a power of ten that is no more than `about`."""
    unit = 10.0 ** math.floor(math.log10(about))
    return max(step * unit for step in (1, 2, 5) if step * unit <= about * (1 + 1e-9))


def number(value: float, digits: int = 3, *, prefix: str = "", signed: bool = False) -> str:
    """To `digits` significant figures, never in scientific notation unless it is astronomically small or large.

    >>> [number(56_049), number(-1_234_567, prefix="£"), number(0.000252, 2), number(-0.0)]
    ['56,000', '−£1.23 million', '0.00025', '0']
    """
    size = rounded(abs(value), digits)
    sign = ""
    if size and value < 0:
        sign = MINUS
    elif size and signed:
        sign = "+"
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
    if share < 0.01:
        return "under 1%"
    return "over 99%" if share > 0.99 else f"{share:.0%}"


def rounded_away(value: float, now: float) -> float:
    """Rounded away from `now`, so that moving to the figure shown does pass the break-even.

    >>> rounded_away(1112.5, 6200), rounded_away(0.8111, 0.78)
    (1100.0, 0.812)
    """
    return _rounded_one_way(value, now, math.floor if value < now else math.ceil)


def rounded_down(value: float, now: float) -> float:
    """For a price, whose safe side is always the lower one."""
    return _rounded_one_way(value, now, math.floor)


def _rounded_one_way(value: float, now: float, direction: Callable[[float], int]) -> float:
    """To two figures, or as many more as keep it near `value`, judged by the distance from `now`."""
    for digits in range(2, 7) if value else ():
        step = 10.0 ** (math.floor(math.log10(abs(value))) - digits + 1)
        shown = rounded(direction(round(value / step, 5)) * step, digits + 1)
        if abs(shown - value) <= min(0.15 * abs(now - value), 0.025 * abs(value)):
            return shown
    return rounded(value, 7)


def duration(years: float, digits: int = 2) -> str:
    """A length of time in the unit that a person would use.

    >>> [duration(each) for each in (1.53, 0.364, 0.0077, 0.0023)]
    ['1.5 years', '4.4 months', '2.8 days', '20 hours']
    """
    unit, each_year = next((unit, each_year) for unit, each_year, least in _TIME_UNITS if years * each_year >= least)
    shown = number(years * each_year, digits)
    return f"{shown} {unit}" if shown == "1" else f"{shown} {unit}s"


def in_words(count: int) -> str:
    """Small counts as words, and the rest in figures."""
    return _COUNTS[count] if count < len(_COUNTS) else f"{count:,}"
