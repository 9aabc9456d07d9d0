"""Who gains and who loses?"""

from vopbrief.analysis.choosing import difference
from vopbrief.analysis.equity import Equity, StrategyEquity
from vopbrief.errors import Unavailable
from vopbrief.words.numbers import digits_apart, number
from vopbrief.words.verdict import weighted_views
from vopbrief.words.wording import Wording, capitalised, listed, quoted


def gains_and_losses(say: Wording) -> list[str]:
    """The unweighted result comes first, as NICE asks."""
    try:
        equity = say.findings.equity()
    except Unavailable as unavailable:
        return [*_gains_for_each_recipient(say), unavailable.reason]
    focus = say.findings.focus
    result = equity.strategies[focus]
    converted = any(result.other_costs_as_health.values())
    counted = "displaced care and wider costs or savings are" if converted else "displaced care is"
    lines = [
        (
            f"With {quoted(focus)}, once {counted} counted, {who_gains(result.net_health_benefit)}, and "
            f"{gap(equity, result)}."
        )
    ]
    if converted:
        lines.append(
            "That treats money outside the health system as health; on health alone, "
            f"{who_gains(result.health_only_net_health_benefit)}."
        )
    return [*lines, *effect_on_choice(say)]


def who_gains(net: dict[str, float]) -> str:
    noise = 1e-9 * max(map(abs, net.values()))
    gainers = [name for name, value in net.items() if value > noise]
    losers = [name for name, value in net.items() if value < -noise]
    if len(net) in (len(gainers), len(losers)):
        return f"every group {'gains' if gainers else 'loses'}"
    parts = []
    for names, verb in ((losers, "lose"), (gainers, "gain")):
        if names:
            subject = listed([quoted(name) for name in names]) if len(names) < 3 else f"{len(names)} groups"
            parts.append(f"{'the group ' * (len(names) == 1)}{subject} {verb}{'s' * (len(names) == 1)}")
    return " while ".join(parts) or "no group gains or loses"


def gap(equity: Equity, result: StrategyEquity) -> str:
    worst, best = equity.worst_off, equity.best_off
    if worst == best:
        return "the groups start equally healthy"
    before, after = (max(each.values()) - min(each.values()) for each in (result.health_before, result.health_after))
    verb = "stays the same" if abs(before - after) < 1e-12 else "narrows" if after < before else "widens"
    if result.health_after[worst] > result.health_after[best]:
        verb = "is reversed"
    return f"the gap between the worst-off and the best-off {verb}"


def effect_on_choice(say: Wording) -> list[str]:
    lines, weighted = [], weighted_views(say)
    for view, equity in weighted:
        whose = say.for_view(view.perspective)
        if equity.unweighted_choice != view.choice and say.displacement_matters:
            rate = say.money(say.study.opportunity_cost_per_effect or say.judgments.wtp)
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
    if say.judgments.epsilon == 0:
        return f"A {say.unit} counts the same whoever gains it."
    try:
        equity = say.findings.equity()
    except Unavailable:
        return "The higher it is, the more a gain counts when it goes to people in worse health."
    if equity.worst_off == equity.best_off:
        return "The groups start equally healthy, so none counts more than another."
    weight = number(equity.weight_on_worst_off, digits_apart(equity.weight_on_worst_off, [1.0]))
    return (
        f"A {say.unit} for {quoted(equity.worst_off)} counts {weight} times as much as one for "
        f"{quoted(equity.best_off)}."
    )


def weighted_result(say: Wording, result: StrategyEquity) -> str:
    def change(amount: float) -> str:
        return f"{'a loss' if amount < 0 else 'a gain'} of {say.health(abs(amount), 3)}"

    unweighted = f"Unweighted, the population sees {change(result.total_net_health_benefit)}."
    if any(result.other_costs_as_health.values()):
        unweighted = f"{unweighted.removesuffix('.')}, with wider costs and savings counted as health."
    return (
        f"{unweighted} With priority for the worst-off at {say.epsilon}, that counts as "
        f"{change(result.weighted_net_health_benefit)}."
    )


def approximation(say: Wording, strategy: str) -> str:
    weighted, plain = say.findings.weighted_nmb()[strategy], say.findings.reference.increment(strategy).net_benefit.mean
    return (
        f"As a quick approximation, weighting each group's own net benefit gives {say.money(weighted)} for each person "
        f"with {quoted(strategy)}, against {say.money(plain)} unweighted. It ignores who bears the displaced care."
    )


def _gains_for_each_recipient(say: Wording) -> list[str]:
    outcomes = say.outcomes
    if len(outcomes.subgroups) < 2 or len(outcomes.strategies) < 2:
        return []
    means = outcomes.effects.mean(axis=-1)
    gains = dict(
        zip(outcomes.subgroups, difference(means[outcomes.strategies.index(say.findings.focus)], means[0]), strict=True)
    )
    gains = {name: gain for (name, gain), reach in zip(gains.items(), say.study.reach, strict=True) if reach}
    least, most = (pick(gains, key=lambda name: gains[name]) for pick in (min, max))
    low, high = number(gains[least], 2, signed=True), number(gains[most], 2, signed=True)
    spread = (
        f"by {high} {say.units} in every group that takes part"
        if low == high
        else f"by between {low} ({quoted(least)}) and {high} {say.units} ({quoted(most)})"
    )
    return [capitalised(f"with {quoted(say.findings.focus)}, each recipient's health changes {spread}.")]
