import math

import pytest

from tests.helpers import base_case, totals
from vopbrief import InputError
from vopbrief.case.formulas.parsing import parse


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("1 + 2 * 3 - 4 / 8", 6.5),
        ("-2 ** 2", -4),
        ("2 ** 3 ** 2", 512),
        ("200 * 3%", 6),
        ("1e-3 * lambda", 0.004),
        ("−lambda × 2", -8),
        ("min(3, lambda, 5) + max(1, 2)", 5),
        ("exp(log(7)) + sqrt(lambda)", 9),
        ("(lambda >= 4) + (lambda != 4) + (lambda < 5)", 2),
        ("where(lambda > 0, 1, 1 / 0)", 1),
        ("rate_to_prob(0.2)", 1 - math.exp(-0.2)),
        ("lookup(steps, 9.99)", 10),
        ("lookup(steps, 10)", 8),
        ("lookup(steps, 1e6)", 8),
    ],
)
def test_formulas_have_their_usual_meaning(formula, expected):
    case = totals(
        [formula], [0], parameters={"lambda": 4}, tables={"steps": {"from": [0, 10], "values": [10, "2 * lambda"]}}
    )
    assert base_case(case)[0] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("formula", "hint"),
    [
        ("2 ^ 3", "**"),
        ("1,500", "no thousands separator"),
        ("$5", "no currency sign"),
        ("min(1", "brackets"),
        ("epx(1)", 'Did you mean "exp"'),
        ("exp(1, 2)", "takes 1 argument"),
        ("1 < a < 2", "chains"),
        ("1e999 + 1", "not finite"),
        ("__import__('os')", "cannot appear"),
        ("a.b", "cannot appear"),
        ("a if b else c", "not a number or a complete formula"),
        ("exp(*a)", "not a number or a complete formula"),
    ],
)
def test_anything_else_is_refused_with_a_hint(formula, hint):
    with pytest.raises(InputError) as refused:
        parse(formula)
    assert hint in str(refused.value)
