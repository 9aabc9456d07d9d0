"""The severity of the illness, and the extra weight that NICE gives for it."""

from dataclasses import replace

from vopbrief.analysis.rule import Rule
from vopbrief.model.severity import CUT_SHORT, WEIGHTS, discount_rate, nice_weight
from vopbrief.words.line import Line
from vopbrief.words.numbers import digits_apart, number, percent
from vopbrief.words.wording import Wording, quoted

# Patients' own QALYs are seldom known to within this share.
_DOUBT = 0.05


def times(say: Wording) -> str:
    return f"{number(say.findings.severity().weight)} times"


def once_weighted(say: Wording, finding: str) -> str:
    """The equity analysis counts recipients' gains with their weight, and must not pass them off as real ones."""
    return finding if say.health_weight == 1 else f"With gains counted {times(say)} for severity: {finding}"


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
    years, share = found.absolute_shortfall, 100 * found.proportional_shortfall
    years_digits = digits_apart(years, [least_years for _, least_years, _ in WEIGHTS])
    share_digits = digits_apart(share, [100, *(100 * least_share for _, _, least_share in WEIGHTS)], 2)
    lost = f"{expectation}: they lose {number(years, years_digits)}, or {number(share, share_digits)}%."
    if found.weight == 1:
        return f"{lost} NICE's rule gives extra weight only from a loss of 12, or 85%."
    return f"{lost} By NICE's rule, their health gains count {times(say)}."


def raised_limit(say: Wording) -> list[Line]:
    """Why the limit is not the worth of a healthy year."""
    if not say.judgments.severity:
        return []
    if say.health_weight == 1:
        return _near_a_cut_off(say)
    raised = f"health gains count {times(say)}, which raises the limit from {say.wtp}."
    if CUT_SHORT in say.outcomes.notices:
        doubt = "That may overstate its severity, as the model does not follow people for life."
        return [Line(f"The illness is taken to be severe, so {raised} {doubt}")]
    return [Line(f"The illness is severe, so {raised}"), *_near_a_cut_off(say)]


def _near_a_cut_off(say: Wording) -> list[Line]:
    outcomes, judgments, qalys = say.outcomes, say.judgments, say.findings.severity().qalys
    expected = say.findings.severity().general_population
    for nudge in (1 - _DOUBT, 1 + _DOUBT):
        lost = expected - nudge * qalys
        weight = nice_weight(lost, lost / expected)
        weighted = outcomes.read_as(replace(outcomes.reading, health_weight=weight))
        choice = Rule(weighted, judgments.reference, judgments.wtp, judgments.epsilon).choice
        if choice != say.advice.recommended:
            counts = "get no extra weight" if weight == 1 else f"count {number(weight)} times"
            return [
                Line(
                    f"Its severity is close to NICE's cut-off. Just across it, gains would {counts}, and the choice "
                    f"would be {quoted(choice)}."
                )
            ]
    return []
