import json

import jsonschema
import pytest
import yaml

import vopbrief
from tests.helpers import ROOT, base_case, build, from_text, problems_in
from vopbrief import resources
from vopbrief.case.loading import BUNDLED, case_text, read_case
from vopbrief.case.schema.case import json_schema

TYPED = """\
format: 1
title: Café £
strategies: [No, 1]
parameters:
  p: 1e-3
states: [No, 1, on]
start: {No: 1}
time: {cycles: 2, counting: start}
discount: {costs: 3%, effects: 0}
transitions:
  No: {1: p, No: rest}
effects:
  states: {No: 1, 1: 50%}
costs:
  health_system:
    states: {No: 103}
"""

FAULTY = """\
format: 1
title: Faults
curency: GBP
strategies: [Old, New]
parameters:
  a: b + 1
  b: a * 2
  p: {value: 0.5, distribution: beta, se: 0.6}
  q: 1 / (p - 0.5)
  r: 1
  r: 2
states: [Well, Sick, Dead, Sick]
start: {Wel: 1}
time: {cycles: 5}
discount: {costs: 3}
transitions:
  Well: {Sick: 0.2, Well: 0.7}
effects:
  states: {Well: q, Sick: utilty}
costs:
  health_system:
    once: {Old: 0, Nwe: 5}
"""


def test_names_that_yaml_would_turn_into_other_types_stay_names():
    case = from_text(TYPED)
    assert (case.states, case.strategies) == (("No", "1", "on"), ("No", "1"))
    assert base_case(case) == pytest.approx((1 + 0.999 + 0.0005, 103 + 99.9))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_a_case_reads_the_same_however_it_was_saved(encoding, ending):
    assert from_text(TYPED.replace("\n", ending).encode(encoding)) == from_text(TYPED)


def test_a_guessed_code_page_is_noticed():
    notices = []
    read_case(TYPED.encode("cp1252"), "case.yaml", notices)
    assert "cp1252" in notices[0]


def test_json_with_tabs_and_yaml_with_no_break_spaces_are_read():
    case = from_text(TYPED)
    assert from_text(json.dumps(case.model_dump(mode="json", exclude_unset=True), indent="\t")) == case
    assert from_text(TYPED.replace("  ", "\xa0\xa0")) == case


def test_every_problem_is_listed_at_once_with_its_line_cause_and_fix():
    found = {problem.line: str(problem) for problem in problems_in(FAULTY)}
    expected = {
        3: 'Did you mean "currency"',
        8: "se must be below 0.5",
        9: "not finite",
        11: "also on line 10",
        12: '"Sick" is repeated',
        13: 'Did you mean "Well"',
        15: "3% or 0.03",
        17: "sums to 0.9",
        19: 'no parameter "utilty"',
        22: 'Did you mean "New"',
    }
    (circular,) = found.keys() - expected.keys()
    assert circular in (6, 7)
    assert "circular" in found[circular]
    for line, words in expected.items():
        assert words in found[line]


def test_a_misspelt_section_is_one_problem_and_its_content_is_still_checked():
    problems = problems_in(TYPED.replace("transitions", "transitons").replace("No: rest", "No: 0.5"))
    assert [problem.line for problem in problems] == [10, 11]
    assert 'Did you mean "transitions"' in str(problems[0])
    assert "sums to 0.501" in str(problems[1])


