"""The notes under the reasons: how sure we are, the budget, and who pays and gains."""

from collections.abc import Iterator

import numpy as np

from vopbrief.analysis.budget import impact
from vopbrief.analysis.decision.advice import CLEAR
from vopbrief.analysis.equity.welfare import priority_weight
from vopbrief.analysis.statistics import interval
from vopbrief.analysis.thresholds.price_cuts import price_cuts
from vopbrief.case.schema.context import HEALTH_SYSTEM, PRODUCTIVITY
from vopbrief.errors import Unavailable
from vopbrief.model.cohort.timing import BUDGET_YEARS
from vopbrief.words.offer import Offer
from vopbrief.words.paper.facts import Need, Point, Sentence, tell
from vopbrief.words.paper.perspectives import left_out
from vopbrief.words.style.wording import Wording, capitalised

# Totals that differ by less than this share need no word on why, and a sum this much smaller than another is a trifle.
_AGREES = 0.05
_MOST_BEARERS = 4
# What a gain, and a loss, are to those who bear each kind of cost.
_BEARING = {
    PRODUCTIVITY: ("pays.work_gained", "pays.work_lost"),
    "out_of_pocket": ("pays.saves", "pays.more"),
    "informal_care": ("pays.care_spared", "pays.care_added"),
}


def sureness(say: Wording, offer: Offer) -> Point:
    evidence, advice = say.context.brief.evidence, say.advice
    detail = [tell("sure.basis", basis=evidence.basis)] if evidence.basis else []
    if evidence.certainty:
        chance = advice.chance_for_groups(offer.groups) if offer.groups else advice.probability
        is_clear = (chance or 0.0) >= CLEAR and not advice.crux
        detail.append(tell(f"sure.{evidence.certainty}{'_and_clear' if is_clear else ''}"))
    detail.append(_chance(say, offer))
    if (model := say.outcomes.model) and model.checks and model.checks.unlike:
        detail.append(tell("sure.unlike_saved_draws"))
    if gives_priority(say) and advice.probability is not None and not priority_decides(say):
        detail.append(tell("sure.weighted"))
    if advice.level_with_comparator and not advice.paying_study and (each := advice.worth_of_certainty):
        people = say.findings.people_affected
        key = "sure.worth_of_certainty" if people else "sure.worth_of_certainty_each"
        detail.append(tell(key, Need.IMPORTANT, total=each * (people or 1.0)))
    return Point(tell("heading.sureness"), detail)


def _chance(say: Wording, offer: Offer) -> Sentence:
    advice, shares = say.advice, say.advice.probability_best
    if shares is None:
        return tell("sure.run_once" if say.outcomes.draws == 1 else "sure.no_margins")
    if offer.groups:
        return tell("sure.chance_for_them", share=advice.chance_for_groups(offer.groups))
    if say.several and advice.toss_up and not advice.level_with_comparator:
        return tell("sure.chance_better", share=advice.chance_for_groups(()))
    if say.several:
        if advice.action.kind == "decline":
            return tell("sure.chance_to_stay", share=1 - shares[say.comparator])
        return tell("sure.chance_best", share=shares[say.option])
    if advice.action.kind == "negotiate":
        return tell("sure.chance_at_price", share=shares[say.option])
    on_condition = advice.crux and not advice.level_with_comparator
    return tell("sure.chance_on_condition" if on_condition else "sure.chance", share=shares[say.option])


def period(say: Wording, offer: Offer) -> Sentence:
    """What `offer.budget` covers. A tree has no time, so its total is not tied to five years unless people join."""
    account = offer.account
    timeless = say.years is None and account.years == 1 and account.cash.whole is not None
    in_all = account.cash.five_years is None or (timeless and np.isclose(account.cash.whole or 0.0, offer.budget))
    if say.people is None:
        return tell("period.in_all_crowd" if in_all else "period.five_years_crowd", count=account.people)
    if in_all and account.years > 1:
        return tell("period.joining", years=account.years)
    return tell("period.in_all" if in_all else "period.five_years")


