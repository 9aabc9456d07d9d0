"""Every lever, as a table."""

from vopbrief.analysis.levers import Lever
from vopbrief.case.study import HEALTH_SYSTEM
from vopbrief.words.inputs import input_value, price_change, safe_price
from vopbrief.words.numbers import chance, digits_apart, number, percent, rounded_away
from vopbrief.words.severity import times
from vopbrief.words.table import NONE, Table
from vopbrief.words.wording import Wording, quoted

_FEWEST_ROWS = 3


def levers_table(say: Wording, most: int = 10) -> Table | None:
    """Every plausible lever that there is room for, made up to three with the nearest of the rest."""
    levers = say.advice.levers
    plausible = sum(lever.plausible for lever in levers)
    shown = levers[: min(max(plausible, _FEWEST_ROWS), most)]
    if not shown:
        return None
    rows = [[*_cells(say, lever), lever.becomes, _plausibility(say, lever)] for lever in shown]
    note = "Each changes one thing and leaves the rest as they are."
    if plausible > most:
        note += f" The first {most} of {plausible} plausible changes are shown; results.json has them all."
    columns = ["What changes", "Now", "Tips at", "Range tested", "Advice becomes", "Plausible?"]
    return Table("What would change the advice", columns, rows, note, len(columns))


def _plausibility(say: Wording, lever: Lever) -> str:
    if lever.plausible and lever.kind == "input" and lever.name in say.outcomes.parameters:
        return f"Yes, {chance(lever.chance)} chance"
    return "Yes" if lever.plausible else "No"


def _cells(say: Wording, lever: Lever) -> list[str]:
    if lever.kind == "subgroup":
        return ["Who it is for", "Everyone", f"{lever.name} alone", NONE]
    if lever.kind == "productivity_method":
        short = {"human_capital": "In full", "friction_cost": "Until replaced"}
        return ["How lost work counts", short[str(lever.now)], short[lever.name], NONE]
    if lever.kind == "severity":
        weights = ["None", times(say)]
        return ["Extra weight for severe illness", *(weights if lever.now == "off" else weights[::-1]), NONE]
    if lever.kind == "scenario":
        return ["The assumptions", "Main analysis", lever.name, NONE]
    assert lever.at is not None and isinstance(lever.now, float)
    if lever.kind == "price":
        tips = (
            f"{safe_price(say, lever, period=False)}, a {price_change(lever)}" if lever.now else safe_price(say, lever)
        )
        return [say.parameter(lever.name), input_value(say, lever.name, lever.now), tips, "Any price"]
    assert lever.tested is not None
    at = lever.at if lever.kind in ("priority", "wider_costs", "cost", "wtp") else rounded_away(lever.at, lever.now)
    digits = digits_apart(at, [lever.now]) if lever.kind in ("cost", "wtp") else 6
    low, high = (_shown(say, lever, end, 3) for end in lever.tested)
    now = say.wtp if lever.kind == "wtp" else _shown(say, lever, lever.now, digits)
    for_health = say.outcomes.model.settings.discount_effects if say.outcomes.model else None
    if lever.kind == "discount_rate" and for_health is not None and for_health != lever.now:
        now = f"{now} for costs, {_shown(say, lever, for_health, digits)} for health"
        return [_subject(say, lever), now, f"{_shown(say, lever, at, digits)} for both", f"{low} to {high}"]
    return [_subject(say, lever), now, _shown(say, lever, at, digits), f"{low} to {high}"]


def _subject(say: Wording, lever: Lever) -> str:
    narrow = say.kind(say.judgments.decision) == HEALTH_SYSTEM
    subjects = {
        "discount_rate": "How much less each later year counts (discount rate)",
        "wtp": f"Worth of a {say.unit}",
        "priority": "Weight on gains to the worst-off",
        "wider_costs": "Share of wider costs counted" if narrow else "Weight on the reference perspective's costs",
        "cost": f"Extra cost of {quoted(lever.name)}, a person",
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
