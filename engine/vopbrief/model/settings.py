"""The choices that change a simulation, as opposed to the judgments that only change how it is read."""

from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field

from vopbrief.case.schema.case import Uncertainty
from vopbrief.case.schema.fields import Frozen, Name, NonNegative, Number, Rate, Whole
from vopbrief.errors import refusal

if TYPE_CHECKING:
    from vopbrief.model.runnable import Runnable

Productivity = Literal["human_capital", "friction_cost"]
DEFAULT_DRAWS = 10_000
DEFAULT_SEED = 1


class Settings(Frozen):
    """None means the case's own choice; a seed of None means that the caller supplied a generator."""

    draws: Annotated[Whole, Field(ge=1)] = DEFAULT_DRAWS
    seed: Annotated[int, Field(ge=0)] | None = DEFAULT_SEED
    discount_costs: Rate | None = None
    discount_effects: Rate | None = None
    productivity: Productivity = "human_capital"
    friction_days: NonNegative | None = None
    uncertainty: Uncertainty | None = None
    # Parameter → its new value.
    set: dict[Name, Number] = Field(default={})

    def completed(self, case: "Runnable") -> "Settings":
        """These settings with the case's own choices filled in."""
        if self.uncertainty == "multipliers" and not case.multipliers:
            raise refusal("uncertainty", "This case declares no multipliers.", "Choose parameters.")
        own = {
            "discount_costs": case.discount.costs,
            "discount_effects": case.discount.effects,
            "friction_days": case.friction_days,
            "uncertainty": case.uncertainty or ("multipliers" if case.multipliers else "parameters"),
        }
        return self.model_copy(update={key: value for key, value in own.items() if getattr(self, key) is None})