def budget(say: Wording, offer: Offer) -> Point:
    kind, account, total = say.advice.action.kind, offer.account, offer.budget
    heading = tell("heading.budget" if kind in ("fund", "fund_for") else "heading.budget_if_funded")
    if not say.outcomes.knows_health_costs:
        return Point(heading, [tell("budget.unknown")])
    detail = [_at_the_price_sought(say, offer)] if kind == "negotiate" else [_amount(say, offer)]
    in_doubt = [tell("budget.may_cost")] if total < 0 < _highest_likely(say, offer) else []
    if account.cash.five_years is None:
        return Point(heading, [*detail, *in_doubt, tell("budget.untimed")] if total else detail)
    spending, savings = account.cash.spending or 0.0, account.cash.savings or 0.0
    both_matter = min(spending, savings) > 2 * _AGREES * max(spending, savings)
    if both_matter and kind != "negotiate":
        need = Need.ESSENTIAL if say.years is None else Need.IMPORTANT if total < 0 else Need.USEFUL
        detail.append(tell("budget.gross", need, spending=spending, savings=savings))
    detail += in_doubt + ([] if kind == "negotiate" else _first_year(say, offer)) + _in_the_end(say, offer)
    if say.people and say.context.population.rollout[:BUDGET_YEARS][-1] < 1:
        detail.append(tell("budget.slow_start", count=impact.starters(say.context.population, offer.reach).sum()))
    if _is_timeless(say) and (both_matter or total < 0 or account.cash.savings is None):
        detail.append(tell("budget.savings_untimed"))
    return Point(heading, detail)


def _is_timeless(say: Wording) -> bool:
    """Whether every cost falls in a person's first year, as in a tree."""
    yearly = say.outcomes.yearly
    return say.years is None and not (yearly and yearly.mean[HEALTH_SYSTEM][1:].any())


def _amount(say: Wording, offer: Offer) -> Sentence:
    if not (total := offer.budget):
        return tell("budget.nothing")
    said = is_in_the_recommendation(say, offer) and offer.account.cash.five_years is not None
    need = Need.USEFUL if said else Need.ESSENTIAL
    return tell("budget.cost" if total > 0 else "budget.saving", need, total=abs(total), period=period(say, offer))


def is_in_the_recommendation(say: Wording, offer: Offer) -> bool:
    """A yes names its cost."""
    return say.advice.action.kind in ("fund", "fund_for") and say.people is not None and offer.budget > 0


def _first_year(say: Wording, offer: Offer) -> list[Sentence]:
    by_year = offer.account.cash.by_year or [0.0]
    first, peak = by_year[0], int(np.argmax(np.array(by_year) >= max(by_year) - 0.005 * abs(max(by_year))))
    if not (say.years and say.people) or first <= 0 or np.isclose(first, offer.budget):
        return []
    key = "budget.first_year_and_peak" if by_year[peak] > 1.1 * first else "budget.first_year"
    need = Need.ESSENTIAL if offer.budget < 0 else Need.USEFUL
    return [tell(key, need, first=first, peak=by_year[peak], year=peak + 1)]


def _highest_likely(say: Wording, offer: Offer) -> float:
    """The top of the 95% range of the budget. Where that is not kept year by year, the whole cost stands for it."""
    if say.people and say.outcomes.yearly and not offer.groups:
        return say.findings.budget_impact()[say.option].total_interval[1]
    return float(interval(offer.spending_by_draw)[1]) * offer.account.people


def _in_the_end(say: Wording, offer: Offer) -> list[Sentence]:
    whole, total = offer.account.cash.whole, offer.budget
    if whole is None or abs(whole - total) <= _AGREES * abs(total):
        return []
    if not say.years or say.years <= 1:
        key = "budget.whole_cost" if whole > 0 else "budget.whole_saving"
    elif say.advice.action.kind == "negotiate" and whole > 0:
        key = "budget.whole_cost_at_price"
    elif total > 0 and whole < total:
        key = "budget.later_savings" if whole > 0 else "budget.later_savings_reverse"
    else:
        key = "budget.whole_cost_in_time" if whole > 0 else "budget.whole_saving_in_time"
    need = Need.SPARE if key == "budget.whole_cost_at_price" else Need.ESSENTIAL
    return [tell(key, need, total=abs(whole), count=offer.account.people, years=say.years)]


def _at_the_price_sought(say: Wording, offer: Offer) -> Sentence:
    price, option = say.shown_price(say.advice.action.price or 0.0), say.outcomes.strategies.index(say.option)
    change = price_cuts(say.outcomes, say.advice.price_name or "").change_by_year(price)
    if say.people and say.outcomes.yearly:
        starting = impact.starters(say.context.population, sum(say.context.reach))
        total = offer.budget + float(impact.over_five_years(starting, change, option).sum())
    else:
        total = offer.budget + offer.account.people * float(change[:, option].sum() - change[:, 0].sum())
    sought, today = (
        tell("budget.adds" if each >= 0 else "budget.saves", total=abs(each)) for each in (total, offer.budget)
    )
    return tell("budget.at_price", sought=sought, today=today, period=period(say, offer))


