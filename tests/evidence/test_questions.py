"""Whatever could turn the verdict is asked, and the true answer, given to the letter, leads to the right numbers."""

import pytest

import vopbrief
from tests.helpers import imported
from vopbrief.evidence.choices import read_choices
from vopbrief.evidence.questions import merged
from vopbrief.evidence.sources import Evidence, File

ROWS = [[100, 1.1, 250, 1.5], [120, 1.2, 270, 1.4], [110, 1.3, 290, 1.9]]
HEADINGS = "cost_Old,QALYs_Old,cost_New,QALYs_New"


def table(headings, change=lambda row: row):
    return "\n".join([headings, *(",".join(map(str, change(row))) for row in ROWS)]) + "\n"


def increments(row):
    return [row[2] - row[0], row[3] - row[1]]


def long_table(headings, *versions):
    rows = [
        [*start, draw, name, *row[at : at + 2]]
        for start in versions
        for draw, row in enumerate(ROWS)
        for name, at in (("Old", 0), ("New", 2))
    ]
    return "\n".join([headings, *(",".join(map(str, row)) for row in rows)])


def assert_right(outcomes):
    costs, effects = outcomes.mean.cost["societal"], outcomes.mean.effect
    assert (costs[1] - costs[0], effects[1] - effects[0], outcomes.draws) == (pytest.approx(160), pytest.approx(0.4), 3)


ASKED = {
    "deaths": (table("cost_Old,deaths_Old,cost_New,deaths_New", lambda r: [r[0], 3 - r[1], r[2], 3 - r[3]]), "Yes"),
    "QALYs lost": (
        table("cost Old,QALYs lost Old,cost New,QALYs lost New", lambda r: [r[0], 3 - r[1], r[2], 3 - r[3]]),
        "Yes",
    ),
    "incremental DALYs": (table("Incremental cost,Incremental DALYs", increments), "No"),
    "a cohort": (table(HEADINGS, lambda row: [1_000 * each for each in row]), "1,000 people"),
    "a note on scale": (
        "All costs in £000s\n" + table(HEADINGS, lambda r: [r[0] / 1e3, r[1], r[2] / 1e3, r[3]]),
        "Yes",
    ),
    "one cost and effect": (table("Cost,QALYs", increments), "Yes"),
    "headings that repeat": (table("Cost,QALYs,Cost,QALYs"), "Yes"),
    "two effects": (table(f"{HEADINGS},QALY Old", lambda row: [*row, 9]), '"QALYs_Old"'),
    "two blocks": (table(HEADINGS) + "\n" + table(HEADINGS, lambda row: [2 * each for each in row]), "A2:D4"),
    "an unknown strategy column": (long_table("i,drug,cost,qalys", []).replace("i,", "sim,", 1), "The name"),
    "a scenario": (long_table("scenario,draw,strategy,cost,effect", ["Base"], ["Other"]), '"Base"'),
}


@pytest.mark.parametrize("kind", ASKED)
def test_the_true_answer_leads_to_the_right_numbers(kind):
    data, truth = ASKED[kind]
    with pytest.raises(vopbrief.InputError) as asked:
        imported(data)
    (question,) = asked.value.problems
    (answer,) = [each for each in question.answers if each.words.startswith(truth)]
    assert_right(imported(data, **merged({}, answer.choices)))


@pytest.mark.parametrize(
    "data",
    [
        table("dCost,dQALY", increments),
        table("ΔC,ΔE", increments),
        table("IncCost,IncQALYs", increments),
        table("Incremental cost (£),DALYs averted", increments),
        table("Cost Usual,QALYs Usual,Inc. cost,Inc. QALYs", lambda row: [*row[:2], *increments(row)]),
        table("cost_Weight loss,QALYs_Weight loss,cost_Falls,QALYs_Falls"),
        table("Cost Old (£m),QALYs Old,Cost New (£m),QALYs New", lambda r: [r[0] / 1e6, r[1], r[2] / 1e6, r[3]]),
    ],
    ids=lambda data: data.partition("\n")[0],
)
def test_what_is_plain_is_not_asked(data):
    assert_right(imported(data))


def test_increments_may_be_chained():
    data = table("Cost B vs A,QALYs B vs A,Cost C vs B,QALYs C vs B")
    assert imported(data).mean.cost["societal"].tolist() == [0, 110, 380]


def test_a_second_cost_beside_a_lone_strategy_is_not_taken_for_an_input():
    with pytest.raises(vopbrief.InputError, match="cost_New"):
        imported(table("cost_Old,QALYs_Old,cost_New", lambda row: row[:3]))


def test_a_missing_draw_is_never_passed_over():
    lines = [f"sim,{HEADINGS}", *(f"{draw},{100 + draw**2},1.{draw},250,1.5" for draw in range(1, 10))]
    assert "the draw numbers skip at psa.csv, row 5" in imported("\n".join(lines[:4] + lines[5:])).notices[0]
    with pytest.raises(vopbrief.InputError, match="row 5: The row is empty"):
        imported("\n".join([*lines[:4], ",,,,", *lines[5:]]))


def test_saved_choices_that_meet_a_longer_run_say_so():
    data = "\n".join([HEADINGS, *(f"{100 + draw**2},1.{draw},250,1.5" for draw in range(30))])
    assert "more draws under A2:D11 were left out" in imported(data, range="A2:D11").notices[0]


def test_saved_choices_repeat_an_import():
    evidence = Evidence({"draws": File("psa.csv", table(f"{HEADINGS},p", lambda row: [*row, row[1] / 7]).encode())})
    saved = read_choices(evidence.settled_choices.text().encode(), "choices.yaml")
    assert evidence.choosing(saved).open([]).digest == evidence.open([]).digest
