"""Each function and form of reference, against its documented behaviour."""

import re

import numpy as np
import pytest
from scipy.special import betaincinv, gammaincinv

from tests.model.workbook.function_examples import CELLS, ERROR, EXAMPLES, NA
from tests.workbooks import calculation_of, rows, uncalculated, value_at
from vopbrief.model.workbook.cells.calculation import Calculation
from vopbrief.model.workbook.cells.graph import FREE
from vopbrief.model.workbook.cells.values import at_base, is_not_available
from vopbrief.model.workbook.functions.catalogue import FUNCTIONS
from vopbrief.model.workbook.functions.quantiles import beta_quantile, gamma_quantile


class EveryNumberVaries(Calculation):
    def constant(self, cell, value):
        return self.graph.input(cell, value, FREE) if type(value) is float else value


@pytest.fixture(scope="module")
def calculations():
    formulas = {f"K{row}": f"={formula}" for row, formula in enumerate(EXAMPLES, 1)}
    plain = calculation_of(uncalculated({"S": CELLS | formulas}))
    return plain, EveryNumberVaries(plain.formulas)


def shown(value):
    value = at_base(value)
    return value if value == value else NA if is_not_available(value) else ERROR


@pytest.mark.parametrize(("row", "formula"), list(enumerate(EXAMPLES, 1)))
def test_a_formula_gives_its_documented_value_whether_or_not_its_inputs_vary(calculations, row, formula):
    expected = EXAMPLES[formula]
    for calculation in calculations:
        value = shown(value_at(calculation, f"K{row}"))
        assert not calculation.refused
        if isinstance(expected, bool | str):
            assert (type(value), value) == (type(expected), expected)
        else:
            assert (type(value), value) == (float, pytest.approx(expected, rel=2e-6, abs=0))


def test_every_function_has_an_example():
    assert set(FUNCTIONS) <= {name for formula in EXAMPLES for name in re.findall(r"([A-Z][A-Z0-9.]*)\(", formula)}


def values(sheets, *addresses, **more):
    calculation = calculation_of(uncalculated(sheets, **more))
    found = [shown(value_at(calculation, address)) for address in addresses]
    assert not calculation.refused
    return found


def test_a_named_column_used_as_one_value_gives_its_cell_in_the_same_row():
    cells = rows("A1", [1, "=age*2"], [2, "=age*2"], [3, "=SUM(age)"], [None, "=age"])
    assert values({"S": cells}, "B1", "B2", "B3", "B4", names={"age": "=S!$A$1:$A$3"}) == [2, 4, 6, ERROR]


def test_a_name_may_be_local_to_a_sheet_or_relative_to_the_cell():
    names = {"rate": "=One!$A$1", "Two!rate": "=Two!$A$1", "above": "=One!A1048576"}
    sheets = {"One": {"A1": 1, "B1": "=rate", "A2": "=above+10"}, "Two": {"A1": 2, "B1": "=rate"}}
    assert values(sheets, "One!B1", "Two!B1", "One!A2", names=names) == [1, 2, 11]


def test_arrays_spills_tables_and_ranges_over_sheets():
    cells = rows("A1", ["Cost", "Share"], [100, 0.25], [200, 0.75])
    cells |= {"D1:D2": "=A2:A3*2", "E1:F1#": "=TRANSPOSE(A2:A3)", "G1": "=SUM(ANCHORARRAY(E1))"}
    cells |= {"G2": "=SUMPRODUCT(T[Cost],T[Share])", "G3": "=T[[#This Row],[Cost]]", "G4": "=SUM(S:U!A2)"}
    table = {"S": {"A1:B3": {"name": "T", "columns": [{"header": "Cost"}, {"header": "Share"}]}}}
    found = values(
        {"S": cells, "U": {"A2": 5}}, *(f"S!{each}" for each in ("D2", "F1", "G1", "G2", "G3", "G4")), tables=table
    )
    assert found == [400, 200, 300, 175, 200, 105]


def test_a_chain_far_deeper_than_pythons_stack():
    chain = {"A1": 0} | {f"A{row}": f"=SUM(A{row - 1},1)" for row in range(2, 5_002)}
    assert values({"S": chain}, "A5001") == [5_000]


def test_a_running_total_takes_time_in_proportion_to_its_length():
    cells = {f"A{row}": 1 for row in range(1, 3_001)} | {f"B{row}": f"=SUM(A$1:A{row})" for row in range(1, 3_001)}
    calculation = calculation_of(uncalculated({"S": cells | {"C1": "=SUM(B:B)"}}))
    assert value_at(calculation, "C1") == np.arange(3_001).sum()
    assert calculation._steps < 30_000


@pytest.mark.parametrize(("first", "second"), [(0.05, 0.3), (0.7, 40), (2, 98), (96, 2_304), (1e6, 3e6), (400, 1.5)])
def test_quantiles_for_many_draws_are_scipys_to_eleven_digits(first, second):
    chances = np.r_[np.random.default_rng(1).random(5_000), 1e-12, 1 - 1e-12]
    with np.errstate(all="ignore"):
        assert beta_quantile(first, second, chances) == pytest.approx(betaincinv(first, second, chances), 1e-11, 0)
        assert gamma_quantile(first, chances) == pytest.approx(gammaincinv(first, chances), 1e-11, 0)
