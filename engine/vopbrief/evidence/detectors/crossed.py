"""Strategies that come round in blocks, as they do under Men and Women, or under two perspectives."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from vopbrief.errors import excerpt
from vopbrief.evidence import headings
from vopbrief.evidence.detectors.draft import Draft
from vopbrief.evidence.headings import key
from vopbrief.evidence.questions import Answer, question

_BLOCK = re.compile(
    r"\b(?:(?:fe)?males?|(?:wo)?men|perspective|societal|nhs|sub ?group|quintile|imd|scenario|base case|risk|"
    r"horizon|lifetime|years?)\b"
)
_COMPARATOR = re.compile(r"soc|usual(?: care)?|standard(?: of)?(?: care)?|control|comparator|placebo")
# Each strategy's name, as its block and what is left.
Split = dict[str, tuple[str, str]]


def ask_about_blocks(draft: Draft) -> None:
    """Every pairing of two doses and two drugs is a real choice, so the names must suggest blocks too."""
    if len(draft.strategies) < 4 or any(each.chosen for each in draft.outcomes):
        return
    for split in _splits(draft.strategies):
        blocks, options = (list(dict.fromkeys(parts)) for parts in zip(*split.values(), strict=True))
        crossed = 1 < len(blocks) < len(split) == len(blocks) * len(options)
        named = any(_BLOCK.search(key(block)) for block in blocks)
        if crossed and (named or any(_COMPARATOR.fullmatch(key(option)) for option in options)):
            draft.questions.append(
                question(
                    draft.outcomes[0].source,
                    f"The same options come under {' and '.join(map(excerpt, blocks[:6]))}. What should be read?",
                    *_answers(draft, split, blocks),
                    advice="To analyse subgroups together, give a row for each draw, strategy and subgroup.",
                )
            )
            return


def _splits(names: list[str]) -> Iterator[Split]:
    """With the block's words first or last, however many they are."""
    words = {name: re.split(r"[ _.]+", name) for name in names}
    for count in range(1, min(map(len, words.values()))):
        for at in (count, -count):
            parts = {name: (" ".join(own[:at]), " ".join(own[at:])) for name, own in words.items()}
            yield parts
            yield {name: (second, first) for name, (first, second) in parts.items()}


def _answers(draft: Draft, split: Split, blocks: list[str]) -> Iterator[Answer]:
    def columns(kept: str, costs_of_all: bool = False) -> dict[str, Any]:
        meanings: dict[str, Any] = {}
        for each in draft.outcomes:
            block, option = split.get(each.meaning.strategy or "", ("", ""))
            meaning = each.meaning.model_dump(exclude_none=True) | {"strategy": option}
            if costs_of_all and each.role == "cost":
                meanings[each.name] = meaning | {"category": headings.category(key(block).removesuffix(" perspective"))}
            else:
                meanings[each.name] = meaning if block == kept else {"role": "ignore"}
        return {"columns": meanings}

    effects = {split[each.meaning.strategy or ""]: each.values for each in draft.having("effect")}
    if all(np.array_equal(values, effects[blocks[0], option]) for (_, option), values in effects.items()):
        yield Answer("All of them: they count different costs of the same options", columns(blocks[0], True))
    yield from (Answer(f"Only {excerpt(block)}", columns(block)) for block in blocks)
    as_read = {each.name: each.meaning.model_dump(exclude_none=True) for each in draft.outcomes}
    yield Answer(f"All of them: these are {len(split)} rival options", {"columns": as_read})
