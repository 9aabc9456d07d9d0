"""Is more research worth it, and on what?"""

from functools import partial

from vopbrief.analysis.findings import if_available
from vopbrief.analysis.information import InformationValue, require_sampled_parameters
from vopbrief.errors import Unavailable
from vopbrief.words.wording import Wording, listed, quoted


def worth_of_certainty(say: Wording, perspective: str) -> str:
    evpi, people = say.findings.perspectives[perspective].evpi, say.findings.people_affected
    if evpi == 0:
        return f"No simulation favoured another choice for {say.who(perspective)}, so research is unlikely to change it"
    total = f", or {say.money(evpi * people)} across {say.everyone}" if people else ""
    return f"Removing all uncertainty would be worth {say.money(evpi)} a person to {say.who(perspective)}{total}"


def worthwhile(values: dict[str, InformationValue], evpi: float) -> list[str]:
    """From the most valuable, leaving out any that is within noise of nothing."""
    clear = [name for name, each in values.items() if each.value > max(2 * each.standard_error, 0.01 * evpi)]
    return sorted(clear, key=lambda name: -values[name].value)


def priorities(say: Wording) -> list[str]:
    if not say.outcomes.uncertain:
        return ["No uncertainty was supplied, so research cannot be valued."]
    lines = []
    for view in say.views:
        lines.append(f"{worth_of_certainty(say, view.perspective)}.")
        values = if_available(partial(say.findings.evppi, view.perspective))
        if values and (top := worthwhile(values, view.evpi)[:3]):
            lines.append(
                f"What it would most help {say.who(view.perspective)} to learn is "
                f"{listed([quoted(say.parameter(name)) for name in top])}."
            )
    lines.append("Real research removes only part of the uncertainty, so no study could be worth more than this.")
    if say.judgments.epsilon and say.findings.decision_map.here:
        lines.append("These figures are on health and cost alone, with no priority for the worst-off.")
    try:
        require_sampled_parameters(say.outcomes)
    except Unavailable as unavailable:
        lines.append(unavailable.reason)
    return lines
