"""Run a compiled case on arrays of inputs. The base case, sensitivity analyses and the PSA all come through here."""

import copy
from collections.abc import Mapping
from functools import cache

import numpy as np

from vopbrief import limits
from vopbrief.case.checks.base_case import INTERPRETED_STEP
from vopbrief.case.checks.breaches import TOLERANCE, Breach
from vopbrief.case.checks.conditions import Condition
from vopbrief.case.formulas.graph import Array, NodeValues
from vopbrief.case.formulas.scope import base_inputs
from vopbrief.case.scenarios import with_timing_of
from vopbrief.case.schema.case import Case
from vopbrief.case.schema.context import HEALTH_SYSTEM
from vopbrief.errors import KeyPath
from vopbrief.model.cohort.earnings import Earnings
from vopbrief.model.cohort.plan import Arm, Course, Plan
from vopbrief.model.cohort.structures.dynamics import DrawBlock, Passage
from vopbrief.model.cohort.timing import (
    BUDGET_ROWS,
    BUDGET_YEARS,
    COST_ROWS,
    ROWS,
    SPAN_CYCLES,
    STAYING,
    Span,
    rows_of,
    spans,
)
from vopbrief.model.cohort.totals import Totals, Trace, cost_places
from vopbrief.model.interface import Progress
from vopbrief.model.settings import Settings
from vopbrief.model.spreading import with_relative_effects

# Working arrays are one span of cycles by one block of draws, whatever the size of the run.
MOST_BLOCK_DRAWS = 2_500
_WORKING_BYTES = 100e6


