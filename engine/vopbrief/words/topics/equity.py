"""Results by group, and what priority for the worst-off does to them."""

from functools import partial

from vopbrief.analysis.decision.ledger import displacement_rate
from vopbrief.analysis.equity.dcea import Equity, StrategyEquity
from vopbrief.analysis.findings import if_available
from vopbrief.analysis.value.efficiency import Appraisal
from vopbrief.errors import Unavailable
from vopbrief.words.style.wording import Wording, listed, quoted
from vopbrief.words.topics.severity import once_weighted


def weighted_views(say: Wording) -> list[tuple[Appraisal, Equity]]:
    pairs = [(view, if_available(partial(say.findings.equity, view.perspective))) for view in say.views]
    return [(view, equity) for view, equity in pairs if equity]


def by_group(say: Wording, focus: str) -> list[str]:
    """The unweighted result comes first, as NICE asks."""
    equity = say.findings.equity()
    result = equity.strategies[focus]
    converted = any(result.other_costs_as_health.values())
    counted = "displaced care and wider costs or savings are" if converted else "displaced care is"
    net = who_gains(result.net_health_benefit)
    lines = [f"With {quoted(focus)}, once {counted} counted, {net}, and {gap(equity, result)}."]
    if converted:
        lines.append(
            "That treats money outside the health system as health; on health alone, "
            f"{who_gains(result.health_only_net_health_benefit)}."
        )
    return [once_weighted(say, lines[0]), *lines[1:], *effect_on_choice(say)]


def who_gains(net: dict[str, float]) -> str:
    """Which groups gain health, and which lose it."""
    noise = 1e-9 * max(map(abs, net.values()))
    gainers = [name for name, value in net.items() if value > noise]
    losers = [name for name, value in net.items() if value < -noise]
    if len(net) in (len(gainers), len(losers)):
        return f"every group {'gains' if gainers else 'loses'}"
    parts = []
    for names, verb in ((losers, "lose"), (gainers, "gain")):
        if len(names) == 1:
            parts.append(f"the group {quoted(names[0])} {verb}s")
        elif names:
            subject = listed([quoted(name) for name in names]) if len(names) == 2 else f"{len(names)} groups"
            parts.append(f"{subject} {verb}")
    return " while ".join(parts) or "no group gains or loses"


def gap(equity: Equity, result: StrategyEquity) -> str:
    """What happens to the gap between the worst-off and the best-off."""
    worst, best = equity.worst_off, equity.best_off
    if worst == best:
        return "the groups start equally healthy"
    before, after = (max(each.values()) - min(each.values()) for each in (result.health_before, result.health_after))
    if result.health_after[worst] > result.health_after[best]:
        verb = "is reversed"
    elif abs(before - after) < 1e-12:
        verb = "stays the same"
    else:
        verb = "narrows" if after < before else "widens"
    return f"the gap between the worst-off and the best-off {verb}"


def effect_on_choice(say: Wording) -> list[str]:
    lines, weighted = [], weighted_views(say)
    for view, equity in weighted:
        whose = say.for_view(view.perspective)
        if equity.unweighted_choice != view.choice and say.displacement_matters:
            rate = say.money(displacement_rate(say.outcomes, say.judgments), 6)
            lines.append(
                f"Because each {rate} of health spending displaces a {say.unit} elsewhere, the best choice{whose} "
                f"before any priority is {quoted(equity.unweighted_choice)}."
            )
        if equity.choice != equity.unweighted_choice:
            lines.append(
                f"Priority for the worst-off changes the choice{whose} from {quoted(equity.unweighted_choice)} to "
                f"{quoted(equity.choice)}."
            )
    if say.judgments.epsilon and weighted and all(equity.choice == equity.unweighted_choice for _, equity in weighted):
        whose = say.for_view(weighted[0][0].perspective) if len(weighted) == 1 else ""
        lines.append(f"The priority given to the worst-off does not change the choice{whose}.")
    return lines


def meaning_of_epsilon(say: Wording) -> str:
    """ε as a weight between two named groups."""
    if say.judgments.epsilon == 0:
        return f"A {say.unit} counts the same whoever gains it."
    try:
        equity = say.findings.equity()
    except Unavailable:
        return "The higher it is, the more a gain counts when it goes to people in worse health."
    if equity.worst_off == equity.best_off:
        return "The groups start equally healthy, so none counts more than another."
    weight = say.weight(say.judgments.epsilon)
    return (
        f"A {say.unit} for {quoted(equity.worst_off)} counts {weight} times as much as one for "
        f"{quoted(equity.best_off)}."
    )


def weighted_result(say: Wording, result: StrategyEquity) -> str:
    """The net health benefit, before and after weighting."""

    def change(amount: float) -> str:
        return f"{'a loss' if amount < 0 else 'a gain'} of {say.health(abs(amount), 3)}"

    wider = ", with wider costs and savings counted as health" if any(result.other_costs_as_health.values()) else ""
    unweighted = once_weighted(
        say, f"Before any priority, the population sees {change(result.total_net_health_benefit)}{wider}."
    )
    return (
        f"{unweighted} With gains to the worst-off counting {say.weight(say.judgments.epsilon)} times as much, it is "
        f"{change(result.weighted_net_health_benefit)}."
    )


def approximation(say: Wording, strategy: str) -> str:
    """Weighted net benefit, for evidence that allows no full analysis."""
    weighted, plain = say.findings.weighted_nmb()[strategy], say.findings.reference.increment(strategy).net_benefit.mean
    return (
        f"As a quick approximation, weighting each group's own net benefit gives {say.money(weighted)} for each person "
        f"with {quoted(strategy)}, against {say.money(plain)} unweighted. It ignores who bears the displaced care."
    )
