"""The price: the one to seek, and the assumptions on which it rests."""

import math
from collections.abc import Iterator

from vopbrief.analysis.decision.rule import Rule
from vopbrief.analysis.thresholds.prices import PriceUnder, highest_price
from vopbrief.analysis.thresholds.reruns import reruns
from vopbrief.words.paper.facts import Need, Point, Sentence, tell
from vopbrief.words.paper.perspectives import price_for_all, view_of
from vopbrief.words.paper.value import across_a_cut_off
from vopbrief.words.style.wording import Wording

# Another assumption's price is told if it differs by more than this share.
_DIFFERS = 0.2
_TOO_LOW, _MOST_NAMED = 0.95, 3


def price_reason(say: Wording) -> Point | None:
    """For an option that is turned down, and has a price."""
    advice, action = say.advice, say.advice.action
    if action.kind == "negotiate":
        if_level = "price.cut_to_be_likely" if say.outcomes.uncertain else "price.cut_to_break_the_tie"
        key = if_level if advice.level_with_comparator else "price.cut"
        return Point(tell("price.lead_seek"), [tell(key, at=action.price), *other_prices(say)])
    if action.kind != "decline" or advice.level_with_comparator:
        return None
    if action.price is not None:
        return Point(tell("price.lead_out_of_reach"), [tell("price.out_of_reach", at=action.price), *other_prices(say)])
    with_lever = {lever.name for lever in advice.levers if lever.kind == "price"}
    if advice.own_prices and with_lever.isdisjoint(advice.own_prices):
        lead = tell("price.lead_futile" if advice.price_name else "price.lead_futile_each")
        return Point(lead, [tell("price.futile", names=advice.own_prices), *other_prices(say)])
    return None


def differing_prices(say: Wording) -> list[PriceUnder]:
    """The furthest first."""
    own = say.advice.highest_price or 0.0
    found = [each for each in say.prices_under if abs((each.at or 0.0) - own) > _DIFFERS * own]
    return sorted(found, key=lambda each: -abs((each.at or 0.0) - own))


def other_prices(say: Wording) -> list[Sentence]:
    # Where the reasons give the price that would end a dispute between perspectives, it is not given again.
    told = price_for_all(say)
    found = [each for each in differing_prices(say) if each.kind != "perspective" or told is None or each.at != told]
    named = found if len(found) <= _MOST_NAMED + 1 else found[:_MOST_NAMED]
    sentences = [tell(_how_it_stands(say, each.at), assumption=assumption(say, each), at=each.at) for each in named]
    if rest := [each.at or 0.0 for each in found[len(named) :]]:
        sentences.append(tell("price.under_the_rest", Need.IMPORTANT, low=min(rest), high=max(rest)))
    if say.advice.action.kind == "negotiate" and not say.toss_up:
        # A negotiator should also know of anything that makes the price to seek too high.
        sought = say.shown_price(say.advice.action.price or 0.0)
        lower = [each for each in say.prices_under if each not in found and (each.at or 0.0) < _TOO_LOW * sought]
        sentences += [
            tell("price.under", Need.IMPORTANT, assumption=assumption(say, each), at=each.at)
            for each in lower
            if each.at
        ]
    return sentences + list(_across_a_band(say))


def _how_it_stands(say: Wording, at: float | None) -> str:
    if at is None:
        return "price.under_none"
    covers_the_price = at >= (say.advice.price_now or 0.0)
    if covers_the_price == say.funded or say.toss_up:
        return "price.under"
    return "price.under_covers" if covers_the_price else "price.under_reverses"


def assumption(say: Wording, price: PriceUnder) -> Sentence:
    match price.kind:
        case "perspective":
            return view_of(say, price.name)
        case "scenario":
            return tell("assume.scenario", called=price.name)
        case "severity":
            return tell("assume.no_severity" if say.judgments.severity else "assume.severity")
    return tell(f"assume.{price.name}")


def _across_a_band(say: Wording) -> Iterator[Sentence]:
    name, judgments = say.advice.price_name, say.judgments
    for outcomes in across_a_cut_off(say) if name else ():
        rule = Rule(outcomes, judgments.reference, judgments.wtp, judgments.epsilon)
        at = highest_price(outcomes, rule, reruns(outcomes).prices[name or ""], outcomes.strategies.index(say.option))
        if at is not None and math.isfinite(at):
            yield tell("price.band", at=at)
