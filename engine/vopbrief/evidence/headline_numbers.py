"""A totals case from the few numbers in a published table."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from vopbrief.case.checks.relations import require_sound
from vopbrief.case.checks.validation import validate
from vopbrief.case.schema.case import Case
from vopbrief.case.schema.context import HEALTH_SYSTEM
from vopbrief.case.schema.distributions import Z_95
from vopbrief.errors import excerpt, refusal
from vopbrief.evidence import headings

INDEPENDENT = (
    "This case was made from headline numbers. It treats them as independent, and each as normal, with the reported "
    "mean and the width of the reported 95% interval. If costs and health really move together, the chances "
    "shown are off."
)


@dataclass(frozen=True)
class Reported:
    """An extra cost or extra health for one person, with its 95% interval if there is one."""

    label: str
    value: float | None
    low: float | None = None
    high: float | None = None

    def parameter(self) -> dict[str, Any]:
        if self.value is None:
            raise refusal(self.label, "The estimate is missing.")
        if self.low is None and self.high is None:
            return {"value": self.value, "label": self.label}
        if self.low is None or self.high is None or not (self.low <= self.value <= self.high and self.low < self.high):
            raise refusal(self.label, "The interval needs both ends, low then high, with the estimate between them.")
        spread = {"distribution": "normal", "se": (self.high - self.low) / (2 * Z_95), "range": [self.low, self.high]}
        return {"value": self.value, "label": self.label} | spread


def headline_case(
    description: Mapping[str, Any],
    strategies: tuple[str, str],
    health: Reported,
    costs: Sequence[Reported],
    groups: Sequence[Mapping[str, Any]] = (),
) -> Case:
    """Each cost's label is its category. A group has a name, the keys of a subgroup, and perhaps a `relative_gain`."""
    parameters, streams = {"extra_health": health.parameter()}, {}

    def once(name: str) -> dict[str, Any]:
        return {"once": {strategies[0]: 0, strategies[1]: name}}

    for cost in costs:
        category = headings.category(cost.label)
        if category in streams or category in (headings.TOTAL, headings.PLAIN, "societal"):
            fix = "Give each part of the cost once, and no totals: the societal cost is their sum."
            raise refusal(excerpt(cost.label), "This is not a cost category of its own.", fix)
        name = "extra_cost_" + re.sub(r"\W", "_", category)
        parameters[name], streams[category] = cost.parameter() | {"label": f"Extra cost: {cost.label}"}, once(name)
    if HEALTH_SYSTEM not in streams:
        raise refusal("costs", 'There is no row called "Health system".', "Add it, with 0 if it pays nothing more.")
    content = {"format": 1, **description, "notes": [INDEPENDENT], "strategies": strategies, "parameters": parameters}
    case = validate(
        Case, content | {"effects": once("extra_health"), "costs": streams, "subgroups": _subgroups(groups)}
    )
    require_sound(case)
    return case


def _subgroups(groups: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    described = {}
    for row, group in enumerate(groups, 1):
        if not group.get("name") or group["name"] in described:
            raise refusal(f"groups, row {row}", "Each group needs a name of its own.")
        described[group["name"]] = {key: value for key, value in group.items() if key not in ("name", "relative_gain")}
    gains = [group.get("relative_gain", 1.0) for group in groups]
    # Scaled so that the average gain is still the reported one.
    average = sum(gain * group.get("share", 1.0) for gain, group in zip(gains, groups, strict=True))
    if len(set(gains)) > 1:
        if min(gains) < 0 or average <= 0:
            raise refusal("groups", "Relative gains must be 0 or more, and not all 0.")
        for group, gain in zip(described.values(), gains, strict=True):
            group["set"] = {"extra_health": f"extra_health * {gain / average!r}"}
    return described
