"""The runs of the model behind the levers. No judgment affects them, so they are made once for each simulation."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.polynomial import Chebyshev

from vopbrief import limits
from vopbrief.case.formulas.graph import Array
from vopbrief.model.interface import Model, Progress
from vopbrief.model.outcomes import Outcomes, once_a_simulation, require_model
from vopbrief.model.runs import GroupTotals, Runs
from vopbrief.model.settings import Productivity

# A larger model is run on its first draws only. This is a constant, so that every machine finds the same levers.
MOST_WORK = 1e10
# The nine runs for the discount rate get a smaller allowance, since few draws measure the change that it makes.
_SHARE_FOR_RATES = 0.1
_FEWEST_DRAWS = 200
_INPUTS_A_RUN = 10
_MOST_INPUT_BYTES = 50e6
HIGHEST_RATE = 0.1
# Totals are sums of exponentials in the rate, so a polynomial through Chebyshev points follows them closely.
_RATES_RUN = HIGHEST_RATE * (1 - np.cos(np.linspace(0, np.pi, 9))) / 2
# Distances from base case, in units of the input's own size.
_REACH = np.r_[np.linspace(0, 1, 16)[1:], np.geomspace(1.2, 1e3, 20)]
_PRICE_MULTIPLES = np.r_[np.linspace(0, 2, 41), np.geomspace(2.2, 1e3, 30)]
_BENT_PRICE_MULTIPLES = np.r_[np.linspace(0, 1, 11), 1.25, 1.5, 2, 3, 4, 5, 7, 10, 13, 17, 20, 21]


@dataclass(frozen=True)
class Sweep:
    """Results as one number moves. `values` ascend, and include `now`."""

    now: float
    values: Array
    runs: Runs
    straight: bool = False


@dataclass
class Reruns:
    """Means over the same draws as the simulation's, except for `inputs` and `base_case`.

    `untested` names the kinds of lever that the limit on work left no room for.
    """

    prices: dict[str, Sweep] = field(default_factory=dict)
    methods: dict[Productivity, GroupTotals] = field(default_factory=dict)
    scenarios: dict[str, GroupTotals] = field(default_factory=dict)
    # An option's own price → the scenario, or the method → the results at each price.
    scenario_prices: dict[str, dict[str, Sweep]] = field(default_factory=dict)
    method_prices: dict[str, dict[Productivity, Sweep]] = field(default_factory=dict)
    discount_rate: Sweep | None = None
    inputs: dict[str, Sweep] = field(default_factory=dict)
    base_case: GroupTotals | None = None
    untested: list[str] = field(default_factory=list)
    # How many of the draws it is affordable to run again.
    draws: int = 1

    def own_prices(self, option: int) -> list[str]:
        """The prices that this strategy pays, and the comparator does not."""
        own = []
        for name, sweep in self.prices.items():
            moves = np.sum([np.ptp(cost, axis=-1).sum(axis=-1) for cost in sweep.runs.totals.cost.values()], axis=0)
            if moves[0] < 1e-9 * moves[option]:
                own.append(name)
        return own


def already_run(outcomes: Outcomes) -> bool:
    """Whether `reruns` will answer at once."""
    return outcomes.has_kept(reruns) or not _needs_reruns(outcomes)


@once_a_simulation
def reruns(outcomes: Outcomes, *, progress: Progress | None = None) -> Reruns:
    """Run the model along each price, input and discount rate, and under each scenario and method."""
    return _Runner(outcomes, progress).run() if _needs_reruns(outcomes) else Reruns()


def _needs_reruns(outcomes: Outcomes) -> bool:
    return outcomes.model is not None and (len(outcomes.strategies) > 1 or bool(outcomes.model.scenarios))


class _NoRoom(Exception):
    """The next run would pass the limit on work."""


@contextmanager
def _if_there_is_room(kind: str, found: Reruns) -> Iterator[None]:
    try:
        yield
    except _NoRoom:
        found.untested.append(kind)


class _Runner:
    def __init__(self, outcomes: Outcomes, progress: Progress | None) -> None:
        self._outcomes, self._model, self._progress = outcomes, require_model(outcomes), progress
        self._work = self._model.work
        self._prices = self._model.with_role("price")
        simulated = outcomes.draws if outcomes.parameters else 1
        # The simulation and its levers share one page, and so one limit.
        self._room = limits.ceiling("work") - self._work(simulated)
        runs = 2 * len(self._prices) + len(self._model.other_methods)

        self._simulated = simulated
        self._draws = self._draws_for(runs + 1, MOST_WORK / 3)
        self._rate_draws = min(self._draws_for(len(_RATES_RUN), _SHARE_FOR_RATES * MOST_WORK), self._draws)
        self._done = 0.0
        self._planned = runs * self._work(self._draws)
        if self._model.discount_rates:
            self._planned += len(_RATES_RUN) * self._work(self._rate_draws)
        self._first_draws = {name: values[: self._draws] for name, values in outcomes.parameters.items()}

    def _draws_for(self, runs: int, work: float) -> int:
        affordable = int(self._simulated * work / (runs * self._work(self._simulated)))
        return min(max(affordable, _FEWEST_DRAWS), self._simulated)

    def run(self) -> Reruns:
        found, grids = Reruns(draws=self._draws), self._input_grids()
        scenarios = {name: self._model.under(name) for name in self._model.scenarios}
        self._planned += self._work(sum(map(len, grids.values())))
        self._planned += sum(each.work(self._simulated) for each in scenarios.values())
        with _if_there_is_room("scenario", found):
            found.scenarios = {name: self._scenario(each) for name, each in scenarios.items()}
        if len(self._outcomes.strategies) == 1:
            return found
        with _if_there_is_room("price", found):
            found.prices = {name: self._price(name, self._model, self._now(), self._draws) for name in self._prices}
        with _if_there_is_room("productivity_method", found):
            found.methods = {
                method: self._again(self._model.under(method=method), self._draws).totals
                for method in self._model.other_methods
            }
        with _if_there_is_room("input", found):
            found.base_case = self._at_base(self._model, {}).totals
            found.inputs = self._inputs(grids)
        with _if_there_is_room("discount_rate", found):
            found.discount_rate = self._discount_rate()
        with _if_there_is_room("price_under", found):
            self._prices_under_other_assumptions(found)
        return found

    def _scenario(self, model: Model) -> GroupTotals:
        self._spend(model.work(self._simulated))
        return self._scaled(model.redrawn(self._outcomes.parameters, strict=True)).totals.mean()

    def _spend(self, work: float) -> None:
        if self._done + work > self._room:
            raise _NoRoom
        if self._progress:
            self._progress(min(int(100 * self._done / (self._planned or 1.0)), 99), 100)
        self._done += work

    def _scaled(self, runs: Runs) -> Runs:
        return runs.map(np.multiply, self._outcomes.scaling) if self._outcomes.scaling else runs

    def _again(self, model: Model, draws: int, price: tuple[str, float] | None = None) -> Runs:
        """The mean outcomes with something changed. On fewer draws, the change is measured and added to the mean."""
        self._spend(self._work(draws))
        inputs = {name: values[:draws] for name, values in self._first_draws.items()}
        runs = self._scaled(model.redrawn(inputs, price))
        with np.errstate(all="ignore"):
            means = runs.totals.mean()
        if inputs and draws < self._outcomes.draws:
            before = self._outcomes.by_group.map(lambda array: array[..., :draws]).mean()
            means = means.map(lambda new, old, whole: whole + new - old, before, self._outcomes.group_means)
        return Runs(means, np.array([runs.valid.all()]))

    def _discount_rate(self) -> Sweep | None:
        if not self._model.discount_rates:
            return None
        runs = Runs.joined(
            [
                self._again(self._model.discounted(costs=rate, effects=rate), self._rate_draws)
                for rate in _RATES_RUN.tolist()
            ]
        )
        now = self._model.settings.discount_costs or 0.0
        if now > HIGHEST_RATE:
            return Sweep(now, np.r_[_RATES_RUN, now], Runs.joined([runs, self._now()]))
        rates = _grid(np.linspace(0, HIGHEST_RATE, 101), now)
        weights = _interpolation_weights(rates)
        totals = runs.totals.map(lambda array: array @ weights.T)
        if now == self._model.settings.discount_effects:
            # Interpolation must not move the answer at the rates in use.
            here = totals.map(lambda array: array[..., rates == now])
            totals = totals.map(lambda sweep, near, exact: sweep + (exact - near), here, self._outcomes.group_means)
        return Sweep(now, rates, Runs(totals, np.full(len(rates), runs.valid.all())))

    def _now(self, totals: GroupTotals | None = None) -> Runs:
        return Runs.known(totals or self._outcomes.group_means)

    def _price(self, name: str, model: Model, today: Runs, draws: int) -> Sweep:
        """A price nearly always acts in a straight line, which two runs can show and then extend."""
        now = model.inputs[name].base
        means, wtp = self._outcomes.group_means, self._outcomes.context.judgments.wtp
        stakes = max(np.abs(means.health_cost).max(), wtp * np.ptp(means.effect, axis=0).max())
        size = abs(now) or float(stakes) / 100 or 1.0
        values = _grid(size * _PRICE_MULTIPLES, now)
        ends = np.array([0.0 if now else size, 2 * size])
        trial = Runs.joined([today, *(self._again(model, draws, (name, price)) for price in ends)])
        if _is_straight(np.r_[now, ends], trial) and _is_straight(values, self._at_base(model, {name: values})):
            along = (values - now) / (ends[-1] - now)
            totals = trial.totals.map(lambda array: array[..., :1] + (array[..., -1:] - array[..., :1]) * along)
            return Sweep(now, values, Runs.known(totals), straight=True)
        values = _grid(size * _BENT_PRICE_MULTIPLES, now)
        return Sweep(now, values, Runs.joined([self._again(model, draws, (name, price)) for price in values]))

    def _prices_under_other_assumptions(self, found: Reruns) -> None:
        each_options = (found.own_prices(option) for option in range(1, len(self._outcomes.strategies)))
        names = list(dict.fromkeys(own[0] for own in each_options if len(own) == 1))
        if not (sweeps := len(names) * (len(found.scenarios) + len(found.methods))):
            return
        draws = min(self._draws_for(3 * sweeps, MOST_WORK / 3), self._draws)

        def sweep(name: str, model: Model, means: GroupTotals) -> Sweep:
            """On fewer draws, it is moved to pass through the `means` that are already known."""
            today = self._now(means) if draws == self._simulated else self._again(model, draws)
            rough = self._price(name, model, today, draws)
            runs = rough.runs.map(lambda each, near, exact: each + (exact - near), today.totals, means)
            return replace(rough, runs=runs)

        for name in names:
            under = {
                scenario: sweep(name, self._model.under(scenario), means) for scenario, means in found.scenarios.items()
            }
            found.scenario_prices[name] = {key: each for key, each in under.items() if not _is_flat(each)}
            found.method_prices[name] = {
                method: sweep(name, self._model.under(method=method), means) for method, means in found.methods.items()
            }

    def _input_grids(self) -> dict[str, Array]:
        """Far and fine where that is affordable, and else across each input's tested range alone."""
        fine, coarse = {}, {}
        for name in self._model.with_role(None):
            moved = self._model.inputs[name]
            base, reach = moved.base, _REACH * moved.size
            within = np.linspace(moved.tested.low, moved.tested.high, 9)
            coarse[name] = _grid(within, base)
            fine[name] = _grid(np.clip(np.r_[base - reach, base + reach, within], *moved.bounds), base)
        columns = sum(map(len, fine.values()))
        size = columns * self._outcomes.group_means.effect.nbytes * (2 + len(self._outcomes.costs))
        return fine if size <= _MOST_INPUT_BYTES and self._work(columns) <= MOST_WORK / 4 else coarse

    def _inputs(self, grids: dict[str, Array]) -> dict[str, Sweep]:
        names, sweeps = list(grids), {}
        for first in range(0, len(names), _INPUTS_A_RUN):
            batch = {name: grids[name] for name in names[first : first + _INPUTS_A_RUN]}
            ends = np.cumsum([len(values) for values in batch.values()]).tolist()
            self._spend(self._work(ends[-1]))
            runs = self._scaled(self._model.one_at_a_time(list(batch), list(batch.values())))
            for (name, values), end in zip(batch.items(), ends, strict=True):
                sweeps[name] = Sweep(self._model.inputs[name].base, values, runs.part(slice(end - len(values), end)))
        return sweeps

    def _at_base(self, model: Model, moved: Mapping[str, Array]) -> Runs:
        self._spend(self._work(max(map(len, moved.values()), default=1)))
        return self._scaled(model.moved(moved))


