"""Every file in tests/reference/imports/misread gives the result in its README, and so do others of its kind."""

import io
import warnings

import numpy as np
import pandas as pd
import pytest
import xlsxwriter

import vopbrief
from tests.helpers import REFERENCE, import_error, imported, page_one
from vopbrief.case.checks.validation import validate
from vopbrief.evidence.choices import Choices
from vopbrief.evidence.questions import Question, merged
from vopbrief.evidence.sources import Evidence, File

FOLDER = REFERENCE / "imports" / "misread"
RANDOM = np.random.default_rng(24)
OLD, NEW, THIRD = (RANDOM.normal(mean, 300, 80).round(2) for mean in (4_000, 6_000, 9_000))
Q_OLD, Q_NEW, Q_THIRD = (RANDOM.normal(mean, 0.1, 80).round(4) for mean in (5, 5.2, 5.3))
ARMS = {"cost_Old": OLD, "cost_New": NEW, "qaly_Old": Q_OLD, "qaly_New": Q_NEW}
LONG = {
    "draw": np.tile(np.arange(1, 81), 2),
    "strategy": np.repeat(["Old", "New"], 80),
    "cost": np.r_[OLD, NEW],
    "qaly": np.r_[Q_OLD, Q_NEW],
}


def as_csv(**columns):
    return pd.DataFrame(columns).to_csv(index=False)


def evidence(data, name="psa.csv", **choices):
    data = data.encode() if isinstance(data, str) else data
    return Evidence({"draws": File(name, data)}, validate(Choices, choices))


def questions(data, **choices):
    with pytest.raises(vopbrief.InputError) as refused:
        evidence(data, **choices).open([])
    return refused.value.problems


def answered(data, *picks):
    """With the answer that begins with each of these words, in turn."""
    choices = {}
    for words in picks:
        answers = [answer for each in questions(data, **choices) for answer in each.answers]
        choices = merged(choices, next(each for each in answers if each.words.startswith(words)).choices)
    first = evidence(data, **choices)
    outcomes = first.open([])
    assert first.choosing(first.settled_choices).open([]).digest == outcomes.digest
    return outcomes


def file(name):
    return (FOLDER / name).read_bytes()


def means(outcomes, perspective="health_system"):
    return [*outcomes.mean.cost[perspective].round(2), *outcomes.mean.effect.round(4)]


def assert_old_and_new(outcomes):
    assert outcomes.cost["health_system"].tolist() == [OLD.tolist(), NEW.tolist()]
    assert outcomes.effect.tolist() == [Q_OLD.tolist(), Q_NEW.tolist()]


def workbook(**sheets):
    """A cell is a value, or a formula with its stored value."""
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    if isinstance(cell, tuple):
                        sheet.write_formula(row, column, cell[0], None, cell[1])
                    else:
                        sheet.write(row, column, cell)
    return data.getvalue()


def table(**columns):
    return [list(columns), *zip(*columns.values(), strict=True)]


@pytest.mark.parametrize(
    ("name", "picks", "strategies", "expected", "inputs"),
    [
        ("periods_as_strategies.xlsx", [], "Comparator, new", [43_301.91, 50_441.16, 5.9408, 6.3073], 0),
        ("misspelt_strategy.xlsx", ["Yes"], "Physio, Surgery", [1_493.86, 4_094.94, 9.0098, 9.1967], 0),
        ("live_row_and_side_tables.xlsx", [], "Old valve, New valve", [709.74, 1_401.36, 11.0102, 10.9739], 3),
        ("list_of_vectors.Rdata", [], "splint, injection", [412.96, 1_098.37, 5.0113, 5.0935], 3),
        (
            "names_beside_a_live_row.xlsx",
            [],
            "Metal, Ceramic, Resin",
            [1_504.18, 2_586.69, 1_997.89, 9.0058, 9.0518, 9.0282],
            0,
        ),
    ],
)
def test_the_means(name, picks, strategies, expected, inputs):
    outcomes = answered(file(name), *picks)
    assert (", ".join(outcomes.strategies), means(outcomes), len(outcomes.parameters)) == (strategies, expected, inputs)


