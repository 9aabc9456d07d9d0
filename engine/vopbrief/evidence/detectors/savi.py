"""The layouts of SAVI and BCEAweb, in which position says what a column holds."""

import numpy as np

from vopbrief.errors import refusal
from vopbrief.evidence import headings
from vopbrief.evidence.choices import Meaning
from vopbrief.evidence.detectors.draft import INCREMENTS, Understanding, Understood, strategy_name
from vopbrief.evidence.headings import COST_WORD, PLAIN, key, without


def understand_savi(found: Understanding) -> None:
    costs, effects = found.having(None, "costs"), found.having(None, "effects")
    if len(costs) != len(effects):
        cause = f"There are {len(costs)} columns of costs but {len(effects)} of effects."
        raise refusal("costs and effects", cause, "Give one column for each strategy in each file, in the same order.")
    for cost, effect in zip(costs, effects, strict=True):
        _require_right_way_round(cost, effect, "Check which file is which.")
    one_file = len({each.reader.table.source for each in costs + effects}) == 1
    if one_file and all(
        np.array_equal(cost.values, effect.values) for cost, effect in zip(costs, effects, strict=True)
    ):
        raise refusal("costs and effects", "The two files hold the same numbers.", "Save each as a file of its own.")
    found.increments_only = len(costs) == 1 and not found.having("cost")

    def name(each: Understood, word: str) -> str:
        rest = without(f"{word}|[cevx](?=[\\d ])", each.column.name)
        return INCREMENTS if found.increments_only else strategy_name(each.column.name if rest is None else rest)

    cost_names = [name(each, COST_WORD) for each in costs]
    effect_names = [name(each, "|".join(headings.EFFECT_WORDS)) for each in effects]
    spelt = {key(each): each for each in cost_names}
    if spelt.keys() == set(map(key, effect_names)):
        effect_names = [spelt[key(each)] for each in effect_names]
    elif all(
        key(effect) not in spelt or key(effect) == key(cost)
        for cost, effect in zip(cost_names, effect_names, strict=True)
    ):
        found.notices.append("The columns of costs and of effects have different names, and were paired in order.")
        effect_names = cost_names
    else:
        raise refusal(
            "costs and effects", "The two files name their strategies differently.", "Use the same headings in both."
        )
    for each, strategy in zip(costs, cost_names, strict=True):
        each.meaning = Meaning(role="cost", strategy=strategy, category=PLAIN)
    for each, strategy in zip(effects, effect_names, strict=True):
        each.meaning = Meaning(role="effect", strategy=strategy)


def understand_bceaweb(found: Understanding) -> None:
    columns = found.having(None)
    if len(columns) % 2:
        raise refusal(
            "layout",
            f"BCEAweb's layout has an effect and a cost for each strategy, but there are {len(columns)} columns.",
        )
    for number, (effect, cost) in enumerate(zip(columns[::2], columns[1::2], strict=True), 1):
        _require_right_way_round(cost, effect, "Leave the layout unset.")
        strategy = strategy_name((headings.effect_heading(effect.column.header) or (0, ""))[1] or str(number))
        effect.meaning = Meaning(role="effect", strategy=strategy)
        cost.meaning = Meaning(role="cost", strategy=strategy, category=PLAIN)


def _require_right_way_round(cost: Understood, effect: Understood, fix: str) -> None:
    if without(f"{COST_WORD}|c(?=\\d+$)", effect.column.header) is not None and not headings.effect_heading(
        effect.column.header
    ):
        raise refusal(effect.place(), "An effect belongs here, but the heading names a cost.", fix)
    if headings.effect_heading(cost.column.header) and without(COST_WORD, cost.column.header) is None:
        raise refusal(cost.place(), "A cost belongs here, but the heading names an effect.", fix)