def who_pays(say: Wording, offer: Offer) -> Point:
    detail = list(_bearers(say, offer))
    if detail and say.years:
        detail.append(tell("pays.period", min(each.need for each in detail), years=say.years))
    detail += left_out(say)
    # Where priority decides, the reasons have already given each group's health after displaced care.
    if not priority_decides(say):
        detail += [*([] if total_health_falls(say, offer) else displaced_care(say, offer)), *_gap(say, offer)]
    if not say.wider_costs_supplied:
        detail.append(tell("views.none_supplied", Need.SPARE))
    return Point(
        tell("heading.equity" if say.people else "heading.equity_crowd", count=offer.account.people),
        detail + _priority_left_unused(say),
    )


def gives_priority(say: Wording) -> bool:
    """Whether the weight on the worst-off is large enough to be worth a reader's notice."""
    return bool(say.advice.rule.welfare) and priority_weight(say.context, say.judgments.epsilon) > 1 + 2 * _AGREES


def priority_decides(say: Wording) -> bool:
    return say.advice.crux is not None and say.advice.crux.kind == "priority" and not say.advice.action.groups


def _bearers(say: Wording, offer: Offer) -> Iterator[Sentence]:
    costs, named = offer.account.cost, say.context.brief.bearers
    least = _AGREES * max(map(abs, costs.values()))
    notable = [name for name, total in costs.items() if name != HEALTH_SYSTEM and abs(total) > least]
    decides = say.advice.crux is not None and say.advice.crux.kind in ("method", "perspective")
    for rank, name in enumerate(sorted(notable, key=lambda name: (-round(abs(costs[name]) / least), -costs[name]))):
        total, is_loss = abs(costs[name]), costs[name] > 0
        need = Need.SPARE if rank >= _MOST_BEARERS else Need.IMPORTANT
        if (decides and rank == 0) or (is_loss and rank < _MOST_BEARERS):
            need = Need.ESSENTIAL
        if name in _BEARING:
            who = capitalised(named[name]) if named.get(name) else tell(f"bearer.{name}")
            yield tell(_BEARING[name][is_loss], need, who=who, total=total)
        elif named.get(name):
            yield tell("pays.more" if is_loss else "pays.gains", need, who=capitalised(named[name]), total=total)
        else:
            yield tell("pays.cost_rises" if is_loss else "pays.cost_falls", need, category=name, total=total)
        if name == "out_of_pocket" and is_loss and say.advice.rule.welfare:
            worst = offer.by_group[say.worst_off]
            if worst and 0 < worst.cost[name] < total:
                yield tell("pays.worst_off_share", Need.IMPORTANT, total=worst.cost[name])


def total_health_falls(say: Wording, offer: Offer) -> bool:
    """Whether we advise something that displaces more health than it adds. The reasons then say so."""
    going_ahead = say.advice.action.kind in ("fund", "fund_for")
    return going_ahead and 0 < offer.total_health < offer.displaced * (1 - 1e-9)


def displaced_care(say: Wording, offer: Offer) -> list[Sentence]:
    if not (displaced := offer.displaced):
        return []
    gain, whole = offer.total_health, offer.account.cash.whole
    money_meant = tell("displaced.cost" if displaced > 0 else "displaced.saving")
    if say.advice.action.kind == "negotiate" and displaced > 0:
        money_meant = tell("displaced.cost_at_price")
    if whole is not None and whole * displaced < 0:  # Discounting has turned a saving into a cost, or the reverse.
        money_meant = tell("displaced.cost_today" if displaced > 0 else "displaced.saving_today")
    key = "displaced.other_unit"
    if say.time_of:
        key = "displaced.health_against" if displaced > 0 and gain > 0 else "displaced.health"
    need = Need.ESSENTIAL if total_health_falls(say, offer) else Need.IMPORTANT
    return [tell(key, need, the_money=money_meant, total=abs(displaced), gain=gain)]


def _gap(say: Wording, offer: Offer) -> list[Sentence]:
    """On health alone, after displaced care."""
    welfare = say.advice.rule.welfare
    if welfare is None or not (before := np.ptp(welfare.health)):
        return []
    change = np.ptp(welfare.health + np.array(list(offer.health_by_group.values())) / welfare.sizes) - before
    return [tell("gap.widens" if change > 0 else "gap.narrows", Need.IMPORTANT)] if abs(change) > 1e-12 else []


def _priority_left_unused(say: Wording) -> list[Sentence]:
    asked_for = "epsilon" in say.context.judgments.model_fields_set or "epsilon" not in say.findings.defaulted
    if say.judgments.epsilon and asked_for and len(say.context.groups) > 1:
        try:
            say.findings.equity()
        except Unavailable as unavailable:
            return [tell("priority.not_applied", reason=unavailable.reason)]
    return []
