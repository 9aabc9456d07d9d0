"""How severe the illness is, as the QALYs that patients lose against the general population, and NICE's weight."""

from dataclasses import dataclass, replace

import numpy as np

from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.populations import expected_qalys
from vopbrief.errors import Unavailable, refusal, warning
from vopbrief.model.outcomes import Outcomes, per_recipient
from vopbrief.model.runs import GroupTotals

NICE_DISCOUNT = 0.035
# Each weight, with the absolute and the proportional shortfall from which it applies.
WEIGHTS = ((1.7, 18.0, 0.95), (1.2, 12.0, 0.85))
CUT_SHORT = warning(
    "the model does not follow people for life, so it may overstate the severity of the illness. Give their "
    "lifetime QALYs as severity > qalys."
)


@dataclass(frozen=True)
class Shortfall:
    """Absolute shortfall = expected QALYs − the patients'. Proportional = absolute / expected."""

    general_population: float
    absolute_shortfall: float
    proportional_shortfall: float
    weight: float

    @property
    def qalys(self) -> float:
        return self.general_population - self.absolute_shortfall


def nice_weight(absolute: float, proportional: float) -> float:
    """The higher of the weights that the two shortfalls earn (NICE PMG36, section 6.2)."""
    return next((weight for weight, years, share in WEIGHTS if absolute >= years or proportional >= share), 1.0)


def discount_rate(outcomes: Outcomes) -> float:
    """The rate at which the comparator's QALYs were discounted, as far as it is known."""
    severity = outcomes.context.severity
    if severity and severity.discount is not None:
        return severity.discount
    rate = outcomes.model.settings.discount_effects if outcomes.model else None
    return NICE_DISCOUNT if rate is None else rate


def shortfall(outcomes: Outcomes, qalys: float | None = None, discount: float | None = None) -> Shortfall:
    """`qalys` and `discount` are those of a run with something changed."""
    if (severity := outcomes.context.severity) is None:
        raise Unavailable("The evidence does not give the patients' age and sex. Add severity: {age, female}.")
    if discount is None or severity.discount is not None:
        discount = discount_rate(outcomes)
    if severity.qalys is not None:
        qalys = severity.qalys
    elif qalys is None:
        qalys = float(outcomes.mean.effect[0])
    expected = expected_qalys(severity.age, severity.female, discount)
    lost = expected - qalys
    return Shortfall(expected, lost, lost / expected, nice_weight(lost, lost / expected))


def require_own_qalys(outcomes: Outcomes) -> None:
    """Refuse severity where the comparator's QALYs are neither in the evidence nor given."""
    severity = outcomes.context.severity
    if severity and severity.qalys is None and not outcomes.effects[0].any():
        cause = "The evidence holds only increments, so the comparator's own QALYs are not known."
        raise refusal(("severity",), cause, "Give them as severity > qalys.")


def weights_of(outcomes: Outcomes, totals: GroupTotals, discount: Array | float | None = None) -> Array:
    """The weight for severity in each column of `totals`."""
    qalys = per_recipient(outcomes.context, totals.effect)[0]
    rates = [None] * len(qalys) if discount is None else np.broadcast_to(discount, qalys.shape).tolist()
    return np.array([shortfall(outcomes, own, rate).weight for own, rate in zip(qalys.tolist(), rates, strict=True)])


def reweighted(outcomes: Outcomes, totals: GroupTotals, discount: Array | float | None = None) -> GroupTotals:
    """A change to the model can move the illness into another band. Each column is scaled to carry its own weight."""
    if not outcomes.reading.severity:
        return totals
    weights = weights_of(outcomes, totals, discount)
    return replace(totals, effect=totals.effect * weights / outcomes.reading.health_weight)
