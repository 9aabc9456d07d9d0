"""Import choices, format 1: what a user adds to a table of draws, saved so that the import can be repeated."""

from typing import Annotated, Any, Literal

from pydantic import Field

from vopbrief import limits
from vopbrief.case.document import dump_document, parse_document
from vopbrief.case.fields import Currency, Frozen, Name, Whole
from vopbrief.case.schema import FormatOne
from vopbrief.case.study import NO_CURRENCY, Description
from vopbrief.case.validation import validate
from vopbrief.decoding import decode
from vopbrief.errors import InputError

Role = Literal["effect", "cost", "parameter", "draw", "strategy", "subgroup", "share", "category", "ignore"]
CostKind = Literal["total", "addition", "part"]


class Meaning(Frozen):
    """What one column holds. `strategy` is for a wide table's costs and effects; `category` is for costs."""

    role: Role
    strategy: Name | None = None
    category: Name | None = None


class Choices(Description):
    format: FormatOne = 1
    title: Name = "Imported draws"
    currency: Currency = NO_CURRENCY
    sheet: Name | None = None
    decimal: Literal[".", ","] | None = None
    last_row: Annotated[Whole, Field(ge=1)] | None = None
    layout: Literal["bceaweb"] | None = None
    increments_only: bool = False
    comparator: Name | None = None
    columns: dict[str, Meaning] = Field(default={})
    costs: dict[Name, CostKind] = Field(default={})
    parameter_groups: dict[Name, tuple[Name, ...]] = Field(default={})

    def given(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_unset=True)

    def described(self) -> dict[str, Any]:
        return {key: value for key, value in self.given().items() if key in Description.model_fields}

    def text(self) -> str:
        return dump_document({"format": 1} | self.given())


def read_choices(data: bytes, source: str) -> Choices:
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
