"""Each lever as a clause for after "if", in terms that need no knowledge of the model."""

import re

from vopbrief.analysis.levers import Lever
from vopbrief.words.inputs import input_value, is_money, price_change, risk_named, safe_price
from vopbrief.words.numbers import number, percent, rounded_away
from vopbrief.words.severity import times
from vopbrief.words.verdict import LOST_WORK
from vopbrief.words.wording import Wording, quoted

# A percentage of something else is misread as a percentage of people.
_COMPARISON = re.compile(r"\b(compared|relative|versus|vs)\b", re.IGNORECASE)


def condition(say: Wording, lever: Lever) -> str:
    if lever.kind == "productivity_method":
        return f"lost work counted {LOST_WORK[lever.name]}, as in some countries"
    if lever.kind == "severity":
        return (
            "severe illness got no extra weight"
            if lever.now == "on"
            else f"health gains counted {times(say)}, as NICE counts them in an illness this severe"
        )
    assert lever.at is not None and isinstance(lever.now, float)
    side = "over" if lever.rises else "under"
    match lever.kind:
        case "price":
            return _price(say, lever)
        case "input":
            return _input(say, lever, lever.now, rounded_away(lever.at, lever.now))
        case "discount_rate":
            return _rate(say, lever.now, rounded_away(lever.at, lever.now))
        case "wtp":
            return f"a {say.unit} were worth {side} {say.threshold(lever.at)}"
        case "priority":
            return f"the health of the worst-off counted {side} {say.weight(lever.at)} times as much"
        case "wider_costs":
            return _share(say, lever.at)
    change = say.money(abs(rounded_away(lever.at - lever.now, 0.0)), 6)
    subject = quoted(lever.name) if say.several else "it"
    if lever.rises:
        return f"{subject} cost a further {change} a person"
    return f"{subject} cost {change} less a person"


def _price(say: Wording, lever: Lever) -> str:
    model = say.outcomes.model
    prices = [each for each in model.case.parameters.values() if each.role == "price"] if model else []
    obvious = (
        len(prices) == 1 and bool(say.advice.own_prices) and not say.several and "price" in prices[0].label.lower()
    )
    name = "the price" if obvious else say.parameter_in_prose(lever.name)
    size = f" (a {price_change(lever)})" if lever.now else ""
    return f"{name} {'rose past' if lever.rises else 'fell to'} {safe_price(say, lever, period=obvious)}{size}"


def _input(say: Wording, lever: Lever, before: float, after: float) -> str:
    if risk := risk_named(say, lever.name):
        now, then = (f"{percent(abs(ratio - 1))} {'lower' if ratio < 1 else 'higher'}" for ratio in (before, after))
        return f"the risk of {risk} were {then}, not {now}"
    subject_name = say.parameter_in_prose(lever.name)
    # An aside that a comma opens must be closed before the verb.
    name = f"{subject_name}," if subject_name.count(", ") == 1 else subject_name
    now, then = (input_value(say, lever.name, value, period=False) for value in (before, after))
    if is_money(say, lever.name) or (now.endswith("%") and not _COMPARISON.search(name)):
        return f"{name} were {then}, not {now}"
    if lever.health_change and 0.02 < abs(lever.health_change[1]) < 1:
        strategy, change = lever.health_change
        gain = f"the health gain from {quoted(strategy)}" if say.several else "the health gain"
        size = f"{percent(abs(change))} {'smaller' if change < 0 else 'larger'}"
        return f"{gain} were {size} than estimated (it depends on {subject_name})"
    if before > 0 and after > 0:
        return f"{name} were {percent(abs(after / before - 1))} {'higher' if lever.rises else 'lower'} than estimated"
    return f"{name} were {then}, not {now}"


def _rate(say: Wording, before: float, after: float) -> str:
    assert say.outcomes.model is not None
    settings, rate = say.outcomes.model.settings, f"{number(100 * after, 6)}%"
    if settings.discount_costs != settings.discount_effects:
        return f"future costs and health both counted {rate} less for each year ahead"
    weight = "less" if after > before else "more"
    return f"we gave the future {weight} weight (taking off {rate} a year, not {number(100 * before, 6)}%)"


def _share(say: Wording, share: float) -> str:
    reference, decision = (say.counted(name) for name in (say.judgments.reference, say.judgments.decision))
    if set(decision) < set(reference):
        names = say.costs_named(name for name in reference if name not in decision)
        return f"the effect on {names} were valued at under {percent(share)} of our estimate"
    if set(reference) < set(decision):
        names = say.costs_named(name for name in decision if name not in reference)
        return f"we also counted over {percent(1 - share)} of the effect on {names}"
    return f"the costs counted moved {percent(1 - share)} of the way to {say.costs_named(decision)}"
