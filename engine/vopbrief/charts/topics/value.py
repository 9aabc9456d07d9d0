"""Value for money: the frontier, the cost-effectiveness plane, acceptability, and the simulation settling down."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from vopbrief.analysis.requirements import require_rivals, require_uncertainty
from vopbrief.case.schema.distributions import Z_95
from vopbrief.charts.figure import (
    Figure,
    Panel,
    perspective_colour,
    perspective_panel,
    stacked,
    strategy_colour,
    strategy_legend,
    strategy_series,
)
from vopbrief.charts.pieces.marks import Axis, Canvas, around_zero, padded
from vopbrief.charts.pieces.series import CLOUD_POINTS, Series, cloud, lines, thinned
from vopbrief.charts.pieces.theme import INK, MUTED, SHAPES
from vopbrief.export.published_keys import published
from vopbrief.words.offer import Offer
from vopbrief.words.style.numbers import chance, number
from vopbrief.words.style.wording import Wording, capitalised, listed, quoted


def frontier(say: Wording) -> Figure:
    """Each option's cost and health, and the line through those that could be best."""
    require_rivals(say.outcomes)
    panels, names = [], say.outcomes.strategies
    for view in say.views[::-1]:
        rows = [replace(row, effect=row.effect - say.health_origin) for row in view.frontier]
        x = Axis(f"{capitalised(say.units)} for each person", padded([row.effect for row in rows], 0.1))
        canvas = Canvas(
            x, Axis(f"Cost for each person ({say.currency})", padded([row.cost for row in rows], 0.12)), 210
        )
        canvas.add("line", [{"x": row.effect, "y": row.cost} for row in rows if row.status == "frontier"], color=MUTED)
        for row, place in zip(
            rows, canvas.spread([row.cost for row in rows], [row.strategy for row in rows]), strict=True
        ):
            point = {
                "x": row.effect,
                "y": row.cost,
                "tip": f"{row.strategy}: {say.health(row.effect, 4)}, {say.money(row.cost, 4)}",
            }
            colour, shape = strategy_colour(say, row.strategy), SHAPES[names.index(row.strategy) % len(SHAPES)]
            canvas.add(
                "point", [point], color=colour, shape=shape, filled=row.status == "frontier", size=110, opacity=1
            )
            canvas.label(row.effect, place, row.strategy, colour)
        panels.append(perspective_panel(say, view.perspective, canvas))
    reference = say.findings.reference
    beaten = [quoted(row.strategy) for row in reference.frontier if row.status != "frontier"]
    finding = "each option could be best, depending on what health is worth"
    if beaten:
        finding = (
            f"{listed(beaten)} {'is' if len(beaten) == 1 else 'are'} never best on average, whatever health is worth"
        )
    title = f"{capitalised(say.lens(reference.perspective))}, {finding}"
    note = (
        "Further right is more health, and lower is cheaper. Another option, or a mix of two, does at least as well "
        "as a hollow point."
    )
    if say.health_weight > 1 and say.others_in_advice:
        title += ", before the weight for severity"
    return Figure(
        "frontier",
        title,
        note,
        panels,
        stacked({view.perspective: pd.DataFrame(map(published, view.frontier)) for view in say.views}),
        strategy_legend(say),
    )


