"""The mistakes that curves, clocks, trees and rates allow, and the slips that only get a warning."""

import pytest

import vopbrief
from tests.helpers import REFERENCE, build, from_text, problems_in, structure
from vopbrief import resources
from vopbrief.case.checks.model_doubts import competing_exits


def text_of(name):
    folder = resources.STARTERS if name in ("markov", "survival", "tree") else REFERENCE / "structures"
    return (folder / f"{name}.yaml").read_text(encoding="utf-8")


# The case, what is replaced and by what, words on the line that is blamed, and words in the message.
MISTAKES = [
    ("tree_sumatriptan", "Endures: rest", "Endures: 0.9", "Endures: 0.9", "branches sum to 0.98, not 1"),
    ("tree_sumatriptan", "Emergency: 0.08", "Emergency: 8", "Emergency: 8", "outside 0 to 1"),
    ("tree_sumatriptan", "Admitted: 0.002", "Admitted: 0.002, Attack: 0.1", "Attack", "has a loop"),
    ("tree_sumatriptan", "  Emergency: {", "  Lost: {Endures: 1}\n  Emergency: {", "Lost", "cannot be reached"),
    ("tree_sumatriptan", "Admitted: 1093", "Admited: 1093", "Admited", 'Did you mean "Admitted"'),
    ("tree", "Left alone: {}", "Left alone: {}\n  Spare: {}", "Spare", "No leaf of the tree leads to this cohort"),
    ("tree", "  Left alone: {}\n", "", "Left alone: rest", "no state or cohort"),
    ("tree", "set: {treated: 1}", "set: {treatd: 1}", "treatd", 'Did you mean "treated"'),
    ("tree_sumatriptan", "Emergency: 0.08", "Emergency: {Kept: 0.1, Freed: rest}", "Kept", "a row of its own"),
    ("survival", "Progressed: alive, Dead: rest", "Progressed: rest, Dead: alive", "partition", "must be `rest`"),
    ("survival", "{cycles: 60}", "{set: {alive: {family: gamma}}}", "gamma", "To change a curve"),
    ("psm_lognormal", "rate: 1/50", "rate: -3.9", "-3.9", "write exp("),
    ("tree", "nz_2017_2019", "nz_2018", "nz_2018", "nz_2017_2019"),
    ("rates_sick_sicker", "S1: 0.15", "S1: -0.15", "-0.15", 'rate to "S1" is -0.15'),
    ("rates_sick_sicker", "S1: 0.15", "S1: 0.15, H: rest", "H: rest", "no cell for staying"),
    ("rates_sick_sicker", "0.105 * hr", "0.105 * state_years", "state_years", "write the model with transitions"),
    ("rates_sick_sicker", "rates:", "transitions: {H: {H: 1}}\nrates:", "rates:", "Keep one"),
    ("psm_lognormal", ", sdlog: 1", "", "os_soc", "missing its sdlog"),
    ("psm_lognormal", "sdlog: 1", "sdlog: -0.1", "sdlog", "write exp("),
    ("psm_lognormal", "sdlog: 1", "sdlog: 1, shape: 2", "shape", "lognormal family has no shape"),
    ("psm_lognormal", "sdlog: 1", "sdlog: 1, cure: 30", "cure", "between 0 and 1"),
    ("psm_lognormal", "PF: pfs, PD: os", "PF: os, PD: pfs", "partition", "The curves cross at 0.0192 years"),
    ("psm_lognormal", "PF: pfs,", "PF: pfz,", "partition", 'Did you mean "pfs"'),
    ("psm_lognormal", "hazard(os_soc) *", "os_soc *", "os_soc *", "write hazard(os_soc)"),
    ("psm_lognormal", "hazard(os_soc) * hr_os", '"hazard(pfs, 1)"', "hazard(pfs, 1)", "cannot be read at another time"),
    ("psm_lognormal", "hazard(os_soc) * hr_os", "hazard(os)", "hazard(os)", "circular"),
    ("psm_lognormal", "* hr_os}", "* hr_os, unit: week}", "hr_os, unit", "always yearly"),
    ("psm_lognormal", "* hr_os}", "- 1}", "partition", "must be 0 or more"),
    ("psm_lognormal", "time:", "start: {PF: 1}\ntime:", "start", "A partition has no start"),
    ("psm_lognormal", "PD: 0.6}", "PD: 0.6}\n  events: [{to: PD, value: 1}]", "events", "but not who moved"),
    ("psm_lognormal", "PD: 0.6}", "PD: 1 / state_cycle}", "state_cycle", "time in a state is not known"),
    (
        "psm_lognormal",
        "exponential, rate: 1/50",
        "points, times: [50], survival: [0.3]",
        "points",
        "past its last point, at 50 weeks",
    ),
    (
        "psm_lognormal",
        "exponential, rate: 1/50",
        "points, times: [9, 2000], survival: [0.3, 0.4]",
        "points",
        "higher than the one before",
    ),
    ("sick_sicker_residence", "S2: {D: rate_to_prob(10 * m)", "S2: {D: state_cycle / 50", "/ 50", "cycle 51"),
    (
        "sick_sicker_residence",
        "effects:",
        "scenarios: {Short: {cycles: 5}}\neffects:",
        "Short",
        "fits only one number of cycles",
    ),
    ("markov", '"where(years < 5, visit_effect, 1)"', "30", "lasts five", "Under this scenario, transitions > Well"),
    ("markov", "start: {Well: 1}", "start: {Well: 80, Injured: rest}", "start", "as shares that add up to 1"),
]


