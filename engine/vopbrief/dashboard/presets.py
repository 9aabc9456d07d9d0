"""A public body's way of deciding, applied to the case in view."""

from functools import cache
from typing import Any

from vopbrief import resources
from vopbrief.case.document import parse_document
from vopbrief.case.fields import Currency, Frozen, Positive, Rate
from vopbrief.case.schema import Case
from vopbrief.case.study import Description, Epsilon, Study
from vopbrief.model.outcomes import horizon
from vopbrief.model.rewards import friction_obstacle
from vopbrief.model.settings import Productivity
from vopbrief.words.wording import Units, label


class Preset(Frozen):
    name: str
    perspective: str
    discount_costs: Rate
    discount_effects: Rate
    productivity: Productivity | None = None
    epsilon: Epsilon | None = None
    currency: Currency
    thresholds: tuple[Positive, ...]
    note: str
    source: str

    def fits(self, study: Study) -> bool:
        return study.currency == self.currency and Units(study).unit == "healthy year"

    def applied(self, study: Study, threshold: float | None) -> tuple[dict[str, Any], str]:
        """The controls to set, and an account of what was and was not done."""
        values = self.model_dump(include={"epsilon"}, exclude_none=True)
        account = [f"{self.name}: {self.note}"]
        if self.perspective in study.counted:
            values["decision"] = self.perspective
            account.append(f"The decision perspective is now {label(self.perspective).lower()}.")
        else:
            account.append(f"This case has no {label(self.perspective).lower()} perspective, so that is unchanged.")
        if threshold:
            values["wtp"] = threshold
        elif self.thresholds:
            unit = Units(Description(title=self.name, currency=self.currency))
            account.append(
                f"Its threshold is in {unit.currency} for a QALY and is never converted, so yours is unchanged."
            )
        if isinstance(study, Case) and horizon(study):
            values |= self.model_dump(include={"discount_costs", "discount_effects"})
            obstacle = friction_obstacle(study)
            values["productivity"] = "human_capital" if obstacle else self.productivity or "human_capital"
            account.append(
                f"Costs are discounted at {self.discount_costs:.1%} and health at {self.discount_effects:.1%}."
            )
            if self.productivity == "friction_cost":
                account.append(
                    f"{obstacle} Lost work is counted in full."
                    if obstacle
                    else "Lost work is counted by friction cost."
                )
        else:
            account.append("These totals cannot be discounted again, so its rates were not applied.")
        return values, " ".join([*account, f"Source: {self.source}."])


@cache
def presets() -> list[Preset]:
    listed = parse_document((resources.DATA / "presets.yaml").read_text(encoding="utf-8")).content
    return [Preset.model_validate(each) for each in listed]


def offered(study: Study) -> dict[str, tuple[Preset, float | None]]:
    """One entry for each threshold that applies to this study, else one with no threshold."""
    entries: dict[str, tuple[Preset, float | None]] = {}
    for preset in presets():
        if preset.fits(study) and preset.thresholds:
            entries |= {f"{preset.name}, {Units(study).money(each)}": (preset, each) for each in preset.thresholds}
        else:
            entries[preset.name] = preset, None
    return entries
