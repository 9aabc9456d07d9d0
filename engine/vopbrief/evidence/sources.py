"""The files that a user brought, held as bytes so that a result folder can keep an exact copy."""

import os
import re
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from vopbrief.case.checks.doubts import doubts
from vopbrief.case.checks.validation import validate
from vopbrief.case.document import parse_document
from vopbrief.case.loading import case_text, locate, read_case, with_voice
from vopbrief.case.schema.case import Case
from vopbrief.case.schema.voice import Voice
from vopbrief.decoding import decode, read_file
from vopbrief.errors import InputError, WarningNotice, refusal
from vopbrief.evidence.choices import Choices, read_choices
from vopbrief.model.outcomes import Outcomes

# The importer is loaded only for a table, so that a case file does not wait for it.
if TYPE_CHECKING:
    from vopbrief.evidence.grids.grid import Sheet
    from vopbrief.evidence.proposal import Proposal

PathLike = str | os.PathLike[str]
CASE_SUFFIXES = (".yaml", ".yml", ".json")
_USABLE_TOGETHER = ({"case"}, {"draws"}, {"draws", "inputs"}, {"costs", "effects"}, {"costs", "effects", "inputs"})
_DECLARES_A_FORMAT = re.compile(rb"""^\W{0,4}format["']? *:""", re.MULTILINE)


class File(NamedTuple):
    """One that a user brought."""

    name: str
    data: bytes

    @property
    def is_case(self) -> bool:
        opening = self.data[:5_000].replace(b"\0", b"")
        return self.name.lower().endswith(CASE_SUFFIXES) or bool(_DECLARES_A_FORMAT.search(opening))


@dataclass(frozen=True)
class Evidence:
    """`files` has the key case; or draws; or costs and effects. Draws may have inputs beside them."""

    files: Mapping[str, File]
    choices: Choices = field(default_factory=Choices)
    already_read: dict[str, list["Sheet"]] | None = field(default=None, compare=False, repr=False)

    @classmethod
    def from_case(cls, case: Case, name: str = "case.yaml") -> "Evidence":
        return cls({"case": File(name, case_text(case).encode())})

    @classmethod
    def from_paths(cls, source: PathLike | None, choices: Choices, **tables: PathLike | None) -> "Evidence":
        files = {
            role: File(Path(path).name, read_file(Path(path))) for role, path in tables.items() if path is not None
        }
        if source is not None:
            path = locate(source)
            main = File(path.name, read_file(path))
            files = {"case" if main.is_case else "draws": main} | files
        if set(files) not in _USABLE_TOGETHER:
            raise refusal(
                "input", "Give one case file, or one table of draws, or both a costs file and an effects file."
            )
        if "case" in files and choices.model_fields_set:
            raise refusal(
                files["case"].name,
                "Import choices are for tables of draws, and this is a case file.",
                "Leave them out.",
            )
        return cls(files, choices)

    @contextmanager
    def locating(self) -> Iterator[None]:
        """Give a line of the case file to each fault that only shows once the case is simulated."""
        try:
            yield
        except InputError as error:
            file = self.files["case"]
            document = parse_document(decode(file.data, []))
            if not all(problem.place[:1] in document.lines for problem in error.problems):
                raise
            raise InputError(*document.error(list(error.problems)).problems, source=file.name) from None

    @cached_property
    def sheets(self) -> dict[str, list["Sheet"]]:
        from vopbrief.evidence.grids.formats import read_sheets

        return self.already_read or {
            role: read_sheets(file.data, file.name, self.choices) for role, file in self.files.items()
        }

    @cached_property
    def proposal(self) -> "Proposal | None":
        """None for a case file, and for draws that vopbrief wrote."""
        if "case" in self.files or self.describes_itself:
            return None
        from vopbrief.evidence.proposal import propose

        return propose(self.sheets, {role: file.name for role, file in self.files.items()}, self.choices)

    @property
    def settled_choices(self) -> Choices:
        """With everything that was detected, so that they repeat the import whatever a later version would detect."""
        return self.proposal.choices if self.proposal else self.choices

    def choosing(self, choices: Choices) -> "Evidence":
        """The same files, which are read again only if the new choices change how."""
        reads_alike = (choices.decimal, choices.encoding) == (self.choices.decimal, self.choices.encoding)
        return Evidence(self.files, choices, self.sheets if reads_alike else None)

    def voiced(self, voice: Voice) -> "Evidence":
        """With these words as its `brief`."""
        if "case" not in self.files:
            given = self.choices.given() | {"brief": voice.model_dump(mode="json", exclude_defaults=True)}
            return Evidence(self.files, validate(Choices, given))
        return Evidence({"case": File(self.files["case"].name, with_voice(self.files["case"].data, voice))})

    def open(self, notices: list[str]) -> Case | Outcomes:
        if "case" in self.files:
            case = read_case(self.files["case"].data, self.files["case"].name, notices)
            notices.extend(doubts(case))
            return case
        from vopbrief.evidence.own_draws import restore

        outcomes = self.proposal.outcomes() if self.proposal else restore(self.sheets["draws"][0].grid, self.choices)
        notices.extend(outcomes.notices)
        return outcomes

    @property
    def describes_itself(self) -> bool:
        from vopbrief.evidence.grids.columnar import MARKS

        is_columnar = self.files.keys() == {"draws"} and self.files["draws"].data.startswith(MARKS)
        return is_columnar and bool(self.sheets["draws"][0].grid.metadata)


def is_a_case(source: PathLike) -> bool:
    """Whether this is a case file, and not a table of draws."""
    path = locate(source)
    return File(path.name, read_file(path)).is_case


def declares_a_case(path: Path) -> bool:
    """Whether a file has keys that only a case has; import choices and results have a format too."""
    with suppress(InputError):
        # A pattern and not a parse, so that a case with a typing error is still found, and its error reported.
        keys = re.findall(r"""^(?:[{ \t]{0,4}")?(\w+)"? *:""", decode(read_file(path), []), re.MULTILINE)
        return "strategies" in keys and not {"manifest", "properties"} & set(keys)
    return False


def load_choices(choices: PathLike | Mapping[str, Any] | None) -> Choices:
    """From a file, a mapping, or nothing."""
    if choices is None or isinstance(choices, Mapping):
        return validate(Choices, dict(choices or {}))
    return read_choices(read_file(Path(choices)), os.fspath(choices))


def load_draws(
    table: PathLike | None = None,
    *,
    costs: PathLike | None = None,
    effects: PathLike | None = None,
    inputs: PathLike | None = None,
    choices: PathLike | Mapping[str, Any] | None = None,
) -> Outcomes:
    """Import PSA draws from one `table`, or from SAVI's `costs`, `effects` and `inputs` files.

    `choices` is a file of import choices or a mapping with the same keys. What the reader should know about the
    import is in the result's `notices`.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "psa.csv")
    ...     _ = path.write_text("cost_Old;cost_New;effect_Old;effect_New\\n100;250;1,0;1,5\\n120;270;1,1;1,4\\n")
    ...     outcomes = load_draws(path, choices={"currency": "EUR"})
    >>> outcomes.strategies, outcomes.mean.cost["health_system"].tolist()
    (('Old', 'New'), [110.0, 260.0])
    """
    opened = Evidence.from_paths(table, load_choices(choices), costs=costs, effects=effects, inputs=inputs).open([])
    if isinstance(opened, Case):
        raise refusal(
            os.fspath(table or ""), "This is a case file, not a table of draws.", "Use load_case and simulate."
        )
    for notice in opened.notices:
        if isinstance(notice, WarningNotice):
            warnings.warn(notice, stacklevel=2)
    return opened
