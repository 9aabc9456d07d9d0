"""What the numbers measure: in which direction, for how many people, and in what multiples of money."""

import re
from pathlib import PurePath

import numpy as np

from vopbrief.errors import Problem, excerpt, warning
from vopbrief.evidence import headings
from vopbrief.evidence.detectors.draft import Draft
from vopbrief.evidence.grids.grid import WORD
from vopbrief.evidence.headings import GAINED, LOST, Measure, key
from vopbrief.evidence.mapping.fields import Field
from vopbrief.evidence.questions import Answer, question

# More years than one person can live, and more than a treatment can add.
MOST_YEARS, _MOST_YEARS_ADDED = 120, 60
_YEARS = re.compile(r"(?i)(?:qaly|daly|life[ -]year)s?(?: \w+)?")
_HARM = re.compile(rf"\b(?:{Measure.DALY.value}|{Measure.EVENT.value}|{LOST}|mortality|burden|disutility)\b")
_BENEFIT = re.compile(rf"(?:{GAINED}|free|detected|cured|found|treated)\b")
_COHORT = re.compile(r"\b(?:per|cohort of|for) (\d[\d,]*\d) (?:people|persons|patients|women|men|children|births|pop)")
_UNITS = {Measure.DALY: "DALY", Measure.LIFE_YEAR: "life-year"}


def propose_units(draft: Draft) -> None:
    effects = draft.having("effect")
    if effects and draft.having("cost"):
        described = [_described(each) for each in effects]
        _propose_effect_unit(draft, described)
        _ask_direction(draft, effects, described)
        _ask_cohort_size(draft, effects)
        _ask_sign_of_savings(draft)
        _propose_cost_scale(draft, draft.having("cost"))


def _described(each: Field) -> str:
    """The heading without the strategy's name, which may itself be Weight loss. A file of effects has a name too."""
    words = key(re.sub(r"(?<=[a-z])(?=[A-Z])(?!ALY)", " ", each.heading))
    for name in filter(None, (each.meaning.strategy, each.meaning.versus)):
        words = key(words.replace(key(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)), " ", 1))
    if each.file == "effects" and not headings.effect_heading(words, Measure, anywhere=True):
        words += f" {key(PurePath(each.source.partition(', sheet')[0]).stem.replace('-', ' '))}"
    return words


def _propose_effect_unit(draft: Draft, described: list[str]) -> None:
    found = {
        each.measure if (each := headings.effect_heading(words, Measure, anywhere=True)) else None
        for words in described
    }
    if len(found) == 1 and (measure := found.pop()):
        if measure in _UNITS:
            is_averted = measure is Measure.DALY and not draft.choices.less_is_better
            draft.proposed["effect_unit"] = "DALY averted" if is_averted else _UNITS[measure]
        elif measure is Measure.EVENT and (events := re.search(rf"\b(?:{measure.value})\b", described[0])):
            benefit = _BENEFIT.search(described[0])
            averted = "" if draft.choices.less_is_better else " averted"
            draft.proposed["effect_unit"] = f"{events[0]} {benefit[0]}" if benefit else f"{events[0]}{averted}"


def _ask_direction(draft: Draft, effects: list[Field], described: list[str]) -> None:
    stated_unit = key(draft.choices.effect_unit) if draft.says("effect_unit") else ""
    if draft.says("less_is_better") or _BENEFIT.search(stated_unit):
        return
    if not all(_HARM.search(words) and not _BENEFIT.search(words) for words in described):
        if _HARM.search(stated_unit):
            draft.notices.append(
                warning(f"more {excerpt(draft.choices.effect_unit)} is taken to be better. If not, set less_is_better.")
            )
        return
    # A harm that has been given a minus sign is already a benefit.
    if draft.increments_only or any(np.any(each.values > 0) for each in effects):
        draft.proposed.pop("effect_unit", None)
        draft.questions.append(
            question(
                effects[0].place(),
                "This may count a harm. Is a smaller number better?",
                Answer("Yes: it counts the harm that occurs", {"less_is_better": True}),
                Answer("No: it counts the harm that is averted, or a benefit", {"less_is_better": False}),
            )
        )


def _ask_sign_of_savings(draft: Draft) -> None:
    savings = [each for each in draft.having("cost") if each.meaning.saving and not each.chosen]
    if not savings:
        return

    def answer(words: str, saving: bool) -> Answer:
        columns = {each.name: each.meaning.model_dump(exclude_none=True) for each in draft.outcomes}
        columns |= {each.name: columns[each.name] | {"saving": saving} for each in savings}
        return Answer(words, {"columns": columns, "increments_only": True})

    answers = answer("Yes: it is money saved", True), answer("No: it is an extra cost", False)
    draft.questions.append(question(savings[0].place(), "Is a positive number here a saving?", *answers))


def _ask_cohort_size(draft: Draft, effects: list[Field]) -> None:
    unit = draft.choices.effect_unit if draft.says("effect_unit") else draft.proposed.get("effect_unit", "QALY")
    if draft.says("per") or "per" in draft.proposed:
        return
    largest = max(effects, key=lambda each: abs(np.nan_to_num(each.values).mean()))
    mean = abs(float(np.nan_to_num(largest.values).mean()))
    stated = re.search(r"\bper (\d[\d, ]*\d)", key(largest.column.heading))
    stated = stated or _COHORT.search(key(" ".join(_titles(largest))))
    most = _MOST_YEARS_ADDED if draft.increments_only else MOST_YEARS
    if stated:
        sizes = [int(re.sub(r"\D", "", stated[1]))]
    elif _YEARS.fullmatch(unit) and mean > most:
        sizes = [10**power for power in range(1, 9) if 0.05 < mean / 10**power < most]
    else:
        return
    shown = f"{mean:,.0f}" if mean > 100 else f"{mean:,.2f}"
    draft.questions.append(
        question(
            largest.place(),
            f"Its mean is {shown}, which may be for a whole cohort. How many people are the costs and effects for?",
            *(Answer(f"{size:,} people", {"per": size}) for size in sizes),
            Answer("One person" if stated else "One person, in a unit that is smaller than years", {"per": 1}),
            advice="Give the size of the model's cohort, whatever it is.",
        )
    )


def _propose_cost_scale(draft: Draft, costs: list[Field]) -> None:
    if draft.says("cost_scale"):
        return
    scales = {headings.scale_in(each.column.heading) for each in costs}
    if len(scales) > 1:
        cause = "The headings put some costs in thousands or millions, and others not."
        draft.questions.append(
            Problem(costs[0].source, cause, "If they are all alike, give cost_scale. If not, convert them.")
        )
    elif (scale := scales.pop()) > 1:
        draft.proposed["cost_scale"] = scale
    elif note := next(filter(_scales_the_costs, _titles(costs[0])), None):
        draft.questions.append(
            question(
                costs[0].source,
                f"A note says {excerpt(note)}. Does that apply to the draws?",
                Answer(
                    f"Yes: multiply the costs by {headings.scale_in(note):,}", {"cost_scale": headings.scale_in(note)}
                ),
                Answer("No", {"cost_scale": 1}),
            )
        )


def _scales_the_costs(title: str) -> bool:
    return headings.scale_in(title) > 1 and bool(re.search(r"(?i)cost|amount|value|figure|^\W*in ", title))


def _titles(each: Field) -> list[str]:
    table = each.reader.table
    top = min(table.block.heading_rows, default=0)
    first = max(top - 5, 0)
    columns, rows = np.nonzero(table.grid.kinds[:20, first:top] == WORD)
    return [table.grid.cell(first + row, column) for column, row in zip(columns.tolist(), rows.tolist(), strict=True)]
