"""Who gains and who loses, and what that is worth."""

import math

import numpy as np
import pandas as pd

from vopbrief.analysis.equity.welfare import priority_weight
from vopbrief.charts.figure import Figure, Panel, strategy_legend, strategy_series
from vopbrief.charts.pieces.bars import Bar, bars
from vopbrief.charts.pieces.marks import Axis, Domain, around_zero, padded
from vopbrief.charts.pieces.series import CLOUD_POINTS, cloud, lines, thinned
from vopbrief.charts.pieces.theme import INK
from vopbrief.export.published_keys import published
from vopbrief.words.style.numbers import chance, number
from vopbrief.words.style.wording import Wording, capitalised, quoted
from vopbrief.words.topics.equity import gap, who_gains
from vopbrief.words.topics.severity import once_weighted

_SCENARIOS = {
    "flat": "Evenly on everyone",
    "declared": "As the case declares",
    "worst_off": "More on the worst-off (illustrative)",
}
_MOST_TICKS = 5


def _signed_bars(values: dict[str, float], sign: int = 1, digits: int = 3) -> list[Bar]:
    return [Bar(name, sign * value, number(sign * value, digits, signed=True)) for name, value in values.items()]


def _by_group(say: Wording, strategy: str) -> pd.DataFrame:
    parts = {
        key: value
        for key, value in published(say.findings.equity().strategies[strategy]).items()
        if isinstance(value, dict)
    }
    return pd.DataFrame(parts).rename_axis("group").reset_index()


def net_by_group(say: Wording, strategy: str | None = None) -> Figure:
    """Each group's health gained, less its care displaced."""
    strategy = strategy or say.option
    result = say.findings.equity().strategies[strategy]
    views = {"": result.net_health_benefit}
    if any(result.other_costs_as_health.values()):
        views = {
            "With wider costs and savings": result.net_health_benefit,
            "Health alone": result.health_only_net_health_benefit,
        }
    domain = padded([0.0, *(value for net in views.values() for value in net.values())])
    panels = [
        Panel(bars(_signed_bars(net), f"Net {say.units} for the whole group", domain), heading)
        for heading, net in views.items()
    ]
    overall, alone = who_gains(result.net_health_benefit), who_gains(result.health_only_net_health_benefit)
    title = f"With {quoted(strategy)}, {overall}"
    if len(views) > 1 and alone != overall:
        title += f"; on health alone, {alone}"
    note = "Health gained less the care displaced, with no equity weights."
    if len(views) > 1:
        note += (
            f" Wider costs and savings are turned into health at {say.wtp} for a {say.unit}, which is an assumption."
        )
    return Figure("equity_groups", once_weighted(say, title), note, panels, _by_group(say, strategy))


def gain_and_displacement(say: Wording, strategy: str | None = None) -> Figure:
    """Each group's health gained, beside its care displaced."""
    strategy = strategy or say.option
    result = say.findings.equity().strategies[strategy]
    parts = {
        "Health gained": _signed_bars(result.health_gain),
        "Care displaced": _signed_bars(result.opportunity_cost, -1),
    }
    domain = padded([0.0, *(bar.end for part in parts.values() for bar in part)])
    gain, displaced = sum(result.health_gain.values()), sum(result.opportunity_cost.values())
    counting = f" (counting {say.costs_named(say.others_in_advice)})" if say.others_in_advice else ""
    title = (
        f"Recipients {'lose' if gain < 0 else 'gain'} {say.health(abs(gain), 3)}{counting}, and other patients "
        f"{'gain' if displaced < 0 else 'lose'} {number(abs(displaced))}"
    )
    panels = [
        Panel(bars(items, f"{capitalised(say.units)} for the whole group", domain), heading)
        for heading, items in parts.items()
    ]
    return Figure(
        "equity_sources",
        once_weighted(say, title),
        "Money spent here is not spent on other care; money saved here frees care for others.",
        panels,
        _by_group(say, strategy),
    )


def change_in_health(say: Wording, strategy: str | None = None) -> Figure:
    """The change in lifetime health a head, by group."""
    strategy, equity = strategy or say.option, say.findings.equity()
    result = equity.strategies[strategy]
    changes = {name: result.health_after[name] - before for name, before in result.health_before.items()}
    panels = [Panel(bars(_signed_bars(changes, digits=2), f"Change in lifetime {say.units} a head"))]
    note = "Averaged over everyone in each group, whether or not they take part, so the changes are small."
    return Figure(
        "equity_health", once_weighted(say, capitalised(gap(equity, result))), note, panels, _by_group(say, strategy)
    )


