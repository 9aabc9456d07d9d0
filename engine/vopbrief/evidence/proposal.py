"""From grids and whatever the user has said to a full set of choices, or to the questions that stand in its way."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from vopbrief.case.checks.validation import validate
from vopbrief.case.document import dump_document
from vopbrief.errors import InputError, Problem, excerpt, refusal, suggest
from vopbrief.evidence.blocks.block import DrawTable
from vopbrief.evidence.blocks.locating import locate
from vopbrief.evidence.blocks.location import Location
from vopbrief.evidence.blocks.numbers import NumberReader
from vopbrief.evidence.choices import Choices
from vopbrief.evidence.detectors.draft import Draft
from vopbrief.evidence.detectors.labels import read_labels
from vopbrief.evidence.detectors.not_draws import doubt_rows
from vopbrief.evidence.detectors.open_questions import column_questions
from vopbrief.evidence.detectors.roles import propose_roles
from vopbrief.evidence.detectors.sums.arithmetic import check_sums
from vopbrief.evidence.detectors.units import propose_units
from vopbrief.evidence.detectors.unused import unused_columns
from vopbrief.evidence.grids.grid import Sheet
from vopbrief.evidence.mapping.fields import Fields
from vopbrief.evidence.mapping.outcomes import outcomes_of
from vopbrief.evidence.mapping.row_checks import row_problems
from vopbrief.evidence.questions import merged
from vopbrief.model.outcomes import Outcomes

_HOW_TO_GIVE_ROLES = (
    "# Replace each unknown with a role, as in {role: cost, strategy: Usual care}. The roles are\n"
    "# cost, effect, parameter, ignore, draw, strategy, subgroup, share and category.\n"
    "# If the costs and effects are differences, add increments_only: true\n"
)


@dataclass
class Proposal:
    """As far as detection got. With no `problems`, `content` is a full set of choices."""

    content: dict[str, Any]
    locations: dict[str, Location]
    draft: Draft | None = None
    problems: list[Problem] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)

    @property
    def choices(self) -> Choices:
        return validate(Choices, self.content)

    def fields(self) -> Fields:
        """The columns as the choices alone describe them, so that a saved file gives the same."""
        if self.problems or self.draft is None:
            raise InputError(*self.problems)
        return Fields(self.draft.readers, self.choices)

    def outcomes(self) -> Outcomes:
        return outcomes_of(self.fields(), self.notices)

    def text(self, problems: list[Problem]) -> str:
        """A file of choices to edit, headed by what is still to be settled."""
        comments = [f"# {line}\n" for problem in problems for line in str(problem).splitlines()]
        if self.draft and self.draft.having("unknown"):
            comments.append(_HOW_TO_GIVE_ROLES)
        return "".join(comments) + dump_document({"format": 1} | self.content)


def propose(sheets: Mapping[str, list[Sheet]], names: Mapping[str, str], given: Choices) -> Proposal:
    """`sheets` and `names` have the key draws, or SAVI's costs and effects; and perhaps inputs."""
    proposal = Proposal(
        given.given(), {file: Location(file, names[file], each, given) for file, each in sheets.items()}
    )
    try:
        tables = {file: locate(location) for file, location in proposal.locations.items()}
        readers = {file: NumberReader(table, given.decimal) for file, table in tables.items()}
        for name, wanted in given.rows_where.items():
            each = Fields(readers, Choices()).named(name, "rows_where")
            readers[each.file] = NumberReader(
                _rows_where(each.reader.table, each.labels(), name, wanted), given.decimal
            )
        proposal.draft = Draft(readers, given)
        _detect(proposal, proposal.draft)
    except InputError as error:
        proposal.problems = [*error.problems]
    _record(proposal, given)
    return proposal


def _rows_where(table: DrawTable, labels: Any, name: str, wanted: str) -> DrawTable:
    if not (keep := (labels == wanted).to_numpy()).any():
        raise refusal(
            ("rows_where", name), f"No row has {excerpt(wanted)} there.", suggest(wanted, labels.unique()[:100])
        )
    table.notices.append(f"In {table.source}, only the rows where {excerpt(name)} is {excerpt(wanted)} were read.")
    return table.only(keep)


def _detect(proposal: Proposal, draft: Draft) -> None:
    propose_roles(draft)
    # A fault in the rows can explain a column that seemed unclear, and both can explain a doubt about units.
    proposal.problems = row_problems(draft) or draft.questions or column_questions(draft)
    if not proposal.problems:
        read_labels(draft, next(iter(proposal.locations.values())))
        doubt_rows(draft, next(iter(proposal.locations.values())))
        propose_units(draft)
        if not draft.questions:
            check_sums(draft)
        proposal.problems = draft.questions
    found = [notice for location in proposal.locations.values() for notice in location.notices]
    found += [notice for reader in draft.readers.values() for notice in reader.table.notices]
    proposal.notices = list(dict.fromkeys([*found, *draft.notices, *unused_columns(draft, most=4)]))


def _record(proposal: Proposal, given: Choices) -> None:
    content = given.given()
    for location in proposal.locations.values():
        content |= location.layout
        if location.settled and location.sheet:
            content = merged(content, location.as_choices(location.sheet, location.block))
    if draft := proposal.draft:
        columns = {each.name: each.meaning.model_dump(exclude_none=True) for each in draft.all}
        content.pop("columns", None)
        content = draft.proposed | content | {"columns": columns}
        if draft.increments_only:
            content["increments_only"] = True
    proposal.content = content
