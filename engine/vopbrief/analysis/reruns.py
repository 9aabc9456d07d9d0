"""The runs of the model behind the levers. No judgment affects them, so they are made once for each simulation."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

import numpy as np
from numpy.polynomial import Chebyshev

from vopbrief import limits
from vopbrief.analysis.what_if import Runs, WhatIf, what_if
from vopbrief.case.graph import Array
from vopbrief.model.kernel import Progress
from vopbrief.model.outcomes import GroupTotals, Outcomes
from vopbrief.model.rewards import friction_obstacle, has_yearly_lost_work
from vopbrief.model.scenario_runs import ScenarioRun
from vopbrief.model.settings import Productivity

# A larger model is run on its first draws only. This is a constant, so that every machine finds the same levers.
MOST_WORK = 1e10
# The nine runs for the discount rate get a smaller allowance, since few draws measure the change that it makes.
_SHARE_FOR_RATES = 0.1
_FEWEST_DRAWS = 200
_MOST_INPUT_BYTES = 50e6
HIGHEST_RATE = 0.1
# Totals are sums of exponentials in the rate, so a polynomial through Chebyshev points follows them closely.
_RATES_RUN = HIGHEST_RATE * (1 - np.cos(np.linspace(0, np.pi, 9))) / 2
# Distances from base case, in units of the input's own size.
_REACH = np.r_[np.linspace(0, 1, 16)[1:], np.geomspace(1.2, 1e3, 20)]
_PRICE_MULTIPLES = np.r_[np.linspace(0, 2, 41), np.geomspace(2.2, 1e3, 30)]
_BENT_PRICE_MULTIPLES = np.r_[np.linspace(0, 1, 11), 1.25, 1.5, 2, 3, 5, 10]


@dataclass(frozen=True)
class Curve:
    """Results as one number moves. `values` ascend, and include `now`."""

    now: float
    values: Array
    runs: Runs


@dataclass
class Reruns:
    """Means over the same draws as the simulation's, except for `inputs` and `base_case`.

    `untested` names the kinds of lever that the limit on work left no room for.
    """

    prices: dict[str, Curve] = field(default_factory=dict)
    methods: dict[Productivity, GroupTotals] = field(default_factory=dict)
    scenarios: dict[str, GroupTotals] = field(default_factory=dict)
    discount_rate: Curve | None = None
    inputs: dict[str, Curve] = field(default_factory=dict)
    base_case: GroupTotals | None = None
    untested: list[str] = field(default_factory=list)


def already_run(outcomes: Outcomes) -> bool:
    if "reruns" in outcomes.memo or outcomes.model is None:
        return True
    return len(outcomes.strategies) == 1 and not outcomes.model.case.scenarios


def reruns(outcomes: Outcomes, progress: Progress | None = None) -> Reruns:
    if not already_run(outcomes):
        outcomes.memo["reruns"] = _Runner(outcomes, progress).run()
    return outcomes.memo.get("reruns") or Reruns()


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
        assert outcomes.model is not None
        self._outcomes, self._model, self._progress = outcomes, outcomes.model, progress
        self._what_if = what_if(outcomes)
        self._work = self._what_if.kernel.work
        self._prices = self._what_if.with_role("price")
        simulated = outcomes.draws if outcomes.parameters else 1
        # The simulation and its levers share one page, and so one limit.
        self._room = limits.ceiling("work") - self._work(simulated)
        runs = 2 * len(self._prices) + len(self._other_methods())

        def draws_for(runs: int, work: float) -> int:
            return min(max(int(simulated * work / (runs * self._work(simulated))), _FEWEST_DRAWS), simulated)

        self._draws = draws_for(runs + 1, MOST_WORK / 3)
        self._rate_draws = min(draws_for(len(_RATES_RUN), _SHARE_FOR_RATES * MOST_WORK), self._draws)
        self._done = 0.0
        self._planned = runs * self._work(self._draws)
        if self._model.years:
            self._planned += len(_RATES_RUN) * self._work(self._rate_draws)
        self._first_draws = {name: values[: self._draws] for name, values in outcomes.parameters.items()}

    def run(self) -> Reruns:
        found, grids = Reruns(), self._input_grids()
        scenarios = {name: ScenarioRun(self._outcomes, name) for name in self._model.case.scenarios}
        self._planned += self._work(sum(map(len, grids.values()))) + sum(each.work for each in scenarios.values())
        with _if_there_is_room("scenario", found):
            found.scenarios = {name: self._scenario(each) for name, each in scenarios.items()}
        if len(self._outcomes.strategies) == 1:
            return found
        with _if_there_is_room("price", found):
            found.prices = {name: self._price(name) for name in self._prices}
        with _if_there_is_room("productivity_method", found):
            found.methods = {method: self._again(productivity=method).totals for method in self._other_methods()}
        with _if_there_is_room("input", found):
            found.base_case = self._at_base({}).totals
            found.inputs = {name: self._input(name, grid) for name, grid in grids.items()}
        with _if_there_is_room("discount_rate", found):
            found.discount_rate = self._discount_rate()
        return found

    def _scenario(self, run: ScenarioRun) -> GroupTotals:
        self._spend(run.work)
        return run.means()

    def _spend(self, work: float) -> None:
        if self._done + work > self._room:
            raise _NoRoom
        if self._progress:
            self._progress(min(int(100 * self._done / (self._planned or 1.0)), 99), 100)
        self._done += work

    def _scaled(self, runs: Runs) -> Runs:
        scaling = self._model.scaling
        return Runs(runs.case, runs.totals.map(np.multiply, scaling), runs.valid) if scaling else runs

    def _again(self, changed: Mapping[str, Array] | None = None, draws: int = 0, **settings: object) -> Runs:
        """The mean outcomes with something changed. On fewer draws, the change is measured and added to the mean."""
        draws = draws or self._draws
        self._spend(self._work(draws))
        inputs = {name: values[:draws] for name, values in self._first_draws.items()}
        model = WhatIf(self._outcomes, **settings) if settings else self._what_if
        runs = self._scaled(model.on_draws(inputs | dict(changed or {})))
        with np.errstate(all="ignore"):
            means = runs.totals.mean()
        if inputs and draws < self._outcomes.draws:
            before = self._outcomes.by_group.map(lambda array: array[..., :draws]).mean()
            means = means.map(lambda new, old, whole: whole + new - old, before, self._outcomes.group_means)
        return Runs(runs.case, means, np.array([runs.valid.all()]))

    def _other_methods(self) -> list[Productivity]:
        if not has_yearly_lost_work(self._model.case) or friction_obstacle(self._model.case):
            return []
        return ["friction_cost" if self._model.settings.productivity == "human_capital" else "human_capital"]

    def _discount_rate(self) -> Curve | None:
        if not self._model.years:
            return None
        runs = Runs.joined(
            [
                self._again(draws=self._rate_draws, discount_costs=rate, discount_effects=rate)
                for rate in _RATES_RUN.tolist()
            ]
        )
        now = self._model.settings.discount_costs or 0.0
        if now > HIGHEST_RATE:
            return Curve(now, np.r_[_RATES_RUN, now], Runs.joined([runs, self._now()]))
        rates = _grid(np.linspace(0, HIGHEST_RATE, 101), now)
        weights = _interpolation_weights(rates)
        totals = runs.totals.map(lambda array: array @ weights.T)
        if now == self._model.settings.discount_effects:
            # Interpolation must not move the answer at the rates in use.
            here = totals.map(lambda array: array[..., rates == now])
            totals = totals.map(lambda curve, near, exact: curve + (exact - near), here, self._outcomes.group_means)
        return Curve(now, rates, Runs(runs.case, totals, np.full(len(rates), runs.valid.all())))

    def _now(self) -> Runs:
        return Runs(self._model.case, self._outcomes.group_means, np.ones(1, dtype=bool))

    def _price(self, name: str) -> Curve:
        """A price nearly always acts in a straight line, which two runs can show and then extend."""
        now = self._what_if.base[name]
        size = abs(now) or float(np.abs(self._outcomes.group_means.health_cost).max()) / 100 or 1.0
        values = _grid(size * _PRICE_MULTIPLES, now)
        ends = np.array([0.0 if now else size, 2 * size])
        trial = Runs.joined([self._now(), *(self._at_price(name, price) for price in ends)])
        straight = _is_straight(np.r_[now, ends], trial) and _is_straight(values, self._input(name, values).runs)
        if straight:
            along = (values - now) / (ends[-1] - now)
            totals = trial.totals.map(lambda array: array[..., :1] + (array[..., -1:] - array[..., :1]) * along)
            return Curve(now, values, Runs(trial.case, totals, np.ones(len(values), dtype=bool)))
        values = _grid(size * _BENT_PRICE_MULTIPLES, now)
        return Curve(now, values, Runs.joined([self._at_price(name, price) for price in values]))

    def _at_price(self, name: str, price: float) -> Runs:
        """A sampled price moves as it does when edited: a normal keeps its spread, the rest their relative spread."""
        now = self._what_if.base[name]
        if name not in self._first_draws:
            return self._again({name: np.full(self._draws, price)})
        draws = self._first_draws[name]
        shifts = self._model.case.parameters[name].distribution in ("normal", None) or now == 0
        return self._again({name: draws + (price - now) if shifts else draws * (price / now)})

    def _input_grids(self) -> dict[str, Array]:
        """Far and fine where that is affordable, and else across each input's tested range alone."""
        model = self._what_if
        fine, coarse = {}, {}
        for name in model.with_role(None):
            base, (low, high, _) = model.base[name], model.plausible_range(name)
            reach = _REACH * (max(abs(base), high - low) or 1e3)
            within = np.linspace(low, high, 9)
            coarse[name] = _grid(within, base)
            fine[name] = _grid(np.clip(np.r_[base - reach, base + reach, within], *model.bounds(name)), base)
        columns = sum(map(len, fine.values()))
        size = columns * self._outcomes.group_means.effect.nbytes * (2 + len(self._outcomes.costs))
        return fine if size <= _MOST_INPUT_BYTES and self._work(columns) <= MOST_WORK / 4 else coarse

    def _input(self, name: str, values: Array) -> Curve:
        return Curve(self._what_if.base[name], values, self._at_base({name: values}))

    def _at_base(self, moved: Mapping[str, Array]) -> Runs:
        self._spend(self._work(max(map(len, moved.values()), default=1)))
        return self._scaled(self._what_if.together(moved))


def _interpolation_weights(rates: Array) -> Array:
    """What each of the rates that were run contributes at each of `rates`."""
    units = np.eye(len(_RATES_RUN))
    return np.column_stack([Chebyshev.fit(_RATES_RUN, unit, len(unit) - 1)(rates) for unit in units])


def _grid(values: Array, now: float) -> Array:
    """In order and with `now`, less any value so near the last that interpolating between them would be noise."""
    others = np.unique(values[~np.isclose(values, now, rtol=1e-4, atol=0)])
    distinct = np.r_[True, ~np.isclose(others[1:], others[:-1], rtol=1e-4, atol=0)][: len(others)]
    return np.union1d(others[distinct], [now])


def _is_straight(values: Array, runs: Runs) -> bool:
    if not runs.valid.all():
        return False
    along = (values - values[0]) / (values[-1] - values[0])
    arrays = (runs.totals.effect, runs.totals.health_cost, *runs.totals.cost.values())
    return all(
        np.allclose(array, array[..., :1] + (array[..., -1:] - array[..., :1]) * along, 0, 1e-10 * np.abs(array).max())
        for array in arrays
    )
