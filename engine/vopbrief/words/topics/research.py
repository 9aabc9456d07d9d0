"""Is more research worth it, and on what?"""

from functools import partial

from vopbrief.analysis.findings import if_available
from vopbrief.analysis.research.information import InformationValue, require_sampled_parameters
from vopbrief.errors import Unavailable
from vopbrief.words.style.wording import Wording, listed, quoted

BREAK_EVEN_WITHOUT_VALUE = (
    "An input can have a break-even and still not be worth studying: research pays only if the input is uncertain "
    "and has a real chance of lying past that point. A price is agreed, not discovered."
)


def worth_of_certainty(say: Wording, perspective: str) -> str:
    """The EVPI, as a sentence."""
    evpi, people = say.findings.perspectives[perspective].evpi, say.findings.people_affected
    whose = say.for_view(perspective)
    if evpi == 0:
        return f"Nothing within the stated uncertainty changes the choice{whose}, so research is unlikely to"
    total = f", or {say.money(evpi * people)} across {say.everyone}" if people else ""
    if say.has_joiners and say.outcomes.discount_costs:
        total += ", with those who join later counting for less"
    return f"Removing all uncertainty{whose} would be worth {say.money(evpi)} a person{total}"


def worthwhile(values: dict[str, InformationValue], evpi: float) -> list[str]:
    """From the most valuable, leaving out any that is within noise of nothing."""
    clear = [name for name, each in values.items() if each.value > max(2 * each.standard_error, 0.01 * evpi)]
    return sorted(clear, key=lambda name: -values[name].value)


def priorities(say: Wording) -> list[str]:
    """What research is worth, and on which inputs."""
    if not say.outcomes.uncertain:
        return ["No uncertainty was supplied, so research cannot be valued."]
    lines = what_it_is_worth(say)
    try:
        require_sampled_parameters(say.outcomes)
    except Unavailable as unavailable:
        lines.append(unavailable.reason)
    return lines


def what_it_is_worth(say: Wording) -> list[str]:
    """The worth of certainty under each perspective in view."""
    lines = []
    for view in [view for view in say.views if view.evpi]:
        lines.append(f"{worth_of_certainty(say, view.perspective)}.")
        values = if_available(partial(say.findings.evppi, view.perspective))
        if values and (top := worthwhile(values, view.evpi)[:3]):
            lines.append(
                f"What it would most help to learn is {listed([quoted(say.parameter(name)) for name in top])}."
            )
            if people := say.findings.people_affected:
                lines.append(
                    f"Knowing the first exactly would be worth {say.money(people * values[top[0]].value)} in all."
                )
    if any(view.evpi for view in say.views):
        lines.append("Real research removes only part of the uncertainty, so on the same terms no study is worth more.")
    else:
        lines.append("Nothing within the stated uncertainty changes the choice, so research is unlikely to.")
    if say.judgments.epsilon and say.advice.rule.welfare:
        lines.append("These figures are on health and cost alone, with no priority for the worst-off.")
    return lines
