"""The severity of the illness, and the extra weight that NICE gives for it."""

from vopbrief.model.severity import WEIGHTS, discount_rate
from vopbrief.words.style.numbers import digits_apart, number, percent
from vopbrief.words.style.wording import Wording


def times(say: Wording) -> str:
    return f"{number(say.findings.severity().weight)} times"


def once_weighted(say: Wording, finding: str) -> str:
    """The equity analysis counts recipients' gains with their weight, and must not pass them off as real ones."""
    return finding if say.health_weight == 1 else f"With gains counted {times(say)} for severity: {finding}"


def shortfall_in_words(say: Wording) -> str:
    """The QALY shortfall, and the weight that it earns."""
    found, patients = say.findings.severity(), say.context.severity
    assert patients is not None
    expectation = (
        f"People aged {patients.age} in England ({percent(patients.female)} women) can expect "
        f"{say.health(found.general_population, 3)}, with each later year counting "
        f"{number(100 * discount_rate(say.outcomes))}% less. These patients can expect {number(found.qalys)}"
    )
    if found.absolute_shortfall <= 0:
        return f"{expectation}, so they lose none. NICE's rule gives no extra weight."
    years, share = found.absolute_shortfall, 100 * found.proportional_shortfall
    years_digits = digits_apart(years, [least_years for _, least_years, _ in WEIGHTS])
    share_digits = digits_apart(share, [100, *(100 * least_share for _, _, least_share in WEIGHTS)], 2)
    lost = f"{expectation}: they lose {number(years, years_digits)}, or {number(share, share_digits)}%."
    if found.weight == 1:
        return f"{lost} NICE's rule gives extra weight only from a loss of 12, or 85%."
    return f"{lost} By NICE's rule, their health gains count {times(say)}."
