"""How evidence that has one average is spread over a population's groups, for an aggregate equity analysis."""

from functools import cache
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, TypeAdapter, ValidationInfo, field_validator

from vopbrief.case.checks.validation import validate
from vopbrief.case.schema.fields import Frozen, Name, NonNegative, Positive, Share
from vopbrief.case.schema.populations import ENGLAND_FIFTHS, rows_of
from vopbrief.errors import InputError, excerpt

SHARE_TOLERANCE = 1e-6


class Group(Frozen):
    population: Positive
    baseline_health: Positive
    opportunity_cost_share: Share | None = None


Groups = Literal["england_fifths"] | dict[Name, Group]


@cache
def england_fifths() -> dict[str, Group]:
    """England's deprivation fifths, from the bundled figures."""
    return {
        row["group"]: validate(Group, {key: row[key] for key in Group.model_fields}) for row in rows_of(ENGLAND_FIFTHS)
    }


def _groups(given: object) -> Groups:
    if given == ENGLAND_FIFTHS:
        return "england_fifths"
    if not isinstance(given, dict) or len(given) < 2:
        raise ValueError("Write england_fifths, or two or more entries of Name: {population, baseline_health}.")
    groups = {}
    for name, group in given.items():
        try:
            groups[TypeAdapter(Name).validate_python(name)] = validate(Group, group)
        except InputError as error:
            raise ValueError(f"In {excerpt(name)}, {error.problems[0]}") from None
    burdens = [group.opportunity_cost_share for group in groups.values() if group.opportunity_cost_share is not None]
    if burdens and (len(burdens) < len(groups) or abs(sum(burdens) - 1) > SHARE_TOLERANCE):
        raise ValueError(
            f"Give opportunity_cost_share for every group or none. They sum to {sum(burdens):.7g}, and must to 1."
        )
    return groups


class Spread(Frozen):
    """Each list has one number for each group, in the groups' order."""

    groups: Annotated[Groups, BeforeValidator(_groups, json_schema_input_type=Groups)]
    shares: Annotated[tuple[Share, ...], Field(min_length=1)] | None = None
    uptake: Annotated[tuple[Share, ...], Field(min_length=1)] | None = None
    relative_effect: Annotated[tuple[NonNegative, ...], Field(min_length=1)] | None = None

    @field_validator("shares", "uptake", "relative_effect")
    @classmethod
    def _one_for_each_group(cls, given: tuple[float, ...] | None, known: ValidationInfo) -> tuple[float, ...] | None:
        if given is None or "groups" not in known.data:
            return given
        groups = england_fifths() if known.data["groups"] == ENGLAND_FIFTHS else known.data["groups"]
        if len(given) != len(groups):
            raise ValueError(f"There are {len(given)} numbers for {len(groups)} groups. Give one for each, in order.")
        if known.field_name == "shares" and abs(sum(given) - 1) > SHARE_TOLERANCE:
            raise ValueError(f"The shares sum to {sum(given):.7g}, not 1.")
        return given

    @property
    def members(self) -> dict[str, Group]:
        return england_fifths() if isinstance(self.groups, str) else self.groups

    @property
    def eligible_shares(self) -> tuple[float, ...]:
        sizes = [group.population for group in self.members.values()]
        return self.shares or tuple(size / sum(sizes) for size in sizes)
