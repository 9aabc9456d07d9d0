"""One case's vocabulary: its money, its unit of health, and what to call its perspectives and inputs."""

import math
import re
from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path

from vopbrief.analysis.equity.welfare import priority_weight
from vopbrief.analysis.findings import Findings
from vopbrief.analysis.people import head_count
from vopbrief.analysis.sensitivity.tornado import DISCOUNT_RATES
from vopbrief.analysis.thresholds.prices import PriceUnder
from vopbrief.analysis.value.efficiency import Appraisal
from vopbrief.case.schema.context import (
    HEALTH_SYSTEM,
    NO_CURRENCY,
    PRODUCTIVITY,
    SOCIETAL,
    DecisionContext,
    Description,
    health_of,
    whose_health,
)
from vopbrief.words.style.numbers import digits_apart, duration, in_words, number, rounded_down

# Where the number of people is not known, totals are for this many.
CROWD = 1_000
_SYMBOLS = {"NZD": "NZ$", "USD": "US$", "AUD": "A$", "CAD": "C$", "GBP": "£", "EUR": "€", NO_CURRENCY: ""}
_UNITS = {
    "qaly": ("healthy year", "healthy years"),
    "daly": ("year of healthy life", "years of healthy life"),
    "life-year": ("year of life", "years of life"),
    "life year": ("year of life", "years of life"),
}
# The units that are lengths of time, and so can be told in months, days or hours.
_TIME_OF = {"healthy year": "good health", "year of life": "life", "year of healthy life": "healthy life"}
_EVENTS = "(?:birth|cure|quitter|responder|remission|survivor)"
_LABELS = {
    HEALTH_SYSTEM: "Health system",
    SOCIETAL: "Society",
    PRODUCTIVITY: "Lost work",
    "out_of_pocket": "Out-of-pocket costs",
    "informal_care": "Unpaid care",
}
_READS_AS_A_COST = re.compile(r"\b(care|costs?|spending|expenses|fees|payments|work|time|services)\b", re.IGNORECASE)
_DISCOUNT_LABELS = dict(
    zip(DISCOUNT_RATES, ("Discount rate for costs", "Discount rate for health", "Discount rate"), strict=True)
)


def label(name: str) -> str:
    """A perspective, cost category or setting, in place of its identifier."""
    return _LABELS.get(name) or capitalised(name.replace("_", " "))


def in_prose(name: str) -> str:
    """A label in the middle of a sentence. A name that begins with capitals, such as NHS, keeps them."""
    text = label(name)
    return text if text[:2].isupper() else text[:1].lower() + text[1:]


def cost_in_prose(category: str) -> str:
    """A category named for who pays, such as "industry", needs the word "costs" to read as one."""
    if category == HEALTH_SYSTEM:
        return "health spending"
    text = in_prose(category)
    return text if _READS_AS_A_COST.search(text) else f"{text} costs"


def capitalised(text: str) -> str:
    """The first letter only."""
    return text[:1].upper() + text[1:]


def quoted(name: str) -> str:
    """Quotes keep a name such as No screening from reading as part of the sentence."""
    return f"“{name}”"


def listed(items: Sequence[str], conjunction: str = "and") -> str:
    """Such as "a, b and c"."""
    return f"{', '.join(items[:-1])} {conjunction} {items[-1]}" if len(items) > 1 else "".join(items)


def health_in_prose(name: str) -> str:
    """Such as "carers' health", or "herd protection"."""
    plain = in_prose(name)
    if re.search(r"health|effect|protection|immunity|benefit|spill|[qd]aly", plain, re.IGNORECASE):
        return plain
    return f"{plain}' health" if plain.endswith("s") else f"the health of {plain}"


def at_issue_in(*contexts: DecisionContext) -> str:
    on_health = any(len({tuple(each.others_counted(name)) for name in each.counted}) > 1 for each in contexts)
    return "costs and health" if on_health else "costs"


