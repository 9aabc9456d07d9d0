"""BCEA's e and c matrices, and BCEAweb's alternating columns."""

import re

from vopbrief.errors import refusal
from vopbrief.evidence import headings
from vopbrief.evidence.choices import Meaning
from vopbrief.evidence.detectors.draft import Draft, mean_size, strategy_name
from vopbrief.evidence.detectors.units import MOST_YEARS
from vopbrief.evidence.headings import PLAIN, key
from vopbrief.evidence.mapping.fields import Field

_LETTERED = re.compile(r"([ec])(?:[ _.]+(.+)|(\d+))", re.IGNORECASE)
_UNSET = "Leave the layout unset, and say what any column that is not recognised holds."


def detect_single_letters(draft: Draft) -> None:
    """One letter is weak evidence, so every such effect must have its cost."""
    by_letter: dict[str, dict[str, Field]] = {"e": {}, "c": {}}
    for each in draft.open():
        if short := _LETTERED.fullmatch(each.heading):
            by_letter[short[1].lower()][short[2] or short[3]] = each
    paired = [rest for rest in by_letter["e"] if rest in by_letter["c"]]
    named_in_full = any(headings.effect_heading(each.heading) for each in draft.open())
    if len(paired) < len(by_letter["e"]) or (len(paired) < 2 and named_in_full):
        return
    for rest in paired:
        by_letter["c"][rest].meaning = Meaning(role="cost", strategy=strategy_name(rest), category=PLAIN)
        by_letter["e"][rest].meaning = Meaning(role="effect", strategy=strategy_name(rest))
        for longer, each in by_letter["c"].items():
            known = headings.known_category(key(longer).removesuffix(key(rest)))
            if known and key(longer).endswith(f" {key(rest)}"):
                each.meaning = Meaning(role="cost", strategy=strategy_name(rest), category=known)


def detect_alternating(draft: Draft) -> None:
    fields = draft.open()
    if len(fields) % 2 or (len(fields) == 2 and not draft.outcomes and not draft.says("increments_only")):
        cause = (
            "BCEAweb's layout has an effect and a cost for each of two or more strategies, but there are "
            f"{len(fields)} columns."
        )
        raise refusal("layout", cause, _UNSET)
    for number, (effect, cost) in enumerate(zip(fields[::2], fields[1::2], strict=True), 1):
        require_right_way_round(cost, effect, _UNSET)
        if _letter(effect) == "c" or _letter(cost) == "e":
            raise refusal(
                (cost if _letter(cost) == "e" else effect).place(), "The heading contradicts BCEAweb's layout.", _UNSET
            )
        if mean_size(effect) > max(MOST_YEARS, mean_size(cost)) and not headings.effect_heading(effect.heading):
            raise refusal(effect.place(), "An effect belongs here, but its numbers look like costs.", _UNSET)
        found = headings.effect_heading(effect.heading)
        strategy = strategy_name((found and found.rest) or str(number))
        effect.meaning = Meaning(role="effect", strategy=strategy)
        cost.meaning = Meaning(role="cost", strategy=strategy, category=PLAIN)


def may_alternate(fields: list[Field]) -> bool:
    """Whether that layout is worth suggesting."""
    if len(fields) < 4 or len(fields) % 2 or any(_letter(each) == "c" for each in fields[::2]):
        return False
    return max(map(mean_size, fields[::2])) < min(MOST_YEARS, *map(mean_size, fields[1::2]))


def require_right_way_round(cost: Field, effect: Field, fix: str) -> None:
    names_a_cost = headings.without(f"{headings.COST_WORD}|c(?=\\d+$)", effect.heading) is not None
    if names_a_cost and not headings.effect_heading(effect.heading):
        raise refusal(effect.place(), "An effect belongs here, but the heading names a cost.", fix)
    if headings.effect_heading(cost.heading) and headings.cost_heading(cost.heading) is None:
        raise refusal(cost.place(), "A cost belongs here, but the heading names an effect.", fix)


def _letter(each: Field) -> str:
    return found[1].lower() if (found := _LETTERED.fullmatch(each.heading)) else ""
