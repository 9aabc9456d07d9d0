"""What an import asks instead of guessing. Each answer is a few import choices."""

import shlex
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import yaml

from vopbrief.errors import InputError, Problem

# The choices that have a command-line option of the same name.
_FLAGS = {"sheet", "range", "heading_rows", "decimal", "per", "cost_scale", "comparator"}
_SWITCHES = {
    "less_is_better": {True: "--less-is-better", False: "--more-is-better"},
    "increments_only": {True: "--increments-only", False: "--not-increments"},
}


class Answer(NamedTuple):
    words: str
    choices: dict[str, Any]


@dataclass(frozen=True)
class Question(Problem):
    """`fix` is the `advice`, followed by how to give each answer on the command line."""

    answers: tuple[Answer, ...] = ()
    advice: str = ""


def question(place: str, cause: str, *answers: Answer, advice: str = "") -> Question:
    offered = "".join(f"\n  {answer.words}: {_how_to_say(answer.choices)}" for answer in answers)
    return Question(place, cause, f"{advice}{offered}", answers=answers, advice=advice)


def asking(place: str, cause: str, *answers: Answer, advice: str = "") -> InputError:
    return InputError(question(place, cause, *answers, advice=advice))


def merged(choices: Mapping[str, Any], answer: Mapping[str, Any]) -> dict[str, Any]:
    """An answer about one column or cost leaves the others as they were."""
    both = {**choices, **answer}
    for key in ("columns", "costs", "rows_where", "model"):
        if key in choices and key in answer:
            both[key] = choices[key] | answer[key]
    if "files" in choices and "files" in answer:
        earlier = choices["files"]
        both["files"] = earlier | {file: earlier.get(file, {}) | place for file, place in answer["files"].items()}
    return both


def as_yaml(choices: Mapping[str, Any]) -> str:
    """On one line, without the outer braces."""
    text = yaml.safe_dump(dict(choices), default_flow_style=True, allow_unicode=True, sort_keys=False, width=10_000)
    return text.removeprefix("{").removesuffix("}\n")


def _how_to_say(choices: Mapping[str, Any]) -> str:
    if choices.keys() == {"costs"} and choices["costs"].keys() == {"societal"}:
        return f"--societal {choices['costs']['societal']}"
    if not choices.keys() <= _FLAGS | _SWITCHES.keys():
        return f"put {' and '.join(as_yaml({key: value}) for key, value in choices.items())} in the import choices"
    return " ".join(
        _SWITCHES[key][value] if key in _SWITCHES else f"--{key.replace('_', '-')} {_quoted(value)}"
        for key, value in choices.items()
    )


def _quoted(value: object) -> str:
    if isinstance(value, list):
        return ",".join(map(str, value)) or "none"
    return shlex.quote(str(value))
