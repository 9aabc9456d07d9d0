"""Every file in tests/reference/imports gives the result in its README."""

import warnings

import pytest

import vopbrief
from tests.helpers import REFERENCE

FOLDER = REFERENCE / "imports"
HARM = {"less_is_better": True}
STATA = {
    "increments_only": True,
    "columns": {"_bs_1": {"role": "cost", "strategy": "New"}, "column B": {"role": "effect", "strategy": "New"}},
}


def load(name, **choices):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if name.startswith("savi"):
            costs, effects = name.split("+")
            return vopbrief.load_draws(costs=FOLDER / costs, effects=FOLDER / effects, choices=choices)
        return vopbrief.load_draws(FOLDER / name, choices=choices)


def refusal(name, **choices):
    with pytest.raises(vopbrief.InputError) as refused:
        load(name, **choices)
    return str(refused.value)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "choices", "strategies", "inputs"),
    [
        ("amua.csv", {}, "Usual, New", ["p", "u"]),
        ("cp1251.csv", {}, "Обычное, Новое", []),
        ("dalys.csv", HARM, "Usual, New", []),
        ("dalys_with_life_years.csv", HARM, "Usual, New", []),
        ("draws_under_inputs.xlsx", {}, "Comparator, New option", []),
        ("e_c_with_side_effects_input.csv", {}, "Usual, New", ["logor_side_effects", "u"]),
        ("heemod_full.csv", {}, "usual, new", ["p_sick", "u_sick"]),
        ("heemod_plain.csv", {}, "usual, new", ["p_sick", "u_sick"]),
        ("hidden_old_run.xlsx", {}, "Usual, New", []),
        ("increments_ly_and_qaly.csv", {}, "Comparator, New option", []),
        ("increments_qalys_gained.csv", {}, "Comparator, New option", []),
        ("long_resampled_ids.csv", {}, "Usual, New", []),
        ("mean_under_heading.xlsx", {}, "Usual, New", []),
        ("r_recipe_dampack.csv", {}, "Usual, New", ["p"]),
        ("rdecision_by_run.csv", {"comparator": "Usual"}, "Usual, New", []),
        ("savi_cost_named.csv+savi_utility_other_order.csv", {}, "Usual, New", []),
        ("savi_costs.csv+savi_dalys.csv", HARM, "Usual, New", []),
        ("stata_bs.csv", STATA, "Comparator, New", []),
        ("summary_beside.xlsx", {}, "Usual, New", []),
        ("textbook_simulation_sheet.xlsx", {}, "Usual, New", ["p", "u"]),
        ("thousands.csv", {}, "Usual, New", []),
        ("trace_sheet_only.xlsx", {}, "Comparator, New option", []),
        ("treeage_trackers.csv", {}, "Watch (usual), Treat (early)", ["d_response", "d_utility"]),
        ("two_row_strategy_over.xlsx", {}, "Usual care, New drug", []),
        ("units_row.csv", {}, "Usual, New", []),
        ("wide_disc_marker.csv", {}, "comp, int", ["p"]),
        ("wide_t_prefix_with_increments.csv", {}, "comp, int", ["p", "u"]),
    ],
)
def test_each_layout_gives_the_same_answer(name, choices, strategies, inputs):
    outcomes = load(name, **choices)
    assert (", ".join(outcomes.strategies), list(outcomes.parameters), outcomes.draws) == (strategies, inputs, 60)
    costs, effects = outcomes.mean.cost["health_system"], outcomes.mean.effect
    assert costs[1] - costs[0] == pytest.approx(5_777.58, abs=0.01)
    assert effects[1] - effects[0] == pytest.approx(0.25268, abs=1e-5)
    assert costs[0] == pytest.approx(0 if strategies.startswith("Comparator") else 8_037.02, abs=0.01)
    for wtp, chosen, evpi in ((20_000, 0, 519.57), (30_000, 1, 454.38)):
        found = vopbrief.analyse(outcomes, vopbrief.Judgments(wtp=wtp)).perspectives["health_system"]
        assert (found.choice, found.evpi) == (outcomes.strategies[chosen], pytest.approx(evpi, abs=0.01))


def test_two_comparisons():
    outcomes = load("increments_two_comparisons.csv")
    assert outcomes.strategies == ("Usual", "A", "B")
    assert outcomes.mean.cost["health_system"] == pytest.approx([0, 5_777.58, 2_888.79], abs=0.01)
    assert outcomes.mean.effect == pytest.approx([0, 0.25268, 0.17688], abs=1e-5)


@pytest.mark.parametrize(
    ("name", "choices", "words"),
    [
        ("dalys.csv", {}, "--less-is-better"),
        ("dalys_with_life_years.csv", {}, '"DALYs_Usual"'),
        ("savi_costs.csv+savi_dalys.csv", {}, "Is a smaller number better?"),
        (
            "error_rows.xlsx",
            {},
            '"#NUM!" is not a usable number. In all, 20 cells of this column are unusable: rows 42',
        ),
        ("never_calculated.xlsx", {}, "calculate it, and save it"),
        ("e_c_with_side_effects_input.csv", {"layout": "bceaweb"}, "contradicts"),
        ("stata_bs.csv", {"layout": "bceaweb"}, "Leave the layout unset"),
        ("trace_sheet_only.xlsx", {"sheet": "Markov trace"}, "a trace"),
    ],
)
def test_what_could_turn_the_verdict_is_asked_or_refused(name, choices, words):
    assert words in refusal(name, **choices)


def test_a_layout_that_would_give_nonsense_is_not_suggested():
    assert "bceaweb" not in refusal("stata_bs.csv")


def test_what_was_left_out_is_said():
    said = " ".join(load("textbook_simulation_sheet.xlsx").notices)
    assert "the draws are A6:J65" in said
    assert "rows 4 to 5 and 67" in said
    assert '"qaly_comp"' in " ".join(load("wide_disc_marker.csv").notices)
    assert '"Usual" sounds like the comparator' in " ".join(load("rdecision_by_run.csv").notices)


def test_the_unit_of_health_is_the_one_that_was_read():
    assert load("dalys.csv", **HARM).context.effect_unit == "DALY"
    without_qalys = {"Incremental QALYs": {"role": "ignore"}}
    assert load("increments_ly_and_qaly.csv", columns=without_qalys).context.effect_unit == "life-year"


def test_a_stray_cell_on_another_sheet_does_not_trip_the_dashboards_limits():
    with vopbrief.limits.dashboard_limits():
        assert load("hidden_old_run.xlsx").draws == 60
        assert "Too large" in refusal("hidden_old_run.xlsx", sheet="Notes")


def test_the_warning_about_the_order_of_inputs_looks_at_the_increments(tmp_path):
    lines = (REFERENCE / "advice" / "hernia.csv").read_text().splitlines()[:151]
    (tmp_path / "psa.csv").write_text("\n".join(lines))
    outcomes = vopbrief.load_draws(
        tmp_path / "psa.csv", choices={"columns": {"extra_theatre_cost": {"role": "ignore"}}}
    )
    assert list(outcomes.parameters) == ["health_gain"]
    assert "explain none" not in " ".join(outcomes.notices)
