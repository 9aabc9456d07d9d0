"""What would change the advice. Each lever is a promise: make its change, run again, and the advice is as stated."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np

from vopbrief.analysis import people
from vopbrief.analysis.budget import impact
from vopbrief.analysis.decision.choosing import Indices
from vopbrief.analysis.decision.rule import Rule, read_under
from vopbrief.analysis.thresholds.along_judgments import along_epsilon, along_wtp
from vopbrief.analysis.thresholds.along_runs import along_sweeps
from vopbrief.analysis.thresholds.reruns import Reruns, Sweep
from vopbrief.analysis.thresholds.search import BreakEven, break_evens_around, solve_stretches
from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.context import HEALTH_SYSTEM, Judgments
from vopbrief.model.outcomes import Outcomes, per_recipient, require_model
from vopbrief.model.runs import GroupTotals
from vopbrief.model.severity import reweighted

Kind = Literal[
    "price",
    "subgroup",
    "productivity_method",
    "scenario",
    "discount_rate",
    "input",
    "wtp",
    "priority",
    "severity",
    "wider_costs",
    "cost",
]
# What the reader can act on, then methods and scenarios, then inputs, then judgments.
_ORDER = get_args(Kind)
PLAUSIBLE_RATES, PLAUSIBLE_EPSILONS = (0.0, 0.05), (0.0, 11.0)
_PLAUSIBLE_COST_SHARE = 0.25
_OUTWARD = np.r_[0.0, np.geomspace(1e-3, 1e7, 81)]


@dataclass(frozen=True, kw_only=True)
class Lever:
    """Moving `name` from `now` to just past `at` makes the advice `becomes`.

    `tested` is the range within which `at` is plausible, and `chance` how likely an input is to lie past it.
    For a subgroup, `becomes` is its own best option, `net_gain` what that gains over the advice for one of its
    `people`, and `budget` the five-year cost of giving it to them alone.
    """

    kind: Kind
    name: str
    # A switch or a method has a name here, and no `at`. A scenario or a subgroup has neither.
    now: float | str | None = None
    at: float | None = None
    becomes: str
    plausible: bool = True
    tested: tuple[float, float] | None = None
    chance: float = 0.0
    # For an input: the strategy whose health gain it moves most on the way to `at`, and by what share.
    health_change: tuple[str, float] | None = None
    people: float | None = None
    net_gain: float | None = None
    budget: float | None = None

    @property
    def move(self) -> tuple[float, float]:
        """From `now` to `at`, for a lever that moves a number."""
        assert isinstance(self.now, float)
        assert self.at is not None
        return self.now, self.at

    @property
    def rises(self) -> bool:
        return self.at is not None and self.at > self.move[0]


def in_order(levers: list[Lever]) -> list[Lever]:
    """Plausible levers by importance, then the rest from the nearest."""

    def distance(lever: Lever) -> float:
        """In multiples of the way from now to the end of what is plausible."""
        assert lever.tested is not None
        (now, at), (low, high) = lever.move, lever.tested
        if lever.kind == "wtp" and now and at:
            return abs(math.log2(at / now))
        end = high if lever.rises else low
        return abs(at - now) / (abs(end - now) or 1e-300)

    plausible = [lever for lever in levers if lever.plausible]
    plausible.sort(key=lambda lever: (_ORDER.index(lever.kind), -lever.chance))
    return plausible + sorted((lever for lever in levers if not lever.plausible), key=distance)


def scenario_winner(outcomes: Outcomes, rule: Rule, name: str, totals: GroupTotals) -> int:
    discount = require_model(outcomes).scenarios[name]
    return int(rule.winners(rule.value(reweighted(outcomes, totals, discount)))[0])


class LeverSearch:
    """Finds each kind of lever for one perspective's choice."""

    def __init__(self, outcomes: Outcomes, judgments: Judgments, rule: Rule) -> None:
        self._outcomes, self._judgments, self._rule = outcomes, judgments, rule
        self._names = outcomes.strategies

    def prices(self, runs: Reruns) -> Iterator[Lever]:
        for name, point in self._break_evens(runs.prices).items():
            if point.at >= 0:
                yield Lever(
                    kind="price", name=name, now=runs.prices[name].now, at=point.at, becomes=self._names[point.winner]
                )

    def subgroups(self) -> Iterator[Lever]:
        outcomes, rule = self._outcomes, self._rule
        reach, everyone = outcomes.context.reach, people.head_count(outcomes.context)
        reached = np.flatnonzero(reach).tolist()
        if len(reached) < 2:
            return
        for group in reached:
            own = Rule(outcomes, rule.perspective, rule.wtp, self._judgments.epsilon, only_groups=[group])
            gain = float(own.at_means[own.chosen] - own.at_means[rule.chosen])
            if gain > own.tolerance:
                yield Lever(
                    kind="subgroup",
                    name=outcomes.subgroups[group],
                    becomes=own.choice,
                    people=None if everyone is None else everyone * reach[group] / sum(reach),
                    net_gain=gain,
                    budget=impact.group_budget(outcomes, group, own.chosen),
                )

    def methods(self, runs: Reruns) -> Iterator[Lever]:
        for method, totals in runs.methods.items():
            winner = int(self._rule.winners(self._rule.value(totals))[0])
            if winner != self._rule.chosen:
                now = require_model(self._outcomes).settings.productivity
                yield Lever(kind="productivity_method", name=method, now=now, becomes=self._names[winner])

    def scenarios(self, runs: Reruns) -> Iterator[Lever]:
        for name, totals in runs.scenarios.items():
            if (winner := scenario_winner(self._outcomes, self._rule, name, totals)) != self._rule.chosen:
                yield Lever(kind="scenario", name=name, becomes=self._names[winner])

    def discount_rate(self, runs: Reruns) -> Iterator[Lever]:
        sweeps = {"discount_rate": runs.discount_rate} if runs.discount_rate else {}
        for name, point in along_sweeps(self._outcomes, self._rule, sweeps, rates=True).items():
            yield self._lever("discount_rate", name, sweeps[name].now, point, PLAUSIBLE_RATES)

    def inputs(self, runs: Reruns) -> Iterator[Lever]:
        """At base case, like the table of break-evens, unless the base case misjudges how close the choice is."""
        if not runs.inputs or runs.base_case is None:
            return
        shortfall = self._outcomes.group_means.map(np.subtract, runs.base_case)
        base_agrees = self._rule.winners(self._rule.value(runs.base_case))[0] == self._rule.chosen
        break_evens = self._break_evens(runs.inputs, shortfall)
        at_base_case = self._break_evens({name: runs.inputs[name] for name in break_evens}) if base_agrees else {}
        for name, point in break_evens.items():
            sweep, at_base = runs.inputs[name], at_base_case.get(name)
            near = max(0.02 * abs(sweep.now), 0.1 * abs(point.at - sweep.now))
            if at_base and at_base.winner == point.winner and abs(at_base.at - point.at) <= near:
                point = at_base
            moved = require_model(self._outcomes).inputs[name]
            yield replace(
                self._lever("input", name, sweep.now, point, moved.tested[:2]),
                chance=moved.chance_past(point.at),
                health_change=self._health_change(sweep, point),
            )

    def wtp(self) -> Iterator[Lever]:
        now = self._rule.wtp
        stretches = along_wtp(self._outcomes, self._judgments, self._rule.perspective)
        for point in break_evens_around(stretches, now, self._names, self._rule.chosen):
            yield self._lever("wtp", "wtp", now, point, (now / 2, 2 * now))

    def priority(self) -> Iterator[Lever]:
        if self._rule.welfare:
            now = self._judgments.epsilon
            stretches = along_epsilon(self._outcomes, self._rule.perspective, self._rule.wtp, now)
            for point in break_evens_around(stretches, now, self._names, self._rule.chosen):
                yield self._lever("priority", "epsilon", now, point, PLAUSIBLE_EPSILONS)

    def severity(self) -> Iterator[Lever]:
        if self._outcomes.context.severity:
            used = self._judgments.severity
            switched = read_under(self._outcomes, self._judgments.model_copy(update={"severity": not used}))
            other = Rule(switched, self._rule.perspective, self._rule.wtp, self._judgments.epsilon)
            if other.chosen != self._rule.chosen:
                yield Lever(kind="severity", name="severity", now="on" if used else "off", becomes=other.choice)

    def wider_costs(self, decision: Rule) -> Iterator[Lever]:
        """The share runs from the decision perspective's costs at 0 to the reference's at 1."""
        rule, means = self._rule, self._outcomes.group_means
        counted = self._outcomes.what_counts
        if counted(decision.perspective) == counted(rule.perspective) or bool(decision.welfare) != bool(rule.welfare):
            return
        narrow = decision.gains(means)
        if point := self._on_line(narrow, rule.gains(means) - narrow, np.linspace(1, 0, 41)):
            yield self._lever("wider_costs", "wider_costs", 1.0, point, (0.0, 1.0))

    def cost(self, option: int, outside: bool = False) -> Lever | None:
        """A cost added for each recipient: the health system's, unless it is not counted or `outside` is asked for."""
        outcomes, rule, means = self._outcomes, self._rule, self._outcomes.group_means
        now = float(outcomes.mean.cost[rule.perspective][option] - outcomes.mean.cost[rule.perspective][0])
        health = outcomes.health(outcomes.mean, rule.perspective)
        size = max(abs(now), float(np.abs(rule.wtp * (health - health[0])).max())) or 1.0
        added = size * (np.arange(len(self._names)) == option)[:, None, None]
        gains = rule.gains(means)
        if rule.welfare and (outside or HEALTH_SYSTEM not in outcomes.counted[rule.perspective]):
            slope = -added * rule.welfare.recipients / (rule.wtp or np.inf)
        else:
            costs = {name: cost + added for name, cost in means.cost.items()}
            slope = rule.gains(replace(means, cost=costs, health_cost=means.health_cost + added)) - gains
        if not (point := self._on_line(gains, slope, _OUTWARD if option == rule.chosen else -_OUTWARD)):
            return None
        room = _PLAUSIBLE_COST_SHARE * abs(now)
        point = BreakEven(now + point.at * size, point.winner)
        return self._lever("cost", self._names[option], now, point, (now - room, now + room))

    def _lever(self, kind: Kind, name: str, now: float, point: BreakEven, tested: tuple[float, float]) -> Lever:
        # Where things now stand outside the tested range, a change on the way to it is plausible too.
        plausible = tested[0] <= point.at <= tested[1] or now < point.at < tested[0] or tested[1] < point.at < now
        becomes = self._names[point.winner]
        return Lever(kind=kind, name=name, now=now, at=point.at, becomes=becomes, plausible=plausible, tested=tested)

    def _break_evens(self, sweeps: Mapping[str, Sweep], shift: GroupTotals | None = None) -> dict[str, BreakEven]:
        return along_sweeps(self._outcomes, self._rule, sweeps, shift)

    def _on_line(self, at_zero: Array, slope: Array, grid: Array) -> BreakEven | None:
        """Where the gains move in a straight line. `grid` begins where things stand now."""

        def winner_at(_: Array, points: Array) -> Indices:
            scores = self._rule.scores(at_zero + slope * points.reshape(-1, 1))
            return self._rule.winners(scores).reshape(points.shape)

        (stretches,) = solve_stretches(self._names, winner_at, np.sort(grid), np.zeros(1))
        return next(iter(break_evens_around(stretches, float(grid[0]), self._names, self._rule.chosen)), None)

    def _health_change(self, sweep: Sweep, point: BreakEven) -> tuple[str, float] | None:
        valid, changes = sweep.runs.valid, []
        health = self._outcomes.valued(sweep.runs.totals, self._rule.perspective)
        effect = per_recipient(self._outcomes.context, health[..., valid])
        for strategy in (self._rule.chosen, point.winner):
            now, then = np.interp([sweep.now, point.at], sweep.values[valid], effect[strategy] - effect[0]).tolist()
            if now > 0:
                changes.append((self._names[strategy], then / now - 1))
        # If both move, no one strategy's gain explains the change.
        moved = [change for change in changes if abs(change[1]) > 1e-6]
        return moved[0] if len(moved) == 1 else None
