"""One look for screen and paper. Strategy colours follow Okabe and Ito's colour-blind-safe palette."""

from vopbrief.case.schema.context import HEALTH_SYSTEM, SOCIETAL
from vopbrief.words.style.wording import Wording

INK, MUTED, RULE, ACCENT = "#1c2733", "#55626f", "#dde2e7", "#14507d"
GAIN, LOSS, TRACK = "#3f6f94", "#b8571c", "#f3f5f7"
FONT = "Vopbrief Sans, Source Sans, sans-serif"

_COMPARATOR = "#66717d"
_STRATEGIES = ("#0072b2", "#b86e00", "#008262", "#b0508a", "#c24a00", "#3a8fc0", "#857800")
_PERSPECTIVES = {HEALTH_SYSTEM: "#0f766e", SOCIETAL: "#6b46a3"}
_OTHER_PERSPECTIVES = ("#8a5a2b", "#a8326e", "#44546a", "#6d7a12")
DASHES = ([1, 0], [6, 3], [2, 2], [8, 3, 2, 3])
SHAPES = ("circle", "square", "triangle-up", "diamond", "cross", "triangle-down")

CONFIG = {
    "font": FONT,
    "background": "white",
    "view": {"stroke": None},
    "text": {"fontSize": 12.5, "color": INK},
    "title": {"anchor": "start", "fontSize": 15, "color": INK, "subtitleColor": MUTED, "subtitleFontSize": 12.5},
    "axis": {
        "labelFontSize": 12,
        "titleFontSize": 12.5,
        "titleFontWeight": "normal",
        "labelColor": MUTED,
        "titleColor": MUTED,
        "gridColor": "#edf0f3",
        "domainColor": RULE,
        "tickColor": RULE,
        "labelSeparation": 10,
        "labelLimit": 0,  # A limit has every label measured once more.
    },
}


def series_colour(index: int) -> str:
    return _STRATEGIES[index % len(_STRATEGIES)]


def strategy_colour(say: Wording, strategy: str) -> str:
    index = say.outcomes.strategies.index(strategy)
    return series_colour(index - 1) if index else _COMPARATOR


def perspective_colour(say: Wording, perspective: str) -> str:
    if say.kind(perspective) == HEALTH_SYSTEM:
        return _PERSPECTIVES[HEALTH_SYSTEM]
    others = [name for name in say.outcomes.counted if name not in _PERSPECTIVES]
    return _PERSPECTIVES.get(perspective) or _OTHER_PERSPECTIVES[others.index(perspective) % len(_OTHER_PERSPECTIVES)]


def tint(colour: str, strength: float = 0.3) -> str:
    """The colour mixed with white, light enough to carry dark text."""
    channels = (int(colour[index : index + 2], 16) for index in (1, 3, 5))
    return "#" + "".join(f"{round(255 - strength * (255 - channel)):02x}" for channel in channels)
