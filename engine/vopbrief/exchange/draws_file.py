"""Our own file of draws, format 1: a long table, whose metadata lets it be imported again with nothing lost."""

import hashlib
from typing import Annotated

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from pydantic import Field, ValidationError

from vopbrief import limits
from vopbrief.case.fields import Frozen, Name, Number, Rate, Text
from vopbrief.case.graph import Array
from vopbrief.case.schema import FormatOne
from vopbrief.case.study import HEALTH_SYSTEM, Study
from vopbrief.errors import InputError, refusal
from vopbrief.exchange.choices import Choices
from vopbrief.exchange.importing import checked_study, draws_digest
from vopbrief.exchange.reading.columnar import METADATA_KEY
from vopbrief.exchange.reading.table import RawTable
from vopbrief.model.outcomes import Outcomes, Point, YearlyCosts
from vopbrief.model.timing import BUDGET_YEARS
from vopbrief.words.caveats import simulation_caveats

_KEYS = ("draw", "strategy", "subgroup")
_BY_STRATEGY = list[Number]
_HEALTH_COLUMN = "health_system_spending"
_YEAR_COLUMNS = [f"budget_year_{year + 1}" for year in range(BUDGET_YEARS)]


class _Metadata(Frozen):
    format: FormatOne
    study: dict[str, object]
    schema_fingerprint: str
    health_column: str
    parameter_columns: dict[Name, str]
    parameter_labels: dict[Name, Text]
    parameter_groups: dict[Name, tuple[Name, ...]]
    category_means: dict[Name, _BY_STRATEGY]
    base_effect: _BY_STRATEGY | None
    base_cost: dict[Name, _BY_STRATEGY]
    yearly_means: dict[Name, Annotated[list[_BY_STRATEGY], Field(min_length=BUDGET_YEARS, max_length=BUDGET_YEARS)]]
    yearly_by_group: list[list[list[Number]]] | None = None
    discount_costs: Rate | None
    notices: tuple[Text, ...]


def fingerprint(schema: pa.Schema) -> str:
    """SHA-256 of the columns' names and types, in order."""
    return hashlib.sha256("\n".join(f"{field.name}\t{field.type}" for field in schema).encode()).hexdigest()


def enforce_size(outcomes: Outcomes) -> None:
    """Parameters repeat on every strategy's and subgroup's row, so the table can dwarf the outcomes."""
    columns = len(_KEYS) + 2 + len(outcomes.costs) + BUDGET_YEARS + len(outcomes.parameters)
    limits.enforce("cells", outcomes.effects.size * columns, "the file of draws")


def draws_table(outcomes: Outcomes) -> pa.Table:
    enforce_size(outcomes)
    shape = outcomes.effects.shape

    def column(values: np.ndarray) -> np.ndarray:
        return np.broadcast_to(values, shape).ravel()

    strategy, subgroup, draw = np.ix_(*(np.arange(size, dtype=np.int32) for size in shape))
    columns = {
        "draw": column(draw + 1),
        "strategy": pa.array(outcomes.strategies).take(column(strategy)),
        "subgroup": pa.array(outcomes.subgroups).take(column(subgroup)),
        "effect": column(outcomes.effects),
    } | {f"cost_{name}": column(costs) for name, costs in outcomes.costs.items()}
    same = [name for name, costs in outcomes.costs.items() if np.array_equal(costs, outcomes.health_costs)]
    health_column = f"cost_{same[0]}" if same else _HEALTH_COLUMN
    columns.setdefault(health_column, column(outcomes.health_costs))
    if outcomes.yearly:
        columns |= {
            name: column(year[:, None]) for name, year in zip(_YEAR_COLUMNS, outcomes.yearly.health_draws, strict=True)
        }
    parameter_columns = {}
    for name, values in outcomes.parameters.items():
        heading = name
        while heading in columns:
            heading = f"parameter_{heading}"
        parameter_columns[name], columns[heading] = heading, column(values)
    table = pa.table(columns)

    modelling = {"subgroups": {"__all__": {"start", "set"}}}
    study = outcomes.study.model_dump(
        mode="json", include=set(Study.model_fields), exclude=modelling, exclude_unset=True
    )
    base = outcomes.base_case
    by_group = outcomes.yearly.health_by_group if outcomes.yearly else None
    metadata = _Metadata(
        format=1,
        study=study | {"perspectives": dict(outcomes.counted), "currency": outcomes.study.currency},
        schema_fingerprint=fingerprint(table.schema),
        health_column=health_column,
        parameter_columns=parameter_columns,
        parameter_labels=dict(outcomes.parameter_labels),
        parameter_groups=dict(outcomes.parameter_groups),
        category_means={name: means.tolist() for name, means in outcomes.category_means.items()},
        base_effect=base.effect.tolist() if base else None,
        base_cost={name: cost.tolist() for name, cost in base.cost.items()} if base else {},
        yearly_means={name: means.tolist() for name, means in outcomes.yearly.mean.items()} if outcomes.yearly else {},
        yearly_by_group=None if by_group is None else by_group.tolist(),
        discount_costs=outcomes.discount_costs,
        notices=(*simulation_caveats(outcomes), *outcomes.notices),
    )
    return table.replace_schema_metadata({METADATA_KEY: metadata.model_dump_json()})


