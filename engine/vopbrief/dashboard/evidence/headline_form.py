"""A form for someone who has only a published table."""

import pandas as pd
import streamlit as st

from vopbrief.case.schema.context import Description
from vopbrief.dashboard import show
from vopbrief.dashboard.evidence import common
from vopbrief.errors import refusal
from vopbrief.evidence.headline_numbers import Reported, headline_case
from vopbrief.evidence.sources import Evidence

_ENDS = {"value": "Estimate", "low": "95% interval: low", "high": "95% interval: high"}
_COST_ROWS = ("Health system", "Lost work", "Out of pocket", "")
_GROUP_COLUMNS = common.GROUP_COLUMNS | {"relative_gain": "Gain relative to the others (optional)"}


def draw() -> None:
    """The tab that takes a published table's few numbers."""
    show.body(
        "Enter what one person gains and costs, compared with doing otherwise. A saving is a negative cost.",
        "The numbers are treated as independent of each other, each with a symmetric, normal spread.",
    )
    description = common.describe("headline", Description(title="My programme"), "NZD")
    first, second = st.columns(2)
    strategies = (
        first.text_input("Compared with", "Usual care", key="headline_comparator", persist_state="session"),
        second.text_input("The programme", "New programme", key="headline_programme", persist_state="session"),
    )
    show.section("Extra health")
    health = _reported("health", "Extra health", named=False)
    show.section("Extra cost")
    costs = [_reported(f"cost_{index}", name, named=True) for index, name in enumerate(_COST_ROWS)]
    with st.expander("Groups, for the equity analysis (optional)"):
        empty = pd.DataFrame({"name": pd.Series([None] * 2, dtype="str")} | dict.fromkeys(_GROUP_COLUMNS, float("nan")))
        groups = common.editor(
            "headline_groups",
            empty,
            num_rows="dynamic",
            column_config={"name": "Group"} | common.number_columns(_GROUP_COLUMNS),
        )
    if st.button("Use these numbers", type="primary"):
        with common.reporting():
            given = [
                cost for cost in costs if (cost.value, cost.low, cost.high) != (None, None, None) or cost is costs[0]
            ]
            if not all(cost.label for cost in given):
                raise refusal("Extra cost", "A row has numbers but no category.")
            common.use(
                Evidence.from_case(headline_case(description, strategies, health, given, common.filled_rows(groups)))
            )


def _reported(key: str, name: str, named: bool) -> Reported:
    columns = st.columns(4)
    label = columns[0].text_input(
        "Category" if named else "What",
        name,
        placeholder="Another category",
        key=f"headline_{key}",
        disabled=not named,
        persist_state="session",
    )
    numbers = [
        column.number_input(text, value=None, format="%g", key=f"headline_{key}_{end}", persist_state="session")
        for column, (end, text) in zip(columns[1:], _ENDS.items(), strict=True)
    ]
    return Reported(label.strip(), *numbers)
