"""The decision paper as it is rendered."""

import re

import lxml.html
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import vopbrief
from tests.helpers import (
    ADVICE_CASES,
    FUZZ_ROUNDS,
    PAPER_CASES,
    REFERENCE,
    advice_case,
    amount,
    bundled,
    findings_of,
    page_one,
    paper_case,
    totals,
)
from tests.random_cases import random_programme
from vopbrief import resources
from vopbrief.brief.content import TABLES
from vopbrief.brief.documents import brief_html
from vopbrief.brief.options import BriefOptions
from vopbrief.case.loading import BUNDLED
from vopbrief.charts.catalogue import FIGURES
from vopbrief.words.paper.writing import in_full, left_out_of_the_paper
from vopbrief.words.style.wording import Wording

AMOUNT = r"£?([\d,.]*\d(?: [mbt]r?illion)?)"


@pytest.mark.parametrize(
    ("name", "must_say"),
    [
        (
            "school_flu",
            ["only if we count lost work", "A$27 a dose", "flu cases in adults", "1.21 million people a year"],
        ),
        (
            "tb_tests",
            [
                "level on value with Skin test then blood test, and either is better than No testing",
                "800 fewer cases of active TB and 8,700 more needless treatments",
                "New spending is",
                "may come years later",
            ],
        ),
        ("sugar_levy", ["£1.2 billion", "Households would pay £1.01 billion", "The Treasury would gain £1.01 billion"]),
        ("home_monitoring", ["Commission a trial", "in each arm", "If it were free, it would clearly be worth having"]),
        (
            "dementia_carers",
            ["only if we count unpaid care", "public sector view, which counts health spending and social"],
        ),
        (
            "cell_therapy",
            ["Seek a price of US$2.48 million", "severe illness, the fair price is US$4.0", "Effect fades"],
        ),
    ],
)
def test_page_one_says_what_the_reference_asks(name, must_say):
    text = page_one(paper_case(name))
    assert [words for words in must_say if words not in text] == []


def test_the_treasurys_gain_is_no_groups_gain():
    totals_table, groups = TABLES["ledger"](Wording(paper_case("sugar_levy")))
    assert "Tax revenue (The Treasury)" in [row[0] for row in totals_table.rows]
    paid = [amount(row[groups.columns.index("Out-of-pocket costs")]) for row in groups.rows]
    assert sum(paid) == pytest.approx(1.01e9, rel=0.01)
    assert min(paid) > 0.18e9


@pytest.mark.slow
@pytest.mark.parametrize("name", [*PAPER_CASES, *ADVICE_CASES, *BUNDLED])
def test_no_sentence_has_over_three_figures_and_no_name_is_in_quotation_marks(name):
    findings = paper_case(name) if name in PAPER_CASES else advice_case(name) if name in ADVICE_CASES else None
    text = page_one(findings or vopbrief.analyse(bundled(name)))
    assert not re.search("[“”]|see page|evidence is (clear|firm)", text)
    crowded = [each for each in re.split(r"(?<=\.) ", text) if len(re.findall(r"\d[\d,.]*", each)) > 3]
    assert crowded == []


@settings(max_examples=25 * FUZZ_ROUNDS)
@given(st.integers(0, 10**9))
def test_the_totals_on_the_rendered_page_multiply_out_and_its_cash_is_undiscounted(seed):
    case = random_programme(seed)
    findings = findings_of(case, 50)
    page = lxml.html.fromstring(brief_html([findings], BriefOptions()))
    first = " ".join(
        each.text_content() for each in page.xpath("//h2 | //ul[@class='reasons'] | //div[@class='questions']")
    )
    heading, *rows = (
        [cell.text_content() for cell in row] for row in page.xpath("//div[@class='new-page']//table")[0].iter("tr")
    )
    shown = {name: (amount(each), amount(total)) for name, each, total in rows}

    population, groups = case.population, findings.advice.action.groups or tuple(case.groups)
    reached = population.uptake * (population.eligible + population.new_per_year * (population.decision_years - 1))
    people = reached * len(groups) / len(case.groups)
    assert amount(re.search(AMOUNT, heading[2])[1]) == pytest.approx(people, rel=0.005)
    assert re.search(AMOUNT, heading[2])[1] in first
    for name, (each, total) in shown.items():
        assert total == pytest.approx(people * each, rel=0.055 if name == "Illnesses" else 0.011, abs=0.01), name

    def extra(draws):
        chosen = draws[:, [list(case.groups).index(name) for name in groups]].mean(axis=(1, 2))
        return people * (chosen[case.strategies.index(findings.advice.option)] - chosen[0])

    cash = extra(vopbrief.simulate(case, 50, discount_costs=0).health_costs)
    assert shown["Health spending in cash, with every year in full"][1] == pytest.approx(cash, rel=0.005)
    whole = re.search(rf"(?:for all comes to|down to|into a saving of|\d+ comes to) {AMOUNT}", first)
    opening = r"net cost of|would add|save the health budget|today's price, it would (?:cost a net|save)"
    five_years = re.search(rf"(?:{opening}) {AMOUNT}", first)
    if whole or findings.advice.action.kind != "negotiate":
        assert amount((whole or five_years)[1]) == pytest.approx(abs(cash), rel=0.005 if whole else 0.06)
    health = re.search(rf"The (?:gain|loss) is {AMOUNT}|{AMOUNT} (?:more|fewer) healthy years", first)
    assert amount(health[1] or health[2]) == pytest.approx(abs(extra(findings.outcomes.effects)), rel=0.005)


