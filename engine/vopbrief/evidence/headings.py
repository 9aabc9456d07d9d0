"""The words that people put at the top of columns."""

import re

from vopbrief.case.study import HEALTH_SYSTEM, PRODUCTIVITY, SOCIETAL

# Best first: where a table has both QALYs and life-years, the QALYs are used.
EFFECT_WORDS = ("qalys?", "effectiveness|effects?|eff", "life years?|lys?")
COST_WORD = "costs?"
# The categories of a cost that names none, and of one that is called a total.
PLAIN, TOTAL = "cost", "total"
KEY_HEADINGS = {
    "draw": (
        "(?:psa )?(?:draw|sim|simulation|iteration|iter|run|sample|trial|replicate|rep|row|index|id|psa)(?: ?(?:id|"
        "no|number|num|#))?|#|no|unnamed 0|index level 0"
    ),
    "strategy": "(?:strategy|arm|intervention|treatment|tx|option|alternative|comparator)(?: ?(?:id|names?))?",
    "subgroup": "(?:subgroup|sub group|group|grp)(?: ?(?:id|name))?",
    "share": "(?:subgroup |group )?share",
    "category": "(?:cost )?category",
}
INCREMENT = re.compile(r"\b(?:inc|incr|increment|incremental|diff|difference|delta|vs|versus)\b|^[δ∆]")
DERIVED = re.compile(r"\b(?:i?nmb|i?nhb|inb|icer|net (?:monetary |health )?benefit|undiscounted|undisc|budget year)\b")
_CATEGORIES = {
    HEALTH_SYSTEM: "health|health ?system|health ?care|health service|nhs|hs",
    SOCIETAL: "societal|society|soc",
    PRODUCTIVITY: "productivity(?: loss(?:es)?)?|lost work",
    "out_of_pocket": "out[ -]of[ -]pocket|oop",
    "informal_care": "informal care",
}
ADDITIONS = (PRODUCTIVITY, "out_of_pocket", "informal_care")
_UNIT = re.compile(r"[(\[]\s*(?:[A-Z]{0,3}[$£€¥₹]|NZD|AUD|USD|CAD|GBP|EUR)\s*[)\]]", re.IGNORECASE)
_DISCOUNTED = re.compile(r"(?<![^\W_])disc(?:ounted)?[ _.](?=.*(?:cost|qaly|eff))|[ _.]disc(?:ounted)?$", re.IGNORECASE)
_EDGES = " _.:-–,"


def key(text: str) -> str:
    """For comparing names whatever their letter case and separators."""
    return " ".join(re.sub(r"[_.:()\[\]]|\s[-–]\s", " ", text).casefold().split())


def without(word: str, heading: str, anywhere: bool = False) -> str | None:
    """What is left of a heading that begins or ends with `word`, as it was written. None if it does not."""
    heading = _DISCOUNTED.sub("", _UNIT.sub("", heading)).strip(_EDGES)
    spaced = re.sub(r"[_.]", " ", heading)
    # A word ends at a separator, at a digit, or where camel case changes.
    before, after = r"(?:(?<![^\W\d])|(?-i:(?<=[a-z])(?=[A-Z])))", r"(?:(?![^\W\d])|(?-i:(?<=[a-z])(?=[A-Z])))"
    patterns = [f"^(?:tot(?:al)? )?(?:{word}){after}(?: (?:of|for|with)(?= ))?", f"{before}(?:tot(?:al)? )?(?:{word})$"]
    for pattern in [*patterns, *[f"{before}(?:{word}){after}"] * anywhere]:
        if found := re.search(pattern, spaced, re.IGNORECASE):
            rest = " ".join(
                part for part in (heading[: found.start()].strip(_EDGES), heading[found.end() :].strip(_EDGES)) if part
            )
            return rest[1:-1] if re.fullmatch(r"[(\[][^()\[\]]*[)\]]", rest) else rest
    return None


def effect_heading(heading: str) -> tuple[int, str] | None:
    """The rank of its word for health, and the rest of the heading."""
    for rank, word in enumerate(EFFECT_WORDS):
        if (rest := without(word, heading)) is not None:
            return rank, rest
    return None


def known_category(name: str) -> str | None:
    return next((category for category, pattern in _CATEGORIES.items() if re.fullmatch(pattern, key(name))), None)


def category(name: str, heading: str = "") -> str:
    """The category called `name`. If there is no name, the whole heading may still call the cost a total."""
    return (
        known_category(name)
        or key(name).replace(" ", "_")
        or (TOTAL if {TOTAL, "tot"} & set(key(heading).split()) else PLAIN)
    )