def _interpolation_weights(rates: Array) -> Array:
    """What each of the rates that were run contributes at each of `rates`."""
    units = np.eye(len(_RATES_RUN))
    return np.column_stack([Chebyshev.fit(_RATES_RUN, unit, len(unit) - 1)(rates) for unit in units])


def _grid(values: Array, now: float) -> Array:
    """In order and with `now`, less any value so near the last that interpolating between them would be noise."""
    others = np.unique(values[~np.isclose(values, now, rtol=1e-4, atol=0)])
    distinct = np.r_[True, ~np.isclose(others[1:], others[:-1], rtol=1e-4, atol=0)][: len(others)]
    return np.union1d(others[distinct], [now])


def _is_flat(sweep: Sweep) -> bool:
    """As when a scenario fixes the price itself."""
    return all(np.allclose(cost, cost[..., :1], 1e-10, 0) for cost in sweep.runs.totals.cost.values())


def _is_straight(values: Array, runs: Runs) -> bool:
    if not runs.valid.all():
        return False
    along = (values - values[0]) / (values[-1] - values[0])
    arrays = (
        runs.totals.effect,
        runs.totals.health_cost,
        *runs.totals.cost.values(),
        *runs.totals.other_effects.values(),
    )
    return all(
        np.allclose(array, array[..., :1] + (array[..., -1:] - array[..., :1]) * along, 0, 1e-10 * np.abs(array).max())
        for array in arrays
    )
