"""Each situation that a reader may meet, with the sentences worked out by hand."""

import re

import pytest

import vopbrief
from tests.helpers import REFERENCE, bundled, normal, totals, wording_of
from vopbrief.words import caveats, numbers
from vopbrief.words.story import tell
from vopbrief.words.wording import Wording


def told(case, draws=2_000, **judgments):
    story = tell(wording_of(case, draws, **judgments))
    return story.headline, " ".join(
        [*story.summary, *(line for answer in story.answers.values() for line in answer.sentences)]
    )


def test_agreement():
    headline, text = told(totals([0, 1], [0, 5_000], [0, 2_000]))
    assert headline == "Worth funding whether all of society's costs count or only the health budget does."
    assert (
        "adds about 1 healthy year for each person and costs the health system NZ$5,000 more. It costs NZ$2,000 "
        "more elsewhere." in text
    )
    assert "nothing is lost by deciding today" in text and "below NZ$7,000" in text


def test_agreement_against():
    assert told(totals([0, 1], [0, 50_000], [0, -2_000]))[0].startswith("Not worth funding whether")


def test_only_society_would_fund():
    headline, text = told(totals([0, 1.5], [0, 54_900], [0, -68_000], population={"eligible": 1_000}))
    assert headline == "Worth funding if all of society's costs count; not if only the health budget does."
    assert "society loses NZ$43,100 of value for each person, or NZ$43.1 million across 1,000 people" in text
    assert "“Old” if a healthy year is valued below NZ$36,600, and “New” above that" in text
    assert "switches to “New” once more than 37% of the wider costs and savings count" in text


def test_only_the_health_system_would_fund():
    headline, text = told(totals([0, 1], [0, 10_000], [0, 40_000]))
    assert headline == "Worth funding if only the health budget counts; not if all of society's costs count."
    assert "society loses NZ$30,000" in text and "switches to “Old” once more than 25%" in text


def test_the_narrower_perspective_as_the_reference():
    _, text = told(totals([0, 1], [0, 30_000], [0, -40_000]), reference="health_system", decision="societal")
    assert (
        "If society decides today, the health system loses NZ$10,000" in text
        and "switches to “New” once more than 25%" in text
    )


@pytest.mark.parametrize(
    ("effect", "cost", "headline", "words"),
    [
        (1, -500, "Worth funding", "costs less and gives more health"),
        (-1, 500, "Not worth funding", "costs more and gives less health"),
        (-0.1, -9_000, "Worth adopting", "less health for less money"),
        (
            -1,
            -9_000,
            "Not worth adopting",
            "gives up about 1 healthy year for each person and saves the health system NZ$9,000",
        ),
    ],
)
def test_each_quadrant_is_put_in_words_with_no_negative_ratio(effect, cost, headline, words):
    said, text = told(totals([0, effect], [0, cost]))
    assert said.startswith(headline) and words in text and "−" not in text


def test_a_near_tie_is_called_close():
    headline, text = told(totals([0, 1], [0, 19_900]))
    assert headline.endswith("It is a close call.") and "“New” leads “Old” by NZ$100 a person" in text
    assert "close" in told(totals([0, "x"], [0, 18_000], parameters={"x": normal(1, 1)}))[0]
    assert "close" not in told(totals([0, "x"], [0, 18_000], parameters={"x": normal(1, 0.01)}))[0]


def test_an_exact_tie():
    assert told(totals([0, 1], [0, 20_000]))[0].startswith("It is a tie: “Old” and “New” are worth the same")


def test_three_strategies():
    headline, text = told(totals([0, 1, 2], [0, 10_000, 40_000], [0, 0, -20_000]))
    assert headline == "Choose “Third” if all of society's costs count; “New” if only the health budget does."
    assert (
        "“Old” if a healthy year is valued below NZ$10,000, “New” from there to NZ$30,000, and “Third” above that"
        in text
    )


def test_one_strategy():
    assert told(totals([1], [5]))[0] == "There is only one option, so there is nothing to compare."


def test_one_perspective():
    headline, text = told(totals([0, 1], [0, 5], [0, 5], perspectives={"insurer": ["health_system", "productivity"]}))
    assert "“Insurer”" in headline and "declares only one perspective" in text


def test_the_same_perspective_twice_still_mentions_the_other():
    _, text = told(totals([0, 1], [0, 30_000], [0, -40_000]), reference="health_system")
    assert "nothing is lost by definition. Society would choose “New”." in text


def test_no_wider_costs_is_not_called_agreement():
    headline, text = told(totals([0, 1], [0, 5]))
    assert "No costs outside the health system were supplied" in text and not re.search(
        "agree|both|[Ss]ociety", headline + text
    )


