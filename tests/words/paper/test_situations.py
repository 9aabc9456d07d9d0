"""Each situation that a reader may meet, with the sentences worked out by hand."""

import re

import pytest

import vopbrief
from tests.helpers import REFERENCE, advice_case, build, bundled, findings_of, normal, page_one, totals, wording_of
from vopbrief.case.loading import case_content
from vopbrief.words.paper.recommendation import headline
from vopbrief.words.paper.story import story
from vopbrief.words.paper.writing import in_full
from vopbrief.words.style import numbers
from vopbrief.words.style.wording import Wording
from vopbrief.words.topics import break_evens, caveats
from vopbrief.words.topics.perspective import cost_of_the_narrower_view

EQUAL_GROUPS = {
    "population": {"eligible": 1_000},
    "subgroups": {
        name: {"share": 0.5, "baseline_health": health, "population": 1e5} for name, health in (("A", 60), ("B", 75))
    },
}


def told(case, draws=2_000, **judgments):
    findings = findings_of(case, draws, **judgments)
    return headline(Wording(findings)), page_one(findings)


def whose_costs(case, **judgments):
    return in_full(wording_of(case, **judgments)).whose_costs.text


@pytest.mark.parametrize(
    ("name", "must_say"),
    [
        ("cancer_drug", ["Do not fund New drug at £6,200 a month.", "£1,130 a month, a cut of 82%"]),
        ("early_discharge", ["Do not switch from Hospital", "only if we count unpaid care.", "carers would take on"]),
        ("falls", ["for one group only: Frail or over 85", "22,500", "Leaving them out means"]),
        ("five_options", ["Fund Group programme", "Against our choice, Surgery", "less, rather than 3%"]),
        ("hernia", ["too close to call", "at 50%", "Better evidence"]),
        ("outreach", ["Fund Outreach", "extra weight to the health of the worst-off", "total health falls"]),
        ("population_screening", ["Fund Screening", "No single plausible change", "24 million"]),
        ("return_to_work", ["lost work beyond the first months", "If only the first months of lost work counted"]),
    ],
)
def test_page_one_says_what_a_responsible_adviser_must(name, must_say):
    text = page_one(advice_case(name))
    assert [words for words in must_say if words not in text] == []


def test_friction_cost_reverses_the_choice_on_housing_insulation():
    text = page_one(vopbrief.analyse(bundled("housing_insulation")))
    assert "only if we count lost work beyond the first months" in text
    assert re.search(r"only the first months of lost work count, the fair price is only NZ\$4,1\d0 a year", text)


def test_agreement():
    case = totals([0, 1], [0, 5_000], [0, 2_000])
    said, text = told(case)
    assert said == "Fund New."
    assert (
        "Counting health spending and lost work, each healthy year costs NZ$7,000, against a limit of NZ$20,000" in text
    )
    assert "could buy an estimated 250 healthy years, against 1,000 here" in text
    assert "It is the same whichever costs count." in whose_costs(case)


def test_only_society_would_fund():
    case = totals([0, 1.5], [0, 54_900], [0, -68_000], population={"eligible": 1_000})
    (said, text), say = told(case), wording_of(case)
    assert said.startswith(
        "Fund New, at a net cost of NZ$54.9 million for those eligible today. This holds only if we count lost work."
    )
    assert "On the health budget alone, we would advise against it" in text
    assert "under 37% of our estimate, we would advise against it" in text
    assert (
        "But total health would fall. Spent on other care, the health budget's money could buy an estimated 2,740"
        in text
    )
    assert "worse by NZ$43,100 per person when all costs count, or NZ$43.1 million" in cost_of_the_narrower_view(say)[1]
    assert "“Old” if a healthy year is valued below NZ$36,600, and “New”" in " ".join(break_evens.along_judgments(say))


def test_only_the_health_system_would_fund():
    said, text = told(totals([0, 1], [0, 10_000], [0, 40_000]))
    assert said.startswith("Do not fund New. This holds only if we count lost work.")
    assert "under 25% of our estimate, we would advise going ahead" in text


