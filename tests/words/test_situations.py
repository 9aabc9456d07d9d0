"""Each situation that a reader may meet, with the sentences worked out by hand."""

import re

import pytest

import vopbrief
from tests.helpers import REFERENCE, advice_case, bundled, normal, totals, wording_of
from vopbrief.words import caveats, numbers, switching
from vopbrief.words.perspective import cost_of_the_narrower_view
from vopbrief.words.story import tell
from vopbrief.words.wording import Wording

EQUAL_GROUPS = {
    "population": {"eligible": 1_000},
    "subgroups": {
        name: {"share": 0.5, "baseline_health": health, "population": 1e5} for name, health in (("A", 60), ("B", 75))
    },
}


def sentences(say):
    story = tell(say)
    return story.headline, " ".join(
        [*story.summary, *(line for answer in story.answers.values() for line in answer.sentences)]
    )


def told(case, draws=2_000, **judgments):
    return sentences(wording_of(case, draws, **judgments))


@pytest.mark.parametrize(
    ("name", "headline", "must_say"),
    [
        ("cancer_drug", "Do not fund “New drug” at £6,200 a month", ["£1,100 a month (a cut of 82%)"]),
        ("early_discharge", "Do not adopt “Early discharge” if we count unpaid care", ["Unpaid carers would take on"]),
        ("falls", "Fund it only for the group “Frail or over 85”", ["22,500 people"]),
        ("five_options", "Fund “Group programme”, but it is a close call against “Surgery”", ["a year, not 3%"]),
        ("hernia", "It is too close to call", ["is 50%", "Better evidence"]),
        ("outreach", "Fund “Outreach” if fairness to the worst-off comes first", ["Total health falls"]),
        ("population_screening", "Fund “Screening”", ["robust", "24 million people", "hours of good health"]),
        ("return_to_work", "only if we count all the working time that it saves", ["until the worker is replaced"]),
    ],
)
def test_page_one_says_what_a_responsible_adviser_must(name, headline, must_say):
    said, text = sentences(Wording(advice_case(name)))
    assert headline in said and [words for words in must_say if words not in text] == []


def test_friction_cost_reverses_the_choice_on_housing_insulation():
    headline, text = sentences(Wording(vopbrief.analyse(bundled("housing_insulation"))))
    assert "only if we count all the working time that it saves" in headline
    assert "If lost work counted only until the worker is replaced, as in some countries, do not fund it." in text


def test_agreement():
    headline, text = told(totals([0, 1], [0, 5_000], [0, 2_000]))
    assert headline == "Fund “New”: it is good value for money."
    assert "It costs the health system NZ$5,000 more a person, and costs a further NZ$2,000 in lost work." in text
    assert "The advice is the same on the health budget alone." in text and "worth under NZ$7,000" in text
    assert "would gain 1,000 healthy years. Other patients would lose 250 healthy years" in text


def test_agreement_against():
    assert told(totals([0, 1], [0, 50_000], [0, -2_000]))[0].startswith("Do not fund “New”: it gives too little")


def test_only_society_would_fund():
    say = wording_of(totals([0, 1.5], [0, 54_900], [0, -68_000], population={"eligible": 1_000}))
    headline, text = sentences(say)
    assert headline == "Fund “New” if we count lost work. It is not worth it on the health budget alone."
    assert "valued at under 37% of our estimate, do not fund it" in text
    assert "other patients would lose more health than recipients gain, by 1,200 healthy years" in text
    assert "worse by NZ$43,100 a person when all costs count, or NZ$43.1 million" in cost_of_the_narrower_view(say)[0]
    assert "“Old” if a healthy year is valued below NZ$36,600, and “New”" in " ".join(switching.along_judgments(say))


def test_only_the_health_system_would_fund():
    headline, text = told(totals([0, 1], [0, 10_000], [0, 40_000]))
    assert headline == "Do not fund “New” if we count lost work. On the health budget alone, it would be worthwhile."
    assert "valued at under 25% of our estimate, fund it" in text


def test_the_narrower_perspective_as_the_reference():
    headline, text = told(totals([0, 1], [0, 30_000], [0, -40_000]), reference="health_system", decision="societal")
    assert headline == "Do not fund “New” on the health budget alone. When all costs count, it would be worthwhile."
    assert "If we also counted over 25% of the effect on lost work, fund it." in text


