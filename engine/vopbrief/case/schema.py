"""The case file, format 1. Only shapes are checked here; `checks` relates one part to another."""

import hashlib
from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, ValidationError, ValidatorFunctionWrapHandler, WrapValidator

from vopbrief.case.fields import Frozen, Name, NonNegative, Number, Positive, Rate, Text, Value, Whole
from vopbrief.case.study import HEALTH_SYSTEM, SOCIETAL, Study
from vopbrief.errors import KeyPath, suggest

Family = Literal["beta", "gamma", "lognormal", "normal", "uniform", "triangular"]
Uncertainty = Literal["parameters", "multipliers"]
FormatOne = Annotated[Literal[1], BeforeValidator(lambda given: 1 if given == "1" else given)]
COUNTINGS = ("start", "end", "half_cycle", "simpson")


class Parameter(Frozen):
    value: Value
    label: Text = ""
    source: Text = ""
    unit: Annotated[Text, Field(max_length=40)] = ""
    role: Literal["price", "constant"] | None = None
    group: Name | None = None
    range: tuple[Number, Number] | None = None
    distribution: Family | None = None
    se: Positive | None = None
    ci: tuple[Number, Number] | None = None
    alpha: Positive | None = None
    beta: Positive | None = None
    shape: Positive | None = None
    scale: Positive | None = None
    log_mean: Number | None = None
    log_sd: Positive | None = None


class Joint(Frozen):
    distribution: Literal["dirichlet", "multivariate_normal"]
    parameters: Annotated[tuple[Name, ...], Field(min_length=2)]
    counts: tuple[NonNegative, ...] | None = None
    covariance: tuple[tuple[Number, ...], ...] | None = None


class Table(Frozen):
    starts: Annotated[tuple[Number, ...], Field(alias="from", min_length=1)]
    values: tuple[Value, ...]


def _counting(given: object, validate: ValidatorFunctionWrapHandler) -> object:
    """One message in place of one for each arm of the union."""
    try:
        return validate(given)
    except ValidationError as error:
        fix = suggest(given, COUNTINGS) if isinstance(given, str) else "Weights must be numbers of 0 or more."
        raise ValueError(f"This is not a counting method or a list of weights. {fix}") from error


class Time(Frozen):
    cycles: Annotated[Whole, Field(ge=1)]
    cycles_per_year: Annotated[Number, Field(ge=0.01)] = 1.0
    counting: Annotated[
        Literal["start", "end", "half_cycle", "simpson"] | tuple[NonNegative, ...], WrapValidator(_counting)
    ] = "half_cycle"


class Discount(Frozen):
    costs: Rate = 0.03
    effects: Rate = 0.03


class Event(Frozen):
    origin: Annotated[Name | None, Field(alias="from")] = None
    to: Name
    value: Value


class Stream(Frozen):
    states: dict[Name, Value] = Field(default={})
    events: tuple[Event, ...] = ()
    once: Value | None = None


class Multipliers(Frozen):
    effects: NonNegative = 0.0
    costs: dict[Name, NonNegative] = Field(default={})


def _spelt_out(given: object) -> object:
    return given if isinstance(given, dict | Parameter) else {"value": given}


ParameterEntry = Annotated[Parameter, BeforeValidator(_spelt_out, json_schema_input_type=Parameter | float | str)]


class Case(Study):
    """The evidence: a validated, frozen case file, whose fields are the file's keys. `load_case` makes one.

    >>> import vopbrief
    >>> vopbrief.load_case("hiv_therapy").strategies
    ('Monotherapy', 'Combination therapy')
    """

    format: FormatOne
    parameters: dict[Name, ParameterEntry] = Field(default={})
    joint: tuple[Joint, ...] = ()
    tables: dict[Name, Table] = Field(default={})
    states: tuple[Name, ...] = ()
    start: dict[Name, Value] = Field(default={})
    time: Time | None = None
    discount: Discount = Discount()
    transitions: dict[Name, dict[Name, Value]] = Field(default={})
    effects: Stream
    costs: dict[Name, Stream]
    friction_days: NonNegative = 90.0
    multipliers: Multipliers | None = None
    uncertainty: Uncertainty | None = None

    @property
    def counted(self) -> dict[str, tuple[str, ...]]:
        return self.perspectives or {HEALTH_SYSTEM: (HEALTH_SYSTEM,), SOCIETAL: tuple(self.costs)}

    @property
    def streams(self) -> dict[KeyPath, Stream]:
        """Effects first, then each cost category, by its place in the file."""
        return {("effects",): self.effects} | {("costs", name): stream for name, stream in self.costs.items()}

    @property
    def digest(self) -> str:
        """SHA-256 of the content. Comments, layout, encoding and keys at their defaults do not affect it."""
        return hashlib.sha256(self.model_dump_json(exclude_defaults=True).encode()).hexdigest()


def placed_values(case: Case) -> Iterator[tuple[KeyPath, Value]]:
    """Every value in the case, with its place."""
    for name, parameter in case.parameters.items():
        yield ("parameters", name), parameter.value
    for name, table in case.tables.items():
        yield from ((("tables", name, "values", row), value) for row, value in enumerate(table.values))
    for name, group in case.subgroups.items():
        yield from ((("subgroups", name, "set", key), value) for key, value in group.set.items())
        yield from ((("subgroups", name, "start", key), value) for key, value in (group.start or {}).items())
    yield from ((("start", state), value) for state, value in case.start.items())
    for origin, cells in case.transitions.items():
        yield from ((("transitions", origin, target), value) for target, value in cells.items())
    for place, stream in case.streams.items():
        yield from (((*place, "states", state), value) for state, value in stream.states.items())
        yield from (((*place, "events", index, "value"), event.value) for index, event in enumerate(stream.events))
        if stream.once is not None:
            yield (*place, "once"), stream.once


def json_schema() -> dict[str, Any]:
    """The JSON Schema that editors use to complete and check a case file."""
    schema = Case.model_json_schema()
    schema.update(title="vopbrief case file, format 1", description="See docs/case-file.md.")
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}
