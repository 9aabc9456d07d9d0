"""A sentence, with how readily it gives way when page one is short of room."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum


class Need(IntEnum):
    ESSENTIAL = 0
    VITAL = 1
    IMPORTANT = 2
    USEFUL = 3
    SPARE = 4


@dataclass(frozen=True)
class Line:
    text: str
    need: Need = Need.ESSENTIAL
    # What stands in its place if there is no room for it.
    shorter: str = ""


def texts(lines: Iterable[Line]) -> list[str]:
    return [line.text for line in lines]


def count_words(*passages: str) -> int:
    return sum(len(passage.split()) for passage in passages)
