"""The first reason: whom the option reaches, and what it does for them."""

import math
from collections.abc import Mapping

import numpy as np

from vopbrief.analysis.decision.advice import CLEAR, LIKELY
from vopbrief.case.schema.context import health_of
from vopbrief.words.offer import Offer
from vopbrief.words.paper.facts import Need, Point, Sentence, tell
from vopbrief.words.style.numbers import number
from vopbrief.words.style.wording import Wording, in_prose

# The share of draws from which a change is beyond doubt: the end of its 95% range.
_SURE = 0.975
# Health that is worth less than this share of the money at stake is not what the decision is about.
_SLIGHT = 0.1
# Where other people's health changes too, these must say whose is meant.
_FOR_THEM = {
    "health.same": "health.same_for_them",
    "health.slight": "health.slight_for_them",
    "health.worse": "health.worse_for_them",
    "health.probably_worse": "health.probably_worse_for_them",
    "health.unclear": "health.unclear_for_them",
}
_A_GREAT_DEAL_OF_YEARS, _A_MONTH = 3, 1 / 12


def benefit(say: Wording, offer: Offer) -> Point:
    total, sure = offer.account.health, float(np.mean(offer.gain_by_draw * np.sign(offer.own_health) > 0))
    counts = told_counts(say, offer.account.counts, 2 if say.years or offer.account.years > 1 or not say.people else 3)
    changes = changes_in(say, {name: offer.account.counts[name] for name in counts}, total)
    lead, detail = _lead(say, offer, sure), _reach(say, offer)
    if lead == "health.slight" and sure < LIKELY and not counts:
        return Point(
            tell(_FOR_THEM[lead] if _others(say, offer) else lead),
            [tell("expect.no_difference"), *_others(say, offer), *detail],
        )
    if lead == "health.better":  # The lead has the figures.
        # With a crowd and two counts, it has no room for the years.
        years_apart = say.people is None and say.years and len(counts) > 1
        lead = "health.better_for_a_crowd" if years_apart else _lead_with_figures(say, offer)
        compared = tell("expect.compared_in_time", years=say.years)
        detail.insert(0, compared if years_apart else tell("expect.compared", Need.IMPORTANT))
    elif changes:
        detail.append(
            tell("expect.changes_in_time" if say.years else "expect.changes", changes=changes, years=say.years)
        )
    detail += _health_in_all(say, offer, told_already=not counts)
    if offer.own_health and sure < _SURE:
        detail.append(tell("expect.maybe_no_gain" if offer.own_health > 0 else "expect.maybe_no_loss"))
    else:
        doubtful = [
            name for name in counts if np.mean(offer.count_by_draw(name) * offer.account.counts[name] > 0) < CLEAR
        ]
        detail += [tell("expect.count_in_doubt", what=in_prose(name)) for name in doubtful]
    detail += _others(say, offer)
    account = offer.account
    lead = _FOR_THEM.get(lead, lead) if any(account.other_effects.values()) else lead
    return Point(tell(lead, changes=changes, count=account.people, years=say.years, joining=account.years), detail)


def _others(say: Wording, offer: Offer) -> list[Sentence]:
    counted, sentences = say.context.others_counted(say.judgments.reference), []
    for name, total in offer.account.other_effects.items():
        keys = ("others.loss", "others.gain") if name in counted else ("others.loss_left_out", "others.gain_left_out")
        need = Need.ESSENTIAL if abs(total) > 0.01 * abs(offer.account.health) else Need.IMPORTANT
        sentences += [tell(keys[total > 0], need, categories=[health_of(name)], total=abs(total))] if total else []
    # A gain beside a loss leaves the reader a sum to do.
    if (net := offer.total_health) and any(
        offer.account.other_effects[each] * offer.account.health < 0 for each in counted
    ):
        sentences.append(tell("others.net_gain" if net > 0 else "others.net_loss", total=abs(net)))
    return sentences


def only_option(say: Wording) -> Point:
    effect, cost = say.outcomes.mean.effect[0], say.outcomes.mean.cost[say.judgments.reference][0]
    if say.context.less_is_better:
        return Point(tell("expect.only_option_harm", effect=-effect, measure=say.context.effect_unit, cost=cost), [])
    return Point(tell("expect.only_option", effect=effect, cost=cost), [])


def told_counts(say: Wording, changes: Mapping[str, float], most: int = 2) -> list[str]:
    """The leading count and the next, unless a later one moves the other way: a harm is never left for page two."""
    noticeable = [name for name, change in changes.items() if say.is_noticeable(name, change)]
    names = sorted(noticeable, key=lambda name: name != say.context.brief.lead_with)
    opposed = [name for name in names[1:] if changes[name] * changes[names[0]] < 0]
    return names[:most] if not opposed or opposed[0] in names[:most] else [*names[: most - 1], opposed[0]]


def changes_in(say: Wording, counts: Mapping[str, float], health: float) -> Sentence | None:
    """The counts if there are any, and else the health."""
    if not counts:
        if not health:
            return None
        return _change(-health, say.harm, 3) if say.harm else _change(health, say.units, 3)
    return tell("change.all", changes=[_change(total, in_prose(name), 2) for name, total in counts.items()])


def _change(amount: float, what: str, digits: int) -> Sentence:
    return tell("change.more" if amount > 0 else "change.fewer", amount=number(abs(amount), digits), what=what)


def _lead(say: Wording, offer: Offer, sure: float) -> str:
    if not offer.own_health:
        return "health.same"
    if (
        say.time_of
        and abs(offer.own_health) < _A_MONTH
        and abs(offer.own_health) * say.worth < _SLIGHT * abs(offer.cost)
    ):
        return "health.slight"
    if sure < LIKELY:
        return "health.unclear"
    if offer.own_health < 0:
        return "health.worse" if sure >= _SURE else "health.probably_worse"
    if sure < _SURE:
        return "health.unproven" if say.advice.action.kind == "study" else "health.probably_better"
    return "health.large" if say.time_of and offer.own_health >= _A_GREAT_DEAL_OF_YEARS else "health.better"


def _lead_with_figures(say: Wording, offer: Offer) -> str:
    if say.people is None:
        return "health.better_for_a_crowd_in_time" if say.years else "health.better_for_a_crowd"
    if say.years:
        return "health.better_in_time"
    return "health.better_for_joiners" if offer.account.years > 1 else "health.better"


def _reach(say: Wording, offer: Offer) -> list[Sentence]:
    count, years, population = offer.account.people, offer.account.years, say.context.population
    if say.people is None:
        return [tell("reach.unknown", count=count)]
    all_take_it = offer.uptake > 1 - 1e-9
    if years == 1:
        return [tell("reach.all" if all_take_it else "reach.some", count=count, eligible=count / offer.uptake)]
    steady = math.isclose(population.new_per_year, population.eligible or 0.0) and population.rollout[0] == 1
    reach = tell("reach.yearly" if steady else "reach.joining", each_year=count / years, count=count, years=years)
    return [reach] if all_take_it else [reach, tell("reach.uptake", Need.IMPORTANT, share=offer.uptake)]


def _health_in_all(say: Wording, offer: Offer, told_already: bool) -> list[Sentence]:
    total, each = offer.account.health, abs(offer.own_health)
    sentences = (
        [tell("expect.gain" if total > 0 else "expect.loss", total=abs(total))] if total and not told_already else []
    )
    if say.time_of and (each >= _A_MONTH or total < 0):
        sentences.append(tell("expect.each_gains" if total > 0 else "expect.each_loses", Need.IMPORTANT, each=each))
    return sentences
