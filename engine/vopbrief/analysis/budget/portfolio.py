"""Several programmes and one budget: which to fund, under each perspective."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from vopbrief.analysis.budget import impact
from vopbrief.analysis.budget.knapsack import Knapsack
from vopbrief.analysis.decision.choosing import difference
from vopbrief.analysis.decision.rule import Rule, read_under
from vopbrief.analysis.findings import Findings
from vopbrief.analysis.people import head_count, people_affected
from vopbrief.case.checks.validation import validate
from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.context import Judgments
from vopbrief.case.schema.fields import Frozen, NonNegative
from vopbrief.errors import InputError, Problem, excerpt, refusal, warning
from vopbrief.model.outcomes import Outcomes, per_recipient


class _Budget(Frozen):
    budget: NonNegative


@dataclass(frozen=True)
class Programme:
    """By strategy, against the comparator, for everyone affected. `spend` is what counts against the budget."""

    outcomes: Outcomes
    health: Array
    spend: Array
    net_benefit: dict[str, Array]
    # By perspective, with the other effects that it counts.
    counted_health: dict[str, Array]


@dataclass(frozen=True)
class Selection:
    """`choices` has a strategy for each case, in their order. `net_benefit` is by the perspective that chose."""

    choices: list[str]
    net_benefit: float
    spend: float
    health: float


def portfolio(cases: Sequence[Outcomes | Findings], budget: float, judgments: Judgments | None = None) -> "Portfolio":
    """Pick one option from each case, for the most net benefit within a five-year health-system budget.

    Judgments that are left out are the first case's. No equity weights are used. With `severity`, each case that gives
    its patients' age and sex gets its own weight.

    >>> import vopbrief
    >>> cases = [vopbrief.simulate(vopbrief.load_case(name)) for name in ("smoking_cessation", "housing_insulation")]
    >>> portfolio(cases, budget=1.2e9).by_perspective["societal"].choices
    ['Cessation support', 'No insulation']
    """
    if not cases:
        raise refusal("portfolio", "There is no case to choose from.")
    if not all(isinstance(each, Outcomes | Findings) for each in cases):
        raise refusal("portfolio", "It takes each case's outcomes or findings.", "Give it simulate(case).")
    first = cases[0].judgments if isinstance(cases[0], Findings) else cases[0].context.starting_judgments
    severity = first.severity or any(each.judgments.severity for each in cases if isinstance(each, Findings))
    shared = first.model_copy(
        update={"severity": severity} | (judgments.model_dump(exclude_unset=True) if judgments else {})
    )
    every = [each.outcomes if isinstance(each, Findings) else each for each in cases]
    own = [each.judgments if isinstance(each, Findings) else each.context.starting_judgments for each in cases]
    return Portfolio(every, validate(_Budget, {"budget": budget}).budget, shared, own)


class Portfolio:
    """`by_perspective` has each perspective's selection. `loss` is what the decision's gives up, by the reference's."""

    def __init__(
        self, cases: Sequence[Outcomes], budget: float, judgments: Judgments, own: Sequence[Judgments]
    ) -> None:
        if problems := list(_problems(cases, judgments)):
            raise InputError(*problems)
        self.budget, self.judgments = budget, judgments
        shared = [name for name in cases[0].counted if all(name in each.counted for each in cases)]
        cases = [
            read_under(each, Judgments(severity=judgments.severity and bool(each.context.severity))) for each in cases
        ]
        self.programmes = [_programme(each, shared, judgments.wtp) for each in cases]
        spends = [each.spend for each in self.programmes]
        self._knapsacks = {
            name: Knapsack([each.net_benefit[name] for each in self.programmes], spends) for name in shared
        }
        self.by_perspective = {name: self.selection(name, budget) for name in shared}
        reference, decision = (self.by_perspective[name] for name in (judgments.reference, judgments.decision))
        self.loss = max(reference.net_benefit - self._total(decision.choices, judgments.reference), 0.0)
        self.notices = [*_notices(cases), *_reversals(cases, judgments, own)]

    def selection(self, perspective: str, budget: float) -> Selection:
        picks = list(zip(self.programmes, self._knapsacks[perspective].best(budget), strict=True))
        choices = [each.outcomes.strategies[pick] for each, pick in picks]
        spend = float(sum(each.spend[pick] for each, pick in picks))
        health = float(sum(each.counted_health[perspective][pick] for each, pick in picks))
        return Selection(choices, self._total(choices, perspective), spend, health)

    def as_the_budget_grows(self, perspective: str) -> Iterator[Selection]:
        """Each better selection in turn. Its `spend` is the least budget that buys it."""
        current = self.by_perspective[perspective]
        while (needed := self._knapsacks[perspective].least_budget_to_beat(current.net_benefit)) is not None:
            current = self.selection(perspective, needed)
            yield current

    def results(self) -> dict[str, Any]:
        """As plain data. Its keys are a public contract, like those of results.json."""
        context = self.programmes[0].outcomes.context
        return {
            "format": 1,
            "cases": [each.outcomes.context.title for each in self.programmes],
            "currency": context.currency,
            "effect_unit": context.effect_unit,
            "budget": self.budget,
            "judgments": self.judgments.model_dump(include={"wtp", "reference", "decision", "severity"}),
            "portfolio": {
                name: {
                    "choices": each.choices,
                    "net_benefit": each.net_benefit,
                    "spend": each.spend,
                    "health": each.health,
                }
                for name, each in self.by_perspective.items()
            },
            "loss": self.loss,
            "notices": self.notices,
        }

    def _total(self, choices: list[str], perspective: str) -> float:
        pairs = zip(self.programmes, choices, strict=True)
        return float(sum(each.net_benefit[perspective][each.outcomes.strategies.index(name)] for each, name in pairs))


