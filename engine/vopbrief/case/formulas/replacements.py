"""The order in which a scenario, a subgroup and a cohort replace a parameter."""

from vopbrief.case.formulas.parsing import parse
from vopbrief.case.schema.case import Case
from vopbrief.case.schema.fields import Value, formulas_of
from vopbrief.errors import InputError, KeyPath


def replacements(case: Case, group: str, cohort: str | None, scenario: str | None) -> dict[KeyPath, Value]:
    """In the order in which they apply. Each place ends with the parameter's name.

    A scenario's new value comes first, as if the case had been edited, so that subgroups and cohorts build on it.
    Its change to the old value, such as a waning, comes last, so that it reaches their values too.
    """
    under_scenario = case.scenarios[scenario].set if scenario else {}
    first: dict[KeyPath, Value] = {}
    last: dict[KeyPath, Value] = {}
    for name, value in under_scenario.items():
        stage = last if builds_on(name, value) else first
        stage["scenarios", scenario or "", "set", name] = value
    between: dict[KeyPath, Value] = {
        ("subgroups", group, "set", name): value for name, value in case.groups[group].set.items()
    }
    if cohort:
        between |= {("cohorts", cohort, "set", name): value for name, value in case.cohorts[cohort].set.items()}
    return first | between | last


def builds_on(name: str, value: Value) -> bool:
    """Whether a parameter's replacement uses the value that it replaces."""
    try:
        return any(name in parse(each).leaves("name") for each in formulas_of(value))
    except InputError:
        return False
