"""The columns of an import with their meanings so far, and the steps that every layout shares."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from vopbrief.evidence import headings
from vopbrief.evidence.choices import Meaning
from vopbrief.evidence.grids.numbers import NumberReader
from vopbrief.evidence.grids.table import Column
from vopbrief.evidence.headings import COST_WORD, key, without

INCREMENTS = "New option"


PARAMETER, IGNORE = Meaning(role="parameter"), Meaning(role="ignore")


@dataclass(eq=False)
class Understood:
    """`name` is the column's key in the import choices. A `meaning` of None is an open question."""

    name: str
    file: str
    column: Column
    reader: NumberReader
    meaning: Meaning | None = None
    chosen: bool = False

    @property
    def role(self) -> str | None:
        return self.meaning.role if self.meaning else None

    @property
    def values(self) -> np.ndarray:
        return self.reader.values(self.column)

    def labels(self) -> pd.Series:
        return self.column.labels().to_pandas()

    def place(self, index: int | None = None) -> str:
        return self.reader.table.place(self.column, index)


@dataclass
class Understanding:
    columns: list[Understood]
    notices: list[str] = field(default_factory=list)
    increments_only: bool = False
    life_years: bool = False

    def doubt(self, strategy: str | None) -> None:
        """Leave a strategy's columns for the user to confirm."""
        for each in self.columns:
            if strategy and each.meaning and each.meaning.strategy == strategy and not each.chosen:
                each.meaning = None

    def having(self, role: str | None, file: str | None = None) -> list[Understood]:
        return [each for each in self.columns if each.role == role and file in (None, each.file)]


def names_an_outcome(heading: str) -> bool:
    return without(COST_WORD, heading) is not None or headings.effect_heading(heading) is not None


def set_aside_derived(found: Understanding) -> None:
    for each in found.having(None):
        if headings.DERIVED.search(key(each.column.header)):
            each.meaning = IGNORE


def best_effects(found: Understanding) -> dict[Understood, str]:
    """Each effect column of the best kind present, with the rest of its heading."""
    parsed = {each: heading for each in found.having(None) if (heading := headings.effect_heading(each.column.header))}
    best_rank: dict[str, int] = {}
    for rank, rest in parsed.values():
        best_rank[key(rest)] = min(rank, best_rank.get(key(rest), rank))
    for each, (rank, rest) in parsed.items():
        if rank > best_rank[key(rest)]:
            each.meaning = IGNORE
    found.life_years = set(best_rank.values()) == {len(headings.EFFECT_WORDS) - 1}
    return {each: rest for each, (_, rest) in parsed.items() if each.meaning is None}


def strategy_name(rest: str) -> str:
    return f"Option {rest or 1}" if rest.isdigit() or not rest else rest
