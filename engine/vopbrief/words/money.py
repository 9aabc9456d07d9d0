"""What does it cost the budget?"""

from vopbrief.analysis.money import BudgetImpact
from vopbrief.errors import Unavailable
from vopbrief.words.consequences import extras
from vopbrief.words.numbers import number
from vopbrief.words.wording import Wording, quoted


def budget(say: Wording) -> list[str]:
    findings = say.findings
    try:
        return budget_lines(say, findings.focus, findings.budget_impact()[findings.focus])
    except Unavailable as unavailable:
        if not findings.people_affected:
            return [unavailable.reason]
        population = say.study.population
        people = ((population.eligible or 0) + population.new_per_year * (population.decision_years - 1)) * sum(
            say.study.reach
        )
        total = extras(say).health_system * people
        in_all = f"Across {number(people)} people, {quoted(findings.focus)} would {_spending(say, total)} in all."
        return [in_all, unavailable.reason]


def budget_headline(say: Wording, strategy: str, impact: BudgetImpact) -> str:
    return f"{quoted(strategy)} would {_spending(say, impact.total)} over five years"


def budget_lines(say: Wording, strategy: str, impact: BudgetImpact) -> list[str]:
    def change(amount: float) -> str:
        return f"{say.money(abs(amount))} {'less' if amount < 0 else 'more'}" if amount else "no change"

    lines = [
        f"{budget_headline(say, strategy, impact)}.",
        f"That is {change(impact.by_year[0])} in the first year and {change(impact.by_year[-1])} in the fifth, "
        f"with {number(sum(impact.starters))} people starting.",
    ]
    largest = max(impact.by_year, key=abs)
    if abs(largest) > 1.1 * max(abs(impact.by_year[0]), abs(impact.by_year[-1])):
        lines.append(f"The largest change is {change(largest)}, in year {impact.by_year.index(largest) + 1}.")
    low, high = impact.total_interval
    if change(low) != change(high):
        ends = [say.money(end) for end in (low, high)] if low > 0 else [change(low), change(high)]
        lines.append(f"The total is likely to lie between {ends[0]} and {ends[1]} (95% range).")
    time = say.outcomes.model.case.time if say.outcomes.model else None
    if time and time.cycles / time.cycles_per_year < len(impact.by_year):
        lines.append("The model follows people for under five years, and counts no cost after it ends.")
    return lines


def _spending(say: Wording, amount: float) -> str:
    if amount < 0:
        return f"save the health system {say.money(-amount)}"
    return f"cost the health system {say.money(amount)} more" if amount else "cost the health system nothing more"
