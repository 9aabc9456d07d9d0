"""The worth of a study, against exact answers."""

import math
from functools import cache

import pytest
from scipy import stats

import vopbrief
from tests.helpers import as_csv, findings_of, imported, normal, page_one, pdf_pages, reference, totals

PROBLEMS = {each["name"]: each for each in reference("trials")["problems"]}


def case_of(name, **keys):
    problem = PROBLEMS[name]
    costs = {key: problem["enbs"][key] for key in ("fixed_cost", "cost_per_participant") if "enbs" in problem}
    study = problem["study"] | costs | {"sizes": list(problem["exact"]["health_system"]["evsi"])}
    return vopbrief.Case.model_validate(problem["case"] | {"studies": {"Trial": study}} | keys)


@cache
def valued(name):
    return findings_of(case_of(name), 40_000).studies()["Trial"]


@pytest.mark.parametrize("name", PROBLEMS)
def test_evsi_is_within_three_percent_of_the_evppi(name):
    for perspective in PROBLEMS[name]["exact"].keys() & {"health_system", "societal"}:
        exact = PROBLEMS[name]["exact"][perspective]
        found = valued(name)[perspective].by_size["evsi"].tolist()
        assert found == pytest.approx(list(exact["evsi"].values()), abs=0.03 * exact["evppi"] or 0.5)


def test_a_study_can_be_a_loss_to_society_when_the_health_system_decides():
    exact = PROBLEMS["two_perspectives"]["exact"]
    found = valued("two_perspectives")["health_system"].by_size["to_reference"].tolist()
    assert found == pytest.approx(
        list(exact["health_system_decides_society_values"].values()), abs=0.03 * exact["health_system"]["evppi"]
    )


@pytest.mark.parametrize("name", [name for name, each in PROBLEMS.items() if "enbs" in each])
def test_the_size_chosen_has_nearly_the_best_net_benefit(name):
    exact, best = PROBLEMS[name]["enbs"], valued(name)["health_system"].best
    low, high = exact["n_within_5_percent"]
    assert low <= best.n <= high
    assert best.net_benefit == pytest.approx(exact["best_enbs"], rel=0.05)
    assert best.good_sizes == pytest.approx((low, high), rel=0.15)


@pytest.mark.slow
def test_results_json_and_the_funders_sentence(tmp_path):
    findings = findings_of(case_of("normal_two_arm"), 20_000)
    found = vopbrief.results(findings)
    trial = found["studies"]["Trial"]["health_system"]
    assert (list(trial["evsi"][0]), list(trial["best"])) == (["n", "evsi", "standard_error"], ["n", "net_benefit"])
    exact = PROBLEMS["normal_two_arm"]
    assert found["perspectives"]["societal"]["population_evppi"]["gain"] == pytest.approx(
        exact["exact"]["health_system"]["evppi"] * exact["enbs"]["people"], rel=0.04
    )
    vopbrief.write_brief(findings, tmp_path / "brief.pdf", audience="funder")
    text = " ".join(pdf_pages((tmp_path / "brief.pdf").read_bytes()))
    assert "in each arm would cost NZ$3" in text
    assert "be worth about NZ$14 million" in text
    assert "the wait" in text


def test_no_size_is_best_if_none_pays_or_no_cost_is_given():
    assert valued("normal_one_arm")["societal"].best is None
    plan = PROBLEMS["normal_two_arm"]["study"] | {"fixed_cost": 2e7, "cost_per_participant": 1}
    assert findings_of(case_of("normal_two_arm")).study(plan)["societal"].best is None


def test_imported_draws_can_be_studied():
    gain = stats.norm.ppf([(each + 0.5) / 8_000 for each in range(8_000)], 0.1, 0.05)[
        [(3_571 * each) % 8_000 for each in range(8_000)]
    ]
    table = as_csv(
        gain=gain, cost_Old=0 * gain, cost_New=0 * gain + 2_000, effect_Old=0 * gain + 1, effect_New=1 + gain
    )
    studies = {"Survey": {"design": "normal_known", "parameters": ["gain"], "sd": 0.5, "sizes": [100]}}
    (evsi,) = vopbrief.analyse(imported(table, studies=studies)).studies()["Survey"]["societal"].by_size["evsi"]
    # At the break-even, the EVSI is the standard deviation of the posterior mean over the root of 2π.
    assert evsi == pytest.approx(1_000 * math.sqrt(0.5 / (2 * math.pi)), rel=0.04)


def test_a_toss_up_says_what_evidence_is_worth():
    studies = {"Trial": {"design": "normal_difference", "parameters": ["x"], "sd": 0.3, "cost_per_participant": 1_000}}
    case = totals(
        [0, "x"], [0, 2_000], parameters={"x": normal(0.1, 0.05)}, population={"eligible": 50_000}, studies=studies
    )
    assert "Commission a trial" in page_one(findings_of(case, 10_000))
    assert "would be worth up to NZ$20 million" in page_one(
        findings_of(case.model_copy(update={"studies": {}}), 10_000)
    )


@pytest.mark.parametrize(
    ("plan", "words"),
    [
        ({"design": "binary", "parameters": ["price"]}, 'a chance, from 0 to 1, but "price" reaches 1.8e'),
        ({"design": "binary", "parameters": ["gain"]}, 'a chance, from 0 to 1, but "gain" reaches -'),
        ({"design": "poisson", "parameters": ["gain"]}, "a rate of 0 or more"),
        ({"design": "normal_known", "parameters": ["gain"]}, "needs sd"),
        ({"design": "trial_binary", "parameters": ["gain"]}, "two different inputs"),
        ({"design": "normal_known", "parameters": ["gian"], "sd": 1}, 'Did you mean "gain"'),
    ],
)
def test_a_design_that_does_not_fit_its_input(plan, words):
    with pytest.raises(vopbrief.InputError, match=f"studies > Trial.*{words}"):
        vopbrief.simulate(case_of("normal_one_arm", studies={"Trial": plan}), 1_000)
