"""Finding a workbook's results, switch, prices and rates, however they are laid out."""

import pytest

import vopbrief
from tests.helpers import command
from tests.workbooks import evidence_of, loaded, refusal_of, rows, saved, two_arms
from vopbrief.evidence.choices import read_choices
from vopbrief.evidence.sources import Evidence, File
from vopbrief.resources import EXAMPLE_WORKBOOK

OLD_COST, NEW_COST, OLD_QALYS, NEW_QALYS = "=50*2", "=100+900", "=1+1", "=2+0.5"
LAYOUTS = {
    "strategies across": rows(
        "B2",
        [None, "New", "Usual care", "Incremental"],
        ["Drug costs", "=800+0", "=10+0", "=C3-D3"],
        ["Total costs (£)", NEW_COST, OLD_COST, "=C4-D4"],
        ["Life years", "=3+1", "=3+0", "=C5-D5"],
        ["Total QALYs", NEW_QALYS, OLD_QALYS, "=C6-D6"],
        ["Total QALYs (undiscounted)", "=3+0.5", "=2+0.5"],
    ),
    "a misspelt difference": rows(
        "A1",
        [None, "Eff", "Cost"],
        ["Usual care", OLD_QALYS, OLD_COST],
        ["New", NEW_QALYS, NEW_COST],
        ["diffence", "=B3-B2", "=C3-C2"],
    ),
    "a live row": rows(
        "A1",
        ["Usual care", None, "New"],
        ["Cost", "QALYs", "Cost", "QALYs"],
        [OLD_COST, OLD_QALYS, NEW_COST, NEW_QALYS],
    ),
    "a list": rows(
        "A1",
        ["Cost of Usual care", OLD_COST],
        ["Cost of New", NEW_COST],
        ["QALYs with Usual care", OLD_QALYS],
        ["QALYs with New", NEW_QALYS],
    ),
    "a section each": rows(
        "A1",
        ["Usual care"],
        ["Total cost", OLD_COST],
        ["Total QALYs", OLD_QALYS],
        [],
        ["New"],
        ["Total cost", NEW_COST],
        ["Total QALYs", NEW_QALYS],
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_results_are_found_in_any_usual_layout(layout):
    outcomes = vopbrief.simulate(loaded(saved({"S": LAYOUTS[layout]})), 2)
    assert outcomes.strategies == ("Usual care", "New")
    assert (outcomes.mean.cost["health_system"].tolist(), outcomes.mean.effect.tolist()) == ([100, 1_000], [2, 2.5])


@pytest.mark.parametrize(
    "costs",
    [
        [
            ["NHS costs", OLD_COST, NEW_COST],
            ["Productivity costs", "=40+0", "=10+0"],
            ["Total costs", "=B3+B4", "=C3+C4"],
        ],
        [["Total costs", "=100+B4", "=1000+C4"], ["Informal care costs", "=40+0", "=10+0"]],
        [["Health care costs", OLD_COST, NEW_COST], ["Societal costs", "=B3+40", "=C3+10"]],
    ],
)
def test_wider_costs_are_never_called_the_health_systems(costs):
    outcomes = vopbrief.simulate(
        loaded(saved({"S": rows("A1", [None, "Old", "New"], ["QALYs", OLD_QALYS, NEW_QALYS], *costs)})), 2
    )
    assert {name: each.tolist() for name, each in outcomes.mean.cost.items()} == {
        "health_system": [100, 1_000],
        "societal": [140, 1_010],
    }


def test_dalys_are_a_harm_and_a_cohorts_totals_are_asked_about():
    data = saved({"S": rows("A1", [None, "Cost", "DALYs"], ["Old", OLD_COST, "=9000+0"], ["New", NEW_COST, "=8000+0"])})
    assert "For 1,000 people: --per 1000" in refusal_of(data)
    assert vopbrief.simulate(loaded(data, per=1_000), 2).mean.effect.tolist() == [-9, -8]


def table(*lines):
    return saved({"S": rows("A1", *lines)})


def answering(data, words):
    with pytest.raises(vopbrief.InputError) as asked:
        loaded(data)
    choices = next(each.choices for each in asked.value.problems[0].answers if each.words.startswith(words))
    return vopbrief.simulate(loaded(data, **choices), 2)


@pytest.mark.parametrize("icer", ["=(B3+C3-B2-C2)/(D3-D2)", None])
@pytest.mark.parametrize("other", ["Hospital costs", "Administration"])
def test_costs_that_nothing_adds_up_are_asked_about(icer, other):
    data = table(
        [None, "Drug costs", other, "QALYs", "ICER"],
        ["Old", 0, OLD_COST, OLD_QALYS],
        ["New", "=B9*1", "=40+0", NEW_QALYS, icer],
        *[[]] * 5,
        ["Price", 960],
    )
    outcomes = answering(data, "All of")
    assert outcomes.mean.cost["health_system"].tolist() == [100, 1_000]
    assert not any("ICER" in each for each in outcomes.notices)


def test_the_workbooks_own_ratio_checks_the_reading():
    def with_ratio(heading, old, new, formula):
        return table([None, "Cost", heading, "ICER"], ["Old", OLD_COST, old], ["New", NEW_COST, new, formula])

    harm = answering(with_ratio("Effect", "=0.7+0", "=0.2+0", "=(B3-B2)/(C2-C3)"), "Less is better")
    assert harm.mean.effect.tolist() == [-0.7, -0.2]
    weighted = answering(with_ratio("QALYs", OLD_QALYS, NEW_QALYS, "=(B3-B2)/(C3-C2)/1.2"), "These cells")
    assert any(
        "ICER in S!D3 is 1,500, but the cells taken as its results give 1,800" in each for each in weighted.notices
    )
    for formula in ("=(B2-B3)/(C3-C2)", "=1000*(B3-B2)/(C3-C2)", "=B3/C3"):
        assert loaded(with_ratio("QALYs", OLD_QALYS, NEW_QALYS, formula)).strategies == ("Old", "New")


@pytest.mark.parametrize("heading", ["QALYs lost", "QALY loss", "QALY decrement", "Life years lost"])
def test_health_that_is_lost_is_a_harm(heading):
    data = table([None, "Cost", heading], ["Old", OLD_COST, "=0.7+0"], ["New", NEW_COST, "=0.2+0"])
    assert vopbrief.simulate(loaded(data), 2).mean.effect.tolist() == [-0.7, -0.2]


def test_a_small_cohort_is_known_by_its_results_growing_with_it():
    lines = [[None, "Cost", "QALYs"], ["Old", "=B5*7", "=B5*0.5"], ["New", "=B5*9", "=B5*0.75"]]
    assert answering(table(*lines, [], ["Cohort size", 100]), "For 100").mean.effect.tolist() == [0.5, 0.75]


def test_utilities_beside_life_years_are_asked_about():
    lines = [[None, "Cost", "Life years", "Utility"], ["Old", OLD_COST, "=3+0", OLD_QALYS]]
    assert 'for 2.5 in "Utility"' in refusal_of(table(*lines, ["New", NEW_COST, "=4+0", NEW_QALYS]))


def test_results_at_the_foot_of_each_trace_are_found_from_the_ratio():
    arms = {"Old": {"B9": OLD_COST, "C9": OLD_QALYS}, "New": {"B9": NEW_COST, "C9": NEW_QALYS}}
    data = saved(arms | {"Results": rows("A1", ["ICER", "=(New!B9-Old!B9)/(New!C9-Old!C9)"])})
    outcomes = vopbrief.simulate(loaded(data), 2)
    assert (outcomes.strategies, outcomes.mean.effect.tolist()) == (("Old", "New"), [2, 2.5])


def test_a_net_price_follows_the_discount_that_is_set():
    inputs = rows("A1", ["List price", 1_000], ["PAS discount", 0.25], ["Net price", "=B1*(1-B2)"])
    case = loaded(saved(two_arms(inputs, "=B3", "=0.5+RAND()/10"))).edited({"Model!B2": 0.4})
    outcomes = vopbrief.simulate(case, 2)
    assert outcomes.mean.cost["health_system"].tolist() == pytest.approx([100, 700])
    assert not any(each.startswith("Warning") for each in outcomes.notices)


def test_a_title_can_say_that_the_costs_are_societys():
    lines = [[None, "Cost", "QALYs"], ["Old", OLD_COST, OLD_QALYS], ["New", NEW_COST, NEW_QALYS]]
    outcomes = vopbrief.simulate(loaded(table(["Results, societal perspective"], [], *lines)), 2)
    assert (list(outcomes.costs), outcomes.knows_health_costs) == (["societal"], False)


DRAW = "NORMINV(RAND(),0.5,0.1)"


@pytest.mark.parametrize(
    ("cells", "base_case", "probabilistic"),
    [
        ({"B1": 0, "B3": f"=IF(B1=1,{DRAW},0.5)"}, {}, {"Model!B1": 1}),
        ({"B1": 1, "B3": f"=IF(B1=1,{DRAW},0.5)"}, {"Model!B1": 0}, {"Model!B1": 1}),
        ({"B1": True, "B3": f"=IF(B1,0.5,{DRAW})"}, {}, {"Model!B1": False}),
        ({"B1": "DSA", "B3": f'=IF(B1="PSA",{DRAW},0.5)'}, {}, {"Model!B1": "PSA"}),
        ({"B1": "Deterministic", "B3": f'=IF(B1="Deterministic",0.5,{DRAW})'}, {}, {"Model!B1": "Probabilistic"}),
        (
            {"B1": "Yes", "C1": '=IF(B1="Yes",2,1)', "B3": f"=CHOOSE(C1,0.5,{DRAW})"},
            {"Model!B1": "Deterministic"},
            {"Model!B1": "Yes"},
        ),
        ({"B1": 1, "C3": 0.5, "D3": f"={DRAW}", "B3": "=INDEX(C3:D3,B1)"}, {}, {"Model!B1": 2}),
        (
            {"C2": 1, "B2": "=CHOOSE(C2,900,900+RAND())", "C3": 1, "B3": f"=CHOOSE(C3,0.5,0.4,{DRAW})"},
            {},
            {"Model!C2": 2, "Model!C3": 3},
        ),
        (
            {
                "B1": 0,
                "C2": 0,
                "B2": "=IF(AND(B1=1,C2=1),900+RAND(),900)",
                "C3": 1,
                "B3": f"=IF(AND(B1=1,C3=1),{DRAW},0.5)",
            },
            {},
            {"Model!B1": 1},
        ),
        ({"B1": 1, "B3": f"=CHOOSE(B1,{DRAW},0.3,0.7,0.5)"}, {"Model!B1": 4}, {"Model!B1": 1}),
        ({"B1": "=FALSE()", "B3": f"=IF(B1,{DRAW},0.5)"}, {}, {"Model!B1": True}),
        ({"A1": "Run PSA", "B1": 0, "D3": f"={DRAW}", "B3": "=B1*D3+(1-B1)*0.5"}, {"Model!B1": 0}, {"Model!B1": 1}),
        ({"B3": 0.5, "D2": "=NORMINV(RAND(),900,9)", "D3": f"={DRAW}"}, {}, {"Model!B2:B3": "='Model'!D2:D3"}),
    ],
)
def test_the_switch_is_found_however_it_is_written(cells, base_case, probabilistic):
    evidence = evidence_of(saved(two_arms({"B2": 900} | cells)))
    found = evidence.model_proposal.content["model"]
    assert (found["base_case"], found["probabilistic"]) == (base_case, probabilistic)
    outcomes = vopbrief.simulate(evidence.open([]), 4_000)
    assert (outcomes.base_case.effect[1], outcomes.effect[1].std()) == (1.5, pytest.approx(0.1, rel=0.05))


def test_random_cells_with_no_switch_found_are_warned_of():
    model = loaded(saved(two_arms({"B2": 900, "B3": 0.5, "Z99": "=RAND()"})))
    assert any("no switch for them was found" in notice for notice in model.source.notices)


def test_the_examples_price_and_rates_are_found_and_its_saved_choices_leave_nothing_to_find():
    evidence = Evidence({"draws": File("example.xlsx", EXAMPLE_WORKBOOK.read_bytes())})
    found = evidence.model_proposal.content["model"]
    assert found["parameters"] == {"price": {"cell": "Inputs!B18", "role": "price"}}
    assert found["discount"] == {"costs": "Inputs!B4", "effects": "Inputs!B5"}
    again = Evidence(evidence.files, read_choices(evidence.settled_choices.text().encode(), "choices.yaml"))
    assert again.open([]).digest == evidence.open([]).digest


def test_saved_draws_are_still_read_with_a_notice_that_the_model_can_be_run():
    lines = [[n, 100 + n % 7, 1 + n % 5 / 10, 1_000 + n % 11, 1.5 + n % 3 / 10] for n in range(1, 61)]
    draws = rows("A1", ["Trial", "Cost Old", "QALYs Old", "Cost New", "QALYs New"], *lines)
    data = saved(two_arms({"B1": 0, "B2": 900, "B3": f"=IF(B1=1,{DRAW},0.5)"}, PSA=draws))
    outcomes = Evidence({"draws": File("model.xlsx", data)}).open([])
    assert outcomes.draws == 60
    assert any("--model" in notice for notice in outcomes.notices)


@pytest.mark.slow
def test_from_the_command_line_to_a_result_folder_that_verifies(tmp_path):
    checked = command("check", EXAMPLE_WORKBOOK, "--model", "--save-choices", "choices.yaml", cwd=tmp_path)
    assert "Stored by Excel" in checked.stdout
    options = "--choices", "choices.yaml", "--draws", "500", "--wtp", "30000", "--set", "rr_drug=0.7"
    assert "Seek a price" in command("run", EXAMPLE_WORKBOOK, *options, cwd=tmp_path).stdout
    assert command("verify", "results", cwd=tmp_path).returncode == 0


def test_a_table_that_is_sorted_by_its_results_is_never_taken():
    plain = rows("A1", [None, "Cost", "QALYs"], ["Old", OLD_COST, OLD_QALYS], ["New", NEW_COST, NEW_QALYS])
    lines = [
        [f"=INDEX(Arms!{column}2:{column}3,MATCH(SMALL(Arms!B2:B3,{rank}),Arms!B2:B3,0))" for column in "ABC"]
        for rank in (1, 2)
    ]
    data = saved({"Results": rows("A1", [None, "Cost", "QALYs"], *lines), "Arms": plain})
    assert evidence_of(data).model_proposal.content["model"]["results"]["New"]["effect"] == "Arms!C3"
    cells = {
        name: {"effect": f"Results!C{row}", "costs": {"health_system": f"Results!B{row}"}}
        for name, row in (("Old", 2), ("New", 3))
    }
    assert "Its table is sorted" in refusal_of(data, {"results": cells})


def test_costs_in_thousands_under_merged_headings_with_a_typed_zero():
    cells = rows(
        "A1",
        [None, "Total costs (£'000)", None, "QALYs"],
        [None, "Undiscounted", "Discounted", "Undiscounted", "Discounted"],
        ["No treatment", 0, 0, "=2+1", OLD_QALYS],
        ["New", "=1+1", "=1+0.5", "=3+1", NEW_QALYS],
    )
    mean = vopbrief.simulate(loaded(saved({"S": cells})), 2).mean
    assert (mean.cost["health_system"].tolist(), mean.effect.tolist()) == ([0, 1_500], [2, 2.5])


def test_the_price_to_negotiate_is_the_one_that_is_paid():
    inputs = rows("A2", ["List price", 5_000], ["Health gain", 0.5], ["PAS discount", 0.4], ["Net price", "=B2*(1-B4)"])
    assert loaded(saved(two_arms(inputs, "=B5"))).parameters["price"].value == 3_000
    folded_in = loaded(saved(two_arms(inputs, "=2*B2*(1-B4)")))
    assert any("before the discount of 40%" in notice for notice in folded_in.source.notices)


def test_a_drop_down_that_is_set_to_society_is_asked_about():
    data = saved(two_arms({"B1": "Societal", "B2": 900, "B3": 0.5}, '=B2-IF(B1="NHS and PSS",0,700)'))
    (question,) = evidence_of(data).model_proposal.problems
    assert (
        vopbrief.simulate(loaded(data, question.answers[0].choices["model"]), 2).mean.cost["health_system"][1] == 1_000
    )
