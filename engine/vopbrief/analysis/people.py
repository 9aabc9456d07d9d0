"""From one recipient to everyone whom the decision affects."""

from vopbrief.case.schema.context import DecisionContext
from vopbrief.errors import Unavailable
from vopbrief.model.outcomes import Outcomes


def eligible(context: DecisionContext) -> float:
    if context.population.eligible is None:
        raise Unavailable("The case does not say how many people are eligible. Add population > eligible.")
    return context.population.eligible


def head_count(context: DecisionContext) -> float | None:
    """Today's recipients and all who join later, each counted as one."""
    population = context.population
    if population.eligible is None:
        return None
    return (population.eligible + population.new_per_year * (population.decision_years - 1)) * sum(context.reach)


def years_to_start(context: DecisionContext) -> int:
    """From the first recipient's start to the last one's, as far as the evidence says."""
    population = context.population
    rolling_out = sum(share < 1 for share in population.rollout)
    return max(rolling_out, population.decision_years - 1 if population.new_per_year else 0)


def people_affected(outcomes: Outcomes) -> float | None:
    """Today's recipients, plus those who join in later years, discounted at the rate for costs."""
    population = outcomes.context.population
    if population.eligible is None:
        return None
    rate = outcomes.discount_costs or 0.0
    joining = population.new_per_year * sum((1 + rate) ** -year for year in range(1, population.decision_years))
    return (population.eligible + joining) * sum(outcomes.context.reach)
