"""Counted events, as a reader would say them: it prevents about 4,000 hip fractures."""

import math
import re
from collections.abc import Sequence

from vopbrief.analysis.counts import counts
from vopbrief.analysis.people import head_count
from vopbrief.words.extras import horizon
from vopbrief.words.line import Line, Need
from vopbrief.words.numbers import number
from vopbrief.words.table import NONE, Table
from vopbrief.words.wording import Wording, in_prose, listed, quoted

_MOST_TOLD, _LARGEST_CROWD = 2, 1e6
# Nobody prevents "years in remission" or "cancers detected".
_NOT_PREVENTED = re.compile(r"(?i)\b(years|months|weeks|days|people|patients|cures|births|\w+ed|found)\b")
_QUALIFIER = re.compile(r" (?:within|in|by|before|after|over) .*")


def counted_events(say: Wording, groups: Sequence[str] = (), people: float | None = None) -> list[Line]:
    """One sentence about "it", the option: for everyone, or for the `people` of some `groups`."""
    if not say.outcomes.counts:
        return []
    rows = say.outcomes.remembered(("counts", *groups), lambda: list(counts(say.outcomes, groups).itertuples()))
    people = people or head_count(say.study)
    # Over a lifetime, everyone dies whatever is done, and a sliver of a death is only the end of the model.
    least = 0.5 / (people or _LARGEST_CROWD)
    noticeable = [row for row in rows if abs(row.change) >= max(1e-4 * abs(row.mean), least)]
    if not (changed := [row for row in noticeable if row.strategy == say.option][:_MOST_TOLD]):
        return []
    crowd = people or _crowd(min(abs(row.change) for row in changed))
    opening = f"{'Among' if people else 'For every'} {number(crowd)} people, it"
    clauses, last_verb = [], ""
    for row in changed:
        verb, amount = _verb_and_amount(row.count, crowd * row.change)
        told = amount + _range(crowd * row.low, crowd * row.high)
        clauses.append(told if verb == last_verb else f"{verb} {told}")
        last_verb = verb
    shorter = f"{opening} {clauses[0]}." if len(clauses) > 1 else ""
    return [Line(f"{opening} {listed(clauses)}.", Need.IMPORTANT, shorter)]


def _crowd(change: float) -> float:
    """Enough people for the change to be a whole number."""
    return min(10.0 ** max(math.ceil(-math.log10(change)), 3), _LARGEST_CROWD)


def _verb_and_amount(name: str, change: float) -> tuple[str, str]:
    size = number(abs(change), 2)
    if change < 0 and not _NOT_PREVENTED.search(_QUALIFIER.sub("", name)):
        return "prevents", f"about {size} {in_prose(name)}"
    return "means", f"about {size} {'fewer' if change < 0 else 'more'} {in_prose(name)}"


def _range(low: float, high: float) -> str:
    if number(low, 2) == number(high, 2):
        return ""
    if low < 0 < high:
        return f" (anywhere from {number(-low, 2)} fewer to {number(high, 2)} more)"
    least, most = sorted((abs(low), abs(high)))
    return f" (probably {number(least, 2)} to {number(most, 2)})"


def counts_table(say: Wording) -> Table:
    table, people = say.findings.counts(), head_count(say.study)
    crowd = people or _crowd(min(filter(None, table["change"].abs()), default=1.0))
    has_ranges = bool((table["low"] != table["high"]).any())
    rows = []
    for row in table.itertuples():
        change = number(round(crowd * row.change, 2), signed=True)
        if round(crowd * row.low, 2) != round(crowd * row.high, 2):
            change += f" ({number(crowd * row.low, signed=True)} to {number(crowd * row.high, signed=True)})"
        is_comparator = row.strategy == say.comparator
        rows.append(
            [
                row.count if is_comparator else "",
                row.strategy,
                number(crowd * row.mean),
                NONE if is_comparator else change,
            ]
        )
    whom = f"the {say.everyone}" if people else f"every {number(crowd)} people"
    note = f"For {whom}{f', {horizon(say)}' if horizon(say) else ''}, compared with {quoted(say.comparator)}."
    if say.outcomes.model and say.outcomes.model.settings.uncertainty == "multipliers":
        note += " These are at best estimates."
    change_heading = "Change (likely range)" if has_ranges else "Change"
    return Table("What the model counts", ["Count", "Option", "Number", change_heading], rows, note, 2)