@pytest.mark.parametrize(
    ("savings", "condition"),
    [
        ((8_000, 8_000), "lost work and travel costs."),
        ((30_000, 100), "lost work."),
        ((30_000, 30_000), "lost work or travel costs."),
    ],
)
def test_the_condition_names_only_the_costs_that_are_needed(savings, condition):
    content = case_content(totals([0, 1], [0, 30_000], [0, -savings[0]]))
    content["costs"]["travel"] = {"once": {"Old": 0, "New": -savings[1]}}
    assert f"only if we count {condition}" in told(vopbrief.Case(**content))[0]


def test_the_narrower_perspective_as_the_reference():
    said, text = told(totals([0, 1], [0, 30_000], [0, -40_000]), reference="health_system", decision="societal")
    assert said.startswith("Do not fund New. This holds only if we leave out lost work.")
    assert "If we counted over 25% of the effect on lost work, we would advise going ahead." in text


@pytest.mark.parametrize(
    ("effect", "cost", "action", "words"),
    [
        (1, -500, "Switch from Old to New.", "It should save money."),
        (-1, 500, "Do not fund New.", "The average person loses 1 healthy year"),
        (-0.1, -9_000, "Switch from Old to New.", "The saving comes to NZ$90,000 for each healthy year lost"),
        (-1, -9_000, "Do not switch from Old to New.", "The saving does not make up for that."),
    ],
)
def test_each_quadrant_is_put_in_words_with_no_negative_ratio(effect, cost, action, words):
    said, text = told(totals([0, effect], [0, cost]))
    assert said == action
    assert words in text
    assert "−" not in text


@pytest.mark.parametrize(
    ("spread", "lead"),
    [(100, "It should save money."), (600, "It probably saves money."), (5_000, "roughly pay for itself")],
)
def test_a_saving_is_promised_only_as_firmly_as_the_draws_allow(spread, lead):
    assert lead in told(totals([0, 1], [0, "x"], parameters={"x": normal(-500, spread)}))[1]


def test_a_toss_up_that_would_be_worth_having_free_says_so():
    parameters = {"x": normal(1, 0.3), "price": {"value": 20_000, "role": "price"}}
    assert (
        "If it were free, it would clearly be worth having."
        in told(totals([0, "x"], [0, "price"], parameters=parameters))[1]
    )
    parameters["x"] = normal(1, 2)
    assert "free" not in told(totals([0, "x"], [0, "price"], parameters=parameters))[1]


def test_a_change_that_also_moves_costs_is_not_put_down_to_health_alone():
    def text(cost):
        return told(totals([0, "x"], [0, cost], parameters={"x": {"value": 1, "range": [0.5, 1.5]}}), 1)[1]

    assert "If the health gain were 25% smaller" in text(15_000)
    assert "health gain" not in text("25000 - 10000 * x")


def test_a_near_tie_is_only_just_good_value():
    text = told(totals([0, 1], [0, 19_900]))[1]
    assert "good value, but only just" in text
    assert "If New cost NZ$100 more per person than estimated, we would advise against it" in text


def test_an_exact_tie():
    assert told(totals([0, 1], [0, 20_000]))[0] == "Make no change for now. The case for New is too close to call."


def test_three_strategies():
    said, text = told(totals([0, 1, 2], [0, 10_000, 40_000], [0, 0, -20_000]))
    assert said.startswith("Fund Third. This holds only if we count lost work.")
    assert "On the health budget alone, we would advise New." in text


def test_one_strategy():
    assert told(totals([1], [5]))[0] == "There is only one option, so there is nothing to compare."


def test_one_perspective_is_not_said_to_agree_with_another():
    case = totals([0, 1], [0, 5], [0, 5], perspectives={"insurer": ["health_system", "productivity"]})
    assert whose_costs(case) == "The advice counts health spending and lost work."


def test_the_same_perspective_twice_still_mentions_the_other():
    _, text = told(totals([0, 1], [0, 30_000], [0, -40_000]), reference="health_system")
    assert "Counting lost work too, we would advise going ahead." in text


def test_no_wider_costs_is_not_called_agreement():
    assert whose_costs(totals([0, 1], [0, 5_000])) == (
        "Costs outside the health system were not estimated. "
        "They would have to pass NZ$15,000 per person to change the advice."
    )


def test_no_subgroups_and_no_uncertainty():
    _, text = told(totals([0, 1], [0, 5]))
    assert "cannot put a chance on this" in text
    assert not re.search("group|worst-off|%", text)