def test_the_rest_of_the_readme():
    absent = answered(file("absent_comparator.csv"))
    assert (means(absent)[::4], vopbrief.analyse(absent).advice.recommended) == ([8_895.33, 5.9916], "Comparator")
    assert '"Physo"' in str(questions(file("misspelt_strategy.xlsx"))[0])
    assert not answered(file("valued_gain_as_input.xlsx")).parameters
    assert means(answered(file("list_of_vectors.Rdata")), "societal")[:2] == [5_440.63, 5_097.19]
    assert means(answered(file("matrix_column.rds")), "societal") == means(
        answered(file("matrix_column.csv")), "societal"
    )
    assert questions(file("repeated_name.rds")) == questions(file("repeated_name.csv"))
    assert answered(file("part_formatted_heading.ods")).strategies == ("Old", "O2")
    for name in ("categorical.arrow", "shared_label.dta", "zstd.rds"):
        assert answered(file(name)).strategies == ("Old", "New")
    (refusal,) = questions(file("traces_and_no_draws.xlsx"))
    assert "No draws were found" in refusal.cause
    assert not isinstance(refusal, Question)
    for name, cells, rows in (
        ("names_beside_a_live_row", "B10:N69", (8, 9)),
        ("live_row_and_side_tables", "A6:L65", (2, 3)),
    ):
        choices = evidence(file(f"{name}.xlsx")).settled_choices
        assert (choices.range, choices.heading_rows) == (cells, rows)


def gains(outcomes):
    return outcomes.mean.effect[-1] - outcomes.mean.effect[0], np.ptp(next(iter(outcomes.mean.cost.values())))


AS_WRITTEN = pytest.approx(((Q_NEW - Q_OLD).mean(), (NEW - OLD).mean()))
HARMS = {"cost_Old": OLD, "cost_New": NEW, "effect_Old": 10 - Q_OLD, "effect_New": 10 - Q_NEW}
TWICE = {name: np.tile(each, 2) for name, each in ARMS.items()}
MEASURES = {"cost_undisc": 1.3 * LONG["cost"], "cost_disc": LONG["cost"], "qaly_disc": LONG["qaly"]}


@pytest.mark.parametrize(
    ("columns", "picks"),
    [
        (HARMS | {"INMB": 20_000 * (Q_NEW - Q_OLD) - (NEW - OLD)}, ["The effect is a harm"]),
        (HARMS | {"ICER": (NEW - OLD) / (Q_NEW - Q_OLD)}, ["The effect is a harm"]),
        ({"sim": np.tile(range(1, 81), 2), "wtp": np.repeat([20_000, 30_000], 80)} | TWICE, ['"20000"']),
        (
            {"cost_Old": OLD, "qaly_Old": Q_OLD, "qaly_New": Q_NEW, "cost_New (list)": THIRD, "cost_New (PAS)": NEW},
            ['"cost_New (PAS)"'],
        ),
        (
            {"dr": np.repeat([0, 0.035], 160), "strategy": np.tile(LONG["strategy"], 2)}
            | {name: np.r_[1.3 * LONG[name], LONG[name]] for name in ("cost", "qaly")},
            ['"0.035"', "Yes"],
        ),
        (
            {"sim": np.tile(LONG["draw"], 3), "trt": np.tile(LONG["strategy"], 3)}
            | {"outcome": np.repeat([*MEASURES], 160), "value": np.concatenate([*MEASURES.values()])},
            ["The name of each"],
        ),
    ],
)
def test_the_answer_that_is_true_gives_the_true_result(columns, picks):
    outcomes = answered(as_csv(**columns), *picks)
    assert (outcomes.draws, gains(outcomes)) == (80, AS_WRITTEN)


@pytest.mark.parametrize(("cost", "effect"), [("d_cost", "d_qaly"), ("extra_cost", "health_gain")])
def test_increments_under_any_name_reveal_the_comparator(cost, effect):
    increments = {cost: LONG["cost"] - np.tile(THIRD / 9, 2), effect: LONG["qaly"] - np.tile(Q_THIRD - 1, 2)}
    outcomes = answered(as_csv(**LONG, **increments))
    assert outcomes.mean.effect == pytest.approx([Q_THIRD.mean() - 1, Q_OLD.mean(), Q_NEW.mean()])


def test_the_totals_behind_increments_and_a_rounded_return_are_no_inputs():
    totals = {"cost_novacc": OLD, "cost_vacc": NEW, "burden_novacc": 9 - Q_OLD, "burden_vacc": 9 - Q_NEW}
    roi = (5_000 * (Q_NEW - Q_OLD) / (NEW - OLD) - 1).round(2)
    data = as_csv(**totals, dalys_averted=Q_NEW - Q_OLD, inc_cost=NEW - OLD, p_ill=Q_THIRD / 10, roi=roi)
    assert list(answered(data).parameters) == ["p_ill"]


