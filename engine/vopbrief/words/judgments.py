"""The value judgments, whether each played a part, and who set it."""

from collections.abc import Mapping
from dataclasses import dataclass

from vopbrief.case.study import HEALTH_SYSTEM
from vopbrief.words.crux import tilt
from vopbrief.words.equity import meaning_of_epsilon
from vopbrief.words.numbers import number
from vopbrief.words.severity import shortfall_in_words, times
from vopbrief.words.wording import Wording, capitalised, label

DECLARED = "These are choices, not facts. The reference perspective is declared, not proven right."
_UNIT_MEANINGS = {"healthy year": " (one in full health)", "year of healthy life": " (a DALY averted)"}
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
            say.wider_costs_supplied,
        ),
        "epsilon": ("Priority for the worst-off", priority, meaning_of_epsilon(say), weighted),
    }
    if say.study.severity:
        weight = "Not used"
        if chosen.severity:
            weight = "None due" if say.health_weight == 1 else times(say)
        rows["severity"] = ("Weight for severe illness", weight, shortfall_in_words(say), True)
    if chosen.displaced_by_population and any(group.opportunity_cost_share for group in say.study.groups.values()):
        meaning = "It falls on each group by its size, and not by the shares in the evidence."
        rows["displaced_by_population"] = ("Displaced care", "By population", meaning, bool(say.advice.rule.welfare))
    return [Judgment(key, *row, (presets or {}).get(key) or _set_by(say, key)) for key, row in rows.items()]


def _priority_applies(say: Wording) -> bool:
    welfare = say.advice.rule.welfare
    return bool(say.judgments.epsilon and welfare and welfare.health.max() > welfare.health.min())


def _set_by(say: Wording, key: str) -> str:
    if getattr(say.judgments, key) != getattr(say.study.starting_judgments, key):
        return READER
    if key in say.study.judgments.model_fields_set:
        return AUTHOR
    return DEFAULT if key in say.findings.defaulted or getattr(say.judgments, key) is False else READER


def standing(say: Wording, presets: Mapping[str, str] | None = None) -> str:
    """For the foot of page one: the judgments behind the advice, grouped by who set them."""
    by_source: dict[str, list[str]] = {}
    for judgment in judgments(say, presets):
        if judgment.played_a_part and _belongs_on_page_one(say, judgment):
            by_source.setdefault(judgment.set_by, []).append(_clause(say, judgment.key))
    parts = [
        f"{'assumed' if source == DEFAULT else f'set by {source}'}: {'; '.join(clauses)}."
        for source, clauses in by_source.items()
    ]
    unnamed = [f"Made under {source}." for source in dict.fromkeys((presets or {}).values()) if source not in by_source]
    return " ".join([f"Value judgments, {parts[0]}", *map(capitalised, parts[1:]), *unnamed])


def _belongs_on_page_one(say: Wording, judgment: Judgment) -> bool:
    """One that nobody moved, and on which the advice does not turn, is left to the table of judgments."""
    if judgment.key in ("decision", "displaced_by_population"):
        return False
    if judgment.key == "severity":
        return say.judgments.severity
    if judgment.key == "wtp" or judgment.set_by not in (AUTHOR, DEFAULT):
        return True
    if judgment.key == "reference":
        return len(set(say.advice.choice.values())) > 1
    return tilt(say) == "priority" or any(each.kind == "priority" and each.plausible for each in say.advice.levers)


def _clause(say: Wording, key: str) -> str:
    if key == "wtp":
        return f"a {say.unit}{_UNIT_MEANINGS.get(say.unit, '')} is worth {say.wtp}"
    if key == "severity":
        return (
            f"gains in this illness count {times(say)}"
            if say.health_weight > 1
            else "this illness is not severe enough for extra weight"
        )
    if key == "reference":
        only_health = say.counted(say.judgments.reference) == [HEALTH_SYSTEM]
        return "only health spending is counted" if only_health else "wider costs are included"
    return f"the health of the worst-off counts {say.weight(say.judgments.epsilon)} times as much"


def basis(say: Wording, price_year: bool = True) -> str:
    """The price year and the discounting."""
    lines = [f"Costs are at {say.study.price_year} prices."] if say.study.price_year and price_year else []
    model = say.outcomes.model
    if model and model.years:
        rates = model.settings.discount_costs or 0.0, model.settings.discount_effects or 0.0
        costs, effects = (f"{number(100 * rate)}%" for rate in rates)
        less = f"{costs} less"
        if costs != effects:
            less = f"{costs} less for costs and {effects} less for health"
        if any(rates):
            exception = ", except in the budget" if say.findings.people_affected else ""
            lines.append(f"Each later year counts {less}{exception}.")
    return " ".join(lines)
