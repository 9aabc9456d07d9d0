import numpy as np
import pytest

import vopbrief
from tests.helpers import build, bundled, normal
from vopbrief.model.cohort import kernel

DRAWS = 200_000


def sampled(parameters, draws=DRAWS, **keys):
    return vopbrief.simulate(build(parameters=parameters, time={"cycles": 1}, **keys), draws).parameters


@pytest.mark.parametrize(
    ("described", "mean", "sd"),
    [
        *(({"distribution": family, "se": 0.05}, 0.3, 0.05) for family in ("beta", "gamma", "lognormal", "normal")),
        ({"distribution": "beta", "alpha": 2, "beta": 6}, 0.25, (12 / 64 / 9) ** 0.5),
        ({"distribution": "gamma", "shape": 4, "scale": 0.5}, 2, 1),
        (
            {"distribution": "lognormal", "log_mean": 0, "log_sd": 0.2},
            np.exp(0.02),
            (np.exp(0.08) - np.exp(0.04)) ** 0.5,
        ),
        ({"distribution": "uniform", "range": [0, 1]}, 0.5, 12**-0.5),
        ({"distribution": "triangular", "range": [0, 1]}, 1.3 / 3, (0.79 / 18) ** 0.5),
    ],
)
def test_each_distribution_has_its_mean_and_spread(described, mean, sd):
    draws = sampled({"x": {"value": 0.3} | described})["x"]
    assert (draws.mean(), draws.std()) == pytest.approx((mean, sd), rel=0.01)


@pytest.mark.parametrize("family", ["beta", "gamma", "lognormal", "normal"])
def test_a_ci_becomes_the_central_95_percent(family):
    draws = sampled({"x": {"value": 0.3, "distribution": family, "ci": [0.1, 0.5]}})["x"]
    assert np.percentile(draws, [2.5, 97.5]) == pytest.approx([0.1, 0.5], abs=0.004)


def test_a_dirichlet_row_sums_to_one_with_the_means_of_its_counts():
    joint = [{"distribution": "dirichlet", "parameters": ["a", "b", "c"], "counts": [6, 3, 1]}]
    draws = np.array(list(sampled({"a": 0.6, "b": 0.3, "c": 0.1}, joint=joint).values()))
    assert np.allclose(draws.sum(axis=0), 1)
    assert (*draws.mean(axis=1), draws[0].var()) == pytest.approx((0.6, 0.3, 0.1, 0.24 / 11), rel=0.02)


def test_correlated_normals_have_their_covariance():
    covariance = [[1e6, -6], [-6, 1e-4]]
    joint = [{"distribution": "multivariate_normal", "parameters": ["a", "b"], "covariance": covariance}]
    draws = np.array(list(sampled({"a": 5_000, "b": 0.5}, joint=joint).values()))
    assert np.cov(draws) == pytest.approx(np.array(covariance), rel=0.02)
    assert draws.mean(axis=1) == pytest.approx([5_000, 0.5], rel=0.01)


@pytest.mark.parametrize("name", ["sick_sicker_age", "hiv_therapy", "housing_insulation"])
@pytest.mark.parametrize("block", [1, 7, 64])
def test_chunking_never_changes_a_number(name, block, monkeypatch):
    whole = bundled(name, draws=100, uncertainty="parameters")
    monkeypatch.setattr(kernel, "MOST_BLOCK_DRAWS", block)
    chunked = vopbrief.simulate(vopbrief.load_case(name), 100, uncertainty="parameters")
    assert np.array_equal(chunked.effects, whole.effects)
    assert np.array_equal(chunked.costs["societal"], whole.costs["societal"])


def test_a_longer_run_begins_with_the_shorter_and_another_seed_differs():
    assert np.array_equal(bundled("hiv_therapy", draws=300).effect[:, :100], bundled("hiv_therapy", draws=100).effect)
    assert not np.array_equal(
        bundled("hiv_therapy", draws=100, seed=2).effect, bundled("hiv_therapy", draws=100).effect
    )


def test_adding_a_parameter_leaves_the_draws_of_the_others_alone():
    both = sampled({"new": normal(0, 1), "x": normal(0, 1)}, 50)
    assert np.array_equal(both["x"], sampled({"x": normal(0, 1)}, 50)["x"])
    assert not np.array_equal(both["x"], both["new"])


def test_progress_is_reported_up_to_the_last_draw():
    reports = []
    vopbrief.simulate(vopbrief.load_case("hiv_therapy"), 20_000, progress=lambda *pair: reports.append(pair))
    assert len(reports) > 2
    assert reports == sorted(reports)
    assert reports[-1] == (20_000, 20_000)
