"""The one picture on page one, chosen for what decides the case."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from vopbrief.analysis.ledger import displacement_rate
from vopbrief.analysis.levers import Lever
from vopbrief.analysis.requirements import require_rivals
from vopbrief.analysis.reruns import reruns
from vopbrief.case.study import HEALTH_SYSTEM
from vopbrief.charts.bars import Bar, bars
from vopbrief.charts.figure import Figure, Panel
from vopbrief.charts.marks import Axis, Canvas, padded
from vopbrief.charts.theme import ACCENT, GAIN, INK, LOSS, MUTED, tint
from vopbrief.words import ledger, money
from vopbrief.words.crux import crux, tilt
from vopbrief.words.extras import extras
from vopbrief.words.inputs import input_value, price_change, safe_price
from vopbrief.words.numbers import number
from vopbrief.words.wording import Wording, capitalised, label, quoted

_MOST_BARS = 6
_NET_BENEFIT = "Worth of the health gained minus the cost, for one person."


def deciding_picture(say: Wording, letters: int = 58) -> Figure:
    """`letters` is about how many fit across it."""
    require_rivals(say.outcomes)
    found = crux(say)
    if found.kind == "price" and found.lever:
        return _price_line(say, found.lever)
    # A toss-up that the weights have brought about would not look like one in plain money.
    kind = (tilt(say) or found.kind) if found.kind == "toss_up" else found.kind
    if kind == "priority" and not say.several:
        title, note, items = _health_by_group(say)
    elif found.kind == "subgroup":
        title, note, items = _value_by_group(say)
    elif say.several:
        title, note, items = _options(say)
    elif found.kind in ("method", "perspective"):
        title, note, items = _ways_of_counting(say)
    elif kind in ("displacement", "limit"):
        title, note, items = _gained_and_displaced(say)
    else:
        title, note, items = _benefit_against_cost(say)
    table = pd.DataFrame({"item": [bar.label for bar in items], "amount": [bar.end - bar.start for bar in items]})
    blank = not any(bar.end != bar.start for bar in items)
    return Figure("advice", title, note, [Panel(bars(items, None, letters=letters))], table, blank=blank)


def _money_bars(say: Wording, amounts: dict[str, float]) -> list[Bar]:
    return [Bar(name, amount, say.money(amount, signed=True)) for name, amount in amounts.items()]


def _health_by_group(say: Wording) -> tuple[str, str, list[Bar]]:
    health = ledger.health_by_group(say)
    worst = ledger.worst_off(say)
    items = [Bar(name, amount, number(amount, 6, signed=True)) for name, amount in health.items()]
    title = f"The worst-off group, {quoted(worst)}, {'gains' if health[worst] > 0 else 'loses'} health"
    return title, f"{capitalised(say.units)} gained, less those lost to displaced care.", items


def _value_by_group(say: Wording) -> tuple[str, str, list[Bar]]:
    return (
        f"The value for money of {quoted(say.option)} differs by group",
        _NET_BENEFIT,
        _money_bars(say, say.advice.by_group()),
    )


def _options(say: Wording) -> tuple[str, str, list[Bar]]:
    advice = say.advice
    worth = dict(zip(say.outcomes.strategies, advice.rule.shown().tolist(), strict=True))
    rivals = sorted(say.outcomes.strategies[1:], key=lambda name: -worth[name])[:_MOST_BARS]
    items = [
        Bar(
            name,
            worth[name],
            say.money(worth[name], signed=True),
            colour=ACCENT if name == advice.recommended else tint(MUTED, 0.6),
        )
        for name in say.outcomes.strategies
        if name in (say.comparator, *rivals)
    ]
    title = f"{quoted(advice.recommended)} has the most benefit, after its cost"
    if crux(say).kind == "priority":
        title = f"With priority for the worst-off, {quoted(advice.recommended)} comes out ahead"
    elif say.toss_up:
        title = "The two best options are almost level"
    elif not say.funded:
        title = "No alternative is worth its cost"
    note = _NET_BENEFIT
    if len(rivals) < len(worth) - 1:
        note += " Only the best are shown."
    return title, note, items


def _ways_of_counting(say: Wording) -> tuple[str, str, list[Bar]]:
    advice, judgments = say.advice, say.judgments
    amounts = {}
    for name in dict.fromkeys((judgments.decision, judgments.reference)):
        amounts[_counting(say, name)] = float(advice.rules[name].shown()[1])
    title = "The answer turns on whose costs count"
    if (lever := crux(say).lever) and lever.kind == "productivity_method":
        title = "The answer turns on how lost work is counted"
        own = amounts.pop(_counting(say, judgments.reference))
        names = {
            "human_capital": "Lost work counted in full",
            "friction_cost": "Lost work counted until replaced",
        }
        amounts[f"{names[str(lever.now)]} (used here)"] = own
        for method, totals in reruns(say.outcomes).methods.items():
            amount = float(advice.rule.shown(totals)[1])
            # A bar no better than the narrow view's would look like a mistake.
            same = len(amounts) > 1 and own > (narrow := next(iter(amounts.values()))) >= amount - 1e-3 * abs(narrow)
            amounts[f"{names[method]} (no saving is left)" if same else names[method]] = amount
    return title, _NET_BENEFIT, _money_bars(say, amounts)


def _counting(say: Wording, perspective: str) -> str:
    counted = say.counted(perspective)
    text = "Health budget alone" if counted == [HEALTH_SYSTEM] else f"Counting {say.costs_named(counted)}"
    return f"{text} (used here)" if perspective == say.judgments.reference else text


def _gained_and_displaced(say: Wording) -> tuple[str, str, list[Bar]]:
    entries = say.ledger[:2]
    items = [Bar(entry.who, entry.health or 0.0, number(entry.health or 0.0, signed=True)) for entry in entries]
    rate = say.money(displacement_rate(say.outcomes, say.judgments), 6)
    title = f"Total health {'rises' if sum(bar.end for bar in items) > 0 else 'falls'} once other patients are counted"
    return title, f"{capitalised(say.units)} in all, if {rate} buys one for other patients.", items


def _benefit_against_cost(say: Wording) -> tuple[str, str, list[Bar]]:
    extra = extras(say)
    worth, cost = extra.health * say.worth, extra.counted
    items = [
        Bar(
            f"Health {'lost' if worth < 0 else 'gained'}, valued at {say.limit} a {say.unit}",
            worth,
            say.money(worth, signed=True),
        )
    ]
    costs = {HEALTH_SYSTEM: extra.health_system} if HEALTH_SYSTEM in say.counted(say.judgments.reference) else {}
    costs |= extra.wider
    if len(costs) >= _MOST_BARS:
        costs = {HEALTH_SYSTEM: extra.health_system, "all other costs": sum(extra.wider.values())}
    for name, amount in costs.items():
        kind = "saving" if amount < 0 else "extra cost"
        items.append(Bar(f"{label(name)}: {kind}", -amount, say.money(-amount, signed=True)))
    if say.toss_up:
        title = "The benefits and the costs are almost level"
    elif all(bar.end >= 0 for bar in items):
        title = "It brings both better health and savings" if extra.health and cost else "It brings only benefits"
    elif all(bar.end <= 0 for bar in items):
        title = "It brings no benefit to set against its cost"
    else:
        outweigh = "probably outweigh" if say.advice.confidence == "close" else "outweigh"
        title = f"The benefits {outweigh} the costs" if worth > cost else f"The costs {outweigh} the benefits"
    return title, "For one person.", items


def _price_line(say: Wording, lever: Lever) -> Figure:
    assert lever.at is not None and isinstance(lever.now, float)
    end = 1.18 * max(lever.at, lever.now)
    canvas = Canvas(Axis(say.parameter(lever.name), (0, end), grid=False), Axis(None, (0, 1)), 76)
    now, limit = input_value(say, lever.name, lever.now, period=False), safe_price(say, lever, period=False)
    zones = ((0.0, lever.at, GAIN, "Good value"), (lever.at, end, LOSS, "Too dear"))
    for low, high, colour, name in zones:
        tip = f"{name}: {say.money(low)} to {say.money(high)}"
        canvas.add("rect", [{"x": low, "x2": high, "y": 0.0, "y2": 0.5, "tip": tip}], color=tint(colour))
    widest = _widest_gaps(zones, lever.now)
    for (low, high), (*_, name) in zip(widest, zones, strict=True):
        canvas.name_region(low, high, 0.25, name, halo=False)
    # Both labels run towards the side with more room, and the one whose label passes over the other stands higher.
    side = "left" if canvas.across(min(lever.at, lever.now)) < 0.5 else "right"
    marks = sorted(
        [(lever.at, f"Highest price worth paying: {limit}"), (lever.now, f"Now: {now}")], reverse=side == "right"
    )
    for (price, text), top in zip(marks, (0.88, 0.64), strict=True):
        align = "right" if canvas.across(price) > 0.7 else side
        canvas.add("rule", [{"x": price, "y": 0.0, "y2": top + 0.08}], color=INK, strokeWidth=1.5)
        row = {"x": price, "y": top, "text": text}
        canvas.add("text", [row], align=align, dx=5 if align == "left" else -5, fontWeight="bold")
    title = "The price is within what it is worth" if lever.rises else f"It would take a price {price_change(lever)}"
    table = pd.DataFrame({"item": ["price now", "break-even price"], "amount": [lever.now, lever.at]})
    return Figure("advice", title, "", [Panel(canvas.chart())], table)


def _widest_gaps(zones: Sequence[tuple[float, float, str, str]], marker: float) -> list[tuple[float, float]]:
    """The part of each zone that leaves most room for its name, clear of the marker."""
    return [
        max([(low, marker), (marker, high)], key=np.ptp) if low < marker < high else (low, high)
        for low, high, *_ in zones
    ]


def budget_by_year(say: Wording) -> Figure | None:
    """The funder's picture: the health system's spending alone, with its amounts written on it."""
    if (impact := money.impact_of_option(say)) is None or not any(impact.by_year):
        return None
    years = list(range(1, len(impact.by_year) + 1))
    low, high = padded([0.0, *impact.low, *impact.high, *impact.by_year], 0.02)
    canvas = Canvas(Axis(None, (0.5, len(years) + 0.5)), Axis(None, (low - 0.42 * (high - low), high)), 124)
    rows = list(zip(years, impact.by_year, impact.low, impact.high, strict=True))
    columns = [
        {"x": year - 0.3, "x2": year + 0.3, "y": 0, "y2": amount, "tip": f"Year {year}: {say.money(amount)}"}
        for year, amount, *_ in rows
    ]
    canvas.add("rect", columns, color=tint(ACCENT, 0.7))
    canvas.horizontal(0.0)
    canvas.add(
        "rule", [{"x": year, "y": least, "y2": most} for year, _, least, most in rows], color=INK, strokeWidth=1.5
    )
    amounts = [{"x": year, "text": say.money(amount)} for year, amount, *_ in rows]
    canvas.add("text", amounts, y="height", dy=-22, fontWeight="bold")
    canvas.add("text", [{"x": year, "text": f"Year {year}"} for year in years], y="height", dy=-6, color=MUTED)
    peak = max(rows, key=lambda row: abs(row[1]))
    title = f"The {'saving' if peak[1] < 0 else 'extra spending'} is greatest in year {peak[0]}"
    if len({amount["text"] for amount in amounts}) == 1:
        title = "The effect on the budget is the same each year"
    note = "Lines show the likely range." if impact.low != impact.high else ""
    table = pd.DataFrame(rows, columns=["year", "health_system", "low", "high"])
    return Figure("budget_by_year", title, note, [Panel(canvas.chart())], table)
