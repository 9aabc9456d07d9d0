import io

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest

import vopbrief
from tests.helpers import as_csv, bundled, hostile_case, import_error, imported
from vopbrief.evidence.choices import Choices, read_choices
from vopbrief.export import draws_file
from vopbrief.export.example_workbooks import template_workbook
from vopbrief.result_folder.verify import differences

BODY = "\n10.5,1.5,20.5,2.5\n12.5,1.7,22.5,2.7\n"
TWO_VIEWS = "effect_A,effect_B,cost_health_A,cost_health_B,Societal cost A,Societal cost B\n1.5,2,10,20,100,70\n"
LONG = """\
sample,strategy_id,grp_id,qalys,costs,productivity,age
2,Old,Poor,1.5,10,5,61
2,Old,Rich,2.5,20,5,61
2,New,Poor,3.5,30,1,61
2,New,Rich,4.5,40,1,61
1,new ,Rich,8.5,80,1,70
1,New,Poor,7.5,70,1,70
1,Old,Rich,6.5,60,5,70
1,Old,Poor,5.5,50,5,70
"""
SHARES = {"subgroups": {"Poor": {"share": 0.25}, "Rich": {"share": 0.75}}}


def savi(tmp_path, **contents):
    for role, text in contents.items():
        (tmp_path / f"{role}.csv").write_text(text)
    return vopbrief.load_draws(**{role: tmp_path / f"{role}.csv" for role in contents})


@pytest.mark.parametrize(
    ("headings", "strategies"),
    [
        ("cost_Usual care,QALYs Usual care,cost_Z,QALYs Z", ("Usual care", "Z")),
        ("Chemo_Cost,Chemo_Eff,Radio_Cost,Radio_Eff", ("Chemo", "Radio")),
        ("CostA,QALYsA,CostB,QALYsB", ("A", "B")),
        ("Total cost (£) A,Total QALYs A,Total cost (£) A+B,Total QALYs A+B", ("A", "A+B")),
        ("Cost (Old),Effect (Old),Cost (New),Effect (New)", ("Old", "New")),
        ("cost.no.drug,effect.no.drug,cost.drug,effect.drug", ("no.drug", "drug")),
        ("c1,e1,c2,e2", ("Option 1", "Option 2")),
    ],
)
def test_wide_headings(headings, strategies):
    outcomes = imported(headings + BODY)
    assert outcomes.strategies == strategies
    assert (outcomes.mean.cost["health_system"].tolist(), outcomes.mean.effect.tolist()) == ([11.5, 21.5], [1.6, 2.6])


def test_other_numbers_are_parameters_but_ids_and_derived_results_are_not():
    names = [
        "sim",
        "cost_A",
        "effect_A",
        "cost_B",
        "effect_B",
        "cost_drug",
        "death_cost",
        "p",
        "NMB_A",
        "inc_cost",
        "inc_qaly",
    ]
    outcomes = imported(",".join(names) + "\n1," + ",".join(["2.5"] * 10))
    assert (outcomes.strategies, list(outcomes.parameters)) == (("A", "B"), ["cost_drug", "death_cost", "p"])
    assert '"cost_drug"' in " ".join(outcomes.notices)
    assert '"NMB_A"' in " ".join(outcomes.notices)


def test_a_misspelt_strategy_is_asked_about_and_not_lost():
    assert '"Nwe" an effect but no cost' in import_error("cost_Old,effect_Old,cost_New,effect_Nwe" + BODY)


def test_a_societal_column_is_never_guessed():
    assert "--societal total" in import_error(TWO_VIEWS)
    assert "--societal addition" in import_error(TWO_VIEWS)
    assert imported(TWO_VIEWS, costs={"societal": "total"}).mean.cost["societal"].tolist() == [100, 70]
    assert imported(TWO_VIEWS, costs={"societal": "addition"}).mean.cost["societal"].tolist() == [110, 90]


def test_a_total_beside_its_parts_is_not_counted_twice():
    data = "draw,strategy,effect,health_system,productivity,societal\n1,A,1,10,5,15\n1,B,2,20,1,24\n"
    outcomes = imported(data, costs={"societal": "total"})
    assert outcomes.mean.cost["societal"].tolist() == [15, 24]
    assert {name: means[1] for name, means in outcomes.category_means.items()} == {
        "health_system": 20,
        "productivity": 1,
        "wider_costs": 3,
    }


