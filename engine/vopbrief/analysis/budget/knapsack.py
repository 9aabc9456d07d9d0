"""One option from each of several lists, for the most value within a budget, solved exactly."""

from collections.abc import Sequence

import numpy as np
import scipy

from vopbrief.case.formulas.graph import Array

# Sums are scaled to this size, so that the solver's absolute tolerances are far below any real difference.
_SCALE = 1e6
# Totals within this share of what is at stake are equal; and the least that counts as a step up.
_SAME, _STEP = 1e-10, 1e-5
Picks = tuple[int, ...]


class Knapsack:
    """Each list's first option is to do nothing new, with no value and no spending."""

    def __init__(self, values: Sequence[Array], spends: Sequence[Array]) -> None:
        self._options = [
            (case, option) for case, pair in enumerate(zip(values, spends, strict=True)) for option in _unbeaten(*pair)
        ]
        self._value = np.array([values[case][option] for case, option in self._options])
        self._spend = np.array([spends[case][option] for case, option in self._options])
        self._value_size = float(np.abs(self._value).sum()) or 1.0
        self._spend_size = float(np.abs(self._spend).sum()) or 1.0
        cases = np.array([case for case, _ in self._options])
        self._one_each = scipy.optimize.LinearConstraint(cases == np.arange(len(values))[:, None], 1, 1)

    def best(self, budget: float) -> Picks:
        """Of equally good ones, the cheapest."""
        most = budget + _SAME * self._spend_size
        chosen = self._solve(-self._value / self._value_size, -np.inf, most)
        assert chosen is not None, "Doing nothing fits any budget."
        least = self._value @ chosen - _SAME * self._value_size
        cheapest = self._solve(self._spend / self._spend_size, least, most)
        return self._picks(chosen if cheapest is None else cheapest)

    def least_budget_to_beat(self, value: float) -> float | None:
        chosen = self._solve(self._spend / self._spend_size, value + _STEP * self._value_size, np.inf)
        return None if chosen is None else float(self._spend @ chosen)

    def _solve(self, objective: Array, least_value: float, most_spend: float) -> Array | None:
        constraints = [
            self._one_each,
            scipy.optimize.LinearConstraint(
                self._value * _SCALE / self._value_size, least_value * _SCALE / self._value_size
            ),
            scipy.optimize.LinearConstraint(
                self._spend * _SCALE / self._spend_size, ub=most_spend * _SCALE / self._spend_size
            ),
        ]
        options = {"mip_rel_gap": 0, "presolve": False}
        while True:
            solution = scipy.optimize.milp(
                objective * _SCALE,
                constraints=constraints,
                integrality=1,
                bounds=scipy.optimize.Bounds(0, 1),
                options=options,
            )
            if solution.x is None:
                return None
            chosen = solution.x.round()
            if self._value @ chosen >= least_value and self._spend @ chosen <= most_spend:
                return chosen
            # The solver allows itself a sliver of an option. Rule this answer out, and ask again.
            constraints.append(scipy.optimize.LinearConstraint(chosen, ub=chosen.sum() - 1))

    def _picks(self, chosen: Array) -> Picks:
        return tuple(option for (_, option), taken in zip(self._options, chosen, strict=True) if taken)


def _unbeaten(values: Array, spends: Array) -> list[int]:
    """An option that gives no more for no less is never needed. Of two that are the same, the earlier is kept."""
    kept: list[int] = []
    for option in np.lexsort((-values, spends)).tolist():
        if not kept or values[option] > values[kept[-1]]:
            kept.append(option)
    return kept
