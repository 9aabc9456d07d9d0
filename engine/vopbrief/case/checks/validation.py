"""Pydantic's errors in plain words, and going on past them so that one check lists every problem."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any, TypeVar, get_args, get_origin

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from vopbrief.case.document import Document
from vopbrief.errors import InputError, KeyPath, MisspeltKey, Problem, excerpt, nearest, suggest

Model = TypeVar("Model", bound=BaseModel)

# What other tools call our keys. A gamma's rate is not its scale, so it is never renamed.
_OTHER_NAMES = {
    "mean": "value",
    "sd": "se",
    "dist": "distribution",
    "meanlog": "log_mean",
    "sdlog": "log_sd",
    "rate": "",
}
_CAUSES = {
    "missing": "This is required but missing.",
    "greater_than": "This must be above {gt:g}.",
    "greater_than_equal": "This must be {ge:g} or more.",
    "less_than": "This must be below {lt:g}.",
    "less_than_equal": "This must be {le:g} or less.",
    "too_short": "This needs at least {min_length} items.",
    "too_long": "This is too long: the most is {max_length}.",
    "tuple_type": "This must be a list, such as [a, b].",
    "dict_type": "This must be a set of `name: value` entries.",
    "model_type": "This must be a set of `name: value` entries.",
}


def validate(model: type[Model], content: object) -> Model:
    """Build one of our schemas, with pydantic's errors in plain words."""
    try:
        return model.model_validate(content)
    except ValidationError as error:
        raise InputError(*(_problem(model, details) for details in _root_causes(error))) from None


def salvage(model: type[Model], document: Document, stand_ins: dict[str, Any]) -> tuple[Model | None, list[Problem]]:
    """The model with its faulty parts mended or left out, and the faults. None if too little is left."""
    # A round trip unshares aliased parts, so that mending one leaves the others alone.
    content = json.loads(json.dumps({key: value for key, value in document.content.items() if value is not None}))
    problems: list[Problem] = []
    for attempt in range(6):
        try:
            return model.model_validate(content), problems
        except ValidationError as error:
            faults = _root_causes(error)
        renamed = [path for fault in faults if (path := _rename(model, content, fault, document.lines))]
        faults = [fault for fault in faults if fault["type"] != "missing" or fault["loc"] not in renamed]
        # After the first pass, a missing key is only one that was taken out below.
        problems += [_problem(model, fault) for fault in faults if attempt == 0 or fault["type"] != "missing"]
        for fault in faults:
            _remove(content, fault)
        content = stand_ins | content
    return None, problems


def _root_causes(error: ValidationError) -> list[ErrorDetails]:
    """Pydantic also calls a list too short when its items fail."""
    faults = error.errors()
    parents = {fault["loc"][:-1] for fault in faults}
    return [fault for fault in faults if fault["type"] != "too_short" or fault["loc"] not in parents]


def _problem(model: type[BaseModel], fault: ErrorDetails) -> Problem:
    place = tuple(part for part in fault["loc"] if part != "[key]")
    kind, context = fault["type"], fault.get("ctx", {})
    if kind == "extra_forbidden":
        key = str(place[-1])
        keys = _keys_at(model, place[:-1])
        meant = _meant(key, keys)
        if fault["input"] is None and not meant:
            fix = "Inside { }, a comma ends a value: write 1500, and put quotes round text that has a comma."
        elif key == "rate" and "scale" in keys:
            fix = "A gamma takes scale, which is 1 / rate."
        else:
            fix = suggest(meant or key, keys)
        kind_of_problem = MisspeltKey if meant else Problem
        return kind_of_problem(place, f"{excerpt(key)} is not a key here.", fix)
    if kind == "literal_error":
        allowed = re.findall(r"\w+", context["expected"].replace(" or ", " "))
        return Problem(place, f"{excerpt(fault['input'])} is not allowed here.", suggest(str(fault["input"]), allowed))
    if kind == "value_error":
        return Problem(place, str(context["error"]))
    if kind in _CAUSES:
        looks_like_percent = kind.startswith("less_than") and 1 in context.values()
        fix = "Write a percentage as 3% or 0.03." if looks_like_percent else ""
        return Problem(place, _CAUSES[kind].format(**context), fix)
    return Problem(place, f"{fault['msg']}.")


def _meant(key: str, keys: list[str]) -> str | None:
    if key in _OTHER_NAMES:
        return _OTHER_NAMES[key] if _OTHER_NAMES[key] in keys else None
    return nearest(key, keys)


def _keys_at(model: type[BaseModel], path: KeyPath) -> list[str]:
    steps = list(path)
    while steps:
        step = steps.pop(0)
        field = next(field for name, field in model.model_fields.items() if step in (name, field.alias))
        model, depth = next(_models_in(field.annotation))
        del steps[:depth]
    return [field.alias or name for name, field in model.model_fields.items()]


def _models_in(kind: Any, depth: int = 0) -> Iterator[tuple[type[BaseModel], int]]:
    """Each with the number of names or rows that lead to it."""
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        yield kind, depth
    for inner in get_args(kind):
        yield from _models_in(inner, depth + (get_origin(kind) in (dict, Mapping, tuple, list)))


def _rename(model: type[BaseModel], content: Any, fault: ErrorDetails, lines: dict[KeyPath, int]) -> KeyPath | None:
    """Put a misspelt key's content under the key that was probably meant."""
    if fault["type"] != "extra_forbidden":
        return None
    *parents, key = fault["loc"]
    meant = _meant(str(key), _keys_at(model, tuple(parents)))
    for part in parents:
        content = content[part]
    if meant is None or meant in content:
        return None
    content[meant] = content[key]
    depth = len(parents) + 1
    lines |= {(*parents, meant, *path[depth:]): line for path, line in lines.items() if path[:depth] == fault["loc"]}
    return (*parents, meant)


def _remove(content: Any, fault: ErrorDetails) -> None:
    """Take out the innermost keyed entry that holds the fault, unless an earlier fault has already done so."""
    holder, key = None, None
    for part in fault["loc"][:-1] if fault["type"] == "missing" else fault["loc"]:
        if isinstance(content, dict) and part in content:
            holder, key = content, part
        elif isinstance(content, dict) and part != "[key]":
            return
        elif not (isinstance(content, list) and isinstance(part, int) and part < len(content)):
            break
        content = content[part]
    if holder is not None:
        del holder[key]
