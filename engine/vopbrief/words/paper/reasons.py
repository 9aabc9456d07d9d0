"""The further reasons: the groups, the priority, the rivals or the study on which the action rests."""

from vopbrief.analysis.decision.crux import on_value_alone
from vopbrief.case.schema.context import health_of
from vopbrief.words.offer import Offer
from vopbrief.words.paper.benefit import changes_in, told_counts
from vopbrief.words.paper.facts import Need, Point, Sentence, tell
from vopbrief.words.paper.notes import displaced_care, period, priority_decides, total_health_falls
from vopbrief.words.paper.perspectives import then
from vopbrief.words.paper.price import price_reason
from vopbrief.words.style.wording import Wording


def further_reasons(say: Wording, offer: Offer) -> list[Point]:
    found = [
        _the_rest(say, offer) if offer.groups else None,
        _priority(say, offer) if priority_decides(say) else _health_falls(say, offer),
        _rivals(say, offer) if say.several else None,
        price_reason(say),
        _study(say),
    ]
    return [point for point in found if point]


def _health_falls(say: Wording, offer: Offer) -> Point | None:
    return Point(tell("displaced.lead"), displaced_care(say, offer)) if total_health_falls(say, offer) else None


def _the_rest(say: Wording, offer: Offer) -> Point:
    advice, reached = say.advice, zip(say.outcomes.subgroups, say.context.reach, strict=True)
    rest = Offer(say, say.option, [name for name, reach in reached if reach and name not in offer.groups])
    detail = []
    if rest.health <= 0:
        detail.append(tell("groups.rest_gain_nothing", count=rest.account.people))
    else:
        if rest.cost > 0:
            detail.append(tell("groups.rest_ratio", count=rest.account.people, each=rest.cost / rest.health))
        forgone = _differences(say, Offer(say, say.comparator, rest.groups), rest, 1)
        key = "groups.rest_lose_and_save" if rest.budget > 0 else "groups.rest_lose"
        detail.append(tell(key, changes=forgone, cost=rest.budget, period=period(say, rest)))
    if not on_value_alone(advice, say.option, offer.groups):
        detail.append(tell("groups.by_priority" if say.judgments.epsilon else "groups.by_displacement"))
    if say.funded and advice.crux and not advice.toss_up:
        detail.append(tell("groups.all_if", Need.IMPORTANT, condition=tell(f"groups.if_{advice.crux.kind}")))
    return Point(tell("groups.lead_rest"), detail)


def _priority(say: Wording, offer: Offer) -> Point:
    advice, health = say.advice, offer.shown_by_group
    gainers = [name for name, total in health.items() if total > 0]
    gained, lost = sum(health[name] for name in gainers), -sum(total for total in health.values() if total < 0)
    key = "priority.gain_and_loss" if gained and lost else "priority.gain" if gained else "priority.loss"
    named = gainers if gained and lost else []
    if named and say.worst_off not in named:  # Whichever side the worst-off are on is the one to name.
        key, named = "priority.loss_and_gain", [name for name, total in health.items() if total < 0]
    detail = [tell(key, who=_who(say, named), total=gained or lost, lost=lost)]
    lever = advice.crux.lever if advice.crux else None
    if say.several or advice.level_with_comparator or lever is None:
        without = tell("priority.without", then=then(say, advice.choice_without_priority))
        return Point(tell("priority.lead_decides"), [*detail, without])
    if say.funded and lost > gained:
        detail.append(tell("priority.total_falls", total=lost - gained))
    if not say.funded and gained > lost:
        detail.append(tell("priority.total_given_up", total=gained - lost))
    detail.append(tell("priority.threshold_yes" if say.funded else "priority.threshold_no", at=lever.at))
    return Point(tell("priority.lead_favours" if say.funded else "priority.lead_against"), detail)


def _who(say: Wording, names: list[str]) -> Sentence:
    groups = say.context.groups
    from_the_worst = sorted(groups, key=lambda name: groups[name].baseline_health or 0.0)
    if not names:
        return tell("priority.all_groups")
    if set(names) == set(from_the_worst[: len(names)]):
        return tell("priority.worst_off_groups" if names[1:] else "priority.worst_off", count=len(names))
    return tell("priority.some_groups" if names[2:] else "priority.named", count=len(names), names=names)


def _rivals(say: Wording, offer: Offer) -> Point | None:
    advice = say.advice
    if advice.action.kind != "fund":
        return None
    if advice.toss_up and advice.runner_up not in (None, say.comparator):
        rival = Offer(say, advice.runner_up)
        changes = _differences(say, offer, rival, 2)
        against = [tell("rivals.against", rival=rival.strategy, changes=changes)] if changes else []
        if extra := offer.budget - rival.budget:
            key = "rivals.against_dearer" if extra > 0 else "rivals.against_cheaper"
            against.append(tell(key, total=abs(extra), period=period(say, offer)))
        return Point(tell("rivals.lead_level", rival=rival.strategy), against)
    rivals = [Offer(say, name) for name in say.outcomes.strategies[1:] if name != say.option]
    scores = dict(zip(say.outcomes.strategies, advice.rule.at_means.tolist(), strict=True))
    told = [max(rivals, key=lambda rival: scores[rival.strategy])]
    if healthier := [rival for rival in rivals if rival.health > offer.health]:
        told.append(max(healthier, key=lambda rival: scores[rival.strategy]))
    detail = [_turned_down(say, offer, rival) for rival in dict.fromkeys(told)]
    if (gain := offer.health - told[0].health) > 0 and (cost := offer.cost - told[0].cost) > 0:
        detail.insert(1, tell("rivals.step", Need.IMPORTANT, each=cost / gain))
    return Point(tell("rivals.lead_best", count=len(say.outcomes.strategies)), detail)


def _turned_down(say: Wording, offer: Offer, rival: Offer) -> Sentence:
    health, cost = rival.health - offer.health, rival.cost - offer.cost
    if health * say.worth > cost:
        return tell("rivals.weighted", rival=rival.strategy)
    if not (changes := _differences(say, rival, offer, 1)):
        return tell("rivals.no_better", Need.IMPORTANT, rival=rival.strategy)
    if health > 0:
        return tell("rivals.dearer", rival=rival.strategy, changes=changes, each=cost / health)
    key = "rivals.cheaper" if rival.budget < offer.budget else "rivals.beaten"
    return tell(key, rival=rival.strategy, changes=changes)


def _differences(say: Wording, one: Offer, other: Offer, most: int) -> Sentence | None:
    """In counts if there are any, and else in health. No count shows what other people gain."""
    counted = say.context.others_counted(say.judgments.reference)
    if others := [name for name in counted if one.account.other_effects[name] != other.account.other_effects[name]]:
        changes = changes_in(say, {}, one.total_health - other.total_health)
        return changes and tell("change.counting", changes=changes, categories=[*map(health_of, others)])
    counts = {name: total - other.account.counts[name] for name, total in one.account.counts.items()}
    gain = one.account.health - other.account.health
    return changes_in(say, {name: counts[name] for name in told_counts(say, counts)[:most]}, gain)


def _study(say: Wording) -> Point | None:
    if say.advice.paying_study is None:
        return None
    name, best = say.advice.paying_study
    plan = say.context.studies[name]
    key = "study.trial" if plan.arms == 2 else "study.years" if plan.design == "poisson" else "study.people"
    detail = [tell(key, size=best.shown_size), tell("study.worth", worth=best.net_benefit + best.cost)]
    return Point(tell("study.lead_trial" if plan.arms == 2 else "study.lead"), detail)
