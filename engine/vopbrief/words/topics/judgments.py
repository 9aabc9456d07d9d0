"""The value judgments, whether each played a part, and who set it."""

from collections.abc import Mapping
from dataclasses import dataclass

from vopbrief.words.style.numbers import number
from vopbrief.words.style.wording import Wording, label
from vopbrief.words.topics.equity import meaning_of_epsilon
from vopbrief.words.topics.severity import shortfall_in_words, times

DECLARED = "These are choices, not facts. The reference perspective is declared, not proven right."
AUTHOR, READER, DEFAULT = "the author", "the reader", "default"


@dataclass(frozen=True)
class Judgment:
    key: str
    name: str
    value: str
    meaning: str
    played_a_part: bool
    set_by: str


def judgments(say: Wording, presets: Mapping[str, str] | None = None) -> list[Judgment]:
    """`presets` names the preset that set a judgment, for each that one did."""
    chosen = say.judgments

    def counts(perspective: str) -> str:
        return f"Counts {say.costs_named(say.counted(perspective))}."

    weighted = _priority_applies(say)
    if weighted:
        priority = f"{say.weight(chosen.epsilon)} times"
    elif chosen.epsilon:
        priority = say.epsilon
    else:
        priority = "None"
    rows = {
        "wtp": (f"Worth of a {say.unit}", say.wtp, "The most we would pay for one (willingness to pay).", True),
        "decision": (
            "Decision perspective",
            label(chosen.decision),
            f"The funder's own view. {counts(chosen.decision)}",
            len(say.views) > 1,
        ),
        "reference": (
            "Reference perspective",
            label(chosen.reference),
            f"The advice follows it. {counts(chosen.reference)}",
            say.wider_costs_supplied or say.at_issue != "costs",
        ),
        "epsilon": ("Priority for the worst-off", priority, meaning_of_epsilon(say), weighted),
    }
    if say.context.severity:
        weight = "Not used"
        if chosen.severity:
            weight = "None due" if say.health_weight == 1 else times(say)
        rows["severity"] = ("Weight for severe illness", weight, shortfall_in_words(say), True)
    if chosen.displaced_by_population and any(group.opportunity_cost_share for group in say.context.groups.values()):
        meaning = "It falls on each group by its size, and not by the shares in the evidence."
        rows["displaced_by_population"] = ("Displaced care", "By population", meaning, bool(say.advice.rule.welfare))
    return [Judgment(key, *row, (presets or {}).get(key) or _set_by(say, key)) for key, row in rows.items()]


def _priority_applies(say: Wording) -> bool:
    welfare = say.advice.rule.welfare
    return bool(say.judgments.epsilon and welfare and welfare.health.max() > welfare.health.min())


def _set_by(say: Wording, key: str) -> str:
    if getattr(say.judgments, key) != getattr(say.context.starting_judgments, key):
        return READER
    if key in say.context.judgments.model_fields_set:
        return AUTHOR
    return DEFAULT if key in say.findings.defaulted or getattr(say.judgments, key) is False else READER


def basis(say: Wording) -> str:
    """The price year and the discounting."""
    lines = [f"Costs are at {say.context.price_year} prices."] if say.context.price_year else []
    model = say.outcomes.model
    if model and model.discount_rates:
        rates = model.settings.discount_costs or 0.0, model.settings.discount_effects or 0.0
        costs, effects = (f"{number(100 * rate)}%" for rate in rates)
        less = f"{costs} less"
        if costs != effects:
            less = f"{costs} less for costs and {effects} less for health"
        if any(rates):
            exception = ", except in the budget" if say.findings.people_affected and say.outcomes.yearly else ""
            lines.append(f"Each later year counts {less}{exception}.")
    return " ".join(lines)