def across_epsilon(say: Wording, strategy: str | None = None) -> Figure:
    """Each option's weighted result as priority for the worst-off grows."""
    strategy, equity = strategy or say.option, say.findings.equity()
    table = equity.by_epsilon()
    gains = [
        strategy_series(say, name, rows["epsilon"].tolist(), rows["weighted_net_health_benefit"].tolist())
        for name, rows in table.groupby("strategy", sort=False)
    ]
    own = table[table["strategy"] == strategy]
    canvas = lines(gains, priority_axis(say, (0.0, float(own["epsilon"].max()))), f"Weighted {say.units}")
    canvas.vertical(say.judgments.epsilon, "Value used")
    turn, first = equity.break_even_epsilon(strategy), own["weighted_net_health_benefit"].iloc[0]
    if turn is None:
        title = (
            f"{quoted(strategy)} {'beats' if first > 0 else 'does not beat'} {quoted(say.comparator)} at any "
            f"weight on the worst-off up to {say.weight(own['epsilon'].max())} times"
        )
    else:
        title = (
            f"{quoted(strategy)} {'stops' if first > 0 else 'starts'} beating {quoted(say.comparator)} once "
            f"gains to the worst-off count {say.weight(turn)} times as much"
        )
    note = (
        f"{capitalised(say.lens(equity.perspective))}. Above 0, an option does better than {quoted(say.comparator)} "
        "once fairness is counted."
    )
    return Figure("equity_epsilon", once_weighted(say, title), note, [Panel(canvas)], table, strategy_legend(say, 1))


def equity_plane(say: Wording, strategy: str | None = None) -> Figure:
    """The equity impact plane: total health against fairness."""
    strategy, equity = strategy or say.option, say.findings.equity()
    points = max(CLOUD_POINTS // len(equity.strategies), 20)
    series = []
    for name in equity.strategies:
        impact, net = (thinned(draws, points) for draws in equity.plane(name))
        # With no priority, the impact is only rounding error.
        series.append(strategy_series(say, name, impact if say.judgments.epsilon else np.zeros_like(impact), net))
    means = [(each.equity_impact, each.total_net_health_benefit) for each in equity.strategies.values()]
    impacts = np.concatenate([[impact for impact, _ in means], *(each.x for each in series)])
    totals = np.concatenate([[total for _, total in means], *(each.y for each in series)])
    x = Axis(f"Equity impact ({say.units}): right is fairer", around_zero(impacts))
    y = Axis(f"Net {say.units}", around_zero(totals))
    canvas = cloud(series, means, x, y)
    ends = max(x.domain[0], -y.domain[1]), min(x.domain[1], -y.domain[0])
    canvas.add("line", [{"x": end, "y": -end} for end in ends], color=INK, strokeDash=[5, 4], strokeWidth=1.2)

    result, shares = equity.strategies[strategy], equity.probabilities(strategy)
    health = {1: "adds to", -1: "reduces", 0: "does not change"}[int(np.sign(result.total_net_health_benefit))]
    title = f"{quoted(strategy)} {health} total health"
    if any(result.other_costs_as_health.values()):
        title = f"With wider costs and savings counted as health, {quoted(strategy)} {health} the total"
    if abs(result.equity_impact) > 1e-9 * abs(result.total_net_health_benefit):
        title += f", and fairness counts {'in its favour' if result.equity_impact > 0 else 'against it'}"
    note = "Above the dashed line, the weighted result is a gain."
    if say.outcomes.uncertain:
        note += f" Each dot is one possible result; the chance of a gain is {chance(shares['weighted_gain'])}."
    if shares["undefined"]:
        note += (
            f" In {chance(shares['undefined'])} of them a group would lose all its health, and these cannot be drawn."
        )
    table = pd.concat(
        [
            pd.DataFrame({"strategy": each.label, "equity_impact": each.x, "net_health_benefit": each.y})
            for each in series
        ]
    )
    return Figure("equity_plane", once_weighted(say, title), note, [Panel(canvas)], table, strategy_legend(say, 1))


def burden_scenarios(say: Wording, strategy: str | None = None) -> Figure:
    """The weighted result, by who bears the displaced care."""
    strategy = strategy or say.option
    table = say.findings.equity().opportunity_cost_scenarios()
    own = table[table["strategy"] == strategy].dropna()
    weighted = dict(zip(own["scenario"].map(_SCENARIOS), own["weighted_net_health_benefit"], strict=True))
    changes = len({value > 0 for value in weighted.values()}) > 1
    title = (
        f"Who bears the displaced care {'decides' if changes else 'does not decide'} whether {quoted(strategy)} is a "
        "gain"
    )
    note = (
        "The weighted result, by where displaced care falls. In the illustrative scenario, the burden on each person "
        "falls steadily from the worst-off to the best-off."
    )
    if len(own) < table["scenario"].nunique():
        note += " A scenario in which a group would lose all its health is left out."
    return Figure(
        "equity_scenarios",
        once_weighted(say, title),
        note,
        [Panel(bars(_signed_bars(weighted), f"Weighted {say.units}"))],
        table,
    )


def priority_axis(say: Wording, domain: Domain) -> Axis:
    """An axis of ε, labelled with the weight that it gives the worst-off: a bare ε is misread as that weight."""
    title, base = "Weight on the worst-off", priority_weight(say.context, 1.0)
    if base == 1:
        return Axis(title, domain, grid=False, ticks=[0.0], base=1.0)
    highest = priority_weight(say.context, domain[1])
    weights = [step * 10.0**power for power in range(9) for step in (1, 2, 5) if step * 10.0**power <= highest]
    if len(weights) < 3:
        weights = [1 + (highest - 1) * part / 3 for part in range(4)]
    ticks = [math.log(weight, base) for weight in weights[:: math.ceil(len(weights) / _MOST_TICKS)]]
    return Axis(title, domain, grid=False, ticks=ticks, base=base)
