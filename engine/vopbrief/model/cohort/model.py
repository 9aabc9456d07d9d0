"""A case file as a `Model`."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from vopbrief.case.formulas.graph import Array
from vopbrief.case.scenarios import under_scenario
from vopbrief.case.schema import distributions
from vopbrief.case.schema.case import Case
from vopbrief.case.schema.context import HEALTH_SYSTEM
from vopbrief.case.schema.fields import formulas_of
from vopbrief.errors import InputError, Unavailable
from vopbrief.model.cohort.kernel import Kernel
from vopbrief.model.cohort.rewards import friction_obstacle, has_yearly_lost_work
from vopbrief.model.cohort.totals import Totals
from vopbrief.model.interface import Input, Model, Progress
from vopbrief.model.outcomes import Outcomes, perspective_costs, require_model
from vopbrief.model.runs import GroupTotals, Runs
from vopbrief.model.settings import Productivity, Settings


@dataclass(eq=False, repr=False)
class CohortModel(Model):
    """`given` is the case as it was before the settings changed any parameter."""

    case: Case
    given: Case
    settings: Settings
    kernel: Kernel
    scenario: str | None = None

    @cached_property
    def inputs(self) -> dict[str, Input]:
        return {name: _input(self.case, name, base) for name, base in self.kernel.base_inputs.items()}

    @property
    def years(self) -> float | None:
        return horizon(self.case)

    @property
    def scenarios(self) -> dict[str, float | None]:
        return {name: scenario.discount.effects for name, scenario in self.case.scenarios.items()}

    @property
    def other_methods(self) -> list[Productivity]:
        if not has_yearly_lost_work(self.case) or friction_obstacle(self.case):
            return []
        return ["friction_cost" if self.settings.productivity == "human_capital" else "human_capital"]

    @property
    def nbytes(self) -> int:
        return self.trace.nbytes

    @cached_property
    def base_run(self) -> Totals:
        """The base case, with its trace and its costs by place."""
        return self.kernel.run({}, traced=np.arange(self.kernel.cycles + 1), itemised=True)

    @property
    def trace(self) -> Array:
        """At base case, shape (strategies, subgroups, cycles + 1, states)."""
        assert self.base_run.trace is not None
        return self.base_run.trace.occupancy[..., 0]

    def run(self, values: Mapping[str, Array], progress: Progress | None = None, *, strict: bool = False) -> Runs:
        totals = self.kernel.run(values, progress)
        if strict:
            self._require_valid(totals)
        budget = totals.yearly[list(self.case.costs).index(HEALTH_SYSTEM)]
        with np.errstate(all="ignore"):
            return Runs(self.group_totals(totals), totals.valid, budget)

    def work(self, runs: int) -> float:
        return self.kernel.work(runs)

    def under(self, scenario: str | None = None, method: Productivity | None = None) -> "CohortModel":
        settings = self.settings.model_copy(update={"productivity": method or self.settings.productivity})
        return replace(self, settings=settings, kernel=Kernel(self.case, settings, scenario), scenario=scenario)

    def discounted(self, *, costs: float | None = None, effects: float | None = None) -> "CohortModel":
        rates = {"discount_costs": costs, "discount_effects": effects}
        settings = self.settings.model_copy(update={key: rate for key, rate in rates.items() if rate is not None})
        kernel = self.kernel.discounting(settings.discount_effects or 0.0, settings.discount_costs or 0.0)
        return replace(self, settings=settings, kernel=kernel)

    def moved(self, values: Mapping[str, Array]) -> Runs:
        """A dirichlet's other shares are scaled, so that its total stays the same."""
        tied, base_inputs = dict(values), self.kernel.base_inputs
        for joint in self.case.joint:
            if joint.distribution != "dirichlet" or values.keys().isdisjoint(joint.parameters):
                continue
            shares = np.array(np.broadcast_arrays(*(values.get(name, base_inputs[name]) for name in joint.parameters)))
            base = np.array([[base_inputs[name]] for name in joint.parameters])
            held = shares == base
            room, share_held = base.sum() - (shares * ~held).sum(axis=0), (base * held).sum(axis=0)
            scale = np.divide(room, share_held, out=np.ones_like(room), where=share_held > 0)
            tied |= dict(zip(joint.parameters, np.where(held, base * scale, shares), strict=True))
        return self.run(tied)

    def group_totals(self, totals: Totals) -> GroupTotals:
        """The kernel's costs by category, added up for each perspective."""
        costs = dict(zip(self.case.costs, totals.costs, strict=True))
        others = dict(zip(self.case.other_effects, totals.other_effects, strict=True))
        return GroupTotals(totals.effects, perspective_costs(self.case.counted, costs), costs[HEALTH_SYSTEM], others)

    def _require_valid(self, totals: Totals) -> None:
        try:
            totals.require_valid()
        except InputError as error:
            if self.scenario is None:
                raise
            raise InputError(*(under_scenario(self.scenario, problem) for problem in error.problems)) from None


def horizon(case: Case) -> float | None:
    """The years for which a case follows people, if it has any time."""
    return case.time.cycles / case.time.cycles_per_year if case.time else None


def cohort_model(outcomes: Outcomes) -> CohortModel | None:
    """The model, if it is a case file's."""
    return outcomes.model if isinstance(outcomes.model, CohortModel) else None


def case_of(outcomes: Outcomes) -> Case | None:
    """The case file behind the outcomes, if there is one."""
    return model.case if (model := cohort_model(outcomes)) else None


def require_cohort_model(outcomes: Outcomes) -> CohortModel:
    """For what only a case file can give, such as its states or its trace."""
    if not isinstance(model := require_model(outcomes), CohortModel):
        raise Unavailable("This needs the model's states, which only a case file names.")
    return model


def _input(case: Case, name: str, base: float) -> Input:
    parameter = case.parameters[name]
    return Input(
        base=base,
        role=parameter.role,
        bounds=_bounds(case, name, base),
        declared_range=parameter.range,
        distribution=distributions.marginal(case, name, base),
        shifts=parameter.distribution in ("normal", None),
    )


def _bounds(case: Case, name: str, base: float) -> tuple[float, float]:
    parameter = case.parameters[name]
    family: str | None = parameter.distribution
    if joint := next((joint for joint in case.joint if name in joint.parameters), None):
        family = "beta" if joint.distribution == "dirichlet" else "normal"
    stays_positive = base > 0 and family != "normal"
    low, high = distributions.SUPPORT.get(family or "", (0.0 if stays_positive else -math.inf, math.inf))
    is_a_utility = any(name in formulas_of(value) for value in case.effects.states.values())
    if case.effect_unit == "QALY" and base <= 1 and is_a_utility:
        high = 1.0
    declared = parameter.range or (base, base)
    return min(low, declared[0]), max(high, declared[1])
