"""Tables that give only the differences between strategies, for one comparison or several."""

import re

from vopbrief.evidence import headings
from vopbrief.evidence.choices import Meaning
from vopbrief.evidence.detectors.draft import Draft, best_effects
from vopbrief.evidence.headings import GAINED, NEW_OPTION, USUAL_MEASURES, Measure, key
from vopbrief.evidence.mapping.fields import IGNORE, Field

_MARKER = re.compile(
    r"(?i)(?<![^\W_])(?:increment(?:al|s)?|incr|inc|differences?(?: in)?|diff|delta)"
    r"(?:(?![^\W_])|(?=(?-i:[A-Z])|cost|qaly|eff))[ _.]*"
    r"|^[δ∆Δ] ?"
)
# Weaker signs, which count only if no strategy has columns of its own.
_WEAK_MARKER = re.compile(r"(?i)^(?:(?:extra|additional|net)[ _.]+|[di][ _.]?(?=cost|qaly|daly|eff|ly|[ce]$))")
_VERSUS = re.compile(r"(?i)(.*?)[ _.(]*(?<![^\W_])(?:vs|versus|minus)[ _.]+(.+)")
_SAVING = re.compile(r"(?:net |total )?(?:costs? )?(?:savings?|saved)|costs? (?:averted|avoided)")
_LETTERS = {"c": "cost", "e": "effect", "q": "QALYs"}


def is_increment(each: Field) -> bool:
    plain = _unmarked(each.heading, _MARKER)
    marked = plain != each.heading or bool(_VERSUS.fullmatch(each.heading))
    return marked and (headings.names_an_outcome(plain) or headings.names_an_increment(each.heading))


def unmark_long_increments(draft: Draft) -> None:
    """A long table whose only costs and effects are differences, which has no rows for its comparator."""
    marked = {each: _unmarked(each.heading, _MARKER) for each in draft.open() if is_increment(each)}
    others = [each.heading for each in draft.open() if each not in marked]
    if draft.outcomes or any(map(headings.names_an_outcome, others)):
        return
    marked = marked or _weakly_marked(draft, beside_marked=False)
    if headings.has_cost_and_effect([*marked.values()]):
        for each, heading in marked.items():
            each.heading = heading
        draft.proposed["increments_only"] = True


def detect_increments(draft: Draft, marked: list[Field]) -> bool:
    """Whether the table is of increments. `marked` are the columns that plainly say so."""
    plain = {each: _unmarked(each.heading, _MARKER) for each in marked}
    if not headings.has_cost_and_effect([*plain.values()]):
        plain |= _weakly_marked(draft, beside_marked=bool(plain))
    if not headings.has_cost_and_effect([*plain.values()]):
        return False
    for each, heading in plain.items():
        each.heading, each.meaning = heading, IGNORE
    effects = best_effects(draft, plain, USUAL_MEASURES) or best_effects(draft, plain, tuple(Measure))
    comparisons = {key(found.rest): found.rest for found in effects.values()}
    for each, found in effects.items():
        each.meaning = _meaning("effect", found.rest, len(comparisons))
    for each in (each for each in plain if each not in effects):
        if (rest := headings.cost_heading(each.heading, anywhere=True)) is None:
            continue
        fitting = [name for name in comparisons if re.search(rf"(?<!\S){re.escape(name)}(?!\S)", key(rest))]
        if fitting or len(comparisons) == 1:
            name = max(fitting or comparisons, key=len)
            category = headings.category(re.sub(rf"(?<!\S){re.escape(name)}(?!\S)", "", key(rest), count=1))
            each.meaning = _meaning("cost", comparisons[name], len(comparisons), category)
            if _SAVING.fullmatch(key(each.column.heading)):
                each.meaning = each.meaning.model_copy(update={"saving": True})
    measures = [Measure.QALY, Measure.DALY, Measure.LIFE_YEAR]
    totals = {each: key(own.rest) for each in draft.open() if (own := headings.effect_heading(each.heading, measures))}
    for each in draft.open():
        rest = headings.cost_heading(each.heading)
        is_a_total = rest is not None and (key(rest) in ("", *totals.values()) or key(each.heading).startswith("tot"))
        if each in totals or is_a_total:
            each.meaning, each.reason = IGNORE, "the increments are used instead"
    draft.proposed["increments_only"] = True
    if len(comparisons) > 1 and not all(each.meaning.versus for each in effects):
        draft.notices.append("Every increment was taken to be against the same comparator.")
    return True


def _weakly_marked(draft: Draft, beside_marked: bool) -> dict[Field, str]:
    plain = {}
    for each in draft.open():
        heading = "cost" if _SAVING.fullmatch(key(each.heading)) else _unmarked(each.heading, _WEAK_MARKER)
        gained = beside_marked and re.search(rf"(?:{GAINED}|{headings.LOST}|lyg)\b", key(heading))
        if (heading != each.heading and headings.names_an_outcome(heading)) or (
            gained and headings.effect_heading(heading, Measure)
        ):
            plain[each] = heading
    if plain and not beside_marked:
        plain |= {
            each: each.heading
            for each in draft.open()
            if each not in plain
            and re.search(rf"(?:{GAINED})$", key(each.heading))
            and headings.effect_heading(each.heading, Measure)
        }
    return plain


def _unmarked(heading: str, marker: re.Pattern[str]) -> str:
    plain = marker.sub("", heading, count=1)
    if plain == heading:
        return heading
    plain = re.sub(r"\(\s*\)", "", plain).strip(" _.")
    return _LETTERS.get(plain.lower(), plain)


def _meaning(role: str, comparison: str, count: int, category: str | None = None) -> Meaning:
    strategy, versus = "", None
    if found := _VERSUS.fullmatch(comparison):
        strategy, versus = found.groups()
        if "(" not in versus:
            versus = versus.rstrip(")")
    elif count > 1:
        strategy = comparison
    strategy = strategy.strip(" _.:()")
    return Meaning.model_validate(
        {"role": role, "strategy": strategy or NEW_OPTION, "category": category, "versus": versus}
    )
