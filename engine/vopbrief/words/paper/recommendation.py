"""What the reader is asked to agree to, and on what condition."""

from typing import NamedTuple

from vopbrief.analysis.decision.crux import Crux
from vopbrief.words.offer import advised_offer
from vopbrief.words.paper.catalogue import Text, Writer, joined
from vopbrief.words.paper.facts import Sentence, tell
from vopbrief.words.paper.notes import is_in_the_recommendation, period
from vopbrief.words.paper.perspectives import condition_on_costs, condition_on_others
from vopbrief.words.style.wording import Wording

_MOST_GROUPS_NAMED = 3


def headline(say: Wording) -> Text:
    """The recommendation and its conditions."""
    return joined(Writer(say).each(recommendation(say)))


def provisional_headline(say: Wording) -> Text:
    """For while the model is being run again: the action may yet turn on a price or a group."""
    return Writer(say)(tell("recommend.provisional", choice=say.advice.recommended))


class Glance(NamedTuple):
    """`kind` is yes, no, depends or open."""

    kind: str
    words: str
    headline: str


def at_a_glance(say: Wording) -> Glance:
    """For a case's card."""
    if len(say.outcomes.strategies) == 1:
        return Glance("open", Writer(say)(tell("glance.alone")), headline(say))
    advice, action = say.advice, say.advice.action.kind
    is_disputed = advice.crux or condition_on_others(say) or advice.choice[say.judgments.decision] != advice.recommended
    if is_disputed:
        kind, key = "depends", "glance.depends"
    elif action == "study" or advice.level_with_comparator:
        kind, key = "open", "glance.study" if action == "study" else "glance.close"
    elif action in ("fund", "fund_for"):
        kind, key = "yes", "glance.yes" if action == "fund" else "glance.for_some"
    else:
        kind, key = "no", "glance.price" if action == "negotiate" else "glance.no"
    return Glance(kind, Writer(say)(tell(key)), headline(say))


def recommendation(say: Wording) -> list[Sentence]:
    if len(say.outcomes.strategies) == 1:
        return [tell("recommend.nothing")]
    advice, sentences = say.advice, [_action(say)]
    model = say.outcomes.model
    if model and advice.price_name in model.settings.set and advice.action.kind in ("fund", "fund_for", "study"):
        sentences.append(tell("condition.offer", now=advice.price_now))
    if advice.crux and not advice.action.groups and not advice.level_with_comparator:
        sentences.append(_condition(say, advice.crux))
    if advice.action.groups or not advice.level_with_comparator:
        sentences += condition_on_others(say)
    if advice.paying_study and advice.action.kind != "study":
        sentences.append(tell("recommend.study_too", cost=study_cost(say)))
    return sentences


def study_cost(say: Wording) -> float:
    assert say.advice.paying_study is not None
    name, best = say.advice.paying_study
    return say.context.studies[name].cost(best.shown_size)


def _action(say: Wording) -> Sentence:
    advice, action, offer = say.advice, say.advice.action, advised_offer(say)
    at_cost: Sentence | str = ""
    if is_in_the_recommendation(say, offer):
        at_cost = tell("recommend.at_cost", total=offer.budget, period=period(say, offer))
    saves = offer.spending < 0 and offer.budget <= 0
    match action.kind:
        case "fund_for" if len(action.groups) > _MOST_GROUPS_NAMED:
            return tell("recommend.fund_for_many", names=action.groups, at_cost=at_cost)
        case "fund_for":
            return tell(
                "recommend.fund_for" if action.groups[1:] else "recommend.fund_for_one",
                names=action.groups,
                at_cost=at_cost,
            )
        case "study":
            is_trial = say.context.studies[action.study or ""].arms == 2
            return tell("recommend.trial" if is_trial else "recommend.study", cost=study_cost(say))
        case "fund":
            return tell("recommend.switch" if saves else "recommend.fund", at_cost=at_cost)
        case "negotiate":
            return tell("recommend.negotiate", now=advice.price_now, at=action.price)
    if advice.level_with_comparator:
        return tell("recommend.too_close")
    if say.several:
        return tell("recommend.decline_all")
    if action.price is not None:
        return tell("recommend.decline_at_price", now=advice.price_now)
    return tell("recommend.do_not_switch" if saves else "recommend.decline")


def _condition(say: Wording, crux: Crux) -> Sentence:
    if crux.kind == "method" and crux.lever:
        in_full = crux.lever.now == "human_capital"
        return tell("condition.lost_work_in_full" if in_full else "condition.lost_work_until_replaced")
    if crux.kind == "perspective":
        return condition_on_costs(say)
    return tell(f"condition.{crux.kind}")
