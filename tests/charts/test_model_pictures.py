"""The drawings of a model show the model that was given."""

import xml.etree.ElementTree as ET
from itertools import pairwise

import numpy as np
import pytest
from scipy import stats

from benchmarks.models import large_case
from tests.helpers import HOSTILE, build, normal, structure, wording_of
from vopbrief.charts.images import panel_svg
from vopbrief.charts.pieces.theme import LOSS
from vopbrief.charts.topics.cohort import survival
from vopbrief.charts.topics.state_diagram import state_diagram
from vopbrief.charts.topics.tree_diagram import tree_diagram


def rows(figure, mark):
    return [row for layer in figure.panels[0].canvas.layers if layer.mark == mark for row in layer.rows]


def arrows(figure):
    """From, to and colour, found by following each line from the box that it leaves to the box that it ends on."""
    boxes = dict(zip((row["text"] for row in rows(figure, "text")), rows(figure, "rect"), strict=True))

    def box_at(x, y):
        inside = (
            name
            for name, box in boxes.items()
            if box["x"] <= x <= box["x2"] and box["y2"] - 1e-6 <= y <= box["y"] + 1e-6
        )
        return next(inside, None)

    heads = {(row["x"], row["y"]) for row in rows(figure, "point") if row["shape"] != "circle"}
    found, origin = set(), None
    for line in rows(figure, "rule"):
        ends = [(line["x"], line["y"]), (line["x2"], line["y2"])]
        if all(box_at(*end) for end in ends):
            ends.sort(key=heads.__contains__)
        origin = box_at(*ends[0]) or origin
        if ends[1] in heads:
            found.add((origin, box_at(*ends[1]), line["colour"] == LOSS))
    return found


def test_every_move_is_an_arrow_and_those_that_differ_are_marked():
    figure = state_diagram(wording_of(structure("sick_sicker_residence"), 1))
    same = {("H", "S1"), ("H", "D"), ("S1", "H"), ("S1", "D"), ("S2", "D")}
    assert arrows(figure) == {(*move, False) for move in same} | {("S1", "S2", True)}
    assert figure.title == "The model has four states, and the options change one of its six moves"


def test_twenty_states_fit_a_page_and_do_not_overlap():
    figure = state_diagram(wording_of(large_case(ageing=False).model_copy(update={"subgroups": {}}), 1))
    boxes = rows(figure, "rect")
    assert len(arrows(figure)) == 18 + 18 + 19
    assert figure.panels[0].canvas.height < 950
    assert all(upper["y2"] - lower["y"] >= 14 for upper, lower in pairwise(boxes))


def test_the_tree_has_its_probabilities_for_each_strategy():
    texts = [row["text"] for row in rows(tree_diagram(wording_of(structure("tree_sumatriptan"), 1)), "text")]
    assert texts[:4] == ["Attack", "Relief", "Stays well", "Recurs"]
    assert texts[9:13] == ["55.8%", "37.9%", "59.4%", "70.3%"]


def test_a_tree_that_rejoins_is_written_out_once():
    figure = tree_diagram(wording_of(structure("tree_markov_cyp2c19"), 1))
    texts = [row["text"] for row in rows(figure, "text")]
    assert (texts.count("Aspirin"), texts.count("Second line (as above)")) == (1, 2)
    assert figure.table.query("branch == 'Aspirin'")["share"].tolist() == pytest.approx([0.017384, 0.055797392])


def test_survival_bands_are_the_curves_at_the_ends_of_the_rates_interval():
    keys = {"parameters": {"rate": normal(0.5, 0.05)}, "curves": {"alive": {"hazard": "rate"}}, "start": None}
    figure = survival(
        wording_of(
            build(**keys, partition={"Well": "alive", "Dead": "rest"}, time={"cycles": 60, "cycles_per_year": 12})
        )
    )
    table, rates = figure.table, [0.5, *stats.norm.ppf([0.975, 0.025], 0.5, 0.05)]
    assert table[["share", "low", "high"]].to_numpy() == pytest.approx(
        np.exp(-np.outer(table["years"], rates)), abs=0.01
    )
    assert figure.title == "Half of people have died after 1.4 years with “Old”"


def test_names_stay_text():
    name = HOSTILE[:22]
    case = build(
        states=[name, "Dead"], start=None, tree={"Root": {name: 1}}, effects={}, transitions={name: {"Dead": 1}}
    )
    for draw in (tree_diagram, state_diagram):
        assert name in "".join(ET.fromstring(panel_svg(draw(wording_of(case, 1)).panels[0], 500)).itertext())
