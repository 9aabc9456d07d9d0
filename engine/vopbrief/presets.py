"""A public body's way of deciding, applied to the case in view."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from vopbrief import resources
from vopbrief.analysis.decision.rule import Rule
from vopbrief.case.document import parse_document
from vopbrief.case.schema.case import Case
from vopbrief.case.schema.context import DecisionContext, Description, Epsilon, Judgments
from vopbrief.case.schema.fields import Currency, Frozen, Positive, Rate
from vopbrief.errors import InputError, no_such
from vopbrief.model.cohort.model import horizon
from vopbrief.model.cohort.rewards import friction_obstacle
from vopbrief.model.runnable import discount_rates, runnable
from vopbrief.model.settings import Productivity
from vopbrief.words.paper.composing import HouseRules
from vopbrief.words.paper.facts import tell
from vopbrief.words.paper.perspectives import then
from vopbrief.words.style.wording import Units, Wording, label

# Among the things that a preset has set, this stands for leading with health for each million.
PER_MILLION = "per_million"
_NO_SEVERITY = "Its weight for severe illness was not applied: that needs the patients' age and sex."


class Preset(Frozen):
    """A public body's judgments and settings, with their source."""

    key: str
    name: str
    perspective: str
    discount_costs: Rate
    discount_effects: Rate
    productivity: Productivity | None = None
    epsilon: Epsilon | None = None
    friction_days: Positive | None = None
    severity: bool = False
    displaced_by_population: bool = False
    per_million: bool = False
    currency: Currency
    thresholds: tuple[Positive, ...]
    limit_source: str = ""
    note: str
    source: str

    def fits(self, context: DecisionContext) -> bool:
        return context.currency == self.currency and Units(context).unit == "healthy year"

    def applied(self, context: DecisionContext, threshold: float | None) -> tuple[dict[str, Any], str]:
        """The controls to set, and an account of what was and was not done."""
        values = self.model_dump(include={"epsilon"}, exclude_none=True)
        values |= {
            "severity": self.severity and bool(context.severity),
            "displaced_by_population": self.displaced_by_population,
        }
        account = [f"{self.name}: {self.note}"]
        if self.severity and not context.severity:
            account.append(_NO_SEVERITY)
        if self.perspective in context.counted:
            values["decision"] = self.perspective
            account.append(f"The decision perspective is now {label(self.perspective).lower()}.")
        else:
            account.append(f"This case has no {label(self.perspective).lower()} perspective, so that is unchanged.")
        if threshold:
            values["wtp"] = threshold
            account.append(f"A healthy year is worth {Units(context).money(threshold)}.")
        elif self.thresholds and not self.fits(context):
            unit = Units(Description(title=self.name, currency=self.currency))
            account.append(
                f"Its threshold is in {unit.currency} for a QALY and is never converted, so yours is unchanged."
            )
        if isinstance(context, Case) and horizon(context):
            values |= self.model_dump(include={"discount_costs", "discount_effects"})
            values["friction_days"] = self.friction_days or context.friction_days
            obstacle = friction_obstacle(context)
            values["productivity"] = "human_capital" if obstacle else self.productivity or "human_capital"
            account.append(
                f"Costs are discounted at {self.discount_costs:.1%} and health at {self.discount_effects:.1%}."
            )
            if self.productivity == "friction_cost":
                account.append(
                    f"{obstacle} Lost work is counted in full."
                    if obstacle
                    else f"Lost work is counted by friction cost, for {values['friction_days']:g} days."
                )
        elif (case := runnable(context)) and len(discount_rates(case)) > (self.discount_costs != self.discount_effects):
            values |= self.model_dump(include={"discount_costs", "discount_effects"})
            account.append(
                f"Costs are discounted at {self.discount_costs:.1%} and health at {self.discount_effects:.1%}."
            )
        else:
            account.append("These totals cannot be discounted again, so its rates were not applied.")
            if values["severity"] and isinstance(context, Case) and "discount" not in context.model_fields_set:
                values["discount_effects"] = self.discount_effects
                account.append(f"For severity, they are taken to be discounted at {self.discount_effects:.1%}.")
        return values, " ".join([*account, f"Source: {self.source}."])

    @property
    def source_of_judgments(self) -> str:
        return f"the {self.name} preset"

    def credited(self, set_by_it: Mapping[str, Any], in_use: Mapping[str, Any]) -> dict[str, str]:
        """The judgments that still stand where it put them, and its name. Leaving one off is not setting it."""
        kept = [
            key
            for key, value in set_by_it.items()
            if key in Judgments.model_fields and value is not False and in_use[key] == value
        ]
        return dict.fromkeys([*kept, PER_MILLION] if self.per_million and kept else kept, self.source_of_judgments)


def _in_use(credited: Mapping[str, str]) -> list[Preset]:
    return [each for each in presets() if each.source_of_judgments in credited.values()]


def notes_on(credited: Mapping[str, str], context: DecisionContext) -> list[str]:
    """What to tell a reader about each preset in use."""
    notes = []
    for each in _in_use(credited):
        unweighted = f" {_NO_SEVERITY}" if each.severity and not context.severity else ""
        notes.append(f"This brief follows {each.source_of_judgments} ({each.source}). {each.note}{unweighted}")
    return notes


def house_rules(credited: Mapping[str, str], say: Wording) -> HouseRules:
    """A brief that bears a body's name must not pass for that body's verdict when it is not."""
    warnings, advice, judgments = [], say.advice, say.judgments
    for each in _in_use(credited):
        own = advice.choice.get(each.perspective, advice.recommended)
        if own != advice.recommended:
            warnings.append(tell("preset.perspective", body=each.name, called=each.perspective, then=then(say, own)))
        for threshold in each.thresholds if each.fits(say.context) else ():
            choice = Rule(say.outcomes, judgments.reference, threshold, judgments.epsilon).choice
            if choice != advice.recommended:
                warnings.append(tell("preset.threshold", body=each.name, amount=threshold, then=then(say, choice)))
                break
        if each.severity and not say.context.severity and not say.funded:
            warnings.append(tell("preset.no_severity"))
    source = next((each.limit_source for each in presets() if each.source_of_judgments == credited.get("wtp")), "")
    return HouseRules(credited, source, PER_MILLION in credited, warnings)


def preset_called(key: str) -> Preset:
    """By its key, in any case of letters."""
    by_key = {each.key: each for each in presets()}
    if key.lower() not in by_key:
        raise InputError(no_such("preset", "preset", key, by_key))
    return by_key[key.lower()]


@cache
def presets() -> list[Preset]:
    listed = parse_document((resources.DATA / "presets.yaml").read_text(encoding="utf-8")).content
    return [Preset.model_validate(each) for each in listed]


def offered(context: DecisionContext) -> dict[str, tuple[Preset, float | None]]:
    """One entry for each threshold that applies to this study, else one with no threshold."""
    entries: dict[str, tuple[Preset, float | None]] = {}
    for preset in presets():
        if preset.fits(context) and preset.thresholds:
            entries |= {f"{preset.name}, {Units(context).money(each)}": (preset, each) for each in preset.thresholds}
        else:
            entries[preset.name] = preset, None
    return entries
