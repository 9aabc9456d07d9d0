"""Case files in, and out again."""

import os
import re
import warnings
from contextlib import suppress
from pathlib import Path
from typing import Any

from vopbrief import limits, resources
from vopbrief.case.checks.relations import find_problems
from vopbrief.case.checks.validation import salvage, validate
from vopbrief.case.document import Document, dump_document, parse_document
from vopbrief.case.schema.case import Case
from vopbrief.case.schema.voice import Voice
from vopbrief.decoding import decode, read_file
from vopbrief.errors import InputError, MisspeltKey, NeedsStates, Problem, UnknownName, refusal, suggest

DEMONSTRATIONS = (
    "hpv_vaccination",
    "smoking_cessation",
    "hepatitis_c_therapy",
    "childhood_obesity_prevention",
    "housing_insulation",
)
BUNDLED = (
    *DEMONSTRATIONS,
    "sick_sicker",
    "sick_sicker_age",
    "hiv_therapy",
    "england_screening",
    "partitioned_survival",
    "sumatriptan",
    "lecanemab",
)
_BRIEF_SECTION = re.compile(r"^brief *:.*\n(?:[ \t].*\n|\n(?=[ \t]))*", re.MULTILINE)
_STAND_INS = {"format": 1, "title": "Untitled", "effects": {}, "costs": {"health_system": {}}}


def load_case(source: str | os.PathLike[str]) -> Case:
    """Read and check a bundled case, by name, or a case file. Raises `InputError` with every problem found.

    >>> load_case("housing_insulation").title
    'Housing insulation'
    """
    notices: list[str] = []
    case = read_case(read_file(locate(source)), os.fspath(source), notices)
    for notice in notices:
        warnings.warn(notice, stacklevel=2)
    return case


def locate(source: str | os.PathLike[str]) -> Path:
    """The file of a bundled case's name, or else of a path."""
    if source in BUNDLED:
        return resources.CASES / f"{source}.yaml"
    path = Path(source)
    if not path.suffix and not os.path.lexists(path):
        raise refusal(str(source), "There is no such bundled case or file.", suggest(str(source), BUNDLED))
    return path


def read_case(data: bytes, name: str, notices: list[str]) -> Case:
    """A checked case from a file's bytes. What was assumed in reading it is added to `notices`."""
    try:
        limits.enforce("case_kb", len(data) / 1e3)
        document = parse_document(decode(data, notices))
        if not isinstance(document.content, dict):
            raise refusal("", "This is not a case file.", "Start from `vopbrief init`.", line=1)
        document.problems += _left_blank(document)
        case, problems = salvage(Case, document, _STAND_INS)
        if case is not None:
            problems += _independent(_later_problems(case), problems)
        if case is None or problems or document.problems:
            raise document.error(problems)
    except InputError as error:
        raise InputError(*error.problems, source=name) from None
    return case


def case_content(case: Case) -> dict[str, Any]:
    """As plain data, with only the keys that were given."""
    return {"format": case.format} | case.model_dump(mode="json", exclude_unset=True, exclude_none=True)


def case_text(case: Case) -> str:
    """As a case file that reads back to the same case."""
    return dump_document(case_content(case))


def with_voice(data: bytes, voice: Voice) -> bytes:
    """A case file with another `brief`. The rest keeps its comments and layout, unless it is JSON or the like."""
    words = {"brief": voice.model_dump(mode="json", exclude_defaults=True)}
    wanted = validate(Case, case_content(read_case(data, "", [])) | words)
    others = _BRIEF_SECTION.sub("", decode(data, []).replace("\r\n", "\n").rstrip("\n") + "\n")
    edited = (others + dump_document(words, flow=False)).encode()
    with suppress(InputError):
        if case_content(read_case(edited, "", [])) == case_content(wanted):
            return edited
    return case_text(wanted).encode()


def _left_blank(document: Document) -> list[Problem]:
    """A stream's `once` is optional, but one that is written and left empty would silently count as 0."""
    streams: dict[tuple[str, ...], object] = {("effects",): document.content.get("effects")}
    for section in ("costs", "counts"):
        if isinstance(named := document.content.get(section), dict):
            streams |= {(section, name): each for name, each in named.items()}
    blank = [place for place, stream in streams.items() if isinstance(stream, dict) and stream.get("once", 0) is None]
    return [Problem((*place, "once"), "The value is missing.", "Give it, or remove the key.") for place in blank]


def _later_problems(case: Case) -> list[Problem]:
    try:
        return find_problems(case)
    except InputError as too_large:
        return list(too_large.problems)


def _independent(later: list[Problem], earlier: list[Problem]) -> list[Problem]:
    """Leave out the problems that only echo a part which was set aside as faulty."""
    set_aside = {tuple(problem.place[:2]) for problem in earlier if not isinstance(problem, MisspeltKey)}
    sections = {
        place[0]
        for place in set_aside
        if len(place) == 1 or place[0] in ("time", "subgroups", "states", "tree", "partition")
    }
    names = {place[-1] for place in set_aside if place}

    def echoes(problem: Problem) -> bool:
        if isinstance(problem, UnknownName):
            defining = ("states", "parameters", "tables", "curves", "tree")
            return problem.place[-1] in names or not sections.isdisjoint(defining)
        if isinstance(problem, NeedsStates) and "states" in sections:
            return True
        return tuple(problem.place[:2]) in set_aside or problem.place[0] in sections

    return [problem for problem in later if not echoes(problem)]
