"""Tables that set several cases side by side."""

from collections.abc import Mapping, Sequence

from vopbrief.analysis.demonstrations import icer_table
from vopbrief.words.offer import advised_offer
from vopbrief.words.paper.recommendation import headline
from vopbrief.words.style.numbers import chance
from vopbrief.words.style.table import NONE, TextTable
from vopbrief.words.style.wording import Wording, label
from vopbrief.words.tables.analyses import chance_with_interval


def cases_side_by_side(cases: Sequence[Wording]) -> TextTable:
    """Each case's advice, health and budget."""
    rows = []
    for say in cases:
        extra = advised_offer(say)
        five_years = extra.account.cash.five_years if say.people else None
        probability = say.advice.chance_for_groups(extra.groups) if extra.groups else say.advice.probability
        gain = extra.total_health / extra.account.people
        health = f"{say.health_each(-gain)} less" if gain < 0 else say.health_each(gain)
        rows.append([
            say.context.title,
            headline(say),
            f"{health}, counting {say.costs_named(say.others_in_advice)}" if say.others_in_advice else health,
            say.money(extra.spending) if say.outcomes.knows_health_costs else "Not known",
            NONE if five_years is None else say.money(five_years),
            NONE if probability is None else chance(probability),
        ])  # fmt: skip
    columns = [
        "Case",
        "Advice",
        "Extra health",
        "Extra cost to the health system",
        "Five-year budget",
        "Chance that the advice is right",
    ]
    note = (
        "The budget is for everyone reached; the rest is for one person. A minus sign on a cost is a saving. Each "
        "case keeps its own currency, period and judgments, so this is not a ranking."
    )
    return TextTable("The cases side by side", columns, rows, note, 2)


def published_icers(cases: Mapping[str, Wording]) -> TextTable:
    """The paper's table of ratios, recomputed."""
    rows = [
        [
            cases[row.case].context.title,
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
    return TextTable(
        "Cost for each healthy year (ICER), allowing for uncertainty",
        ["Case", "Perspective", "Choice", "Median", "2.5th percentile", "97.5th percentile"],
        rows,
        note,
        3,
    )


def published_losses(cases: Mapping[str, Wording]) -> TextTable:
    """The paper's table of the Value of Perspective, recomputed."""
    rows = []
    for say in cases.values():
        loss = say.findings.vop[say.judgments.decision][say.judgments.reference]
        low, high = map(_dollars, loss.per_draw_interval)
        rows.append(
            [
                say.context.title,
                _dollars(loss.per_draw),
                f"{low} to {high}",
                chance_with_interval(loss.discordance, say.outcomes.draws),
                _dollars(loss.expected_value),
            ]
        )
    columns = ["Case", "Value of Perspective", "95% range", "Chance that they disagree", "Cost of the narrower view"]
    return TextTable("The Value of Perspective", columns, rows, "In NZ$ for one person.")


def _dollars(amount: float) -> str:
    return f"{round(amount):,}".replace("-", "−")
