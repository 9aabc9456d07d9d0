"""The same draws, laid out at random, give the same outcomes or a question, and never another answer."""

import csv
import io
from collections import Counter

import numpy as np
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

import vopbrief
from tests.helpers import FUZZ_ROUNDS, imported

DRAWS, NAMES = 60, ("Usual care", "Drug", "Surgery")
GENERATOR = np.random.default_rng(5)
COSTS = GENERATOR.normal([[8_000], [13_000], [21_000]], 700, (3, DRAWS)).round(2)
EFFECTS = GENERATOR.normal([[6.2], [6.5], [6.7]], 0.1, (3, DRAWS)).round(4)
INPUTS = {"p_relapse": GENERATOR.beta(4, 6, DRAWS).round(4), "u_well": GENERATOR.beta(8, 2, DRAWS).round(4)}


def columns_of(draw, count):
    """Each as its upper heading, its lower heading, its unit and its values. None is an empty column."""
    measures = [("Cost", "£", COSTS), ("QALYs", "years", EFFECTS)][:: draw(st.sampled_from([1, -1]))]
    if draw(st.booleans()):
        groups = [[(NAMES[i], word, unit, each[i]) for word, unit, each in measures] for i in range(count)]
    else:
        groups = [[(word, NAMES[i], unit, each[i]) for i in range(count)] for word, unit, each in measures]
    if draw(st.booleans()):
        gain, cost = EFFECTS[1] - EFFECTS[0], COSTS[1] - COSTS[0]
        groups.append([("Incremental", "Cost", "£", cost), ("Incremental", "QALYs", "years", gain)])
    if has_inputs := draw(st.booleans()):
        groups.insert(draw(st.sampled_from([0, len(groups)])), [("", name, "", each) for name, each in INPUTS.items()])
    if draw(st.booleans()):
        groups.insert(0, [("", draw(st.sampled_from(["Trial", "Sim no.", "Lauf", ""])), "", np.arange(DRAWS) + 1)])
    spaced = draw(st.booleans())
    return [each for group in groups for each in [*group, *([None] if spaced else [])]], has_inputs


def summary(draw, columns):
    label = draw(st.sampled_from(["Mean", "Base case", "Average", ""]))
    numbered = columns[0][3][0] == 1
    row = [each and float(each[3].mean()) * (0.99 if label == "Base case" and numbered else 1) for each in columns]
    return [label, *row[1:]] if numbered else row


@st.composite
def sheets(draw):
    count = draw(st.integers(2, 3))
    columns, has_inputs = columns_of(draw, count)
    upper, lower, units = ([each[part] if each else "" for each in columns] for part in range(3))
    if draw(st.booleans()):
        rows = [[f"{above} {below}".strip() for above, below in zip(upper, lower, strict=True)]]
    else:
        rows = [[name if name != before else "" for name, before in zip(upper, ["", *upper], strict=False)], lower]
    rows += [units] if draw(st.booleans()) else []
    heading_count = len(rows)
    if draw(st.booleans()):
        rows.append(summary(draw, columns))
    rows += [[each and each[3][index].item() for each in columns] for index in range(DRAWS)]
    if draw(st.booleans()):
        rows += [[]] * draw(st.integers(0, 2)) + [summary(draw, columns)]

    cells, top, left = {}, draw(st.integers(0, 3)), draw(st.integers(0, 3))

    def put(table, row, column):
        cells.update({(row + r, column + c): cell for r, line in enumerate(table) for c, cell in enumerate(line)})

    above = draw(
        st.sampled_from(
            [
                [],
                [["Cost-effectiveness model, version 3"]],
                [["Name", "Value", "SE"], *([f"x{number}", number * 1.5, 0.2] for number in range(25))],
                [["Strategy", "Cost", "QALYs"], ["Usual care", 8_000, 6.2], ["Drug", 13_000, 6.5]],
            ]
        )
    )
    put(above, top, draw(st.integers(0, 3)))
    top += len(above) + draw(st.integers(1, 2)) * bool(above)
    put(rows, top, left)
    curve = [["WTP", "Chance"], *([1_000 * step, step / 110] for step in range(draw(st.sampled_from([20, 60, 101]))))]
    means = [["Strategy", "Mean cost", "Mean QALYs"], ["Usual care", 8_000, 6.2], ["Drug", 13_000, 6.5]]
    beside = draw(st.sampled_from([[], curve, means, [["Summary", "Value"], ["Mean cost", 8_000], ["ICER", 16_000]]]))
    put(beside, top + draw(st.sampled_from([0, heading_count - 1, 7])), left + len(columns) + draw(st.integers(1, 2)))
    cells = {place: cell for place, cell in cells.items() if cell not in (None, "")}
    return draw(st.sampled_from([as_workbook, as_text]))(cells), count, has_inputs


def as_workbook(cells):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for (row, column), cell in cells.items():
            sheet.write(row, column, cell)
    return file.getvalue()


def as_text(cells):
    file, (height, width) = io.StringIO(), np.max(list(cells), axis=0) + 1
    csv.writer(file).writerows([cells.get((row, column), "") for column in range(width)] for row in range(height))
    return file.getvalue()


@pytest.mark.slow
def test_a_random_layout_never_gives_another_answer():
    seen = Counter()

    @settings(max_examples=150 * FUZZ_ROUNDS)
    @given(sheets())
    def check(sheet):
        data, count, has_inputs = sheet
        try:
            outcomes = imported(data)
        except vopbrief.InputError:
            seen["asked"] += 1
            return
        seen["read"] += 1
        assert outcomes.strategies == NAMES[:count]
        assert list(outcomes.parameters) == (list(INPUTS) if has_inputs else [])
        assert np.array_equal(outcomes.cost["societal"], COSTS[:count])
        assert np.array_equal(outcomes.effect, EFFECTS[:count])

    check()
    # Refusing everything would never be wrong, and would be no use.
    assert seen["read"] > 19 * seen["asked"], seen
