"""Which programmes fit one budget, in words and tables."""

from itertools import islice

from vopbrief.analysis.budget.impact import effect_per_million
from vopbrief.analysis.budget.portfolio import Portfolio, Programme, Selection
from vopbrief.analysis.decision.advice import CLEAR
from vopbrief.analysis.findings import analyse
from vopbrief.case.schema.context import Judgments
from vopbrief.words.paper.story import KeyFigure
from vopbrief.words.style.numbers import chance, digits_apart, in_words, number
from vopbrief.words.style.table import NONE, TextTable
from vopbrief.words.style.wording import Units, at_issue_in, capitalised, health_in_prose, lens_of, listed, quoted

_MOST_NAMED, _MOST_STEPS = 4, 5
METHOD = (
    "Each programme is funded whole or not at all, and none affects another. Savings within five years can "
    "pay for other programmes, in whichever year they come. Later costs count in the net benefit but not against the "
    "budget. No extra weight is given to the worst-off."
)


def gross_spend(portfolio: Portfolio, selection: Selection) -> float:
    """On the programmes that have a net cost."""
    every = zip(portfolio.programmes, selection.choices, strict=True)
    return float(sum(max(each.spend[each.outcomes.strategies.index(choice)], 0.0) for each, choice in every))


class PortfolioWords(Units):
    """The advice follows the reference perspective."""

    def __init__(self, portfolio: Portfolio) -> None:
        super().__init__(portfolio.programmes[0].outcomes.context)
        self.portfolio, self.judgments = portfolio, portfolio.judgments
        self.chosen = portfolio.by_perspective[self.judgments.reference]
        self.steps = list(islice(portfolio.as_the_budget_grows(self.judgments.reference), _MOST_STEPS))
        self.budget = self.money(portfolio.budget, 6)
        contexts = [each.outcomes.context for each in portfolio.programmes]
        others = dict.fromkeys(name for each in contexts for name in each.others_counted(self.judgments.reference))
        self._counting = f", counting {listed([*map(health_in_prose, others)])}" if others else ""
        self.at_issue = at_issue_in(*contexts)

    def lens(self, perspective: str) -> str:
        return lens_of(perspective, kind=perspective, at_issue=self.at_issue)

    def name(self, programme: Programme, strategy: str) -> str:
        """A case's title says enough, unless it has several options."""
        title = programme.outcomes.context.title
        return title if len(programme.outcomes.strategies) == 2 else f"{title}: {strategy}"

    def funded(self, selection: Selection, unless_in: Selection | None = None) -> list[str]:
        others = unless_in.choices if unless_in else [None] * len(selection.choices)
        every = zip(self.portfolio.programmes, selection.choices, others, strict=True)
        return [
            self.name(each, choice)
            for each, choice, other in every
            if choice not in (each.outcomes.strategies[0], other)
        ]

    def _named(self, names: list[str]) -> str:
        return listed([*map(quoted, names)]) if len(names) <= _MOST_NAMED else f"{in_words(len(names))} programmes"

    @property
    def headline(self) -> str:
        if names := self.funded(self.chosen):
            return f"With {self.budget} over five years, fund {self._named(names)}."
        reason = "none that is worth its cost fits" if self.steps else "none is worth its cost"
        return f"With {self.budget} over five years, fund none of these: {reason}."

    @property
    def key_figures(self) -> list[KeyFigure]:
        chosen, costs = self.chosen, gross_spend(self.portfolio, self.chosen)
        savings = costs - chosen.spend
        return [
            KeyFigure(
                "Health lost" if chosen.health < 0 else "Health gained",
                number(abs(chosen.health)),
                f"{self.units}{self._counting or ', by those who receive them'}",
            ),
            KeyFigure("Spent", self.money(costs), "over five years, on those with a net cost"),
            *([KeyFigure("Saved", self.money(savings), "over five years, by the others")] if savings > 0.5 else []),
            KeyFigure(
                "Left unspent",
                self.money(max(self.portfolio.budget - costs, 0.0)),
                f"of {self.budget}{', apart from savings' if savings > 0.5 else ''}",
            ),
            KeyFigure("Benefit less cost", self.money(chosen.net_benefit), self.lens(self.judgments.reference)),
        ]

    @property
    def basis(self) -> str:
        basis = (
            f"This mix gives the most benefit less cost {self.lens(self.judgments.reference)}, with a {self.unit} "
            f"worth {self.money(self.judgments.wtp, 12)}."
        )
        weighted = [
            f"{number(each.outcomes.reading.health_weight)} times in {quoted(each.outcomes.context.title)}"
            for each in self.portfolio.programmes
            if each.outcomes.reading.health_weight > 1
        ]
        return f"{basis} For severe illness, gains count {listed(weighted)}." if weighted else basis

    def reliance_on_savings(self) -> list[str]:
        costs = gross_spend(self.portfolio, self.chosen)
        if costs <= self.portfolio.budget:
            return []
        return [
            f"It fits only because some of them save {self.money(costs - self.chosen.spend)} within five years: "
            f"the others cost {self.money(costs)}."
        ]

    def what_enters_next(self) -> str:
        if not self.steps:
            return "A larger budget would add nothing: everything that is worth its cost is already funded."
        step = self.steps[0]
        needed = self.money(step.spend, digits_apart(step.spend, [self.portfolio.budget]))
        added, dropped = self.funded(step, self.chosen), self.funded(self.chosen, step)
        if not added:
            return f"With about {needed}, {self._named(dropped)} would no longer be needed to free money."
        instead = f" in place of {self._named(dropped)}" if dropped else ""
        helped = ", with savings paying the rest" if gross_spend(self.portfolio, step) > step.spend + 0.5 else ""
        return f"With about {needed}, {self._named(added)} would enter{instead}{helped}."

    def what_the_other_view_leaves_out(self) -> str:
        decision, reference = self.judgments.decision, self.judgments.reference
        other = self.portfolio.by_perspective[decision]
        if decision == reference:
            return "The same costs are counted in deciding and in judging, so nothing is left out."
        if not self.portfolio.loss:
            same = "the same" if other.choices == self.chosen.choices else "as good"
            return f"Deciding {self.lens(decision)}, the mix would be {same}."
        left_out, added = self.funded(self.chosen, other), self.funded(other, self.chosen)
        changes = [
            f"{verb} {self._named(names)}" for verb, names in (("leave out", left_out), ("fund", added)) if names
        ]
        return (
            f"Deciding {self.lens(decision)} would {listed(changes)}. That gives up "
            f"{self.money(self.portfolio.loss)} {self.lens(reference)}."
        )

    def league_table(self) -> TextTable:
        reference, ranked = self.judgments.reference, []
        for each, choice in zip(self.portfolio.programmes, self.chosen.choices, strict=True):
            for index, (strategy, per_million) in enumerate(effect_per_million(each.outcomes, reference).items(), 1):
                worth, health = each.net_benefit[reference][index], each.counted_health[reference][index]
                row = [
                    self.name(each, strategy),
                    _whether_funded(each, index, choice, worth),
                    self.money(each.spend[index], signed=True),
                    number(health, signed=True),
                    "No net cost" if per_million is None else number(per_million),
                    self.money(worth, signed=True),
                ]
                # First come those that cost nothing, in money or in health.
                has_a_price = per_million is not None or health < 0
                rank = (has_a_price, -(per_million or health))
                ranked.append((rank, row))
        million = self.money(1e6)
        columns = [
            "Programme",
            "Funded?",
            "Five-year budget",
            capitalised(self.units),
            f"For each {million}",
            "Benefit less cost",
        ]
        note = (
            f"For everyone reached, ranked by {self.units} for each {million} of net health spending over the whole "
            f"period{self._counting}. Benefit less cost is {self.lens(reference)}. A minus sign on the budget is a "
            "saving."
        )
        return TextTable("League table", columns, [row for _, row in sorted(ranked, key=lambda pair: pair[0])], note, 2)

    def growth_table(self) -> TextTable | None:
        rows = [
            [
                self.money(step.spend, digits_apart(step.spend, [before.spend, self.portfolio.budget])),
                listed(self.funded(step, before)) or NONE,
                listed(self.funded(before, step)) or NONE,
                self.money(step.net_benefit - before.net_benefit, signed=True),
            ]
            for before, step in zip([self.chosen, *self.steps], self.steps, strict=False)
        ]
        if not rows:
            return None
        return TextTable("As the budget grows", ["Budget needed", "Enters", "Leaves", "Benefit less cost"], rows, "", 3)

    def doubts(self) -> list[str]:
        """The selection rests on averages, so the reader must hear which of its parts could well be wrong."""
        lines, shared = [], self.judgments.model_dump(include={"wtp", "reference", "decision"})
        for each, choice in zip(self.portfolio.programmes, self.chosen.choices, strict=True):
            if choice != each.outcomes.strategies[0] and each.outcomes.uncertain:
                judgments = Judgments(**shared, severity=each.outcomes.reading.severity)
                benefit = analyse(each.outcomes, judgments).reference.net_benefit_draws
                share = float((benefit[each.outcomes.strategies.index(choice)] > benefit[0]).mean())
                if share < CLEAR:
                    lines.append(
                        f"The chance that {quoted(self.name(each, choice))} is worth its cost is {chance(share)}."
                    )
        return lines


def _whether_funded(programme: Programme, index: int, choice: str, worth: float) -> str:
    """For the strategy at `index`, whose net benefit is `worth`, when the programme's `choice` is the one funded."""
    strategies = programme.outcomes.strategies
    if strategies[index] == choice:
        return "Yes, to free money" if worth < 0 else "Yes"
    if worth > 0 and choice != strategies[0]:
        return "No: another option is"
    if worth <= 1e-9 * abs(programme.spend[index]):
        return "No: not worth its cost"
    return "No: does not fit"
