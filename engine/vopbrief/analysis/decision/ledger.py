"""Who gains and who loses from one option. It needs no subgroups."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from vopbrief.analysis.decision.choosing import difference
from vopbrief.analysis.people import people_affected
from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.context import HEALTH_SYSTEM, PRODUCTIVITY, Judgments
from vopbrief.model.outcomes import Outcomes

BEARERS = {PRODUCTIVITY: "Workers and employers", "out_of_pocket": "Households", "informal_care": "Unpaid carers"}


@dataclass(frozen=True)
class Entry:
    """Against the comparator; above 0 is a gain. For everyone affected if that is known, else for one person.

    The `group` rows share out what the others already hold. Their health is net of displaced care if the groups'
    sizes are known. It includes the other effects, and their money the wider costs, that the reference counts.
    """

    who: str
    kind: Literal["recipients", "other_patients", "budget", "other_effect", "wider_cost", "group"]
    health: float | None
    money: float


def displacement_rate(outcomes: Outcomes, judgments: Judgments) -> float:
    """The health-system spending that is assumed to displace one unit of health. At 0, it cannot be worked out."""
    return outcomes.context.opportunity_cost_per_effect or judgments.wtp


def ledger(outcomes: Outcomes, judgments: Judgments, option: int) -> list[Entry]:
    context, means, reach = outcomes.context, outcomes.group_means, np.array(outcomes.context.reach)
    count = people_affected(outcomes) or 1.0

    def by_group(per_person: Array) -> Array:
        return difference(per_person[option, :, 0], per_person[0, :, 0]) * count * reach / reach.sum()

    gain, spending, rate = by_group(means.effect), by_group(means.health_cost), displacement_rate(outcomes, judgments)
    displaced = float(spending.sum()) / rate if rate else None
    rows = [
        Entry("Those who receive it", "recipients", float(gain.sum()), 0.0),
        Entry("Other patients", "other_patients", None if displaced is None else -displaced, 0.0),
        Entry("The health budget", "budget", 0.0, -float(spending.sum())),
    ]
    rows += [
        Entry(name, "other_effect", float(by_group(each).sum()), 0.0) for name, each in means.other_effects.items()
    ]
    for category, costs in outcomes.category_means.items():
        if category != HEALTH_SYSTEM and (extra := float(difference(costs[option], costs[0]))):
            who = BEARERS.get(category) or category[:1].upper() + category[1:].replace("_", " ")
            rows.append(Entry(who, "wider_cost", 0.0, -extra * count))
    if len(context.groups) < 2:
        return rows

    counted = outcomes.supplied_categories(judgments.reference)
    wider = by_group(means.cost[judgments.reference]) - (spending if HEALTH_SYSTEM in counted else 0.0)
    if counted == {HEALTH_SYSTEM}:
        wider = np.zeros_like(wider)
    burden, gain = displaced_care_shares(outcomes), by_group(outcomes.health(means, judgments.reference))
    health = gain if burden is None or displaced is None else difference(gain, displaced * burden)
    by_name = zip(outcomes.subgroups, health.tolist(), (-wider).tolist(), strict=True)
    return rows + [Entry(name, "group", gained, saved) for name, gained, saved in by_name]


def displaced_care_shares(outcomes: Outcomes) -> Array | None:
    """Each group's part of the displaced care: as declared, else by its size. None if neither is given."""
    keys = ["population"] if outcomes.reading.displaced_by_population else ["opportunity_cost_share", "population"]
    for key in keys:
        if None not in (given := [getattr(group, key) for group in outcomes.context.groups.values()]):
            return np.array(given) / sum(given)
    return None
