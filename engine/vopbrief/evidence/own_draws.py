"""Our own file of draws, format 1: a long table, whose metadata lets it be imported again with nothing lost."""

from typing import Annotated, Any

import numpy as np
from pydantic import Field, ValidationError

from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.case import FormatOne
from vopbrief.case.schema.context import HEALTH_SYSTEM
from vopbrief.case.schema.fields import Frozen, Name, Number, Rate, Text
from vopbrief.errors import InputError, refusal, stored_notice
from vopbrief.evidence.choices import Choices
from vopbrief.evidence.grids.grid import Grid
from vopbrief.evidence.mapping.outcomes import checked_context, completed, with_other_effects
from vopbrief.model.cohort.timing import BUDGET_YEARS
from vopbrief.model.outcomes import Outcomes, RecipientTotals, YearlyCosts

KEYS = ("draw", "strategy", "subgroup")
_BY_STRATEGY = list[Number]
YEAR_COLUMNS = [f"budget_year_{year + 1}" for year in range(BUDGET_YEARS)]
_FOR_OTHER_FILES = {
    "columns",
    "comparator",
    "cost_scale",
    "costs",
    "last_row",
    "layout",
    "less_is_better",
    "parameter_groups",
    "per",
    "range",
    "rows_where",
}


class Metadata(Frozen):
    """What our own file of draws carries beside its columns."""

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
    yearly_by_place: list[list[list[list[Number]]]] | None = None
    undiscounted_by_group: list[list[Number]] | None = None
    group_category_means: dict[Name, list[list[Number]]] = Field(default={})
    other_columns: dict[Name, str] = Field(default={})
    base_other_effects: dict[Name, _BY_STRATEGY] = Field(default={})
    discount_costs: Rate | None
    notices: tuple[Text, ...]


def restore(table: Grid, choices: Choices) -> Outcomes:
    """Outcomes from a file that `draws_table` wrote. The choices may change its description, and nothing else."""
    if unusable := choices.model_fields_set & _FOR_OTHER_FILES:
        raise refusal(min(unusable), "A file of draws that vopbrief wrote already says this.", "Leave it out.")
    try:
        return _restore(table, Metadata.model_validate_json(table.metadata or b""), choices)
    except InputError:
        raise
    except (ValidationError, KeyError, ValueError, TypeError) as error:
        cause = "The file says that vopbrief wrote it, but its rows or columns have changed since."
        raise refusal(
            table.source, cause, "Use the original, or save it as CSV to import it as any other table."
        ) from error


def _restore(table: Grid, metadata: Metadata, choices: Choices) -> Outcomes:
    final = checked_context(metadata.study | choices.described() | _others(metadata, choices))
    context = final.model_copy(update={"spread": checked_context(metadata.study).spread})
    columns = dict(zip(table.names or (), table.body, strict=True))
    shape = (len(context.strategies), len(context.groups), -1)

    def numbers(heading: str) -> Array:
        values = np.array(columns[heading].numbers, dtype=float).reshape(shape)
        _require(np.all(np.abs(values) < 1e100))
        return values

    def by_strategy(values: list[float] | list[list[float]]) -> Array:
        _require(np.shape(values)[-1] == shape[0])
        return np.array(values)

    strategies, groups = (np.asarray(columns[name].labels()).reshape(shape) for name in KEYS[1:])
    _require(
        (strategies == np.array(context.strategies)[:, None, None]).all()
        and (groups == np.array(list(context.groups))[:, None]).all()
    )
    _require((numbers("draw") == np.arange(strategies.shape[-1]) + 1).all())
    categories = metadata.category_means.keys()
    _require(
        context.perspectives
        and HEALTH_SYSTEM in categories
        and all(categories >= set(each) for each in context.perspectives.values())
    )
    _require(not metadata.yearly_means or metadata.yearly_means.keys() == categories)
    effects, costs = numbers("effect"), {name: numbers(f"cost_{name}") for name in context.perspectives}
    parameters = {name: numbers(heading)[0, 0].copy() for name, heading in metadata.parameter_columns.items()}
    base_case = yearly = None
    if metadata.base_effect is not None:
        base_case = RecipientTotals(
            by_strategy(metadata.base_effect),
            {name: by_strategy(metadata.base_cost[name]) for name in costs},
            {name: by_strategy(metadata.base_other_effects[name]) for name in metadata.other_columns},
        )
    if metadata.yearly_means:
        means = {name: by_strategy(values) for name, values in metadata.yearly_means.items()}
        yearly = YearlyCosts(
            means,
            np.array([numbers(name)[:, 0] for name in YEAR_COLUMNS]),
            _if_given(metadata.yearly_by_group, (BUDGET_YEARS, *shape[:2])),
            _if_given(metadata.yearly_by_place, (BUDGET_YEARS, *shape)),
            _if_given(metadata.undiscounted_by_group, shape[:2]),
        )
    outcomes = Outcomes(
        context=context,
        digest="",
        effects=effects,
        other_effects={name: numbers(metadata.other_columns[name]) for name in context.other_effects},
        costs=costs,
        health_costs=numbers(metadata.health_column),
        category_means={name: by_strategy(values) for name, values in metadata.category_means.items()},
        group_category_means={
            name: np.reshape(each, shape[:2]) for name, each in metadata.group_category_means.items()
        },
        parameters=parameters,
        parameter_labels=metadata.parameter_labels,
        parameter_groups=metadata.parameter_groups,
        base_case=base_case,
        yearly=yearly,
        discount_costs=metadata.discount_costs,
        notices=tuple(map(stored_notice, metadata.notices)),
    )
    return completed(outcomes, final, choices)


def _others(metadata: Metadata, choices: Choices) -> dict[str, Any]:
    """The choices may say again which perspectives count one."""
    return with_other_effects(choices, metadata.other_columns) if choices.other_effects else {}


def _if_given(values: list[Any] | None, shape: tuple[int, ...]) -> Array | None:
    """Earlier releases wrote fewer of these."""
    return None if values is None else np.reshape(values, shape)


def _require(holds: object) -> None:
    if not holds:
        raise ValueError("The table does not match its metadata.")
