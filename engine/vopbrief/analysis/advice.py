"""One answer at all the stated judgments: what to do, how sure that is, what would change it, and who gains."""

from collections.abc import Sequence
from functools import cached_property
from typing import Literal

import numpy as np

from vopbrief.analysis.account import Account, account
from vopbrief.analysis.choosing import shares_best
from vopbrief.analysis.ledger import Entry, ledger
from vopbrief.analysis.levers import Lever, Search, in_order
from vopbrief.analysis.people import people_affected
from vopbrief.analysis.reruns import reruns
from vopbrief.analysis.rule import Rule
from vopbrief.analysis.statistics import standard_error
from vopbrief.case.distributions import Z_95
from vopbrief.case.graph import Array
from vopbrief.case.study import Judgments
from vopbrief.model.outcomes import Outcomes

Confidence = Literal["clear", "likely", "close", "toss_up", "unknown"]
CLEAR, LIKELY, TOSS_UP = 0.9, 0.7, 0.55


class Advice:
    """`choice` is each perspective's, and `recommended` the reference's. `option` is the one under discussion.

    Only `levers` runs the model again, and only the first time that any judgments ask it of these outcomes.
    """

    def __init__(self, outcomes: Outcomes, judgments: Judgments) -> None:
        self._outcomes, self._judgments = outcomes, judgments
        self.rules = {name: Rule(outcomes, name, judgments.wtp, judgments.epsilon) for name in outcomes.counted}
        self.rule = self.rules[judgments.reference]
        self.choice = {name: rule.choice for name, rule in self.rules.items()}
        self.recommended = self.rule.choice
        self._second = self.rule.best_other_than(self.rule.chosen)
        self.runner_up = None if self._second is None else outcomes.strategies[self._second]
        self._option = self.rule.chosen or self.rules[judgments.decision].chosen or self._second or 0
        self.option = outcomes.strategies[self._option]

    @cached_property
    def probability_best(self) -> dict[str, float] | None:
        """Each strategy's share of the draws in which it is best by the same rule."""
        if self._second is None or not self._outcomes.uncertain:
            return None
        shares = shares_best(self._by_draw, self.rule.tolerance)
        return dict(zip(self._outcomes.strategies, shares.tolist(), strict=True))

    @property
    def probability(self) -> float | None:
        return self.probability_best[self.recommended] if self.probability_best else None

    @cached_property
    def confidence(self) -> Confidence:
        if self.probability is None or self._second is None:
            return "unknown"
        pair = self._by_draw[[self.rule.chosen, self._second]]
        usable = pair[:, np.isfinite(pair).all(axis=0)]
        lead = self.rule.at_means[self.rule.chosen] - self.rule.at_means[self._second]
        within_error = lead <= Z_95 * standard_error(usable[0] - usable[1])
        if within_error or shares_best(pair, self.rule.tolerance)[0] < TOSS_UP:
            return "toss_up"
        if self.probability >= CLEAR:
            return "clear"
        return "likely" if self.probability >= LIKELY else "close"

    @property
    def tied(self) -> bool:
        scores = self.rule.at_means
        return self._second is not None and scores[self.rule.chosen] - scores[self._second] <= self.rule.tolerance

    @cached_property
    def levers(self) -> list[Lever]:
        if self._second is None:
            return []
        search, runs = self._search(self.rule), reruns(self._outcomes)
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
            *search.wider_costs(self.rules[self._judgments.decision]),
        ]
        cost = search.cost(self._option)
        return in_order([*found, cost] if cost else found)

    @property
    def untested(self) -> list[str]:
        """The kinds of lever that the limit on work left no room to look for."""
        return list(reruns(self._outcomes).untested)

    @cached_property
    def ledger(self) -> list[Entry]:
        return self.ledger_for(people_affected(self._outcomes))

    def ledger_for(self, people: float | None) -> list[Entry]:
        return ledger(self._outcomes, self._judgments, self._option, people) if self._option else []

    @cached_property
    def account(self) -> Account | None:
        """The option's totals for everyone reached. None if their number is not known."""
        return account(self._outcomes, self.option) if self._option else None

    @cached_property
    def rule_without_priority(self) -> Rule:
        return Rule(self._outcomes, self.rule.perspective, self.rule.wtp, 0.0)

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
        for index, name in enumerate(self._outcomes.subgroups):
            if self._outcomes.study.reach[index]:
                alone = Rule(self._outcomes, self.rule.perspective, self.rule.wtp, self._judgments.epsilon, [index])
                benefits[name] = float(alone.shown()[self._option])
        return benefits

    def plain_choice_for(self, name: str) -> str:
        """What value for money alone would give this group, with no weights and no displaced care."""
        group = [self._outcomes.subgroups.index(name)]
        return Rule(self._outcomes, self.rule.perspective, self.rule.wtp, None, group).choice

    def chance_for_groups(self, names: Sequence[str]) -> float | None:
        """The share of draws in which the option beats the comparator, if only these groups receive it."""
        if not self._outcomes.uncertain:
            return None
        groups = [self._outcomes.subgroups.index(name) for name in names]
        rule = Rule(self._outcomes, self.rule.perspective, self.rule.wtp, self._judgments.epsilon, groups)
        return float(np.mean(rule.value(self._outcomes.by_group)[self._option] > rule.tolerance))

    def holds_anyway_for(self, names: Sequence[str]) -> bool:
        """Whether these groups alone would get the option by either perspective or method, with or without priority."""
        outcomes, judgments = self._outcomes, self._judgments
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

    def saving_to_be_clear(self) -> float | None:
        """How much less the option would have to cost, for one recipient, to be best in 90% of draws."""
        if self.probability is None or self.rule.welfare:  # With weights, a saving is not worth its face value.
            return None
        others = np.delete(self._by_draw, self._option, axis=0).max(axis=0)
        return max(float(np.quantile(others - self._by_draw[self._option], CLEAR)), 0.0)

    def from_perspective(self, perspective: str) -> "Advice":
        return Advice(self._outcomes, self._judgments.model_copy(update={"reference": perspective}))

    def prices_for(self, perspective: str) -> list[Lever]:
        """The price levers of another perspective's choice."""
        return list(self._search(self.rules[perspective]).prices(reruns(self._outcomes)))

    @cached_property
    def own_prices(self) -> list[str]:
        """The prices that the option under discussion pays, and the comparator does not."""
        own = []
        for name, curve in reruns(self._outcomes).prices.items():
            moves = sum(np.ptp(cost, axis=-1).sum(axis=-1) for cost in curve.runs.totals.cost.values())
            if np.asarray(moves)[0] < 1e-9 * np.asarray(moves)[self._option]:
                own.append(name)
        return own

    def wider_cost_needed(self) -> float | None:
        """The cost for one person outside the health system that would change the advice. Below 0 it is a saving."""
        lever = self._search(self.rule).cost(self._option, outside=True)
        return lever.at - lever.now if lever and lever.at is not None and isinstance(lever.now, float) else None

    def _search(self, rule: Rule) -> Search:
        return Search(self._outcomes, self._judgments, rule)

    @cached_property
    def _by_draw(self) -> Array:
        return self.rule.value(self._outcomes.by_group)
