"""What does it cost the budget, and what could make that more?"""

from vopbrief.analysis.findings import if_available
from vopbrief.analysis.money import BudgetImpact
from vopbrief.analysis.people import head_count
from vopbrief.analysis.statistics import interval
from vopbrief.model.outcomes import per_recipient
from vopbrief.words.caveats import COSTS_AT_ONCE
from vopbrief.words.crux import crux, own_price
from vopbrief.words.extras import extras
from vopbrief.words.inputs import safe_price
from vopbrief.words.line import Line, Need
from vopbrief.words.numbers import number, percent
from vopbrief.words.subgroups import offer_to
from vopbrief.words.wording import Wording, capitalised, quoted

# Totals that differ by less than this share need no word on why.
_AGREES = 0.05


def _impacts(say: Wording) -> dict[str, BudgetImpact] | None:
    return say.outcomes.remembered("budget", lambda: if_available(say.findings.budget_impact))


def impact_of_option(say: Wording) -> BudgetImpact | None:
    impacts = _impacts(say)
    return impacts[say.option] if impacts else None


def whole_cost(say: Wording) -> float:
    """In cash, for everyone reached, to the end of the model."""
    account = say.advice.account
    return (account.cash.whole or account.cash.five_years or 0.0) if account else 0.0


def spending_on_everyone(say: Wording, strategy: str | None = None) -> float:
    """In place of a budget where there are no costs by year. Like a budget, it counts later years' people in full."""
    return extras(say, strategy).health_system * (head_count(say.study) or 0.0)


def budget(say: Wording, named: bool = False, for_funder: bool = False) -> list[Line]:
    subject, groups = quoted(say.option) if named else "it", crux(say).groups
    if not say.findings.people_affected:
        unknown = "The total depends on how many are eligible, which the analysis does not say."
        for_a_thousand = spending(say, 1_000 * extras(say).health_system)
        return [Line(f"{unknown} For every 1,000 people, {subject} would {for_a_thousand}.")]
    opening = f"offered to everyone, {subject}" if groups else subject
    if impact := impact_of_option(say):
        lines = _five_years(say, opening, impact, by_year=not for_funder)
    else:
        lines = _in_total(say, opening)
    if for_funder and (offer := offer_to(say, say.option, groups)):
        lines.append(Line(f"For the {number(offer.people)} for whom it is good value, it would {offer.spending(say)}."))
    return [*lines, *_rivals_budget(say)]


def _five_years(say: Wording, subject: str, impact: BudgetImpact, by_year: bool) -> list[Line]:
    """A funder's page has a picture of every year, so it needs none in words."""
    # Where the ledger is told by group, nothing else on the page says how many people there are.
    count = f" for {number(sum(impact.starters))} people" if crux(say).kind == "priority" else ""
    total = f"{capitalised(subject)} would {spending(say, impact.total, '')} over five years{count}"
    need = Need.IMPORTANT if by_year else Need.ESSENTIAL
    lines = [Line(f"{total}{_range(say, *impact.total_interval)}.", need, shorter=f"{total}.")]
    if by_year and any(impact.by_year):
        lines.append(Line(_first_and_last(say, impact), Need.USEFUL))
    return lines + _reconciled(say, impact)


def _in_total(say: Wording, subject: str) -> list[Line]:
    each = per_recipient(say.study, say.outcomes.health_costs)
    low, high = interval(each[say.outcomes.strategies.index(say.option)] - each[0]) * (head_count(say.study) or 0.0)
    total = f"{spending(say, spending_on_everyone(say), '')}{_range(say, low, high)}"
    return [
        Line(f"{capitalised(subject)} would {total} for the {say.everyone}."),
        Line("That is the total for those people, and leaves out any who come later."),
    ]


def _rivals_budget(say: Wording) -> list[Line]:
    """With several options, the reader may well take the runner-up instead."""
    rival = say.advice.runner_up
    if rival is None or rival in (say.comparator, say.option):
        return []
    impacts = _impacts(say)
    total, period = (impacts[rival].total, " over five years") if impacts else (spending_on_everyone(say, rival), "")
    need = Need.VITAL if say.advice.confidence in ("close", "toss_up") else Need.USEFUL
    return [Line(f"For comparison, {quoted(rival)} would {spending(say, total, payer='', more='')}{period}.", need)]


def _range(say: Wording, low: float, high: float) -> str:
    if say.money(low) == say.money(high):
        return ""
    if low < 0 < high:
        return f" (anywhere from a saving of {say.money(-low)} to a cost of {say.money(high)})"
    least, most = sorted((abs(low), abs(high)))
    return f" (probably {say.money(least)} to {say.money(most)})"