def test_a_faulty_parameter_is_not_reported_again_where_it_is_used():
    (problem,) = problems_in(TYPED.replace("p: 1e-3", "p: {value: .nan}"))
    assert (problem.line, problem.cause) == (5, "This number is not finite.")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("{No: 103}", "{No: 1,030}", "a comma ends a value"),
        ("  p: 1e-3", "\tp: 1e-3", "not tabs"),
        ("p: 1e-3", "p: 0,001", "decimal point"),
        ("{1: p, No: rest}", "{1: rest, No: rest}", "Only one cell"),
        ("{1: p, No: rest}", "{1: 1.2, No: rest}", "outside 0 to 1"),
        ("counting: start", "counting: halfcycle", '"half_cycle"'),
        ("counting: start", "counting: [1, 1]", "Give 3"),
        ("cycles: 2, counting: start", "cycles: 3, counting: simpson", "even number"),
        ("p: 1e-3", "p: {value: 0.1, range: [0,001, 2]}", "reads as two numbers"),
        ("p: 1e-3", "p: {value: 0.1, se: 0.1}", "without a distribution"),
        ("p: 1e-3", "p: {value: -1, distribution: gamma, se: 1}", "impossible"),
        ("p: 1e-3", "p: !!python/object/apply:os.getcwd []", "number or a formula"),
        ("format: 1", "format: 2", "not allowed"),
        ("health_system", "nhs", "health_system category is required"),
        ("start: {No: 1}", "start: {No: 0}", "not all 0"),
    ],
)
def test_common_slips_are_explained(old, new, words):
    problems = problems_in(TYPED.replace(old, new))
    assert words in " ".join(map(str, problems))
    assert all(problem.line for problem in problems)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"subgroups": {"A": {"share": 0.5}, "B": {"share": 0.4}}}, "sum to 0.9"),
        (
            {"subgroups": {"A": {"share": 0.5, "baseline_health": 60}, "B": {"share": 0.5}}},
            "baseline_health is missing",
        ),
        ({"population": {"rollout": [0.5, 0.2]}}, "cannot fall"),
        ({"judgments": {"reference": "social"}}, '"societal"'),
        ({"effects": {"events": [{"from": "Dead", "to": "Well", "value": 1}]}}, "can never happen"),
        (
            {"tables": {"t": {"from": [5], "values": [1]}}, "effects": {"states": {"Well": "lookup(t, years)"}}},
            "cycle 1",
        ),
        (
            {
                "parameters": {"a": 0, "b": 0},
                "joint": [
                    {"distribution": "multivariate_normal", "parameters": ["a", "b"], "covariance": [[1, 2], [2, 1]]}
                ],
            },
            "impossible",
        ),
    ],
)
def test_parts_that_do_not_fit_together_are_refused(keys, words):
    with pytest.raises(vopbrief.InputError, match=words):
        build(**keys)


@pytest.mark.slow
@pytest.mark.parametrize("name", BUNDLED)
def test_a_case_survives_being_written_out_and_fits_the_published_schema(name):
    case = vopbrief.load_case(name)
    again = from_text(case_text(case))
    assert (again, again.digest) == (case, case.digest)
    jsonschema.validate(yaml.safe_load((resources.CASES / f"{name}.yaml").read_text(encoding="utf-8")), json_schema())


def test_the_published_schema_is_current_and_rejects_an_unknown_key():
    published = json.loads((ROOT / "docs" / "case.schema.json").read_text(encoding="utf-8"))
    assert published["properties"].keys() == json_schema()["properties"].keys()
    assert {name: part["properties"].keys() for name, part in published["$defs"].items()} == {
        name: part["properties"].keys() for name, part in json_schema()["$defs"].items()
    }
    starter = yaml.safe_load((resources.STARTERS / "markov.yaml").read_text(encoding="utf-8"))
    jsonschema.validate(starter, published)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(starter | {"curency": "GBP"}, published)


def test_the_digest_follows_content_and_not_layout():
    assert from_text("# a comment\n" + TYPED.replace("3%", "0.03")).digest == from_text(TYPED).digest
    assert from_text(TYPED.replace("103", "104")).digest != from_text(TYPED).digest


@pytest.mark.parametrize(
    ("old", "new", "fixes"),
    [
        ("p: 1e-3", "p: {mean: 0.1, dist: beta, sd: 0.01}", ['"value"', '"distribution"', '"se"']),
        ("p: 1e-3", "p: {value: 0.1, distribution: gamma, shape: 2, rate: 20}", ["1 / rate"]),
        ("p: 1e-3", "p: 1e-3\n  q: {zzz: 1}", ["required", "not a key"]),
        ("states: [No, 1, on]", "states: No, 1, on", ["must be a list"]),
        ("{No: 103}", "{No: 103}\n    once:", ["missing"]),
    ],
)
def test_one_slip_brings_no_false_problems(old, new, fixes):
    problems = problems_in(TYPED.replace(old, new))
    assert len(problems) == len(fixes)
    assert all(fix in str(problem) for fix, problem in zip(fixes, problems, strict=True))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (
            {"parameters": {"c": {"value": 2_000, "distribution": "gamma", "shape": 100, "scale": 0.05}}},
            "mostly gives 4.07 to 6.03",
        ),
        ({"parameters": {"c": {"value": 2_000, "distribution": "gamma", "se": "20%"}}}, "not a share"),
        ({"parameters": {"c": "1000-2000"}}, "subtraction"),
        ({"costs": {"health_system": {}, "Productivity": {}}}, "friction cost applies only"),
    ],
)
def test_likely_slips_are_told_to_the_reader(keys, words):
    (notice,) = vopbrief.simulate(build(**keys), 2).notices
    assert words in notice


def test_no_bundled_case_is_doubted():
    assert not [notice for name in BUNDLED for notice in vopbrief.simulate(vopbrief.load_case(name), 1).notices]
