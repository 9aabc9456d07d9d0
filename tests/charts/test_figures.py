import json
import xml.etree.ElementTree as ET

import altair as alt
import pytest

import vopbrief
from tests.helpers import HOSTILE, bundled, hostile_case, normal, totals, wording_of
from vopbrief.charts.catalogue import FIGURES, available_figures
from vopbrief.charts.images import figure_svg, panel_svg
from vopbrief.words import tables
from vopbrief.words.wording import Wording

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


@pytest.mark.parametrize("key", FIGURES)
def test_each_figure_is_valid_has_tooltips_and_numbers_and_is_not_blank(figures, key):
    figure = figures[key]
    spec = figure.panels[0].chart
    alt.TopLevelLayerSpec.validate(spec)
    assert any("tooltip" in layer["encoding"] for layer in spec["layer"]) and len(figure.table)
    assert sum(len(layer["data"]["values"]) for layer in spec["layer"]) < 1_000
    marks = [
        group
        for group in ET.fromstring(panel_svg(figure.panels[0], 400)).iter(f"{SVG}g")
        if "role-mark" in group.get("class", "")
    ]
    assert marks and all(len(group) for group in marks)


def test_the_map_changes_colour_at_the_switching_point_and_marks_the_reader():
    say = wording_of(totals([0, 1], [0, 30_000], [0, -20_000]), wtp=25_000)
    health, society = (
        panel.chart["layer"] for panel in available_figures(say, ["decision_map"])["decision_map"].panels
    )
    assert health[0]["data"]["values"][0]["x2"] == 30_000
    assert society[0]["data"]["values"][0]["x2"] == 10_000
    stripes = [row["x"] for row in health[1]["data"]["values"]]
    assert 10_000 <= min(stripes) < 12_000 and 28_000 < max(stripes) <= 30_000
    assert [layer["data"]["values"][0]["x"] for layer in health if layer["mark"]["type"] == "point"] == [25_000]


def test_strategies_keep_their_names_and_order():
    names = ["No treatment", "Z", "A"]
    say = wording_of(totals([0, "x", 1], [0, 30_000, 5_000], names=names, parameters={"x": normal(2, 1)}))
    figure, options = available_figures(say)["acceptability"], tables.options(say, "societal")
    assert (
        list(figure.table["strategy"].unique())
        == names
        == [row[0].removesuffix(" (best value)") for row in options.rows]
    )
    assert [
        row["text"]
        for layer in figure.panels[0].chart["layer"]
        for row in layer["data"]["values"]
        if row.get("text") in names
    ] == names
    assert "sum to 100%" in figure.note and "sum to 100%" in options.note


def test_names_reach_charts_only_as_text():
    made = available_figures(wording_of(hostile_case(), 200))
    assert len(made) > 20
    for figure in made.values():
        for layer in (layer for panel in figure.panels for layer in panel.chart["layer"]):
            fields = [channel["field"] for channel in layer["encoding"].values()]
            assert all(field.isalnum() for field in fields) and "onerror" not in json.dumps(layer["mark"])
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
