"""What should we do, and on what condition?"""

import re

from vopbrief.analysis.levers import Lever
from vopbrief.case.study import PRODUCTIVITY
from vopbrief.words.crux import Crux, crux, tilt
from vopbrief.words.extras import extras, gain_is_in_doubt, health_given_up, verb
from vopbrief.words.inputs import input_value, safe_price
from vopbrief.words.line import count_words
from vopbrief.words.numbers import in_words
from vopbrief.words.subgroups import basis, named
from vopbrief.words.wording import Wording, capitalised, quoted

NOTHING_TO_COMPARE = "There is only one option, so there is nothing to compare."
LOST_WORK = {"human_capital": "in full", "friction_cost": "only until the worker is replaced"}
_NO_CHANGE = re.compile(
    r"^(no|none|usual|standard|current|present|existing|status quo|do nothing|old|control|comparator)\b|\bcare\b",
    re.IGNORECASE,
)
_SAYS_KEEP = re.compile(r"(keep|continue|maintain|retain|stay)\b", re.IGNORECASE)


def recommendation(say: Wording) -> str:
    """The bare advice, which needs no further run of the model."""
    if len(say.outcomes.strategies) == 1:
        return NOTHING_TO_COMPARE
    return _toss_up(say) if say.toss_up else f"{_action(say)}."


def headline(say: Wording) -> str:
    if len(say.outcomes.strategies) == 1:
        return NOTHING_TO_COMPARE
    found, action = crux(say), _action(say)
    match found.kind:
        case "toss_up":
            return _toss_up(say)
        case "priority":
            return _given_priority(say)
        case "displacement":
            return f"{action}, given the care that health spending displaces elsewhere."
        case "severity" if found.lever:
            otherwise = (
                "it is poor value" if say.funded and not say.several else f"choose {quoted(found.lever.becomes)}"
            )
            return f"{action}, given the extra weight for severe illness. Without that, {otherwise}."
        case "method" if found.lever:
            agreed = say.advice.choice[say.judgments.decision] == say.advice.recommended
            otherwise = f"Otherwise, choose {quoted(found.lever.becomes)}." if agreed else _on_the_other_costs(say)
            if say.funded and found.lever.now == "human_capital" and extras(say).wider.get(PRODUCTIVITY, 0.0) < 0:
                return f"{action} only if we count all the working time that it saves. {otherwise}"
            return f"{action} if its effect on lost work counts {LOST_WORK[str(found.lever.now)]}. {otherwise}"
        case "perspective":
            return f"{action} {_on_these_costs(say)}. {_on_the_other_costs(say)}"
        case "limit":
            return f"{action} only if the {say.limit} limit is the test. It would displace more health than it adds."
        case "subgroup":
            return _for_some(say, found)
        case "price" if found.lever:
            return _at_its_price(say, found.lever)
    return f"{action}{_plain_reason(say)}"


def _action(say: Wording) -> str:
    option, comparator = quoted(say.option), quoted(say.comparator)
    keep = f"{'Choose' if _SAYS_KEEP.match(say.comparator) else 'Keep'} {comparator}"
    if say.several:
        return f"{capitalised(verb(say))} {option}" if say.funded else keep
    # Alone, "Do not fund “Girls and boys”" would read as an end to “Girls only” too.
    telling = not _NO_CHANGE.search(say.comparator) and count_words(option, comparator) <= 10
    if not say.funded:
        return f"{keep}. Do not {verb(say)} {option}" if telling else f"Do not {verb(say)} {option}"
    if verb(say) == "fund":
        return f"Fund {option}"
    return f"Adopt {option} instead of {comparator}" if telling else f"Adopt {option}"


def _toss_up(say: Wording) -> str:
    advice = say.advice
    first, second = sorted((advice.recommended, advice.runner_up or ""), key=say.outcomes.strategies.index)
    opening = f"It is {'a tie' if advice.tied else 'too close to call'} between {quoted(second)} and {quoted(first)}."
    if cause := tilt(say):
        left_out = "priority for the worst-off" if cause == "priority" else "allowing for displaced care"
        plain = advice.choice_without_priority if cause == "priority" else say.findings.reference.choice
        return f"{opening} Without {left_out}, {quoted(plain)} would be ahead."
    if first == say.comparator:
        return f"{opening} Value for money alone gives no reason to change."
    return f"{opening} Choose between them on other grounds."


