"""Other tools' draws, imported as they stand, against those tools' answers."""

import json
from functools import cache

import pytest

import vopbrief
from tests.helpers import SHARED_DRAWS, needs_shared_draws

pytestmark = needs_shared_draws
SETS = [
    "bcea_vaccine/expected",
    "dampack_example/expected",
    "sick_sicker_intro/expected",
    "sick_sicker_age/expected",
    "savi_brennan_1000/expected",
    "savi_brennan_10000/expected_2d",
    "savi_brennan_10000/expected_3d",
]


@cache
def load(name):
    path = SHARED_DRAWS / f"{name}.json"
    expected = json.loads(path.read_text(encoding="utf-8"))
    files = {role: path.parent / file for role, file in expected["files"].items() if role != "layout"}
    outcomes = vopbrief.load_draws(
        files.get("draws"), costs=files.get("costs"), effects=files.get("effects"), inputs=files.get("parameters")
    )
    return outcomes, expected, dict(zip(expected["strategies"], outcomes.strategies, strict=True))


@pytest.mark.parametrize("name", SETS)
def test_frontier(name):
    outcomes, expected, ours = load(name)
    rows = {row.strategy: row for row in vopbrief.analyse(outcomes).reference.frontier}
    for theirs in expected["frontier"]:
        row = rows[ours[theirs["strategy"]]]
        assert row.status == theirs["status"]
        assert (row.cost, row.effect) == pytest.approx((theirs["mean_cost"], theirs["mean_effect"]), rel=1e-9)
        assert row.icer == (theirs["icer"] and pytest.approx(theirs["icer"], rel=1e-9))


@pytest.mark.parametrize("name", SETS)
def test_acceptability_and_evpi(name):
    outcomes, expected, ours = load(name)
    wtps = [row["threshold"] for row in expected["by_threshold"]]
    findings = vopbrief.analyse(outcomes)
    curves = findings.acceptability(wtps=wtps).groupby("wtp")
    for theirs, (_, rows), evpi in zip(
        expected["by_threshold"], curves, findings.evpi_by_wtp(wtps=wtps)["evpi"], strict=True
    ):
        assert rows[rows["chosen"]]["strategy"].item() == ours[theirs["best_on_average"]]
        assert evpi == pytest.approx(theirs["evpi"], rel=1e-9, abs=1e-9)
        assert rows["expected_loss"].tolist() == pytest.approx(
            list(theirs["expected_loss"].values()), rel=1e-9, abs=1e-9
        )
        assert rows["probability_best"].tolist() == pytest.approx(list(theirs["probability_best"].values()), abs=1e-12)


@pytest.mark.parametrize("name", SETS)
def test_evppi_is_near_the_stored_gam_value(name):
    outcomes, expected, _ = load(name)
    stored = expected["evppi"]
    findings = vopbrief.analyse(outcomes, vopbrief.Judgments(wtp=stored["threshold"]))
    rows = {" ".join(row["parameters"]): row for row in stored["single"] + stored["groups"]}
    assert set(outcomes.parameters) == {row["parameters"][0] for row in stored["single"]}
    for label, ours in findings.evppi(groups={label: row["parameters"] for label, row in rows.items()}).items():
        theirs = rows[label]
        assert 0 <= ours.value <= stored["evpi"] * (1 + 1e-9)
        if theirs.get("constant"):
            assert ours.value == 0
        elif theirs["voi"] is not None:
            # With 1,000 draws, the stored value has a standard error of its own that can exceed 3%.
            allowed = 0.03 * stored["evpi"] + 2 * (theirs["savi_standard_error"] or 0) * (outcomes.draws < 10_000)
            assert ours.value == pytest.approx(theirs["voi"], abs=allowed), label
            if name.endswith("2d") and theirs["voi"] > 0.1 * stored["evpi"]:
                assert 0.5 < ours.standard_error / theirs["savi_standard_error"] < 2


def test_collinear_columns_add_nothing_to_a_group():
    findings = vopbrief.analyse(load(SETS[0])[0], vopbrief.Judgments(wtp=25_000))
    values = findings.evppi(groups={"one": ["beta_1"], "copies": ["beta_1", "pi_1_1", "pi_2_1", "q_2"]})
    assert values["copies"].value == pytest.approx(values["one"].value, abs=0.03 * findings.reference.evpi)


def test_savis_increments_only_form_gives_the_same_answers():
    folder, expected = SHARED_DRAWS / "savi_brennan_1000", load("savi_brennan_1000/expected")[1]
    outcomes = vopbrief.load_draws(
        costs=folder / "costs1.csv", effects=folder / "effects1.csv", inputs=folder / "parameters.csv"
    )
    appraisal = vopbrief.analyse(outcomes, vopbrief.Judgments(wtp=10_000)).reference
    assert (appraisal.frontier[1].icer, appraisal.evpi) == pytest.approx(
        (expected["frontier"][1]["icer"], expected["evppi"]["evpi"]), rel=1e-7
    )


@pytest.mark.parametrize("name", SETS)
def test_none_is_mistaken_for_shuffled_rows(name):
    assert not [notice for notice in load(name)[0].notices if "explain none" in notice]
