"""The probabilistic sensitivity analysis of a case."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from vopbrief import limits
from vopbrief.case.checks.doubts import doubts
from vopbrief.case.checks.relations import require_sound
from vopbrief.case.checks.validation import validate
from vopbrief.case.edits import edited_case
from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.case import Case, Multipliers, Uncertainty
from vopbrief.case.schema.context import HEALTH_SYSTEM
from vopbrief.case.schema.planned_study import require_fitting_studies
from vopbrief.model.cohort.kernel import Kernel
from vopbrief.model.cohort.model import CohortModel
from vopbrief.model.cohort.totals import Totals
from vopbrief.model.interface import Progress
from vopbrief.model.outcomes import Outcomes, RecipientTotals, YearlyCosts, per_recipient, perspective_costs
from vopbrief.model.runnable import Runnable
from vopbrief.model.runs import GroupTotals
from vopbrief.model.sampling import sample_multipliers, sample_parameters
from vopbrief.model.settings import DEFAULT_DRAWS, DEFAULT_SEED, Productivity, Settings
from vopbrief.model.severity import CUT_SHORT, require_own_qalys


def simulate(
    case: Runnable,
    draws: int = DEFAULT_DRAWS,
    seed: int | np.random.Generator = DEFAULT_SEED,
    *,
    discount_costs: float | None = None,
    discount_effects: float | None = None,
    productivity: Productivity = "human_capital",
    uncertainty: Uncertainty | None = None,
    friction_days: float | None = None,
    set: Mapping[str, float] | None = None,
    progress: Progress | None = None,
) -> Outcomes:
    """Run the base case and `draws` simulations, of a case file or a workbook. None means the case's own.

    `set` gives parameters new values, and their distributions move with them. `progress` is called with the
    draws done and the draws in all.

    >>> import vopbrief
    >>> outcomes = simulate(vopbrief.load_case("sick_sicker"), draws=1_000, seed=1)
    >>> outcomes.base_case.cost["health_system"].round().tolist()
    [151580.0, 284805.0, 259100.0, 378875.0]
    """
    generator = seed if isinstance(seed, np.random.Generator) else None
    given = {
        "draws": draws,
        "seed": None if generator else seed,
        "discount_costs": discount_costs,
        "discount_effects": discount_effects,
        "productivity": productivity,
        "uncertainty": uncertainty,
        "friction_days": friction_days,
        "set": dict(set or {}),
    }
    return run_simulation(case, validate(Settings, given), progress, generator)


def run_simulation(
    case: Runnable, settings: Settings, progress: Progress | None = None, generator: np.random.Generator | None = None
) -> Outcomes:
    """`simulate`, with its settings already checked."""
    limits.enforce("draws", settings.draws, "draws")
    generator = generator or np.random.default_rng(settings.seed)
    if not isinstance(case, Case):
        from vopbrief.model.workbook.simulation import simulate_workbook

        return simulate_workbook(case, settings, progress, generator)
    require_sound(case)
    given, case = case, edited_case(case, settings.set) if settings.set else case
    settings = settings.completed(case)
    multipliers = case.multipliers if settings.uncertainty == "multipliers" else None
    kernel = Kernel(case, settings)
    kernel.enforce_limits(settings.draws, modelled=multipliers is None)

    model = CohortModel(case, given, settings, kernel)
    model.base_run.require_valid()
    parameters = {} if multipliers else sample_parameters(case, settings.draws, generator)
    if parameters:
        require_fitting_studies(case.studies, parameters)
    totals = kernel.run(parameters, progress, itemised=True) if parameters else model.base_run
    totals.require_valid()
    outcomes = _outcomes(model, totals, parameters)
    require_own_qalys(outcomes)
    return _multiplied(outcomes, case, multipliers, generator) if multipliers else outcomes


def _outcomes(model: CohortModel, totals: Totals, parameters: dict[str, Array]) -> Outcomes:
    case, settings = model.case, model.settings

    def every_draw(array: Array) -> Array:
        return np.broadcast_to(array, (*array.shape[:-1], settings.draws))

    by_category = {name: every_draw(costs) for name, costs in zip(case.costs, totals.costs, strict=True)}
    group_means = totals.costs.mean(axis=-1, keepdims=True)
    category_means = per_recipient(case, group_means)[..., 0]
    at_base = model.group_totals(model.base_run).map(lambda array: per_recipient(case, array)[:, 0])
    yearly = YearlyCosts(
        dict(zip(case.costs, totals.yearly, strict=True)),
        every_draw(totals.budget),
        totals.group_budget,
        totals.budget_by_place,
        totals.undiscounted,
    )
    groups = defaultdict(list)
    for name in parameters:
        if group := case.parameters[name].group:
            groups[group].append(name)
    return Outcomes(
        context=case,
        digest=model.given.digest,
        effects=every_draw(totals.effects),
        costs=perspective_costs(case.counted, by_category),
        health_costs=by_category[HEALTH_SYSTEM],
        category_means=dict(zip(case.costs, category_means, strict=True)),
        group_category_means=dict(zip(case.costs, group_means[..., 0], strict=True)),
        parameters=parameters,
        parameter_labels={name: parameter.label for name, parameter in case.parameters.items() if parameter.label},
        parameter_groups={group: tuple(names) for group, names in groups.items()},
        base_case=RecipientTotals(at_base.effect, at_base.cost, at_base.other_effects),
        other_effects={
            name: every_draw(each) for name, each in zip(case.other_effects, totals.other_effects, strict=True)
        },
        yearly=yearly if case.states or case.tree else None,
        discount_costs=settings.discount_costs,
        model=model,
        capped=float(totals.capped.mean()) if case.crossing == "cap" else None,
        counts={name: every_draw(counts) for name, counts in zip(case.counts, totals.counts, strict=True)},
        notices=(*doubts(case), *_cut_short(case, model.trace)),
    )


def _cut_short(case: Case, occupancy: Array) -> Iterator[str]:
    """A shortfall compares lifetimes, so a model that stops early makes any illness look severe."""
    if not case.severity or case.severity.qalys is not None or not (case.states or case.tree):
        return
    if not case.states:
        yield CUT_SHORT
        return
    living = [index for index, state in enumerate(case.states) if state in case.effects.states]
    alive_at_end = occupancy[0, :, -1, living].sum(axis=0)
    if np.average(alive_at_end, weights=case.reach) > 0.1:
        yield CUT_SHORT


def _multiplied(outcomes: Outcomes, case: Case, multipliers: Multipliers, generator: np.random.Generator) -> Outcomes:
    """Multipliers have mean one, so the means by category and by year stay at their exact, base-case values."""
    on_effects, on_costs = sample_multipliers(case, multipliers, outcomes.draws, generator)
    health_only = [name for name, categories in case.counted.items() if categories == (HEALTH_SYSTEM,)]
    on_health = on_costs[health_only[0]] if health_only else np.ones_like(on_effects)
    yearly = outcomes.yearly
    if yearly and yearly.health_in_all is not None:
        # The whole cost stays what a run with no discounting would give.
        in_all = yearly.health_in_all * on_health.mean(axis=-1)
        yearly = replace(yearly, health_draws=yearly.health_draws * on_health[:, 0], health_in_all=in_all)
    return replace(
        outcomes,
        effects=outcomes.effects * on_effects,
        costs={name: costs * on_costs[name] for name, costs in outcomes.costs.items()},
        health_costs=outcomes.health_costs * on_health,
        yearly=yearly,
        other_effects={name: each * on_effects for name, each in outcomes.other_effects.items()},
        scaling=GroupTotals(on_effects, on_costs, on_health, dict.fromkeys(case.other_effects, on_effects)).mean(),
    )
