"""Things that are allowed in a case but are probably slips. They are told to the reader, and stop nothing."""

import re
from collections.abc import Iterator

from vopbrief.case.checks.model_doubts import model_doubts
from vopbrief.case.formulas.scope import base_inputs
from vopbrief.case.schema import distributions
from vopbrief.case.schema.case import Case, placed_values
from vopbrief.case.schema.context import PRODUCTIVITY, Description
from vopbrief.case.schema.fields import formulas_of
from vopbrief.errors import excerpt, nearest, warning

# A value is doubted when it lies outside its own 95% interval by this share of the interval's width.
_FAR = 0.5
_HARM = re.compile(r"\b(dalys?|ylls?|ylds?|deaths?|cases?|infections?|admissions?|lost)\b", re.IGNORECASE)
_AVERTED = re.compile("avert|avoid|prevent|saved|gained|detected|cured|free", re.IGNORECASE)


def may_reward_a_harm(context: Description) -> bool:
    """Whether the unit names a harm, such as deaths, of which more would count as better."""
    return (
        not context.less_is_better
        and bool(_HARM.search(context.effect_unit))
        and not _AVERTED.search(context.effect_unit)
    )


def doubts(case: Case) -> list[str]:
    """Each once, though several strategies may give rise to it."""
    return list(dict.fromkeys(_doubts(case)))


def _doubts(case: Case) -> Iterator[str]:
    if may_reward_a_harm(case) and "less_is_better" not in case.model_fields_set:
        yield warning(
            f"more {excerpt(case.effect_unit)} is taken to be better. If the effects are the harm that occurs, "
            "write less_is_better: true."
        )
    yield from model_doubts(case)
    inputs = base_inputs(case)
    for name, value in inputs.items():
        parameter = case.parameters[name]
        if distribution := distributions.marginal(case, name, value):
            if parameter.role == "constant":
                yield warning(f"{excerpt(name)} is marked as a constant, but has a distribution and is still drawn.")
            low, high = distribution.interval()
            if not low - _FAR * (high - low) <= value <= high + _FAR * (high - low):
                yield warning(
                    f"{excerpt(name)} is {value:.6g} at base case, but its distribution mostly gives "
                    f"{low:.3g} to {high:.3g}. Check the distribution."
                )
        if parameter.se and parameter.se < 1 and abs(value) >= 100 and parameter.se < abs(value) / 500:
            yield warning(f"the se of {excerpt(name)} is {parameter.se:g}. It is an amount, not a share of {value:g}.")
    for _, given in placed_values(case):
        for formula in formulas_of(given):
            ends = re.fullmatch(r"(\d+(?:\.\d+)?)-(\d+(?:\.\d+)?)", str(formula))
            if ends and float(ends[1]) < float(ends[2]):
                yield warning(f"{excerpt(formula)} is read as a subtraction, not as a range.")
    if PRODUCTIVITY not in case.costs and (similar := [name for name in case.costs if nearest(name, [PRODUCTIVITY])]):
        yield warning(f"friction cost applies only to a category called productivity, not to {excerpt(similar[0])}.")