def monitoring(judgments=None, **settings):
    case = vopbrief.load_case(REFERENCE / "papers" / "home_monitoring.yaml")
    return Wording(vopbrief.analyse(vopbrief.simulate(case, **settings), vopbrief.Judgments(**judgments or {})))


@pytest.mark.parametrize(
    ("judgments", "settings", "stands"),
    [
        ({}, {}, True),
        ({"wtp": 45_500}, {}, True),
        ({"wtp": 150_000}, {}, False),
        ({}, {"set": {"price": 1_660}}, True),
        ({}, {"set": {"price": 500}}, False),
    ],
)
def test_the_next_step_is_left_out_with_a_notice_when_the_action_is_another(judgments, settings, stands):
    say = monitoring(judgments, **settings)
    assert ("next_step" in in_full(say).notes) == stands
    assert bool(left_out_of_the_paper(say)) != stands


def test_the_limit_is_the_ministrys_only_until_the_reader_moves_it():
    assert "the ministry's working limit" in page_one(monitoring().findings)
    assert "ministry" not in page_one(monitoring({"wtp": 50_000}).findings)


def test_a_part_that_is_not_given_leaves_no_heading():
    page = lxml.html.fromstring(brief_html([findings_of(totals([0, 1], [0, 5_000]))], BriefOptions()))
    assert not re.search("Risks|Next step|To:|From:|Decide by", page.body.text_content())
    assert len(page.find_class("box")) == 3


def test_a_demonstration_has_no_boxes_to_tick():
    page = lxml.html.fromstring(brief_html([vopbrief.analyse(bundled("housing_insulation"))], BriefOptions()))
    assert page.find_class("box") == []


def test_a_figure_is_the_same_wherever_it_appears():
    say = Wording(vopbrief.analyse(bundled("housing_insulation")))
    by_method = FIGURES["productivity"](say).table.set_index(["method", "strategy"])["net_benefit"]
    friction = vopbrief.analyse(bundled("housing_insulation", productivity="friction_cost"))
    assert by_method["friction_cost", "Insulation"] == pytest.approx(
        friction.reference.increment("Insulation").net_benefit.mean
    )
    priced = monitoring()
    cells = [
        " ".join(row) for key in ("levers", "break_evens") for row in TABLES[key](priced)[0].rows if "Price" in row[0]
    ]
    assert len({re.search(r"(?i)(?:over|above) (NZ\$[\d,]+)", each)[1] for each in cells}) == 1
    assert len(cells) == 2


def test_a_host_can_reword_a_sentence(tmp_path):
    (tmp_path / "sentences.yaml").write_text("recommend.fund: We ask you to back {{ option }}.", encoding="utf-16")
    say = Wording(findings_of(totals([0, 1], [0, 5_000])), tmp_path)
    assert in_full(say).recommendation == "We ask you to back New."


@pytest.mark.parametrize(
    ("own", "words"),
    [
        ("recommend.fnd: Yes", 'Did you mean "recommend.fund"'),
        ("recommend.fund: Fund {{ nonsense }}", "recommend.fund.*nonsense"),
        ("recommend.fund: Fund {{ money.__globals__ }}", "unsafe"),
        ("- a list", "key: sentence"),
    ],
)
def test_a_fault_in_a_hosts_sentences_is_named(tmp_path, own, words):
    (tmp_path / "sentences.yaml").write_text(own)
    with pytest.raises(vopbrief.InputError, match=f"sentences.yaml.*{words}"):
        in_full(Wording(findings_of(totals([0, 1], [0, 5_000])), tmp_path))


def test_the_catalogue_has_every_key_that_the_code_names_and_no_other():
    entries = set(re.findall(r"(?m)^(\w+\.\w+):", (resources.TEMPLATES / "sentences.yaml").read_text(encoding="utf-8")))
    package = resources.ROOT / "engine" / "vopbrief"
    code = " ".join(
        path.read_text(encoding="utf-8") for path in [*package.glob("words/paper/*.py"), package / "presets.py"]
    )
    families = {key.partition(".")[0] for key in entries}
    named = {key for key in re.findall(r'"(\w+\.\w+)"', code) if key.partition(".")[0] in families}
    stems = tuple(re.findall(r'f"(\w+\.\w*)\{', code))
    assert named - entries == set()
    assert {key for key in entries - named if not key.startswith(stems) and not key.endswith("_counting")} == set()
