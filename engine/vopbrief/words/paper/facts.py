"""What a paper holds before it is worded: keys of the catalogue, with the facts that go in them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum


class Need(IntEnum):
    """How readily a sentence gives way when page one is short of room."""

    ESSENTIAL = 0
    IMPORTANT = 1
    USEFUL = 2
    SPARE = 3


@dataclass(frozen=True, eq=False)
class Sentence:
    """A fact may itself be a `Sentence`, or a list of them, for a part such as a condition."""

    key: str
    facts: Mapping[str, object]
    need: Need


def tell(key: str, need: Need = Need.ESSENTIAL, /, **facts: object) -> Sentence:
    """A key of the catalogue, with its facts."""
    return Sentence(key, facts, need)


@dataclass(frozen=True)
class Point:
    """A reason with its bold lead, or a note with its heading."""

    lead: Sentence
    detail: list[Sentence]


@dataclass(frozen=True)
class Paper:
    """`notes` has the keys sureness, budget, equity and change. `whose_costs` is for pages with room for it."""

    recommendation: list[Sentence]
    reasons: list[Point]
    notes: dict[str, Point] = field(default_factory=dict)
    whose_costs: list[Sentence] = field(default_factory=list)
    judgments: list[Sentence] = field(default_factory=list)

    @property
    def details(self) -> list[Sentence]:
        return [sentence for point in (*self.reasons, *self.notes.values()) for sentence in point.detail]