def lens_of(perspective: str, kind: str, at_issue: str = "costs") -> str:
    phrases = {HEALTH_SYSTEM: "on the health budget alone", SOCIETAL: f"when all {at_issue} count"}
    return phrases.get(kind) or f"when {quoted(label(perspective))} {at_issue} count"


def _plain_unit(unit: str) -> str:
    return unit.lower().removesuffix(" averted").removesuffix(" gained").removesuffix("s")


def _own_unit(unit: str) -> tuple[str, str]:
    """Singular and plural, for "pain-free day" and "falls prevented". Any other name is left as it was written."""
    if found := re.fullmatch(rf"(.+[ -](?:year|month|week|day)|(?:.+ )?{_EVENTS})s?()|(.*[^\Ws])s?( [a-z]+ed)", unit):
        noun, ending = (part for part in found.groups() if part is not None)
        if not re.search("(ie|se|[^aeiou]y|ch|sh|x)$", noun) or noun.endswith("case"):
            return f"{noun}{ending}", f"{noun}s{ending}"
    return f"unit of {unit}", f"units of {unit}"


class Units:
    """Money and health in one case's own units."""

    def __init__(self, context: Description) -> None:
        self.symbol = _SYMBOLS.get(context.currency, f"{context.currency}\xa0")
        self.currency = self.symbol.strip() or "currency not stated"
        unit = context.effect_unit
        if context.less_is_better:
            unit = f"{unit.removesuffix(' lost').removesuffix(' averted')} averted"
        self.unit, self.units = _UNITS.get(_plain_unit(unit)) or _own_unit(unit)
        self.time_of = _TIME_OF.get(self.unit)
        # For a unit such as "falls prevented", the falls: nobody says "gain 40 falls prevented".
        prevented = re.fullmatch("(?!units of)(.+) (?:prevented|averted|avoided)", self.units)
        self.harm = prevented[1] if prevented else None
        self.wtp_label = f"Worth of a {self.unit} ({self.currency})"

    def money(self, amount: float, digits: int = 3, signed: bool = False) -> str:
        if digits <= 3 and self.symbol and 0 < abs(amount) < 1:
            # Fractions of a cent are noise to a reader.
            return number(round(amount, 2), 2, prefix=self.symbol, signed=signed)
        return number(amount, digits, prefix=self.symbol, signed=signed)

    def health(self, amount: float, digits: int = 2) -> str:
        shown = number(amount, digits)
        return f"{shown} {self.unit if shown == '1' else self.units}"

    def health_each(self, amount: float) -> str:
        """One person's health, where a small fraction of a year would mean nothing to a reader."""
        if self.time_of and 0 < amount < 1:
            return f"{duration(amount)} of {self.time_of}"
        if 0 < amount < 0.1:
            crowd = 10 ** max(math.ceil(-math.log10(amount)), 3)
            return f"{self.health(amount * crowd)} for every {number(crowd)} people"
        return self.health(amount)


