"""What matters most to the advice. It shapes the headline, the key figures and the picture, so they tell one story."""

from dataclasses import dataclass
from typing import Literal
from weakref import WeakKeyDictionary

from vopbrief.analysis.levers import Lever
from vopbrief.words.extras import extras, health_given_up
from vopbrief.words.subgroups import basis, groups_to_target
from vopbrief.words.wording import Wording

Tilt = Literal["priority", "displacement"]


@dataclass(frozen=True)
class Crux:
    """`limit` is an option that passes only because the WTP is above the cost of the care that it displaces."""

    kind: Tilt | Literal["toss_up", "severity", "method", "perspective", "limit", "subgroup", "price", "value"]
    lever: Lever | None = None
    groups: tuple[str, ...] = ()
    # For a subgroup: the kind of judgment on which the advice for everyone else turns.
    unless: str = ""


# Dozens of sentences ask for it.
_found: WeakKeyDictionary[Wording, Crux] = WeakKeyDictionary()


def crux(say: Wording) -> Crux:
    if say not in _found:
        _found[say] = _crux(say)
    return _found[say]


def _crux(say: Wording) -> Crux:
    if say.toss_up:
        groups = [] if say.several else groups_to_target(say)
        plainly = groups and not basis(say, say.option, groups)
        return Crux("subgroup", groups=tuple(groups)) if plainly else Crux("toss_up")
    judgment, groups = _deciding_judgment(say), groups_to_target(say)
    if (
        judgment
        and say.funded
        and judgment.kind not in ("displacement", "severity")
        and say.advice.holds_anyway_for(groups)
    ):
        # An offer that stands whichever way the judgment goes is the safer advice.
        return Crux("subgroup", judgment.lever, tuple(groups), judgment.kind)
    if judgment:
        return judgment
    if say.funded and _limit_is_too_high(say):
        return Crux("limit", first_lever(say, "wtp"))
    if groups and not (say.funded and say.advice.confidence == "clear"):
        return Crux("subgroup", groups=tuple(groups))
    price = own_price(say)
    if price and not (say.funded and (say.several or is_distant_rise(price))):
        return Crux("price", price)
    return Crux("value")


def _deciding_judgment(say: Wording) -> Crux | None:
    advice = say.advice
    if advice.choice_without_priority != advice.recommended:
        return Crux("priority", first_lever(say, "priority", advice.choice_without_priority))
    if say.findings.reference.choice != advice.recommended:
        return Crux("displacement")
    if say.judgments.severity and (severity := first_lever(say, "severity")):
        return Crux("severity", severity)
    if method := first_lever(say, "productivity_method"):
        return Crux("method", method)
    if advice.choice[say.judgments.decision] != advice.recommended:
        return Crux("perspective", first_lever(say, "wider_costs"))
    return None


def first_lever(say: Wording, kind: str, becomes: str | None = None) -> Lever | None:
    return next((each for each in say.advice.levers if each.kind == kind and becomes in (None, each.becomes)), None)


def own_price(say: Wording, perspective: str | None = None) -> Lever | None:
    """The price up to which the option is chosen, if it has just one price of its own."""
    advice, perspective = say.advice, perspective or say.judgments.reference
    for lever in advice.levers if perspective == say.judgments.reference else advice.prices_for(perspective):
        is_own = lever.kind == "price" and advice.own_prices == [lever.name]
        if is_own and say.option == (advice.choice[perspective] if lever.rises else lever.becomes):
            return lever
    return None


def is_distant_rise(lever: Lever, times: float = 1.5) -> bool:
    """A price that would have to rise a long way is a lever, but it is not what decides the case."""
    return lever.kind == "price" and isinstance(lever.now, float) and (lever.at or 0.0) > times * lever.now


def tilt(say: Wording) -> Tilt | None:
    """What makes the advice differ from plain value for money, or takes over half of its margin away."""
    advice, plain = say.advice, say.findings.reference
    if advice.choice_without_priority != advice.recommended:
        return "priority"
    if plain.choice != advice.recommended:
        return "displacement"
    if advice.rule.welfare is None or advice.runner_up is None or plain.close:
        return None
    rival = say.outcomes.strategies.index(advice.runner_up)
    weighted, unweighted = (
        rule.at_means[rule.chosen] - rule.at_means[rival] for rule in (advice.rule, advice.rule_without_priority)
    )
    if weighted < unweighted / 2:
        return "priority"
    in_money = plain.net_benefit[plain.choice] - plain.net_benefit[advice.runner_up]
    return "displacement" if weighted < in_money / 2 else None


def _limit_is_too_high(say: Wording) -> bool:
    extra = extras(say)
    return bool(health_given_up(say)) and extra.health_system < extra.health * say.judgments.wtp
