"""The case file, format 1. Only shapes are checked here; `checks` relates one part to another."""

import hashlib
from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import (
    BeforeValidator,
    Field,
    ValidationError,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)

from vopbrief.case.schema.context import HEALTH_SYSTEM, SOCIETAL, DecisionContext, OtherEffect
from vopbrief.case.schema.fields import Frozen, Name, NonNegative, Number, Positive, Rate, Text, Value, Whole
from vopbrief.case.schema.populations import LifeTable, Sex
from vopbrief.errors import KeyPath, suggest

Family = Literal["beta", "gamma", "lognormal", "normal", "uniform", "triangular"]
CurveFamily = Literal[
    "exponential",
    "weibull",
    "weibull_ph",
    "lognormal",
    "loglogistic",
    "gompertz",
    "gamma",
    "gengamma",
    "points",
    "spline",
]
DiscountAt = Literal["point", "cycle_start"]
Rows = dict[Name, dict[Name, Value]]
Uncertainty = Literal["parameters", "multipliers"]
FormatOne = Annotated[Literal[1], BeforeValidator(lambda given: 1 if given == "1" else given)]
Role = Literal["price", "constant"]
COUNTINGS = ("start", "end", "half_cycle", "simpson")
_SINGLE_VALUES = ("hazard", "rate", "shape", "scale", "meanlog", "sdlog", "mu", "sigma", "q", "cure")


class Parameter(Frozen):
    value: Value
    label: Text = ""
    source: Text = ""
    unit: Annotated[Text, Field(max_length=40)] = ""
    role: Role | None = None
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
    starts: Annotated[tuple[Number, ...], Field(alias="from")] = ()
    values: tuple[Value, ...] = ()
    life_table: LifeTable | None = None
    sex: Sex = "all"


class Piece(Frozen):
    """A curve, or a formula for the yearly hazard, up to `until` years. The last piece has no end."""

    until: Value | None = None
    curve: Name | None = None
    hazard: Value | None = None


class Curve(Frozen):
    family: CurveFamily | None = None
    hazard: Value | None = None
    unit: Literal["year", "month", "week", "day"] = "year"
    rate: Value | None = None
    shape: Value | None = None
    scale: Value | None = None
    meanlog: Value | None = None
    sdlog: Value | None = None
    mu: Value | None = None
    sigma: Value | None = None
    q: Value | None = None
    times: tuple[NonNegative, ...] | None = None
    survival: tuple[Value, ...] | None = None
    cure: Value | None = None
    link: Literal["hazard", "odds", "normal"] = "hazard"
    knots: tuple[Number, ...] | None = None
    gammas: tuple[Value, ...] | None = None
    pieces: Annotated[tuple[Piece, ...], Field(min_length=1, max_length=50)] | None = None

    @property
    def named(self) -> list[str]:
        """The curves that its pieces name."""
        return [piece.curve for piece in self.pieces or () if piece.curve]

    @property
    def values(self) -> dict[KeyPath, Value]:
        """Each value that is given, by its place within the curve."""
        given: dict[KeyPath, Value | None] = {(key,): getattr(self, key) for key in _SINGLE_VALUES}
        for key in ("survival", "gammas"):
            given |= {(key, row): value for row, value in enumerate(getattr(self, key) or ())}
        for row, piece in enumerate(self.pieces or ()):
            given |= {("pieces", row, "until"): piece.until, ("pieces", row, "hazard"): piece.hazard}
        return {place: value for place, value in given.items() if value is not None}


def _counting(given: object, validate: ValidatorFunctionWrapHandler) -> object:
    """One message in place of one for each arm of the union."""
    try:
        return validate(given)
    except ValidationError as error:
        fix = suggest(given, COUNTINGS) if isinstance(given, str) else "Weights must be numbers of 0 or more."
        raise ValueError(f"This is not a counting method or a list of weights. {fix}") from error


class Time(Frozen):
    """A model's cycles, and how people are counted within one."""

    cycles: Annotated[Whole, Field(ge=1)]
    cycles_per_year: Annotated[Number, Field(ge=0.01)] = 1.0
    counting: Annotated[
        Literal["start", "end", "half_cycle", "simpson"] | tuple[NonNegative, ...], WrapValidator(_counting)
    ] = "half_cycle"


class Discount(Frozen):
    costs: Rate = 0.03
    effects: Rate = 0.03
    at: DiscountAt = "point"


class ScenarioDiscount(Frozen):
    costs: Rate | None = None
    effects: Rate | None = None
    at: DiscountAt | None = None


class Scenario(Frozen):
    set: dict[Name, Value] = Field(default={})
    cycles: Annotated[Whole, Field(ge=1)] | None = None
    discount: ScenarioDiscount = ScenarioDiscount()


class Cohort(Frozen):
    set: dict[Name, Value] = Field(default={})
    start: dict[Name, Value] | None = None


class Event(Frozen):
    origin: Annotated[Name | None, Field(alias="from")] = None
    to: Name
    value: Value