def test_no_subgroups_and_no_uncertainty():
    _, text = told(totals([0, 1], [0, 5]))
    assert (
        "does not divide people into groups" in text
        and "No uncertainty was supplied" in text
        and "simulations" not in text
    )


def test_a_simulation_is_never_certain():
    assert "more than 99 of 100 simulations" in told(totals([0, "x"], [0, 5], parameters={"x": normal(1, 0.01)}))[1]
    assert [numbers.chance(share) for share in (0, 0.004, 0.996, 1)] == ["under 1%"] * 2 + ["over 99%"] * 2


def test_equity_weighting_that_changes_the_choice_is_in_the_headline():
    headline, text = told(vopbrief.load_case(REFERENCE / "screening_totals.yaml"))
    assert "but not worth it once the worst-off get priority" in headline
    assert "“Most deprived” loses while 4 groups gain" in text and "widens" in text and "below 10.8" in text


def test_displaced_care_that_changes_the_choice_is_not_blamed_on_equity():
    case = vopbrief.load_case(REFERENCE / "screening_totals.yaml")
    assert told(case, wtp=10_000, epsilon=0)[0].startswith(
        "Not worth funding on health and cost alone, but worth it once the care it displaces"
    )


def test_a_switching_point_near_the_reader_gets_more_figures():
    assert "below NZ$20,004" in told(totals([0, 1], [0, 20_004]))[1]


def test_the_new_zealand_cases_carry_their_caution():
    caution = caveats.caution(Wording(vopbrief.analyse(bundled("hpv_vaccination"))).study)
    for words in ("demonstration", "no basis for policy", "no Māori data", "governance review", "te Tiriti o Waitangi"):
        assert words in caution


EQUAL_GROUPS = {
    "population": {"eligible": 1_000},
    "subgroups": {
        name: {"share": 0.5, "baseline_health": health, "population": 1e5} for name, health in (("A", 60), ("B", 75))
    },
}


def test_a_tie_for_one_perspective_is_not_hidden_by_a_split():
    headline, text = told(totals([0, 1], [0, 20_000], [0, -5_000]))
    assert headline.endswith("too close to be sure of.") and "It is a tie for the health system" in text


def test_rounding_never_becomes_a_finding():
    headline, text = told(totals([0.1, 0.4], [1_000, 7_000], **EQUAL_GROUPS))
    assert headline.startswith("It is a tie") and "no group gains or loses" in text


def test_care_is_displaced_even_if_the_perspective_ignores_the_health_budget():
    case = totals([0, 1], [0, 100_000], [0, 1_000], perspectives={"employer": ["productivity"]}, **EQUAL_GROUPS)
    headline, text = told(case)
    assert "not worth it once the care it displaces is counted" in headline and "every group loses" in text


def test_costs_that_neither_perspective_counts_are_not_passed_off_as_all_of_them():
    case = totals(
        [0, 1],
        [0, 22_000],
        [0, -5_000],
        perspectives={"health_system": ["health_system"], "state": ["health_system", "productivity"]},
    )
    travel = vopbrief.Case(
        **case.model_dump() | {"costs": case.costs | {"travel": {"once": {"Old": 0, "New": 30_000}}}, "judgments": {}}
    )
    assert "Counting only lost work, it saves NZ$5,000 elsewhere." in told(travel)[1]


def test_with_three_options_each_key_figure_names_its_own():
    case = totals([0, "x", 1], [0, 40_000, 50_000], parameters={"x": normal(1, 0.1)})
    health, _, chance = tell(wording_of(case)).key_figures
    assert health.note.startswith("with “New”") and (chance.label, chance.value) == (
        "Chance that “Old” is best",
        "over 99%",
    )


def test_the_gap_widens_if_one_of_two_equally_badly_off_groups_loses():
    groups = {
        name: {"share": share, "baseline_health": health, "population": 1e5}
        for name, share, health in (("A", 0.8, 60), ("B", 0, 60), ("C", 0.2, 70))
    }
    assert "widens" in told(totals([0, 1], [0, 10_000], subgroups=groups, population={"eligible": 1_000}))[1]


def test_a_switch_below_the_edge_of_the_map_is_not_blamed_on_equity():
    assert "every value on the map" not in told(totals([0, 1], [0, 100], **EQUAL_GROUPS))[1]


def test_a_unit_of_harm_brings_a_caution():
    assert "must mean those averted" in caveats.caution(totals([0, 1], [0, 1], effect_unit="DALY"))
    assert "averted" not in caveats.caution(totals([0, 1], [0, 1], effect_unit="deaths avoided"))
