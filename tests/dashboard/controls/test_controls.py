"""The sliders, what stands beside them, and the first page that a visitor sees."""

import math
import re

import pytest
from streamlit.testing.v1 import AppTest

from tests.dashboard.test_pages import opened, text_of
from tests.helpers import normal, totals
from vopbrief import resources
from vopbrief.dashboard.server import hosting

TWO_GROUPS = {
    "Poorer": {"share": 0.5, "baseline_health": 60, "population": 1e6},
    "Richer": {"share": 0.5, "baseline_health": 75, "population": 1e6},
}


def test_the_slider_and_the_typed_worth_follow_each_other_and_the_switching_points_stand_beside_them():
    app = opened(own=totals([0, 2], [0, 60_000], [0, -36_000]))
    assert "Health budget alone: “Old”, then “New” above NZ$30,000" in text_of(app)
    assert "Counting all costs: “Old”, then “New” above NZ$12,000" in text_of(app)
    assert app.slider(key="wtp_slider").set_value(10_000.0).run().number_input(key="wtp").value == 10_000
    assert "Do not fund New" in text_of(app)
    slider = app.number_input(key="wtp").set_value(987_654).run().slider(key="wtp_slider")
    assert slider.value == 987_654 < slider.max


def test_priority_is_set_as_a_weight():
    app = opened(own=totals([0, 1], [0, 5_000], subgroups=TWO_GROUPS, population={"eligible": 1_000}))
    app.select_slider(key="priority").set_value("Twice as much").run()
    assert app.session_state["epsilon"] == pytest.approx(math.log(2) / math.log(75 / 60))
    assert "for “Poorer” counts 2 times as much as one for “Richer”" in text_of(app)
    app.number_input(key="weight").set_value(1.7).run()
    assert app.session_state["epsilon"] == pytest.approx(math.log(1.7) / math.log(75 / 60))
    assert app.select_slider(key="priority").value == "1.7 times"


def test_a_control_that_can_do_nothing_is_disabled_with_the_reason():
    app = opened(case="sick_sicker")
    assert app.radio(key="reference").disabled
    assert "has only the health system's costs" in text_of(app)
    assert app.select_slider[0].disabled
    assert "does not tell the worst-off from others" in text_of(app)
    assert not opened().radio(key="reference").disabled


def test_a_first_visit_shows_each_case_with_its_answer_and_opens_one_at_its_own_judgments(monkeypatch):
    monkeypatch.setenv("VOPBRIEF_MAX_DRAWS", "200")
    app = AppTest.from_file(str(hosting.SCRIPT), default_timeout=120).run()
    for words in (
        "vopbrief Is a health programme worth funding",
        "Published model · Decision tree",
        "✓ Yes Sumatriptan for migraine Fund sumatriptan",
        "⇄ Turns on a judgment Housing insulation Fund home insulation",
        "✕ Not at this price Lecanemab",
    ):
        assert words in text_of(app)
    assert not app.query_params
    assert "Working it out" not in text_of(app)
    app.button(key="open_smoking_cessation").click().run().switch_page(f"{resources.PAGES}/summary.py").run()
    app.number_input(key="wtp").set_value(90_000).run().switch_page(f"{resources.PAGES}/start.py").run()
    app.button(key="open_housing_insulation").click().run()
    assert (app.session_state["case"], app.session_state["wtp"]) == ("housing_insulation", 20_000)


def test_no_page_opens_empty_or_with_another_cases_caution():
    app = opened("positions")
    assert "“Example: health system” and “Example: society” part on one judgment" in text_of(app)
    assert "position" not in app.query_params
    assert "Example: a tight budget" in text_of(opened("positions", case="sick_sicker"))
    assert "no basis for policy" not in text_of(opened("evidence"))


def test_a_folded_part_is_not_worked_out_unless_the_link_asks_for_it():
    assert "Break-even values" not in text_of(opened("sensitivity"))
    assert "Break-even values" in text_of(opened("sensitivity", case="sick_sicker", parameter="c_trtB"))


def test_near_a_switch_the_slider_says_how_far_the_toss_up_reaches():
    """The chance is Φ((λ − 20,000) / 0.5λ), which passes 45% at 18,818 and 55% at 21,341."""
    app = opened(own=totals([0, "gain"], [0, 20_000], parameters={"gain": normal(1, 0.5)}), draws=20_000)
    ends = re.search(r"From about NZ\$(\S+) to NZ\$(\S+), it is too close to call", text_of(app)).groups()
    assert [float(end.replace(",", "")) for end in ends] == pytest.approx([18_818, 21_341], rel=0.02)
