"""Altair's checks are off at run time, so they are made here."""

import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import altair as alt
import pytest
from altair.utils import schemapi

import vopbrief
from tests.helpers import bundled
from vopbrief import resources
from vopbrief.analysis.findings import if_available
from vopbrief.charts.building import spec
from vopbrief.charts.catalogue import available_figures
from vopbrief.charts.pieces.bars import Bar, bars
from vopbrief.charts.topics.advice import budget_by_year
from vopbrief.charts.topics.decision_map import decision_map, with_spots
from vopbrief.words.style.wording import Wording

CASES = sorted(path.stem for path in resources.CASES.glob("*.yaml"))


def one_bar(end):
    return bars([Bar("A", end, "")], "Amount")


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES)
def test_every_panel_of_a_bundled_case_is_valid_vega_lite(name):
    say = Wording(vopbrief.analyse(bundled(name, draws=200)))
    figures = available_figures(say)
    canvases = [panel.canvas for figure in figures.values() for panel in figure.panels]
    canvases += [with_spots(say, panel.canvas) for panel in figures["decision_map"].panels]
    if budget := if_available(lambda: budget_by_year(say)):
        canvases.append(budget.panels[0].canvas)
    for canvas in canvases:
        built = spec(canvas)
        for layer in built["layer"]:
            del layer["data"]  # The schema allows any rows, but is slow to say so.
        alt.TopLevelLayerSpec.validate(built)


def test_a_click_on_the_map_selects_both_judgments():
    say = Wording(vopbrief.analyse(bundled("housing_insulation", draws=200)))
    spots = spec(with_spots(say, decision_map(say).panels[0].canvas))["layer"][-1]
    assert spots["params"] == [
        {"name": "spot", "select": {"type": "point", "toggle": False, "fields": ["wtp", "epsilon"]}}
    ]
    assert spots["data"]["values"][0]["weight"] == 1


def test_a_notebooks_settings_neither_reach_our_charts_nor_are_changed():
    with alt.theme.enable("dark"), alt.data_transformers.enable("json"), ThreadPoolExecutor(4) as threads:
        ends = [1234.5 + step for step in range(40)]
        built = list(threads.map(spec, map(one_bar, ends)))
        assert (alt.theme.active, alt.data_transformers.active, schemapi.DEBUG_MODE) == ("dark", "json", True)
    assert [each["layer"][1]["data"]["values"][0]["x2"] for each in built] == ends
    assert not any("usermeta" in each or "usermeta" in each["layer"][0] for each in built)


def modules_after(code, given=b""):
    script = f"import pickle, sys; {code}; print(*sys.modules)"
    return subprocess.run([sys.executable, "-c", script], input=given, capture_output=True, check=True).stdout.split()


def test_a_command_does_not_load_altair_and_a_drawing_process_does_not_load_numpy():
    assert b"altair" not in modules_after("import vopbrief.cli.result_folder, vopbrief.cli.advising")
    figures = available_figures(Wording(vopbrief.analyse(bundled("housing_insulation", draws=200))))
    canvases = pickle.dumps([panel.canvas for figure in figures.values() for panel in figure.panels])
    assert b"numpy" not in modules_after("pickle.load(sys.stdin.buffer)[0].svg(400)", canvases)
