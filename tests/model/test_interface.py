"""A model that is no case file gets every analysis that runs a model again. Expected values are closed forms."""

import pickle
from dataclasses import dataclass, replace

import numpy as np
import pytest

import vopbrief
from tests.helpers import page_one, totals
from vopbrief.model.interface import Input, Model
from vopbrief.model.runs import GroupTotals, Runs
from vopbrief.model.settings import Settings

WTP, GAIN, PRICE = 30_000, 0.1, 4_000


@dataclass
class OneLine(Model):
    """The new option gains `gain` and costs `price`. Its scenario halves the gain."""

    share_of_gain: float = 1.0
    settings = Settings(draws=1)
    years = None
    case = given = totals([0, 0], [0, 0])

    @property
    def scenarios(self):
        return {"Waning": None}

    @property
    def inputs(self):
        shared = {"bounds": (0, np.inf), "distribution": None, "shifts": True}
        return {
            "gain": Input(base=GAIN, role=None, declared_range=(0.05, 0.15), **shared),
            "price": Input(base=float(PRICE), role="price", declared_range=None, **shared),
        }

    def run(self, values, progress=None, *, strict=False):
        gain, price = np.broadcast_arrays(*(values.get(name, [each.base]) for name, each in self.inputs.items()))
        effect, cost = (np.array([0 * each, each])[:, None] for each in (gain * self.share_of_gain, price))
        return Runs.known(GroupTotals(effect, {"health_system": cost, "societal": cost}, cost))

    def work(self, runs):
        return runs

    def under(self, scenario=None, method=None):
        return OneLine(0.5)

    def discounted(self, *, costs=None, effects=None):
        return self


@pytest.fixture(scope="module")
def findings():
    outcomes = replace(vopbrief.simulate(totals([0, GAIN], [0, PRICE]), 1), model=OneLine(), yearly=None)
    return vopbrief.analyse(outcomes, vopbrief.Judgments(wtp=WTP))


def test_it_has_a_price_to_seek_and_levers(findings):
    advice = findings.advice
    assert (advice.action.kind, advice.action.price) == ("negotiate", pytest.approx(WTP * GAIN))
    assert {each.name: each.at for each in advice.price_under}["Waning"] == pytest.approx(WTP * GAIN / 2)
    assert {each.name: each.at for each in advice.levers}["gain"] == pytest.approx(PRICE / WTP)


def test_it_has_a_tornado_break_evens_and_scenarios(findings):
    gain = findings.one_way().set_index("parameter").loc["gain"]
    assert (gain["at_low"], gain["at_high"]) == pytest.approx((0.05 * WTP - PRICE, 0.15 * WTP - PRICE))
    assert findings.break_even("price")["price"].value == pytest.approx(WTP * GAIN)
    assert findings.scenarios()["Waning"].effect["New"] == pytest.approx(GAIN / 2)


def test_what_only_a_case_file_has_is_unavailable(findings):
    with pytest.raises(vopbrief.Unavailable, match="only a case file"):
        findings.cohort_trace()


def test_it_gets_results_and_a_first_page(findings):
    assert vopbrief.results(findings)["advice"]["action"]["price"] == pytest.approx(WTP * GAIN)
    assert "Seek a price of 3,000" in page_one(findings)


@pytest.mark.parametrize(("family", "expected"), [("normal", [40, 60]), ("gamma", [45, 55])])
def test_a_sampled_price_keeps_its_spread_if_normal_and_else_its_relative_spread(family, expected):
    price = {"value": 100, "distribution": family, "se": 10, "role": "price"}
    model = vopbrief.simulate(totals([0, 1], [0, "price"], parameters={"price": price}), 2).model
    assert model.draws_at({"price": np.array([90.0, 110.0])}, "price", 50)["price"].tolist() == expected


def test_outcomes_can_be_pickled_once_an_average_is_kept():
    outcomes = vopbrief.simulate(totals([0, GAIN], [0, PRICE]), 1)
    assert outcomes.effect.tolist() == [[0], [GAIN]]
    assert pickle.loads(pickle.dumps(outcomes)).effect.tolist() == [[0], [GAIN]]