def test_draws_may_run_across_beside_two_labels():
    lines = [["Outcome", "Arm", *(f"Sim {each}" for each in range(1, 81))]]
    lines += [[*name.split("_"), *values] for name, values in ARMS.items()]
    assert gains(answered("\n".join(",".join(map(str, line)) for line in lines))) == AS_WRITTEN


@pytest.mark.parametrize(
    ("data", "is_societys"),
    [
        (as_csv(**ARMS, perspective="Payer + productivity losses"), True),
        (as_csv(**ARMS, perspective="Non-societal"), False),
        ("Societal perspective?,No,,\n,,,\n" + as_csv(**ARMS), False),
        ("Societal perspective?,Yes,,\n,,,\n" + as_csv(**ARMS), True),
        ('"Perspective (1 = NHS, 2 = societal)",2,,\n,,,\n' + as_csv(**ARMS), True),
        ('"Perspective (1 = NHS, 2 = societal)",1,,\n,,,\n' + as_csv(**ARMS), False),
    ],
    ids=range(6),
)
def test_a_perspective_is_read_with_its_value(data, is_societys):
    assert answered(data).knows_health_costs != is_societys


def test_a_table_for_each_arm_and_group():
    outcomes = answered(file("table_for_each_arm.RData"), "A part", "An addition", "The groups are the same size")
    assert (outcomes.strategies, outcomes.subgroups) == (("usual", "New option"), ("women", "men"))
    assert outcomes.health_costs.mean(axis=-1).round(2).tolist() == [[19_972.58, 18_003.71], [20_940.20, 19_518.42]]
    assert outcomes.effects.mean(axis=-1).round(4).tolist() == [[8.0129, 7.1897], [8.2122, 7.2738]]


@pytest.mark.parametrize(
    "data",
    [
        file("societal_label.csv"),
        as_csv(**ARMS, view=["Societal perspective", "societal perspective."] * 40),
        as_csv(societal_cost_Old=OLD, societal_cost_New=NEW, qaly_Old=Q_OLD, qaly_New=Q_NEW),
        f"PSA results (societal perspective)\n\n{as_csv(**ARMS)}",
    ],
    ids=["long", "wide", "headings", "title"],
)
def test_societys_costs_are_never_the_health_systems(data):
    outcomes = answered(data)
    assert list(outcomes.costs) == ["societal"]
    text = page_one(vopbrief.analyse(outcomes))
    assert "does not say how much of the cost falls on the health budget" in text
    assert text.count("health budget") == 1
    with pytest.raises(vopbrief.InputError, match="what the health system would pay"):
        vopbrief.portfolio([outcomes], 1e6)


@pytest.mark.parametrize(
    "extra",
    [
        {"inc_cost": (NEW - OLD) * 0.8, "inc_qaly": Q_NEW - Q_OLD},
        {"ICER": (THIRD - OLD) / (Q_NEW - Q_OLD)},
        {"NMB_New": 20_000 * Q_THIRD - NEW},
    ],
)
def test_sums_that_do_not_follow_are_a_question(extra):
    (asked,) = questions(as_csv(**ARMS, **extra))
    assert f'"{next(iter(extra))}" cannot be worked out' in asked.cause
    assert_old_and_new(answered(as_csv(**ARMS, **extra), "They are on another basis"))


@pytest.mark.parametrize(
    "extra",
    [
        {"inc_cost": (OLD - NEW).round(), "inc_qaly": (Q_OLD - Q_NEW).round(2)},
        {"Incremental cost": (NEW - OLD) * 1_000, "inc_drug_cost": THIRD / 10},
        {"ICER": ((NEW - OLD) / (Q_NEW - Q_OLD)).round()},
        {"INHB": Q_NEW - Q_OLD - (NEW - OLD) / 13_000},
    ],
)
def test_sums_that_follow_are_no_question(extra):
    assert_old_and_new(answered(as_csv(**ARMS, **extra)))


@pytest.mark.parametrize(
    "extra",
    [
        {"inc_cost": NEW - OLD, "inc_qaly": Q_OLD - Q_NEW},
        {"Inc cost New vs Old": OLD - NEW},
    ],
)
def test_increments_that_point_the_other_way_are_a_question(extra):
    assert "point the other way" in questions(as_csv(**ARMS, **extra))[0].cause


def test_a_ratio_shows_that_costs_are_in_thousands():
    small = ARMS | {"cost_Old": OLD / 1_000, "cost_New": NEW / 1_000, "ICER": (NEW - OLD) / (Q_NEW - Q_OLD)}
    assert answered(as_csv(**small), "The costs are in units of 1,000").cost["societal"][0] == pytest.approx(OLD)


