"""What every source of evidence describes, whether it is a model or another tool's draws."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from vopbrief.case.schema.fields import (
    Currency,
    Frozen,
    Name,
    NonNegative,
    Number,
    Positive,
    Rate,
    Share,
    Text,
    Texts,
    Value,
    Whole,
    listed,
    safe_divisor,
)
from vopbrief.case.schema.planned_study import PlannedStudy
from vopbrief.case.schema.populations import OLDEST_AGE
from vopbrief.case.schema.spread import Spread
from vopbrief.case.schema.voice import Voice, VoiceEntry

HEALTH_SYSTEM = "health_system"
SOCIETAL = "societal"
PRODUCTIVITY = "productivity"
WIDER_COSTS = "wider_costs"
# The one category of evidence that does not say what share of its costs is the health system's.
UNDIVIDED = "total_costs"
# No name can begin with a space.
_HEALTH_OF = " health of "
EVERYONE = "Everyone"
NO_CURRENCY = "XXX"
HIGHEST_WTP = 1e12
HIGHEST_EPSILON = 100.0

# What a reader can supply where the evidence is silent.
Topic = Literal["eligible", "spread", "subgroups", "wider_costs", "severity", "studies"]
Wtp = Annotated[NonNegative, Field(le=HIGHEST_WTP), AfterValidator(safe_divisor)]
Epsilon = Annotated[NonNegative, Field(le=HIGHEST_EPSILON)]


class Judgments(Frozen):
    """The reader's value judgments. Any that is left out takes the case's starting value.

    `wtp` is what one unit of health is worth, `epsilon` the Atkinson inequality aversion, `reference` the
    perspective whose standard measures a loss, and `decision` the perspective under which the choice is made.
    `severity` weights health gains by NICE's rule, and `displaced_by_population` shares displaced care by the groups'
    sizes, whatever shares the evidence gives.

    >>> Judgments(wtp=50_000).wtp
    50000.0
    """

    wtp: Wtp = 20_000.0
    epsilon: Epsilon = 0.5
    reference: Name = SOCIETAL
    decision: Name = HEALTH_SYSTEM
    severity: bool = False
    displaced_by_population: bool = False


def _within_the_table(age: int) -> int:
    if not 0 <= age <= OLDEST_AGE:
        raise ValueError(f"The life table runs from age 0 to {OLDEST_AGE}, and {age} is outside it.")
    return age


class Severity(Frozen):
    """The patients' mean age, and the share of them who are women. `qalys` replaces the comparator's."""

    age: Annotated[Whole, AfterValidator(_within_the_table)]
    female: Share = 0.5
    qalys: Number | None = None
    discount: Rate | None = None


class Population(Frozen):
    """How many people are eligible, now and later, and how quickly they start."""

    eligible: Positive | None = None
    uptake: Annotated[Share, Field(gt=0)] = 1.0
    rollout: Annotated[tuple[Share, ...], Field(min_length=1)] = (1.0,)
    new_per_year: NonNegative = 0.0
    decision_years: Annotated[Whole, Field(ge=1, le=200)] = 5


class Subgroup(Frozen):
    share: Share | None = None
    uptake: Share | None = None
    baseline_health: Positive | None = None
    population: Positive | None = None
    opportunity_cost_share: Share | None = None
    start: dict[Name, Value] | None = None
    set: dict[Name, Value] = Field(default={})


class OtherEffect(Frozen):
    """Other people's health, such as carers'. With no `counted_by`, every perspective counts it."""

    counted_by: Annotated[tuple[Name, ...], BeforeValidator(listed)] | None = None


def health_of(name: str) -> str:
    """Stands for one of the other effects in a list that has cost categories too."""
    return _HEALTH_OF + name


def whose_health(counted: str) -> str | None:
    """The inverse. None for a cost category."""
    return counted.removeprefix(_HEALTH_OF) if counted.startswith(_HEALTH_OF) else None


class Description(Frozen):
    """The part of a decision's context that a table of draws cannot supply."""

    title: Name
    summary: Text = ""
    notes: Texts = ()
    sources: Texts = ()
    evidence: Literal["synthetic", "published", "own"] = "own"
    caution: Annotated[Text, Field(max_length=400)] = ""
    edits: Texts = ()
    currency: Currency = "NZD"
    price_year: Whole | None = None
    effect_unit: Annotated[Name, Field(max_length=40)] = "QALY"
    less_is_better: bool = False
    population: Population = Population()
    subgroups: dict[Name, Subgroup] = Field(default={})
    opportunity_cost_per_effect: Positive | None = None
    judgments: Judgments = Judgments()
    spread: Spread | None = None
    severity: Severity | None = None
    studies: Annotated[dict[Name, PlannedStudy], Field(max_length=10)] = Field(default={})
    other_effects: Mapping[Name, Annotated[OtherEffect, BeforeValidator(lambda given: given or {})]] = Field(default={})
    assumed: tuple[Topic, ...] = ()
    brief: VoiceEntry = Voice()

    @property
    def groups(self) -> dict[str, Subgroup]:
        """The subgroups; else those of the spread; else everyone as one."""
        if self.subgroups or self.spread is None:
            return self.subgroups or {EVERYONE: Subgroup()}
        members = self.spread.members
        uptakes = self.spread.uptake or [None] * len(members)
        return {
            name: Subgroup.model_construct(share=share, uptake=uptake, set={}, **vars(group))
            for (name, group), share, uptake in zip(members.items(), self.spread.eligible_shares, uptakes, strict=True)
        }

    def judgments_in_play(self, judgments: Judgments) -> dict[str, Any]:
        """As plain data, without a switch that is off and that this evidence gives no occasion for."""
        idle = {"severity": not self.severity, "displaced_by_population": not judgments.displaced_by_population}
        return judgments.model_dump(exclude={key for key, is_idle in idle.items() if is_idle})

    def others_counted(self, perspective: str) -> list[str]:
        """The other effects that it counts."""
        every = self.other_effects.items()
        return [name for name, each in every if each.counted_by is None or perspective in each.counted_by]

    @property
    def measures_qalys(self) -> bool:
        return not self.less_is_better and self.effect_unit.lower().removesuffix(" gained") in ("qaly", "qalys")

    @property
    def shares(self) -> list[float]:
        return [1.0 if group.share is None else group.share for group in self.groups.values()]

    @property
    def reach(self) -> list[float]:
        """Each group's recipients as a share of all eligible people: share × uptake."""
        uptakes = [self.population.uptake if group.uptake is None else group.uptake for group in self.groups.values()]
        return [share * uptake for share, uptake in zip(self.shares, uptakes, strict=True)]


class DecisionContext(Description):
    """The options, the perspectives and the people of one decision, whatever kind of evidence it has."""

    strategies: Annotated[tuple[Name, ...], Field(min_length=1)]
    perspectives: dict[Name, tuple[Name, ...]] = Field(default={})

    @property
    def counted(self) -> dict[str, tuple[str, ...]]:
        """Perspective → the cost categories that it counts."""
        return self.perspectives

    @property
    def starting_judgments(self) -> Judgments:
        """The evidence's own judgments; if it lacks the usual perspectives, its widest and its narrowest."""
        counted, own = self.counted, self.judgments
        by_width = sorted(counted, key=lambda name: len(counted[name]) + len(self.others_counted(name)))
        reference = own.reference if own.reference in counted else by_width[-1]
        decision = own.decision if own.decision in counted else by_width[0]
        return Judgments.model_validate(own.model_dump() | {"reference": reference, "decision": decision})
