"""The one picture on page one, chosen for what decides the case."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from vopbrief.analysis.decision.ledger import displacement_rate
from vopbrief.analysis.requirements import require_rivals
from vopbrief.analysis.thresholds.reruns import reruns
from vopbrief.case.schema.context import HEALTH_SYSTEM
from vopbrief.charts.figure import Figure, Panel
from vopbrief.charts.pieces.bars import Bar, bars
from vopbrief.charts.pieces.marks import Axis, Canvas, padded
from vopbrief.charts.pieces.theme import ACCENT, GAIN, INK, LOSS, MUTED, tint
from vopbrief.errors import Unavailable
from vopbrief.model.outcomes import per_recipient
from vopbrief.words.offer import Offer
from vopbrief.words.paper.perspectives import is_pictured
from vopbrief.words.style.inputs import input_value, size_of_change
from vopbrief.words.style.numbers import number
from vopbrief.words.style.wording import Wording, capitalised, health_in_prose, label

_MOST_BARS = 6
# A price that would have to rise further than this is a lever, but it is not what decides the case.
_NEAR_RISE = 1.5
_THE_LIMIT = "Dashes mark the limit."
_NET_BENEFIT = "Worth of the health gained minus the cost, for one person."


def has_a_deciding_picture(say: Wording) -> bool:
    """Whether a price, groups or a way of counting decides. Elsewhere a table of the options says more."""
    advice = say.advice
    by_priority = _deciding_judgment(say) == "priority" and not say.several
    return bool(advice.action.groups) or by_priority or is_pictured(say) or _price_decides(say)


def _deciding_judgment(say: Wording) -> str | None:
    crux = say.advice.crux
    return crux.kind if crux and (crux.kind == "priority" or not say.toss_up) else None


def _price_decides(say: Wording) -> bool:
    action = say.advice.action
    if action.price is None or not say.advice.price_now:
        return False
    if action.kind == "fund":
        return not (say.several or say.advice.crux) and action.price < _NEAR_RISE * say.advice.price_now
    return action.kind == "negotiate" or not (say.several or say.toss_up or say.advice.crux)


def deciding_picture(say: Wording, letters: int = 58) -> Figure:
    """The picture for page one. `letters` is about how many fit across it."""
    require_rivals(say.outcomes)
    if _price_decides(say):
        return _price_line(say)
    kind = _deciding_judgment(say)
    if say.advice.action.groups:
        title, note, items = _value_by_group(say)
    elif kind == "priority" and not say.several:
        title, note, items = _health_by_group(say)
    elif say.several:
        title, note, items = _options(say)
    elif kind in ("method", "perspective"):
        title, note, items = _ways_of_counting(say)
    elif kind in ("displacement", "limit"):
        title, note, items = _gained_and_displaced(say)
    else:
        title, note, items = _benefit_against_cost(say)
    table = pd.DataFrame({"item": [bar.label for bar in items], "amount": [bar.end - bar.start for bar in items]})
    blank = not any(bar.end != bar.start for bar in items)
    limit = say.worth if note.endswith(_THE_LIMIT) else None
    domain = padded([0.0, limit, *(bar.end for bar in items)], 0.03) if limit else None
    return Figure("advice", title, note, [Panel(bars(items, None, domain, limit, letters))], table, blank=blank)


def _money_bars(say: Wording, amounts: dict[str, float]) -> list[Bar]:
    return [Bar(name, amount, say.money(amount, signed=True)) for name, amount in amounts.items()]


def _health_by_group(say: Wording) -> tuple[str, str, list[Bar]]:
    health, worst = Offer(say).shown_by_group, say.worst_off
    items = [Bar(name, amount, number(amount, 6, signed=True)) for name, amount in health.items()]
    title = f"The worst-off group {'gains' if health[worst] > 0 else 'loses'} health"
    return title, f"{capitalised(say.units)} gained, less those lost to displaced care.", items


def _value_by_group(say: Wording) -> tuple[str, str, list[Bar]]:
    amounts = say.advice.by_group()
    offers = [Offer(say, say.option, [name]) for name in amounts]
    return "Value for money differs by group", *_against_the_limit(
        say, amounts, [(each.health, each.cost) for each in offers]
    )


def _against_the_limit(
    say: Wording, amounts: dict[str, float], each: list[tuple[float, float]]
) -> tuple[str, list[Bar]]:
    """The cost for a unit of health, which readers know, from `each` bar's gain and cost.

    Net benefit, the `amounts`, stands in where there is no gain, or where weights make the ratio mislead.
    """
    pairs = list(zip(amounts.items(), each, strict=True))
    if not all(gain > 0 and (gain * say.worth > cost) == (amount > 0) for (_, amount), (gain, cost) in pairs):
        return _NET_BENEFIT, _money_bars(say, amounts)
    items = [
        Bar(
            name,
            max(cost / gain, 0.0),
            say.threshold(cost / gain) if cost > 0 else "A net saving",
            colour=GAIN if amount > 0 else LOSS,
        )
        for (name, amount), (gain, cost) in pairs
    ]
    return f"Cost for each {say.unit}. {_THE_LIMIT}", items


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
    title = f"After its cost, {say.name(advice.recommended)} has the most benefit"
    if _deciding_judgment(say) == "priority":
        title = f"With priority for the worst-off, {say.name(advice.recommended)} comes out ahead"
    elif say.toss_up:
        title = "The two best options are almost level"
    elif not say.funded:
        title = "No alternative is worth its cost"
    note = _NET_BENEFIT
    if len(rivals) < len(worth) - 1:
        note += " Only the best are shown."
    return title, note, items


def _ways_of_counting(say: Wording) -> tuple[str, str, list[Bar]]:
    advice, outcomes, reference = say.advice, say.outcomes, say.judgments.reference
    names = sorted((view.perspective for view in say.distinct_perspectives), key=lambda name: len(say.counted(name)))
    ways = {_counting(say, name): (name, outcomes.group_means) for name in names}
    title = f"The answer turns on whose {say.at_issue} count"
    if advice.crux and (lever := advice.crux.lever) and lever.kind == "productivity_method":
        title = "The answer turns on lost work"
        methods = {
            "human_capital": "Counting all lost work",
            "friction_cost": "Counting only the first months of lost work",
        }
        ways.pop(_counting(say, reference), None)
        ways[f"{methods[str(lever.now)]} (used here)"] = reference, outcomes.group_means
        ways |= {methods[method]: (reference, totals) for method, totals in reruns(outcomes).methods.items()}
    amounts = {way: float(advice.rules[name].shown(totals)[1]) for way, (name, totals) in ways.items()}
    each = [
        tuple(
            float(np.diff(per_recipient(say.context, array)[:, 0])[0])
            for array in (outcomes.valued(totals, name), totals.cost[name])
        )
        for name, totals in ways.values()
    ]
    return title, *_against_the_limit(say, amounts, [(gain, cost) for gain, cost in each])


def _counting(say: Wording, perspective: str) -> str:
    counted = say.counted(perspective)
    text = "Health budget alone" if counted == [HEALTH_SYSTEM] else f"Counting {say.costs_named(counted)}"
    return f"{text} (used here)" if perspective == say.judgments.reference else text


def _gained_and_displaced(say: Wording) -> tuple[str, str, list[Bar]]:
    offer = Offer(say)
    totals = {"Those who receive it": offer.account.health}
    totals |= {
        label(name): offer.account.other_effects[name] for name in say.context.others_counted(say.judgments.reference)
    }
    totals["Other patients"] = -offer.displaced
    items = [Bar(who, total, number(total, signed=True)) for who, total in totals.items()]
    rate = say.money(displacement_rate(say.outcomes, say.judgments), 6)
    title = f"Total health {'rises' if sum(bar.end for bar in items) > 0 else 'falls'} once other patients are counted"
    whom = f"{number(offer.account.people)} {say.people_noun}"
    return title, f"{capitalised(say.units)} for {whom}, if {rate} buys one for other patients.", items


def _benefit_against_cost(say: Wording) -> tuple[str, str, list[Bar]]:
    extra = Offer(say)
    worth, own, cost = extra.health * say.worth, extra.own_health * say.worth, extra.cost
    worths = {f"Health {'lost' if own < 0 else 'gained'}, valued at {say.limit} a {say.unit}": own}
    for name in say.context.others_counted(say.judgments.reference):
        each = extra.account.other_effects[name] / extra.account.people
        worths[capitalised(health_in_prose(name))] = each * say.judgments.wtp
    items = [Bar(what, amount, say.money(amount, signed=True)) for what, amount in worths.items()]
    costs = {HEALTH_SYSTEM: extra.spending} if HEALTH_SYSTEM in say.counted(say.judgments.reference) else {}
    costs |= extra.wider
    if len(costs) >= _MOST_BARS:
        costs = {HEALTH_SYSTEM: extra.spending, "all other costs": sum(extra.wider.values())}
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


def _price_line(say: Wording) -> Figure:
    called, today, at = say.advice.price_name or "", say.advice.price_now or 0.0, say.advice.action.price or 0.0
    in_doubt = say.advice.level_with_comparator
    end = 1.18 * max(at, today)
    canvas = Canvas(Axis(say.parameter(called), (0, end), grid=False), Axis(None, (0, 1)), 76)
    now, limit = (input_value(say, called, each, period=False) for each in (today, say.shown_price(at)))
    zones = ((0.0, at, GAIN, "Good value"), (at, end, LOSS, "In doubt" if in_doubt else "Too dear"))
    for low, high, colour, name in zones:
        tip = f"{name}: {say.money(low)} to {say.money(high)}"
        canvas.add("rect", [{"x": low, "x2": high, "y": 0.0, "y2": 0.5, "tip": tip}], color=tint(colour))
    widest = _widest_gaps(zones, today)
    for (low, high), (*_, name) in zip(widest, zones, strict=True):
        canvas.name_region(low, high, 0.25, name, halo=False)
    # Both labels run towards the side with more room, and the one whose label passes over the other stands higher.
    side = "left" if canvas.across(min(at, today)) < 0.5 else "right"
    marks = sorted(
        [(at, f"{'Price to seek' if in_doubt else 'Highest price worth paying'}: {limit}"), (today, f"Now: {now}")],
        reverse=side == "right",
    )
    for (price, text), top in zip(marks, (0.88, 0.64), strict=True):
        align = "right" if canvas.across(price) > 0.7 else side
        canvas.add("rule", [{"x": price, "y": 0.0, "y2": top + 0.08}], color=INK, strokeWidth=1.5)
        row = {"x": price, "y": top, "text": text}
        canvas.add("text", [row], align=align, dx=5 if align == "left" else -5, fontWeight="bold")
    title = (
        "The price is within what it is worth"
        if at > today
        else f"It would take a price cut of {size_of_change(at, today)}"
    )
    table = pd.DataFrame({"item": ["price now", "break-even price"], "amount": [today, at]})
    return Figure("advice", title, "", [Panel(canvas)], table)


def _widest_gaps(zones: Sequence[tuple[float, float, str, str]], marker: float) -> list[tuple[float, float]]:
    """The part of each zone that leaves most room for its name, clear of the marker."""
    return [
        max([(low, marker), (marker, high)], key=np.ptp) if low < marker < high else (low, high)
        for low, high, *_ in zones
    ]


def budget_by_year(say: Wording) -> Figure:
    """The funder's picture: the health system's spending alone, with its amounts written on it."""
    if not any((impact := say.findings.budget_impact()[say.option]).by_year):
        raise Unavailable("It makes no difference to the budget. Choose another option.")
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
    return Figure("budget_by_year", title, note, [Panel(canvas)], table)