def test_coarse_rounding_is_no_question():
    rounded = {"cost_Old": OLD.round(-2), "cost_New": NEW.round(-2), "inc_cost": (NEW - OLD).round(-1)}
    assert answered(as_csv(**ARMS | rounded)).draws == 80


def test_rows_of_differences_are_no_strategy():
    gaps = LONG | {"strategy": "New - Old", "cost": np.tile(NEW - OLD, 2), "qaly": np.tile(Q_NEW - Q_OLD, 2)}
    assert_old_and_new(answered(pd.concat([pd.DataFrame(LONG), pd.DataFrame(gaps)[:80]]).to_csv(index=False)))


def test_a_wide_table_can_lack_its_comparator():
    gaps = {"inc cost New vs Usual": NEW - OLD, "inc cost Third vs Usual": THIRD - OLD}
    gaps |= {"inc qaly New vs Usual": Q_NEW - Q_OLD, "inc qaly Third vs Usual": Q_THIRD - Q_OLD}
    outcomes = answered(as_csv(cost_New=NEW, cost_Third=THIRD, qaly_New=Q_NEW, qaly_Third=Q_THIRD, **gaps))
    assert outcomes.strategies == ("Usual", "New", "Third")
    assert np.array([outcomes.cost["societal"][0], outcomes.effect[0]]) == pytest.approx(np.array([OLD, Q_OLD]))


def test_outputs_are_known_by_their_numbers_and_every_column_is_accounted_for():
    benefit = np.array([20_000 * Q_OLD - OLD, 20_000 * Q_NEW - NEW])
    outputs = {
        "alpha": 30_000 * (Q_NEW - Q_OLD),
        "beta": (NEW - OLD) / (Q_NEW - Q_OLD),
        "gamma": Q_NEW - NEW / 20_000,
        "kappa": (benefit[1] > benefit[0]).astype(int),
        "omega": benefit.max(axis=0),
    }
    data = as_csv(**ARMS, **outputs, p_sick=Q_THIRD / 10, health_gain=Q_NEW - Q_OLD, country=["Peru"] * 80)
    outcomes = answered(data)
    assert list(outcomes.parameters) == ["p_sick", "health_gain"]
    said = " ".join(outcomes.notices)
    assert 'equals a result, an increment or a ratio of results: "health_gain"' in said
    assert '"kappa" and 1 more (worked out from the costs and effects); "country" (always "Peru")' in said
    assert not answered(as_csv(**LONG, worth=30_000 * LONG["qaly"] - LONG["cost"])).parameters


def test_rows_of_several_kinds_are_never_pooled():
    both = {name: np.r_[values, values * 1.5] for name, values in ARMS.items()}
    for heading in ("country", "whence"):
        assert_old_and_new(answered(as_csv(**both, **{heading: np.repeat(["Peru", "Chile"], 80)}), '"Peru"'))
    assert_old_and_new(answered(as_csv(**both, rate=np.repeat([0.035, 0.015], 80)), '"0.035"'))
    assert_old_and_new(answered(as_csv(**ARMS, winner=np.where(Q_NEW - Q_OLD > 0.2, "this", "that"))))


def test_a_letter_may_mark_the_discounted_columns():
    twins = {name.replace("_", "_d_"): values for name, values in ARMS.items()}
    data = as_csv(**{name: values * 1.3 for name, values in ARMS.items()}, **twins)
    outcomes = answered(data, '"cost_d_Old"')
    assert outcomes.strategies == ("Old", "New")
    assert_old_and_new(outcomes)
    assert answered(data, '"cost_Old"').strategies == ("Old", "New")


def test_a_trace_is_known_by_its_formulas():
    def sheet(first):
        rows = [["n", "Well", "Cost Old", "Cost New", "QALYs Old", "QALYs New"], [1, 1, 5, 6, 7, 8]]
        for row, values in enumerate(zip(*ARMS.values(), strict=True), 3):
            rows.append([(f"=A{row - 1}+1", row - 1), (first(row), 0.9**row), *((f"=B{row}*$J$1", x) for x in values)])
        return workbook(Runs=rows)

    (refusal,) = questions(sheet(lambda row: f"=B{row - 1}*0.9"))
    assert ("from the one above" in refusal.cause, "--model" in refusal.fix) == (True, True)
    assert not isinstance(refusal, Question)
    assert answered(sheet(lambda row: f"=INDEX(Z:Z,A{row})")).strategies == ("Old", "New")


