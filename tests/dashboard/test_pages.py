"""Every page, run without a browser."""

import gc
import html
import re
import weakref
from functools import partial

import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

import vopbrief
from tests.analysis.research.test_studies import case_of
from tests.evidence.test_importing import LONG, SHARES
from tests.helpers import HOSTILE, amount, bundled, hostile_case, imported, needs_a_pdf, totals
from tests.workbooks import loaded, saved, two_arms
from vopbrief import resources
from vopbrief.charts.catalogue import FIGURES, available_figures
from vopbrief.dashboard import navigation, shell
from vopbrief.dashboard.forms import brief_form
from vopbrief.dashboard.server import hosting
from vopbrief.dashboard.state import cache
from vopbrief.dashboard.state.visit import Loaded, Visit
from vopbrief.drawing import pdf
from vopbrief.evidence.sources import Evidence
from vopbrief.export.column_names import readable
from vopbrief.model.settings import Settings
from vopbrief.words.style.wording import Wording

PAGES = [name for section in navigation.PAGES.values() for name in section if name != "start"]
FAULTS = re.compile(r"went wrong|\b(nan|inf)\b|[-−](NZ\$|US\$|£)?0(?![.,]?\d)")


@pytest.fixture(autouse=True)
def every_fold_open(monkeypatch):
    monkeypatch.setattr(st, "expander", partial(st.expander, expanded=True))


def example_model():
    return vopbrief.load_workbook(resources.EXAMPLE_WORKBOOK, resources.EXAMPLE_WORKBOOK.with_suffix(".choices.yaml"))


def bare_model():
    return loaded(
        saved(two_arms({"A2": HOSTILE, "B2": 900, "B3": 0.5})),
        spread={"groups": "england_fifths"},
        population={"eligible": 50},
    )


def opened(page="summary", own=None, **link):
    app = AppTest.from_file(str(hosting.SCRIPT), default_timeout=120)
    app.query_params.update({"draws": "200"} | {key: str(value) for key, value in link.items()})
    if own is not None:
        evidence = Evidence.from_case(own) if isinstance(own, vopbrief.Case) else Evidence({})
        app.session_state["visit"] = Visit(came_by_link=True, own=Loaded(evidence, own), waiting={"case": "own"})
    app.run()
    return app if page == "summary" else app.switch_page(f"{resources.PAGES}/{page}.py").run()


def text_of(app):
    assert not app.exception
    bodies = [
        element.proto.body for element in app.get("html") if not element.proto.body.startswith(("<style", "<script"))
    ]
    return html.unescape(" ".join(re.sub("<[^>]+>", " ", " ".join(bodies)).split()))


def downloads_of(app):
    return [button.label for button in app.button if button.label.startswith("Download")]


def confirmed(app):
    return next(each for each in app.checkbox if each.label.startswith("I confirm")).check().run()


def visit_every_page(app):
    for page in PAGES:
        text = text_of(app.switch_page(f"{resources.PAGES}/{page}.py").run())
        assert not FAULTS.search(text), (page, FAULTS.search(text))
        assert len(app.main.get("html")) > 1, page


@pytest.mark.slow
@pytest.mark.parametrize(
    "link",
    [
        {"wtp": 0},
        {"wtp": 1e7, "epsilon": 1, "uncertainty": "parameters"},
        {"epsilon": 30, "reference": "health_system"},
        {"epsilon": 0, "draws": 1, "uncertainty": "parameters"},
        {"case": "england_screening", "wtp": 0, "epsilon": 30},
        {"case": "sick_sicker", "wtp": 0, "draws": 1},
        {"case": "partitioned_survival"},
        {"case": "sumatriptan"},
    ],
    ids=str,
)
def test_extreme_judgments_give_an_answer_or_an_explanation_on_every_page(link):
    visit_every_page(opened(**link))


@pytest.mark.slow
@pytest.mark.parametrize(
    "make",
    [
        lambda: totals([1], [5]),
        lambda: totals([0, 0], [0, 0]),
        lambda: imported(LONG, **SHARES),
        hostile_case,
        example_model,
        bare_model,
    ],
)
def test_a_visitors_own_evidence_drives_every_page(make):
    own = make()
    app = opened(own=own)
    assert getattr(own, "study", own).title in text_of(app)
    visit_every_page(app)
    assert app.query_params.keys() == {"case", "wtp", "epsilon", "reference", "decision"}


@pytest.mark.parametrize(
    ("page", "words"),
    [("equity", "Add subgroups"), ("budget", "Add population > eligible"), ("perspective", "Add a cost category")],
)
def test_a_page_says_which_inputs_to_add(page, words):
    assert words in text_of(opened(page, case="sick_sicker"))


