"""The simulation settling down."""

from vopbrief.analysis.requirements import require_uncertainty
from vopbrief.case.schema.distributions import Z_95
from vopbrief.charts.figure import Figure, Panel
from vopbrief.charts.pieces.marks import Axis, padded
from vopbrief.charts.pieces.series import Series, lines
from vopbrief.charts.pieces.theme import INK, perspective_colour
from vopbrief.words.style.wording import Wording


def convergence(say: Wording) -> Figure:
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
        panels.append(Panel(lines([series], "Simulations", y, say.money, 150).chart(), heading, colour))
    title = f"After {say.outcomes.draws:,} simulations the choice is {'stable' if found.stable else 'not yet stable'}"
    note = (
        "A simulation is one run of the model with its uncertain inputs drawn at random. The band is the 95% range "
        "of the average. A choice is stable when its lead is clear of 0 and stayed so for the second half of the run."
    )
    return Figure("convergence", title, note, panels, table)
