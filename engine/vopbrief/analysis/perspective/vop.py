"""The Value of Perspective: what is lost, by one perspective's standard, when the choice is made under another."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from vopbrief.analysis.decision.choosing import best
from vopbrief.analysis.people import people_affected
from vopbrief.analysis.statistics import estimate, wilson
from vopbrief.analysis.value.efficiency import Appraisal, tie_tolerance
from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.context import Judgments
from vopbrief.model.outcomes import Outcomes


@dataclass(frozen=True)
class PerspectiveLoss:
    """From a decision perspective p to a reference r, for one recipient unless said.

    per_draw = E[max NMB_r − NMB_r(p's choice in that draw)], the paper's Value of Perspective.
    expected_value = max E[NMB_r] − E[NMB_r(p's choice today)], the loss from deciding today.
    base_case is the same loss at base-case inputs; imported draws have none.
    """

    per_draw: float
    expected_value: float
    base_case: float | None
    discordance: float
    per_draw_interval: tuple[float, float]
    per_draw_standard_error: float
    discordance_interval: tuple[float, float]
    population_per_draw: float | None
    population_expected_value: float | None


def loss_by_draw(decision: Appraisal, reference: Appraisal) -> Array:
    benefit = reference.net_benefit_draws
    draws = np.arange(benefit.shape[1])
    return np.maximum(benefit[reference.choice_by_draw, draws] - benefit[decision.choice_by_draw, draws], 0.0)


def loss_today(decision: Appraisal, reference: Appraisal) -> float:
    return max(reference.net_benefit[reference.choice] - reference.net_benefit[decision.choice], 0.0)


def perspective_loss(outcomes: Outcomes, decision: Appraisal, reference: Appraisal, wtp: float) -> PerspectiveLoss:
    per_draw, today = estimate(loss_by_draw(decision, reference)), loss_today(decision, reference)
    discordance = float(np.mean(decision.choice_by_draw != reference.choice_by_draw))
    people = people_affected(outcomes)
    return PerspectiveLoss(
        per_draw=per_draw.mean,
        expected_value=today,
        base_case=_base_case_loss(outcomes, decision.perspective, reference.perspective, outcomes.worth(wtp)),
        discordance=discordance,
        per_draw_interval=(per_draw.low, per_draw.high),
        per_draw_standard_error=per_draw.standard_error,
        discordance_interval=wilson(discordance, outcomes.draws),
        population_per_draw=None if people is None else people * per_draw.mean,
        population_expected_value=None if people is None else people * today,
    )


def _base_case_loss(outcomes: Outcomes, decision: str, reference: str, wtp: float) -> float | None:
    if (base := outcomes.base_case) is None:
        return None
    benefit = {name: wtp * outcomes.valued(base, name) - base.cost[name] for name in (decision, reference)}
    choice = {name: best(benefit[name], tie_tolerance(wtp, base.effect, base.cost[name])) for name in benefit}
    return max(float(benefit[reference][choice[reference]] - benefit[reference][choice[decision]]), 0.0)


def loss_by_wtp(outcomes: Outcomes, decision: str, reference: str, wtps: Iterable[float]) -> pd.DataFrame:
    rows = []
    for wtp in wtps:
        deciding, judging = Appraisal(outcomes, decision, wtp), Appraisal(outcomes, reference, wtp)
        discordance = np.mean(deciding.choice_by_draw != judging.choice_by_draw)
        rows.append((float(wtp), loss_by_draw(deciding, judging).mean(), loss_today(deciding, judging), discordance))
    return pd.DataFrame(rows, columns=["wtp", "per_draw", "expected_value", "discordance"])


def benefit_gap(outcomes: Outcomes, judgments: Judgments, strategy: str) -> Array:
    """In each draw, the strategy's incremental NMB under the reference less that under the decision perspective."""
    gap = outcomes.cost[judgments.decision] - outcomes.cost[judgments.reference]
    deciding, judging = (outcomes.health(outcomes.by_draw, name) for name in (judgments.decision, judgments.reference))
    gap = gap + judgments.wtp * (judging - deciding)
    return gap[outcomes.strategies.index(strategy)] - gap[0]


def waterfall(outcomes: Outcomes, judgments: Judgments, strategy: str, against: str) -> pd.DataFrame:
    """Steps from the decision perspective's incremental NMB to the reference's.

    `kind` is total, added or removed. Multipliers are drawn apart for each perspective, which leaves a `noise` step.
    """
    one, other = outcomes.strategies.index(strategy), outcomes.strategies.index(against)
    decision, reference = judgments.decision, judgments.reference

    def extra(values: Array) -> float:
        return float(values[one] - values[other])

    first, last = (
        extra(outcomes.worth(judgments.wtp) * outcomes.valued(outcomes.mean, name) - outcomes.mean.cost[name])
        for name in (decision, reference)
    )
    steps = [(decision, "total", first)]
    for category, means in outcomes.category_means.items():
        in_decision = category in outcomes.counted[decision]
        in_reference = category in outcomes.counted[reference]
        if in_reference and not in_decision:
            steps.append((category, "added", -extra(means)))
        elif in_decision and not in_reference:
            steps.append((category, "removed", extra(means)))
    for name, means in outcomes.mean.other_effects.items():
        in_decision, in_reference = (name in outcomes.context.others_counted(each) for each in (decision, reference))
        if in_decision != in_reference:
            worth = judgments.wtp * extra(means)
            steps.append((name, "added", worth) if in_reference else (name, "removed", -worth))
    noise = last - sum(amount for _, _, amount in steps)
    if abs(noise) > 1e-9 * max(abs(last), *(abs(amount) for _, _, amount in steps)):
        steps.append(("simulation_noise", "noise", noise))
    return pd.DataFrame([*steps, (reference, "total", last)], columns=["step", "kind", "amount"])
