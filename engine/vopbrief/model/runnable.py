"""What can be simulated: a case file or a workbook. The workbook engine is loaded only for a workbook."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from vopbrief.case.edits import edited_case
from vopbrief.case.formulas.scope import base_inputs
from vopbrief.case.schema.case import Case
from vopbrief.case.schema.context import DecisionContext
from vopbrief.model.cohort.model import horizon
from vopbrief.model.outcomes import Outcomes

if TYPE_CHECKING:
    from vopbrief.model.workbook.case import WorkbookCase

    Runnable = Case | WorkbookCase
    # What a file holds, once it is opened.
    Content = Runnable | Outcomes
else:
    Runnable = Content = object


def context_of(content: Content) -> DecisionContext:
    """The description of a model, or of imported draws."""
    return content.context if isinstance(content, Outcomes) else content


def runnable(context: DecisionContext) -> Runnable | None:
    """Itself, unless it only describes imported draws."""
    return None if type(context) is DecisionContext else context  # type: ignore[return-value]


def edited(case: Runnable, typed: Mapping[str, str | float]) -> Runnable:
    """With new values for some inputs."""
    return edited_case(case, typed) if isinstance(case, Case) else case.edited(typed)


def base_values(case: Runnable) -> Mapping[str, float]:
    """Of the inputs that can be set."""
    return base_inputs(case) if isinstance(case, Case) else {name: each.base for name, each in case.inputs.items()}


def discount_rates(case: Runnable) -> list[tuple[str, ...]]:
    """The rates that can be moved, each with what it discounts."""
    if isinstance(case, Case):
        return [("costs",), ("effects",)] if horizon(case) else []
    return case.discount_rates
