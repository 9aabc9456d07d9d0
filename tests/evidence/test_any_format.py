"""An awkward table gives the same result, or the same question, in every format."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import vopbrief
from tests.evidence import writers
from tests.helpers import import_error, imported
from vopbrief import limits

DRAWS = 24


@st.composite
def tables(draw):
    random = np.random.default_rng(draw(st.integers(0, 99)))
    arms = draw(st.sampled_from([("Old", "New"), ("Usual care", "Café 2"), ("A", "B", "C")]))
    is_long = draw(st.booleans())
    rows = DRAWS * (len(arms) if is_long else 1)

    def numbers(mean):
        return random.normal(mean, mean / 10, rows).round(3)

    def measure(name, mean):
        by_arm = {arm: numbers(mean) for arm in arms}
        if is_long:
            return [(name, numbers(mean))]
        return [(name, by_arm)] if draw(st.booleans()) else [(f"{name}_{arm}", each) for arm, each in by_arm.items()]

    columns = [*measure("cost", 5_000), *measure("qaly", 4)]
    if is_long:
        columns = [("sim", np.repeat(np.arange(1.0, DRAWS + 1), len(arms))), ("arm", list(arms) * DRAWS), *columns]
    awkward = {
        "repeated": lambda: [(writers.flat(columns)[-1][0], numbers(4))],
        "wider": lambda: measure("cost_productivity", 900),
        "one label": lambda: [("perspective", ["societal"] * rows)],
        "two labels": lambda: [("country", ["Peru"] * (rows // 2) + ["Chile"] * (rows // 2))],
        "input": lambda: [("p_sick", np.repeat(random.random(DRAWS).round(4), rows // DRAWS))],
    }
    extras = draw(st.lists(st.sampled_from(list(awkward)), max_size=3, unique=True))
    return columns + [column for name in extras for column in awkward[name]()]


def reading(data):
    try:
        outcomes = imported(data)
    except vopbrief.InputError as error:
        return [(each.cause, getattr(each, "answers", ())) for each in error.problems]
    return outcomes.digest, [each for each in outcomes.notices if "Columns not used" in each]


@settings(max_examples=40)
@given(tables())
def test_every_format_reads_alike(columns):
    expected = reading(writers.csv(columns))
    for write in writers.WRITERS[1:]:
        if data := write(columns):
            assert (write.__name__, reading(data)) == (write.__name__, expected)


def test_a_vast_row_or_a_flood_of_records_is_refused():
    columns = [("cost", np.ones(1))]
    assert "one row takes over" in import_error(writers.ods(columns, "<t:table-cell/>" * 800_000))
    with pytest.MonkeyPatch.context() as patch, limits.dashboard_limits():
        patch.setenv("VOPBRIEF_MAX_CELLS", "5000")
        patch.setenv("VOPBRIEF_MAX_ROWS", "100")
        assert "Too large" in import_error(writers.binary_workbook([["cost"]], b"\x01\x00" * 9_000))
