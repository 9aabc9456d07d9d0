"""The choices that the detectors have proposed so far, and the steps that several of them share."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from vopbrief.errors import Problem, excerpt
from vopbrief.evidence import headings
from vopbrief.evidence.blocks.numbers import NumberReader
from vopbrief.evidence.choices import Choices
from vopbrief.evidence.headings import EffectHeading, Measure, key
from vopbrief.evidence.mapping.fields import IGNORE, UNKNOWN, Field, Fields


class Draft(Fields):
    """`proposed` holds the choices other than `columns`."""

    def __init__(self, readers: Mapping[str, NumberReader], choices: Choices) -> None:
        super().__init__(readers, choices)
        self.proposed: dict[str, Any] = {}
        self.notices: list[str] = []
        self.questions: list[Problem] = []
        # What could settle a column that is left open, beyond the answers that every column has.
        self.doubted: dict[Field, Any] = {}

    def open(self, file: str | None = None) -> list[Field]:
        return [each for each in self.having("unknown", file) if each not in self.doubted]

    def says(self, name: str) -> bool:
        return name in self.choices.model_fields_set

    @property
    def increments_only(self) -> bool:
        return self.choices.increments_only or self.proposed.get("increments_only", False)

    @property
    def strategies(self) -> list[str]:
        return list(dict.fromkeys(each.meaning.strategy for each in self.having("effect") if each.meaning.strategy))

    def doubt(self, strategy: str | None) -> None:
        """Leave a strategy's columns for the user to confirm."""
        for each in self.all:
            if strategy and each.meaning.strategy == strategy and not each.chosen:
                self.doubted[each], each.meaning = each.meaning, UNKNOWN


def set_aside_derived(draft: Draft) -> None:
    for each in draft.open():
        if headings.DERIVED.search(key(each.heading)):
            each.meaning = IGNORE


def best_effects(draft: Draft, fields: Iterable[Field], measures: Iterable[Measure]) -> dict[Field, EffectHeading]:
    """For each strategy, the effect columns of the best kind that it has. Lesser ones are set aside."""
    parsed = {each: found for each in fields if (found := headings.effect_heading(each.heading, measures))}
    best: dict[str, int] = {}
    for found in parsed.values():
        best[key(found.rest)] = min(found.measure.rank, best.get(key(found.rest), found.measure.rank))
    lesser = [each for each, found in parsed.items() if found.measure.rank > best[key(found.rest)]]
    for each in lesser:
        each.meaning = IGNORE
    used = {each: found for each, found in parsed.items() if each not in lesser}
    if lesser:
        preferred = next(each for each, found in used.items() if key(found.rest) == key(parsed[lesser[0]].rest))
        draft.notices.append(f"Health is read from {excerpt(preferred.name)}, not from {excerpt(lesser[0].name)}.")
    return used


def mean_size(each: Field) -> float:
    return float(np.abs(np.nan_to_num(each.values)).mean())


def strategy_name(rest: str) -> str:
    return f"Option {rest or 1}" if rest.isdigit() or not rest else rest


def some_of(fields: Iterable[Field], most: int = 8) -> str:
    names = [excerpt(each.name) for each in fields]
    return ", ".join(names if len(names) <= most else [*names[:most], "…"])