def as_parquet(table: pa.Table) -> bytes:
    sink = pa.BufferOutputStream()
    pq.write_table(table, sink, compression="zstd", use_dictionary=list(_KEYS[1:]))
    return sink.getvalue().to_pybytes()


def as_arrow(table: pa.Table) -> bytes:
    sink = pa.BufferOutputStream()
    with pa.ipc.new_file(sink, table.schema, options=pa.ipc.IpcWriteOptions(compression="zstd")) as writer:
        writer.write_table(table)
    return sink.getvalue().to_pybytes()


def restore(table: RawTable, choices: Choices) -> Outcomes:
    """Outcomes from a file that `draws_table` wrote. The choices may change its description, and nothing else."""
    if unusable := choices.model_fields_set & {"comparator", "columns", "costs", "layout", "parameter_groups"}:
        raise refusal(min(unusable), "A file of draws that vopbrief wrote already says this.", "Leave it out.")
    try:
        return _restore(table, _Metadata.model_validate_json(table.metadata or b""), choices)
    except InputError:
        raise
    except (ValidationError, KeyError, ValueError, TypeError) as error:
        cause = "The file says that vopbrief wrote it, but its rows or columns have changed since."
        raise refusal(
            table.source, cause, "Use the original, or save it as CSV to import it as any other table."
        ) from error


def _restore(table: RawTable, metadata: _Metadata, choices: Choices) -> Outcomes:
    study = checked_study(metadata.study | choices.described())
    columns = {column.header: column for column in table.columns}
    shape = (len(study.strategies), len(study.groups), -1)

    def numbers(heading: str) -> Array:
        values = np.array(columns[heading].numbers, dtype=float).reshape(shape)
        _require(np.all(np.abs(values) < 1e100))
        return values

    def by_strategy(values: list[float] | list[list[float]]) -> Array:
        _require(np.shape(values)[-1] == shape[0])
        return np.array(values)

    strategies, groups = (np.asarray(columns[name].labels()).reshape(shape) for name in _KEYS[1:])
    _require(
        (strategies == np.array(study.strategies)[:, None, None]).all()
        and (groups == np.array(list(study.groups))[:, None]).all()
    )
    _require((numbers("draw") == np.arange(strategies.shape[-1]) + 1).all())
    categories = metadata.category_means.keys()
    _require(
        study.perspectives
        and HEALTH_SYSTEM in categories
        and all(categories >= set(each) for each in study.perspectives.values())
    )
    _require(not metadata.yearly_means or metadata.yearly_means.keys() == categories)
    effects, costs = numbers("effect"), {name: numbers(f"cost_{name}") for name in study.perspectives}
    parameters = {name: numbers(heading)[0, 0].copy() for name, heading in metadata.parameter_columns.items()}
    base_case = yearly = None
    if metadata.base_effect is not None:
        base_case = Point(
            by_strategy(metadata.base_effect), {name: by_strategy(metadata.base_cost[name]) for name in costs}
        )
    if metadata.yearly_means:
        means = {name: by_strategy(values) for name, values in metadata.yearly_means.items()}
        by_group = None
        if metadata.yearly_by_group is not None:
            by_group = np.array(metadata.yearly_by_group).reshape(BUDGET_YEARS, *shape[:2])
        yearly = YearlyCosts(means, np.array([numbers(name)[:, 0] for name in _YEAR_COLUMNS]), by_group)
    return Outcomes(
        study=study,
        digest=draws_digest(study, effects, costs, parameters),
        effects=effects,
        costs=costs,
        health_costs=numbers(metadata.health_column),
        category_means={name: by_strategy(values) for name, values in metadata.category_means.items()},
        parameters=parameters,
        parameter_labels=metadata.parameter_labels,
        parameter_groups=metadata.parameter_groups,
        base_case=base_case,
        yearly=yearly,
        discount_costs=metadata.discount_costs,
        notices=metadata.notices,
    )


def _require(holds: object) -> None:
    if not holds:
        raise ValueError("The table does not match its metadata.")
