"""What stands beside the dashboard's controls: where the choice switches, and why a control can do nothing."""

from collections.abc import Callable, Sequence

from vopbrief.analysis.equity.welfare import Welfare, priority_weight
from vopbrief.analysis.thresholds.search import Stretch
from vopbrief.case.schema.context import HEALTH_SYSTEM, SOCIETAL
from vopbrief.errors import Unavailable
from vopbrief.words.style.numbers import digits_apart, number, rounded_away
from vopbrief.words.style.wording import Wording, label, quoted

_ONE_OPTION = "There is only one option, so this changes nothing."
_WHOSE = {HEALTH_SYSTEM: "Health budget's", SOCIETAL: "Everyone's"}
NAMED_WEIGHTS = {
    1.0: "No priority",
    1.1: "10% more",
    1.25: "A quarter more",
    1.5: "Half as much again",
    2.0: "Twice as much",
    3.0: "Three times",
    5.0: "Five times",
    10.0: "Ten times",
    20.0: "Twenty times",
}


def questions(say: Wording) -> dict[str, str]:
    """About the two perspectives."""
    return {
        "reference": f"Whose {say.at_issue} should count?",
        "decision": f"Whose {say.at_issue} does the funder count now?",
    }


def whose(perspective: str) -> str:
    """A perspective, as an answer to "whose costs?"."""
    return _WHOSE.get(perspective) or label(perspective)


def weight_in_words(weight: float) -> str:
    """Such as "Twice as much"."""
    return NAMED_WEIGHTS.get(round(weight, 6)) or f"{number(weight, digits_apart(weight, list(NAMED_WEIGHTS)))} times"


def switches(stretches: Sequence[Stretch], show: Callable[[float], str]) -> list[tuple[str, str]]:
    """Each option that is ever the choice, with the words for when."""
    first, *later = stretches
    if not later:
        return [(first.strategy, f"{quoted(first.strategy)} at any value")]
    return [
        (first.strategy, f"{quoted(first.strategy)}, then"),
        *((each.strategy, f"{quoted(each.strategy)} above {show(each.low)}") for each in later),
    ]


def about_the_switches(say: Wording, reference: Sequence[Stretch]) -> str:
    """Why the strips may seem to disagree with the page. `reference` is the strip that the advice follows."""
    if say.toss_up and len(reference) > 1 and (ends := say.advice.toss_up_range()):
        low, high = (say.money(rounded_away(end, say.judgments.wtp)) for end in ends)
        return f"From about {low} to {high}, it is too close to call."
    rate, welfare = say.context.opportunity_cost_per_effect, say.advice.rule.welfare
    if rate and welfare and not welfare.other_costs.any():
        return f"Here the test is the care displaced, at {say.money(rate, 6)} a {say.unit}."
    return "These allow for the weight on the worst-off." if welfare and say.judgments.epsilon else ""


def why_wtp_is_idle(say: Wording) -> str:
    """Empty unless its control can change nothing."""
    return _ONE_OPTION if len(say.outcomes.strategies) == 1 else ""


def why_perspective_is_idle(say: Wording) -> str:
    """Empty unless its control can change nothing."""
    if len({frozenset(say.outcomes.what_counts(name)) for name in say.outcomes.counted}) > 1:
        return ""
    if say.wider_costs_supplied:
        return "This case has only one way of counting costs."
    return "This evidence has only the health system's costs. Add others on the Perspective page."


def why_priority_is_idle(say: Wording) -> str:
    """Empty unless its control can change nothing."""
    if len(say.outcomes.strategies) == 1:
        return _ONE_OPTION
    if len(say.context.groups) == 1:
        return "This evidence does not tell the worst-off from others. Add groups on the Equity page."
    try:
        Welfare(say.outcomes, say.judgments.reference)
    except Unavailable as unavailable:
        return f"{unavailable.reason} Add it on the Equity page."
    return "The groups start equally healthy, so none is worst off." if priority_weight(say.context, 1.0) == 1 else ""
