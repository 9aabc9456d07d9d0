"""A workbook as a `Model`."""

import math
import re
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from vopbrief.case.formulas.graph import Array
from vopbrief.case.scenarios import under_scenario
from vopbrief.case.schema import distributions
from vopbrief.case.schema.context import HEALTH_SYSTEM
from vopbrief.errors import InputError
from vopbrief.model.interface import DEFAULT_SWING, Checks, Input, Model, Progress
from vopbrief.model.outcomes import perspective_costs
from vopbrief.model.runs import GroupTotals, Runs
from vopbrief.model.settings import Productivity, Settings
from vopbrief.model.spreading import with_relative_effects
from vopbrief.model.workbook.case import CellInput, WorkbookCase
from vopbrief.model.workbook.compiling import Compiled, Shift
from vopbrief.model.workbook.drawing import failed_draws, run_draws, sources_of

MOST_LABELLED = 40
_BYTES_A_NODE, _BYTES_A_CELL = 400, 200
_UNBOUNDED = re.compile(r"ratio|relative|\b(?:rr|hr|or)\b|^(?:rr|hr)|rate|hazard|cost|price|shape|scale", re.IGNORECASE)


@dataclass(eq=False, repr=False)
class WorkbookModel(Model):
    """`given` is the case before the settings changed any input, and `drawn` holds some draws of each input."""

    case: WorkbookCase
    given: WorkbookCase
    settings: Settings
    entropy: int
    drawn: Mapping[str, Array]
    scenario: str | None = None

    @cached_property
    def compiled(self) -> Compiled:
        own = self.case.compiled
        if self.scenario is None:
            return own
        try:
            return self.case.source.compiled_for(own.wiring.changed(self.case.scenarios[self.scenario]))
        except InputError as error:
            raise InputError(*(under_scenario(self.scenario, each) for each in error.problems)) from None

    @cached_property
    def inputs(self) -> dict[str, Input]:
        """The named and the drawn, and the labelled numbers that matter most."""
        movable = {name: each for name, each in self.case.inputs.items() if each.key is not None}
        every = {name: _input(name, each, self.drawn.get(name)) for name, each in movable.items()}
        labelled = [name for name, each in movable.items() if isinstance(each.key, int)]
        left_out = set(labelled) - set(self._most_influential(labelled))
        return {name: each for name, each in every.items() if name not in left_out}

    @property
    def years(self) -> float | None:
        return None

    @property
    def discount_rates(self) -> list[tuple[str, ...]]:
        return self.case.discount_rates

    @property
    def checks(self) -> Checks:
        source = self.case.source
        return Checks(source.proof.formulas, source.proof.random, source.saved_draws)

    @property
    def scenarios(self) -> dict[str, float | None]:
        cell = self.case.compiled.wiring.discount.get("effects", -1)
        rates = {name: changes.typed.get(cell) for name, changes in self.case.scenarios.items()}
        return {name: rate if isinstance(rate, float) else None for name, rate in rates.items()}

    @property
    def nbytes(self) -> int:
        compiled = self.case.compiled
        nodes = (len(compiled.base) + len(compiled.draws)) * (1 + len(self.case.scenarios))
        return _BYTES_A_NODE * nodes + _BYTES_A_CELL * compiled.book.cells_read + len(compiled.book.data)

    def run(self, values: Mapping[str, Array], progress: Progress | None = None, *, strict: bool = False) -> Runs:
        inputs = self._rates()
        for name, column in values.items():
            each = self.case.inputs[name]
            inputs[each.key] = column - each.base if isinstance(each.key, Shift) else column
        runs = max(map(len, values.values()), default=1)
        return self.runs_of(self.compiled.base.run(sources_of(inputs), runs, progress))

    def redrawn(
        self,
        draws: Mapping[str, Array],
        moved: tuple[str, float] | None = None,
        progress: Progress | None = None,
        *,
        strict: bool = False,
    ) -> Runs:
        own = {name: values for name, values in draws.items() if self.case.parameters[name].distribution}
        count = max(map(len, draws.values()), default=1)
        inputs: dict[str, Array | float] = dict(self.draws_at(own, *moved) if moved and moved[0] in own else own)
        inputs |= {moved[0]: moved[1]} if moved and moved[0] not in own else {}
        return self.runs_of(self.simulated(count, inputs, progress, strict=strict))

    def simulated(
        self, draws: int, named: Mapping[str, Array | float], progress: Progress | None, *, strict: bool
    ) -> Array:
        """Every output of the PSA. A parameter that a scenario sets stays where that puts it."""
        fixed = self.case.scenarios[self.scenario].values if self.scenario else {}
        inputs = self._rates() | {name: values for name, values in named.items() if name not in fixed}
        outputs = run_draws(self.compiled, self.entropy, draws, inputs, progress)
        if strict and not np.isfinite(results := outputs[: self.compiled.results]).all():
            problem = failed_draws(self.compiled, self.entropy, inputs, results)
            raise InputError(under_scenario(self.scenario, problem) if self.scenario else problem)
        return outputs

    def work(self, runs: int) -> float:
        return self.case.compiled.draws.work(runs)

    def under(self, scenario: str | None = None, method: Productivity | None = None) -> "WorkbookModel":
        return replace(self, scenario=scenario)

    def discounted(self, *, costs: float | None = None, effects: float | None = None) -> "WorkbookModel":
        rates = {"discount_costs": costs, "discount_effects": effects}
        settings = self.settings.model_copy(update={key: rate for key, rate in rates.items() if rate is not None})
        return replace(self, settings=settings)

    def by_category(self, outputs: Array) -> tuple[GroupTotals, dict[str, Array]]:
        """The totals, and the costs of each category, for one person, shape (strategies, subgroups, runs)."""
        case, source = self.case, self.case.source
        results = outputs[: self.compiled.results].reshape(len(case.strategies), -1, outputs.shape[-1])

        def weighted(weights: Array) -> Array:
            total = sum(
                (weight * results[:, place] for place, weight in enumerate(weights) if weight), 0 * results[:, 0]
            )
            return np.repeat(total[:, None], len(case.groups), axis=1)

        with np.errstate(all="ignore"):
            costs = {name: weighted(weights) for name, weights in source.cost_weights.items()}
            effect = with_relative_effects(case, weighted(source.effect_weights))
            others = {name: with_relative_effects(case, weighted(each)) for name, each in source.other_weights.items()}
            return GroupTotals(effect, perspective_costs(case.counted, costs), costs[HEALTH_SYSTEM], others), costs

    def runs_of(self, outputs: Array) -> Runs:
        totals, _ = self.by_category(outputs)
        return Runs(totals, np.asarray(np.isfinite(outputs[: self.compiled.results]).all(axis=0)))

    def _rates(self) -> dict[Hashable, Array | float]:
        typed = self.case.scenarios[self.scenario].typed if self.scenario else {}
        rates = {
            cell: getattr(self.settings, f"discount_{stream}") for stream, cell in self.compiled.wiring.discount.items()
        }
        return {
            cell: rate for cell, rate in rates.items() if cell not in typed and rate != self.compiled.slots[cell].value
        }

    def _most_influential(self, names: list[str]) -> list[str]:
        """By how far a fifth more or less moves the differences between the strategies."""
        if not names:
            return []
        moves = 1 + DEFAULT_SWING * np.c_[np.zeros(len(names)), np.eye(len(names)), -np.eye(len(names))]
        runs = self.run({name: self.case.inputs[name].base * row for name, row in zip(names, moves, strict=True)})
        totals = np.array([runs.totals.effect, *runs.totals.cost.values(), *runs.totals.other_effects.values()]).mean(
            axis=2
        )
        with np.errstate(all="ignore"):
            gaps = totals - totals[:, :1] if len(self.case.strategies) > 1 else totals
            size = np.maximum(np.abs(gaps[..., :1]).max(axis=1, keepdims=True), 1e-6 * np.abs(totals[:, :1, :1]))
            change = np.nan_to_num(np.abs(gaps[..., 1:] - gaps[..., :1]) / size).max(axis=(0, 1))
        influence = change.reshape(2, -1).max(axis=0)
        return [
            names[place] for place in np.argsort(-influence, kind="stable")[:MOST_LABELLED] if influence[place] > 1e-9
        ]


def _input(name: str, each: CellInput, drawn: Array | None) -> Input:
    described, base = each.described, each.base
    lowest, highest = (base, base) if drawn is None else (min(drawn.min(), base), max(drawn.max(), base))
    # A workbook does not say what is a chance, and would let one pass 1 without a word.
    is_a_share = lowest >= 0 and highest <= 1 and base < 1 and not _UNBOUNDED.search(f"{name} {described.label}")
    guessed = (
        0.0 if lowest >= 0 and highest > 0 else -math.inf,
        1.0 if is_a_share and described.role != "price" else math.inf,
    )
    low, high = distributions.SUPPORT.get(described.distribution or "", guessed)
    declared = described.range or (base, base)
    return Input(
        base=base,
        role=described.role,
        bounds=(min(low, declared[0]), max(high, declared[1])),
        declared_range=described.range,
        distribution=distributions.fit(described, base),
        shifts=described.distribution in ("normal", None),
        drawn=drawn,
    )