@pytest.mark.parametrize(
    ("effect", "cost", "headline", "words"),
    [
        (1, -500, "Adopt “New”: it improves health", "saves the health system NZ$500"),
        (-1, 500, "Do not fund “New”: it costs more and leaves health worse", "each patient about 1 healthy year"),
        (-0.1, -9_000, "Adopt “New”: the money saved would buy more", "NZ$90,000 saved for each healthy year given up"),
        (-1, -9_000, "Do not adopt “New”: the saving does not make up", "short of the NZ$20,000 needed"),
    ],
)
def test_each_quadrant_is_put_in_words_with_no_negative_ratio(effect, cost, headline, words):
    said, text = told(totals([0, effect], [0, cost]))
    assert said.startswith(headline) and words in text and "−" not in text


def test_a_near_tie_is_called_close():
    headline, text = told(totals([0, 1], [0, 19_900]))
    assert headline == "Fund “New”, but it is a close call." and "a further NZ$100 a person, do not fund" in text
    assert "close call" in told(totals([0, "x"], [0, 18_000], parameters={"x": normal(1, 0.3)}))[0]
    assert "close" not in told(totals([0, "x"], [0, 18_000], parameters={"x": normal(1, 0.01)}))[0]


def test_an_exact_tie():
    assert told(totals([0, 1], [0, 20_000]))[0].startswith("It is a tie between “New” and “Old”.")


def test_three_strategies():
    headline, text = told(totals([0, 1, 2], [0, 10_000, 40_000], [0, 0, -20_000]))
    assert headline == "Fund “Third” if we count lost work. On the health budget alone, “New” is better value."
    assert "If a healthy year were worth under NZ$10,000, choose “New”." in text


def test_one_strategy():
    assert told(totals([1], [5]))[0] == "There is only one option, so there is nothing to compare."


def test_one_perspective_is_not_said_to_agree_with_another():
    _, text = told(totals([0, 1], [0, 5], [0, 5], perspectives={"insurer": ["health_system", "productivity"]}))
    assert "Health spending and lost work." in text and "is the same" not in text


def test_the_same_perspective_twice_still_mentions_the_other():
    _, text = told(totals([0, 1], [0, 30_000], [0, -40_000]), reference="health_system")
    assert "Counting lost work too, the choice would be “New”." in text


def test_no_wider_costs_is_not_called_agreement():
    headline, text = told(totals([0, 1], [0, 5_000]))
    assert "includes no costs outside the health system" in text and "pass NZ$15,000 a person to matter" in text
    assert not re.search("agree|both|[Ss]ociety|is the same", headline + text)


def test_no_subgroups_and_no_uncertainty():
    _, text = told(totals([0, 1], [0, 5]))
    assert "cannot put a chance on this" in text and not re.search("group|worst-off|%", text)


def test_a_chance_is_never_certain():
    assert "is over 99%" in told(totals([0, "x"], [0, 5], parameters={"x": normal(1, 0.01)}))[1]
    assert [numbers.chance(share) for share in (0, 0.004, 0.996, 1)] == ["under 1%"] * 2 + ["over 99%"] * 2


def test_equity_weighting_that_changes_the_choice_is_in_the_headline():
    headline, text = told(vopbrief.load_case(REFERENCE / "screening_totals.yaml"))
    assert headline.startswith("Do not fund “Screening”, given the priority placed on the worst-off.")
    assert "“Most deprived” would lose" in text and "the price of not widening the health gap" in text


def test_a_toss_up_that_priority_brings_about_says_so():
    headline, _ = sentences(Wording(vopbrief.analyse(bundled("england_screening"))))
    assert headline.endswith("Without priority for the worst-off, “Screening” would be ahead.")


def test_displaced_care_that_changes_the_choice_is_not_blamed_on_equity():
    headline, _ = told(vopbrief.load_case(REFERENCE / "screening_totals.yaml"), wtp=10_000, epsilon=0)
    assert headline == "Fund “Screening”, given the care that health spending displaces elsewhere."


def test_a_group_that_passes_only_with_priority_is_not_called_plain_good_value():
    headline, text = told(totals([0, 1], [0, 25_000], **EQUAL_GROUPS), epsilon=10)
    assert headline.endswith("only for the group “A”, for whom it is good value with priority for the worst-off.")
    assert "NZ$25,000 for each healthy year, against a limit of NZ$20,000. But it passes if the health of" in text


