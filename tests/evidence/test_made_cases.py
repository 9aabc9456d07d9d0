"""Cases that the dashboard makes: from headline numbers, and by editing."""

import pytest

import vopbrief
from tests.helpers import from_text, page_one, totals, wording_of
from vopbrief.case.edits import edited_case
from vopbrief.case.loading import case_text
from vopbrief.evidence.headline_numbers import Reported, headline_case
from vopbrief.words.tables import analyses
from vopbrief.words.topics import caveats
from vopbrief.words.topics.caveats import caution

COSTS = [Reported("Health system", 1_000, 800, 1_200), Reported("Lost work", -400)]


def test_headline_numbers_become_a_totals_case_with_the_reported_intervals():
    groups = [{"name": "A", "share": 0.5, "relative_gain": 3}, {"name": "B", "share": 0.5}]
    case = headline_case({"title": "T"}, ("Old", "New"), Reported("Health", 0.5, 0.1, 0.9), COSTS, groups)
    findings = vopbrief.analyse(vopbrief.simulate(from_text(case_text(case)), 100_000))
    extra = findings.reference.increment("New")
    assert (extra.effect.low, extra.effect.high, extra.cost.low, extra.cost.high) == pytest.approx(
        (0.1, 0.9, 400, 800), rel=0.05
    )
    assert findings.outcomes.effects[1].mean(axis=1) == pytest.approx([0.75, 0.25], rel=0.01)
    assert "independent" in case.notes[0]


@pytest.mark.parametrize(
    ("health", "costs", "words"),
    [
        (Reported("Health", 1, 2, 3), COSTS, "between them"),
        (Reported("Health", None), COSTS, "missing"),
        (Reported("Health", 1), COSTS[1:], "Health system"),
        (Reported("Health", 1), [*COSTS, Reported("Societal", 5)], "no totals"),
    ],
)
def test_bad_headline_numbers_are_explained(health, costs, words):
    with pytest.raises(vopbrief.InputError, match=words):
        headline_case({"title": "T"}, ("Old", "New"), health, costs)


def test_an_edit_moves_the_distribution_and_stays_marked_after_download():
    original = vopbrief.load_case("sick_sicker")
    case = from_text(
        case_text(edited_case(original, {"annual_cost_drug_a": "6000", "utility_sick": "60%", "rate_onset": "0.15"}))
    )
    draws = vopbrief.simulate(case, 50_000).parameters
    assert (draws["annual_cost_drug_a"].mean(), draws["utility_sick"].mean()) == pytest.approx((6_000, 0.6), rel=0.005)
    assert draws["annual_cost_drug_a"].std() == pytest.approx(6_000 / 73.5**0.5, rel=0.02)
    assert case.edits == (
        "Yearly price of drug A was changed from 12,000 to 6,000.",
        "Quality of life when sick was changed from 0.75 to 0.6.",
    )
    assert caution(case).startswith("Edited case")
    assert case.digest != original.digest


def test_an_edit_to_a_dirichlet_share_moves_its_row():
    draws = vopbrief.simulate(edited_case(vopbrief.load_case("hiv_therapy"), {"p_aids_dead": "0.4"})).parameters
    assert (draws["p_aids_dead"].mean(), draws["p_aids_stay"].mean()) == pytest.approx((0.4, 0.6), rel=0.01)


@pytest.mark.parametrize(("typed", "words"), [("abc", "Quality of life when sick"), ("1.5", "between 0 and 1")])
def test_a_bad_edit_is_refused(typed, words):
    with pytest.raises(vopbrief.InputError, match=words):
        edited_case(vopbrief.load_case("sick_sicker"), {"utility_sick": typed})


def test_a_case_in_which_less_is_better_is_told_as_the_harm_averted():
    say = wording_of(totals([3, 1], [0, 10_000], effect_unit="deaths", less_is_better=True))
    assert page_one(say.findings).startswith("Fund New")
    assert "For every 1,000 people, it would mean about 2,000 fewer deaths" in page_one(say.findings)
    assert [row[2] for row in analyses.options(say, "societal").rows] == ["0", "2"]
    assert "must mean" not in caveats.caution(say.context)
