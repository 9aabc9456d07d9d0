"""What each programme takes from one budget, and whether it is funded."""

import pandas as pd

from vopbrief.charts.figure import Figure, Panel
from vopbrief.charts.pieces.bars import Bar, bars
from vopbrief.charts.pieces.theme import GAIN
from vopbrief.words.topics.portfolio import PortfolioWords

_MOST_BARS = 12
_LEFT_OUT = "#aab3bc"


def budget_and_benefit(say: PortfolioWords) -> Figure:
    """Each programme's cost to the budget, beside its net benefit."""
    reference = say.judgments.reference
    rows = [
        (
            say.name(each, strategy),
            strategy == choice,
            each.spend[index],
            each.counted_health[reference][index],
            each.net_benefit[reference][index],
        )
        for each, choice in zip(say.portfolio.programmes, say.chosen.choices, strict=True)
        for index, strategy in list(enumerate(each.outcomes.strategies))[1:]
    ]
    table = pd.DataFrame(rows, columns=["programme", "funded", "spend", "health", "net_benefit"])
    shown = table.sort_values(["funded", "net_benefit"], ascending=False).head(_MOST_BARS)
    headings = {
        "spend": "Cost to the budget over five years",
        "net_benefit": f"Benefit less cost, {say.lens(reference)}",
    }
    panels = []
    for column, heading in headings.items():
        items = [
            Bar(name, amount, say.money(amount, signed=True), colour=GAIN if funded else _LEFT_OUT)
            for name, funded, amount in shown[["programme", "funded", column]].itertuples(index=False)
        ]
        panels.append(Panel(bars(items or [Bar("No option to fund", 0.0, "")], None), heading))
    note = "A minus sign on a cost is a saving."
    if len(table) > _MOST_BARS:
        note += f" The first {_MOST_BARS} are drawn."
    legend = [(GAIN, "Funded"), (_LEFT_OUT, "Not funded")]
    return Figure(
        "portfolio", "What each programme costs, and what it is worth", note, panels, table, legend, table.empty
    )
