"""What would change the advice, in the few sentences of page one."""

import math
from collections.abc import Iterator

from vopbrief.analysis.decision.advice import CLEAR
from vopbrief.analysis.decision.crux import good_value_for, passes_over_worse_off
from vopbrief.analysis.thresholds.levers import Lever
from vopbrief.words.offer import Offer
from vopbrief.words.paper.facts import Need, Point, Sentence, tell
from vopbrief.words.paper.notes import period
from vopbrief.words.paper.perspectives import then
from vopbrief.words.paper.price import differing_prices, other_prices
from vopbrief.words.style.inputs import is_plain_amount
from vopbrief.words.style.numbers import rounded_away, rounded_down
from vopbrief.words.style.wording import Wording

_UNLIKELY = 0.2
_NEEDS = (Need.ESSENTIAL, Need.IMPORTANT, Need.USEFUL)
# These change the advice outright, so a reader is always told of the first few.
_OUTRIGHT, _MOST_OUTRIGHT = ("productivity_method", "scenario", "severity"), 3


def what_would_change(say: Wording, offer: Offer) -> Point:
    advice = say.advice
    if offer.groups:
        detail = list(_for_groups(say, offer))
    else:
        detail = list(_settling_a_toss_up(say)) if advice.level_with_comparator else []
        if advice.action.kind == "fund" and advice.highest_price is not None:
            detail += _price_rise(say)
        levers = _worth_telling(say)
        outright = [lever for lever in levers if lever.kind in _OUTRIGHT][:_MOST_OUTRIGHT]
        detail += [_lever(say, lever, Need.ESSENTIAL) for lever in outright]
        detail += _subgroups(say)
        moved = [lever for lever in levers if lever.at is not None]
        detail += [_lever(say, lever, need) for lever, need in zip(moved, _NEEDS[bool(detail) :], strict=False)]
    if advice.untested:
        detail.append(tell("lever.untested", kinds=[tell(f"untested.{kind}") for kind in advice.untested]))
    return Point(tell("heading.change"), detail or _robust(say))


def _price_rise(say: Wording) -> list[Sentence]:
    advice, others = say.advice, other_prices(say)
    at, now = advice.highest_price or 0.0, advice.price_now or 0.0
    becomes = next((lever.becomes for lever in advice.levers if lever.name == advice.price_name), say.comparator)
    need = Need.ESSENTIAL if others or at < 2 * now else Need.IMPORTANT
    return [tell("price.fair" if others else "price.ceiling", need, at=at, now=now, then=then(say, becomes)), *others]


def _worth_telling(say: Wording) -> list[Lever]:
    """The plausible levers that the reasons have not already given."""
    advice = say.advice
    crux = advice.crux.kind if advice.crux else None
    has_price = advice.action.price is not None
    priced = {(each.kind, each.name) for each in differing_prices(say)} if has_price and not say.toss_up else set()

    def is_told(lever: Lever) -> bool:
        return (
            (say.toss_up and lever.at is not None)  # Every number is then at its break-even, so the amounts are noise.
            or (has_price and (lever.name == advice.price_name or lever.kind == "cost"))
            or (lever.kind, lever.name) in priced
            or (lever.kind, crux) in (("priority", "priority"), ("wider_costs", "method"))
        )

    return [lever for lever in advice.levers if lever.plausible and not is_told(lever)]


def _lever(say: Wording, lever: Lever, need: Need) -> Sentence:
    outcome = then(say, lever.becomes)
    if lever.kind == "scenario":
        return tell("lever.scenario", need, called=lever.name, then=outcome)
    sampled = lever.kind == "input" and lever.name in say.outcomes.parameters
    key = "lever.unlikely" if sampled and lever.chance < _UNLIKELY else "lever.any"
    return tell(key, need, condition=_condition(say, lever), then=outcome)


def _settling_a_toss_up(say: Wording) -> Iterator[Sentence]:
    advice = say.advice
    yield tell("lever.small_changes", Need.USEFUL if advice.probability else Need.ESSENTIAL)
    if advice.price_name is None:
        if 0 < (saving := advice.saving_to_be_likely() or 0.0) < Offer(say).spending:
            yield tell("lever.likely_at_saving", each=rounded_away(saving, 0.0))
        return
    if advice.likely_price and advice.action.kind == "study":
        yield tell("lever.likely_at_price", at=advice.likely_price, now=advice.price_now)
    if (advice.chance_if_free() or 0.0) >= CLEAR:
        yield tell("lever.clear_if_free")


def _for_groups(say: Wording, offer: Offer) -> Iterator[Sentence]:
    # The advice is made group by group, so it changes as soon as the weakest of them fails.
    advice, whom = say.advice, tell("groups.one_of_them" if offer.groups[1:] else "groups.them")
    prices = [at for name in offer.groups if (at := advice.highest_price_for([name])) is not None]
    if prices:
        yield tell("groups.price_rise", at=min(prices), now=advice.price_now, whom=whom)
    elif spare := [each for name in offer.groups if (each := advice.cost_to_spare([name]))]:
        yield tell("groups.spare", each=min(spare), whom=whom)
    levers = [lever for lever in _worth_telling(say) if lever.kind not in ("subgroup", "cost")]
    yield from (_lever(say, lever, need) for lever, need in zip(levers, _NEEDS[1:], strict=False))


