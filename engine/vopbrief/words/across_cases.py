"""Tables that set several cases side by side."""

from collections.abc import Mapping, Sequence

from vopbrief.analysis.demonstrations import icer_table
from vopbrief.analysis.findings import if_available
from vopbrief.words.consequences import extras
from vopbrief.words.tables import NONE, Table, chance_with_interval
from vopbrief.words.verdict import headline
from vopbrief.words.wording import Wording, label


def cases_side_by_side(cases: Sequence[Wording]) -> Table:
    rows = []
    for say in cases:
        findings, extra = say.findings, extras(say)
        loss = findings.vop[say.judgments.decision][say.judgments.reference].expected_value
        impacts = if_available(findings.budget_impact)
        rows.append([
            say.study.title,
            headline(say),
            say.health(extra.health),
            say.money(extra.health_system),
            say.money(loss) if len(say.views) > 1 else NONE,
            say.money(impacts[findings.focus].total) if impacts else NONE,
        ])  # fmt: skip
    columns = [
        "Case",
        "Verdict",
        "Extra health",
        "Extra cost to the health system",
        "Loss from deciding today",
        "Five-year budget",
    ]
    note = (
        "The budget is for everyone; the rest is for one person. A minus sign on a cost is a saving. Each case keeps "
        "its own currency, period and judgments, so this is not a ranking."
    )
    return Table("The cases side by side", columns, rows, note, 2)


def published_icers(cases: Mapping[str, Wording]) -> Table:
    rows = [
        [
            cases[row.case].study.title,
            label(row.perspective),
            row.choice,
            *(_dollars(value) for value in (row.median_icer, row.low, row.high)),
        ]
        for row in icer_table({name: say.findings for name, say in cases.items()}).itertuples()
    ]
    note = (
        "In NZ$. A negative ratio can mean cheaper and better, or dearer and worse, so no choice rests on these: "
        "each is made on average net benefit. A median can therefore be below the threshold for a programme that "
        "is rejected."
    )
    return Table(
        "Cost for each healthy year (ICER) across the simulations",
        ["Case", "Perspective", "Choice", "Median", "2.5th percentile", "97.5th percentile"],
        rows,
        note,
        3,
    )


def published_losses(cases: Mapping[str, Wording]) -> Table:
    rows = []
    for say in cases.values():
        loss = say.findings.vop[say.judgments.decision][say.judgments.reference]
        low, high = map(_dollars, loss.per_draw_interval)
        rows.append(
            [
                say.study.title,
                _dollars(loss.per_draw),
                f"{low} to {high}",
                chance_with_interval(loss.discordance, say.outcomes.draws),
                _dollars(loss.expected_value),
            ]
        )
    columns = ["Case", "Value of Perspective", "95% range", "Simulations that disagree", "Loss from deciding today"]
    return Table("The Value of Perspective", columns, rows, "In NZ$ for one person.")


def _dollars(amount: float) -> str:
    return f"{round(amount):,}".replace("-", "−")
