"""The words that people put at the top of columns."""

import re
from collections.abc import Iterable, Sequence
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

from vopbrief.case.schema.context import HEALTH_SYSTEM, PRODUCTIVITY, SOCIETAL
from vopbrief.evidence.grids.grid import CURRENCY


class Measure(Enum):
    """Best first: where a table has both QALYs and life-years, the QALYs are used."""

    QALY = "qalys?|qale|quality[ -]adjusted life[ -](?:years?|expectancy)"
    EFFECT = "effectiveness|effects?|eff"
    DALY = "dalys?|disability[ -]adjusted life[ -]years?"
    LIFE_YEAR = "life[ -]?years?|lyg?s?"
    # These often name inputs, so they are taken as the effect only where nothing above is.
    UTILITY = "utility|utilities|util|benefits?"
    EVENT = "deaths?|cases|infections|admissions|hospitali[sz]ations|events|ylls?|ylds?"

    @property
    def rank(self) -> int:
        return list(Measure).index(self)


class EffectHeading(NamedTuple):
    measure: Measure
    rest: str


USUAL_MEASURES = (Measure.QALY, Measure.EFFECT, Measure.DALY, Measure.LIFE_YEAR)
GAINED, LOST = "gained|gains?|averted|avoided|prevented|saved", "lost|loss(?:es)?"
SCALE = r"(?:['’]?000['’]?s?|1,?000s|thousands?|millions?|mn|[km])"
COST_WORD = "costs?"
# The categories of a cost that names none, and of one that is called a total.
PLAIN, TOTAL = "cost", "total"
NEW_OPTION = "New option"
USUAL_CARE = re.compile(r"(?i)^(?:usual|standard|current|control|comparator|placebo|soc|status quo|no |do nothing)")
_KEY_HEADINGS = {
    "draw": (
        "(?:psa )?(?:draw|sim|simulation|iteration|iter|run|sample|trial|replicate|rep|row|index|id|psa)"
        "(?: ?(?:id|no|number|num|#))?|#|no|unnamed 0|index level 0"
    ),
    "strategy": "(?:strategy|arm|intervention|treatment|tx|option|alternative|comparator)(?: ?(?:id|names?))?",
    "subgroup": "(?:subgroup|sub group|group|grp)(?: ?(?:id|name))?",
    "share": "(?:subgroup |group )?share",
    "category": "(?:cost )?category",
}
INCREMENT = re.compile(r"\b(?:inc|incr|increments?|incremental|diff|differences?|delta|vs|versus|minus)\b|^[δ∆]")
DERIVED = re.compile(
    r"\b(?:i?nmb|i?nhb|inb|icers?|icur|net (?:monetary |health )?benefits?|undiscounted|undisc|budget year|optimal|"
    r"quadrant|evpi|(?:cumulative|running|rolling) (?:mean|average)|"
    r"dominan(?:t|ce)|cost[ -]?effective|costs? ?(?:/|per) ?(?:qaly|daly|ly|life)\w*)\b"
)
_CATEGORIES = {
    HEALTH_SYSTEM: "health|health ?system|health ?care|health service|nhs(?: ?(?:&|and|/|\\+)? ?pss)?|hs",
    SOCIETAL: "societal|society|soc",
    PRODUCTIVITY: "productivity(?: loss(?:es)?)?|lost work",
    "out_of_pocket": "out[ -]of[ -]pocket|oop",
    "informal_care": "informal care",
}
WIDER = re.compile(
    r"productiv|informal|carer|caregiv|out.of.pocket|\boop\b|indirect|lost work|absentee|travel|wider|non.?health|"
    r"non.?medical|(?<!non.)(?<!non)societ|patient time",
    re.IGNORECASE,
)
_NOT_COUNTED = re.compile(r"\b(?:non?|not|without|excl\w*)\b.{0,12}(?:societ|productiv)|(?:societ|productiv).*excluded")
_KEY_TO_CODES = re.compile(r"(\d) ?[=:-] ?societ|societ\w* ?= ?(\d)", re.IGNORECASE)
_TITLE = re.compile(
    r"^(?:psa )?societal(?: psa| results)?$|^(?!.*(?:health|nhs|payer)).*(?:societal perspective|perspective societal)"
)
ADDITIONS = (PRODUCTIVITY, "out_of_pocket", "informal_care")
# Beside a scale in brackets, any three capitals are a currency, as in (BRL 000s).
_ANY_CURRENCY = rf"(?:{CURRENCY}|(?-i:[A-Z]{{3}}))"
# A bare (M) or (K) may be a strategy, so those two need a currency beside them.
SCALED = re.compile(
    rf"[(\[]\s*(?:in )?(?![km]\s*[)\]]){_ANY_CURRENCY}?[ ,]*({SCALE})(?: of)? ?{_ANY_CURRENCY}?\s*[)\]]|"
    rf"{CURRENCY}[ ,]*({SCALE})(?!\w)|"
    r"\bin (thousands|millions)\b",
    re.IGNORECASE,
)
_EACH = "per[ _.](?:patient|person|participant|capita|head)"
_UNIT = re.compile(
    rf"[(\[]\s*(?:{CURRENCY}|years|discounted|{_EACH})\s*[)\]]|{SCALED.pattern}|[ _.]{_EACH}(?![^\W_])|"
    r"(?<=cost)[ _.](?:nzd|aud|usd|gbp|eur)(?![^\W_])",
    re.IGNORECASE,
)
_DISCOUNTED = re.compile(r"(?<![^\W_])disc(?:ounted)?[ _.](?=.*(?:cost|qaly|eff))|[ _.]disc(?:ounted)?$", re.IGNORECASE)
_EDGES = " _.:-–,"


