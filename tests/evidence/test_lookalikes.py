"""Tables that resemble another kind: inputs named like results, blocks like strategies, and rows that are not draws."""

import io

import numpy as np
import pandas as pd
import pytest

import vopbrief
from tests.helpers import as_csv, import_error, imported
from vopbrief.evidence.questions import merged

GENERATOR = np.random.default_rng(5)
COST, EFFECT = GENERATOR.normal(12_000, 900, 60), GENERATOR.normal(5, 0.4, 60)
EXTRA, GAIN = GENERATOR.normal(2_000, 300, 60), GENERATOR.normal(0.25, 0.05, 60)
SMALL = GENERATOR.uniform(0.01, 0.03, 60)
IDS = np.arange(1, 61)


def arms(old="Old", new="New", cost="cost {}", effect="QALYs {}", scale=1):
    return {
        cost.format(old): COST * scale,
        effect.format(old): EFFECT,
        cost.format(new): (COST + EXTRA) * scale,
        effect.format(new): EFFECT + GAIN,
    }


def assert_increments(outcomes):
    increments = np.diff([outcomes.mean.cost["health_system"], outcomes.mean.effect]).ravel()
    assert increments == pytest.approx([EXTRA.mean(), GAIN.mean()])


def answering(text, *beginnings):
    choices = {}
    for beginning in beginnings:
        with pytest.raises(vopbrief.InputError) as asked:
            imported(text, **choices)
        answers = asked.value.problems[0].answers
        choices = merged(choices, next(each for each in answers if each.words.startswith(beginning)).choices)
    return imported(text, **choices)


READ = {
    "a cost for each patient": arms(cost="{} Cost per patient", effect="{} QALYs per patient"),
    "quality-adjusted life expectancy": arms(effect="QALE_{}"),
    "NHS and social services": arms(cost="{} NHS & PSS costs"),
    "a block of differences": arms() | {"cost New - Old": EXTRA, "QALYs New - Old": GAIN},
    "running means": arms() | {f"Cumulative mean {name}": each.cumsum() / IDS for name, each in arms().items()},
    "parts of a total": arms(cost="{} Total costs")
    | {"Old Drug costs": COST * 0.4, "Old AE costs": COST * 0.6, "New Drug costs": EXTRA, "New AE costs": COST},
    "two discount rates": arms(cost="Discount rate 0% cost {}", effect="Discount rate 0% QALYs {}", scale=2)
    | arms(cost="Discount rate 3.5% cost {}", effect="Discount rate 3.5% QALYs {}"),
    "a comparator named by the increments": dict(reversed(arms().items())) | {"Inc. cost vs old": EXTRA},
    "a regression's coefficients": {
        "cost_b_treat": EXTRA,
        "cost_b_cons": COST,
        "qaly_b_treat": GAIN,
        "qaly_b_cons": EFFECT,
    },
}


@pytest.mark.parametrize("kind", READ)
def test_read_without_a_question(kind):
    assert_increments(imported(as_csv(**READ[kind])))


@pytest.mark.parametrize("names", [("onset_cost", "onset_qaly_loss"), ("ly_gain",), ("disc_cost",)])
def test_inputs_that_are_named_like_results_stay_inputs(names):
    outcomes = imported(as_csv(**dict.fromkeys(names, SMALL), **arms()))
    assert_increments(outcomes)
    assert tuple(outcomes.parameters) == names


@pytest.mark.parametrize("zeros", [False, True])
def test_a_long_table_of_increments_has_a_comparator(zeros):
    rows = [f"{draw},New,{cost},{gain}" for draw, cost, gain in zip(IDS, EXTRA, GAIN, strict=True)]
    rows += [f"{draw},Old,0,0" for draw in IDS if zeros]
    outcomes = imported("\n".join(["sim,strategy,inc_cost,inc_qaly", *rows]))
    assert_increments(outcomes)
    assert outcomes.strategies == ("Old" if zeros else "Comparator", "New")


def test_a_bootstrap_from_stata_is_read_by_its_labels():
    file, labels = io.BytesIO(), {"_bs_1": "r(inc_cost)", "_bs_2": "r(inc_qaly)"}
    pd.DataFrame({"_bs_1": EXTRA, "_bs_2": GAIN}).to_stata(file, write_index=False, variable_labels=labels)
    assert_increments(imported(file.getvalue(), "boot.dta"))


ASKED = {
    "subgroups side by side": (
        as_csv(**arms("Old men", "New men", scale=2), **arms("Old women", "New women")),
        'Only "women"',
    ),
    "perspectives side by side": (
        as_csv(**arms("NHS Old", "NHS New"), **arms("Societal Old", "Societal New", scale=2)),
        "All of them: they count",
        "A total",
    ),
    "savings": (as_csv(**{"Cost savings": -EXTRA, "QALYs gained": GAIN}), "Yes"),
    "a title that gives the cohort": (
        "Results per 100 patients\n\n" + as_csv(**{"Incremental cost": 100 * EXTRA, "Incremental QALYs": 100 * GAIN}),
        "100 people",
    ),
    "a strategy with an increment's name": (as_csv(**arms(new="Incremental dialysis")), "The cost", "The effect"),
}


@pytest.mark.parametrize("kind", ASKED)
def test_the_true_answer_leads_to_the_right_increments(kind):
    assert_increments(answering(*ASKED[kind]))


def test_every_pairing_of_two_drugs_and_two_doses_is_four_strategies():
    assert len(imported(as_csv(**arms("A low", "A high"), **arms("B low", "B high", scale=2))).strategies) == 4


@pytest.mark.parametrize("code", [0, -999])
def test_runs_that_failed_are_named(code):
    text = as_csv(**{name: np.where(IDS > 57, code, values) for name, values in arms().items()})
    assert f"is {code} in rows 59 to 61, as when a run fails" in import_error(text)
    assert any("as when a run fails" in notice for notice in answering(text, "If every row").notices)


def test_tables_that_are_not_draws_are_refused_or_warned_of():
    falling = {name: values.mean() * 0.93**IDS for name, values in arms().items()}
    assert "as in a trace" in import_error(as_csv(**falling))
    one_way = pd.DataFrame({"bound": ["low", "high"] * 30} | arms()).to_csv(index=False)
    assert "one-way analysis" in import_error(one_way)
    warned = {
        "even steps": {name: np.full(60, each.mean()) for name, each in arms().items()} | {"cost New": 50 * IDS},
        "a row for each person": {"patient_id": IDS} | arms(),
        "may be the base case": {"sim": range(61)} | {name: np.r_[each[5], each] for name, each in arms().items()},
        'measured from "Old"': dict(reversed(arms().items())) | {"diff cost": EXTRA},
    }
    for words, columns in warned.items():
        assert words in " ".join(imported(as_csv(**columns)).notices)


def test_draws_that_were_sorted_are_still_draws():
    assert_increments(imported(as_csv(**{name: np.sort(values) for name, values in arms().items()})))


@pytest.mark.parametrize("unit", ["(CHF 000s)", "(000s SEK)", "(BRL thousands)", "(£000s)"])
def test_costs_in_thousands_of_any_currency_are_scaled(unit):
    outcomes = imported(f"Cost Old {unit},QALYs Old,Cost New {unit},QALYs New\n1,5,3,6\n2,5.5,4,6.2\n")
    assert (outcomes.strategies, outcomes.mean.cost["health_system"].tolist()) == (("Old", "New"), [1_500, 3_500])
