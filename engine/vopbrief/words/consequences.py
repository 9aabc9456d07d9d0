"""What the option in focus does to health and to costs."""

from dataclasses import dataclass

import numpy as np

from vopbrief.analysis.choosing import difference
from vopbrief.case.distributions import Z_95
from vopbrief.case.graph import Array
from vopbrief.case.study import HEALTH_SYSTEM
from vopbrief.model.outcomes import per_recipient
from vopbrief.words.numbers import number
from vopbrief.words.wording import Wording, in_prose, listed, quoted


@dataclass(frozen=True)
class Extras:
    """The focus strategy less the comparator, for one recipient. `elsewhere` is outside the health system."""

    health: float
    health_system: float
    elsewhere: float
    mostly: str | None
    # The categories behind `elsewhere`, if the case supplies others that it leaves out.
    only: list[str]


def extras(say: Wording) -> Extras:
    outcomes = say.outcomes
    index = outcomes.strategies.index(say.findings.focus)

    def extra(means: Array) -> float:
        return float(difference(means[index], means[0]))

    health_costs = per_recipient(say.study, outcomes.health_costs).mean(axis=-1)
    wider = {view.perspective: set(outcomes.counted[view.perspective]) - {HEALTH_SYSTEM} for view in say.views}
    widest = max(wider, key=lambda name: len(wider[name]))
    by_category = {name: extra(means) for name, means in outcomes.category_means.items() if name in wider[widest]}
    elsewhere = 0.0
    if any(by_category.values()):
        elsewhere = extra(outcomes.mean.cost[widest] - health_costs * (HEALTH_SYSTEM in outcomes.counted[widest]))
    largest = max(by_category, key=lambda name: by_category[name] * elsewhere, default=None)
    mostly = (
        largest if largest and len(by_category) > 1 and elsewhere and by_category[largest] / elsewhere > 0.5 else None
    )
    left_out = any(
        extra(means) for name, means in outcomes.category_means.items() if name not in (HEALTH_SYSTEM, *by_category)
    )
    return Extras(extra(outcomes.mean.effect), extra(health_costs), elsewhere, mostly, list(by_category) * left_out)


def consequences(say: Wording) -> list[str]:
    """What the focus strategy does to health and to costs."""
    outcomes, focus = say.outcomes, say.findings.focus
    if len(outcomes.strategies) == 1:
        health, cost = outcomes.mean.effect[0], outcomes.mean.cost[say.judgments.reference][0]
        return [
            (
                f"{quoted(focus)} gives about {say.health(health)} for each person, at a cost of {say.money(cost)} to "
                f"{say.who(say.judgments.reference)}."
            )
        ]
    extra = extras(say)
    size = f"about {say.health(abs(extra.health))} for each person"
    health = f"adds {size}" if extra.health > 0 else f"gives up {size}" if extra.health else "gives the same health"
    amount = say.money(abs(extra.health_system))
    cost = (
        f"costs the health system {amount} more" if extra.health_system > 0
        else f"saves the health system {amount}" if extra.health_system
        else "costs the health system the same"
    )  # fmt: skip
    aside = (
        ", the best of the alternatives,"
        if len(outcomes.strategies) > 2 and all(view.choice != focus for view in say.views)
        else ""
    )
    lines = [f"Compared with {quoted(say.comparator)}, {quoted(focus)}{aside} {health} and {cost}."]
    if extra.elsewhere:
        mostly = f", mostly in {in_prose(extra.mostly)}" if extra.mostly else ""
        subject = f"Counting only {listed([in_prose(name) for name in extra.only])}, it" if extra.only else "It"
        amount = say.money(abs(extra.elsewhere))
        lines.append(
            f"{subject} {f'saves {amount}' if extra.elsewhere < 0 else f'costs {amount} more'} elsewhere{mostly}."
        )
    return lines + _dominance(say, extra.health)


def _dominance(say: Wording, health: float) -> list[str]:
    costs = {view.perspective: view.increment(say.findings.focus).cost for view in say.views}
    # A difference within simulation error has no sign to speak of.
    signs = {
        name: np.sign(cost.mean) for name, cost in costs.items() if not abs(cost.mean) <= Z_95 * cost.standard_error
    }
    for sign, phrase in ((-1, "costs less and gives more health"), (1, "costs more and gives less health")):
        if holds := [say.who(name) for name in signs if signs[name] == sign and health * sign < 0]:
            return [f"For {listed(holds)}, it {phrase}."]
    if health < 0 and (holds := [say.who(name) for name in signs if signs[name] < 0]):
        return [f"For {listed(holds)}, it offers less health for less money."]
    return []


def horizon(say: Wording) -> str:
    """The period that per-person figures cover, if a model ran."""
    time = say.outcomes.model.case.time if say.outcomes.model else None
    if time is None:
        return ""
    years = number(time.cycles / time.cycles_per_year)
    return f"over {years} year{'s' * (years != '1')}"