def _given_priority(say: Wording) -> str:
    action = f"{_action(say)}, given the priority placed on the worst-off."
    if say.several:
        return f"{action} Without it, choose {quoted(say.advice.choice_without_priority)}."
    if not say.funded:
        return f"{action} Without that priority, it would be good value."
    if health_given_up(say):
        return f"{_action(say)} if fairness to the worst-off comes first. They gain, but other people lose more."
    return f"{action} Without that priority, it is poor value."


def _on_these_costs(say: Wording) -> str:
    reference, decision = (say.counted(name) for name in (say.judgments.reference, say.judgments.decision))
    if set(decision) < set(reference):
        return f"if we count {say.costs_named(name for name in reference if name not in decision)}"
    return say.lens(say.judgments.reference)


def _on_the_other_costs(say: Wording) -> str:
    lens, choice = say.lens(say.judgments.decision), say.advice.choice[say.judgments.decision]
    if say.advice.from_perspective(say.judgments.decision).tied:
        return f"{capitalised(lens)}, it is a tie."
    if say.several:
        return f"{capitalised(lens)}, {quoted(choice)} is better value."
    return f"It is not worth it {lens}." if say.funded else f"{capitalised(lens)}, it would be worthwhile."


def _for_some(say: Wording, found: Crux) -> str:
    option, groups, fund = quoted(say.option), named(found.groups), capitalised(verb(say))
    given = f" {given}" if (given := basis(say, say.option, found.groups)) else ""
    for_them = f"for {groups}, for whom it is good value{given}."
    if say.toss_up:
        return f"{fund} {option} {for_them} For everyone together, it is too close to call."
    if say.funded and found.unless:
        conditions = {
            "priority": "with priority for the worst-off",
            "method": "as lost work is counted here",
            "perspective": _on_these_costs(say),
        }
        return f"{fund} {option} {for_them} For everyone, it is worth it only {conditions[found.unless]}."
    if say.funded:
        if given:
            return f"{fund} {option} for {groups}. {capitalised(given.strip())}, it is not good value for the rest."
        return f"{fund} {option} for {groups}. It is good value only for them, not for the rest."
    if say.several:
        return f"{_action(say)} for most. {option} is good value, and worth funding, only for {groups}{given}."
    return f"Do not {verb(say)} {option} for everyone. {fund} it only {for_them}"


def _at_its_price(say: Wording, price: Lever) -> str:
    assert isinstance(price.now, float)
    now, limit = input_value(say, price.name, price.now), safe_price(say, price, period=False)
    if now == input_value(say, price.name, price.now, period=False):
        now = f"a price of {now}"
    close = ", though it is a close call" if _is_close(say) else ""
    if say.funded:
        return f"{_action(say)} at {now}{close}. It is good value up to about {limit}."
    if say.several:
        return f"{_action(say)}. {quoted(say.option)} would be worth funding at about {limit}, but not at {now}."
    return f"{_action(say)} at {now}{close}. It would be worth {verb(say)}ing at about {limit}."


def _is_close(say: Wording) -> bool:
    """With no chance to go by, a narrow margin is the only warning that a reader gets."""
    confidence, plain = say.advice.confidence, say.findings.reference
    return confidence == "close" or (confidence == "unknown" and plain.close and plain.choice == say.advice.recommended)


def _plain_reason(say: Wording) -> str:
    if _is_close(say):
        against = f" against {quoted(say.advice.runner_up or '')}" if say.several else ""
        if say.funded and not say.several and extras(say).health < 0:
            return ": it saves money, but patients lose some health. It is a close call."
        return f", but it is a close call{against}."
    if say.several:
        return f": it is the best value of the {in_words(len(say.outcomes.strategies))} options."
    return f": {_why_yes(say) if say.funded else _why_no(say)}."


def _why_yes(say: Wording) -> str:
    extra = extras(say)
    if extra.health > 0 and max(extra.counted, extra.health_system) >= 0:
        return "it is good value for money"
    if extra.health > 0:
        return "it improves health and should save money"
    if not extra.health:
        return "it gives the same health for less"
    if sum(entry.health or 0.0 for entry in say.ledger[:2]) > 0:
        return "the money saved would buy more health than is lost"
    return "the saving is worth more than the health lost"


def _why_no(say: Wording) -> str:
    extra = extras(say)
    if extra.health > 0:
        return "it gives too little health for its cost"
    if extra.counted < 0:
        return "the saving does not make up for the health lost"
    if not extra.health:
        return "it costs more for no more health"
    harm = "probably leaves health worse" if gain_is_in_doubt(say) else "leaves health worse"
    return f"it costs {'more' if extra.counted else 'the same'} and {harm}"
