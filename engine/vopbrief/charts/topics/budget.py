"""Budget impact and the cost of illness."""

import pandas as pd

from vopbrief.analysis.budget.impact import BudgetImpact
from vopbrief.case.schema.context import HEALTH_SYSTEM
from vopbrief.charts.figure import Figure, Panel, perspective_colour
from vopbrief.charts.pieces.bars import Bar, bars
from vopbrief.charts.pieces.marks import Axis, Canvas, padded
from vopbrief.charts.pieces.theme import INK, MUTED
from vopbrief.errors import Unavailable
from vopbrief.words.style.numbers import percent
from vopbrief.words.style.wording import Wording, label, quoted
from vopbrief.words.topics.budget import budget_headline

_MOST_STATES = 10


def budget(say: Wording, strategy: str | None = None, impact: BudgetImpact | None = None) -> Figure:
    """Each year's extra spending, in the health system and outside it."""
    strategy = strategy or say.option
    impact = impact or say.findings.budget_impact()[strategy]
    years = list(range(1, len(impact.by_year) + 1))
    elsewhere = [
        sum(costs[year - 1] for name, costs in impact.by_category.items() if name != HEALTH_SYSTEM) for year in years
    ]
    y = Axis(f"Extra spending ({say.currency})", padded([0.0, *impact.low, *impact.high, *impact.by_year, *elsewhere]))
    panels: list[Panel] = []
    for heading, amounts in (("Health system", impact.by_year), ("Outside the health system", elsewhere)):
        if panels and not any(amounts):
            continue
        canvas = Canvas(Axis("Year", (0.5, len(years) + 0.5), grid=False, ticks=years), y, 170)
        rows = [
            {"x": year - 0.33, "x2": year + 0.33, "y": 0, "y2": amount, "tip": f"Year {year}: {say.money(amount)}"}
            for year, amount in zip(years, amounts, strict=True)
        ]
        colour = MUTED if panels else perspective_colour(say, HEALTH_SYSTEM)
        canvas.add("rect", rows, color=colour)
        canvas.horizontal(0.0)
        if not panels:
            ranges = zip(years, impact.low, impact.high, strict=True)
            canvas.add(
                "rule",
                [
                    {"x": year, "y": low, "y2": high, "tip": f"95% range: {say.money(low)} to {say.money(high)}"}
                    for year, low, high in ranges
                ],
                color=INK,
                strokeWidth=1.5,
            )
        panels.append(Panel(canvas, heading, colour))
    columns = {
        "year": years,
        "people_starting": impact.starters,
        "health_system_low": impact.low,
        "health_system_high": impact.high,
    }
    table = pd.DataFrame(columns | {f"cost_{name}": costs for name, costs in impact.by_category.items()})
    note = f"Compared with {quoted(say.comparator)}."
    if min(*impact.by_year, *elsewhere) < 0:
        note += " Bars below 0 are savings."
    if impact.low != impact.high:
        note += " The lines are likely (95%) ranges."
    blank = not any(impact.by_year) and not any(elsewhere)
    return Figure("budget_impact", budget_headline(say, strategy, impact), note, panels, table, blank=blank)


def cost_of_illness(say: Wording) -> Figure:
    """What the comparator costs, by who pays and by state."""
    if not say.outcomes.knows_health_costs:
        raise Unavailable("The evidence does not say who pays. Add the health system's own costs to it.")
    table = say.findings.cost_of_illness()
    parts = {"By who pays": table.groupby("category", sort=False)["per_person"].sum().rename(label)}
    if table["state"].notna().any():
        by_state = table.groupby(table["state"].fillna("Events and one-offs"), sort=False)["per_person"].sum()
        if len(by_state) > _MOST_STATES:
            smaller = by_state.abs().nsmallest(len(by_state) - _MOST_STATES + 1).index
            by_state = pd.concat([by_state.drop(smaller), pd.Series({"All other states": by_state[smaller].sum()})])
        parts["By state of health" if say.horizon else "By point in the tree"] = by_state
    panels = []
    for heading, costs in parts.items():
        items = [Bar(name, cost, say.money(cost), colour=MUTED) for name, cost in costs.items()]
        panels.append(Panel(bars(items, f"Cost for each person ({say.currency})"), heading))
    total, eligible = table["per_person"].sum(), say.context.population.eligible
    title = f"With {quoted(say.comparator)}, costs come to {say.money(total)} a person, {say.horizon}".strip(", ")
    if say.wider_costs_supplied and (table["per_person"] > 0).all():
        title += (
            ", and the health system pays "
            f"{percent(table.loc[table['category'] == HEALTH_SYSTEM, 'per_person'].sum() / total)}"
        )
    note = "The cost of illness" + (", at best estimates, with later years counting for less." if say.horizon else ".")
    note += f" For all eligible people it is {say.money(total * eligible)}." if eligible else ""
    return Figure("cost_of_illness", title, note, panels, table)
