"""One answer at all the stated judgments: what to do, how sure that is, what would change it, and who gains."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Literal

import numpy as np

from vopbrief.analysis.decision.account import Account, account
from vopbrief.analysis.decision.action import Action, action
from vopbrief.analysis.decision.choosing import shares_best
from vopbrief.analysis.decision.crux import Crux, crux
from vopbrief.analysis.decision.ledger import Entry, ledger
from vopbrief.analysis.decision.rule import Rule
from vopbrief.analysis.research.studies import BestSize, StudyValue, value_study
from vopbrief.analysis.statistics import standard_error
from vopbrief.analysis.thresholds.levers import Lever, LeverSearch, in_order
from vopbrief.analysis.thresholds.price_cuts import price_cuts
from vopbrief.analysis.thresholds.prices import PriceUnder, highest_price, prices_under
from vopbrief.analysis.thresholds.reruns import reruns
from vopbrief.analysis.value.efficiency import Appraisal
from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.context import Judgments, whose_health
from vopbrief.case.schema.distributions import Z_95
from vopbrief.errors import Unavailable
from vopbrief.model.outcomes import Outcomes

Confidence = Literal["clear", "likely", "close", "toss_up", "unknown"]
CLEAR, LIKELY, TOSS_UP = 0.9, 0.7, 0.55
_HALVINGS = 6


class Advice:
    """`choice` is each perspective's, and `recommended` the reference's. `option` is the one under discussion.

    Only `levers`, `action` and the prices run the model again, and only the first time that any judgments ask it
    of these outcomes.
    """

    def __init__(self, outcomes: Outcomes, judgments: Judgments) -> None:
        self.outcomes, self.judgments = outcomes, judgments
        self.rules = {name: Rule(outcomes, name, judgments.wtp, judgments.epsilon) for name in outcomes.counted}
        self.rule = self.rules[judgments.reference]
        self.choice = {name: rule.choice for name, rule in self.rules.items()}
        self.recommended = self.rule.choice
        self.funded = self.rule.chosen != 0
        self._second = self.rule.best_other_than(self.rule.chosen)
        self.runner_up = None if self._second is None else outcomes.strategies[self._second]
        self._option = self.rule.chosen or self.rules[judgments.decision].chosen or self._second or 0
        self.option = outcomes.strategies[self._option]

    @cached_property
    def probability_best(self) -> dict[str, float] | None:
        """Each strategy's share of the draws in which it is best by the same rule."""
        if self._second is None or not self.outcomes.uncertain:
            return None
        shares = shares_best(self._by_draw, self.rule.tolerance)
        return dict(zip(self.outcomes.strategies, shares.tolist(), strict=True))

    @property
    def probability(self) -> float | None:
        return self.probability_best[self.recommended] if self.probability_best else None

    @cached_property
    def confidence(self) -> Confidence:
        if self.probability is None or self._second is None:
            return "unknown"
        if self._is_level_with(self._second):
            return "toss_up"
        if self.probability >= CLEAR:
            return "clear"
        return "likely" if self.probability >= LIKELY else "close"

    @property
    def tied(self) -> bool:
        scores = self.rule.at_means
        return self._second is not None and scores[self.rule.chosen] - scores[self._second] <= self.rule.tolerance

    @property
    def toss_up(self) -> bool:
        """Whether the two best options are level."""
        return self.confidence == "toss_up" or self.tied

    @cached_property
    def level_with_comparator(self) -> bool:
        """Whether it is a toss-up between the comparator and the best of the rest."""
        return self._is_level_with(0) if self.funded else self.toss_up

    @cached_property
    def action(self) -> Action:
        """What the reader is asked to agree to."""
        return action(self)

    @cached_property
    def crux(self) -> Crux | None:
        return crux(self)

    @cached_property
    def paying_study(self) -> tuple[str, BestSize] | None:
        """The declared study that gains most over its cost, by the reference perspective."""
        try:
            values = self.studies
        except Unavailable:
            return None
        paying = [(name, best) for name, each in values.items() if (best := each[self.judgments.reference].best)]
        return max(paying, key=lambda study: study[1].net_benefit, default=None)

    @cached_property
    def studies(self) -> dict[str, dict[str, StudyValue]]:
        """Each study that the evidence names, by the perspective that decides."""
        plans = self.outcomes.context.studies
        appraisals = {name: Appraisal(self.outcomes, name, self.judgments.wtp) for name in self.rules if plans}
        return {
            name: value_study(self.outcomes, appraisals, self.judgments.reference, plan, name)
            for name, plan in plans.items()
        }

    @cached_property
    def own_prices(self) -> list[str]:
        """The prices that the option under discussion pays, and the comparator does not."""
        return reruns(self.outcomes).own_prices(self._option)

    @property
    def price_name(self) -> str | None:
        """The option's own price, if it has just one."""
        return self.own_prices[0] if len(self.own_prices) == 1 else None

    @property
    def price_now(self) -> float | None:
        return reruns(self.outcomes).prices[self.price_name].now if self.price_name else None

    @cached_property
    def highest_price(self) -> float | None:
        """The price up to which the option is the advice, if there is one."""
        return self.highest_price_for(())

    def highest_price_for(self, groups: Sequence[str]) -> float | None:
        if self.price_name is None:
            return None
        rule = self._rule_for(groups, self.judgments.epsilon) if groups else self.rule
        at = highest_price(self.outcomes, rule, reruns(self.outcomes).prices[self.price_name], self._option)
        return None if at == np.inf else at

    @cached_property
    def likely_price(self) -> float | None:
        """The highest price, up to today's, at which the option is `likely` to be best."""
        if self.price_name is None or (self.price_now or 0.0) <= 0:
            return None
        return price_cuts(self.outcomes, self.price_name).price_for(self.rule, self._option, LIKELY)

    def chance_if_free(self) -> float | None:
        if self.price_name is None or (self.price_now or 0.0) <= 0 or not self.outcomes.uncertain:
            return None
        return price_cuts(self.outcomes, self.price_name).chance(self.rule, self._option, 0.0)

    @cached_property
    def price_under(self) -> list[PriceUnder]:
        """The highest price worth paying under each other perspective, scenario and method, and severity."""
        if self.price_name is None:
            return []
        return prices_under(self.outcomes, self.judgments, self.price_name, self._option)

    @cached_property
    def levers(self) -> list[Lever]:
        if self._second is None:
            return []
        search, runs = self._search(self.rule), reruns(self.outcomes)
        found = [
            *search.prices(runs),
            *search.subgroups(),
            *search.methods(runs),
            *search.scenarios(runs),
            *search.discount_rate(runs),
            *search.inputs(runs),
            *search.wtp(),
            *search.priority(),
            *search.severity(),
            *search.wider_costs(self.rules[self.judgments.decision]),
        ]
        cost = search.cost(self._option)
        return in_order([*found, cost] if cost else found)

    @property
    def untested(self) -> list[str]:
        """The kinds of lever that the limit on work left no room to look for."""
        return list(reruns(self.outcomes).untested)

    @cached_property
    def ledger(self) -> list[Entry]:
        return ledger(self.outcomes, self.judgments, self._option) if self._option else []

    @cached_property
    def account(self) -> Account | None:
        """The option's totals for everyone reached. None if their number is not known."""
        return account(self.outcomes, self.option) if self._option else None

    @cached_property
    def account_for_groups(self) -> Account | None:
        """The same for the groups of a `fund_for` alone."""
        return account(self.outcomes, self.option, self.action.groups) if self.action.groups else None

    @cached_property
    def rule_without_priority(self) -> Rule:
        return Rule(self.outcomes, self.rule.perspective, self.rule.wtp, 0.0)

    @property
    def choice_without_priority(self) -> str:
        return self.rule_without_priority.choice

    @cached_property
    def worth_of_certainty(self) -> float:
        """The EVPI by the same rule, for one recipient."""
        regret = self._by_draw.max(axis=0) - self._by_draw[self.rule.chosen]
        usable = regret[np.isfinite(regret)]
        return float(usable.mean()) if len(usable) else 0.0

    def by_group(self) -> dict[str, float]:
        """The option's net benefit for one recipient, if each group alone received it."""
        benefits = {}
        for index, name in enumerate(self.outcomes.subgroups):
            if self.outcomes.context.reach[index]:
                alone = Rule(self.outcomes, self.rule.perspective, self.rule.wtp, self.judgments.epsilon, [index])
                benefits[name] = float(alone.shown()[self._option])
        return benefits

    def choice_without_counting(self, *categories: str, groups: Sequence[str] = ()) -> str:
        """The choice, for all or for `groups`, if the reference left out wider costs or the `health_of` others."""
        means, reference = self.outcomes.group_means, self.judgments.reference
        for category in categories:
            if name := whose_health(category):
                means = replace(means, other_effects={**means.other_effects, name: 0 * means.effect})
            else:
                rest = means.cost[reference] - self.outcomes.category_means_by_group[category][..., None]
                means = replace(means, cost={**means.cost, reference: rest})
        rule = self._rule_for(groups, self.judgments.epsilon) if groups else self.rule
        return self.outcomes.strategies[rule.winners(rule.value(means))[0]]

    def plain_choice_for(self, *groups: str) -> str:
        """What value for money alone would give these groups, or everyone, with no weights and no displaced care."""
        return self._rule_for(groups, None).choice

    def chance_for_groups(self, names: Sequence[str]) -> float | None:
        """The share of draws in which the option beats the comparator, if only these groups, or all, receive it."""
        if not self.outcomes.uncertain:
            return None
        rule = self._rule_for(names, self.judgments.epsilon)
        return float(np.mean(rule.value(self.outcomes.by_group)[self._option] > rule.tolerance))

    def holds_anyway_for(self, names: Sequence[str]) -> bool:
        """Whether these groups alone would get the option by either perspective or method, with or without priority."""
        outcomes, judgments = self.outcomes, self.judgments
        groups = [outcomes.subgroups.index(name) for name in names]
        rules = (
            Rule(outcomes, perspective, judgments.wtp, epsilon, groups)
            for perspective in (judgments.reference, judgments.decision)
            for epsilon in (judgments.epsilon, 0.0)
        )
        every = [outcomes.group_means, *reruns(outcomes).methods.values()]
        return bool(groups) and all(
            rule.winners(rule.value(each))[0] == self._option for rule in rules for each in every
        )

    def saving_to_be_likely(self) -> float | None:
        """How much less the option would have to cost, for one recipient, to be best in 70% of draws."""
        if self.probability is None or self.rule.welfare:  # With weights, a saving is not worth its face value.
            return None
        others = np.delete(self._by_draw, self._option, axis=0).max(axis=0)
        return max(float(np.quantile(others - self._by_draw[self._option], LIKELY)), 0.0)

    def cost_to_spare(self, groups: Sequence[str]) -> float | None:
        """How much more the option could cost, for one recipient, and still be best for these groups alone."""
        lever = self._search(self._rule_for(groups, self.judgments.epsilon)).cost(self._option)
        return lever.move[1] - lever.move[0] if lever else None

    def under(self, **judgments: float | str) -> "Advice":
        """The advice with the WTP, ε or a perspective changed."""
        return Advice(self.outcomes, self.judgments.model_copy(update=judgments))

    def toss_up_range(self) -> tuple[float, float] | None:
        """Roughly how far a toss-up reaches each way along the WTP. None if it reaches past half or double."""
        ends, now = [], self.judgments.wtp
        for outside in (now / 2, 2 * now):
            if self.under(wtp=outside).confidence == "toss_up":
                return None
            inside = now
            for _ in range(_HALVINGS):
                middle = (inside + outside) / 2
                is_toss_up = self.under(wtp=middle).confidence == "toss_up"
                inside, outside = (middle, outside) if is_toss_up else (inside, middle)
            ends.append(outside)
        return ends[0], ends[1]

    def prices_for(self, perspective: str) -> list[Lever]:
        """The price levers of another perspective's choice."""
        return list(self._search(self.rules[perspective]).prices(reruns(self.outcomes)))

    def wider_cost_needed(self) -> float | None:
        """The cost for one person outside the health system that would change the advice. Below 0 it is a saving."""
        lever = self._search(self.rule).cost(self._option, outside=True)
        return lever.move[1] - lever.move[0] if lever else None

    def _is_level_with(self, rival: int) -> bool:
        """Whether the advice beats it in under 55% of draws, or by less than the simulation's error."""
        lead = self.rule.at_means[self.rule.chosen] - self.rule.at_means[rival]
        if not self.outcomes.uncertain:
            return bool(lead <= self.rule.tolerance)
        pair = self._by_draw[[self.rule.chosen, rival]]
        usable = pair[:, np.isfinite(pair).all(axis=0)]
        within_error = lead <= Z_95 * standard_error(usable[0] - usable[1])
        return bool(within_error or shares_best(pair, self.rule.tolerance)[0] < TOSS_UP)

    def _rule_for(self, groups: Sequence[str], epsilon: float | None) -> Rule:
        only = [self.outcomes.subgroups.index(name) for name in groups] or None
        return Rule(self.outcomes, self.rule.perspective, self.rule.wtp, epsilon, only)

    def _search(self, rule: Rule) -> LeverSearch:
        return LeverSearch(self.outcomes, self.judgments, rule)

    @cached_property
    def _by_draw(self) -> Array:
        return self.rule.value(self.outcomes.by_group)