def test_a_toss_up_for_everyone_does_not_hide_a_group_that_plainly_gains():
    groups = {"A": {"share": 0.5, "set": {"gain": 1.5}}, "B": {"share": 0.5, "set": {"gain": 0.5}}}
    case = totals([0, "gain"], [0, 20_000], parameters={"gain": 1}, subgroups=groups, population={"eligible": 100})
    headline, text = told(case)
    assert headline.startswith("Fund “New” for the group “A”") and headline.endswith("it is too close to call.")
    assert "Those 50 people would gain 75 healthy years" in text and "NZ$13,300 for each healthy year" in text


def test_with_several_options_the_last_step_is_priced():
    text = told(totals([0, 1, 2], [0, 5_000, 20_000]))[1]
    assert "Each healthy year that it adds to those from “New” costs NZ$15,000." in text


def test_a_switching_point_near_the_reader_gets_more_figures():
    assert "worth over NZ$20,004" in told(totals([0, 1], [0, 20_004]))[1]


def test_the_new_zealand_cases_carry_their_caution():
    caution = caveats.caution(Wording(vopbrief.analyse(bundled("hpv_vaccination"))).study)
    for words in ("demonstration", "no basis for policy", "no Māori data", "governance review", "te Tiriti o Waitangi"):
        assert words in caution


def test_a_tie_for_one_perspective_is_not_hidden_by_a_split():
    headline, text = told(totals([0, 1], [0, 20_000], [0, -5_000]))
    assert headline.endswith("On the health budget alone, it is a tie.") and "would be “Old”" not in text


def test_rounding_never_becomes_a_finding():
    headline, text = told(totals([0.1, 0.4], [1_000, 7_000], **EQUAL_GROUPS))
    assert headline.startswith("It is a tie") and "health gap" not in text


def test_care_is_displaced_even_if_the_perspective_ignores_the_health_budget():
    case = totals([0, 1], [0, 100_000], [0, 1_000], perspectives={"employer": ["productivity"]}, **EQUAL_GROUPS)
    headline, text = told(case)
    assert headline.startswith("Do not fund “New”, given the care") and "all the groups lose health" in text


def test_costs_that_neither_perspective_counts_are_not_passed_off_as_all_of_them():
    perspectives = {"health_system": ["health_system"], "state": ["health_system", "productivity"]}
    case = totals([0, 1], [0, 22_000], [0, -5_000], perspectives=perspectives)
    travel = vopbrief.Case(
        **case.model_dump() | {"costs": case.costs | {"travel": {"once": {"Old": 0, "New": 30_000}}}, "judgments": {}}
    )
    text = told(travel)[1]
    assert "The advice leaves out travel costs." in text and "Travel costs would rise by NZ$30 million" in text


def test_with_three_options_the_key_figures_are_about_one_that_is_named():
    story = tell(wording_of(totals([0, "x", 1], [0, 40_000, 50_000], parameters={"x": normal(1, 0.1)})))
    assert story.headline.startswith("Keep “Old”") and story.figures_heading == "If “New” were funded"
    assert (story.key_figures[-1].label, story.key_figures[-1].value) == ("Chance it is the best value", "Under 1%")


def test_the_gap_widens_if_one_of_two_equally_badly_off_groups_loses():
    groups = {
        name: {"share": share, "baseline_health": health, "population": 1e5}
        for name, share, health in (("A", 0.8, 60), ("B", 0, 60), ("C", 0.2, 70))
    }
    assert "widens" in told(totals([0, 1], [0, 10_000], subgroups=groups, population={"eligible": 1_000}))[1]


def test_a_switch_below_the_edge_of_the_map_is_not_blamed_on_equity():
    said = switching.along_judgments(wording_of(totals([0, 1], [0, 100], **EQUAL_GROUPS)))
    assert said and "every value on the map" not in " ".join(said)


def test_a_unit_of_harm_brings_a_caution():
    assert "must mean those averted" in caveats.caution(totals([0, 1], [0, 1], effect_unit="DALY"))
    assert "averted" not in caveats.caution(totals([0, 1], [0, 1], effect_unit="deaths avoided"))
