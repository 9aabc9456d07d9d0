"""What users stored with a release opens, whole, in every later one. These pin what was released, not what is right."""

import json
from pathlib import Path

import pytest

import vopbrief
from vopbrief.case.loading import case_content
from vopbrief.result_folder.verify import differences, verify

STORED = Path(__file__).parent / "format-1"
RESULTS = json.loads((STORED / "results" / "results.json").read_bytes())
PUBLIC = (
    "Case Findings InputError Judgments Outcomes Unavailable analyse load_case load_draws results simulate "
    "simulate_to_precision write_brief"
)


def test_the_case_file_opens_with_every_key_and_the_same_digest():
    case = vopbrief.load_case(STORED / "case.yaml")
    assert (len(case_content(case)), case.digest) == (30, RESULTS["manifest"]["input_digest"])


def test_the_result_folder_verifies():
    assert verify(STORED / "results") == []


@pytest.mark.parametrize("name", ["draws.parquet", "draws.arrow"])
def test_its_draws_import_to_the_same_results(name):
    again = vopbrief.results(vopbrief.analyse(vopbrief.load_draws(STORED / "results" / name)))
    assert not list(
        differences({key: RESULTS[key] for key in ("perspectives", "vop", "equity", "budget_impact")}, again)
    )


def test_the_import_choices_open():
    outcomes = vopbrief.load_draws(STORED / "draws.csv", choices=STORED / "choices.yaml")
    assert (outcomes.strategies, outcomes.mean.cost["societal"].tolist(), list(outcomes.parameters)) == (
        ("New", "Old"),
        [710, 925],
        ["p"],
    )


def test_no_public_name_has_gone_and_each_is_documented_with_an_example():
    assert set(PUBLIC.split()) <= set(vopbrief.__all__)
    assert all(">>>" in getattr(vopbrief, name).__doc__ for name in vopbrief.__all__)


def test_it_verifies_even_where_rounding_ranks_equal_inputs_the_other_way(monkeypatch):
    one_way = vopbrief.Findings.one_way

    def swapped(*arguments):
        table = one_way(*arguments)
        first, second = (table.index[table["parameter"] == name][0] for name in ("stay", "fall"))
        return table.rename(index={first: second, second: first}).sort_index()

    monkeypatch.setattr(vopbrief.Findings, "one_way", swapped)
    assert verify(STORED / "results") == []