def test_changing_a_judgment_never_simulates_again_but_changing_a_setting_does(monkeypatch):
    runs, simulate = [], cache.run_simulation
    monkeypatch.setattr(cache, "run_simulation", lambda *given: runs.append(given) or simulate(*given))
    app = opened(seed=424_242)
    app.number_input(key="wtp").set_value(50_000).run()
    app.number_input(key="epsilon").set_value(10.95).run()
    app.radio(key="decision").set_value("societal").run()
    assert len(runs) == 1
    assert "This holds only if" not in text_of(app)
    app.number_input(key="discount_costs").set_value(3.5).run()
    assert [settings.discount_costs for _, settings, _ in runs] == [0.03, 0.035]


@pytest.mark.slow
@pytest.mark.parametrize(
    "link",
    [
        {"wtp": "lots"},
        {"wtp": "-5"},
        {"epsilon": "nan"},
        {"case": "../data/starters/markov.yaml"},
        {"reference": "x"},
        {"draws": "1e12"},
        {"seed": "9" * 30},
        {"position": "a|b"},
        {"set": "nonsense=1"},
        {"set": "care_healthy_new=lots"},
        {"set": "care_healthy_new"},
    ],
    ids=str,
)
def test_a_bad_link_opens_with_a_notice(link):
    text = text_of(opened(**link))
    assert f"The link's {next(iter(link))}" in text
    assert "This holds only if we count lost work" in text


def test_a_judgment_carries_to_another_case_unless_the_currency_changes():
    app = opened(wtp=50_000)
    assert app.selectbox(key="case").set_value("smoking_cessation").run().number_input(key="wtp").value == 50_000
    assert app.selectbox(key="case").set_value("sick_sicker").run().number_input(key="wtp").value == 100_000


def test_a_preset_sets_its_rates_but_never_converts_a_threshold():
    app = opened().selectbox(key="preset").set_value("Netherlands").run()
    values = [app.session_state[key] for key in ("wtp", "decision", "discount_effects", "productivity")]
    assert values == [20_000, "societal", 1.5, "friction_cost"]
    assert "never converted" in text_of(app)
    assert "Source:" in text_of(app)
    app = opened(case="england_screening").selectbox(key="preset").set_value("NICE (England), £35,000").run()
    assert (app.session_state["wtp"], app.session_state["epsilon"]) == (35_000, 0)


def test_the_budget_page_takes_its_population_from_the_link():
    assert "with 500 people starting" in text_of(opened("budget", eligible=1_000))


def test_the_precision_form_raises_the_number_of_simulations():
    app = opened("model")
    next(button for button in app.button if button.label.startswith("Simulate")).click().run()
    assert app.session_state["draws"] >= 1_000
    assert "was reached" in text_of(app)


@needs_a_pdf
def test_no_pdf_is_built_until_asked_for_and_without_pango_html_is_offered(monkeypatch):
    monkeypatch.setattr(pdf, "from_html", lambda *_: pytest.fail("a PDF was built"))
    app = opened("brief")
    assert downloads_of(app) == ["Download your case file"]
    assert "Tick the box above" in text_of(app)
    assert downloads_of(confirmed(app))[0] == "Download the PDF"
    monkeypatch.setattr(brief_form, "_pdf_obstacle", lambda: pdf.NO_RENDERER)
    app.run()
    labels = downloads_of(app)
    assert labels[:2] == ["Download for Word", "Download as printable HTML"]
    assert "Edge, Chrome or Chromium" in text_of(app)


def test_an_unexpected_fault_shows_no_traceback_and_logs_no_data(monkeypatch, caplog):
    monkeypatch.setattr(shell, "analyse", lambda *_: {}["private " + "name"])
    text = text_of(opened())
    assert "went wrong on our side" in text
    assert "KeyError" in caplog.text
    assert "private name" not in text + caplog.text


def test_the_shared_cache_keeps_within_its_bytes(monkeypatch):
    monkeypatch.setattr(cache, "_entries", type(cache._entries)(5e6, 60, getsizeof=cache._size))
    case = vopbrief.load_case("housing_insulation")
    runs = [cache.simulated(case, Settings(seed=seed)) for seed in range(4)]
    assert 0 < sum(outcomes.nbytes for outcomes in cache._entries.values()) <= 5e6
    assert cache.simulated(case, Settings(seed=3)).effects is runs[3].effects
    dropped = weakref.ref(runs.pop(0))
    gc.collect()
    assert dropped() is None
    assert cache.simulated(case, Settings(draws=100_000)).draws == 100_000


