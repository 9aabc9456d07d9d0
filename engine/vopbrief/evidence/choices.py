"""Import choices, format 1: what a user adds to a table of draws, saved so that the import can be repeated."""

import codecs
import re
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field, model_validator

from vopbrief import limits
from vopbrief.case.checks.validation import validate
from vopbrief.case.document import dump_document, parse_document
from vopbrief.case.schema.case import FormatOne
from vopbrief.case.schema.context import NO_CURRENCY, Description
from vopbrief.case.schema.fields import Currency, Frozen, Name, Number, Positive, Whole
from vopbrief.case.schema.workbook import ModelChoices
from vopbrief.decoding import decode
from vopbrief.errors import InputError

Role = Literal["effect", "cost", "parameter", "draw", "strategy", "subgroup", "share", "category", "ignore", "unknown"]
CostKind = Literal["total", "addition", "part"]
RowNumber = Annotated[Whole, Field(ge=1)]
CELL_RANGE = re.compile(r"([A-Z]{1,3})([1-9]\d{0,8}):([A-Z]{1,3})([1-9]\d{0,8})?")


class Meaning(Frozen):
    """What one column holds. `strategy` is for a wide table's costs and effects; `category` is for costs.

    With `versus`, the column is its strategy's value less that one's. With `saving`, a cost is given as money saved.
    """

    role: Role
    strategy: Name | None = None
    category: Name | None = None
    versus: Name | None = None
    saving: bool | None = None


def _cell_range(text: str) -> str:
    cells = re.sub(r"[$\s]", "", text).upper()
    if not CELL_RANGE.fullmatch(cells):
        raise ValueError("Give the first and last cells of the draws, such as B6:H65, or B6:H to read to the end.")
    return cells


def _encoding(name: str) -> str:
    try:
        "".encode(codecs.lookup(name).name)
    except (LookupError, ValueError):
        raise ValueError("This is not a known text encoding. Examples are utf-8, cp1251 and shift_jis.") from None
    return name


class Place(Frozen):
    """Where a file's draws are."""

    sheet: Name | None = None
    range: Annotated[Name, AfterValidator(_cell_range)] | None = None
    heading_rows: Annotated[tuple[RowNumber, ...], Field(max_length=6)] | None = None


class OptionTable(Place):
    """Where one option's own draws are."""

    strategy: Name
    subgroup: Name | None = None


class WiderCost(Frozen):
    """For one person. `range` is a 95% interval."""

    value: Number
    range: tuple[Number, Number] | None = None

    @model_validator(mode="after")
    def _within_its_range(self) -> "WiderCost":
        if self.range and not (self.range[0] <= self.value <= self.range[1] and self.range[0] < self.range[1]):
            raise ValueError("The range needs both ends, low then high, with the value between them.")
        return self


class Choices(Place, Description):
    """What a user adds to a table of draws, and how its cells are read."""

    format: FormatOne = 1
    title: Name = "Imported draws"
    currency: Currency = NO_CURRENCY
    files: dict[Annotated[str, Field(pattern="^(draws|costs|effects|inputs)$")], Place] = Field(default={})
    decimal: Literal[".", ","] | None = None
    encoding: Annotated[Name, AfterValidator(_encoding)] | None = None
    tables: Annotated[tuple[OptionTable, ...], Field(max_length=400)] = ()
    transposed: bool = False
    measures_in: Name | None = None
    last_row: RowNumber | None = None
    rows_where: dict[str, Name] = Field(default={})
    paired_in_order: bool = False
    per: Positive = 1.0
    cost_scale: Positive = 1.0
    layout: Literal["bceaweb"] | None = None
    increments_only: bool = False
    comparator: Name | None = None
    columns: dict[str, Meaning] = Field(default={})
    costs: dict[Name, CostKind] = Field(default={})
    wider_costs: dict[Name, WiderCost] = Field(default={})
    parameter_groups: dict[Name, tuple[Name, ...]] = Field(default={})
    model: ModelChoices | None = None

    @property
    def effect_divisor(self) -> float:
        """Gives one person's health, of which more is better."""
        return -self.per if self.less_is_better else self.per

    def given(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_unset=True)

    def place(self, file: str) -> Place:
        """What is said of this file alone comes before what is said of every file."""
        own = self.files.get(file, Place()).model_dump(exclude_none=True)
        return Place(**{key: getattr(self, key) for key in Place.model_fields} | own)

    def described(self) -> dict[str, Any]:
        return {key: value for key, value in self.given().items() if key in Description.model_fields}

    def text(self) -> str:
        return dump_document({"format": 1} | self.given())


def row_numbers(typed: str) -> list[str]:
    """From "2, 3" or "none". Whether they are numbers is left to `Choices`."""
    return [] if typed.strip().lower() == "none" else re.findall(r"[^\s,;\[\]]+", typed)


def read_choices(data: bytes, source: str) -> Choices:
    """Checked import choices from a file's bytes."""
    try:
        limits.enforce("case_kb", len(data) / 1e3)
        document = parse_document(decode(data, []))
        try:
            choices = validate(Choices, document.content)
        except InputError as error:
            raise document.error(list(error.problems)) from None
        if document.problems:
            raise document.error([])
    except InputError as error:
        raise InputError(*error.problems, source=source) from None
    return choices
