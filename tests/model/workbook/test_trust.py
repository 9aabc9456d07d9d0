"""No number is given for a workbook that we cannot reproduce, and nothing fails in silence."""

import io
import random
import zipfile

import numpy as np
import pytest

import vopbrief
from tests.helpers import FUZZ_ROUNDS, HOSTILE, findings_of, page_one
from tests.model.workbook.function_examples import CELLS, EXAMPLES
from tests.workbooks import calculation_of, loaded, refusal_of, rows, saved, two_arms, uncalculated, value_at
from vopbrief import limits
from vopbrief.errors import InputError
from vopbrief.model.workbook.cells.calculation import Calculation
from vopbrief.model.workbook.cells.graph import RANDOM, Node
from vopbrief.resources import EXAMPLE_WORKBOOK
from vopbrief.words.topics.caveats import simulation_caveats

INPUTS = rows("A1", ["PSA", 0], ["Price of the drug", 900], ["Health gain", "=IF(B1=1,NORMINV(RAND(),C3,0.1),C3)", 0.5])
RESULTS = {
    name: {"effect": f"Results!C{row}", "costs": {"health_system": f"Results!B{row}"}}
    for name, row in (("Old", 2), ("New", 3))
}


def test_a_stored_value_that_differs_is_refused_at_the_cell_where_the_difference_begins():
    message = refusal_of(saved(two_arms(INPUTS | {"D1": "=B2*2"}, "=D1+1"), changed={"Model!D1": 1_700}))
    assert "Model!D1: Excel stored 1700, but its formula gives us 1800." in message.splitlines()[0]


def test_a_workbook_that_was_never_calculated_is_refused():
    assert "No value is stored" in refusal_of(uncalculated(two_arms(INPUTS)), {"results": RESULTS})


def test_every_cause_is_listed_at_once_but_only_if_it_feeds_a_result():
    faults = {
        "F1": "=MyMacro(1)",
        "F2": "=F3+1",
        "F3": "=F2",
        "F4": "=[1]Other!A1",
        "F5": "=OFFSET(A1,RANDBETWEEN(1,2),1)",
    }
    message = refusal_of(saved(two_arms(INPUTS | faults, "=F1+F2+F4+F5")), {"results": RESULTS})
    for place, cause in (("F1", "MYMACRO"), ("F3", "circular"), ("F4", "another file"), ("F5", "from draw to draw")):
        assert any(f"Model!{place}:" in line and cause in line for line in message.splitlines()), message
    assert loaded(saved(two_arms(INPUTS | faults))).strategies == ("Old", "New")


def test_a_data_table_is_refused():
    source, file = zipfile.ZipFile(io.BytesIO(saved(two_arms(INPUTS, "=B2+7")))), io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name in source.namelist():
            archive.writestr(name, source.read(name).replace(b"<f>B2+7</f>", b'<f t="dataTable" ref="E1" r1="B2"/>'))
    assert "Model!E1: It is part of a data table." in refusal_of(file.getvalue(), {"results": RESULTS})


def test_pasted_results_and_old_formats_say_what_to_do():
    pasted = {"Results": rows("A1", ["", "Cost", "QALYs"], ["Old", 1, 2], ["New", 3, 4])}
    assert "the model is not in the cells" in refusal_of(saved(pasted), {"results": RESULTS})
    assert "save it as .xlsx or .xlsm" in refusal_of(b"\xd0\xcf\x11\xe0" + bytes(600))


def test_an_error_in_some_draws_names_its_cell_and_their_number():
    model = loaded(saved(two_arms(INPUTS | {"F1": "=SQRT(RAND()-0.25)"}, "=B2+F1")))
    with pytest.raises(InputError, match=r"Model!F1: It gives an error in 2[2-7]\d of 1,000 draws"):
        vopbrief.simulate(model, 1_000)


def test_a_row_picked_at_random_is_met_by_each_formula_in_its_own_column():
    picks = rows("G1", [10, 1], [20, 2], [30, 3]) | {"F5": "=RANDBETWEEN(1,3)"}
    picks |= {"G5": "=INDEX(G1:H3,F5,)", "H5": "=INDEX(G1:H3,F5,)"}
    outcomes = vopbrief.simulate(loaded(saved(two_arms(picks, "=G5", "=H5"))), 200)
    assert set(outcomes.effect[1]) == {2, 3, 4}
    assert (outcomes.cost["health_system"][1] == 100 + 10 * (outcomes.effect[1] - 1)).all()
    assert "each random number was taken as 0.5" in outcomes.notices[0]


@pytest.mark.parametrize(("mean", "agrees"), [(1.5, True), (1.6, False)])
def test_saved_draws_are_compared_and_a_difference_reaches_page_one(mean, agrees):
    draws = rows("A1", ["QALYs New"], ["=Results!C3"], *np.random.default_rng(1).normal(mean, 0.1, (200, 1)).tolist())
    findings = findings_of(loaded(saved(two_arms(INPUTS, PSA=draws))))
    said = " ".join(simulation_caveats(findings.outcomes))
    assert "gave the values that Excel had stored" in said
    assert ("also agree" in said, "differ from the draws saved" in said) == (agrees, not agrees)
    assert ("differ from those saved" in str(page_one(findings))) != agrees


