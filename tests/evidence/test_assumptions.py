"""What a reader adds joins the evidence, is marked, and can be repeated."""

import pytest

import vopbrief
from tests.helpers import as_csv, totals
from vopbrief.evidence.assumptions import assuming
from vopbrief.evidence.choices import Choices, read_choices
from vopbrief.evidence.group_table import as_spread, read_groups
from vopbrief.evidence.sources import Evidence, File
from vopbrief.words.style.wording import Wording
from vopbrief.words.topics.caveats import caution, caveats

DRAWS = as_csv(cost_Old=[0] * 400, cost_New=[900, 1_100] * 200, effect_Old=[1] * 400, effect_New=[1.1, 1.3] * 200)
SOURCES = {
    "draws": Evidence({"draws": File("psa.csv", DRAWS.encode())}, Choices(currency="GBP")),
    "case": Evidence.from_case(totals([1, 1.2], [0, 1_000], currency="GBP")),
}
ANSWERS = {
    "eligible": {"eligible": 40_000},
    "spread": {"groups": "england_fifths"},
    "wider_costs": {"New": {"value": -600, "range": [-796, -404]}},
    "severity": {"age": 70},
}


@pytest.mark.parametrize("source", SOURCES)
def test_assumptions_join_the_evidence_and_are_marked(source):
    evidence = SOURCES[source]
    for topic, answer in [("wider_costs", {"New": {"value": 5}}), *ANSWERS.items()]:
        evidence = assuming(evidence, evidence.open([]), {topic: answer})
    opened = Evidence(
        evidence.files,
        read_choices(evidence.choices.text().encode(), "choices.yaml") if source == "draws" else Choices(),
    ).open([])
    outcomes = vopbrief.simulate(opened, 4_000) if source == "case" else opened
    wider = outcomes.cost["societal"][1] - outcomes.cost["health_system"][1]
    assert (wider.mean(), wider.std()) == (pytest.approx(-600, abs=5), pytest.approx(100, abs=8))
    findings = vopbrief.analyse(outcomes)
    assert (findings.people_affected, len(findings.equity().strategies["New"].recipients)) == (pytest.approx(40_000), 5)
    assert (
        "not measured: costs outside the health system, the number eligible, the spread over groups and the patients'"
        in caution(outcomes.context)
    )
    assert "The author assumed that 40,000 people are eligible." in caveats(Wording(findings))


@pytest.mark.parametrize(
    "text",
    [
        "name,population,baseline_health,share\nPoorer,1000000,64.5,0.6\nRicher,3000000,72,0.4\n",
        "\ufeffOur groups\r\n\r\nGroup;Population;Baseline "
        "health;Share\r\nPoorer;1.000.000;64,5;60%\r\nRicher;3.000.000;72;40%\r\n",
    ],
)
def test_a_table_of_groups(text):
    groups = {
        "Poorer": {"population": 1e6, "baseline_health": 64.5},
        "Richer": {"population": 3e6, "baseline_health": 72},
    }
    assert as_spread(read_groups(File("groups.csv", text.encode()))) == {"groups": groups, "shares": [0.6, 0.4]}


def test_a_faulty_table_of_groups_names_the_cell():
    with pytest.raises(vopbrief.InputError, match=r"row 3, column C.*empty"):
        read_groups(File("groups.csv", b"name,population,baseline_health\nA,10,60\nB,10,\n"))
