"""What a choice does to the budget, and what the illness costs as things are."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from vopbrief.analysis import people
from vopbrief.analysis.decision.choosing import difference
from vopbrief.analysis.statistics import interval
from vopbrief.case.checks.validation import validate
from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.context import HEALTH_SYSTEM, Population
from vopbrief.errors import Unavailable
from vopbrief.model.cohort.model import cohort_model
from vopbrief.model.cohort.timing import BUDGET_YEARS
from vopbrief.model.cohort.totals import cost_places
from vopbrief.model.outcomes import Outcomes, per_recipient


@dataclass(frozen=True)
class BudgetImpact:
    """Extra spending against the comparator for the whole population, undiscounted, year by year.

    All but `by_category` are the health system's. `starters` are the people who begin in each year.
    """

    by_year: list[float]
    low: list[float]
    high: list[float]
    total: float
    total_interval: tuple[float, float]
    by_category: dict[str, list[float]]
    starters: list[float]


def budget_impact(outcomes: Outcomes, eligible: float | None, uptake: float | None) -> dict[str, BudgetImpact]:
    """`eligible` and `uptake` replace the case's own; the mix of subgroups among recipients stays the same."""
    context, yearly = outcomes.context, outcomes.yearly
    if yearly is None:
        raise Unavailable(
            "The evidence has totals only, with no costs year by year. Add a case file with states and yearly costs."
        )
    chosen = {
        "eligible": people.eligible(context) if eligible is None else eligible,
        "uptake": min(sum(context.reach), 1.0) if uptake is None else uptake,
    }
    population = validate(Population, context.population.model_dump() | chosen)
    starting = starters(population, population.uptake)

    impacts = {}
    for index, name in list(enumerate(outcomes.strategies))[1:]:
        by_category = {key: over_five_years(starting, mean, index).tolist() for key, mean in yearly.mean.items()}
        draws = over_five_years(starting, yearly.health_draws, index)
        low, high = interval(draws).tolist()
        total_low, total_high = interval(draws.sum(axis=0)).tolist()
        health = by_category[HEALTH_SYSTEM]
        impacts[name] = BudgetImpact(
            by_year=health,
            low=low,
            high=high,
            total=sum(health),
            total_interval=(total_low, total_high),
            by_category=by_category,
            starters=starting.tolist(),
        )
    return impacts


def five_year_totals(outcomes: Outcomes) -> Array:
    """By strategy: the total of `budget_impact` alone, which is quick because it needs no draws."""
    assert outcomes.yearly is not None
    yearly, context = outcomes.yearly.mean[HEALTH_SYSTEM], outcomes.context
    cohorts = _cohorts(starters(context.population, min(sum(context.reach), 1.0)))
    return (cohorts @ difference(yearly, yearly[:, :1])).sum(axis=0)


def group_budget(outcomes: Outcomes, group: int, strategy: int) -> float | None:
    """Five years of the health system's extra spending, if one subgroup alone is offered the strategy."""
    context, yearly = outcomes.context, outcomes.yearly
    if yearly is None or yearly.health_by_group is None or context.population.eligible is None:
        return None
    starting = starters(context.population, context.reach[group])
    return float(over_five_years(starting, yearly.health_by_group[:, :, group], strategy).sum())


def effect_per_million(outcomes: Outcomes, perspective: str = HEALTH_SYSTEM) -> dict[str, float | None]:
    """Each strategy's ΔE / ΔC_health × 1,000,000, as Pharmac reports it. None where it costs nothing more."""
    effect, spending = (
        outcomes.health(outcomes.mean, perspective),
        per_recipient(outcomes.context, outcomes.group_means.health_cost)[:, 0],
    )
    extras = zip(
        outcomes.strategies,
        difference(effect, effect[0]).tolist(),
        difference(spending, spending[0]).tolist(),
        strict=True,
    )
    return {name: 1e6 * gain / cost if cost > 0 else None for name, gain, cost in list(extras)[1:]}


def starters(population: Population, uptake: float) -> Array:
    """The people who begin in each budget year."""
    years = np.arange(BUDGET_YEARS)
    started = np.array(population.rollout)[np.minimum(years, len(population.rollout) - 1)]
    joining = population.new_per_year * ((years > 0) & (years < population.decision_years))
    return uptake * ((population.eligible or 0.0) * np.diff(started, prepend=0.0) + joining)


def over_five_years(starting: Array, each_year: Array, strategy: int) -> Array:
    """A strategy's extra cost in each budget year, from one person's costs of shape (years, strategies, …)."""
    return _cohorts(starting) @ difference(each_year[:, strategy], each_year[:, 0])


def _cohorts(starting: Array) -> Array:
    """Row y, column a: the people who are in their own year a + 1 during budget year y + 1."""
    years = np.arange(BUDGET_YEARS)
    return np.tril(starting[years[:, None] - years])


def cost_of_illness(outcomes: Outcomes) -> pd.DataFrame:
    """The comparator's discounted cost by category and state or node, for one eligible person and for all of them.

    A model's figures are at base case, and the row with no state holds events and one-offs. Imported draws give
    means by category only.
    """
    context, model = outcomes.context, cohort_model(outcomes)
    rows: list[tuple[str, str | None, float]]
    if model is None:
        rows = [(category, None, means[0]) for category, means in outcomes.category_means.items()]
    else:
        assert model.base_run.by_place is not None
        averaged = np.einsum("g,cgs->cs", np.array(context.shares), model.base_run.by_place)
        rows = [
            (category, state, cost)
            for category, costs in zip(model.case.costs, averaged, strict=True)
            for state, cost in zip(cost_places(model.case), costs, strict=True)
        ]
    table = pd.DataFrame([row for row in rows if row[2]], columns=["category", "state", "per_person"])
    if table.empty:
        raise Unavailable("The comparator has no costs of its own. Add what is spent without the programme.")
    return table.assign(all_eligible=table["per_person"] * (context.population.eligible or np.nan))
