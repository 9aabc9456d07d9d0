"""One input moved, two inputs moved, or lost work counted another way, all with the rest at base case."""

from dataclasses import dataclass
from typing import get_args

import numpy as np
import pandas as pd

from vopbrief.analysis.decision.choosing import INVALID, Indices, best
from vopbrief.analysis.requirements import NO_INPUTS
from vopbrief.analysis.thresholds.search import locate_changes
from vopbrief.analysis.value.efficiency import tie_tolerance
from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.context import PRODUCTIVITY
from vopbrief.errors import Unavailable, refusal
from vopbrief.model.cohort.model import require_cohort_model
from vopbrief.model.cohort.rewards import friction_obstacle, has_yearly_lost_work
from vopbrief.model.interface import DEFAULT_SWING
from vopbrief.model.outcomes import Outcomes, once_a_simulation, per_recipient, require_model
from vopbrief.model.runs import Runs
from vopbrief.model.settings import Productivity

# Brackets in place of underscores, so that no parameter can have the same name.
DISCOUNT_RATES = ("discount (costs)", "discount (effects)", "discount (costs and effects)")
_TWO_WAY_STEPS = 21


@dataclass(frozen=True)
class _Swing:
    name: str
    base: float
    ends: tuple[float, float]
    basis: str
    runs: Runs


def net_benefit(outcomes: Outcomes, runs: Runs, perspective: str, wtp: float) -> Array:
    """For the average recipient, with no weights, shape (strategies, runs)."""
    return per_recipient(
        outcomes.context, wtp * outcomes.valued(runs.totals, perspective) - runs.totals.cost[perspective]
    )


def plain_winners(outcomes: Outcomes, runs: Runs, perspective: str, wtp: float) -> Indices:
    """The strategy with the highest net benefit in each run."""
    with np.errstate(all="ignore"):
        effect = per_recipient(outcomes.context, outcomes.valued(runs.totals, perspective))
        cost = per_recipient(outcomes.context, runs.totals.cost[perspective])
        chosen = best(wtp * effect - cost, tie_tolerance(wtp, effect, cost))
    return np.where(runs.valid, chosen, INVALID)


@once_a_simulation
def _swings(outcomes: Outcomes) -> dict[str, _Swing]:
    return {swing.name: swing for swing in _input_swings(outcomes) + _discount_swings(outcomes)}


def _input_swings(outcomes: Outcomes) -> list[_Swing]:
    model = require_model(outcomes)
    if not (names := list(model.inputs)):
        return []
    ranges = [model.inputs[name].tested for name in names]
    ends = np.array([found[:2] for found in ranges])
    runs = model.one_at_a_time(names, ends)
    # An end at which a row of chances breaks is drawn in to the last value that works, and labelled.
    rows, sides = np.nonzero(~runs.valid.reshape(ends.shape))
    if len(rows):
        broken = [names[row] for row in rows]
        ends[rows, sides] = locate_changes(
            lambda values: model.one_at_a_time(broken, values).valid.reshape(values.shape).astype(np.intp),
            np.array([model.inputs[name].base for name in broken]),
            ends[rows, sides],
            np.ones(len(rows), dtype=np.intp),
        )[0]
        runs = model.one_at_a_time(names, ends)
    return [
        _Swing(
            name,
            model.inputs[name].base,
            (float(ends[row, 0]), float(ends[row, 1])),
            ranges[row][2] + (", as far as the model allows" if row in rows else ""),
            runs.part(slice(2 * row, 2 * row + 2)),
        )
        for row, name in enumerate(names)
    ]


def _discount_swings(outcomes: Outcomes) -> list[_Swing]:
    model = require_model(outcomes)
    swings = []
    for streams in model.discount_rates:
        rate = getattr(model.settings, f"discount_{streams[0]}")
        ends = (rate * (1 - DEFAULT_SWING), rate * (1 + DEFAULT_SWING))
        runs = Runs.joined([model.discounted(**dict.fromkeys(streams, end)).run({}) for end in ends])
        swings.append(_Swing(f"discount ({' and '.join(streams)})", rate, ends, "±20%", runs))
    return swings


def one_way(outcomes: Outcomes, perspective: str, wtp: float, strategy: str, against: str) -> pd.DataFrame:
    """The tornado: incremental NMB at each end of each input's range, widest swing first."""
    constants = require_model(outcomes).with_role("constant")
    if not (swings := [swing for name, swing in _swings(outcomes).items() if name not in constants]):
        raise Unavailable(NO_INPUTS)
    one, other = outcomes.strategies.index(strategy), outcomes.strategies.index(against)
    assert outcomes.base_case is not None
    at_base = wtp * outcomes.valued(outcomes.base_case, perspective) - outcomes.base_case.cost[perspective]
    rows = []
    for swing in swings:
        benefit = net_benefit(outcomes, swing.runs, perspective, wtp)
        gains = (at_base[one] - at_base[other], *(benefit[one] - benefit[other]))
        rows.append((swing.name, swing.base, *swing.ends, swing.basis, *gains))
    rows.sort(key=lambda row: -np.ptp(np.array(row[-3:])))
    return pd.DataFrame(rows, columns=["parameter", "base", "low", "high", "basis", "at_base", "at_low", "at_high"])


def two_way(outcomes: Outcomes, perspective: str, wtp: float, across: str, up: str) -> pd.DataFrame:
    """The base-case choice on a grid of two inputs. It is missing where the pair breaks a row of chances."""
    model = require_model(outcomes)
    for name in (across, up):
        model.require_input(name)
    if across == up:
        raise refusal("parameter", "Choose two different inputs.")
    axes = (np.linspace(*_swings(outcomes)[name].ends, _TWO_WAY_STEPS) for name in (across, up))
    xs, ys = (grid.ravel() for grid in np.meshgrid(*axes))
    winners = plain_winners(outcomes, model.moved({across: xs, up: ys}), perspective, wtp)
    choices = [None if winner == INVALID else outcomes.strategies[winner] for winner in winners]
    return pd.DataFrame({"across": xs, "up": ys, "choice": choices})


def productivity_methods(outcomes: Outcomes, perspective: str, wtp: float) -> pd.DataFrame:
    """Human capital beside friction cost, at base case, against the comparator."""
    own = require_cohort_model(outcomes)
    case = own.case
    if not has_yearly_lost_work(case):
        raise Unavailable("The case has no yearly cost of lost work. Add costs > productivity > states.")
    if obstacle := friction_obstacle(case):
        raise Unavailable(f"{obstacle} To compare the methods, write the model with transitions or rates.")
    rows = []
    for method in get_args(Productivity):
        model = own.under(method=method)
        lost_work = per_recipient(case, model.kernel.run({}).costs)[list(case.costs).index(PRODUCTIVITY), :, 0]
        runs = model.moved({})
        benefit, chosen = (
            net_benefit(outcomes, runs, perspective, wtp)[:, 0],
            plain_winners(outcomes, runs, perspective, wtp)[0],
        )
        rows += [
            (method, name, lost_work[index] - lost_work[0], benefit[index] - benefit[0], bool(index == chosen))
            for index, name in enumerate(case.strategies)
        ]
    return pd.DataFrame(rows, columns=["method", "strategy", "extra_productivity_cost", "net_benefit", "chosen"])