def test_draws_may_run_across():
    frame = pd.DataFrame(ARMS).T
    for header in (False, True):
        assert_old_and_new(answered(frame.to_csv(header=header)))
    frame = frame.astype(object)
    frame.iloc[1, 30] = "#DIV/0!"
    assert 'column AF, row 2 ("cost_New")' in import_error(frame.to_csv(header=False))


def test_costs_and_effects_may_share_a_column():
    long = pd.DataFrame(LONG).melt(["draw", "strategy"], var_name="outcome")
    assert_old_and_new(answered(long.sort_values("draw", kind="stable").to_csv(index=False)))
    assert_old_and_new(answered(long.assign(unit=long.outcome.map({"cost": "£", "qaly": "years"})).to_csv()))
    by_arm = long.pivot_table("value", ["draw", "outcome"], "strategy")[["Old", "New"]]
    assert_old_and_new(answered(by_arm.to_csv()))
    assert 'No row gives "qaly"' in import_error(long[:-1].to_csv(index=False))


def test_each_option_may_have_its_own_sheet_or_table():
    old, new = table(Cost=OLD, QALYs=Q_OLD), table(Cost=NEW, QALYs=Q_NEW, p_sick=Q_THIRD / 10)
    outcomes = answered(workbook(**{"PSA drug": new, "PSA usual care": old}))
    assert (outcomes.strategies, list(outcomes.parameters)) == (("usual care", "drug"), ["p_sick"])
    assert_old_and_new(outcomes)
    named = workbook(Aspirin=table(cost_A=OLD, qaly_A=Q_OLD), Warfarin=table(cost_W=NEW, qaly_W=Q_NEW))
    assert_old_and_new(answered(named, "All of them"))
    assert_old_and_new(answered(workbook(PSA=[["Usual care"], *old, [], [], ["Drug"], *table(Cost=NEW, QALYs=Q_NEW)])))
    assert "It has 79 draws" in str(questions(workbook(Usual=old, Drug=new[:-1]))[0])


def ends(data, choices, depth=0):
    """Where each chain of answers leads."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield len(evidence(data, **choices).open([]).strategies)
    except vopbrief.InputError as error:
        answers = getattr(error.problems[0], "answers", ())
        if depth > 5 or (depth and not answers):
            yield str(error)
        for answer in answers if depth <= 5 else ():
            yield from ends(data, merged(choices, answer.choices), depth + 1)


@pytest.mark.slow
@pytest.mark.parametrize(
    "data",
    [
        *(
            pytest.param(path.read_bytes(), id=path.name)
            for path in sorted((REFERENCE / "imports").rglob("*.*"))
            if path.suffix != ".md" and not path.name.startswith("savi")
        ),
        pytest.param(as_csv(cost=NEW - OLD, qaly=Q_NEW - Q_OLD), id="lone pair"),
        pytest.param(as_csv(**LONG, other=np.r_[THIRD, OLD]), id="unclear column"),
        pytest.param(as_csv(**LONG).replace("strategy", "what"), id="unknown strategy heading"),
        pytest.param(as_csv(**ARMS, cost_Thrid=THIRD, qaly_Third=Q_THIRD), id="third misspelt"),
        pytest.param(as_csv(**ARMS, qaly_Third=Q_THIRD), id="third has no cost"),
        pytest.param(as_csv(cost_Old=OLD, qaly_Old=Q_OLD, cost_New=NEW), id="second has no effect"),
        pytest.param(workbook(A=table(cost_A=OLD, qaly_A=Q_OLD), B=table(cost_B=NEW, qaly_B=Q_NEW)), id="sheets"),
    ],
)
def test_every_answer_leads_on_to_a_comparison(data):
    assert [each for each in ends(data, {}) if isinstance(each, str) or each < 2] == []


@pytest.mark.parametrize(
    "path", sorted((REFERENCE.parent / "evidence" / "saved" / "lists").iterdir()), ids=lambda path: path.stem
)
def test_rs_lists(path):
    outcomes = imported(path.read_bytes(), path.name)
    assert outcomes.cost["health_system"][:, :12].tolist() == [list(range(101, 113)), list(range(251, 263))]
    assert outcomes.effect[:, :2].tolist() == [[1.1, 1.2], [1.6, 1.7]]
    assert outcomes.cost["societal"][0, 0] == (303 if path.stem == "more_costs" else 101)
