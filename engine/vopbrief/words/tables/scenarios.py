"""The case's scenarios, beside its main result."""

import numpy as np

from vopbrief.analysis.decision.choosing import difference
from vopbrief.words.style.numbers import number
from vopbrief.words.style.table import NONE, TextTable
from vopbrief.words.style.wording import Wording, capitalised, quoted


def scenarios_table(say: Wording) -> TextTable:
    """Each scenario's result, under the main one."""
    reference, outcomes = say.judgments.reference, say.outcomes
    main = (
        dict(zip(outcomes.strategies, means.tolist(), strict=True))
        for means in (outcomes.health(outcomes.mean, reference), outcomes.mean.cost[reference])
    )
    rows = [_row(say, "Main analysis", *main, choice=say.advice.choice)]
    rows += [
        _row(say, name, each.health[reference], each.cost[reference], choice=each.choice)
        for name, each in say.findings.scenarios().items()
    ]
    choices = ["Advice", *(f"Choice {say.lens(view.perspective)}" for view in say.views[1:])]
    columns = ["Scenario", *choices, capitalised(say.units), "Cost", f"Cost for each {say.unit}"]
    compared = f", compared with {quoted(say.comparator)}" if say.option != say.comparator else ""
    note = f"For one person with {quoted(say.option)}{compared}, {say.lens(reference)}."
    return TextTable("Other assumptions that were tried", columns, rows, note, 1 + len(choices))


def _row(
    say: Wording, name: str, effect: dict[str, float], cost: dict[str, float], *, choice: dict[str, str]
) -> list[str]:
    compared = say.option != say.comparator
    health, spending = (
        float(difference(np.array(each[say.option]), np.array(each[say.comparator] if compared else 0.0)))
        for each in (effect, cost)
    )
    each_unit = say.threshold(spending / health) if compared and health > 0 and spending > 0 else NONE
    choices = [choice[view.perspective] for view in say.views]
    if choice[say.judgments.reference] != say.advice.recommended:
        choices[0] += " (changes)"
    return [name, *choices, number(health, signed=compared), say.money(spending, signed=compared), each_unit]
