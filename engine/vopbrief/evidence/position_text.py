"""A named position as one line of text, for a link or a command: NAME|PERSPECTIVE|WTP|EPSILON."""

from collections.abc import Iterable

from vopbrief.case.checks.validation import validate
from vopbrief.case.schema.context import Judgments
from vopbrief.errors import excerpt, refusal


def position_text(name: str, judgments: Judgments) -> str:
    """The line that `read_positions` reads."""
    return f"{name}|{judgments.reference}|{judgments.wtp:.15g}|{judgments.epsilon:.15g}"


def read_positions(lines: Iterable[str]) -> dict[str, Judgments]:
    """Each position's name and judgments."""
    positions = {}
    for line in lines:
        name, *values = (part.strip() for part in line.rsplit("|", 3))
        if len(values) != 3 or not name or name in positions:
            fix = "Write NAME|PERSPECTIVE|WTP|EPSILON, with a name of its own."
            raise refusal("position", f"{excerpt(line)} cannot be used.", fix)
        positions[name] = validate(Judgments, dict(zip(("reference", "wtp", "epsilon"), values, strict=True)))
    return positions