def _first_and_last(say: Wording, impact: BudgetImpact) -> str:
    years = impact.by_year
    peak = years.index(max(years, key=abs))
    if max(years) - min(years) <= _AGREES * abs(years[peak]):
        return f"That is about {say.money(abs(sum(years)) / len(years))} a year."
    if not any(years[1:]):
        return "All of that falls in year 1."
    later = peak if peak > 0 and abs(years[peak]) > 1.1 * abs(years[-1]) else len(years) - 1
    first, second = (f"{'saves' if years[year] < 0 else 'costs'} {say.money(abs(years[year]))}" for year in (0, later))
    if years[0] * years[later] > 0:
        second = second.partition(" ")[2]
    return f"It {first} in year 1 and {second} in {'its peak, ' if later < len(years) - 1 else ''}year {later + 1}."


def _reconciled(say: Wording, impact: BudgetImpact) -> list[Line]:
    """Why the budget is not the cost for each person times the number of people."""
    lines, whole, starters = [], whole_cost(say), sum(impact.starters)
    everyone_starts = starters >= (1 - _AGREES) * (head_count(say.study) or 0.0)
    if not everyone_starts:
        lines.append(Line(f"Only {number(starters)} people start by then.", Need.VITAL))
    if abs(whole - impact.total) <= _AGREES * abs(impact.total):
        return lines
    total = f"{'a saving' if whole < 0 else 'a cost'} of {say.money(abs(whole))}"
    if say.outcomes.model is None or not everyone_starts:
        return [*lines, Line(f"For everyone, over the whole period, it comes to {total}.", Need.VITAL)]
    if whole < impact.total < 0:
        return [Line(f"The saving grows to {say.money(-whole)}{eventually(say)}.")]
    cause = "Later savings" if whole < impact.total else "Later costs"
    effect = f"turn that into {total}"
    if whole * impact.total > 0:
        change = "raise" if abs(whole) > abs(impact.total) else "cut"
        effect = f"{change} the {'saving' if whole < 0 else 'total'} to {say.money(abs(whole))}"
    return [Line(f"{cause} {effect}{eventually(say)}.")]


def eventually(say: Wording) -> str:
    """When the whole cost has been counted. Under five years would read as sooner than the budget itself."""
    return f" within {number(say.years)} years" if say.years and say.years > 5 else " in the end"


def budget_risk(say: Wording) -> list[Line]:
    """For a funder: the two things that most often break a budget."""
    if (impact := impact_of_option(say)) is None or impact.total <= 0:
        return []
    uptake = min(sum(say.study.reach), 1.0)
    if uptake > 0.95:
        return [Line(f"Each 10% more people adds {say.money(impact.total / 10)}.")]
    return [
        Line(
            f"That assumes {percent(uptake)} of those eligible take part; if all did, "
            f"about {say.money(impact.total / uptake, 2)}."
        )
    ]


def prices(say: Wording) -> list[Line]:
    """For a funder: the most that is worth paying, by each perspective in play."""
    limits = {
        view.perspective: safe_price(say, lever) for view in say.views if (lever := own_price(say, view.perspective))
    }
    if not limits:
        return []
    if len(limits) == len(say.views) and len(set(limits.values())) == 1:
        return [Line(f"Pay no more than {next(iter(limits.values()))}.")]
    parts = [f"{limit} {say.lens(name)}" for name, limit in limits.items()]
    return [Line(f"Pay no more than {', or '.join(parts)}.")]


def for_each_million(say: Wording) -> Line:
    million, each = say.money(1e6), say.findings.effect_per_million()[say.option]
    if each is None:
        return Line(
            f"It adds nothing to health spending, so Pharmac's measure, health for each {million}, does not apply."
        )
    change = f"{'gains' if each >= 0 else 'loses'} {say.health(abs(each), 3)}"
    return Line(
        f"By Pharmac's measure, it {change} for each {million} of net health spending. Pharmac ranks by that, and the "
        "limit used here is not its own."
    )


def budget_headline(say: Wording, strategy: str, impact: BudgetImpact) -> str:
    return f"{quoted(strategy)} would {spending(say, impact.total)} over five years"


def budget_lines(say: Wording, strategy: str, impact: BudgetImpact) -> list[str]:
    """For the budget's own page, where the option and the population can be changed."""
    lines = [
        f"{budget_headline(say, strategy, impact)}{_range(say, *impact.total_interval)}, with "
        f"{number(sum(impact.starters))} people starting.",
        _first_and_last(say, impact),
    ]
    if say.years is None:
        lines.append(COSTS_AT_ONCE)
    elif say.years < len(impact.by_year):
        lines.append("The model follows people for under five years, and counts no cost after it ends.")
    return lines


def spending(say: Wording, amount: float, payer: str = " the health system", more: str = " more") -> str:
    if amount < 0:
        return f"save{payer} {say.money(-amount)}"
    return f"cost{payer} {say.money(amount) if amount else 'nothing'}{more}"