class Wording(Units):
    """The findings, with the words for them. Every sentence, table and chart is made from one of these."""

    def __init__(self, findings: Findings, templates: Path | None = None) -> None:
        """`templates` is a host's folder, which may have sentences of its own."""
        super().__init__(findings.outcomes.context)
        self.findings, self.outcomes, self.judgments = findings, findings.outcomes, findings.judgments
        self.context = findings.outcomes.context
        self.comparator = self.outcomes.strategies[0]
        self.wtp = self.money(self.judgments.wtp, 12)
        # With the weight for severity, the most that would be paid for a recipient's health is above the WTP.
        self.health_weight, self.worth = self.outcomes.reading.health_weight, self.outcomes.worth(self.judgments.wtp)
        self.limit = self.money(self.worth, 12)
        self.epsilon = number(self.judgments.epsilon, 6)
        self.advice = findings.advice
        self.option = self.advice.option
        self.funded = self.advice.funded
        self.years = self.outcomes.model.years if self.outcomes.model else None
        self.people = head_count(self.context)
        voice, self.templates = self.context.brief, templates
        self.people_noun, self.person_noun = voice.people or "people", voice.person or "person"
        self.several = len(self.outcomes.strategies) > 2

    @property
    def health_origin(self) -> float:
        """A harm is shown as the amount averted, and so is measured from the comparator's."""
        return float(self.outcomes.mean.effect[0]) if self.context.less_is_better else 0.0

    @property
    def toss_up(self) -> bool:
        return self.advice.toss_up

    @cached_property
    def wider_costs_supplied(self) -> bool:
        return any(means.any() for name, means in self.outcomes.category_means.items() if name != HEALTH_SYSTEM)

    @cached_property
    def others_supplied(self) -> list[str]:
        """The `health_of` each other effect that holds anything."""
        return [health_of(name) for name, means in self.outcomes.mean.other_effects.items() if means.any()]

    def others_in(self, perspective: str) -> list[str]:
        """Those of them that a perspective counts."""
        return [each for each in self.counted(perspective) if whose_health(each)]

    @cached_property
    def others_in_advice(self) -> list[str]:
        return self.others_in(self.judgments.reference)

    @property
    def at_issue(self) -> str:
        """What the perspectives differ on: "costs", or "costs and health"."""
        return at_issue_in(self.context)

    @cached_property
    def views(self) -> list[Appraisal]:
        """The reference and the decision perspective, or one of them if the two amount to the same."""
        reference, decision = self.findings.reference, self.findings.decision
        supplied = self.outcomes.what_counts
        same_choice = self.advice.choice[decision.perspective] == self.advice.recommended
        if same_choice and supplied(reference.perspective) == supplied(decision.perspective):
            return [decision if decision.perspective == HEALTH_SYSTEM else reference]
        return [reference, decision]

    @cached_property
    def distinct_perspectives(self) -> list[Appraisal]:
        """`views`, then any other perspective that counts something different."""
        supplied = self.outcomes.what_counts
        distinct = list(self.views)
        for name, appraisal in self.findings.perspectives.items():
            if all(supplied(name) != supplied(each.perspective) for each in distinct):
                distinct.append(appraisal)
        return distinct

    @property
    def side_by_side(self) -> list[Appraisal]:
        """The order of panels: the decision perspective, the reference, then any others."""
        return self.views[::-1] + self.distinct_perspectives[len(self.views) :]

    @property
    def everyone(self) -> str:
        """The one count of people that every total covers."""
        count = f"{number(self.people or 0)} {self.people_noun}"
        if self.has_joiners:
            return f"{count} reached in {in_words(self.context.population.decision_years)} years"
        return f"{count} reached"

    @property
    def worst_off(self) -> str:
        groups = self.context.groups
        return min(groups, key=lambda name: groups[name].baseline_health or 0.0)

    @property
    def horizon(self) -> str:
        """The period that one person's figures cover. Without "counted" it reads as an age limit."""
        return f"counted over {duration(self.years, 3)}" if self.years else ""

    def name(self, strategy: str) -> str:
        """Inside a sentence of plain text."""
        return self.context.brief.names.get(strategy) or quoted(strategy)

    def is_noticeable(self, count: str, change: float) -> bool:
        """Over a lifetime everyone dies whatever is done, and a sliver of a death is only the end of the model."""
        level = abs(float(self.outcomes.counts[count][0].mean())) * (self.people or CROWD)
        return abs(change) >= max(0.5, 1e-4 * level)

    @property
    def prices_under(self) -> list[PriceUnder]:
        """Without a perspective that counts the same costs as the reference, or as another."""
        found, seen = [], [set(self.counted(self.judgments.reference))]
        for each in self.advice.price_under:
            if each.kind != "perspective":
                found.append(each)
            elif (counted := set(self.counted(each.name))) not in seen:
                found.append(each)
                seen.append(counted)
        return found

    def shown_price(self, price: float) -> float:
        """The option's own price, rounded down so that it is safe to pay."""
        return rounded_down(price, self.advice.price_now or 0.0)

    @property
    def has_joiners(self) -> bool:
        population = self.context.population
        return bool(population.eligible and population.new_per_year and population.decision_years > 1)

    @property
    def displacement_matters(self) -> bool:
        """Whether displaced care can change a choice even with no priority for the worst-off."""
        ignored = any(HEALTH_SYSTEM not in categories for categories in self.outcomes.counted.values())
        return ignored or self.context.opportunity_cost_per_effect is not None

    def view(self, perspective: str) -> str:
        """A perspective's heading. It says whose costs count, since "Society" alone reads as public opinion."""
        headings = {HEALTH_SYSTEM: "Health budget alone", SOCIETAL: "Counting all costs"}
        if self.at_issue != "costs":
            headings[SOCIETAL] = "Counting all costs and health"
        return headings.get(self.kind(perspective)) or f"{label(perspective)} {self.at_issue}"

    def lens(self, perspective: str) -> str:
        """The same as a phrase, for either end of a sentence."""
        return lens_of(perspective, self.kind(perspective), self.at_issue)

    def for_view(self, perspective: str) -> str:
        """Names the perspective only where two are in play."""
        return f" {self.lens(perspective)}" if len(self.views) > 1 else ""

    def costs_named(self, categories: Sequence[str], conjunction: str = "and") -> str:
        names = [cost_in_prose(name) for name in categories if not whose_health(name)]
        others = [health_in_prose(name) for each in categories if (name := whose_health(each))]
        names = names if len(names) <= 4 else [*names[:3], f"{in_words(len(names) - 3)} other kinds of cost"]
        return listed([*names, *others], conjunction)

    def counted(self, perspective: str) -> list[str]:
        """Its costs and then others' health, in the case's order, and without any that holds nothing."""
        supplied = self.outcomes.what_counts(perspective)
        return [name for name in (*self.outcomes.counted[perspective], *self.others_supplied) if name in supplied]

    def weight(self, epsilon: float) -> str:
        """How many times as much a gain counts for the worst-off as for the best-off."""
        weight = priority_weight(self.context, epsilon)
        in_use = priority_weight(self.context, self.judgments.epsilon)
        return number(weight, digits_apart(weight, [1.0, in_use], 3 if weight < 2 else 2))

    def parameter(self, name: str) -> str:
        own = self.outcomes.parameter_labels.get(name) or _DISCOUNT_LABELS.get(name)
        return own or capitalised(name.replace("_", " "))

    def parameter_in_prose(self, name: str, marked: Callable[[str], str] = quoted) -> str:
        """A label reads as a noun phrase. A bare identifier does not, so it is `marked` as a name."""
        if not (text := self.outcomes.parameter_labels.get(name)):
            return marked(self.parameter(name))
        text = re.sub(r"\bQALY(s?)\b", r"healthy year\1", text)
        text = text if text[:2].isupper() else text[:1].lower() + text[1:]
        return text if text.startswith("the ") else f"the {text}"

    def threshold(self, wtp: float, neighbours: Sequence[float] = ()) -> str:
        """A switching WTP, with enough figures to show on which side of it the reader stands."""
        return self.money(wtp, digits_apart(wtp, [self.judgments.wtp, self.worth, *neighbours]))

    def kind(self, perspective: str) -> str:
        """Whether a perspective with one of the two usual names really counts what that name implies."""
        has_usual_name = perspective in (HEALTH_SYSTEM, SOCIETAL)
        others = set(self.context.others_counted(perspective))
        is_narrowest = all(others <= set(self.context.others_counted(name)) for name in self.outcomes.counted)
        if has_usual_name and is_narrowest and self.outcomes.supplied_categories(perspective) == {HEALTH_SYSTEM}:
            return HEALTH_SYSTEM
        everything = set(self.outcomes.counted[perspective]) == set(self.outcomes.category_means)
        return SOCIETAL if perspective == SOCIETAL and everything and others == set(self.context.other_effects) else ""
