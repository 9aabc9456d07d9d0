"""What a notebook shows."""

import xml.etree.ElementTree as ET

import lxml.html
import pytest

import vopbrief
from tests.helpers import bundled, hostile_case, totals, wording_of
from vopbrief.brief.first_page import first_page
from vopbrief.charts.catalogue import FIGURES, available_figures
from vopbrief.drawing import vega
from vopbrief.words.style.wording import Wording
from vopbrief.words.topics.caveats import caution


@pytest.fixture(scope="module")
def cases():
    names = ("sumatriptan", "partitioned_survival")
    outcomes = [bundled("housing_insulation", uncertainty="parameters"), *(bundled(name, draws=200) for name in names)]
    return [Wording(vopbrief.analyse(each)) for each in outcomes]


def picture(chart):
    return ET.fromstring(vega.to_svg(chart.to_dict()))


def letters(text):
    return "".join(text.split())


@pytest.mark.slow
@pytest.mark.parametrize("name", FIGURES)
def test_each_chart_is_valid_fits_a_cell_and_says_all_that_its_figure_does(cases, name):
    say, figure = next((say, figure) for say in cases for figure in available_figures(say, [name]).values())
    drawn = picture(vopbrief.chart(say.findings, name))
    assert 560 <= float(drawn.get("width")) < 820
    shown = letters("".join(drawn.itertext()))
    headings, meanings = [panel.heading for panel in figure.panels], [meaning for _, meaning in figure.legend]
    for text in (figure.title, figure.note, *headings, *meanings, caution(say.context)):
        assert letters(text) in shown


def test_a_chart_offers_itself_to_a_notebook_and_names_the_maps_regions(cases):
    chart = vopbrief.chart(cases[0].findings, "decision_map")
    assert "vega" in chart._repr_mimebundle_()["text/html"]
    visible = {text.text for text in picture(chart).iterfind(".//{*}text[@opacity='1']")}
    assert {"Insulation", "No insulation"} <= visible


def test_a_wrong_name_gets_a_suggestion_and_missing_evidence_a_remedy(cases):
    with pytest.raises(vopbrief.InputError, match='Did you mean "tornado"'):
        vopbrief.chart(cases[0].findings, "tornado.svg")
    with pytest.raises(vopbrief.InputError, match="Choose from: advice, decision_map"):
        vopbrief.chart(cases[0].findings, "?")
    with pytest.raises(vopbrief.Unavailable, match="Add a tree"):
        vopbrief.chart(cases[0].findings, "model_tree")


def test_findings_show_page_ones_advice_and_the_caution(cases):
    say = cases[0]
    shown = lxml.html.fromstring(say.findings._repr_html_()).text_content()
    paper = first_page(say, caution(say.context)).paper
    for text in (paper.recommendation, paper.condition, *(each.text for each in paper.reasons), caution(say.context)):
        assert text in shown
    assert repr(say.findings) == "<Findings for 'Housing insulation'>"


def test_a_users_text_stays_text():
    findings = wording_of(hostile_case(), 200).findings
    page = lxml.html.fromstring(findings._repr_html_())
    assert {element.tag for element in page.iter()} <= {"div", "p", "h2", "ul", "li", "strong", "b", "em"}
    assert "<img src=x" in page.text_content()
    chart = vopbrief.chart(findings, "acceptability")
    assert "<img src=x" in "".join(picture(chart).itertext())


def test_a_name_cannot_end_the_script_that_draws_its_chart():
    name = "</SCRIPT><!--<hr>"
    case = totals([0, 1], [0, 100], names=["Old", name], effect_unit=name)
    shown = vopbrief.chart(wording_of(case, 1).findings, "planes")._repr_mimebundle_()["text/html"]
    assert "<hr>" in shown
    assert "</SCRIPT" not in shown
    assert "<!--<" not in shown
