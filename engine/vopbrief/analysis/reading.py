"""The judgments that change what outcomes are worth, attached to them so that every analysis follows alike."""

from vopbrief.case.schema.context import Judgments
from vopbrief.errors import Unavailable, refusal
from vopbrief.model.outcomes import Outcomes, Reading
from vopbrief.model.severity import shortfall


def read_under(outcomes: Outcomes, judgments: Judgments) -> Outcomes:
    try:
        weight = shortfall(outcomes).weight if judgments.severity else 1.0
    except Unavailable as reason:
        raise refusal("severity", str(reason)) from None
    return outcomes.read_as(Reading(judgments.severity, weight, judgments.displaced_by_population))
