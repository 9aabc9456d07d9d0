"""The structures and import choices that format 1 gained. The values are worked by hand in docs/structures.md."""

import json
from pathlib import Path

import numpy as np
import pytest

import vopbrief
from vopbrief.result_folder.verify import differences, verify

STORED = Path(__file__).parent / "format-1-additions"
INCREMENTS = {
    "partition": (1.3, 20_000),
    "state_clock": (1.2, -8_250),
    "tree": (0.11, 60),
    "cohorts": (0.45, 400),
    "rates": (2, -1_000),
}


@pytest.mark.parametrize("name", INCREMENTS)
def test_each_structure_opens_and_runs(name):
    point = vopbrief.simulate(vopbrief.load_case(STORED / f"{name}.yaml"), 1).base_case
    assert np.diff([point.effect, point.cost["health_system"]]).ravel() == pytest.approx(INCREMENTS[name], rel=0.006)


def test_the_keys_beside_the_model_are_kept():
    rates, tree = (
        vopbrief.results(vopbrief.analyse(vopbrief.simulate(vopbrief.load_case(STORED / f"{name}.yaml"), 200)))
        for name in ("rates", "tree")
    )
    assert rates["counts"]["Illnesses"] == pytest.approx({"Old": 0.75, "New": 0.5})
    assert list(rates["scenarios"]) == ["Ten years", "Discounted"] and rates["judgments"]["severity"]
    assert rates["equity"]["New"]["recipients"]["Most deprived"] == pytest.approx(260)
    assert [row["n"] for row in tree["studies"]["Trial"]["societal"]["evsi"]] == [50, 200]
    assert tree["advice"]["levers"][0]["kind"] == "price"


def test_the_import_choices_open():
    mean = vopbrief.load_draws(STORED / "draws.csv", choices=STORED / "choices.yaml").mean
    assert np.r_[mean.effect, mean.cost["health_system"], mean.cost["societal"]] == pytest.approx(
        [-0.5, -0.3, 100, 400, 100, 340]
    )


def test_the_result_folder_verifies_and_its_draws_import_to_the_same_advice():
    assert verify(STORED / "results") == []
    stored = json.loads((STORED / "results" / "results.json").read_bytes())
    again = vopbrief.results(vopbrief.analyse(vopbrief.load_draws(STORED / "results" / "draws.parquet")))
    assert not list(differences(stored["advice"], again["advice"]))