def planes(say: Wording) -> Figure:
    """The cost-effectiveness plane, for each perspective."""
    require_rivals(say.outcomes)
    outcomes, rivals = say.outcomes, list(enumerate(say.outcomes.strategies))[1:]
    points = max(CLOUD_POINTS // len(rivals), 20)
    health = {view.perspective: outcomes.health(outcomes.by_draw, view.perspective) for view in say.views}
    gains = {
        view: {name: thinned(each[index] - each[0], points) for index, name in rivals} for view, each in health.items()
    }
    costs = {
        view.perspective: {
            name: thinned(outcomes.cost[view.perspective][index] - outcomes.cost[view.perspective][0], points)
            for index, name in rivals
        }
        for view in say.views[::-1]
    }
    x = Axis(
        f"Extra {say.units} for each person",
        around_zero(gain for view in gains.values() for each in view.values() for gain in each),
    )
    y = Axis(
        f"Extra cost ({say.currency})",
        around_zero(cost for view in costs.values() for each in view.values() for cost in each),
    )
    panels, tables = [], {}
    for perspective, extra in costs.items():
        increments = [say.findings.perspectives[perspective].increment(name) for name in extra]
        series = [strategy_series(say, name, gains[perspective][name], extra[name]) for name in extra]
        canvas = cloud(series, [(each.effect.mean, each.cost.mean) for each in increments], x, y)
        wtp = say.worth
        ends = [max(x.domain[0], y.domain[0] / wtp), min(x.domain[1], y.domain[1] / wtp)] if wtp else x.domain
        canvas.add("line", [{"x": end, "y": end * wtp} for end in ends], color=INK, strokeDash=[5, 4], strokeWidth=1.2)
        panels.append(perspective_panel(say, perspective, canvas))
        tables[perspective] = stacked(
            {
                name: pd.DataFrame({"extra_effect": gains[perspective][name], "extra_cost": extra[name]})
                for name in extra
            },
            "strategy",
        )
    focus = say.option
    sides = {view.perspective: view.increment(focus).net_benefit.mean for view in say.views}
    words = {1: "below", -1: "above", 0: "on"}
    where = listed([f"{words[int(np.sign(benefit))]} the line{say.for_view(name)}" for name, benefit in sides.items()])
    note = (
        f"Each dot is one possible result, given the uncertainty, against {quoted(say.comparator)}. Below the "
        f"dashed line, the health is worth the cost at {say.limit} for a {say.unit}."
    )
    return Figure(
        "planes", f"On average, {quoted(focus)} lies {where}", note, panels, stacked(tables), strategy_legend(say, 1)
    )


def _across_wtp(
    say: Wording, column: str, y: Axis | str, show: Callable[[float], str]
) -> tuple[list[Panel], pd.DataFrame]:
    require_uncertainty(say.outcomes)
    tables = {view.perspective: say.findings.acceptability(view.perspective) for view in say.views[::-1]}
    panels = []
    for perspective, table in tables.items():
        series = [
            replace(
                strategy_series(say, name, rows["wtp"].tolist(), rows[column].tolist()),
                band=(rows["low"].tolist(), rows["high"].tolist()) if column == "probability_best" else None,
            )
            for name, rows in table.groupby("strategy", sort=False)
        ]
        canvas = lines(series, say.wtp_label, y, show)
        chosen = table[table["chosen"]]
        runs = (chosen["strategy"] != chosen["strategy"].shift()).cumsum()
        rows = [
            {"x": wtp, "y": value, "series": run}
            for wtp, value, run in zip(chosen["wtp"], chosen[column], runs, strict=True)
        ]
        canvas.add("line", rows, color=INK, strokeWidth=8, opacity=0.16)
        canvas.vertical(say.judgments.wtp, "Value used")
        panels.append(perspective_panel(say, perspective, canvas))
    return panels, stacked(tables)


def acceptability(say: Wording) -> Figure:
    """Each option's chance of being the best value as the WTP changes."""
    panels, table = _across_wtp(
        say, "probability_best", Axis("Chance of being the best value", (0, 1), percent=True), chance
    )
    note = (
        "The chances sum to 100%, and the shading is their margin of error. The grey highlight follows the option "
        "that is best on average."
    )
    reference, several = say.findings.reference, len(say.outcomes.strategies) > 2
    worth_it = "worth adopting" if Offer(say).spending < 0 else "worth its cost"
    name, claim = (reference.choice, "the best value") if several else (say.option, worth_it)
    share = chance(reference.probability_best[name])
    title = f"At {say.wtp}, the chance that {quoted(name)} is {claim}{say.for_view(reference.perspective)} is {share}"
    if say.advice.choice[reference.perspective] != reference.choice:
        title += ", on health and cost alone"
    flat = table.groupby(["perspective", "strategy"])["probability_best"].agg(np.ptp).max() < 0.01
    return Figure("acceptability", title, note, panels, table, strategy_legend(say), blank=bool(flat))


def expected_loss(say: Wording) -> Figure:
    """Each option's expected loss as the WTP changes."""
    panels, table = _across_wtp(say, "expected_loss", f"Expected loss ({say.currency})", number)
    reference = say.findings.reference
    title = (
        f"{capitalised(say.lens(reference.perspective))}, {quoted(reference.choice)} risks the least: "
        f"{say.money(reference.evpi)} a person"
    )
    return Figure(
        "expected_loss",
        title,
        "What each option loses, on average, against always having picked the best. The lowest line is the choice.",
        panels,
        table,
        strategy_legend(say),
    )


def convergence(say: Wording) -> Figure:
    """Running averages as the simulations add up."""
    require_uncertainty(say.outcomes)
    found, panels = say.findings.convergence(), []
    table = found.running_means
    wanted = [
        (
            f"Lead of the best option: {say.view(view.perspective)}",
            perspective_colour(say, view.perspective),
            table["perspective"] == view.perspective,
        )
        for view in say.views[::-1]
    ]
    if found.vop_error:
        wanted.append(("Value of Perspective", INK, table["quantity"] == "vop"))
    for heading, colour, selected in wanted:
        rows = table[selected]
        low, high = ((rows["mean"] + sign * Z_95 * rows["standard_error"]).tolist() for sign in (-1, 1))
        series = Series("", rows["draws"].tolist(), rows["mean"].tolist(), colour, (low, high))
        y = Axis(f"Running average ({say.currency})", padded([*low, *high]))
        panels.append(Panel(lines([series], "Simulations", y, say.money, 150), heading, colour))
    title = f"After {say.outcomes.draws:,} simulations the choice is {'stable' if found.stable else 'not yet stable'}"
    note = (
        "A simulation is one run of the model with its uncertain inputs drawn at random. The band is the 95% range "
        "of the average. A choice is stable when its lead is clear of 0 and stayed so for the second half of the run."
    )
    return Figure("convergence", title, note, panels, table)
