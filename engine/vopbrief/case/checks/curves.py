"""Each curve has a family with its own coefficients, or a hazard formula."""

from collections.abc import Iterator
from itertools import pairwise

from vopbrief.case.formulas.curves import POINTS, keys_of
from vopbrief.case.formulas.parsing import NAME, REST
from vopbrief.case.schema.case import Case, Curve
from vopbrief.errors import KeyPath, Problem

_OTHER_FORMS = {
    ("weibull", "rate"): "For S = exp(−rate × t^shape), the family is weibull_ph.",
    ("weibull_ph", "scale"): "What flexsurv's weibullPH calls scale is rate here.",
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
        if (curve.family is None) == (curve.hazard is None):
            yield Problem(place, "A curve needs either a family or a hazard formula.", "Give one, and not both.")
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
        if key not in (*wanted, "family", "unit", "cure"):
            fix = f"{takes} {_OTHER_FORMS.get((family, key), '')}".strip()
            yield Problem((*place, key), f"The {family} family has no {key}.", fix)
    if lacking := [key for key in wanted if key not in curve.model_fields_set]:
        yield Problem(place, f"This {family} curve is missing its {' and '.join(lacking)}.", takes)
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
