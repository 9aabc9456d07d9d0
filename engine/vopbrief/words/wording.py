"""One case's vocabulary: its money, its unit of health, and what to call its perspectives and inputs."""

from collections.abc import Sequence
from functools import cached_property

from vopbrief.analysis.efficiency import Appraisal
from vopbrief.analysis.findings import Findings
from vopbrief.analysis.sensitivity import DISCOUNT_RATES
from vopbrief.case.study import HEALTH_SYSTEM, NO_CURRENCY, PRODUCTIVITY, SOCIETAL, Description
from vopbrief.words.numbers import digits_apart, number, of_simulations

_SYMBOLS = {"NZD": "NZ$", "USD": "US$", "AUD": "A$", "CAD": "C$", "GBP": "£", "EUR": "€", NO_CURRENCY: ""}
_UNITS = {
    "qaly": ("healthy year", "healthy years"),
    "daly": ("DALY averted", "DALYs averted"),
    "life-year": ("year of life", "years of life"),
    "life year": ("year of life", "years of life"),
}
_LABELS = {
    HEALTH_SYSTEM: "Health system",
    SOCIETAL: "Society",
    PRODUCTIVITY: "Lost work",
    "out_of_pocket": "Out-of-pocket costs",
}
_DISCOUNT_LABELS = dict(zip(DISCOUNT_RATES, ("Discount rate for costs", "Discount rate for health"), strict=True))


def label(name: str) -> str:
    """A perspective, cost category or setting, in place of its identifier."""
    return _LABELS.get(name) or capitalised(name.replace("_", " "))


def in_prose(name: str) -> str:
    """A label in the middle of a sentence. A name that begins with capitals, such as NHS, keeps them."""
    text = label(name)
    return text if text[:2].isupper() else text[:1].lower() + text[1:]


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def quoted(name: str) -> str:
    """Quotes keep a name such as No screening from reading as part of the sentence."""
    return f"“{name}”"


def listed(items: Sequence[str], conjunction: str = "and") -> str:
    return f"{', '.join(items[:-1])} {conjunction} {items[-1]}" if len(items) > 1 else "".join(items)


class Units:
    def __init__(self, study: Description) -> None:
        self.symbol = _SYMBOLS.get(study.currency, f"{study.currency}\xa0")
        self.currency = self.symbol.strip() or "currency not stated"
        unit = study.effect_unit
        self.unit, self.units = _UNITS.get(unit.lower().removesuffix("s"), (f"unit of {unit}", f"units of {unit}"))
        self.wtp_label = f"Worth of a {self.unit} ({self.currency})"

    def money(self, amount: float, digits: int = 3, signed: bool = False) -> str:
        return number(amount, digits, prefix=self.symbol, signed=signed)

    def health(self, amount: float, digits: int = 2) -> str:
        shown = number(amount, digits)
        return f"{shown} {self.unit if shown == '1' else self.units}"


class Wording(Units):
    """The findings, with the words for them. Every sentence, table and chart is made from one of these."""

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings.outcomes.study)
        self.findings, self.outcomes, self.judgments = findings, findings.outcomes, findings.judgments
        self.study = findings.outcomes.study
        self.comparator = self.outcomes.strategies[0]
        self.wtp = self.money(self.judgments.wtp, 12)
        self.epsilon = number(self.judgments.epsilon, 6)

    @cached_property
    def wider_costs_supplied(self) -> bool:
        return any(means.any() for name, means in self.outcomes.category_means.items() if name != HEALTH_SYSTEM)

    @cached_property
    def views(self) -> list[Appraisal]:
        """The reference and the decision perspective, or one of them if the two amount to the same."""
        reference, decision = self.findings.reference, self.findings.decision
        if reference.choice == decision.choice and self.outcomes.supplied_categories(
            reference.perspective
        ) == self.outcomes.supplied_categories(decision.perspective):
            return [decision if decision.perspective == HEALTH_SYSTEM else reference]
        return [reference, decision]

    @cached_property
    def distinct_perspectives(self) -> list[Appraisal]:
        """`views`, then any other perspective that counts something different."""
        distinct = list(self.views)
        for name, appraisal in self.findings.perspectives.items():
            if all(
                self.outcomes.supplied_categories(name) != self.outcomes.supplied_categories(each.perspective)
                for each in distinct
            ):
                distinct.append(appraisal)
        return distinct

    @property
    def side_by_side(self) -> list[Appraisal]:
        """The order of panels: the decision perspective, the reference, then any others."""
        return self.views[::-1] + self.distinct_perspectives[len(self.views) :]

    @property
    def everyone(self) -> str:
        """Those whom a population total covers. Later joiners are discounted, so they are not given as a count."""
        population = self.study.population
        if population.new_per_year and population.decision_years > 1:
            today = number((population.eligible or 0) * sum(self.study.reach))
            return f"{today} people today and those who join within {population.decision_years} years"
        return f"{number(self.findings.people_affected or 0)} people"

    @property
    def displacement_matters(self) -> bool:
        """Whether displaced care can change a choice even with no priority for the worst-off."""
        ignored = any(HEALTH_SYSTEM not in categories for categories in self.outcomes.counted.values())
        return ignored or self.study.opportunity_cost_per_effect is not None

    def view(self, perspective: str) -> str:
        """A perspective's heading. Society is not named where only the health system's costs were supplied."""
        return label(
            HEALTH_SYSTEM if self._kind(perspective) == HEALTH_SYSTEM and perspective == SOCIETAL else perspective
        )

    def who(self, perspective: str) -> str:
        return {HEALTH_SYSTEM: "the health system", SOCIETAL: "society"}.get(
            self._kind(perspective), f"the {quoted(label(perspective))} perspective"
        )

    def counting(self, perspective: str) -> str:
        """A clause for after "if" or "when"."""
        return {HEALTH_SYSTEM: "only the health budget counts", SOCIETAL: "all of society's costs count"}.get(
            self._kind(perspective), f"costs are counted as {quoted(label(perspective))} counts them"
        )

    def for_view(self, perspective: str) -> str:
        """Names the perspective only where two are in play."""
        return f" for {self.who(perspective)}" if len(self.views) > 1 else ""

    def parameter(self, name: str) -> str:
        own = self.outcomes.parameter_labels.get(name) or _DISCOUNT_LABELS.get(name)
        return own or capitalised(name.replace("_", " "))

    def threshold(self, wtp: float, neighbours: Sequence[float] = ()) -> str:
        """A switching WTP, with enough figures to show on which side of it the reader stands."""
        return self.money(wtp, digits_apart(wtp, [self.judgments.wtp, *neighbours]))

    def simulations(self, share: float) -> str:
        return f"{of_simulations(share, self.outcomes.draws)} simulations"

    def _kind(self, perspective: str) -> str:
        """Whether a perspective with one of the two usual names really counts what that name implies."""
        if perspective in (HEALTH_SYSTEM, SOCIETAL) and self.outcomes.supplied_categories(perspective) == {
            HEALTH_SYSTEM
        }:
            return HEALTH_SYSTEM
        everything = set(self.outcomes.counted[perspective]) == set(self.outcomes.category_means)
        return SOCIETAL if perspective == SOCIETAL and everything else ""
