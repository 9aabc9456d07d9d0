"""Run a compiled case on arrays of inputs. The base case, sensitivity analyses and the PSA all come through here."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache

import numpy as np
from numpy.typing import NDArray

from vopbrief import limits
from vopbrief.case.base_case_checks import INTERPRETED_STEP
from vopbrief.case.graph import Array, NodeValues
from vopbrief.case.probabilities import TOLERANCE, RowFault, row_fault
from vopbrief.case.schema import Case
from vopbrief.case.scope import base_inputs
from vopbrief.case.study import HEALTH_SYSTEM
from vopbrief.model.cohort import Cohort, Span
from vopbrief.model.plan import STAYING, Dynamics, Plan
from vopbrief.model.settings import Settings
from vopbrief.model.timing import BUDGET_YEARS, COST_ROW, EFFECT_ROW, ROWS, cycle_weights
from vopbrief.model.totals import Totals

Progress = Callable[[int, int], None]

# Working arrays are one span of cycles by one block of draws, whatever the size of the run.
SPAN_CYCLES = 16
MOST_BLOCK_DRAWS = 2_500
_WORKING_BYTES = 100e6


class Kernel:
    def __init__(self, case: Case, settings: Settings) -> None:
        settings = settings.completed(case)
        self.case = case
        self.base_inputs = base_inputs(case)
        self._plan = Plan(case, settings.productivity)
        self._mix = np.array(case.reach) / sum(case.reach)
        self._spans: list[Span] = []
        self._cycles = case.time.cycles if case.time else 0
        if case.time:
            weights = cycle_weights(case.time, settings.discount_effects or 0.0, settings.discount_costs or 0.0)
            firsts = range(0, self._cycles, SPAN_CYCLES)
            self._spans = [Span(first, min(SPAN_CYCLES, self._cycles - first), weights) for first in firsts]

    def enforce_limits(self, draws: int, modelled: bool = True) -> None:
        """`modelled` is false when the draws only scale the base case."""
        case = self.case
        arrays = len(case.groups) * (1 + len(case.costs) + len(case.counted)) + BUDGET_YEARS
        limits.enforce("result_mb", (len(case.strategies) * arrays + len(self.base_inputs)) * draws * 8e-6, "draws")
        limits.enforce("work", self.work(draws if modelled else 1), "draws")

    def work(self, draws: int) -> float:
        """The steps of work in one run, as the limit counts them."""
        blocks = -(-draws // self._block_draws())
        width = draws + blocks * INTERPRETED_STEP / SPAN_CYCLES
        return width * (self._cycles * self._plan.steps_a_cycle + len(self._plan.entry_nodes))

    def run(self, varied: Mapping[str, Array], progress: Progress | None = None, detail: bool = False) -> Totals:
        """Evaluate each draw of `varied`, with every other input at base case. `detail` is for a single draw."""
        case = self.case
        draws = max((len(values) for values in varied.values()), default=1)
        self.enforce_limits(draws)
        strategies, groups, categories = len(case.strategies), len(case.groups), len(case.costs)
        totals = Totals(
            effects=np.empty((strategies, groups, draws)),
            costs=np.empty((categories, strategies, groups, draws)),
            budget=np.zeros((BUDGET_YEARS, strategies, draws)),
            yearly=np.zeros((categories, BUDGET_YEARS, strategies)),
            group_budget=np.zeros((BUDGET_YEARS, strategies, groups)),
        )
        if detail:
            totals.trace = np.zeros((strategies, groups, self._cycles + 1, len(case.states)))
            totals.by_state = np.zeros((categories, groups, len(case.states) + 1))
        fixed = {name: np.float64(number) for name, number in self.base_inputs.items()}
        # Allocated once: asking the system for fresh pages in every span costs more than filling them.
        scratch = np.empty((SPAN_CYCLES + 1) * len(case.states) * min(draws, self._block_draws()))
        with np.errstate(all="ignore"):
            for first in range(0, draws, self._block_draws()):
                block = slice(first, min(first + self._block_draws(), draws))
                self._run_block(
                    fixed | {name: values[block] for name, values in varied.items()}, block, totals, scratch
                )
                if progress:
                    progress(block.stop, draws)
        totals.yearly /= draws
        totals.group_budget /= draws
        return totals

    def _block_draws(self) -> int:
        plan = self._plan
        arrays = len(plan.entry_nodes) + SPAN_CYCLES * len(plan.timed_nodes)
        arrays += len(plan.dynamics) * len(self.case.states) * (len(self.case.states) + 2 * ROWS)
        return int(np.clip(_WORKING_BYTES / 8 / arrays, 1, MOST_BLOCK_DRAWS))

    def _run_block(self, inputs: Mapping[str, object], block: slice, totals: Totals, scratch: Array) -> None:
        plan, graph = self._plan, self._plan.graph
        entry: NodeValues = {}
        graph.evaluate(plan.entry_nodes, entry, inputs)
        every_state = totals.trace is not None
        cohorts = [Cohort(each, graph.timed, entry, block.stop - block.start, every_state) for each in plan.dynamics]
        values = dict(entry)
        for span in self._spans:
            graph.evaluate(plan.timed_nodes, values, inputs, span.cycle_numbers)
            for dynamics, state, fault in self._row_faults(values, span):
                where = f"{dynamics.arms[0].described}, cycle {span.first + fault.cycle_offset + 1}"
                totals.record(("transitions", state), block, fault.draws, fault.cause, fault.fix, where)
            for dynamics, cohort in zip(plan.dynamics, cohorts, strict=True):
                trace = cohort.advance(span, values, scratch)
                if totals.trace is not None:
                    for arm in dynamics.arms:
                        totals.trace[arm.strategy, arm.group, span.first : span.first + len(trace)] = trace[..., 0]
        for dynamics, cohort in zip(plan.dynamics, cohorts, strict=True):
            for node in dynamics.start.values():
                if np.any(negative := ~(np.asarray(entry[node]) >= 0)):
                    cause, where = "A starting share is below 0 or undefined", dynamics.arms[0].described
                    totals.record(("start",), block, negative, cause, "Use a beta or dirichlet distribution.", where)
            self._collect(dynamics, cohort, entry, block, totals)

    def _row_faults(self, values: NodeValues, span: Span) -> Iterator[tuple[Dynamics, str, RowFault]]:
        timed = self._plan.graph.timed
        seen: set[tuple[object, ...]] = set()
        # A row with a `rest` cell is sound if no cell is negative, and many rows share their cells.
        sound = cache(lambda node: bool(values[node].min() >= -TOLERANCE))
        for dynamics in self._plan.dynamics:
            for state, row in dynamics.rows.items():
                key = (state, *row.values())
                if key in seen or (span.first and not any(timed[node] for node in row.values())):
                    continue
                seen.add(key)
                if state in dynamics.balanced and all(map(sound, row.values())):
                    continue
                if fault := row_fault({target: values[node] for target, node in row.items()}):
                    yield dynamics, state, fault

    def _collect(self, dynamics: Dynamics, cohort: Cohort, entry: NodeValues, block: slice, totals: Totals) -> None:
        for arm in dynamics.arms:
            for index, (place, reward) in enumerate(zip(self.case.streams, arm.rewards, strict=True)):
                rows = slice(COST_ROW, ROWS) if index else slice(EFFECT_ROW, EFFECT_ROW + 1)
                earned = np.zeros((rows.stop - rows.start, block.stop - block.start))
                earned[:2] += entry[reward.once]  # The total, and for costs the first budget year.
                for term in reward.terms:
                    earned += cohort.earned(term, rows, entry)
                if not (finite := np.abs(earned[0]) < 1e100).all() and not _explained(totals, block, ~finite):
                    fix = "Narrow the distributions that it uses, and look for a division, log or root."
                    totals.record(place, block, ~finite, "The total is not a usable, finite number", fix, arm.described)
                if index == 0:
                    totals.effects[arm.strategy, arm.group, block] = (
                        -earned[0] if self.case.less_is_better else earned[0]
                    )
                    continue
                totals.costs[index - 1, arm.strategy, arm.group, block] = earned[0]
                totals.yearly[index - 1, :, arm.strategy] += self._mix[arm.group] * earned[1:].sum(axis=1)
                if place[1] == HEALTH_SYSTEM:
                    totals.budget[:, arm.strategy, block] += self._mix[arm.group] * earned[1:]
                    totals.group_budget[:, arm.strategy, arm.group] += earned[1:].sum(axis=1)
                if totals.by_state is not None and arm.strategy == 0:
                    by_state = totals.by_state[index - 1, arm.group]
                    by_state[-1] = np.ravel(entry[reward.once])[0]
                    for term in reward.terms:
                        column = self.case.states.index(term.state) if term.kind == STAYING else -1
                        by_state[column] += cohort.earned(term, rows, entry)[0, 0]


def _explained(totals: Totals, block: slice, draws: NDArray[np.bool_]) -> bool:
    """Whether faulty probabilities already account for all these draws."""
    for place, fault in totals.faults.items():
        if place[0] in ("transitions", "start"):
            draws = draws & ~fault.draws[block]
    return not draws.any()
