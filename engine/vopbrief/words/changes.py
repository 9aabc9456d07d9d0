"""What would change the advice, in the few sentences of page one."""

from itertools import groupby

from vopbrief.analysis.levers import Lever
from vopbrief.words import subgroups
from vopbrief.words.conditions import condition
from vopbrief.words.crux import crux, is_distant_rise
from vopbrief.words.extras import extras, verb
from vopbrief.words.line import Line, Need
from vopbrief.words.numbers import in_words, one_in, rounded_away
from vopbrief.words.wording import Wording, capitalised, listed, quoted

_NEEDS = (Need.ESSENTIAL, Need.VITAL, Need.IMPORTANT)
_UNTESTED = {
    "price": "prices",
    "productivity_method": "how lost work is counted",
    "scenario": "its scenarios",
    "input": "the inputs",
    "discount_rate": "discount rates",
}


def what_would_change(say: Wording) -> list[Line]:
    """Up to three plausible levers; else that the advice is robust, and the nearest."""
    sentences = _sentences(say)
    if say.toss_up:
        sentences.insert(0, _what_would_settle_it(say))
    lines = [Line(text, need) for text, need in zip(sentences, _NEEDS, strict=False)]
    if futile := _futile_price_cut(say):
        lines = [Line(futile), *(lines or [Line("Nor would any other plausible change that was tested.")])]
    if kinds := say.advice.untested:
        untested = listed([_UNTESTED[kind] for kind in kinds], "or")
        return [*lines, Line(f"The model is too large to test {untested} here, so there may be other things.")]
    return lines or [Line(_robust(say))]


def count_of_the_rest(say: Wording, shown: list[str], listed_on: str) -> str:
    """`shown` are the sentences that page one had room for."""
    rest = sum(text not in shown for text in _sentences(say))
    return f"{capitalised(in_words(rest))} more: see {listed_on}." if rest else ""


def _worth_telling(say: Wording) -> list[Lever]:
    """The plausible levers that add to the headline, with the one behind it first."""
    found = crux(say)
    priced = any(lever.kind == "price" and lever.name in say.advice.own_prices for lever in say.advice.levers)

    def adds_nothing(lever: Lever) -> bool:
        return (
            (say.toss_up and lever.at is not None)  # Every number is then at its break-even, so the amounts are noise.
            or is_distant_rise(lever, times=2)
            or (lever.kind == "cost" and priced)
            or (lever.kind == "wider_costs" and found.kind == "method")
            or (
                lever.kind == "subgroup"
                and bool(found.groups)
                and (say.funded or say.toss_up or lever.name in found.groups)
            )
        )

    told = [lever for lever in say.advice.levers if lever.plausible and not adds_nothing(lever)]
    return sorted(told, key=lambda lever: (lever is not found.lever, lever.kind != "severity", is_distant_rise(lever)))


def _sentences(say: Wording) -> list[str]:
    """Groups that share a best option share a sentence."""
    sentences = []
    for kind, alike in groupby(_worth_telling(say), key=lambda lever: lever.kind):
        if kind == "subgroup":
            by_choice: dict[str, list[Lever]] = {}
            for lever in alike:
                by_choice.setdefault(lever.becomes, []).append(lever)
            sentences += [subgroups.finding(say, each) for each in by_choice.values()]
        elif kind == "scenario":
            sentences += [f"In the scenario {quoted(each.name)}, {_outcome(say, each)}." for each in alike]
        else:
            sentences += [
                f"If {condition(say, each)}, {_outcome(say, each)}{_how_likely(say, each)}." for each in alike
            ]
    return sentences


def _outcome(say: Wording, lever: Lever) -> str:
    if say.toss_up:
        return f"{quoted(lever.becomes)} would be ahead"
    if say.several:
        return f"choose {quoted(lever.becomes)}"
    action = f"do not {verb(say)} it" if say.funded else f"{verb(say)} it"
    if crux(say).groups:
        return f"it would {'fail' if say.funded else 'pass'} for all groups taken together"
    return action


def _how_likely(say: Wording, lever: Lever) -> str:
    sampled = lever.kind == "input" and lever.name in say.outcomes.parameters
    return f"; the chance of that is {one_in(lever.chance)}" if sampled else ""


def _what_would_settle_it(say: Wording) -> str:
    saving = say.advice.saving_to_be_clear()
    if not saving:
        return f"Any change in cost, in health gained or in the worth of a {say.unit} would tip it."
    if 0 < extras(say).health_system < saving:
        return (
            f"Only better evidence could settle it: even at no extra cost, {quoted(say.option)} is not a clear choice."
        )
    amount, whom = say.money(rounded_away(saving, 0.0), 6), " for everyone" if crux(say).groups else ""
    return (
        f"Small changes tip it either way. {quoted(say.option)} would be the clear choice{whom} if it cost "
        f"{amount} less a person."
    )


def _futile_price_cut(say: Wording) -> str:
    with_lever = {lever.name for lever in say.advice.levers if lever.kind == "price"}
    idle = [say.parameter_in_prose(name) for name in say.advice.own_prices if name not in with_lever]
    return f"Even cutting {listed(idle, 'or')} to nothing would not change it." if idle and not say.funded else ""


def _robust(say: Wording) -> str:
    nearest = next((lever for lever in say.advice.levers if lever.at is not None), None)
    if nearest and crux(say).groups:
        return f"Altering the answer for everyone would take a large change, such as if {condition(say, nearest)}."
    if nearest and nearest.plausible:
        return f"The advice is robust. It would change if {condition(say, nearest)}."
    robust = "The advice is robust: no single plausible change reverses it."
    if say.advice.confidence in ("likely", "close"):
        robust = "No one plausible change reverses it, though several together could."
    elif not say.outcomes.model or not say.outcomes.uncertain:
        robust = "The advice is robust to every change within the ranges tested."
    return f"{robust} It would take something less likely, such as if {condition(say, nearest)}." if nearest else robust
