"""The severity of the illness, and the extra weight that NICE gives for it."""

from vopbrief.model.severity import discount_rate
from vopbrief.words.line import Line
from vopbrief.words.numbers import number, percent
from vopbrief.words.wording import Wording


def times(say: Wording) -> str:
    return f"{number(say.findings.severity().weight)} times"


def shortfall_in_words(say: Wording) -> str:
    found, patients = say.findings.severity(), say.study.severity
    assert patients is not None
    expectation = (
        f"People aged {patients.age} in England ({percent(patients.female)} women) can expect "
        f"{say.health(found.general_population, 3)}, with each later year counting "
        f"{number(100 * discount_rate(say.outcomes))}% less. These patients can expect {number(found.qalys)}"
    )
    if found.absolute_shortfall <= 0:
        return f"{expectation}, so they lose none. NICE's rule gives no extra weight."
    lost = f"{expectation}: they lose {number(found.absolute_shortfall)}, or {percent(found.proportional_shortfall)}."
    if found.weight == 1:
        return f"{lost} NICE's rule gives extra weight only from a loss of 12, or 85%."
    return f"{lost} By NICE's rule, their health gains count {times(say)}."


def raised_limit(say: Wording) -> list[Line]:
    """Why the limit is not the worth of a healthy year."""
    if say.health_weight == 1:
        return []
    return [Line(f"The illness is severe, so health gains count {times(say)}, which raises the limit from {say.wtp}.")]
