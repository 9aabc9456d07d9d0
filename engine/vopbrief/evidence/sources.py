"""The files that a user brought, held as bytes so that a result folder can keep an exact copy."""

import os
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path, PurePath
from typing import TYPE_CHECKING, Any, NamedTuple

from vopbrief.case.checks.doubts import doubts
from vopbrief.case.checks.validation import validate
from vopbrief.case.document import parse_document
from vopbrief.case.loading import case_text, locate, read_case, with_voice
from vopbrief.case.schema.case import Case
from vopbrief.case.schema.voice import Voice
from vopbrief.decoding import decode, read_file
from vopbrief.errors import InputError, Problem, WarningNotice, refusal
from vopbrief.evidence.choices import Choices, read_choices
from vopbrief.evidence.workbooks.recognising import CAN_BE_RUN, draws_at_random, is_open_xml
from vopbrief.model.outcomes import Outcomes
from vopbrief.model.runnable import Content

# The importer is loaded only for a table, so that a case file does not wait for it.
if TYPE_CHECKING:
    from vopbrief.evidence.grids.grid import Sheet
    from vopbrief.evidence.proposal import Proposal
    from vopbrief.evidence.workbooks.proposal import ModelProposal
    from vopbrief.model.workbook.case import WorkbookCase
    from vopbrief.model.workbook.cells.formulas import Formulas

