import numpy as np
import pytest

import vopbrief
from tests.helpers import bundled, findings_of, normal, totals

STANDARD = {name: normal(0, 1) for name in ("x", "y", "noise")}


def test_a_pure_interaction_is_worth_nothing_alone_and_everything_together():
    findings = findings_of(totals([0, "x * y"], [0, 0], parameters=STANDARD), 20_000, wtp=1)
    assert all(each.value < 0.01 for each in findings.evppi().values())
    assert findings.evppi(groups={"pair": ["x", "y"]})["pair"].value == pytest.approx(1 / np.pi, abs=0.01)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [("x + 2 * y", (2 * np.pi) ** -0.5), ("x ** 2 - 1 + y", (2 / np.pi / np.e) ** 0.5)],
)
def test_lines_and_curves_have_their_closed_forms(formula, expected):
    found = findings_of(totals([0, formula], [0, 0], parameters=STANDARD), 20_000, wtp=1).evppi()
    assert found["x"].value == pytest.approx(expected, abs=3 * found["x"].standard_error)
    assert found["noise"].value < 0.01


def test_the_standard_error_matches_the_spread_over_seeds():
    case = totals([0, "x + 2 * y + 0.5"], [0, 0], parameters=STANDARD, judgments={"wtp": 1})
    runs = [
        vopbrief.analyse(vopbrief.simulate(case, 1_000, seed)).evppi(groups={"x": ["x"]})["x"] for seed in range(150)
    ]
    assert np.mean([run.standard_error for run in runs]) == pytest.approx(np.std([run.value for run in runs]), rel=0.2)


def test_adding_a_parameter_to_a_group_does_not_lower_its_value():
    findings = vopbrief.analyse(bundled("sick_sicker"), vopbrief.Judgments(wtp=125_000))
    names = list(findings.outcomes.parameters)[::-1]
    values = list(findings.evppi(groups={str(size): names[:size] for size in (1, 2, 3, 4, 6, 9, 16)}).values())
    assert np.diff([each.value for each in values]).min() > -0.01 * findings.reference.evpi
    assert values[-1].value == pytest.approx(findings.reference.evpi, rel=0.02)


def test_multipliers_cannot_rank_inputs():
    with pytest.raises(vopbrief.Unavailable, match="Set the uncertainty to parameters"):
        vopbrief.analyse(bundled("housing_insulation")).evppi()