def test_a_total_that_may_hold_lost_work_is_asked_about():
    data = "QALYs A,Total cost A,Productivity cost A\n1.5,100,30\n"
    assert '"total" cost' in import_error(data)
    for kind, expected in (("total", [70, 100]), ("part", [100, 130])):
        assert [cost.item() for cost in imported(data, costs={"total": kind}).cost.values()] == expected


def test_a_long_table_in_any_row_order():
    outcomes = imported(LONG, **SHARES)
    assert (outcomes.strategies, outcomes.subgroups, outcomes.parameters["age"].tolist()) == (
        ("Old", "New"),
        ("Poor", "Rich"),
        [61, 70],
    )
    assert outcomes.effects.tolist() == [[[1.5, 5.5], [2.5, 6.5]], [[3.5, 7.5], [4.5, 8.5]]]
    assert outcomes.cost["societal"][0].tolist() == [22.5, 62.5]


@pytest.mark.parametrize(
    ("data", "choices", "words"),
    [
        (LONG, {}, "what share"),
        (LONG.replace("1,Old,Poor,5.5,50,5,70\n", ""), SHARES, 'no row for strategy "Old", subgroup "Poor", draw "1"'),
        (LONG.replace("1,Old,Poor", "1,Old,Rich"), SHARES, "row 9"),
        (LONG.replace("productivity", "travel"), SHARES, "not clear what this column holds"),
    ],
    ids=range(4),
)
def test_an_incomplete_long_table_is_refused(data, choices, words):
    assert words in import_error(data, **choices)


def test_hesims_two_tables_with_a_category_column(tmp_path):
    costs = "category,dr,sample,strategy_id,grp_id,costs\n" + "".join(
        f"{category},0.03,{sample},{strategy},1,{size * strategy + sample}\n"
        for category, size in (("total", 100), ("productivity", 10))
        for sample in (1, 2)
        for strategy in (1, 2)
    )
    effects = "dr,sample,strategy_id,grp_id,qalys\n0.03,2,2,1,4.5\n0.03,2,1,1,3.5\n0.03,1,2,1,2.5\n0.03,1,1,1,1.5\n"
    (tmp_path / "c.csv").write_text(costs.replace("total", "health care"))
    (tmp_path / "e.csv").write_text(effects)
    outcomes = vopbrief.load_draws(costs=tmp_path / "c.csv", effects=tmp_path / "e.csv")
    assert (outcomes.effect.tolist(), outcomes.cost["societal"].tolist()) == (
        [[1.5, 3.5], [2.5, 4.5]],
        [[112, 114], [222, 224]],
    )


def test_hesims_total_row_is_not_mistaken_for_the_health_systems_cost():
    data = "category,sample,strategy_id,qalys,costs\n" + "".join(
        f"{category},1,{strategy},{strategy}.5,{size * strategy}\n"
        for category, size in (("Drug", 7), ("Medical", 3), ("total", 10))
        for strategy in (1, 2)
    )
    assert '"drug" cost' in import_error(data)
    outcomes = imported(data, costs={"drug": "part", "medical": "part", "total": "total"})
    assert outcomes.mean.cost["societal"].tolist() == outcomes.mean.cost["health_system"].tolist() == [10, 20]


def test_bceawebs_alternating_columns_must_be_chosen():
    data = "V1,V2,V3,V4\n1.5,10,2.5,20\n"
    assert "--layout bceaweb" in import_error(data)
    outcomes = imported(data, layout="bceaweb")
    assert (outcomes.mean.effect.tolist(), outcomes.mean.cost["health_system"].tolist()) == ([1.5, 2.5], [10, 20])


def test_savi_pairs_its_files_by_name_and_reads_one_column_of_decimal_commas(tmp_path):
    assert savi(tmp_path, costs="Old,New\n1,2\n", effects="New,Old\n4,3\n").mean.effect.tolist() == [3, 4]
    outcomes = savi(tmp_path, costs="inc.costs\n530,5\n20,5\n", effects="diff.effects\n0,25\n0,75\n")
    assert (outcomes.mean.cost["health_system"].tolist(), outcomes.mean.effect.tolist()) == ([0, 275.5], [0, 0.5])


def test_files_of_different_lengths_name_both_counts(tmp_path):
    short, long = np.random.default_rng(1).random(500), np.random.default_rng(2).random(1_000)
    with pytest.raises(vopbrief.InputError, match=r"1,000 rows.*500 draws"):
        savi(tmp_path, costs=as_csv(a=short, b=short), effects=as_csv(a=short, b=short), inputs=as_csv(p=long))


