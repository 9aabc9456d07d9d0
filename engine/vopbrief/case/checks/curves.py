"""Each curve has a family with its own coefficients, a hazard formula, or pieces."""

from collections.abc import Iterator
from itertools import pairwise

from vopbrief.case.formulas.curves import POINTS, SPLINE, UNITS_A_YEAR, keys_of
from vopbrief.case.formulas.parsing import NAME, REST
from vopbrief.case.formulas.scope import DEEPEST_PIECES
from vopbrief.case.schema.case import Case, Curve
from vopbrief.errors import KeyPath, Problem, excerpt, no_such

_OTHER_FORMS = {
    ("weibull", "rate"): "For S = exp(−rate × t^shape), the family is weibull_ph.",
    ("weibull_ph", "scale"): "What flexsurv's weibullPH calls scale is rate here.",
    (SPLINE, "scale"): "What flexsurv calls its scale is link here.",
    ("gamma", "scale"): "Its rate is 1 / scale.",
}


def curve_problems(case: Case) -> Iterator[Problem]:
    for name, curve in case.curves.items():
        place = ("curves", name)
        if not NAME.fullmatch(name) or name == REST:
            yield Problem(place, "A formula cannot use this name.", "Use letters, digits and _, and not `rest`.")
        given = [key for key in Curve.model_fields if key in curve.model_fields_set and getattr(curve, key) is not None]
        for key in sorted(curve.model_fields_set - set(given)):
            yield Problem((*place, key), "The value is missing.", "Give it, or remove the key.")
        if curve.pieces:
            for key in (key for key in given if key != "pieces"):
                yield Problem((*place, key), f"A curve of pieces takes no {key}.", "Give it to a piece's own curve.")
            yield from _piece_problems(case, name, curve)
        elif (curve.family is None) == (curve.hazard is None):
            yield Problem(place, "A curve needs either a family or a hazard formula.", "Give one, or pieces.")
        elif curve.family is None:
            fix = "A hazard formula is always yearly. Give this to the curve that has a family."
            for key in given:
                if key != "hazard":
                    yield Problem((*place, key), f"A hazard formula takes no {key}.", fix)
        else:
            yield from _family_problems(curve, curve.family, given, place)


def _family_problems(curve: Curve, family: str, given: list[str], place: KeyPath) -> Iterator[Problem]:
    wanted = keys_of(family)
    takes = f"It takes {', '.join(wanted)}."
    for key in given:
        if key not in (*wanted, "family", "unit", "cure", "link" if family == SPLINE else ""):
            fix = f"{takes} {_OTHER_FORMS.get((family, key), '')}".strip()
            yield Problem((*place, key), f"The {family} family has no {key}.", fix)
    if lacking := [key for key in wanted if key not in curve.model_fields_set]:
        yield Problem(place, f"This {family} curve is missing its {' and '.join(lacking)}.", takes)
    elif family == SPLINE and curve.knots is not None and curve.gammas is not None:
        if len(curve.knots) < 2 or any(later <= earlier for earlier, later in pairwise(curve.knots)):
            fix = "Give them in log time, from one boundary knot to the other."
            yield Problem((*place, "knots"), "There must be at least two knots, in ascending order.", fix)
        elif len(curve.knots) != len(curve.gammas):
            cause = f"knots has {len(curve.knots)} items but gammas has {len(curve.gammas)}."
            yield Problem(place, cause, "Give as many of each, counting both boundary knots, and gamma0.")
    elif family == POINTS and curve.times is not None and curve.survival is not None:
        times, survival = curve.times, curve.survival
        if len(times) != len(survival):
            cause = f"times has {len(times)} items but survival has {len(survival)}."
            yield Problem(place, cause, "Give one for each.")
        elif not any(times) or any(later <= earlier for earlier, later in pairwise(times)):
            cause = "times must be in ascending order, with no repeats, and go past 0."
            yield Problem((*place, "times"), cause, "Where a plot steps down, keep the lower point.")
        elif times[0] == 0 and survival[0] != 1:
            yield Problem((*place, "survival"), "Survival at time 0 must be 1.", "Write a percentage as 85% or 0.85.")


def _piece_problems(case: Case, name: str, curve: Curve) -> Iterator[Problem]:
    pieces = curve.pieces or ()
    for row, piece in enumerate(pieces):
        place, own = ("curves", name, "pieces", row), case.curves.get(piece.curve or "")
        last = own.times[-1] / UNITS_A_YEAR[own.unit] if own and own.times else float("inf")
        if (piece.curve is None) == (piece.hazard is None):
            yield Problem(place, "A piece needs either a curve or a hazard formula.", "Give one, and not both.")
        elif piece.curve and own is None:
            yield no_such((*place, "curve"), "curve", piece.curve, case.curves)
        if piece.until is None and row < len(pieces) - 1:
            yield Problem(place, "until is missing, so the next piece has no start.", "Give it, in years.")
        elif piece.until is not None and row == len(pieces) - 1:
            fix = "Leave out its until, or add a piece for the time after it."
            yield Problem((*place, "until"), "The last piece ends, which leaves a gap after it.", fix)
        elif isinstance(piece.until, float) and last < piece.until * (1 - 1e-9):
            cause = f"{excerpt(piece.curve)} ends at {last:g} years, which leaves a gap until {piece.until:g}."
            yield Problem((*place, "until"), cause, "until is in years. End the piece sooner, or add points.")
    names = {name}
    for _ in range(DEEPEST_PIECES + 1):
        names = {each for outer in names & case.curves.keys() for each in case.curves[outer].named}
    if names:
        yield Problem(
            ("curves", name, "pieces"), "Its pieces lead back to it, or are nested too deeply.", "List them all here."
        )


def takes_a_time(case: Case, name: str, depth: int = 0) -> bool:
    """Whether hazard(curve, t) can read it at another time. A hazard formula keeps its own."""
    if (curve := case.curves.get(name)) is None or curve.family or depth > DEEPEST_PIECES:
        return True
    return bool(curve.pieces) and all(takes_a_time(case, each, depth + 1) for each in set(curve.named))