def _subgroups(say: Wording) -> Iterator[Sentence]:
    """A finding, and never advice to leave out the worse-off."""
    advice = say.advice
    for choice in dict.fromkeys(lever.becomes for lever in advice.levers if lever.kind == "subgroup"):
        offered = choice if say.several else say.option
        if not (names := good_value_for(advice, offered)):
            yield tell("groups.none", Need.IMPORTANT)
            continue
        unfair, limited = passes_over_worse_off(advice, offered, names), Offer(say, offered, names)
        if say.funded and not say.several and not unfair and limited.budget > 0:
            yield tell("groups.limited", names=names, cost=limited.budget, period=period(say, limited))
        else:
            need = Need.IMPORTANT if say.several and not unfair else Need.ESSENTIAL
            yield tell("groups.other_choice" if say.several else "groups.only", need, names=names, choice=offered)
        if unfair:
            yield tell("groups.not_advised")


def _robust(say: Wording) -> list[Sentence]:
    advice = say.advice
    if say.toss_up:
        return [tell("lever.small_changes_between")]
    if any(lever.plausible for lever in advice.levers):
        return []
    robust = tell("lever.only_together" if advice.confidence in ("likely", "close") else "lever.robust")
    # The limit at which it changes is only the cost for each healthy year again, and a price says more than a cost.
    said = ("wtp", "cost") if advice.own_prices else ("wtp",)
    nearest = next((lever for lever in advice.levers if lever.at is not None and lever.kind not in said), None)
    condition = _condition(say, nearest) if nearest else None
    # A distant change to an input that only the modeller knows would puzzle a reader more than it reassures.
    if condition is None or condition.key in ("if.input_higher", "if.input_lower"):
        return [robust]
    return [robust, tell("lever.nearest", Need.USEFUL, condition=condition)]


def _condition(say: Wording, lever: Lever) -> Sentence:
    """What follows "if", in terms that need no knowledge of the model."""
    if lever.kind == "productivity_method":
        return tell(f"if.{lever.name}")
    if lever.kind == "severity":
        return tell("if.no_severity" if lever.now == "on" else "if.severity")
    (now, at), rises = lever.move, lever.rises
    match lever.kind:
        case "price" if lever.name == say.advice.price_name:
            return tell("if.own_price_rose" if rises else "if.own_price_fell", at=at)
        case "price":
            return tell("if.price_rose" if rises else "if.price_fell", called=lever.name, at=rounded_down(at, now))
        case "input":
            return _input(say, lever, now, rounded_away(at, now))
        case "discount_rate":
            same = say.outcomes.model is not None and say.outcomes.model.settings.discount_effects == now
            return tell("if.discount_rate" if same else "if.discount_rates", at=rounded_away(at, now), now=now)
        case "wtp":
            return tell("if.limit_over" if rises else "if.limit_under", at=at * say.health_weight)
        case "priority":
            return tell("if.priority_over" if rises else "if.priority_under", at=at)
        case "wider_costs":
            return _wider_costs(say, at)
    return tell("if.cost_more" if rises else "if.cost_less", choice=lever.name, each=abs(rounded_away(at - now, 0.0)))


def _input(say: Wording, lever: Lever, now: float, at: float) -> Sentence:
    if not is_plain_amount(say, lever.name):
        if lever.health_change and not say.others_in_advice and _acts_on_health_alone(say, lever):
            choice, change = lever.health_change
            keys = (
                ("if.its_gain_larger", "if.its_gain_smaller") if say.several else ("if.gain_larger", "if.gain_smaller")
            )
            return tell(keys[change < 0], choice=choice, share=abs(change))
        if now > 0 and at > 0:
            return tell("if.input_higher" if at > now else "if.input_lower", called=lever.name, share=abs(at / now - 1))
    return tell("if.input_were", called=lever.name, at=at, now=now)


def _acts_on_health_alone(say: Wording, lever: Lever) -> bool:
    """Whether the change in health that it brings would change the advice by itself, with costs as they are."""
    assert lever.health_change is not None
    choice, change = lever.health_change
    scores = dict(zip(say.outcomes.strategies, say.advice.rule.at_means.tolist(), strict=True))
    margin, worth = scores[say.advice.recommended] - scores[lever.becomes], Offer(say, choice).health * say.worth
    return 0.02 < abs(change) < 1 and math.isclose(abs(change) * worth, margin, rel_tol=0.02)


def _wider_costs(say: Wording, share: float) -> Sentence:
    reference, decision = (say.counted(name) for name in (say.judgments.reference, say.judgments.decision))
    if set(decision) < set(reference):
        return tell(
            "if.wider_costs_smaller", categories=[name for name in reference if name not in decision], share=share
        )
    if set(reference) < set(decision):
        added = [name for name in decision if name not in reference]
        return tell("if.wider_costs_counted", categories=added, share=1 - share)
    return tell("if.other_costs_counted", categories=decision, share=1 - share)
