"""The one account behind every total: a head count, times the figure for one person."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from vopbrief.analysis.budget import impact
from vopbrief.analysis.decision.choosing import difference
from vopbrief.analysis.people import head_count
from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.context import HEALTH_SYSTEM
from vopbrief.model.cohort.timing import BUDGET_YEARS
from vopbrief.model.outcomes import Outcomes


@dataclass(frozen=True)
class Cash:
    """The health budget, undiscounted. Each is None where the evidence cannot give it.

    `five_years` is `spending` less `savings`, and `whole` is for all the people, to the end of the model.
    """

    by_year: list[float] | None = None
    five_years: float | None = None
    spending: float | None = None
    savings: float | None = None
    whole: float | None = None


@dataclass(frozen=True)
class Account:
    """A strategy against the comparator, for `people` who join over `years`. Above 0 is more."""

    people: float
    years: int
    health: float
    counts: dict[str, float]
    cost: dict[str, float]
    cash: Cash
    other_effects: dict[str, float]


def account(outcomes: Outcomes, strategy: str, groups: Sequence[str] = ()) -> Account | None:
    """For everyone reached, or for those in `groups`. None if the number of people is not known."""
    everyone, population = head_count(outcomes.context), outcomes.context.population
    if everyone is None:
        return None
    reach = reach_of(outcomes, groups)
    people = everyone * float(reach.sum()) / sum(outcomes.context.reach)
    years = population.decision_years if population.new_per_year else 1
    return _account(outcomes, strategy, reach, people, years, impact.starters(population, float(reach.sum())))


def account_for_a_crowd(outcomes: Outcomes, strategy: str, people: float, groups: Sequence[str] = ()) -> Account:
    """For any number of recipients who all start now."""
    starters = np.zeros(BUDGET_YEARS)
    starters[0] = people
    return _account(outcomes, strategy, reach_of(outcomes, groups), people, 1, starters)


def reach_of(outcomes: Outcomes, groups: Sequence[str] = ()) -> Array:
    """Each group's recipients as a share of the eligible, if only `groups`, or else all, are offered it."""
    return np.array(outcomes.context.reach) * [not groups or name in groups for name in outcomes.subgroups]


def _account(outcomes: Outcomes, strategy: str, reach: Array, people: float, years: int, starters: Array) -> Account:
    option, mix = outcomes.strategies.index(strategy), reach / reach.sum()

    def total(by_group: Array) -> float:
        each = by_group @ mix
        return people * float(difference(each[option], each[0]))

    means, yearly = outcomes.group_means, outcomes.yearly
    cost = {name: total(each) for name, each in outcomes.category_means_by_group.items()}
    # With multipliers, the draws' own mean is the figure for one person that every other result uses.
    cost[HEALTH_SYSTEM] = total(means.health_cost[..., 0])
    cash = Cash()
    if yearly is not None and (yearly.health_by_group is not None or np.array_equal(reach, outcomes.context.reach)):
        each_year = yearly.mean[HEALTH_SYSTEM] if yearly.health_by_group is None else yearly.health_by_group @ mix
        by_year = impact.over_five_years(starters, each_year, option)
        spending = savings = None
        if yearly.health_by_place is not None:
            each_place = np.einsum("g,ysgp->ysp", mix, yearly.health_by_place)
            by_place = impact.over_five_years(starters, each_place, option).sum(axis=0)
            spending, savings = float(by_place[by_place > 0].sum()), float(-by_place[by_place < 0].sum())
        whole = None if yearly.health_in_all is None else total(yearly.health_in_all)
        cash = Cash(by_year.tolist(), float(by_year.sum()), spending, savings, whole)
    counts = {name: total(each.mean(axis=-1)) for name, each in outcomes.counts.items()}
    others = {name: total(each[..., 0]) for name, each in means.other_effects.items()}
    return Account(people, years, total(means.effect[..., 0]), counts, cost, cash, others)
