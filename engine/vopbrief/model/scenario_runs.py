"""A scenario, run on the simulation's own draws."""

from vopbrief.case.scenarios import under_scenario
from vopbrief.errors import InputError
from vopbrief.model.cohort.kernel import Kernel, Progress
from vopbrief.model.outcomes import GroupTotals, Outcomes
from vopbrief.model.simulation import group_totals


class ScenarioRun:
    def __init__(self, outcomes: Outcomes, name: str) -> None:
        assert outcomes.model is not None
        self._outcomes, self._model, self._name = outcomes, outcomes.model, name
        self._kernel = Kernel(self._model.case, self._model.settings, name)
        self.work = self._kernel.work(outcomes.draws if outcomes.parameters else 1)

    def means(self, progress: Progress | None = None) -> GroupTotals:
        totals = self._kernel.run(self._outcomes.parameters, progress)
        try:
            totals.require_valid()
        except InputError as error:
            raise InputError(*(under_scenario(self._name, problem) for problem in error.problems)) from None
        means, scaling = group_totals(self._model.case, totals).mean(), self._model.scaling
        return means.map(lambda mean, multiplier: mean * multiplier, scaling) if scaling else means