def test_a_chance_is_never_certain():
    assert "at over 99%" in told(totals([0, "x"], [0, 5], parameters={"x": normal(1, 0.01)}))[1]
    assert [numbers.chance(share) for share in (0, 0.004, 0.996, 1)] == ["under 1%"] * 2 + ["over 99%"] * 2


@pytest.mark.parametrize(("certainty", "confident"), [(None, False), ("low", False), ("high", True)])
def test_we_are_confident_only_if_the_author_rates_the_evidence(certainty, confident):
    case = totals([0, "x"], [0, 5], parameters={"x": normal(1, 0.01)}, brief={"evidence": {"certainty": certainty}})
    assert ("confident" in told(case)[1]) == confident


def test_equity_weighting_that_changes_the_choice_is_in_the_headline():
    said, text = told(vopbrief.load_case(REFERENCE / "screening_totals.yaml"))
    assert said.startswith("Do not fund Screening. This holds only if we give extra weight to the health of the worst")
    assert "to avoid widening the health gap" in text


def test_a_toss_up_that_priority_brings_about_says_so():
    assert "Without that priority, screening would be ahead." in page_one(
        vopbrief.analyse(bundled("england_screening"))
    )


def test_displaced_care_that_changes_the_choice_is_not_blamed_on_equity():
    said, _ = told(vopbrief.load_case(REFERENCE / "screening_totals.yaml"), wtp=10_000, epsilon=0)
    assert said.endswith("This advice allows for the other care that health spending displaces.")


def test_a_group_that_passes_only_with_priority_is_not_called_plain_good_value():
    said, text = told(totals([0, 1], [0, 25_000], **EQUAL_GROUPS), epsilon=10)
    assert said.endswith("for one group only: A.")
    assert "On cost alone, it is poor value. Each healthy year costs NZ$25,000" in text
    assert "singled out because the worst-off get priority" in text


def test_a_toss_up_for_everyone_does_not_hide_a_group_that_plainly_gains():
    groups = {"A": {"share": 0.5, "set": {"gain": 1.5}}, "B": {"share": 0.5, "set": {"gain": 0.5}}}
    case = totals([0, "gain"], [0, 20_000], parameters={"gain": 1}, subgroups=groups, population={"eligible": 100})
    said, text = told(case)
    assert said == "Fund New, at a net cost of NZ$1 million for those eligible today, for one group only: A."
    assert "75 more healthy years" in text
    assert "Each healthy year costs NZ$13,300" in text
    assert "each healthy year would cost NZ$40,000. Leaving them out means about 25 fewer healthy years" in text


def test_the_price_that_ends_an_offer_to_several_groups_is_the_weakest_groups():
    groups = {name: {"share": 1 / 3, "set": {"gain": gain}} for name, gain in (("A", 2), ("B", 1.5), ("C", -2))}
    parameters = {"gain": 1, "price": {"value": 20_000, "role": "price"}}
    text = told(totals([0, "gain"], [0, "price"], parameters=parameters, subgroups=groups))[1]
    assert "to over NZ$30,000, we would advise against it for at least one of these groups" in text


def test_with_several_options_what_is_turned_down_is_priced():
    text = told(totals([0, 1, 2], [0, 5_000, 35_000]))[1]
    assert "Third would mean about 1,000 more healthy years, but each extra healthy year would cost NZ$30,000" in text


def test_a_switching_point_near_the_reader_gets_more_figures():
    assert "costs NZ$20,004" in told(totals([0, 1], [0, 20_004]))[1]


def test_the_new_zealand_cases_carry_their_caution():
    caution = caveats.caution(Wording(vopbrief.analyse(bundled("hpv_vaccination"))).context)
    for words in ("demonstration", "no basis for policy", "no Māori data", "governance review", "te Tiriti o Waitangi"):
        assert words in caution


def test_a_tie_for_one_perspective_is_not_hidden_by_a_split():
    assert (
        "On the health budget alone, it would be too close to call."
        in told(totals([0, 1], [0, 20_000], [0, -5_000]))[1]
    )


def test_rounding_never_becomes_a_finding():
    said, text = told(totals([0.1, 0.4], [1_000, 7_000], **EQUAL_GROUPS))
    assert said.endswith("too close to call.")
    assert "health gap" not in text


