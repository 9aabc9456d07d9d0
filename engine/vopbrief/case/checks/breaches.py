"""The tests that a model's numbers must pass, at base case and in every draw.

Each takes name → value, where a value has the shape (slots, cycles, draws) or any ending of it.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from vopbrief.errors import excerpt

TOLERANCE = 1e-9
Cells = dict[str, Any]
_UNDEFINED = "Look for a division by 0, a lookup below its table, or a curve that is read past its last point."
_NARROW = "If it is drawn, use a distribution that cannot go there, such as a lognormal."
_NATURAL_SCALE = f"Give it on its natural scale: if the fit reports its logarithm, write exp(…). {_NARROW}"
_SPLINE = "Check the gammas, their order and the unit, and that the knots are in log time. Draw them jointly."


@dataclass(frozen=True)
class Breach:
    """`draws` marks the draws at fault; the rest describes the first fault."""

    draws: NDArray[np.bool_]
    cycle_offset: int
    cause: str
    fix: str


def _stacked(cells: Cells) -> Any:
    """Shape (cells, cycles, slots, draws), so that the earliest cycle's fault is found first."""
    return np.array(np.broadcast_arrays(*(np.array(cell, ndmin=3) for cell in cells.values()))).swapaxes(1, 2)


class _Position(NamedTuple):
    cycle: Any
    slot: Any
    draw: Any

    def in_each_cell(self, stacked: Any) -> Any:
        return stacked[:, self.cycle, self.slot, self.draw]


def _first(faulty: Any) -> _Position:
    return _Position(*np.unravel_index(faulty.argmax(), faulty.shape))


def _breach(faulty: Any, cause: str, fix: str) -> Breach:
    return Breach(faulty.any(axis=(0, 1)), int(_first(faulty).cycle), cause, fix)


def _chances(cells: Cells, total_of: str, exits: str) -> Breach | None:
    row = _stacked(cells)
    with np.errstate(all="ignore"):
        total = row.sum(axis=0)
    outside = ~((row >= -TOLERANCE) & (row <= 1 + TOLERANCE))
    faulty = outside.any(axis=0) | (np.abs(total - 1) > TOLERANCE)
    if not faulty.any():
        return None
    at = _first(faulty)
    found = zip(cells, at.in_each_cell(row), at.in_each_cell(outside), strict=True)
    wrong = {target: value for target, value, is_outside in found if is_outside}
    if not wrong:
        fix = "Write `rest` in one cell. To sample a whole row, use a dirichlet under joint."
        return _breach(faulty, f"{total_of} to {total[at]:.10g}, not 1", fix)
    if not np.isfinite(list(wrong.values())).all():
        return _breach(faulty, "A probability is not a finite number", _UNDEFINED)
    cause = " and ".join(f'the probability of "{target}" is {value:.6g}' for target, value in wrong.items())
    fix = f"Each probability must lie between 0 and 1, and {exits} must add up to 1 or less."
    return _breach(faulty, f"T{cause[1:]}, outside 0 to 1", fix)


def of_transitions(cells: Cells) -> Breach | None:
    return _chances(cells, "The row sums", "a state's exits")


def of_branches(cells: Cells) -> Breach | None:
    return _chances(cells, "The branches sum", "the branches other than `rest`")


def _bounded(cells: Cells, least: float, most: float, wanted: str, fix: str) -> Breach | None:
    """The cells' names are the subjects of the sentence."""
    values = _stacked(cells)
    outside = ~((values >= least) & (values <= most))
    if not (faulty := outside.any(axis=0)).any():
        return None
    at = _first(faulty)
    index = int(at.in_each_cell(outside).argmax())
    name, value = list(cells)[index], at.in_each_cell(values)[index]
    if not np.isfinite(value):
        return _breach(faulty, f"{name} is not a finite number", _UNDEFINED)
    return _breach(faulty, f"{name} is {value:.6g}, but must be {wanted}", fix)


def of_rates(cells: Cells) -> Breach | None:
    named = {f"The rate to {excerpt(target)}": rate for target, rate in cells.items()}
    return _bounded(named, -TOLERANCE, 1e100, "0 or more", f"Give only the rates of leaving. {_NARROW}")


def of_hazards(cells: Cells) -> Breach | None:
    return _bounded(cells, -TOLERANCE, 1e100, "0 or more", f"Check its formula. {_NARROW}")


def of_spline_hazard(cells: Cells) -> Breach | None:
    return _bounded(cells, -TOLERANCE, 1e100, "0 or more", f"The spline's survival rises there. {_SPLINE}")


def of_spline_slope(cells: Cells) -> Breach | None:
    return _bounded(cells, 1e-300, 1e100, "above 0", f"Otherwise the hazard is negative at first. {_SPLINE}")


def of_pieces(cells: Cells) -> Breach | None:
    ends = _stacked(cells)
    early = ~(np.diff(ends, axis=0, prepend=0.0) >= 0)
    if not (faulty := early.any(axis=0)).any():
        return None
    index = int(_first(faulty).in_each_cell(early).argmax())
    cause = f"{list(cells)[index]} ends at {_first(faulty).in_each_cell(ends)[index]:g} years, before it begins"
    return _breach(faulty, cause, "List the pieces in order, and count each until from the start of the model.")


def of_positive_coefficients(cells: Cells) -> Breach | None:
    return _bounded(cells, 1e-300, 1e100, "above 0", _NATURAL_SCALE)


def of_rate_coefficients(cells: Cells) -> Breach | None:
    return _bounded(cells, 0.0, 1e100, "0 or more", _NATURAL_SCALE)


def of_shares(cells: Cells) -> Breach | None:
    return _bounded(cells, 0.0, 1.0, "between 0 and 1", "Write a percentage as 85% or 0.85.")


def of_survival(cells: Cells) -> Breach | None:
    if breach := of_shares(cells):
        return breach
    rising = np.diff(_stacked(cells), axis=0) > TOLERANCE
    if not (faulty := rising.any(axis=0)).any():
        return None
    name = list(cells)[1 + int(_first(faulty).in_each_cell(rising).argmax())]
    return _breach(faulty, f"{name} is higher than the one before", "Survival can only fall or stay level.")


def of_start(cells: Cells) -> Breach | None:
    shares = _stacked(cells)
    faulty = ~(((shares >= -TOLERANCE) & (shares < np.inf)).all(axis=0) & shares.any(axis=0))
    fix = "With `rest`, give the others as shares that add up to 1 or less. Draw shares from a beta or dirichlet."
    return _breach(faulty, "Starting shares must be 0 or more, and not all 0", fix) if faulty.any() else None


def of_crossing(survival: Cells, years: Any) -> Breach | None:
    """`survival` is each state's curve, from the innermost, at the cycles' ends, which fall at `years`."""
    curves, states = _stacked(survival), list(survival)
    above = curves[:-1] > curves[1:] + TOLERANCE
    if not (faulty := above.any(axis=0)).any():
        return None
    at = _first(faulty)
    inner = int(at.in_each_cell(above).argmax())
    cause = (
        f"The curves cross at {np.ravel(years)[at.cycle]:.3g} years: that of {excerpt(states[inner])} is above that of "
        f"{excerpt(states[inner + 1])}"
    )
    fix = "List the curves from the innermost, and check them. To lower a curve to the next, write crossing: cap."
    return _breach(faulty, cause, fix)
