"""What it would be worth to learn a parameter, or a group of them, before deciding."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from vopbrief.analysis.decision.choosing import best
from vopbrief.analysis.requirements import require_rivals
from vopbrief.analysis.research import smoothing
from vopbrief.analysis.value.efficiency import Appraisal
from vopbrief.case.formulas.graph import Array
from vopbrief.errors import Unavailable, excerpt, refusal, suggest
from vopbrief.model.outcomes import Outcomes

FEWEST_DRAWS = 50
# Regression uses the first draws only: beyond this, memory grows and the estimate barely moves.
MOST_DRAWS = 50_000


@dataclass(frozen=True)
class InformationValue:
    """EVPPI for one person. The standard error covers both the regression and the number of draws."""

    parameters: tuple[str, ...]
    value: float
    standard_error: float


@dataclass(frozen=True)
class Learnt:
    """`expected` is each strategy's incremental net benefit, given what is learnt in each draw."""

    expected: Array
    today: int
    gain: float
    standard_error: float


def increments(appraisal: Appraisal) -> tuple[Array, Array]:
    """Net benefit over the comparator's, less its mean; and that mean."""
    benefit = appraisal.net_benefit_draws[:, :MOST_DRAWS]
    incremental = benefit[1:] - benefit[0]
    means = incremental.mean(axis=1)
    return incremental - means[:, None], means


def evppi(outcomes: Outcomes, appraisal: Appraisal, groups: Mapping[str, Sequence[str]]) -> dict[str, InformationValue]:
    """E[max_d E[NMB_d | parameters]] − max_d E[NMB_d], by regression (Strong, Oakley and Brennan 2014)."""
    require_sampled_parameters(outcomes)
    responses, means = increments(appraisal)
    found = {}
    for label, names in groups.items():
        for name in names:
            if name not in outcomes.parameters:
                raise refusal(label, f"{excerpt(name)} is not a sampled parameter.", suggest(name, outcomes.parameters))
        columns = (outcomes.parameters[name][:MOST_DRAWS] for name in names)
        bases = [basis for column in columns if (basis := smoothing.spline_basis(column))]
        learnt = learn(smoothing.joint_basis(bases, responses), responses, means) if bases else None
        value, error = (learnt.gain, learnt.standard_error) if learnt else (0.0, 0.0)
        # Partial information cannot be worth more than perfect information; an estimate above it is noise.
        found[label] = InformationValue(tuple(names), min(value, appraisal.evpi), error)
    return found


def require_sampled_parameters(outcomes: Outcomes) -> None:
    """Rivals, and the draws of the inputs beside those of the outcomes."""
    require_rivals(outcomes)
    if not outcomes.parameters:
        if outcomes.model is None:
            raise Unavailable("The draws came without their inputs. Add a column for each sampled parameter.")
        if outcomes.model.settings.uncertainty == "multipliers":
            raise Unavailable(
                "The uncertainty here is in each option's totals, not its inputs, so it cannot say which to study. "
                "Set the uncertainty to parameters."
            )
        raise Unavailable("No input is uncertain. Give the parameters a distribution.")
    if outcomes.draws < FEWEST_DRAWS:
        raise Unavailable(f"Ranking the inputs needs at least {FEWEST_DRAWS} simulations. Run more of them.")


def learn(basis: smoothing.Basis, responses: Array, means: Array) -> Learnt:
    fit, draws = smoothing.fit(basis, responses), responses.shape[1]
    expected = np.vstack([np.zeros(draws), fit.fitted + means[:, None]])
    today = int(np.r_[0.0, means].argmax())
    gain = expected.max(axis=0) - expected[today]
    if not gain.any():
        return Learnt(expected, today, 0.0, 0.0)
    # The delta method: how the gain moves with each strategy's intercept and coefficients.
    others = np.arange(1, len(expected))[:, None]
    switched = (best(expected, 0.0) == others).astype(float) - (others == today)
    slopes = np.c_[switched.mean(axis=1), switched @ basis.functions.T / draws * fit.shrinkage]
    variance = (slopes @ slopes.T * fit.residual_covariance).sum() + gain.var()
    return Learnt(expected, today, float(gain.mean()), float(np.sqrt(max(variance, 0.0) / draws)))
