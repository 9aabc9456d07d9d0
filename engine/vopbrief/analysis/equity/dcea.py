"""Distributional cost-effectiveness: who gains, who bears the cost, and what that is worth given ε."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from vopbrief.analysis.decision.choosing import difference
from vopbrief.analysis.equity import inequality
from vopbrief.analysis.equity.welfare import Welfare, baseline_health, priority_weight
from vopbrief.analysis.thresholds.along_judgments import along_epsilon, epsilon_grid
from vopbrief.analysis.thresholds.search import Stretch, solve_stretches
from vopbrief.analysis.value.efficiency import CLOSE_SHARE_OF_DRAWS, CLOSE_SHARE_OF_STAKES
from vopbrief.case.formulas.graph import Array
from vopbrief.errors import Unavailable
from vopbrief.model.outcomes import Outcomes

KOLM_ALPHAS = (0.025, 0.15)


@dataclass(frozen=True)
class StrategyEquity:
    """Against the comparator, for the whole population, in units of health. Mappings are by group."""

    recipients: dict[str, float]
    health_gain: dict[str, float]
    opportunity_cost: dict[str, float]
    other_costs_as_health: dict[str, float]
    net_health_benefit: dict[str, float]
    health_before: dict[str, float]
    health_after: dict[str, float]
    total_net_health_benefit: float
    weighted_net_health_benefit: float
    equity_impact: float
    health_only_net_health_benefit: dict[str, float]
    health_only_weighted_net_health_benefit: float | None


def weighted_nmb(outcomes: Outcomes, perspective: str, wtp: float, epsilon: float) -> dict[str, float]:
    """The approximation Σ π_g w_g (λ ΔE_g − ΔC_g), with w_g ∝ H_g^−ε and Σ π_g w_g = 1, for one recipient."""
    health, reach = baseline_health(outcomes.context), np.array(outcomes.context.reach)
    weights = reach * (np.maximum(health, health[reach > 0].min()) / health[reach > 0].min()) ** -epsilon
    benefit = outcomes.worth(wtp) * outcomes.valued(outcomes.by_group, perspective).mean(axis=-1) - outcomes.costs[
        perspective
    ].mean(axis=-1)
    return dict(zip(outcomes.strategies, ((benefit - benefit[0]) @ weights / weights.sum()).tolist(), strict=True))


class Equity:
    """The full analysis under one perspective. Point figures use mean outcomes, and probabilities the draws."""

    def __init__(self, outcomes: Outcomes, perspective: str, wtp: float, epsilon: float) -> None:
        self._outcomes, self._wtp, self._epsilon = outcomes, wtp, epsilon
        self._welfare = welfare = Welfare(outcomes, perspective)
        welfare.require_defined(wtp)
        self._net = welfare.net(wtp)[:, 0]
        self._after = welfare.health + self._net / welfare.sizes
        if (self._after <= 0).any():
            strategy, group = np.argwhere(self._after <= 0)[0]
            raise Unavailable(
                f'On these judgments, "{outcomes.strategies[strategy]}" would cost the group '
                f'"{outcomes.subgroups[group]}" more health than it has, so its health cannot be weighted. '
                "Value health more highly, or check the groups' sizes."
            )
        self.perspective = perspective
        weighted, unweighted = welfare.winners(np.array([[wtp]]), np.array([[epsilon, 0.0]]))[0]
        self.choice: str = outcomes.strategies[weighted]
        self.unweighted_choice: str = outcomes.strategies[unweighted]
        self.strategies = {name: self._for(index) for index, name in enumerate(outcomes.strategies) if index}
        self.worst_off = outcomes.subgroups[int(welfare.health.argmin())]
        self.best_off = outcomes.subgroups[int(welfare.health.argmax())]
        self.weight_on_worst_off = priority_weight(outcomes.context, epsilon)

    @cached_property
    def choice_by_epsilon(self) -> list[Stretch]:
        return along_epsilon(self._outcomes, self.perspective, self._wtp, self._epsilon)

    @cached_property
    def close(self) -> bool:
        """Whether the best two strategies are close once weighted, by the same tests as without weights."""
        weighted = self._welfare.weighted(self._net, self._epsilon)
        second, first = np.argsort(weighted)[-2:]
        stakes = np.abs(self._welfare.gain[first] - self._welfare.gain[second]).sum()
        by_draw = np.add(*self._by_draw)
        return bool(
            weighted[first] - weighted[second] <= CLOSE_SHARE_OF_STAKES * stakes
            or np.mean(by_draw[second] > by_draw[first]) >= CLOSE_SHARE_OF_DRAWS
        )

    def break_even_epsilon(self, strategy: str) -> float | None:
        """The lowest ε at which the strategy and the comparator change places; None if they never do up to 30."""
        net = self._net[self._outcomes.strategies.index(strategy)]

        def gains(_: Array, epsilon: Array) -> np.ndarray:
            return (self._welfare.weighted(net, epsilon) > 1e-12 * np.abs(net).sum()).astype(np.intp)

        stretches = solve_stretches(("loses", "gains"), gains, epsilon_grid(self._epsilon), np.zeros(1))[0]
        return stretches[0].high if len(stretches) > 1 else None

    def by_epsilon(self, epsilons: Iterable[float] | None = None) -> pd.DataFrame:
        """EDE health before and after each strategy, and weighted net health benefit, across ε."""
        welfare = self._welfare
        grid = epsilon_grid(self._epsilon, 61) if epsilons is None else np.array(list(epsilons), dtype=float)
        before = inequality.atkinson_ede(welfare.health, welfare.weights, grid)
        rows = [
            (epsilon, name, ede, ede + weighted / welfare.sizes.sum(), weighted, weighted - net.sum())
            for name, net in zip(self.strategies, self._net[1:], strict=True)
            for epsilon, ede, weighted in zip(grid, before, welfare.weighted(net, grid), strict=True)
        ]
        columns = ["epsilon", "strategy", "ede_before", "ede_after", "weighted_net_health_benefit", "equity_impact"]
        return pd.DataFrame(rows, columns=columns)

    def indices(self, kolm_alphas: Iterable[float] = KOLM_ALPHAS) -> pd.DataFrame:
        """Measures of the distribution of health under each strategy. The comparator's row is today's."""
        weights, baseline, alphas = self._welfare.weights, self._welfare.health, list(kolm_alphas)
        rows = []
        for name, health in zip(self._outcomes.strategies, self._after, strict=True):
            mean, ede = weights @ health, float(inequality.atkinson_ede(health, weights, self._epsilon))
            slope = inequality.slope_index(health, weights, baseline)
            rows.append(
                {"strategy": name, "mean_health": mean, "atkinson_ede": ede, "atkinson_index": 1 - ede / mean}
                | {f"kolm_ede_{alpha:g}": inequality.kolm_ede(health, weights, alpha) for alpha in alphas}
                | {"gini": inequality.gini(health, weights), "slope_index": slope, "relative_index": slope / mean}
            )
        return pd.DataFrame(rows)

    def opportunity_cost_scenarios(self) -> pd.DataFrame:
        """The result if displaced care falls evenly, as the case declares, or more on the worst-off.

        The last is illustrative: the burden a head falls in a straight line with rank, from 1.4 to 0.6 times the mean.
        """
        welfare = self._welfare
        rank = inequality.centred_rank(welfare.health, welfare.weights)
        scenarios = {"flat": welfare.weights, "worst_off": welfare.weights * (1 - 0.8 * rank)}
        if not np.allclose(welfare.burden, welfare.weights):
            scenarios["declared"] = welfare.burden
        rows = [
            (scenario, name, net.sum(), float(welfare.weighted(net, self._epsilon)))
            for scenario, burden in scenarios.items()
            for name, net in zip(self.strategies, welfare.net(self._wtp, burden)[1:, 0], strict=True)
        ]
        return pd.DataFrame(rows, columns=["scenario", "strategy", "net_health_benefit", "weighted_net_health_benefit"])

    def plane(self, strategy: str) -> tuple[Array, Array]:
        """Equity impact and net health benefit in each draw. The first is NaN where the EDE is undefined."""
        impact, net = self._by_draw
        index = self._outcomes.strategies.index(strategy)
        return impact[index], net[index]

    def probabilities(self, strategy: str) -> dict[str, float]:
        """Shares of all draws in which the strategy does better than the comparator, and in which that is undefined."""
        impact, net = self.plane(strategy)
        return {
            "more_health": float(np.mean(net > 0)),
            "fairer": float(np.mean(impact > 1e-9 * np.abs(net))),
            "weighted_gain": float(np.mean(net + impact > 0)),
            "undefined": float(np.mean(np.isnan(impact))),
        }

    @cached_property
    def _by_draw(self) -> tuple[Array, Array]:
        net = Welfare(self._outcomes, self.perspective, self._outcomes.by_group).net(self._wtp)
        total = net.sum(axis=-1)
        return self._welfare.weighted(net, self._epsilon) - total, total

    def _for(self, index: int) -> StrategyEquity:
        welfare, net = self._welfare, self._net[index]

        def by_group(values: Array) -> dict[str, float]:
            return dict(zip(self._outcomes.subgroups, (values + 0.0).tolist(), strict=True))

        gain, displaced = welfare.gain[index, 0], welfare.displaced(self._wtp)[index, 0]
        health_only_net = difference(gain, displaced)
        weighted, health_only = welfare.weighted(np.array([net, health_only_net]), self._epsilon).tolist()
        return StrategyEquity(
            recipients=by_group(welfare.recipients),
            health_gain=by_group(gain),
            opportunity_cost=by_group(displaced),
            other_costs_as_health=by_group(welfare.other_as_health(self._wtp)[index, 0]),
            net_health_benefit=by_group(net),
            health_before=by_group(welfare.health),
            health_after=by_group(self._after[index]),
            total_net_health_benefit=float(net.sum()),
            weighted_net_health_benefit=weighted,
            equity_impact=weighted - float(net.sum()) if self._epsilon else 0.0,
            health_only_net_health_benefit=by_group(health_only_net),
            health_only_weighted_net_health_benefit=None if np.isnan(health_only) else health_only,
        )
