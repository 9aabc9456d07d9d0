"""What would change the advice. Each lever is a promise: make its change, run again, and the advice is as stated."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal, get_args

import numpy as np

from vopbrief.analysis import people
from vopbrief.analysis.budget import impact
from vopbrief.analysis.decision.choosing import Indices, locate_changes
from vopbrief.analysis.decision.rule import Rule
from vopbrief.analysis.equity.dcea import EPSILON_SEARCHED
from vopbrief.analysis.equity.welfare import Welfare
from vopbrief.analysis.reading import read_under
from vopbrief.analysis.thresholds.along_runs import BreakEven
from vopbrief.analysis.thresholds.lever_curves import tips_along
from vopbrief.analysis.thresholds.reruns import Reruns, Sweep
from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.context import HEALTH_SYSTEM, HIGHEST_WTP, Judgments
from vopbrief.errors import Unavailable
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


@dataclass(frozen=True)
class Lever:
    """Moving `name` from `now` to just past `at` makes the advice `becomes`.

    `tested` is the range within which `at` is plausible, and `chance` how likely an input is to lie past it.
    For a subgroup, `becomes` is its own best option, `net_gain` what that gains over the advice for one of its
    `people`, and `budget` the five-year cost of giving it to them alone.
    """

    kind: Kind
    name: str
    now: float | str | None
    at: float | None
    becomes: str
    plausible: bool
    tested: tuple[float, float] | None = None
    chance: float = 0.0
    # For an input: the strategy whose health gain it moves most on the way to `at`, and by what share.
    health_change: tuple[str, float] | None = None
    people: float | None = None
    net_gain: float | None = None
    budget: float | None = None

    @property
    def rises(self) -> bool:
        return isinstance(self.now, float) and self.at is not None and self.at > self.now


def in_order(levers: list[Lever]) -> list[Lever]:
    """Plausible levers by importance, then the rest from the nearest."""

    def distance(lever: Lever) -> float:
        """In multiples of the way from now to the end of what is plausible."""
        assert isinstance(lever.now, float) and lever.at is not None and lever.tested
        if lever.kind == "wtp" and lever.now and lever.at:
            return abs(math.log2(lever.at / lever.now))
        low, high = lever.tested
        end = high if lever.rises else low
        return abs(lever.at - lever.now) / (abs(end - lever.now) or 1e-300)

    plausible = [lever for lever in levers if lever.plausible]
    plausible.sort(key=lambda lever: (_ORDER.index(lever.kind), -lever.chance))
    return plausible + sorted((lever for lever in levers if not lever.plausible), key=distance)


def scenario_winner(outcomes: Outcomes, rule: Rule, name: str, totals: GroupTotals) -> int:
    discount = require_model(outcomes).scenarios[name]
    return int(rule.winners(rule.value(reweighted(outcomes, totals, discount)))[0])


class Search:
    """Finds each kind of lever for one perspective's choice."""

    def __init__(self, outcomes: Outcomes, judgments: Judgments, rule: Rule) -> None:
        self._outcomes, self._judgments, self._rule = outcomes, judgments, rule
        self._names = outcomes.strategies

    def prices(self, runs: Reruns) -> Iterator[Lever]:
        for name, tip in self._tips(runs.prices).items():
            if tip.at >= 0:
                yield Lever("price", name, runs.prices[name].now, tip.at, self._names[tip.winner], True)

    def subgroups(self) -> Iterator[Lever]:
        outcomes, rule = self._outcomes, self._rule
        reach, everyone = outcomes.study.reach, people.head_count(outcomes.study)
        reached = np.flatnonzero(reach).tolist()
        if len(reached) < 2:
            return
        for group in reached:
            own = Rule(outcomes, rule.perspective, rule.wtp, self._judgments.epsilon, only_groups=[group])
            gain = float(own.at_means[own.chosen] - own.at_means[rule.chosen])
            if gain > own.tolerance:
                yield Lever(
                    "subgroup",
                    outcomes.subgroups[group],
                    None,
                    None,
                    own.choice,
                    True,
                    people=everyone and everyone * reach[group] / sum(reach),
                    net_gain=gain,
                    budget=impact.group_budget(outcomes, group, own.chosen),
                )

    def methods(self, runs: Reruns) -> Iterator[Lever]:
        for method, totals in runs.methods.items():
            winner = int(self._rule.winners(self._rule.value(totals))[0])
            if winner != self._rule.chosen:
                now = require_model(self._outcomes).settings.productivity
                yield Lever("productivity_method", method, now, None, self._names[winner], True)

    def scenarios(self, runs: Reruns) -> Iterator[Lever]:
        for name, totals in runs.scenarios.items():
            if (winner := scenario_winner(self._outcomes, self._rule, name, totals)) != self._rule.chosen:
                yield Lever("scenario", name, None, None, self._names[winner], True)

    def discount_rate(self, runs: Reruns) -> Iterator[Lever]:
        sweeps = {"discount_rate": runs.discount_rate} if runs.discount_rate else {}
        for name, tip in tips_along(self._outcomes, self._rule, sweeps, rates=True).items():
            yield self._lever("discount_rate", name, sweeps[name].now, tip, PLAUSIBLE_RATES)

    def inputs(self, runs: Reruns) -> Iterator[Lever]:
        """At base case, like the table of break-evens, unless the base case misjudges how close the choice is."""
        if not runs.inputs or runs.base_case is None:
            return
        shortfall = self._outcomes.group_means.map(np.subtract, runs.base_case)
        base_agrees = self._rule.winners(self._rule.value(runs.base_case))[0] == self._rule.chosen
        tips = self._tips(runs.inputs, shortfall)
        base_tips = self._tips({name: runs.inputs[name] for name in tips}) if base_agrees else {}
        for name, tip in tips.items():
            sweep, at_base = runs.inputs[name], base_tips.get(name)
            near = max(0.02 * abs(sweep.now), 0.1 * abs(tip.at - sweep.now))
            if at_base and at_base.winner == tip.winner and abs(at_base.at - tip.at) <= near:
                tip = at_base
            moved = require_model(self._outcomes).inputs[name]
            yield replace(
                self._lever("input", name, sweep.now, tip, moved.tested[:2]),
                chance=moved.chance_past(tip.at),
                health_change=self._health_change(sweep, tip),
            )

    def wtp(self) -> Iterator[Lever]:
        outcomes, rule, epsilon = self._outcomes, self._rule, np.array([[self._judgments.epsilon]])
        effect, cost = (each[:, None, None] for each in (outcomes.mean.effect, outcomes.mean.cost[rule.perspective]))
        welfare = None
        with suppress(Unavailable):  # Unlike the rule's own, this exists even while health is valued at 0.
            welfare = Welfare(outcomes, rule.perspective)

        def winner_at(wtps: Array) -> Indices:
            return welfare.winners(wtps, epsilon) if welfare else rule.winners(outcomes.worth(wtps) * effect - cost)

        now = rule.wtp
        higher = np.minimum(now + _OUTWARD * (now or outcomes.study.judgments.wtp or 1.0), HIGHEST_WTP)
        # The weighted rule divides costs by the WTP, so near 0 it says only that a group would lose all its health.
        steps_down = _OUTWARD[_OUTWARD < 200] if welfare else _OUTWARD
        lower = now / (1 + steps_down)
        for grid in (lower, higher) if now else (higher,):
            if tip := self._first_change(winner_at, grid):
                yield self._lever("wtp", "wtp", now, tip, (now / 2, 2 * now))

    def priority(self) -> Iterator[Lever]:
        welfare, now = self._rule.welfare, self._judgments.epsilon
        if welfare is None:
            return
        winner_at = partial(welfare.winners, np.array([[self._rule.wtp]]))
        for end in (0.0, max(EPSILON_SEARCHED, now)):
            if end != now and (tip := self._first_change(winner_at, np.linspace(now, end, 121))):
                yield self._lever("priority", "epsilon", now, tip, PLAUSIBLE_EPSILONS)

    def severity(self) -> Iterator[Lever]:
        if self._outcomes.study.severity:
            used = self._judgments.severity
            switched = read_under(self._outcomes, self._judgments.model_copy(update={"severity": not used}))
            other = Rule(switched, self._rule.perspective, self._rule.wtp, self._judgments.epsilon)
            if other.chosen != self._rule.chosen:
                yield Lever("severity", "severity", "on" if used else "off", None, other.choice, True)

    def wider_costs(self, decision: Rule) -> Iterator[Lever]:
        """The share runs from the decision perspective's costs at 0 to the reference's at 1."""
        rule, means = self._rule, self._outcomes.group_means
        counted = self._outcomes.supplied_categories
        if counted(decision.perspective) == counted(rule.perspective) or bool(decision.welfare) != bool(rule.welfare):
            return
        narrow = decision.gains(means)
        if tip := self._on_line(narrow, rule.gains(means) - narrow, np.linspace(1, 0, 41)):
            yield self._lever("wider_costs", "wider_costs", 1.0, tip, (0.0, 1.0))

    def cost(self, option: int, outside: bool = False) -> Lever | None:
        """A cost added for each recipient: the health system's, unless it is not counted or `outside` is asked for."""
        outcomes, rule, means = self._outcomes, self._rule, self._outcomes.group_means
        now = float(outcomes.mean.cost[rule.perspective][option] - outcomes.mean.cost[rule.perspective][0])
        size = max(abs(now), float(np.abs(rule.wtp * (outcomes.mean.effect - outcomes.mean.effect[0])).max())) or 1.0
        added = size * (np.arange(len(self._names)) == option)[:, None, None]
        gains = rule.gains(means)
        if rule.welfare and (outside or HEALTH_SYSTEM not in outcomes.counted[rule.perspective]):
            slope = -added * rule.welfare.recipients / (rule.wtp or np.inf)
        else:
            costs = {name: cost + added for name, cost in means.cost.items()}
            slope = rule.gains(GroupTotals(means.effect, costs, means.health_cost + added)) - gains
        if not (tip := self._on_line(gains, slope, _OUTWARD if option == rule.chosen else -_OUTWARD)):
            return None
        room = _PLAUSIBLE_COST_SHARE * abs(now)
        tip = BreakEven(now + tip.at * size, tip.winner)
        return self._lever("cost", self._names[option], now, tip, (now - room, now + room))

    def _lever(self, kind: Kind, name: str, now: float, tip: BreakEven, tested: tuple[float, float]) -> Lever:
        # Where things now stand outside the tested range, a change on the way to it is plausible too.
        plausible = tested[0] <= tip.at <= tested[1] or now < tip.at < tested[0] or tested[1] < tip.at < now
        return Lever(kind, name, now, tip.at, self._names[tip.winner], plausible, tested)

    def _tips(self, sweeps: Mapping[str, Sweep], shift: GroupTotals | None = None) -> dict[str, BreakEven]:
        return tips_along(self._outcomes, self._rule, sweeps, shift)

    def _on_line(self, at_zero: Array, slope: Array, grid: Array) -> BreakEven | None:
        def winner_at(points: Array) -> Indices:
            return self._rule.winners(self._rule.scores(at_zero + slope * points.reshape(-1, 1)))[None]

        return self._first_change(winner_at, grid)

    def _first_change(self, winner_at: Callable[[Array], Indices], grid: Array) -> BreakEven | None:
        """`grid` begins where things stand now. A change at its very end is a tie, with no other side."""
        changed = np.flatnonzero(winner_at(grid[None, 1:])[0] != self._rule.chosen)
        if not len(changed):
            return None
        near, far = grid[changed[:1]], grid[changed[:1] + 1]
        at = locate_changes(winner_at, near, far, np.array([self._rule.chosen]))[1]
        if abs(at[0] - grid[-1]) <= 1e-7 * abs(grid[-2] - grid[-1]):
            return None
        return BreakEven(float(at[0]), int(winner_at(at[None])[0, 0]))

    def _health_change(self, sweep: Sweep, tip: BreakEven) -> tuple[str, float] | None:
        valid, changes = sweep.runs.valid, []
        effect = per_recipient(self._outcomes.study, sweep.runs.totals.effect[..., valid])
        for strategy in (self._rule.chosen, tip.winner):
            now, then = np.interp([sweep.now, tip.at], sweep.values[valid], effect[strategy] - effect[0]).tolist()
            if now > 0:
                changes.append((self._names[strategy], then / now - 1))
        # If both move, no one strategy's gain explains the change.
        moved = [change for change in changes if abs(change[1]) > 1e-6]
        return moved[0] if len(moved) == 1 else None