def scale_in(heading: str) -> int:
    """1,000 for a heading such as "Cost (£000s)"."""
    if not (found := SCALED.search(heading)):
        return 1
    return 1_000_000 if next(filter(None, found.groups())).lower().startswith("m") else 1_000


def key(text: str) -> str:
    """For comparing names whatever their letter case and separators."""
    return " ".join(re.sub(r"[_.:()\[\]]|\s[-–]\s", " ", text).casefold().split())


@lru_cache(maxsize=8_192)
def without(word: str, heading: str, anywhere: bool = False) -> str | None:
    """What is left of a heading that begins or ends with `word`, as it was written. None if it does not."""
    heading = _DISCOUNTED.sub("", _UNIT.sub("", heading)).strip(_EDGES)
    spaced = re.sub(r"[_.]", " ", heading)
    # A word ends at a separator, at a digit, or where camel case changes.
    before, after = r"(?:(?<![^\W\d])|(?-i:(?<=[a-z])(?=[A-Z])))", r"(?:(?![^\W\d])|(?-i:(?<=[a-z])(?=[A-Z])))"
    patterns = [f"^(?:tot(?:al)? )?(?:{word}){after}(?: (?:of|for|with)(?= ))?", f"{before}(?:tot(?:al)? )?(?:{word})$"]
    if anywhere:
        patterns.append(f"{before}(?:{word}){after}")
    for pattern in patterns:
        if found := re.search(pattern, spaced, re.IGNORECASE):
            sides = heading[: found.start()].strip(_EDGES), heading[found.end() :].strip(_EDGES)
            rest = " ".join(filter(None, sides))
            return rest[1:-1] if re.fullmatch(r"[(\[](?:[^()\[\]]|\([^()]*\))*[)\]]", rest) else rest
    return None


def cost_heading(heading: str, anywhere: bool = False) -> str | None:
    """The rest of a heading that names a cost."""
    return without(COST_WORD, heading, anywhere)


def effect_heading(
    heading: str, measures: Iterable[Measure] = USUAL_MEASURES, anywhere: bool = False
) -> EffectHeading | None:
    for measure in measures:
        if (rest := without(f"(?:{measure.value})(?: ?(?:{GAINED}|{LOST}))?", heading, anywhere)) is not None:
            return EffectHeading(measure, rest)
    return None


def names_an_outcome(heading: str) -> bool:
    return cost_heading(heading) is not None or effect_heading(heading) is not None


def names_an_increment(heading: str) -> bool:
    effect = effect_heading(heading)
    rest = effect.rest if effect else cost_heading(heading)
    return bool(rest and INCREMENT.search(key(rest)))


def names_a_category(heading: str) -> bool:
    return any(re.search(rf"\b(?:{pattern})\b", key(heading)) for pattern in _CATEGORIES.values())


def has_cost_and_effect(names: Sequence[str]) -> bool:
    costs = {name for name in names if cost_heading(name, anywhere=True) is not None or re.match(r"c[._ \d]", name)}
    effects = {name for name in names if effect_heading(name, Measure, anywhere=True) or re.match(r"e[._ \d]", name)}
    return bool(costs and effects and len(costs | effects) > 1)


def counts_wider_costs(perspective: str) -> bool:
    return bool(WIDER.search(perspective)) and not _NOT_COUNTED.search(perspective.lower())


def is_societys(title: str, beside: object = None) -> bool:
    """Whether a title says so, or a setting with the value that is `beside` it."""
    answer = key(str(beside)).removesuffix(" 0")
    if "perspective" in title.lower() and (code := _KEY_TO_CODES.search(title)):
        return answer in code.groups()
    return bool(_TITLE.search(key(title))) and counts_wider_costs(title) and answer not in ("no", "n", "false", "0")


def is_lost(label: str) -> bool:
    """As in "QALYs lost", unless that loss is averted."""
    words = key(label)
    return bool(re.search(rf"\b(?:{LOST}|decrements?)\b", words)) and not re.search(GAINED, words)


def is_key(role: str, heading: str) -> bool:
    return bool(re.fullmatch(_KEY_HEADINGS[role], key(heading)))


def known_category(name: str) -> str | None:
    return next((category for category, pattern in _CATEGORIES.items() if re.fullmatch(pattern, key(name))), None)


def category(name: str, heading: str = "") -> str:
    """The category called `name`. If there is no name, the whole heading may still call the cost a total."""
    return (
        known_category(name)
        or key(name).replace(" ", "_")
        or (TOTAL if {TOTAL, "tot"} & set(key(heading).split()) else PLAIN)
    )
