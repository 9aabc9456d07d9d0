"""Our totals against other people's. Each reference file names its source."""

import numpy as np
import pandas as pd
import pytest

import vopbrief
from tests.helpers import REFERENCE, SHARED_DRAWS, bundled, needs_shared_draws, reference
from vopbrief.model.cohort.kernel import Kernel
from vopbrief.model.settings import Settings

MODELS = {"sick_sicker": "sick_sicker_intro", "sick_sicker_age": "sick_sicker_age", "hiv_therapy": "hiv_briggs"}
NZ = reference("nz_cases")


def assert_totals(case, expected):
    point = vopbrief.simulate(case, 1).base_case
    assert point.effect == pytest.approx([each["effect"] for each in expected.values()], rel=1e-9)
    assert point.cost["health_system"] == pytest.approx([each["cost"] for each in expected.values()], rel=1e-9)


def counted(name, counting):
    case = vopbrief.load_case(name)
    return case.model_copy(update={"time": case.time.model_copy(update={"counting": counting})})


@pytest.mark.parametrize("name", MODELS)
def test_bundled_models_give_their_published_totals_and_traces(name):
    expected = reference(MODELS[name])["expected"]
    assert_totals(vopbrief.load_case(name), expected["totals"])
    for trace, by_cycle in zip(bundled(name, draws=1).model.trace[:, 0], expected["occupancy"].values(), strict=True):
        assert trace[list(map(int, by_cycle))] == pytest.approx(np.array(list(by_cycle.values())), abs=1e-12)


def test_the_standard_half_cycle_correction():
    expected = reference("sick_sicker_intro")["expected"]["other_corrections"]["half_cycle"]["totals"]
    assert_totals(vopbrief.load_case(REFERENCE / "sick_sicker.yaml"), expected)


@pytest.mark.parametrize("name", ["sick_sicker", "sick_sicker_age"])
@pytest.mark.parametrize(("correction", "weights"), [("none", (1.0,) * 76), ("half_cycle", (0.5, *[1.0] * 74, 0.5))])
def test_other_explicit_weights(name, correction, weights):
    assert_totals(
        counted(name, weights), reference(MODELS[name])["expected"]["other_corrections"][correction]["totals"]
    )


@pytest.mark.parametrize(
    ("counting", "timing"), [("start", "before_transition"), ("half_cycle", "mean_of_before_and_after")]
)
def test_hiv_life_years_under_other_countings(counting, timing):
    # Only the undiscounted effects compare: the source discounts a cycle's opening occupancy at its close.
    expected = [each["effect"] for each in reference("hiv_briggs")["expected"]["other_timings"][timing].values()]
    assert vopbrief.simulate(counted("hiv_therapy", counting), 1).base_case.effect == pytest.approx(expected, rel=1e-9)


@needs_shared_draws
@pytest.mark.parametrize("name", ["sick_sicker", "sick_sicker_age"])
def test_the_kernel_returns_each_published_draw(name):
    rows, kernel = pd.read_csv(SHARED_DRAWS / MODELS[name] / "draws.csv"), Kernel(vopbrief.load_case(name), Settings())
    totals = kernel.run({parameter: rows[parameter].to_numpy() for parameter in kernel.base_inputs})
    assert totals.effects[:, 0] == pytest.approx(rows.filter(regex="^effect_").to_numpy().T, rel=1e-10)
    assert totals.costs[0, :, 0] == pytest.approx(rows.filter(regex="^cost_").to_numpy().T, rel=1e-10)


def test_the_paper_is_reproduced_to_the_dollar():
    generator = np.random.default_rng(20260721)
    for name, expected in NZ["cases"].items():
        outcomes = vopbrief.simulate(vopbrief.load_case(name), draws=10_000, seed=generator)
        findings, published = vopbrief.analyse(outcomes, vopbrief.Judgments(wtp=20_000)), expected["published"]
        for perspective, cost in outcomes.cost.items():
            ratios = (cost[1] - cost[0]) / (outcomes.effect[1] - outcomes.effect[0])
            assert (
                np.percentile(ratios, [50, 2.5, 97.5]).round().tolist()
                == published[f"median_icer_{perspective}_with_95"]
            )
            accepted = findings.perspectives[perspective].choice == outcomes.strategies[1]
            assert accepted == (published[f"{perspective}_decision"] == "accept")
        loss = findings.vop["health_system"]["societal"]
        assert np.round([loss.per_draw, *loss.per_draw_interval]).tolist() == published["vop_per_draw_with_95"]
        assert (
            np.round([loss.discordance, *loss.discordance_interval], 3).tolist()
            == published["discordance_with_wilson_95"]
        )


@pytest.mark.parametrize("name", NZ["cases"])
def test_the_demonstrations_base_cases(name):
    outcomes, arms = bundled(name), list(NZ["cases"][name]["base_case"].values())
    assert outcomes.base_case.effect == pytest.approx([arm["effect"] for arm in arms], rel=1e-12)
    for perspective, cost in outcomes.base_case.cost.items():
        assert cost == pytest.approx([arm[perspective] for arm in arms], rel=1e-12)
        assert np.diff(50_000 * outcomes.base_case.effect - cost) > 0
    assert outcomes.context.evidence == "synthetic"
    assert NZ["cases"][name]["tell_the_reader"][1:] in outcomes.context.notes[0]


@pytest.mark.parametrize("seed", [1, 2, 3])
@pytest.mark.parametrize("name", NZ["cases"])
def test_other_seeds_agree_with_the_long_run(name, seed):
    long_run, findings = NZ["cases"][name]["long_run"], vopbrief.analyse(bundled(name, seed=seed))
    loss, reverse, share = (
        findings.vop["health_system"]["societal"],
        findings.vop["societal"]["health_system"],
        long_run["discordance"],
    )
    assert loss.per_draw == pytest.approx(long_run["per_draw"], abs=4 * long_run["per_draw_sd"] / 100)
    assert loss.discordance == pytest.approx(share, abs=4 * (share * (1 - share)) ** 0.5 / 100 + 1e-4)
    assert loss.base_case == pytest.approx(long_run["expected_value"], abs=1)
    assert loss.expected_value == pytest.approx(
        long_run["expected_value"], abs=4 * findings.reference.margin.net_benefit.standard_error
    )
    assert reverse.per_draw == pytest.approx(
        long_run["reverse_per_draw"], abs=4 * reverse.per_draw_standard_error + 0.5
    )


@pytest.mark.parametrize("name", NZ["cases"])
def test_the_illustrative_distributions_centre_on_the_base_case(name):
    outcomes = bundled(name, uncertainty="parameters")
    assert outcomes.parameters
    assert not bundled(name).parameters
    assert outcomes.mean.effect == pytest.approx(outcomes.base_case.effect, rel=0.01)
