"""Every lever, and the price under each assumption, as tables."""

from vopbrief.analysis.thresholds.levers import Lever
from vopbrief.analysis.thresholds.prices import PriceUnder
from vopbrief.case.schema.context import HEALTH_SYSTEM
from vopbrief.words.style.inputs import input_value, safe_price, size_of_change
from vopbrief.words.style.numbers import chance, digits_apart, number, percent, rounded, rounded_away
from vopbrief.words.style.table import TextTable
from vopbrief.words.style.wording import Wording, capitalised
from vopbrief.words.topics.severity import times

_FEWEST_ROWS = 3
_METHODS = {"human_capital": "In full", "friction_cost": "Until the worker is replaced"}
# Nearer than this share of today's value, the amount of a change is only the simulation's noise.
_ANY_CHANGE = 0.01


def levers_table(say: Wording, most: int = 10) -> TextTable | None:
    """Every plausible lever that there is room for, made up to three with the nearest of the rest."""
    levers = say.advice.levers
    plausible = sum(lever.plausible for lever in levers)
    shown = levers[: min(max(plausible, _FEWEST_ROWS), most)]
    if not shown:
        return None
    rows = [[*_cells(say, lever), lever.becomes, _plausibility(say, lever)] for lever in shown]
    note = "Each row changes one thing and leaves the rest as they are."
    if say.advice.action.groups:
        note += " These are for all groups taken together."
    if plausible > most:
        note += f" The first {most} of {plausible} plausible changes are shown."
    columns = ["What changes", "Now", "If it were", "The best value would be", "Could it happen?"]
    return TextTable("What would change the advice", columns, rows, note, len(columns))


def prices_table(say: Wording) -> TextTable | None:
    """The highest price worth paying under each assumption."""
    advice, others = say.advice, say.prices_under
    if not others or advice.price_name is None or advice.price_now is None:
        return None
    name, now = advice.price_name, advice.price_now
    if all(each.at is None for each in others) and advice.highest_price is None:
        return None

    def row(assumption: str, at: float | None) -> list[str]:
        return [assumption, "No price is low enough" if at is None else input_value(say, name, say.shown_price(at))]

    rows = [row("As in this paper", advice.highest_price), *(row(_assumption(say, each), each.at) for each in others)]
    note = f"{say.parameter(name)}: now {input_value(say, name, now)}."
    if advice.action.groups:
        note += " These are for all groups taken together."
    return TextTable("The highest price worth paying", ["Assumption", "Price"], rows, note)


def _assumption(say: Wording, price: PriceUnder) -> str:
    match price.kind:
        case "perspective":
            return capitalised(say.lens(price.name))
        case "productivity_method":
            return f"Lost work counted {_METHODS[price.name].lower()}"
        case "severity":
            return f"{'Without' if say.judgments.severity else 'With'} extra weight for severe illness"
    return price.name


def _plausibility(say: Wording, lever: Lever) -> str:
    if not lever.plausible:
        return "Unlikely"
    if lever.kind == "input" and lever.name in say.outcomes.parameters:
        return f"Chance: {chance(lever.chance)}"
    if lever.kind == "price":
        return "To be negotiated"
    return "Plausible" if lever.kind in ("input", "scenario", "cost") else "A policy choice"


def _cells(say: Wording, lever: Lever) -> list[str]:
    if lever.kind == "subgroup":
        return ["Who it is for", "Everyone", f"{lever.name} alone"]
    if lever.kind == "productivity_method":
        return ["How lost work counts", _METHODS[str(lever.now)], _METHODS[lever.name]]
    if lever.kind == "severity":
        weights = ["None", times(say)]
        return ["Extra weight for severe illness", *(weights if lever.now == "off" else weights[::-1])]
    if lever.kind == "scenario":
        return ["The assumptions", "As in this paper", lever.name]
    today, break_even = lever.move
    if lever.kind == "price":
        at = safe_price(say, lever, period=False)
        size = f" ({size_of_change(break_even, today)} {'more' if lever.rises else 'less'})" if today else ""
        passed = f"Over {at}" if lever.rises else at
        return [say.parameter(lever.name), input_value(say, lever.name, today), f"{passed}{size}"]
    now = say.wtp if lever.kind == "wtp" else _shown(say, lever, today, 3 if lever.kind == "cost" else 6)
    for_health = say.outcomes.model.settings.discount_effects if say.outcomes.model else None
    unequal = lever.kind == "discount_rate" and for_health is not None and for_health != today
    if unequal:
        now = f"{now} for costs, {_shown(say, lever, for_health or 0.0, 6)} for health"
    elif abs(break_even - today) < _ANY_CHANGE * abs(today):
        return [_subject(say, lever), now, "Slightly higher" if lever.rises else "Slightly lower"]
    at_value = (
        break_even if lever.kind in ("priority", "wider_costs", "cost", "wtp") else rounded_away(break_even, today)
    )
    digits = digits_apart(at_value, [rounded(today, 3)]) if lever.kind in ("cost", "wtp") else 6
    passed = f"{'Over' if lever.rises else 'Under'} {_shown(say, lever, at_value, digits)}"
    return [_subject(say, lever), now, f"{passed} for both" if unequal else passed]


def _subject(say: Wording, lever: Lever) -> str:
    narrow = say.kind(say.judgments.decision) == HEALTH_SYSTEM
    added = [each for each in say.counted(say.judgments.reference) if each not in say.counted(say.judgments.decision)]
    wider = say.costs_named(added) if set(added) & set(say.others_supplied) else "wider costs"
    weighed = f"Share of {wider} counted" if narrow else f"Weight on the reference perspective's {say.at_issue}"
    subjects = {
        "discount_rate": "How much less each later year counts",
        "wtp": f"The most we would pay for a {say.unit}",
        "priority": "Weight on gains to the worst-off",
        "wider_costs": weighed,
        "cost": f"Extra cost of {say.name(lever.name)}, per {say.person_noun}",
    }
    return subjects.get(lever.kind) or say.parameter(lever.name)


def _shown(say: Wording, lever: Lever, value: float, digits: int) -> str:
    match lever.kind:
        case "input":
            return input_value(say, lever.name, value, digits, period=False)
        case "discount_rate":
            return f"{number(100 * value, digits)}%"
        case "priority":
            return f"{say.weight(value)} times"
        case "wider_costs":
            return percent(value)
    return say.money(value, digits)
