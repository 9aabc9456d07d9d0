"""A study that could be run to learn about one or two inputs."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from vopbrief.case.schema.fields import Frozen, Name, NonNegative, Positive, Whole
from vopbrief.errors import InputError, KeyPath, Problem, excerpt, suggest

Design = Literal["normal_known", "normal_difference", "binary", "trial_binary", "poisson"]
LARGEST_SIZE = 10**9


class PlannedStudy(Frozen):
    """A size counts the people in each arm, or for `poisson` the person-years. `sd` is that of one observation."""

    design: Design
    parameters: Annotated[tuple[Name, ...], Field(min_length=1)]
    sd: Positive | None = None
    sizes: (
        Annotated[tuple[Annotated[Whole, Field(ge=1, le=LARGEST_SIZE)], ...], Field(min_length=1, max_length=50)] | None
    ) = None
    fixed_cost: NonNegative | None = None
    cost_per_participant: NonNegative | None = None

    @property
    def arms(self) -> int:
        return 2 if self.design in ("normal_difference", "trial_binary") else 1

    @property
    def is_costed(self) -> bool:
        return self.fixed_cost is not None or self.cost_per_participant is not None

    def cost(self, size: Any) -> Any:
        return (self.fixed_cost or 0.0) + (self.cost_per_participant or 0.0) * self.arms * size


def study_problems(study: PlannedStudy, place: KeyPath, sampled: Mapping[str, Any]) -> Iterator[Problem]:
    """`sampled` has each uncertain input's draws, or its base case."""
    wanted = 2 if study.design == "trial_binary" else 1
    is_normal = study.design.startswith("normal")
    if len(set(study.parameters)) != wanted or len(study.parameters) != wanted:
        named = "two different inputs, the chance in each arm" if wanted == 2 else "one input"
        cause = f"A {study.design} study measures {named}."
        yield Problem((*place, "parameters"), cause, "Change the list or the design.")
    if is_normal and study.sd is None:
        yield Problem(place, f"A {study.design} study needs sd.", "Give the standard deviation of one person's result.")
    elif not is_normal and study.sd is not None:
        cause = f"A {study.design} study has no sd: its noise follows from its size."
        yield Problem((*place, "sd"), cause, "Remove it.")
    for name in study.parameters:
        if name not in sampled:
            yield Problem((*place, "parameters"), f"{excerpt(name)} is not a sampled input.", suggest(name, sampled))
        elif not is_normal:
            low, high = float(np.min(sampled[name])), float(np.max(sampled[name]))
            is_rate = study.design == "poisson"
            if low < 0 or (high > 1 and not is_rate):
                measured = "a rate of 0 or more" if is_rate else "a chance, from 0 to 1"
                reached = low if low < 0 else high
                cause = f"A {study.design} study measures {measured}, but {excerpt(name)} reaches {reached:.3g}."
                yield Problem(place, cause, "Use a normal design, or a distribution that stays within those bounds.")


def require_fitting_studies(studies: Mapping[str, PlannedStudy], draws: Mapping[str, Any]) -> None:
    """Refuse a study whose design does not fit the draws of its inputs."""
    problems = [each for name, study in studies.items() for each in study_problems(study, ("studies", name), draws)]
    if problems:
        raise InputError(*problems)