@pytest.mark.parametrize(("name", "old", "new", "on_line", "words"), MISTAKES, ids=[each[-1] for each in MISTAKES])
def test_each_mistake_is_named_once_with_its_line_and_a_fix(name, old, new, on_line, words):
    text = text_of(name).replace(old, new, 1)
    (problem,) = problems_in(text)
    assert words in str(problem)
    assert problem.fix
    assert on_line in text.splitlines()[problem.line - 1]


def test_friction_cost_is_refused_for_a_partition_and_the_reader_is_told():
    case = from_text(text_of("psm_lognormal") + "  productivity: {states: {PD: 100}}\n")
    with pytest.raises(vopbrief.InputError, match="not who moved"):
        vopbrief.simulate(case, 1, productivity="friction_cost")
    assert vopbrief.results(vopbrief.analyse(vopbrief.simulate(case, 1)))["productivity_methods"] is None


def notices_of(case):
    return " ".join(vopbrief.simulate(case, 1).notices)


def test_starting_shares_that_miss_one():
    assert "sum to 0.95" in notices_of(build(start={"Well": 0.9, "Dead": 0.05}))
    for start in ({"Well": 900, "Dead": 50}, {"Well": 1, "Dead": 1}, {"Well": 0.95, "Dead": "rest"}):
        assert not notices_of(build(start=start))
    assert vopbrief.simulate(build(start=start), 1).effect[0, 0] == pytest.approx(9.5)


def test_simpson_with_a_value_that_jumps():
    assert "simpson" in notices_of(structure("simpson_first_year"))
    keys = {"strategies": ["Old", "New"], "time": {"cycles": 10, "counting": "simpson"}}
    assert "simpson" in notices_of(
        build(**keys, effects={"states": {"Well": {"Old": 100, "New": "100 + (cycle == 1)"}}})
    )
    assert not notices_of(build(**keys, effects={"states": {"Well": "1 - years / 50"}}))


def test_a_harm_that_is_taken_as_a_benefit():
    assert "less_is_better" in notices_of(structure("daly_case"))
    assert not notices_of(from_text(text_of("daly_case") + "less_is_better: true\n"))


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("survival", "Stable: stable, Progressed: alive", "Progressed: alive, Stable: stable", "from the innermost"),
        ("survival", "hazard(stable_fit) *", "rate_to_prob(hazard(stable_fit)) *", "must be a yearly rate"),
        ("sick_sicker_residence", "worsen, state_years", "worsen, state_cycle", "Write years or state_years"),
        ("sick_sicker_residence", "S2: 0.5", "S2: 0.5 * (state_cycle == 0)", "starts at 1"),
        ("tree", "{Women aged 70: screened * scan_price}", "{Treated needlessly: treated}", "comes before its cohort"),
        ("tree_sumatriptan", "effects:", "discount: {costs: 3%}\neffects:", "not discounted"),
    ],
)
def test_slips_that_get_a_warning(name, old, new, words):
    assert not notices_of(from_text(text_of(name)))
    assert words in notices_of(from_text(text_of(name).replace(old, new, 1)))


def test_a_life_tables_rate_that_is_taken_as_a_chance():
    keys = {"tables": {"life": {"life_table": "nz_2017_2019"}}}
    assert "Use rate_to_prob" in notices_of(
        build(**keys, transitions={"Well": {"Dead": "lookup(life, 60)", "Well": "rest"}})
    )


def test_exits_that_should_compete():
    def notes(rate):
        row = {"Ill": "exit", "Dead": f"rate_to_prob({rate})", "Well": "rest"}
        case = build(
            states=["Well", "Ill", "Dead"], parameters={"exit": f"rate_to_prob({rate} + 0)"}, transitions={"Well": row}
        )
        return list(competing_exits(case))

    # 1 − exp(−0.2) against half of 1 − exp(−0.4).
    assert "up to 10% too high" in notes(0.2)[0]
    assert "`rates`" in notes(0.2)[0]
    assert not notes(0.01)


def test_a_parameter_may_list_its_strategies_directly():
    case = build(
        strategies=["Old", "New"],
        parameters={"u": {"Old": 0.5, "New": 0.7, "label": "Life"}},
        effects={"states": {"Well": "u"}},
    )
    assert vopbrief.simulate(case, 1).effect[:, 0] == pytest.approx([5, 7])
    assert case.parameters["u"].label == "Life"
