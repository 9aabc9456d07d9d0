"""The case's named scenarios, each read by the advice's own rule."""

from dataclasses import dataclass

from vopbrief.analysis.decision.advice import Advice
from vopbrief.analysis.thresholds.levers import scenario_winner
from vopbrief.analysis.thresholds.reruns import reruns
from vopbrief.case.formulas.graph import Array
from vopbrief.errors import Unavailable
from vopbrief.model.outcomes import Outcomes, per_recipient, require_model


@dataclass(frozen=True)
class ScenarioResult:
    """`choice` is each perspective's. The means are for one recipient, by strategy; costs are by perspective first."""

    choice: dict[str, str]
    effect: dict[str, float]
    cost: dict[str, dict[str, float]]
    other_effects: dict[str, dict[str, float]]
    # All that each perspective counts.
    health: dict[str, dict[str, float]]


def scenarios(outcomes: Outcomes, advice: Advice) -> dict[str, ScenarioResult]:
    if not require_model(outcomes).scenarios:
        raise Unavailable("The case names no scenarios. Add scenarios.")
    if not (runs := reruns(outcomes).scenarios):
        raise Unavailable("The scenarios are too much work to run here. Use fewer draws, or the command line.")

    def by_strategy(means: Array) -> dict[str, float]:
        return dict(zip(outcomes.strategies, per_recipient(outcomes.context, means)[:, 0].tolist(), strict=True))

    return {
        name: ScenarioResult(
            {
                view: outcomes.strategies[scenario_winner(outcomes, rule, name, means)]
                for view, rule in advice.rules.items()
            },
            by_strategy(means.effect),
            {view: by_strategy(cost) for view, cost in means.cost.items()},
            {name: by_strategy(each) for name, each in means.other_effects.items()},
            {view: by_strategy(outcomes.health(means, view)) for view in means.cost},
        )
        for name, means in runs.items()
    }
