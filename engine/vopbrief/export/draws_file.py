"""Outcomes as our own file of draws."""

import hashlib
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from vopbrief import limits
from vopbrief.case.schema.case import Stream
from vopbrief.case.schema.context import DecisionContext
from vopbrief.evidence.grids.columnar import METADATA_KEY
from vopbrief.evidence.own_draws import KEYS, YEAR_COLUMNS, Metadata
from vopbrief.model.cohort.timing import BUDGET_YEARS
from vopbrief.model.outcomes import Outcomes
from vopbrief.model.severity import discount_rate
from vopbrief.words.topics.caveats import simulation_caveats

_HEALTH_COLUMN = "health_system_spending"


def fingerprint(schema: pa.Schema) -> str:
    """SHA-256 of the columns' names and types, in order."""
    return hashlib.sha256("\n".join(f"{field.name}\t{field.type}" for field in schema).encode()).hexdigest()


def enforce_size(outcomes: Outcomes) -> None:
    """Parameters repeat on every strategy's and subgroup's row, so the table can dwarf the outcomes."""
    columns = (
        len(KEYS) + 2 + len(outcomes.costs) + len(outcomes.other_effects) + BUDGET_YEARS + len(outcomes.parameters)
    )
    limits.enforce("cells", outcomes.effects.size * columns, "the file of draws")


def draws_table(outcomes: Outcomes) -> pa.Table:
    """A row for each draw, strategy and subgroup."""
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
            name: column(year[:, None]) for name, year in zip(YEAR_COLUMNS, outcomes.yearly.health_draws, strict=True)
        }
    other_columns = {name: f"other_effect_{name}" for name in outcomes.other_effects}
    columns |= {heading: column(outcomes.other_effects[name]) for name, heading in other_columns.items()}
    parameter_columns = {}
    for name, values in outcomes.parameters.items():
        heading = name
        while heading in columns:
            heading = f"parameter_{heading}"
        parameter_columns[name], columns[heading] = heading, column(values)
    table = pa.table(columns)

    modelling: dict[str, Any] = {"subgroups": {"__all__": {"start", "set"}}, "brief": {"lead_with"}}
    modelling["other_effects"] = {"__all__": set(Stream.model_fields)}
    context = outcomes.context.model_dump(
        mode="json", include=set(DecisionContext.model_fields), exclude=modelling, exclude_unset=True
    )
    if not outcomes.parameters:
        context.pop("studies", None)  # With multipliers, no input was drawn for them to study.
    if outcomes.context.severity:
        context["severity"]["discount"] = discount_rate(outcomes)
    base, yearly = outcomes.base_case, outcomes.yearly
    metadata = Metadata(
        format=1,
        study=context | {"perspectives": dict(outcomes.counted), "currency": outcomes.context.currency},
        schema_fingerprint=fingerprint(table.schema),
        health_column=health_column,
        parameter_columns=parameter_columns,
        parameter_labels=dict(outcomes.parameter_labels),
        parameter_groups=dict(outcomes.parameter_groups),
        category_means={name: means.tolist() for name, means in outcomes.category_means.items()},
        base_effect=base.effect.tolist() if base else None,
        base_cost={name: cost.tolist() for name, cost in base.cost.items()} if base else {},
        other_columns=other_columns,
        base_other_effects={name: each.tolist() for name, each in base.other_effects.items()} if base else {},
        yearly_means={name: means.tolist() for name, means in yearly.mean.items()} if yearly else {},
        yearly_by_group=_listed(yearly.health_by_group) if yearly else None,
        yearly_by_place=_listed(yearly.health_by_place) if yearly else None,
        undiscounted_by_group=_listed(yearly.health_in_all) if yearly else None,
        group_category_means={name: means.tolist() for name, means in outcomes.group_category_means.items()},
        discount_costs=outcomes.discount_costs,
        notices=(*simulation_caveats(outcomes), *outcomes.notices),
    )
    return table.replace_schema_metadata({METADATA_KEY: metadata.model_dump_json()})


def _listed(values: np.ndarray | None) -> list[Any] | None:
    return None if values is None else values.tolist()


def as_parquet(table: pa.Table) -> bytes:
    """The bytes of a Parquet file."""
    sink = pa.BufferOutputStream()
    pq.write_table(table, sink, compression="zstd", use_dictionary=list(KEYS[1:]))
    return sink.getvalue().to_pybytes()


def as_arrow(table: pa.Table) -> bytes:
    """The bytes of an Arrow IPC file."""
    sink = pa.BufferOutputStream()
    with pa.ipc.new_file(sink, table.schema, options=pa.ipc.IpcWriteOptions(compression="zstd")) as writer:
        writer.write_table(table)
    return sink.getvalue().to_pybytes()
