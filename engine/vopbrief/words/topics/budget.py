"""The budget, for its own page and for a funder."""

from vopbrief.analysis.budget.impact import BudgetImpact
from vopbrief.words.style.numbers import number, percent
from vopbrief.words.style.wording import Wording, quoted
from vopbrief.words.topics.caveats import COSTS_AT_ONCE


def budget_headline(say: Wording, strategy: str, impact: BudgetImpact) -> str:
    """What five years would cost or save."""
    if impact.total < 0:
        return f"{quoted(strategy)} would save the health system {say.money(-impact.total)} over five years"
    amount = say.money(impact.total) if impact.total else "nothing"
    return f"{quoted(strategy)} would cost the health system {amount} more over five years"


def budget_lines(say: Wording, strategy: str, impact: BudgetImpact) -> list[str]:
    """For the budget's own page, where the option and the population can be changed."""
    starting = f"with {number(sum(impact.starters))} {say.people_noun} starting"
    lines = [f"{budget_headline(say, strategy, impact)}, {starting}.", *_likely_range(say, impact)]
    if say.years is None:
        lines.append(COSTS_AT_ONCE)
    elif say.years < len(impact.by_year):
        lines.append("The model follows people for under five years, and counts no cost after it ends.")
    return lines


def budget_risk(say: Wording) -> list[str]:
    """For a funder: the things that most often break a budget."""
    impact, uptake = say.findings.budget_impact()[say.option], min(sum(say.context.reach), 1.0)
    lines = _likely_range(say, impact)
    if impact.total > 0 and uptake > 0.95:
        lines.append(f"Each 10% more {say.people_noun} adds {say.money(impact.total / 10)}.")
    elif impact.total > 0:
        everyone = say.money(impact.total / uptake, 2)
        lines.append(f"It assumes that {percent(uptake)} of those eligible take part; if all did, about {everyone}.")
    if lines and say.advice.action.groups:
        lines.insert(0, "The budget figures in this section are for an offer to all groups.")
    return lines


def _likely_range(say: Wording, impact: BudgetImpact) -> list[str]:
    low, high = impact.total_interval
    if say.money(low) == say.money(high):
        return []
    if low < 0 < high:
        saving, cost = say.money(-low, 2), say.money(high, 2)
        return [f"The five-year total could be anything from a saving of {saving} to a cost of {cost}."]
    least, most = sorted((abs(low), abs(high)))
    return [f"The five-year {'cost' if high > 0 else 'saving'} is probably {say.money(least)} to {say.money(most)}."]