def test_the_shared_cache_never_shows_one_authors_words_to_another():
    theirs, mine = (totals([0, 1], [0, 5], brief=brief) for brief in ({"problem": "Confidential"}, {}))
    assert cache.simulated(theirs, Settings()).context.brief.problem == "Confidential"
    assert "Confidential" not in repr(vars(cache.simulated(mine, Settings())))


def test_an_offer_is_tried_on_the_slider_carried_by_the_link_and_undone():
    app = opened(case="partitioned_survival")
    assert "Do not fund the new drug at US$1,500 a week" in text_of(app)
    assert re.search(r"Highest price worth paying: US\$1,2\d0 a week", text_of(app))
    app.slider(key="price_slider").set_value(900.0).run()
    assert "This is at the price being tried, of US$900 a week" in text_of(app)
    assert app.query_params["set"] in ("price=900", ["price=900"])
    assert "was changed from 1,500 to 900" in text_of(opened("budget", case="partitioned_survival", set="price=900"))
    next(each for each in app.button if each.label.startswith("Go back")).click().run()
    assert "set" not in app.query_params
    assert app.slider(key="price_slider").value == 1_500


def test_the_authors_words_reach_the_summary_and_the_file_without_another_simulation(monkeypatch):
    app = opened("brief", case="sumatriptan")
    monkeypatch.setattr(cache, "run_simulation", lambda *_: pytest.fail("it was simulated again"))
    next(each for each in app.text_area if each.label.startswith("Risks")).set_value("One.\n\nTwo").run()
    next(each for each in app.text_input if each.label.startswith("Sumatriptan,")).set_value("the tablet").run()
    text = text_of(app.switch_page(f"{resources.PAGES}/summary.py").run())
    assert "Fund the tablet" in text
    assert "Risks One. Two." in text


@pytest.mark.slow
@needs_a_pdf
def test_a_zip_too_large_to_build_is_refused_but_the_brief_is_still_offered():
    app = confirmed(opened("brief", draws=100_000, uncertainty="parameters"))
    assert not [label for label in downloads_of(app) if "zip" in label]
    assert downloads_of(app)[0] == "Download the PDF"
    assert "the file of draws: Too large" in text_of(app)


def test_the_portfolio_follows_its_slider_and_its_link():
    app = opened("portfolio", cases="smoking_cessation,housing_insulation", budget=5e8)
    assert "With NZ$500 million over five years, fund “Smoking cessation”." in text_of(app)
    assert "no Māori governance review" in text_of(app)
    app.slider(key="budget_slider").set_value(1_600.0).run()
    assert "fund “Smoking cessation” and “Housing insulation”." in text_of(app)
    assert app.query_params["budget"] in ("1600000000", ["1600000000"])


def test_a_study_is_designed_on_the_research_page_and_joins_the_brief():
    app = opened("research", own=case_of("normal_two_arm", studies={}), draws=5_000)
    for key, value in {"fixed_cost": 1e6, "cost_per_participant": 2_500.0}.items():
        app.number_input(key=key).set_value(value)
    next(each for each in app.number_input if each.label.startswith("Spread")).set_value(0.3).run()
    assert re.search(r"A trial of about \d\d0 in each arm would cost NZ\$[23]", text_of(app))
    next(each for each in app.button if each.label == "Put this study in the brief").click().run()
    assert "“Your study”: A trial" in text_of(app)
    assert "not measured: the design and cost of a study" in text_of(app)


def test_the_portfolio_opens_on_a_budget_that_binds_with_only_its_own_controls():
    app = opened("portfolio", draws=2_000)
    text = text_of(app)
    budget, spent, unspent = (
        amount(re.search(f"{words} (NZ\\$[\\d.]+ \\w+)", text)[1]) for words in ("With", "Spent", "Left unspent")
    )
    assert (unspent < 0.05 * budget, spent + unspent) == (True, pytest.approx(budget, rel=0.01))
    assert "“Housing insulation” would enter" in text
    assert (len(app.sidebar.selectbox), len(app.sidebar.number_input)) == (0, 1)


def test_the_perspective_page_leads_with_the_value_of_perspective():
    # The paper's figures are NZ$30,853 and 73.3%.
    text = text_of(opened("perspective", draws=10_000))
    found = re.search(r"Value of Perspective (\S+) per .*? disagree (\d+)%", text)
    assert found.start() < text.index("The advice counts")
    assert (amount(found[1]), int(found[2])) == (pytest.approx(30_853, rel=0.03), pytest.approx(73.3, abs=2))


def test_a_charts_numbers_have_headings_in_words():
    say = Wording(vopbrief.analyse(bundled("housing_insulation")))
    for key, figure in available_figures(say, tuple(FIGURES)).items():
        headings = list(readable(say, key, figure.table))
        assert [each for each in headings if "_" in each or not each[0].isupper()] == []
        assert len(set(headings)) == len(headings)
