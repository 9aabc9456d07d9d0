"""A what-if: a case with some of its inputs changed, and marked as edited."""

from collections.abc import Iterable, Mapping
from typing import Any

from vopbrief.case.checks.relations import require_sound
from vopbrief.case.checks.validation import validate
from vopbrief.case.formulas.scope import base_inputs
from vopbrief.case.loading import case_content
from vopbrief.case.schema import distributions
from vopbrief.case.schema.case import Case, Parameter
from vopbrief.case.schema.fields import read_field_number
from vopbrief.errors import InputError, Problem, excerpt, no_such, refusal


def edited_case(original: Case, typed: Mapping[str, str | float]) -> Case:
    """`typed` is parameter → new value. A distribution moves with its value, or the PSA would ignore it."""
    base, changes, problems = base_inputs(original), {}, []
    for name, text in typed.items():
        if name not in base:
            problems.append(_not_an_input(original, name, base))
            continue
        try:
            if (value := read_field_number(text)) != base[name]:
                changes[name] = value
        except ValueError as error:
            problems.append(Problem(original.parameters[name].label or name, str(error)))
    if problems:
        raise InputError(*problems)
    if not changes:
        return original

    content, values = case_content(original), base | changes
    for joint in content.get("joint", ()):
        names = joint["parameters"]
        if joint["distribution"] == "dirichlet" and changes.keys() & set(names):
            # The shares that were left alone take up the difference.
            room = sum(base[name] for name in names) - sum(changes.get(name, 0.0) for name in names)
            held = sum(base[name] for name in names if name not in changes)
            values |= {name: base[name] * room / held for name in names if name not in changes and held}
            joint["counts"] = [max(values[name], 0.0) * sum(joint["counts"]) for name in names]
    edits = list(original.edits)
    for name, value in values.items():
        if value != base[name]:
            content["parameters"][name] = recentred(original.parameters[name], base[name], value)
            edits.append(edit_note(original.parameters[name].label or name, base[name], value))
    case = validate(Case, content | {"edits": edits})
    require_sound(case)
    return case


def read_changes(texts: Iterable[str], place: str) -> dict[str, float]:
    """From NAME=VALUE, as the command line and links give them."""
    changes: dict[str, float] = {}
    for text in texts:
        name, equals, value = (part.strip() for part in text.partition("="))
        if not (name and equals):
            raise refusal(place, f"{excerpt(text)} is not NAME=VALUE.", "Write it like price=1500.")
        if name in changes:
            raise refusal(place, f"{excerpt(name)} is set twice.", "Keep one.")
        try:
            changes[name] = read_field_number(value)
        except ValueError as error:
            raise refusal(f"{place} {name}", str(error)) from None
    return changes


def _not_an_input(case: Case, name: str, inputs: Iterable[str]) -> Problem:
    if name not in case.parameters:
        return no_such("set", "parameter", name, inputs)
    cause = f"{excerpt(name)} is a formula, or differs by strategy, so it cannot be given one new value."
    return Problem("set", cause, "Set an input that it is made from, or edit the case file.")


def edit_note(label: str, old: float, new: float) -> str:
    """What an edited case says of itself."""
    return f"{label} was changed from {_plain(old)} to {_plain(new)}."


def _plain(value: float) -> str:
    return f"{float(f'{value:.7g}'):,.15g}"


def recentred(parameter: Parameter, old: float, new: float) -> dict[str, Any]:
    """A beta keeps its sample size, a normal its spread, and the rest their relative spread."""
    described = parameter.model_dump(mode="json", exclude_defaults=True)
    kept = {key: value for key, value in described.items() if key in ("label", "unit", "role", "group")}
    moved = kept | {"value": new, "source": "Edited"}
    distribution = distributions.fit(parameter, old)
    family = distribution.family if distribution else None
    scaled = old * new > 0 and family != "normal"
    if "range" in described and family != "beta" and (scaled or family in ("uniform", "triangular", "normal")):
        low, high = [end * new / old if scaled else end + new - old for end in described["range"]]
        moved["range"] = [min(low, new), max(high, new)]
    if distribution is None or new in distributions.SUPPORT.get(family or "", ()):
        return moved
    if family in ("uniform", "triangular"):
        return moved | {"distribution": family}
    se = distribution.standard_deviation()
    if family == "beta" and 0 < new < 1:
        alpha, beta = distribution.arguments
        se = (new * (1 - new) / (alpha + beta + 1)) ** 0.5
    elif scaled and family != "beta":
        se *= new / old
    return moved | {"distribution": family, "se": se}
