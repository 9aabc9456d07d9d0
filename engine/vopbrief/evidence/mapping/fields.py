"""The columns of an import, each with the meaning that the choices give it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from vopbrief.case.schema.context import HEALTH_SYSTEM
from vopbrief.errors import InputError, no_such
from vopbrief.evidence import headings
from vopbrief.evidence.blocks.block import Column
from vopbrief.evidence.blocks.numbers import NumberReader
from vopbrief.evidence.choices import Choices, Meaning

UNKNOWN, PARAMETER, IGNORE = Meaning(role="unknown"), Meaning(role="parameter"), Meaning(role="ignore")


@dataclass(eq=False)
class Field:
    """`heading` is the column's own, less whatever a detector has already accounted for."""

    file: str
    column: Column
    reader: NumberReader
    heading: str
    meaning: Meaning = UNKNOWN
    chosen: bool = False
    # Why it is not used, where only a detector knows.
    reason: str = ""

    @property
    def name(self) -> str:
        """Its key in the import choices."""
        return self.in_file(self.column.name)

    @property
    def role(self) -> str:
        """An effect whose category names some people is theirs, and the detectors pass over it."""
        role, name = self.meaning.role, self.meaning.category
        if role != "effect" or not name or headings.effect_heading(name) == (headings.Measure.QALY, ""):
            return role
        return role if headings.category(name) in (HEALTH_SYSTEM, headings.PLAIN) else "other_effect"

    @property
    def values(self) -> np.ndarray:
        values = self.reader.values(self.column)
        return -values if self.meaning.saving and self.role == "cost" else values

    @property
    def is_numeric(self) -> bool:
        return bool(np.isfinite(self.values).any())

    @property
    def source(self) -> str:
        return self.reader.table.source

    def in_file(self, name: str) -> str:
        return name if self.file == "draws" else f"{self.file}: {name}"

    def labels(self) -> pd.Series:
        return self.column.cells.labels().to_pandas()

    def place(self, index: int | None = None) -> str:
        return self.reader.table.place(self.column, index)


class Fields:
    def __init__(self, readers: Mapping[str, NumberReader], choices: Choices) -> None:
        self.readers, self.choices = readers, choices
        self.all = [
            Field(file, column, reader, column.heading)
            for file, reader in readers.items()
            for column in reader.table.columns
        ]
        for name, meaning in choices.columns.items():
            if meaning != UNKNOWN:
                each = self.named(name, "columns")
                each.meaning, each.chosen = meaning, True

    def named(self, name: str, key: str) -> Field:
        """By its heading, or by its letter."""
        if name not in self._by_name:
            raise InputError(no_such((key, name), "column", name, [e.name for e in self.all]))
        return self._by_name[name]

    def having(self, role: str, file: str | None = None) -> list[Field]:
        return [each for each in self.all if each.role == role and file in (None, each.file)]

    @property
    def outcomes(self) -> list[Field]:
        return [each for each in self.all if each.role in ("effect", "cost")]

    @cached_property
    def _by_name(self) -> dict[str, Field]:
        by_letter = {each.in_file(f"column {each.column.letter}"): each for each in self.all}
        return by_letter | {each.name: each for each in self.all}