def test_a_parameter_that_the_psa_overwrites_is_warned_of():
    inputs = INPUTS | {"F2": "=NORMINV(RAND(),900,10)"}
    choices = {"probabilistic": {"Model!B2": "=F2"}, "parameters": {"price": {"cell": "Model!B2", "role": "price"}}}
    outcomes = vopbrief.simulate(loaded(saved(two_arms(inputs)), choices), 2_000, set={"price": 450})
    assert any("does not move the draws" in notice for notice in outcomes.notices)
    assert outcomes.mean.cost["health_system"][1] == pytest.approx(550, abs=1)


def test_a_workbook_with_no_psa_takes_distributions_scenarios_and_the_other_choices():
    model = {
        "parameters": {"gain": {"cell": "Model!B3", "distribution": "beta", "se": 0.05}},
        "scenarios": {"Cheap": {"set": {"Model!B2": 300, "gain": 0.25}}},
    }
    inputs = rows("A2", [HOSTILE, 900], ["Health gain", 0.5])
    case = loaded(saved(two_arms(inputs)), model, per=2, wider_costs={"New": {"value": -70}}, comparator="Old")
    outcomes = vopbrief.simulate(case, 20_000)
    assert outcomes.effect[1].std() == pytest.approx(0.025, rel=0.03)
    assert outcomes.mean.cost["societal"].tolist() == [50, 430]
    cheap = outcomes.model.under("Cheap").redrawn(outcomes.parameters).totals
    assert (cheap.effect[1].mean(), cheap.health_cost[1].mean()) == (0.625, 200)


def test_mistakes_in_the_choices_are_listed_together():
    wrong = {"results": RESULTS, "probabilistic": {"Modle!B1": 1}, "parameters": {"p": {"cell": "nothing"}}}
    message = refusal_of(saved(two_arms(INPUTS)), wrong)
    assert 'There is no sheet "Modle". Did you mean "Model"?' in message
    assert 'model > parameters > p > cell: "nothing" is neither an address' in message


@pytest.mark.parametrize(
    ("formula", "limit"),
    [
        ("=SUMPRODUCT(G1:XFD1048000*2)", "cells in one range"),
        ("=SUM(SEQUENCE(1000000,16000))", "cells in one range"),
        ("=SUM(MMULT(SEQUENCE(700,700),SEQUENCE(700,700)))", "terms and cells read"),
        ("=name_0", "terms in a cell's formula"),
    ],
)
def test_too_much_work_is_refused_at_its_cell_before_it_is_done(formula, limit):
    names = {f"name_{n}": "=" + "+".join([f"name_{n + 1}"] * 10) for n in range(9)} | {"name_9": "=1"}
    data = uncalculated(two_arms(INPUTS, formula), names, stored=lambda *_: 1)
    with limits.dashboard_limits():
        message = refusal_of(data, {"results": RESULTS})
    assert "Model!E1" in message
    assert limit in message


def test_whole_columns_cost_only_their_used_cells():
    model = loaded(saved(two_arms(INPUTS | rows("G1", [1, 2], [3, 4]), '=SUMPRODUCT(G:G,H:H)+SUMIF(G:G,">2",H:H)')))
    assert vopbrief.simulate(model, 5).base_case.cost["health_system"][1] == 118


@pytest.mark.slow
def test_mangled_formulas_are_calculated_or_refused():
    generator, tokens = (
        random.Random(1),
        [*"()+-*/^&:,;%#@{}\"' =<", "A1:B3", "D:D", "RAND()", "1E308", "-1", '""', "TRUE", "K1"],
    )
    for _ in range(4 * FUZZ_ROUNDS):
        formulas = {}
        for row in range(1, 501):
            text, other = generator.choices(list(EXAMPLES), k=2)
            for _ in range(generator.randint(1, 2)):
                cuts = [place for place, each in enumerate(text) if each in "(,)"] or [0]
                start = generator.choice(cuts) + 1
                end = next((place for place in cuts if place >= start), start)
                text = (
                    text[:start]
                    + generator.choice([generator.choice(tokens), other, other, "A1:B3", "RAND()*3"])
                    + text[end:]
                )
            formulas[f"K{row}"] = f"={text}"
        plain = calculation_of(uncalculated({"S": CELLS | formulas}))
        for calculation in (plain, Drawing(plain.formulas)):
            for address, formula in formulas.items():
                try:
                    value = value_at(calculation, address)
                except InputError:
                    continue
                except Exception as error:
                    raise AssertionError(formula) from error
                assert value is None or isinstance(value, float | bool | str | Node), formula


class Drawing(Calculation):
    def random(self, stream):
        return self.graph.input(stream, 0.5, RANDOM)


@pytest.mark.slow
def test_a_damaged_file_is_run_or_refused():
    generator, source = random.Random(1), zipfile.ZipFile(EXAMPLE_WORKBOOK)
    parts = [name for name in source.namelist() if "sheet" in name or "workbook" in name or "Strings" in name]
    refused = 0
    for _ in range(60 * FUZZ_ROUNDS):
        file, spoilt = io.BytesIO(), generator.choice(parts)
        with zipfile.ZipFile(file, "w") as archive:
            for name in source.namelist():
                data = source.read(name)
                if name == spoilt:
                    start = generator.choice([place + 1 for place, byte in enumerate(data) if byte in b'">'])
                    junk = generator.choice([b"", b"-1", b"9" * 30, b"nan", b"XFE0", b"e", b"!", b"1e999"])
                    data = data[:start] + junk + data[start + generator.choice([0, 1, 2]) :]
                archive.writestr(name, data)
        try:
            assert np.isfinite(vopbrief.simulate(loaded(file.getvalue()), 5).effects).all()
        except InputError:
            refused += 1
    assert refused
