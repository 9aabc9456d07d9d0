"""The base case run again with some inputs moved. Every sensitivity analysis is built on this."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from vopbrief.analysis.decision.choosing import Indices, best
from vopbrief.analysis.requirements import require_model
from vopbrief.analysis.value.efficiency import tie_tolerance
from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema import distributions
from vopbrief.case.schema.case import Case
from vopbrief.case.schema.fields import formulas_of
from vopbrief.errors import excerpt, refusal, suggest
from vopbrief.model.cohort.kernel import Kernel
from vopbrief.model.outcomes import GroupTotals, Outcomes, per_recipient
from vopbrief.model.simulation import group_totals

INVALID = -1
DEFAULT_SWING = 0.2
_PARAMETERS_A_RUN = 50


@dataclass(frozen=True)
class Runs:
    """A column for each run. `valid` is false where a row of chances breaks."""

    case: Case
    totals: GroupTotals
    valid: np.ndarray

    @classmethod
    def joined(cls, parts: Sequence["Runs"]) -> "Runs":
        totals = GroupTotals.joined([part.totals for part in parts])
        return cls(parts[0].case, totals, np.concatenate([part.valid for part in parts]))

    def part(self, columns: slice) -> "Runs":
        return Runs(self.case, self.totals.map(lambda array: array[..., columns]), self.valid[columns])

    def net_benefit(self, perspective: str, wtp: float) -> Array:
        """For the average recipient, shape (strategies, runs)."""
        return per_recipient(self.case, wtp * self.totals.effect - self.totals.cost[perspective])

    def winners(self, perspective: str, wtp: float) -> Indices:
        with np.errstate(all="ignore"):
            effect = per_recipient(self.case, self.totals.effect)
            cost = per_recipient(self.case, self.totals.cost[perspective])
            chosen = best(wtp * effect - cost, tie_tolerance(wtp, effect, cost))
        return np.where(self.valid, chosen, INVALID)


def what_if(outcomes: Outcomes) -> "WhatIf":
    return outcomes.remembered("what_if", lambda: WhatIf(outcomes))


class WhatIf:
    def __init__(self, outcomes: Outcomes, scenario: str | None = None, **settings: object) -> None:
        model = require_model(outcomes)
        self.case: Case = model.case
        changed = model.settings.model_copy(update=settings)
        if settings and settings.keys() <= {"discount_effects", "discount_costs"}:
            rates = changed.discount_effects or 0.0, changed.discount_costs or 0.0
            self.kernel: Kernel = what_if(outcomes).kernel.discounting(*rates)
        else:
            self.kernel = Kernel(model.case, changed, scenario)
        self.base = self.kernel.base_inputs

    @property
    def movable(self) -> list[str]:
        return [name for name in self.base if self.case.parameters[name].role != "constant"]

    def with_role(self, role: str | None) -> list[str]:
        return [name for name in self.base if self.case.parameters[name].role == role]

    def require_input(self, name: str) -> None:
        if name not in self.base:
            raise refusal("parameter", f"{excerpt(name)} is not an input that is one number.", suggest(name, self.base))

    def together(self, varied: Mapping[str, Array]) -> Runs:
        """Run the columns of `varied`. A dirichlet's other shares are scaled so that its total stays the same."""
        inputs = dict(varied)
        for joint in self.case.joint:
            moved = [name for name in joint.parameters if name in varied]
            if joint.distribution != "dirichlet" or not moved:
                continue
            shares = np.array(np.broadcast_arrays(*(varied.get(name, self.base[name]) for name in joint.parameters)))
            base = np.array([[self.base[name]] for name in joint.parameters])
            held = shares == base
            room, share_held = base.sum() - (shares * ~held).sum(axis=0), (base * held).sum(axis=0)
            scale = np.divide(room, share_held, out=np.ones_like(room), where=share_held > 0)
            inputs |= dict(zip(joint.parameters, np.where(held, base * scale, shares), strict=True))
        return self.on_draws(inputs)

    def on_draws(self, inputs: Mapping[str, Array]) -> Runs:
        totals = self.kernel.run(inputs)
        with np.errstate(all="ignore"):
            return Runs(self.case, group_totals(self.case, totals), totals.valid)

    def one_at_a_time(self, names: Sequence[str], values: Array) -> Runs:
        """Row i of `values` moves names[i] alone. The runs are in the order of `values.ravel()`."""
        parts = []
        for first in range(0, len(names), _PARAMETERS_A_RUN):
            batch, rows = names[first : first + _PARAMETERS_A_RUN], values[first : first + _PARAMETERS_A_RUN]
            varied = {name: np.full(rows.shape, self.base[name]) for name in batch}
            for row, name in enumerate(batch):
                varied[name][row] = rows[row]
            parts.append(self.together({name: array.ravel() for name, array in varied.items()}))
        return Runs.joined(parts)

    def bounds(self, name: str) -> tuple[float, float]:
        """How far an input can go at all, as far as the case tells."""
        case, parameter, base = self.case, self.case.parameters[name], self.base[name]
        joint = next((joint.distribution for joint in case.joint if name in joint.parameters), None)
        family: str | None = parameter.distribution
        if joint:
            family = "beta" if joint == "dirichlet" else "normal"
        unsigned = (0.0 if base > 0 and family != "normal" else -math.inf), math.inf
        low, high = distributions.SUPPORT.get(family or "", unsigned)
        utilities = [formula for value in case.effects.states.values() for formula in formulas_of(value)]
        if case.effect_unit == "QALY" and base <= 1 and name in utilities:
            high = 1.0
        declared = parameter.range or (base, base)
        return min(low, declared[0]), max(high, declared[1])

    def plausible_range(self, name: str) -> tuple[float, float, str]:
        """The declared range, else the 95% interval, else ±20% within its bounds; and which of those it is."""
        parameter, base = self.case.parameters[name], self.base[name]
        if parameter.range:
            return *parameter.range, "range"
        if distribution := distributions.marginal(self.case, name, base):
            return *distribution.interval(), "95% interval"
        low, high = self.bounds(name)
        return max(base - DEFAULT_SWING * abs(base), low), min(base + DEFAULT_SWING * abs(base), high), "±20%"
