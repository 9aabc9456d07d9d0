import json
import xml.etree.ElementTree as ET
from statistics import NormalDist

import altair as alt
import pytest

import vopbrief
from tests.helpers import HOSTILE, build, bundled, hostile_case, normal, totals, wording_of
from vopbrief.charts.building import spec
from vopbrief.charts.catalogue import FIGURES, available_figures
from vopbrief.charts.images import figure_svg, panel_svg
from vopbrief.words.style.wording import Wording
from vopbrief.words.tables import analyses

SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture(scope="module")
def figures():
    others = (Wording(vopbrief.analyse(bundled(name, draws=200))) for name in ("sumatriptan", "partitioned_survival"))
    drawn = {
        key: each
        for say in others
        for key, each in available_figures(say, ["model_tree", "model_survival", "study"]).items()
    }
    return drawn | available_figures(Wording(vopbrief.analyse(bundled("housing_insulation", uncertainty="parameters"))))


@pytest.mark.slow
@pytest.mark.parametrize("key", FIGURES)
def test_each_figure_is_valid_has_tooltips_and_numbers_and_is_not_blank(figures, key):
    figure = figures[key]
    built = spec(figure.panels[0].canvas)
    alt.TopLevelLayerSpec.validate(built)
    assert any("tooltip" in layer["encoding"] for layer in built["layer"])
    assert len(figure.table)
    assert sum(len(layer["data"]["values"]) for layer in built["layer"]) < 1_000
    marks = [
        group
        for group in ET.fromstring(panel_svg(figure.panels[0], 400)).iter(f"{SVG}g")
        if "role-mark" in group.get("class", "")
    ]
    assert marks
    assert all(len(group) for group in marks)


def test_the_map_changes_colour_at_the_switching_point_and_marks_the_reader():
    say = wording_of(totals([0, 1], [0, 30_000], [0, -20_000]), wtp=25_000)
    health, society = (
        spec(panel.canvas)["layer"] for panel in available_figures(say, ["decision_map"])["decision_map"].panels
    )
    assert health[0]["data"]["values"][0]["x2"] == 30_000
    assert society[0]["data"]["values"][0]["x2"] == 10_000
    stripes = [row["x"] for row in health[1]["data"]["values"]]
    assert 10_000 <= min(stripes) < 12_000
    assert 28_000 < max(stripes) <= 30_000
    assert [layer["data"]["values"][0]["x"] for layer in health if layer["mark"]["type"] == "point"] == [25_000]


def test_strategies_keep_their_names_and_order():
    names = ["No treatment", "Z", "A"]
    say = wording_of(totals([0, "x", 1], [0, 30_000, 5_000], names=names, parameters={"x": normal(2, 1)}))
    figure, options = available_figures(say)["acceptability"], analyses.options(say, "societal")
    assert (
        list(figure.table["strategy"].unique())
        == names
        == [row[0].removesuffix(" (best value)") for row in options.rows]
    )
    assert [
        row["text"]
        for layer in spec(figure.panels[0].canvas)["layer"]
        for row in layer["data"]["values"]
        if row.get("text") in names
    ] == names
    assert "sum to 100%" in figure.note
    assert "sum to 100%" in options.note


def test_names_reach_charts_only_as_text():
    made = available_figures(wording_of(hostile_case(), 200))
    assert len(made) > 20
    for figure in made.values():
        for layer in (layer for panel in figure.panels for layer in spec(panel.canvas)["layer"]):
            fields = [channel["field"] for channel in layer["encoding"].values()]
            assert all(field.isalnum() for field in fields)
            assert "onerror" not in json.dumps(layer["mark"])
        picture = ET.fromstring(figure_svg(figure, HOSTILE))
        assert {element.tag.removeprefix(SVG) for element in picture.iter()} <= {
            "svg",
            "g",
            "rect",
            "path",
            "line",
            "text",
            "tspan",
        }
        assert "<img src=x" in "".join(picture.itertext())


def marks_of(figure, kind, panel=0):
    return [layer for layer in spec(figure.panels[panel].canvas)["layer"] if layer["mark"]["type"] == kind]


def rows_of(figure, kind, panel=0):
    return [layer["data"]["values"] for layer in marks_of(figure, kind, panel)]


