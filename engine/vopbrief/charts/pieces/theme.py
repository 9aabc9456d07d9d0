"""One look for screen and paper. Strategy colours follow Okabe and Ito's colour-blind-safe palette."""

INK, MUTED, RULE, ACCENT = "#1c2733", "#55626f", "#dde2e7", "#14507d"
GAIN, LOSS, TRACK, GRID = "#3f6f94", "#b8571c", "#f3f5f7", "#edf0f3"
FONT = "Vopbrief Sans, Source Sans, sans-serif"

_STRATEGIES = ("#0072b2", "#b86e00", "#008262", "#b0508a", "#c24a00", "#3a8fc0", "#857800")
DASHES = ([1, 0], [6, 3], [2, 2], [8, 3, 2, 3])
SHAPES = ("circle", "square", "triangle-up", "diamond", "cross", "triangle-down")


def series_colour(index: int) -> str:
    return _STRATEGIES[index % len(_STRATEGIES)]


def tint(colour: str, strength: float = 0.3) -> str:
    """The colour mixed with white, light enough to carry dark text."""
    channels = (int(colour[index : index + 2], 16) for index in (1, 3, 5))
    return "#" + "".join(f"{round(255 - strength * (255 - channel)):02x}" for channel in channels)
