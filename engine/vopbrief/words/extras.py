"""What the option under discussion adds to the comparator's health and costs."""

from dataclasses import dataclass

from vopbrief.analysis.choosing import difference
from vopbrief.case.graph import Array
from vopbrief.case.study import HEALTH_SYSTEM
from vopbrief.model.outcomes import per_recipient
from vopbrief.words.numbers import number
from vopbrief.words.wording import Wording


@dataclass(frozen=True)
class Extras:
    """For one recipient. `counted` is the whole cost that the advice rests on."""

    health: float
    health_system: float
    counted: float
    # The costs outside the health system that the advice counts, and that differ.
    wider: dict[str, float]


def extras(say: Wording, strategy: str | None = None) -> Extras:
    outcomes, reference = say.outcomes, say.judgments.reference
    index = outcomes.strategies.index(strategy or say.option)

    def extra(means: Array) -> float:
        return float(difference(means[index], means[0]))

    counted, categories = extra(outcomes.mean.cost[reference]), say.counted(reference)
    health_system = extra(per_recipient(say.study, outcomes.group_means.health_cost)[:, 0])
    wider = {name: extra(outcomes.category_means[name]) for name in categories if name != HEALTH_SYSTEM}
    return Extras(
        extra(outcomes.mean.effect),
        counted if categories == [HEALTH_SYSTEM] else health_system,
        counted,
        {name: amount for name, amount in wider.items() if amount},
    )


def gain_is_in_doubt(say: Wording) -> bool:
    effect = say.findings.reference.increment(say.option).effect
    return bool(effect.mean) and effect.low < 0 < effect.high


def health_given_up(say: Wording) -> float:
    """How far total health falls, if recipients gain but other patients lose more. Otherwise 0."""
    gain, others = (entry.health or 0.0 for entry in say.ledger[:2])
    return -gain - others if 0 < gain < -others * (1 - 1e-9) else 0.0


def verb(say: Wording) -> str:
    """An option that saves the health system money is adopted, not funded."""
    return "adopt" if extras(say).health_system < 0 else "fund"


def worth_it(say: Wording, extra: Extras | None = None) -> str:
    """`extra` is for some groups alone, for whom it may save what it costs for the rest."""
    return "worth adopting" if (extra or extras(say)).health_system < 0 else "worth its cost"


def horizon(say: Wording) -> str:
    """The period that per-person figures cover, if a model ran. Without "counted" it reads as an age limit."""
    if say.years is None:
        return ""
    years = number(say.years)
    return "counted over one year" if years == "1" else f"counted over {years} years"