def test_an_option_keeps_its_marker_in_every_chart():
    made = available_figures(Wording(vopbrief.analyse(bundled("sick_sicker", draws=200))), ["frontier", "planes"])
    frontier, plane = (
        {(layer["mark"]["color"], layer["mark"]["shape"]) for layer in marks_of(figure, "point")}
        for figure in made.values()
    )
    assert len(plane) == 3
    assert plane < frontier


def test_a_tornado_bar_shows_which_end_is_which():
    inputs = {"gain": {"value": 1, "range": [0.5, 2]}, "cost": {"value": 5_000, "range": [4_000, 9_000]}}
    figure = available_figures(wording_of(totals([0, "gain"], [0, "cost"], parameters=inputs), wtp=10_000))["tornado"]
    ends = {colour: meaning.split()[-2] for colour, meaning in figure.legend}
    pieces = {
        (row["tip"].split(":")[0], ends[row["colour"]]): (row["x"], row["x2"]) for row in rows_of(figure, "rect")[1]
    }
    assert pieces == {
        ("Gain", "low"): (5_000, 0),
        ("Gain", "high"): (5_000, 15_000),
        ("Cost", "low"): (5_000, 6_000),
        ("Cost", "high"): (5_000, 1_000),
    }


def test_the_trace_draws_every_early_cycle_of_a_long_model():
    case = build(time={"cycles": 600}, transitions={"Well": {"Dead": 0.5, "Well": "rest"}, "Dead": {"Dead": 1}})
    well = rows_of(available_figures(wording_of(case, 1), ["cohort_trace"])["cohort_trace"], "line")[0]
    assert [(row["x"], row["y"]) for row in well[:20]] == [(year, 0.5**year) for year in range(20)]
    assert len(well) < 100
    assert well[-1]["x"] == 600


def test_the_charts_of_value_and_research_follow_the_closed_form():
    """The gain is normal, so the chance is Φ((λ − 10,000) / 0.2λ), and at λ = 10,000 the EVPI is 2,000 φ(0)."""
    say = wording_of(totals([0, "gain"], [0, 10_000], parameters={"gain": normal(1, 0.2)}), 20_000, wtp=10_000)
    made = available_figures(say, ["acceptability", "evpi", "expected_loss", "planes", "frontier", "evppi"])
    for row in rows_of(made["acceptability"], "line")[1][1:]:
        assert row["y"] == pytest.approx(NormalDist().cdf((row["x"] - 10_000) / (0.2 * row["x"])), abs=0.015)
    evpi = pytest.approx(2_000 * NormalDist().pdf(0), rel=0.03)
    assert max(row["y"] for row in rows_of(made["evpi"], "line")[0]) == evpi
    assert rows_of(made["evppi"], "rect")[1][0]["x2"] == evpi
    assert rows_of(made["expected_loss"], "line")[1][0] == {"x": 0, "y": 10_000}
    for key in ("planes", "frontier"):
        (mean,) = rows_of(made[key], "point")[-1]
        assert (mean["x"], mean["y"]) == (pytest.approx(1, abs=0.01), 10_000)


def test_the_charts_of_perspective_and_equity_follow_the_sums():
    groups = {
        name: {"share": 0.5, "baseline_health": health, "population": 1e6} for name, health in (("A", 60), ("B", 70))
    }
    case = totals([0, 1], [0, 30_000], [0, -20_000], subgroups=groups, population={"eligible": 1_000})
    made = available_figures(wording_of(case, 1, wtp=20_000))

    def bars(key, panel=0):
        return [(row["x"], pytest.approx(row["x2"])) for row in rows_of(made[key], "rect", panel)[1]]

    assert bars("waterfall") == [(0, -10_000), (-10_000, 10_000), (0, 10_000)]
    assert bars("vop_matrix") == [(0, 10_000)] * 2
    assert (bars("equity_sources"), bars("equity_sources", 1)) == ([(0, 500)] * 2, [(0, -750)] * 2)
    assert (bars("equity_groups"), bars("equity_groups", 1)) == ([(0, 250)] * 2, [(0, -250)] * 2)
    assert bars("equity_health") == [(0, 250 / 1e6)] * 2
