"""One entry point for each question. Pages, briefs and exports all read these findings, so they cannot disagree."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property, partial
from importlib import import_module
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from vopbrief.analysis.budget import impact
from vopbrief.analysis.decision.advice import Advice
from vopbrief.analysis.decision.rule import read_under
from vopbrief.analysis.equity.dcea import Equity, weighted_nmb
from vopbrief.analysis.inputs import inputs
from vopbrief.analysis.people import people_affected
from vopbrief.analysis.perspective import vop
from vopbrief.analysis.perspective.positions import Comparison, compare_positions
from vopbrief.analysis.requirements import require_rivals
from vopbrief.analysis.research import information
from vopbrief.analysis.research.studies import StudyValue, value_study
from vopbrief.analysis.sensitivity import tornado
from vopbrief.analysis.sensitivity.scenarios import ScenarioResult, scenarios
from vopbrief.analysis.thresholds.along_inputs import InputBreakEven, break_even
from vopbrief.analysis.thresholds.along_judgments import JudgmentBreakEvens, highest_wtp, judgment_break_evens
from vopbrief.analysis.thresholds.decision_map import DecisionMap, decision_map
from vopbrief.analysis.value import efficiency, people_over_time
from vopbrief.analysis.value.convergence import Convergence, convergence
from vopbrief.analysis.value.efficiency import Appraisal
from vopbrief.analysis.value.people_over_time import counts
from vopbrief.case.checks.validation import validate
from vopbrief.case.schema.context import PRODUCTIVITY, Judgments
from vopbrief.case.schema.planned_study import PlannedStudy
from vopbrief.errors import InputError, Unavailable, no_such
from vopbrief.model.outcomes import Outcomes, require_model
from vopbrief.model.severity import Shortfall, shortfall

Result = TypeVar("Result")


def analyse(outcomes: Outcomes, judgments: Judgments | None = None) -> "Findings":
    """Read outcomes under a set of judgments. Each finding is computed when first asked for.

    >>> import vopbrief
    >>> outcomes = vopbrief.simulate(vopbrief.load_case("housing_insulation"))
    >>> analyse(outcomes, vopbrief.Judgments(wtp=50_000)).perspectives["health_system"].choice
    'Insulation'
    """
    return Findings(outcomes, judgments or Judgments())


def if_available(question: Callable[[], Result]) -> Result | None:
    """The answer, or None if the evidence cannot support the question."""
    with suppress(Unavailable):
        return question()
    return None


class Findings:
    """Typed results. Money and effects are for one recipient unless said.

    A `perspective` left out is the reference, and a `strategy` left out is `focus`. A method raises `Unavailable`,
    naming what to add, when the evidence cannot support it.

    >>> import vopbrief
    >>> findings = vopbrief.analyse(vopbrief.simulate(vopbrief.load_case("smoking_cessation")))
    >>> round(findings.vop["health_system"]["societal"].base_case)
    244129
    """

    def __init__(self, outcomes: Outcomes, judgments: Judgments) -> None:
        self.outcomes = outcomes
        self.judgments = self._completed(judgments)
        self.outcomes = outcomes = read_under(outcomes, self.judgments)
        self._worth = outcomes.worth(self.judgments.wtp)
        self.defaulted = tuple(
            key for key in outcomes.context.judgments_in_play(self.judgments) if key not in judgments.model_fields_set
        )
        self.perspectives = {name: Appraisal(outcomes, name, self.judgments.wtp) for name in outcomes.counted}
        self.reference = self.perspectives[self.judgments.reference]
        self.decision = self.perspectives[self.judgments.decision]
        self.people_affected = people_affected(outcomes)
        self._answers: dict[object, Any] = {}

    def __repr__(self) -> str:
        return f"<Findings for {self.outcomes.context.title!r}>"

    def _repr_html_(self) -> str:
        """A notebook shows the advice. Its words come from a higher layer, which is therefore imported late."""
        return import_module("vopbrief.brief.notebook").advice_html(self)

    @cached_property
    def focus(self) -> str:
        """The strategy that is set against the comparator: a chosen one if possible, else the best of the rest."""
        comparator = self.outcomes.strategies[0]
        chosen = [appraisal.choice for appraisal in (self.reference, self.decision) if appraisal.choice != comparator]
        return chosen[0] if chosen else self.reference.best_other_than(comparator) or comparator

    @cached_property
    def advice(self) -> Advice:
        """One recommendation at all the stated judgments, with its confidence, its levers and its ledger."""
        return Advice(self.outcomes, self.judgments)

    @cached_property
    def vop(self) -> dict[str, dict[str, vop.PerspectiveLoss]]:
        """The directional Value of Perspective: `vop[decision][reference]`."""
        return {
            decision: {
                reference: vop.perspective_loss(self.outcomes, deciding, judging, self.judgments.wtp)
                for reference, judging in self.perspectives.items()
            }
            for decision, deciding in self.perspectives.items()
        }

    @cached_property
    def switching_points(self) -> JudgmentBreakEvens:
        """The break-evens: where the choice changes along the WTP, along ε, and as more of the wider costs count."""
        equities = {name: if_available(partial(self.equity, name)) for name in self.perspectives}
        by_epsilon = {name: equity.choice_by_epsilon for name, equity in equities.items() if equity}
        return judgment_break_evens(self.outcomes, self.judgments, by_epsilon)

    @cached_property
    def decision_map(self) -> DecisionMap:
        """Which strategy wins across WTP and ε under each perspective."""
        return decision_map(self.outcomes, self.judgments, self.switching_points)

    def acceptability(self, perspective: str | None = None, wtps: Iterable[float] | None = None) -> pd.DataFrame:
        """Probability of being best, with Wilson bands, the acceptability frontier and expected loss, across WTP."""
        name, grid = self._perspective(perspective), self._wtps(wtps)
        return self._once(efficiency.acceptability, name, grid).copy()

    def evpi_by_wtp(self, perspective: str | None = None, wtps: Iterable[float] | None = None) -> pd.DataFrame:
        """The expected value of perfect information across WTP, for one person and for the population."""
        curves = self.acceptability(perspective, wtps)
        chosen = curves[curves["chosen"]].reset_index()
        evpi = chosen["expected_loss"]
        return pd.DataFrame(
            {"wtp": chosen["wtp"], "evpi": evpi, "population_evpi": evpi * (self.people_affected or np.nan)}
        )

    def evppi(
        self, perspective: str | None = None, groups: Mapping[str, Sequence[str]] | None = None
    ) -> dict[str, information.InformationValue]:
        """The value of learning each sampled parameter or, if given, each group: label → parameters."""
        name = self._perspective(perspective)
        wanted = {each: (each,) for each in self.outcomes.parameters} if groups is None else groups
        key = ("evppi", name, tuple((label, tuple(members)) for label, members in wanted.items()))
        if key not in self._answers:
            self._answers[key] = information.evppi(self.outcomes, self.perspectives[name], wanted)
        return dict(self._answers[key])

    def study(self, plan: Mapping[str, Any] | PlannedStudy, name: str = "study") -> dict[str, StudyValue]:
        """What a study would be worth when each perspective decides. `plan` has the keys of an entry of `studies`."""
        planned = validate(PlannedStudy, plan)
        if (key := ("study", planned)) not in self._answers:
            self._answers[key] = value_study(self.outcomes, self.perspectives, self.judgments.reference, planned, name)
        return dict(self._answers[key])

    def studies(self) -> dict[str, dict[str, StudyValue]]:
        """The same for each study that the evidence names."""
        if not self.outcomes.context.studies:
            raise Unavailable("The evidence names no study to value. Add studies.")
        return {name: dict(values) for name, values in self.advice.studies.items()}

    def vop_by_wtp(self, wtps: Iterable[float] | None = None) -> pd.DataFrame:
        """The loss from the decision perspective to the reference, and their discordance, across WTP."""
        names = self.judgments.decision, self.judgments.reference
        return self._once(vop.loss_by_wtp, *names, self._wtps(wtps)).copy()

    def waterfall(self, strategy: str | None = None, against: str | None = None) -> pd.DataFrame:
        """From the decision perspective's incremental net benefit to the reference's, by cost category."""
        return vop.waterfall(self.outcomes, self.judgments, *self._pair(strategy, against, self.decision))

    def productivity_methods(self) -> pd.DataFrame:
        """Human capital beside friction cost, under the reference or else the first perspective that counts work."""
        counting = [name for name, categories in self.outcomes.counted.items() if PRODUCTIVITY in categories]
        if not counting:
            raise Unavailable("No perspective counts lost work. Add costs > productivity.")
        name = self.judgments.reference if self.judgments.reference in counting else counting[0]
        return self._once(tornado.productivity_methods, name, self._worth).assign(perspective=name)

    def equity(self, perspective: str | None = None) -> Equity:
        """The full distributional analysis."""
        require_rivals(self.outcomes)
        return self._once(Equity, self._perspective(perspective), self.judgments.wtp, self.judgments.epsilon)

    def weighted_nmb(self, perspective: str | None = None) -> dict[str, float]:
        """Equity-weighted incremental net benefit: an approximation that needs only each group's baseline health."""
        return weighted_nmb(self.outcomes, self._perspective(perspective), self.judgments.wtp, self.judgments.epsilon)

    def severity(self) -> Shortfall:
        """The QALY shortfall and NICE's weight for it, whether or not the judgments use that weight."""
        return shortfall(self.outcomes)

    def effect_per_million(self) -> dict[str, float | None]:
        """Pharmac's measure: health gained for each million of net health spending. None where that is no cost."""
        return impact.effect_per_million(self.outcomes)

    def one_way(
        self, perspective: str | None = None, strategy: str | None = None, against: str | None = None
    ) -> pd.DataFrame:
        """The tornado on the incremental net benefit of `strategy`, by default over its closest rival."""
        name = self._perspective(perspective)
        pair = self._pair(strategy, against, self.perspectives[name])
        return tornado.one_way(self.outcomes, name, self._worth, *pair)

    def two_way(self, across: str, up: str, perspective: str | None = None) -> pd.DataFrame:
        """Which strategy wins on a grid of two parameters."""
        return tornado.two_way(self.outcomes, self._perspective(perspective), self._worth, across, up)

    def break_even(self, *parameters: str, perspective: str | None = None) -> dict[str, InputBreakEven]:
        """The value of each named parameter, or of all but the constants, at which the base-case choice changes."""
        require_rivals(self.outcomes)
        names = parameters or tuple(require_model(self.outcomes).with_role(None, "price"))
        return dict(self._once(break_even, self._perspective(perspective), self._worth, names))

    def budget_impact(
        self, eligible: float | None = None, uptake: float | None = None
    ) -> dict[str, impact.BudgetImpact]:
        """Five years of extra spending for each strategy. `eligible` and `uptake` replace the case's own."""
        require_rivals(self.outcomes)
        return impact.budget_impact(self.outcomes, eligible, uptake)

    def cost_of_illness(self) -> pd.DataFrame:
        """The comparator's cost by category and state."""
        return impact.cost_of_illness(self.outcomes)

    def counts(self) -> pd.DataFrame:
        """Each count's undiscounted mean by strategy, and its change from the comparator with a 95% range."""
        return counts(self.outcomes)

    def scenarios(self) -> dict[str, ScenarioResult]:
        """Each of the case's scenarios, run on the same draws."""
        return scenarios(self.outcomes, self.advice)

    def cohort_trace(self) -> pd.DataFrame:
        """The share of recipients in each state over time, at base case."""
        return people_over_time.cohort_trace(self.outcomes)

    def inputs(self) -> pd.DataFrame:
        """The parameters, with their uncertainty and sources."""
        return inputs(self.outcomes)

    def convergence(self) -> Convergence:
        """Monte Carlo errors, running means, and whether the choice is stable."""
        return self._once(convergence, self.decision, self.reference)

    def compare_positions(self, positions: Mapping[str, Judgments]) -> Comparison:
        """Named sets of judgments side by side. Each chooses by its own reference perspective, WTP and ε."""
        shared = self.judgments.model_dump(include={"severity", "displaced_by_population"})
        given = {name: Judgments(**shared | each.model_dump(exclude_unset=True)) for name, each in positions.items()}
        return compare_positions(self.outcomes, {name: self._completed(each) for name, each in given.items()})

    def _completed(self, judgments: Judgments) -> Judgments:
        completed = self.outcomes.context.starting_judgments.model_copy(update=judgments.model_dump(exclude_unset=True))
        for role in ("reference", "decision"):
            _require_known("perspective", getattr(completed, role), self.outcomes.counted, role)
        return completed

    def _perspective(self, name: str | None) -> str:
        return _require_known("perspective", name or self.judgments.reference, self.perspectives, "perspective")

    def _pair(self, strategy: str | None, against: str | None, appraisal: Appraisal) -> tuple[str, str]:
        require_rivals(self.outcomes)
        strategy = _require_known("strategy", strategy or self.focus, self.outcomes.strategies, "strategy")
        rival = against or appraisal.best_other_than(strategy) or ""
        return strategy, _require_known("strategy", rival, self.outcomes.strategies, "against")

    def _wtps(self, wtps: Iterable[float] | None) -> tuple[float, ...]:
        if wtps is not None:
            return tuple(wtps)
        points = self.switching_points
        end = highest_wtp(self.outcomes, self.judgments.wtp)
        # Curves peak or jump where the choice changes, so both sides of each such point are on the grid.
        switches = [each.low for view in points.wtp.values() for each in view if 0 < each.low < end]
        sides = [point * nudge for point in switches for nudge in (1 - 1e-7, 1 + 1e-7)]
        return tuple(np.union1d(np.linspace(0, end, 41), [self.judgments.wtp, *sides]).tolist())

    def _once(self, analysis: Callable[..., Result], *arguments: object) -> Result:
        key = (analysis, *arguments)
        if key not in self._answers:
            self._answers[key] = analysis(self.outcomes, *arguments)
        return self._answers[key]


def _require_known(kind: str, name: str, known: Iterable[str], place: str) -> str:
    if name not in known:
        raise InputError(no_such(place, kind, name, known))
    return name
