"""A case as one of its scenarios would have it."""

from dataclasses import replace

from vopbrief.case.schema.case import Case
from vopbrief.errors import Problem


def with_timing_of(case: Case, scenario: str | None) -> Case:
    """Its cycles, and when they are discounted. Its rates are settings, and its `set` is applied by each scope."""
    if scenario is None or case.time is None:
        return case
    own = case.scenarios[scenario]
    time = case.time.model_copy(update={"cycles": own.cycles or case.time.cycles})
    discount = case.discount.model_copy(update={"at": own.discount.at or case.discount.at})
    return case.model_copy(update={"time": time, "discount": discount})


def under_scenario(scenario: str, problem: Problem) -> Problem:
    """A fault that only the scenario brings out is given the scenario's line."""
    if problem.place[:1] == ("scenarios",):
        return problem
    return Problem(("scenarios", scenario), f"Under this scenario, {replace(problem, fix='')}", problem.fix)
