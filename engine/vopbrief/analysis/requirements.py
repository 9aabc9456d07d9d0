"""What many analyses need from the evidence. Each raises `Unavailable` with what to add."""

from vopbrief.errors import Unavailable
from vopbrief.model.outcomes import Outcomes

NO_INPUTS = "The case has no input to vary. Put its numbers under parameters, and use them by name."


def require_rivals(outcomes: Outcomes) -> None:
    """At least two strategies."""
    if len(outcomes.strategies) == 1:
        raise Unavailable("There is only one strategy, so there is nothing to compare. Add another.")


def require_several_draws(outcomes: Outcomes) -> None:
    require_rivals(outcomes)
    if outcomes.draws == 1:
        raise Unavailable("One simulation cannot show uncertainty. Run more of them.")


def require_uncertainty(outcomes: Outcomes) -> None:
    """Rivals, and draws that differ from one another."""
    require_several_draws(outcomes)
    if not outcomes.uncertain:
        raise Unavailable("No uncertainty was supplied. Give the parameters a distribution.")