PathLike = str | os.PathLike[str]
CASE_SUFFIXES = (".yaml", ".yml", ".json")
TABLE_SUFFIXES = (
    *(".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".parquet", ".arrow", ".feather", ".ipc"),
    *(".rds", ".rda", ".rdata", ".dta"),
)
USABLE_TOGETHER = ({"case"}, {"draws"}, {"draws", "inputs"}, {"costs", "effects"}, {"costs", "effects", "inputs"})
_DECLARES_A_FORMAT = re.compile(rb"""^\W{0,4}format["']? *:""", re.MULTILINE)


class File(NamedTuple):
    """One that a user brought."""

    name: str
    data: bytes

    @property
    def is_case(self) -> bool:
        opening = self.data[:5_000].replace(b"\0", b"")
        return self.name.lower().endswith(CASE_SUFFIXES) or bool(_DECLARES_A_FORMAT.search(opening))


def known_suffix(name: str, role: str) -> str:
    """Only a known ending survives of a user's file name."""
    suffix = PurePath(name).suffix.lower()
    known = CASE_SUFFIXES if role == "case" else TABLE_SUFFIXES
    return suffix if suffix in known else known[0]


@dataclass(frozen=True)
class Evidence:
    """`files` has the key case; or draws; or costs and effects. Draws may have inputs beside them.

    A workbook is under draws, whether its saved draws are read or its model is run.
    """

    files: Mapping[str, File]
    choices: Choices = field(default_factory=Choices)
    already_read: dict[str, list["Sheet"]] | None = field(default=None, compare=False, repr=False)
    already_parsed: "Formulas | None" = field(default=None, compare=False, repr=False)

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
        if set(files) not in USABLE_TOGETHER:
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
            if "case" not in self.files:
                raise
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
        """How a table is read. None for a case file, for draws that vopbrief wrote, and for a workbook that is run."""
        return None if self.model_proposal else self._as_draws

    @cached_property
    def _as_draws(self) -> "Proposal | None":
        if "case" in self.files or self.describes_itself:
            return None
        from vopbrief.evidence.proposal import propose

        proposal = propose(self.sheets, {role: file.name for role, file in self.files.items()}, self.choices)
        if self.holds_a_model:
            proposal.notices.append(CAN_BE_RUN)
        return proposal

    @cached_property
    def formulas(self) -> "Formulas":
        from vopbrief.model.workbook.cells.book import Book
        from vopbrief.model.workbook.cells.formulas import Formulas

        if self.files.keys() != {"draws"}:
            raise refusal(("model",), "A model is run from one workbook, with no other file.")
        return self.already_parsed or Formulas(Book(self.files["draws"].data, self.files["draws"].name))

    @cached_property
    def model_proposal(self) -> "ModelProposal | None":
        """A workbook is run if the choices say so, or if it has a table of results and no draws."""
        is_asked_for = self.choices.model is not None
        faults = self._as_draws.problems if not is_asked_for and self._is_a_workbook and self._as_draws else []
        if not (is_asked_for or faults):
            return None
        from vopbrief.evidence.workbooks.proposal import propose_if_it_has_no_draws, propose_model

        if is_asked_for:
            return propose_model(self.formulas, self.choices)
        with suppress(InputError):  # The importer has already said what is wrong with it.
            return propose_if_it_has_no_draws(self.formulas, self.choices, faults)
        return None

    @property
    def holds_a_model(self) -> bool:
        return self._is_a_workbook and draws_at_random(self.files["draws"].data)

    @property
    def _is_a_workbook(self) -> bool:
        return self.files.keys() == {"draws"} and is_open_xml(self.files["draws"].data)

    @property
    def settled_choices(self) -> Choices:
        """With everything that was detected, so that they repeat the import whatever a later version would detect."""
        return proposal.choices if (proposal := self.model_proposal or self.proposal) else self.choices

    def choosing(self, choices: Choices) -> "Evidence":
        """The same files, which are read again only if the new choices change how."""
        reads_alike = (choices.decimal, choices.encoding) == (self.choices.decimal, self.choices.encoding)
        sheets = vars(self).get("sheets", self.already_read) if reads_alike else None
        return Evidence(self.files, choices, sheets, vars(self).get("formulas", self.already_parsed))

    def voiced(self, voice: Voice) -> "Evidence":
        """With these words as its `brief`."""
        if "case" not in self.files:
            given = self.choices.given() | {"brief": voice.model_dump(mode="json", exclude_defaults=True)}
            return Evidence(self.files, validate(Choices, given))
        return Evidence({"case": File(self.files["case"].name, with_voice(self.files["case"].data, voice))})

    def open(self, notices: list[str]) -> Content:
        if "case" in self.files:
            case = read_case(self.files["case"].data, self.files["case"].name, notices)
            notices.extend(doubts(case))
            return case
        if self.model_proposal:
            notices.extend(self.model_proposal.case.source.notices)
            return self.model_proposal.case
        from vopbrief.evidence.own_draws import restore

        if self.proposal and self.proposal.problems and self.holds_a_model:
            raise InputError(
                *self.proposal.problems, Problem("", "The workbook also holds a model.", "To run that, add --model.")
            )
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
    evidence = Evidence.from_paths(table, load_choices(choices), costs=costs, effects=effects, inputs=inputs)
    if evidence.model_proposal:
        raise refusal(
            os.fspath(table or ""), "This is a model, not a table of draws.", "Use load_workbook and simulate."
        )
    opened = evidence.open([])
    if not isinstance(opened, Outcomes):
        raise refusal(
            os.fspath(table or ""), "This is a case file, not a table of draws.", "Use load_case and simulate."
        )
    _warn_of(opened.notices)
    return opened


def load_workbook(path: PathLike, choices: PathLike | Mapping[str, Any] | None = None) -> "WorkbookCase":
    """An .xlsx or .xlsm model for `simulate`, once it has been proved against the values that Excel stored.

    `choices` is as for `load_draws`. Whatever their `model` leaves out is found from the workbook, or asked for in
    an `InputError`. The result's `parameters` are the inputs that `simulate` can `set`.

    >>> import vopbrief
    >>> from vopbrief.resources import EXAMPLE_WORKBOOK
    >>> model = load_workbook(EXAMPLE_WORKBOOK)
    >>> vopbrief.simulate(model, draws=1_000, set={"price": 5_000}).strategies
    ('Usual care', 'New drug')
    """
    file, given = File(Path(path).name, read_file(Path(path))), load_choices(choices)
    proposal = Evidence({"draws": file}, running_the_model(given)).model_proposal
    assert proposal is not None
    _warn_of(proposal.case.source.notices)
    return proposal.case


def running_the_model(choices: Choices) -> Choices:
    """What --model says."""
    return choices if choices.model else validate(Choices, choices.given() | {"model": {}})


def _warn_of(notices: Iterable[str]) -> None:
    for notice in notices:
        if isinstance(notice, WarningNotice):
            warnings.warn(notice, stacklevel=3)