def _programme(outcomes: Outcomes, perspectives: list[str], wtp: float) -> Programme:
    people, reached, mean = people_affected(outcomes) or 0.0, head_count(outcomes.context) or 0.0, outcomes.mean

    def for_everyone(each: Array, count: float = people) -> Array:
        return count * difference(each, each[0])

    if outcomes.yearly:
        spend = impact.five_year_totals(outcomes)
    else:
        # A budget is cash, so those who join later are not discounted.
        cost = per_recipient(outcomes.context, outcomes.group_means.health_cost)[:, 0]
        spend = for_everyone(cost, reached)
    net_benefit = {
        name: for_everyone(outcomes.worth(wtp) * outcomes.valued(mean, name) - mean.cost[name]) for name in perspectives
    }
    health = {name: for_everyone(outcomes.health(mean, name), reached) for name in perspectives}
    return Programme(outcomes, for_everyone(mean.effect, reached), spend, net_benefit, health)


def _unit(outcomes: Outcomes) -> str:
    """DALYs with less_is_better are DALYs averted."""
    return outcomes.context.effect_unit.lower().removesuffix(" gained").removesuffix(" averted").removesuffix("s")


def _problems(cases: Sequence[Outcomes], judgments: Judgments) -> Iterator[Problem]:
    first = cases[0].context
    for each in cases:
        context, place = each.context, excerpt(each.context.title)
        if context.currency != first.currency:
            cause = f"Its currency is {context.currency}, but the first case's is {first.currency}."
            yield Problem(place, cause, "One budget needs one currency, and none is ever converted.")
        if _unit(each) != _unit(cases[0]):
            cause = (
                f"It measures {excerpt(context.effect_unit)}, but the first case measures {excerpt(first.effect_unit)}."
            )
            yield Problem(place, cause, "Every case needs the same unit of effect.")
        if not each.knows_health_costs:
            yield Problem(place, "It does not say what the health system would pay.", "Add those costs to it.")
        if context.population.eligible is None:
            yield Problem(place, "It does not say how many people are eligible.", "Add population > eligible.")
        for name in dict.fromkeys((judgments.reference, judgments.decision)):
            if name not in each.counted:
                yield Problem(place, f"It has no perspective {excerpt(name)}.", "Choose one that every case has.")


def _notices(cases: Sequence[Outcomes]) -> Iterator[str]:
    if len(years := {each.context.price_year for each in cases} - {None}) > 1:
        yield warning(
            f"the cases have different price years ({', '.join(sorted(map(str, years)))}), and were not adjusted."
        )
    timed = (each.model.settings for each in cases if each.model and each.model.discount_rates)
    if len({(each.discount_costs, each.discount_effects) for each in timed}) > 1:
        yield warning("the cases have different discount rates, so their later years do not count alike.")
    for each in cases:
        if each.yearly is None:
            yield (
                f"{excerpt(each.context.title)} has no costs year by year, so its whole extra cost counts "
                "against the budget."
            )


def _reversals(cases: Sequence[Outcomes], shared: Judgments, own: Sequence[Judgments]) -> Iterator[str]:
    """Where a case's own brief would advise otherwise, even with money to spare."""
    for each, its in zip(cases, own, strict=True):
        if len(each.subgroups) == 1 and its.wtp == shared.wtp:
            continue
        alone = Rule(each, shared.reference, its.wtp, its.epsilon).choice
        if alone != Rule(each, shared.reference, shared.wtp, None).choice:
            reason = "equity weights and displaced care" if its.wtp == shared.wtp else "own worth of health"
            yield warning(
                f"taken alone, with its {reason}, the advice on {excerpt(each.context.title)} is "
                f"{excerpt(alone)}. This comparison leaves that out."
            )
