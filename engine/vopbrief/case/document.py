"""YAML or JSON as plain mappings, lists and text, with the line of every key.

No scalar is given a type here, so a state called `No` or `1` stays a name and no tag is ever acted on.
"""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import yaml

from vopbrief import limits
from vopbrief.errors import InputError, KeyPath, Problem, excerpt, refusal

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_PARSERS_DEPTH = 1_000
_NULLS = ("", "~", "null")


@dataclass
class Document:
    content: Any = None
    lines: dict[KeyPath, int] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)

    def error(self, problems: list[Problem]) -> InputError:
        """All the problems, each on the line of its nearest key, in the file's order."""
        located = [self._locate(problem) for problem in dict.fromkeys([*self.problems, *problems])]
        return InputError(*sorted(located, key=lambda problem: problem.line or 0))

    def _locate(self, problem: Problem) -> Problem:
        if problem.line or isinstance(problem.place, str):
            return problem
        prefixes = (problem.place[:length] for length in range(len(problem.place), 0, -1))
        return replace(problem, line=next((self.lines[path] for path in prefixes if path in self.lines), 1))


def parse_document(text: str) -> Document:
    """Read YAML or JSON, keeping each key's line."""
    # Text pasted from a web page or a word processor has no-break spaces where YAML needs plain ones.
    text = unicodedata.normalize("NFC", text).replace("\xa0", " ")
    try:
        return _Builder(yaml.parse(text, Loader=_LOADER)).build()
    except yaml.MarkedYAMLError as error:
        # The parser looks ahead, and can meet its own ceiling on nesting before we meet ours.
        if "nesting depth" in str(error.problem):
            limits.enforce("yaml_depth", _PARSERS_DEPTH, line=1)
        raise _syntax_error(error, text) from error
    except yaml.reader.ReaderError as error:
        line = text.encode()[: error.position].count(b"\n") + 1
        raise refusal("", "The text has a control character in it.", "Retype this line.", line) from error


def dump_document(content: object, flow: bool = True) -> str:
    """With `flow`, the innermost lists and mappings go on one line."""
    return yaml.safe_dump(
        content, allow_unicode=True, sort_keys=False, default_flow_style=None if flow else False, width=120
    )


def _syntax_error(error: yaml.MarkedYAMLError, text: str) -> InputError:
    line = error.problem_mark.line + 1 if error.problem_mark else 1
    shown = "".join(text.splitlines()[line - 1 : line])
    if re.match(r" *\t", shown):
        fix = "Indent with spaces, not tabs."
    elif error.context_mark and "flow" in (error.context or ""):
        fix = f"Check the commas and brackets from line {error.context_mark.line + 1} on."
    else:
        fix = 'Check the indentation, and put quotes round text that has ": " or "#" in it.'
    return refusal("", f"This is not valid YAML: {error.problem}.", fix, line)


class _Builder:
    """Builds from the event stream, so that limits bite before a hostile file has been expanded."""

    def __init__(self, events: Iterator[Any]) -> None:
        self.events = events
        self.document = Document()
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.aliases = 0
        self.values = 0
        self.most_values = limits.ceiling("yaml_values")

    def build(self) -> Document:
        for event in self.events:
            if not isinstance(event, yaml.DocumentStartEvent):
                continue
            first = next(self.events)
            content = self._node(first, ())
            if content is not None and self.document.content is not None:
                raise refusal("", "The file holds a second YAML document.", "Remove the --- line.", _line(first))
            if content is not None:
                self.document.content = content
        return self.document

    def _node(self, event: Any, path: KeyPath) -> Any:
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event)
        before = self.values
        self._count(1, event)
        content: Any
        if isinstance(event, yaml.ScalarEvent):
            content = None if not event.style and event.value in _NULLS else event.value
        else:
            limits.enforce("yaml_depth", len(path) + 1, line=_line(event))
            content = self._mapping(path) if isinstance(event, yaml.MappingStartEvent) else self._sequence(path)
        if event.anchor:
            self.anchors[event.anchor] = content, self.values - before
        return content

    def _count(self, added: int, event: Any) -> None:
        self.values += added
        if self.values > self.most_values:
            limits.enforce("yaml_values", self.values, line=_line(event))

    def _alias(self, event: Any) -> Any:
        if event.anchor not in self.anchors:
            raise refusal("", f"The alias {excerpt(event.anchor)} has no finished anchor above it.", "", _line(event))
        self.aliases += 1
        limits.enforce("yaml_aliases", self.aliases, line=_line(event))
        content, size = self.anchors[event.anchor]
        self._count(size, event)
        return content

    def _sequence(self, path: KeyPath) -> list[Any]:
        items: list[Any] = []
        previous: Any = None
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            place = (*path, len(items))
            self.document.lines[place] = _line(event)
            if _splits_a_number(previous, event):
                cause = f"{previous.value},{event.value} reads as two numbers."
                self.document.problems.append(Problem(place, cause, "Remove the comma, or put a space after it."))
            items.append(self._node(event, place))
            previous = event
        return items

    def _mapping(self, path: KeyPath) -> dict[str, Any]:
        own: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                raise refusal(path, "A key must be plain text.", "", _line(event))
            key = " ".join(event.value.split())
            place = (*path, key)
            first_line = self.document.lines.setdefault(place, _line(event))
            content = self._node(next(self.events), place)
            parts = content if isinstance(content, list) else [content]
            if key == "<<" and all(isinstance(part, dict) for part in parts):
                for part in parts:
                    merged = part | merged
            elif key in own:
                cause = f"{excerpt(key)} is repeated: it is also on line {first_line}."
                self.document.problems.append(Problem(place, cause, "Keep one of them.", _line(event)))
            else:
                own[key] = content
        return merged | own


def _splits_a_number(left: Any, right: Any) -> bool:
    """True for the halves of `1,000` in a list: no number is written with a leading zero and another digit."""
    if not (isinstance(left, yaml.ScalarEvent) and isinstance(right, yaml.ScalarEvent)):
        return False
    end, start = left.end_mark, right.start_mark
    touching = end is not None and start is not None and start.index - end.index == 1
    return touching and left.value[-1:].isdigit() and re.match(r"0\d", right.value) is not None


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1