@pytest.mark.parametrize("outcome", [np.add, np.multiply])
def test_shuffled_parameter_rows_bring_a_warning(tmp_path, outcome):
    x, y = np.random.default_rng(3).normal(size=(2, 1_000))
    files = {"costs": as_csv(a=0 * x, b=0 * x + 1), "effects": as_csv(a=0 * x, b=outcome(x, y))}
    assert not any("explain none" in notice for notice in savi(tmp_path, **files, inputs=as_csv(x=x, y=y)).notices)
    with pytest.warns(UserWarning, match="parameters explain none of the outcomes"):
        savi(tmp_path, **files, inputs=as_csv(x=x[::-1], y=y[::-1]))


def test_saved_choices_correct_the_columns_and_describe_the_study():
    columns = {
        name: {"role": role, "strategy": strategy}
        for name, role, strategy in (
            ("w", "cost", "No"),
            ("x", "effect", "No"),
            ("y", "cost", "1"),
            ("z", "effect", "1"),
        )
    }
    choices = Choices(title="Mine", currency="gbp", comparator="1", population={"eligible": 5}, columns=columns)
    outcomes = imported("w,x,y,z" + BODY, **read_choices(choices.text().encode(), "choices.yaml").given())
    assert (outcomes.context.title, outcomes.context.currency, outcomes.strategies) == ("Mine", "GBP", ("1", "No"))
    assert outcomes.mean.effect.tolist() == [2.6, 1.6]


def test_the_template_workbook_imports_with_no_question():
    outcomes = imported(template_workbook(), "template.xlsx")
    assert (outcomes.strategies, list(outcomes.parameters)) == (
        ("Usual care", "New programme"),
        ["Health gain", "Programme price"],
    )
    assert outcomes.counted["societal"] == ("health_system", "productivity")


@pytest.mark.parametrize("write", [draws_file.as_parquet, draws_file.as_arrow])
@pytest.mark.parametrize(
    "make",
    [
        lambda: bundled("housing_insulation", draws=200),
        lambda: bundled("sick_sicker", draws=200),
        lambda: vopbrief.simulate(hostile_case(), 200),
        lambda: imported(LONG, **SHARES),
    ],
)
def test_exported_draws_import_to_identical_results(make, write):
    outcomes = make()
    before, after = (
        vopbrief.results(vopbrief.analyse(each))
        for each in (outcomes, imported(write(draws_file.draws_table(outcomes))))
    )
    for results in (before, after):
        levers = results["advice"]["levers"]
        for key in ("action", "price_under"):
            del results["advice"][key]
        if account := results["advice"]["account"]:
            del account["counts"]
        levers[:] = [each for each in levers if each["kind"] in ("subgroup", "wtp", "priority", "wider_costs", "cost")]
    needs_the_model = {
        "manifest",
        "notices",
        "sensitivity",
        "cohort_trace",
        "counts",
        "scenarios",
        "inputs",
        "productivity_methods",
        "cost_of_illness",
    }
    assert {key: before[key] for key in before.keys() - needs_the_model} == {
        key: after[key] for key in before.keys() - needs_the_model
    }


def test_our_draws_saved_as_csv_still_give_the_same_choice_and_loss():
    outcomes = bundled("housing_insulation", draws=200)
    data = draws_file.draws_table(outcomes).to_pandas().to_csv(index=False)
    again = imported(
        data, costs={"societal": "total"}, subgroups={"More deprived": {"share": 0.4}, "Less deprived": {"share": 0.6}}
    )
    before, after = (vars(vopbrief.analyse(each).vop["health_system"]["societal"]) for each in (outcomes, again))
    assert not list(differences({key: before[key] for key in ("per_draw", "expected_value", "discordance")}, after))


def test_our_own_file_is_refused_once_its_rows_have_changed():
    table, file = draws_file.draws_table(bundled("sick_sicker", draws=20)), io.BytesIO()
    pq.write_table(table.sort_by("draw"), file)
    assert "changed since" in import_error(file.getvalue())
    assert pd.read_parquet(io.BytesIO(draws_file.as_parquet(table))).shape[0] == 80


PAIRS = "cost_A,cost_B,qaly_A,qaly_B"