class Stream(Frozen):
    """An effect, a cost or a count: for time in states, for events, at entry, and at a tree's nodes."""

    states: dict[Name, Value] = Field(default={})
    events: tuple[Event, ...] = ()
    once: Value | None = None
    nodes: dict[Name, Value] = Field(default={})


class Count(Stream):
    """If `discounted`, at the rate for effects."""

    discounted: bool = False


class OtherStream(Stream, OtherEffect):
    """Other people's health, for each recipient. It is discounted as effects are."""


class Multipliers(Frozen):
    """The coefficients of variation of each arm's totals."""

    effects: NonNegative = 0.0
    costs: dict[Name, NonNegative] = Field(default={})


def _spelt_out(given: object) -> object:
    return given if isinstance(given, dict | Parameter) else {"value": given}


ParameterEntry = Annotated[Parameter, BeforeValidator(_spelt_out, json_schema_input_type=Parameter | Value)]
CohortEntry = Annotated[Cohort, BeforeValidator(lambda given: given or {}, json_schema_input_type=Cohort | None)]


class Case(DecisionContext):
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
    transitions: Rows = Field(default={})
    rates: Rows = Field(default={})
    curves: dict[Name, Curve] = Field(default={})
    partition: dict[Name, Value] = Field(default={})
    crossing: Literal["error", "cap"] = "error"
    tree: Rows = Field(default={})
    cohorts: dict[Name, CohortEntry] = Field(default={})
    effects: Stream
    other_effects: dict[Name, OtherStream] = Field(default={})
    costs: dict[Name, Stream]
    counts: dict[Name, Count] = Field(default={})
    scenarios: dict[Name, Scenario] = Field(default={})
    friction_days: NonNegative = 90.0
    multipliers: Multipliers | None = None
    uncertainty: Uncertainty | None = None

    @model_validator(mode="before")
    @classmethod
    def _values_by_strategy(cls, content: Any) -> Any:
        """A parameter may list its strategies' values directly, with no `value:`."""
        if not isinstance(content, dict):
            return content
        strategies, parameters = content.get("strategies"), content.get("parameters")
        if not isinstance(strategies, list | tuple) or not isinstance(parameters, dict):
            return content
        named = {" ".join(str(strategy).split()) for strategy in strategies}

        def spelt_out(entry: object) -> object:
            if not isinstance(entry, dict) or "value" in entry or named.isdisjoint(map(str, entry)):
                return entry
            described = {key: each for key, each in entry.items() if key in Parameter.model_fields and key not in named}
            return described | {"value": {key: each for key, each in entry.items() if key not in described}}

        return content | {"parameters": {name: spelt_out(entry) for name, entry in parameters.items()}}

    @property
    def counted(self) -> dict[str, tuple[str, ...]]:
        return self.perspectives or {HEALTH_SYSTEM: (HEALTH_SYSTEM,), SOCIETAL: tuple(self.costs)}

    @property
    def streams(self) -> dict[KeyPath, Stream]:
        """Effects first, then each cost category, each count and each other effect, by its place in the file."""
        streams: dict[KeyPath, Stream] = {("effects",): self.effects}
        streams |= {("costs", name): stream for name, stream in self.costs.items()}
        streams |= {("counts", name): stream for name, stream in self.counts.items()}
        return streams | {("other_effects", name): stream for name, stream in self.other_effects.items()}

    @property
    def digest(self) -> str:
        """SHA-256 of the content. Comments, layout, encoding, `brief` and keys at their defaults do not affect it."""
        return hashlib.sha256(self.model_dump_json(exclude_defaults=True, exclude={"brief"}).encode()).hexdigest()


def placed_values(case: Case) -> Iterator[tuple[KeyPath, Value]]:
    """Every value in the case, with its place."""
    for name, parameter in case.parameters.items():
        yield ("parameters", name), parameter.value
    for name, table in case.tables.items():
        yield from ((("tables", name, "values", row), value) for row, value in enumerate(table.values))
    for name, curve in case.curves.items():
        yield from ((("curves", name, *within), value) for within, value in curve.values.items())
    for section in ("subgroups", "cohorts", "scenarios"):
        for name, entry in getattr(case, section).items():
            for key in ("set", "start"):
                given = getattr(entry, key, None) or {}
                yield from (((section, name, key, each), value) for each, value in given.items())
    for section in ("start", "partition"):
        yield from (((section, state), value) for state, value in getattr(case, section).items())
    for section in ("transitions", "rates", "tree"):
        for origin, cells in getattr(case, section).items():
            yield from (((section, origin, target), value) for target, value in cells.items())
    for place, stream in case.streams.items():
        yield from (((*place, "states", state), value) for state, value in stream.states.items())
        yield from (((*place, "events", index, "value"), event.value) for index, event in enumerate(stream.events))
        yield from (((*place, "nodes", node), value) for node, value in stream.nodes.items())
        if stream.once is not None:
            yield (*place, "once"), stream.once


def json_schema() -> dict[str, Any]:
    """The JSON Schema that editors use to complete and check a case file."""
    schema = Case.model_json_schema()
    schema.update(title="vopbrief case file, format 1", description="See docs/case-file.md.")
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}
