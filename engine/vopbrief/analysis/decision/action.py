"""What the reader is asked to agree to."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from vopbrief.analysis.decision.crux import groups_to_fund

if TYPE_CHECKING:
    from vopbrief.analysis.decision.advice import Advice

Kind = Literal["fund_for", "study", "fund", "negotiate", "decline"]
# A seller will not be talked down by more than this.
DEEPEST_CUT = 0.75


@dataclass(frozen=True)
class Action:
    """`price` is the highest worth paying or, in a toss-up, the one to seek. `study` names one that pays."""

    kind: Kind
    option: str
    price: float | None = None
    groups: tuple[str, ...] = ()
    study: str | None = None


def action(advice: "Advice") -> Action:
    """The first kind that fits."""
    option = advice.option
    if len(advice.outcomes.strategies) == 1:
        return Action("decline", option)
    study = advice.paying_study[0] if advice.paying_study else None
    if groups := groups_to_fund(advice):
        return Action("fund_for", option, groups=groups, study=study)
    level = advice.level_with_comparator
    if level and study:
        return Action("study", option, study=study)
    if advice.funded and not level:
        return Action("fund", option, advice.highest_price, study=study)
    price = advice.likely_price if level else advice.highest_price
    within_reach = price is not None and advice.price_now is not None and price >= (1 - DEEPEST_CUT) * advice.price_now
    return Action("negotiate" if within_reach else "decline", option, price, study=study)