def test_care_is_displaced_even_if_the_perspective_ignores_the_health_budget():
    case = totals([0, 1], [0, 100_000], [0, 1_000], perspectives={"employer": ["productivity"]}, **EQUAL_GROUPS)
    said, text = told(case)
    assert said == "Do not fund New. This advice allows for the other care that health spending displaces."
    assert "could buy an estimated 5,000 healthy years, against 1,000 here" in text


def test_costs_that_neither_perspective_counts_are_not_passed_off_as_all_of_them():
    perspectives = {"health_system": ["health_system"], "state": ["health_system", "productivity"]}
    content = case_content(totals([0, 1], [0, 22_000], [0, -5_000], perspectives=perspectives))
    content["costs"]["travel"] = {"once": {"Old": 0, "New": 30_000}}
    text = told(vopbrief.Case(**content))[1]
    assert "The advice leaves out travel costs." in text
    assert "It would add NZ$30 million to travel costs." in text


def test_a_templates_key_figures_are_about_one_option_that_is_named():
    say = wording_of(totals([0, "x", 1], [0, 40_000, 50_000], parameters={"x": normal(1, 1e-6)}))
    told = story(say, in_full(say), "")
    assert told.headline == "Make no change. No alternative is worth funding, and the closest is New."
    assert told.figures_heading == "With New"
    assert [each.value for each in told.key_figures][1:] == ["NZ$40,000", "NZ$40 million", "Under 1%"]
    assert list(told.answers) == ["perspective", "equity", "budget", "change"]


def test_the_gap_widens_if_one_of_two_equally_badly_off_groups_loses():
    groups = {
        name: {"share": share, "baseline_health": health, "population": 1e5}
        for name, share, health in (("A", 0.8, 60), ("B", 0, 60), ("C", 0.2, 70))
    }
    say = wording_of(totals([0, 1], [0, 10_000], subgroups=groups, population={"eligible": 1_000}))
    assert "would widen" in in_full(say).notes["equity"].text


def test_a_switch_below_the_edge_of_the_map_is_not_blamed_on_equity():
    said = break_evens.along_judgments(wording_of(totals([0, 1], [0, 100], **EQUAL_GROUPS)))
    assert said
    assert "every value on the map" not in " ".join(said)


def test_a_unit_of_harm_brings_a_caution():
    assert "must mean those averted" in caveats.caution(totals([0, 1], [0, 1], effect_unit="DALY"))
    assert "averted" not in caveats.caution(totals([0, 1], [0, 1], effect_unit="deaths avoided"))


def test_no_discount_is_called_futile_while_another_price_could_do_it():
    prices = {"drug": {"value": 5_000, "role": "price"}, "test": {"value": 200, "role": "price"}}
    text = told(totals([0, 0.1], [0, "drug + test"], parameters=prices), wtp=30_000)[1]
    assert "fell to NZ$2,800" in text
    assert "discount is enough" not in text


def test_a_free_option_has_a_highest_price():
    case = totals([0, 0.1], [0, "price"], parameters={"price": {"value": 0, "role": "price"}})
    assert findings_of(case).advice.action.price == pytest.approx(0.1 * case.judgments.wtp)


def test_a_lever_at_an_exact_tie_points_the_way_that_breaks_it():
    case = totals([0, 0.1, "gain"], [0, 1_000, 4_000], parameters={"gain": 0.2})
    (lever,) = [each for each in findings_of(case, wtp=30_000).advice.levers if each.name == "gain"]
    assert (lever.becomes, lever.rises) == ("Third", True)


@pytest.mark.parametrize(
    ("population", "must_say"),
    [
        ({"eligible": 10_000}, "ver 30 years"),
        ({"eligible": 10_000, "new_per_year": 1_000, "decision_years": 10}, "next 30 years"),
        ({"eligible": 10_000, "rollout": [0.5]}, "Only 5,000 people start within those five years."),
    ],
)
def test_totals_say_whose_years_and_which_people_they_cover(population, must_say):
    content = case_content(vopbrief.load_case("housing_insulation"))
    for group in content["subgroups"].values():
        group.pop("uptake", None)
    assert must_say in told(build(**content | {"population": population}), draws=200)[1]