def with_columns(headings, *cells, first=PAIRS):
    rows = ("100,250,1.1,1.5", "120,270,1.2,1.4", "110,290,1.3,1.8")
    return "\n".join(
        [f"{first},{headings}", *(f"{row},{more}" for row, more in zip(rows, cells * (3 // len(cells)), strict=True))]
    )


@pytest.mark.parametrize(
    "headings",
    ["Cost B vs A,QALY B vs A", "∆Cost,∆QALY", "cost_B_inc,qaly_B_inc", "B incremental cost,B incremental QALYs"],
)
def test_increments_beside_the_strategies_are_not_a_strategy(headings):
    assert imported(with_columns(headings, "150,0.4")).strategies == ("A", "B")


@pytest.mark.parametrize(
    "data",
    [
        with_columns("cost_treatment,treatment_effect", "5,0.7"),
        with_columns("cost_C,LY_C", "5,0.7"),
        with_columns("cost_d,qaly_d", "150,0.4", "150,0.2", "180,0.5"),
        "i,drug,qalys,cost\n1,A,1.1,100\n1,B,1.5,250\n2,A,1.2,120\n2,B,1.4,270\n",
    ],
    ids=["two inputs", "another unit", "a difference", "an unknown strategy column"],
)
def test_a_doubtful_strategy_is_asked_about(data):
    assert "not clear what this column holds" in import_error(data)


@pytest.mark.parametrize(
    ("first", "wider"),
    [
        ("Cost (A),Cost (B),QALYs (A),QALYs (B)", "Productivity cost (A),Productivity cost (B)"),
        ("Discounted cost of A,Discounted cost of B,disc_qalys_A,disc_qalys_B", "oop_A,oop_B"),
        ("c_A,c_B,e_A,e_B", "c_productivity_A,c_productivity_B"),
    ],
)
def test_wider_costs_are_found_in_each_style(first, wider):
    assert imported(with_columns(wider, "500,100", first=first)).mean.cost["societal"].tolist() == [610, 370]


@pytest.mark.parametrize(
    ("data", "choices", "words"),
    [
        (with_columns("productivity_A,productivity_B", "#REF!,#REF!"), {}, '"#REF!" is not a usable number'),
        (f"{PAIRS}\n900,1,250,1.1,1.5\n920,1,270,1.2,1.4\n", {}, "5 cells"),
        (f"{PAIRS}\nUS$100,NZ$250,1.1,1.5\n", {}, "mix currencies"),
        (f"{PAIRS}\n£100,£250,1.1,1.5\n", {"currency": "NZD"}, "mix currencies"),
        ("c1,e1,c2,e2" + BODY, {"layout": "bceaweb"}, "names a cost"),
    ],
    ids=range(5),
)
def test_what_would_be_misread_is_refused(data, choices, words):
    assert words in import_error(data, **choices)


@pytest.mark.parametrize(
    "headings", ["index,sim,strategy,qalys,cost", "Unnamed: 0,.index,.strategy_names,.effect,.cost"]
)
def test_a_row_number_is_not_the_draw_of_a_long_table(headings):
    outcomes = imported(f"{headings}\n0,1,A,1.1,100\n1,1,B,1.5,250\n2,2,A,1.2,120\n3,2,B,1.4,270\n")
    assert outcomes.cost["health_system"].tolist() == [[100, 120], [250, 270]]


def test_savis_columns_are_strategies_whatever_their_names_but_row_numbers_are_not(tmp_path):
    outcomes = savi(
        tmp_path,
        costs="X,No,Intervention\n1,100,250\n2,120,250\n3,110,290\n",
        effects="X,No,Intervention\n1,1.1,1.5\n2,1.2,1.4\n3,1.3,1.7\n",
    )
    assert outcomes.strategies == ("No", "Intervention")


@pytest.mark.parametrize(
    ("costs", "effects", "words"),
    [
        ("qaly_A,qaly_B\n1.5,2.5\n", "cost_A,cost_B\n10,20\n", "which file is which"),
        ("A,B\n10,20\n,\n11,21\n12,22\n", "A,B\n1.5,2.5\n1.6,2.6\n,\n1.7,2.7\n", "not in the same places"),
    ],
)
def test_savi_files_that_do_not_belong_together(tmp_path, costs, effects, words):
    with pytest.raises(vopbrief.InputError, match=words):
        savi(tmp_path, costs=costs, effects=effects)


def test_one_file_cannot_be_both_the_costs_and_the_effects(tmp_path):
    (tmp_path / "both.csv").write_text("A,B\n1.5,2.5\n")
    with pytest.raises(vopbrief.InputError, match="same numbers"):
        vopbrief.load_draws(costs=tmp_path / "both.csv", effects=tmp_path / "both.csv")


def test_two_strategies_may_be_headed_in_different_styles():
    assert imported("cost_Usual care,QALYs Usual care,Chemo_Cost,Chemo_Eff" + BODY).strategies == (
        "Usual care",
        "Chemo",
    )
