"""The `model` key of the import choices: how to run a workbook."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from vopbrief.case.schema.case import Parameter
from vopbrief.case.schema.fields import Frozen, Name, Number, Text, listed


def _as_typed(given: Any) -> Any:
    return (
        str(given).upper() if given in ("true", "false") or isinstance(given, bool) else "" if given is None else given
    )


# What someone would type into a cell: a number, TRUE, text or a formula.
Entry = Annotated[Text, BeforeValidator(_as_typed)]


class ResultCells(Frozen):
    """One strategy's totals. `costs` are by category."""

    effect: Name
    costs: Annotated[dict[Name, Name], Field(min_length=1)]
    other_effects: dict[Name, Name] = Field(default={})


class CellParameter(Parameter):
    """Its value is the one in the workbook, unless it is given here."""

    cell: Annotated[tuple[Name, ...], BeforeValidator(listed), Field(min_length=1)]
    value: Number | None = None  # type: ignore[assignment]


class DiscountCells(Frozen):
    costs: Name
    effects: Name


class CellScenario(Frozen):
    """`set` is by cell, or by a parameter's name."""

    set: Annotated[dict[Name, Entry], Field(min_length=1)]


class ModelChoices(Frozen):
    """A key that is left out is proposed. An empty one, or a `discount` of null, says that there is none."""

    results: dict[Name, ResultCells] = Field(default={})
    base_case: dict[Name, Entry] = Field(default={})
    probabilistic: dict[Name, Entry] = Field(default={})
    parameters: dict[Name, CellParameter] = Field(default={})
    discount: DiscountCells | None = None
    scenarios: dict[Name, CellScenario] = Field(default={})
