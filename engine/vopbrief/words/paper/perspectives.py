"""Whose costs count, and each perspective that would choose otherwise."""

from vopbrief.case.schema.context import HEALTH_SYSTEM, health_of, whose_health
from vopbrief.words.offer import Offer, advised_offer
from vopbrief.words.paper.facts import Need, Sentence, tell
from vopbrief.words.style.wording import Wording


def then(say: Wording, choice: str) -> Sentence:
    """What would follow if something made `choice` the best."""
    if say.advice.level_with_comparator and not say.advice.action.groups:
        return tell("then.ahead", choice=choice)
    if say.several:
        return tell("then.other", choice=choice)
    if say.advice.action.groups:
        return tell("then.no_for_all" if choice == say.comparator else "then.yes_for_all")
    return tell("then.no" if choice == say.comparator else "then.yes")


def view_of(say: Wording, perspective: str) -> Sentence:
    own, reference = say.counted(perspective), say.counted(say.judgments.reference)
    if say.kind(perspective) == HEALTH_SYSTEM or own == [HEALTH_SYSTEM]:
        return tell("view.budget")
    if set(reference) < set(own):
        return tell("view.wider", categories=[name for name in own if name not in reference])
    return tell("view.named", called=perspective, categories=own)


def dissenters(say: Wording) -> list[str]:
    """Those that choose otherwise, from the one that counts least. Perspectives that count the same are one."""
    advice, by_costs = say.advice, dict[frozenset[str], str]()
    for name in sorted(say.outcomes.counted, key=lambda name: len(say.counted(name))):
        if advice.choice[name] != advice.recommended:
            by_costs.setdefault(frozenset(say.counted(name)), name)
    return list(by_costs.values())


def condition_on_costs(say: Wording) -> Sentence:
    """Names the costs without which the advice would be the decision perspective's, or another's."""
    reference, decision = (say.counted(name) for name in (say.judgments.reference, say.judgments.decision))
    added = [name for name in reference if name not in decision]
    if not set(decision) < set(reference):
        left_out = [name for name in decision if name not in reference]
        return tell("condition.leaving_out" if left_out and not added else "condition.as_counted", categories=left_out)
    if needed := [name for name in added if say.advice.choice_without_counting(name) != say.advice.recommended]:
        return tell("condition.counting", categories=needed)
    accounts = (
        Offer(say, say.advice.choice[name]).account for name in (say.judgments.reference, say.judgments.decision)
    )
    own, rival = (
        each.cost | {health_of(name): -gain for name, gain in each.other_effects.items()} for each in accounts
    )
    return tell("condition.counting_any", categories=[name for name in added if own[name] < rival[name]] or added)


def condition_on_others(say: Wording) -> list[Sentence]:
    """What no crux names: others' health where the perspectives agree, and whatever an offer to some groups needs."""
    advice, groups, deciding = say.advice, say.advice.action.groups, say.counted(say.judgments.decision)
    optional, choice = say.others_in_advice, advice.option if groups else advice.recommended
    if groups:
        optional = [each for each in say.counted(say.judgments.reference) if each in optional or each not in deciding]
    elif advice.crux and advice.crux.kind == "perspective":
        optional = [each for each in optional if each in deciding]
    if needed := [each for each in optional if advice.choice_without_counting(each, groups=groups) != choice]:
        return [tell("condition.counting", categories=needed)]
    if optional[1:] and advice.choice_without_counting(*optional, groups=groups) != choice:
        helping = [each for each in optional if _helps(say, each)]
        return [tell("condition.counting_any", categories=helping or optional)]
    return []


def _helps(say: Wording, category: str) -> bool:
    """Whether counting it favours the action."""
    account = advised_offer(say).account
    gain = account.other_effects[name] if (name := whose_health(category)) else -account.cost[category]
    return gain > 0 if say.funded or say.advice.action.groups else gain < 0


def is_pictured(say: Wording) -> bool:
    """Whether the ways of counting costs decide between two options, and so get page one's picture."""
    crux, priced = say.advice.crux, say.advice.action.kind == "negotiate"
    return crux is not None and crux.kind in ("method", "perspective") and not (say.several or say.toss_up or priced)


def dissent(say: Wording, offer: Offer) -> list[Sentence]:
    """One sentence for each perspective that disagrees, and the price that would end the dispute."""
    sentences = []
    for name in dissenters(say):
        other, cost, health = say.advice.under(reference=name), offer.cost_to(name), offer.health_to(name)
        outcome = tell("then.level") if other.toss_up else then(say, other.recommended)
        if health > 0 and cost > 0 and not (say.several or offer.groups or is_pictured(say)):
            sentences.append(tell("views.differs_at_ratio", view=view_of(say, name), each=cost / health, then=outcome))
        else:
            sentences.append(tell("views.differs", view=view_of(say, name), then=outcome))
    if (at := price_for_all(say)) is not None:
        sentences.append(tell("views.its_price_ends_it" if say.several else "views.price_ends_it", at=at))
    return sentences


def price_for_all(say: Wording) -> float | None:
    """Where the advice is yes and a perspective says no: the price at which every one says yes."""
    advice = say.advice
    if advice.action.kind != "fund" or not dissenters(say):
        return None
    prices = {each.name: each.at for each in advice.price_under if each.kind == "perspective"}
    needed = [prices.get(name) for name in dissenters(say)]
    return None if None in needed else min(at or 0.0 for at in needed)


def whose_costs(say: Wording, offer: Offer) -> list[Sentence]:
    if not (say.wider_costs_supplied or say.others_supplied):
        needed = None if say.toss_up else say.advice.wider_cost_needed()
        to_matter = (
            [tell("views.costs_needed" if needed > 0 else "views.savings_needed", each=abs(needed))] if needed else []
        )
        return [tell("views.none_supplied"), *to_matter]
    sentences = [tell("views.counted", categories=say.counted(say.judgments.reference)), *dissent(say, offer)]
    if len(say.distinct_perspectives) > 1 and not dissenters(say):
        sentences.append(tell("views.agree"))
    return sentences + left_out(say) + ([] if say.wider_costs_supplied else [tell("views.none_supplied")])


def left_out(say: Wording) -> list[Sentence]:
    """Costs that are in the evidence, and that no perspective counts."""
    counted = {category for name in say.outcomes.counted for category in say.counted(name)}
    uncounted = [name for name, means in say.outcomes.category_means.items() if name not in counted and means.any()]
    return [tell("views.left_out", Need.ESSENTIAL, categories=uncounted)] if uncounted else []