class Kernel:
    def __init__(self, case: Case, settings: Settings, scenario: str | None = None) -> None:
        settings = settings.completed(case)
        if scenario:
            rates = case.scenarios[scenario].discount.model_dump(include={"costs", "effects"}, exclude_none=True)
            settings = settings.model_copy(update={f"discount_{name}": rate for name, rate in rates.items()})
        if settings.friction_days is not None:
            case = case.model_copy(update={"friction_days": settings.friction_days})
        self.case = case = with_timing_of(case, scenario)
        self.base_inputs = base_inputs(case)
        self._plan = plan = Plan(case, settings.productivity, scenario)
        self._mix = np.array(case.reach) / sum(case.reach)
        self.cycles = case.time.cycles if case.time else 0
        discount = settings.discount_effects or 0.0, settings.discount_costs or 0.0
        self._spans = spans(case.time, *discount, case.discount.at) if case.time else []

        efforts = [course.dynamics.effort(course.terms) for course in plan.courses]
        terms = sum(len(course.terms) for course in plan.courses)
        self._steps = len(plan.entry_nodes) + self.cycles * (len(plan.timed_nodes) + terms)
        self._steps += int(sum(each.at_entry + self.cycles * each.each_cycle for each in efforts))
        numbers = len(plan.entry_nodes) + SPAN_CYCLES * len(plan.timed_nodes)
        numbers += int(sum(each.numbers + 2 * ROWS * len(case.states) for each in efforts))
        self._block_draws = int(np.clip(_WORKING_BYTES / 8 / numbers, 1, MOST_BLOCK_DRAWS))

    def discounting(self, effects: float, costs: float) -> "Kernel":
        """The same model at other rates, without compiling it again."""
        other, case = copy.copy(self), self.case
        other._spans = spans(case.time, effects, costs, case.discount.at) if case.time else []
        return other

    def enforce_limits(self, draws: int, modelled: bool = True) -> None:
        """`modelled` is false when the draws only scale the base case."""
        case = self.case
        arrays = len(case.groups) * (len(case.streams) + len(case.counted)) + BUDGET_YEARS
        limits.enforce("result_mb", (len(case.strategies) * arrays + len(self.base_inputs)) * draws * 8e-6, "draws")
        limits.enforce("work", self.work(draws if modelled else 1), "draws")

    def work(self, draws: int) -> float:
        """The steps of work in one run, as the limit counts them."""
        blocks = -(-draws // self._block_draws)
        return (draws + blocks * INTERPRETED_STEP / SPAN_CYCLES) * self._steps

    def run(
        self,
        varied: Mapping[str, Array],
        progress: Progress | None = None,
        traced: np.ndarray | None = None,
        itemised: bool = False,
    ) -> Totals:
        """Evaluate each draw of `varied`, with every other input at base case.

        `traced` are the points at which to keep the occupancy. The first draw's costs are then also kept by place.
        If `itemised`, so is the budget.
        """
        case = self.case
        draws = max((len(values) for values in varied.values()), default=1)
        self.enforce_limits(draws)
        totals = Totals.empty(case, draws, traced, itemised)
        fixed = {name: np.float64(number) for name, number in self.base_inputs.items()}
        # Allocated once: asking the system for fresh pages in every span costs more than filling them.
        scratch = np.empty((SPAN_CYCLES + 1) * len(case.states) * min(draws, self._block_draws))
        with np.errstate(all="ignore"):
            for first in range(0, draws, self._block_draws):
                part = slice(first, min(first + self._block_draws, draws))
                self._run_block(fixed | {name: values[part] for name, values in varied.items()}, part, totals, scratch)
                if progress:
                    progress(part.stop, draws)
        totals.effects, totals.counts = (with_relative_effects(case, each) for each in (totals.effects, totals.counts))
        totals.other_effects = with_relative_effects(case, totals.other_effects)
        totals.yearly /= draws
        totals.group_budget /= draws
        totals.undiscounted /= draws
        if totals.budget_by_place is not None:
            totals.budget_by_place /= draws
        return totals

    def _run_block(self, inputs: Mapping[str, object], draws: slice, totals: Totals, scratch: Array) -> None:
        plan, graph = self._plan, self._plan.graph

        def report(place: KeyPath, breach: Breach, where: str) -> None:
            totals.record(place, draws, breach.draws, breach.cause, breach.fix, where)

        block = DrawBlock(draws.stop - draws.start, {}, totals.trace is not None, report, totals.capped[draws])
        graph.evaluate(plan.entry_nodes, block.entry, inputs)
        _test(plan.entry_conditions, block.entry, block, 0)
        cohorts = {each: each.dynamics.cohort(block, each.terms, plan.clocked_conditions) for each in plan.courses}
        earnings = {each: Earnings(each.terms, graph, cohort.position, block.draws) for each, cohort in cohorts.items()}
        values = dict(block.entry)
        for span in self._spans:
            graph.evaluate(plan.timed_nodes, values, inputs, span.cycle_numbers)
            _test(plan.timed_conditions, values, block, span.first)
            for course, cohort in cohorts.items():
                passage = cohort.advance(span, values, scratch)
                earnings[course].add(span, passage, values)
                if totals.trace is not None:
                    self._trace(totals.trace, course, span, passage, cohort.position, block.entry, draws)
        for arm in plan.arms:
            self._collect(arm, earnings, block.entry, draws, totals)
            if totals.budget_by_place is not None:
                self._budget_by_place(arm, earnings, block, totals.budget_by_place[:, arm.strategy, arm.group])
            if totals.by_place is not None and arm.strategy == 0 and draws.start == 0:
                self._costs_by_place(arm, earnings, block.entry, totals.by_place[:, arm.group])

    def _trace(
        self,
        trace: Trace,
        course: Course,
        span: Span,
        passage: Passage,
        position: dict[str, int],
        entry: NodeValues,
        draws: slice,
    ) -> None:
        # A span's first point is the last of the one before.
        first_new = span.first + 1 if span.first else 0
        wanted = (trace.points >= first_new) & (trace.points <= span.first + span.count)
        in_case_order = [position[state] for state in self.case.states]
        occupancy = passage.occupancy[trace.points[wanted] - span.first][:, in_case_order]
        for arm in self._plan.arms:
            for part in arm.parts:
                if part.course is course:
                    trace.occupancy[arm.strategy, arm.group][wanted, :, draws] += occupancy * entry[part.share]

    def _collect(
        self, arm: Arm, earnings: dict[Course, Earnings], entry: NodeValues, draws: slice, totals: Totals
    ) -> None:
        case, at, share = self.case, (arm.strategy, arm.group, draws), self._mix[arm.group]
        for index, (place, stream) in enumerate(case.streams.items()):
            section, name = place[0], str(place[-1])
            earned = _earned(arm, index, rows_of(place, stream), earnings, entry, draws.stop - draws.start)
            total, by_year = earned[0], earned[1:-1]
            if not (finite := np.abs(total) < 1e100).all() and not totals.explains(draws, ~finite):
                fix = "Narrow the distributions that it uses, and look for a division, log or root."
                totals.record(place, draws, ~finite, "The total is not a usable, finite number", fix, arm.described)
            if section == "effects":
                totals.effects[at] = -total if case.less_is_better else total
            elif section == "other_effects":
                totals.other_effects[list(case.other_effects).index(name)][at] = (
                    -total if case.less_is_better else total
                )
            elif section == "counts":
                totals.counts[list(case.counts).index(name)][at] = total
            else:
                category = list(case.costs).index(name)
                totals.costs[category][at] = total
                totals.yearly[category, :, arm.strategy] += share * by_year.sum(axis=1)
                if name == HEALTH_SYSTEM:
                    totals.budget[:, arm.strategy, draws] += share * by_year
                    totals.group_budget[:, arm.strategy, arm.group] += by_year.sum(axis=1)
                    totals.undiscounted[arm.strategy, arm.group] += earned[-1].sum()

    def _budget_by_place(self, arm: Arm, earnings: dict[Course, Earnings], block: DrawBlock, by_place: Array) -> None:
        places, entry = cost_places(self.case), block.entry
        stream = list(self.case.streams).index(("costs", HEALTH_SYSTEM))
        events, one_offs = -2, -1
        for name, node in arm.at_nodes[stream].items():
            by_place[0, places.index(name)] += block.draws * np.mean(entry[node])
        for part in arm.parts:
            share = entry[part.share]
            by_place[0, one_offs] += block.draws * np.mean(share * entry[part.rewards[stream].once])
            for term in part.rewards[stream].terms:
                by_year = share * earnings[part.course].of(term, BUDGET_ROWS, entry)
                by_place[:, places.index(term.state) if term.kind == STAYING else events] += by_year.sum(axis=1)

    def _costs_by_place(
        self, arm: Arm, earnings: dict[Course, Earnings], entry: NodeValues, by_category: Array
    ) -> None:
        places = cost_places(self.case)
        for index, by_place in enumerate(by_category, 1):
            for name, node in arm.at_nodes[index].items():
                by_place[places.index(name)] += np.ravel(entry[node])[0]
            for part in arm.parts:
                share = np.ravel(entry[part.share])[0]
                by_place[-1] += share * np.ravel(entry[part.rewards[index].once])[0]
                for term in part.rewards[index].terms:
                    column = places.index(term.state) if term.kind == STAYING else -1
                    by_place[column] += share * earnings[part.course].of(term, COST_ROWS, entry)[0, 0]


def _earned(
    arm: Arm, stream: int, rows: slice, earnings: dict[Course, Earnings], entry: NodeValues, draws: int
) -> Array:
    """One stream's total for each draw and, under it, a cost's budget years and its undiscounted total."""
    earned = np.zeros((rows.stop - rows.start, draws))
    # What is earned at entry goes in the total and, for costs, in the first budget year and the undiscounted total.
    at_entry = [0, 1, -1] if len(earned) > 1 else [0]
    earned[at_entry] += sum(entry[node] for node in arm.at_nodes[stream].values())
    for part in arm.parts:
        own = np.zeros_like(earned)
        own[at_entry] += entry[part.rewards[stream].once]
        for term in part.rewards[stream].terms:
            own += earnings[part.course].of(term, rows, entry)
        earned += own * entry[part.share]
    return earned


def _test(conditions: list[Condition], values: NodeValues, block: DrawBlock, first_cycle: int) -> None:
    # Many rows share their cells.
    non_negative = cache(lambda node: bool(values[node].min() >= -TOLERANCE))
    for condition in conditions:
        if condition.only_signs and all(map(non_negative, condition.nodes)):
            continue
        if breach := condition.breach(values):
            block.report(condition.place, breach, condition.where(first_cycle + breach.cycle_offset + 1))
