"""States and arrows.

The states stand in a column, so that long names and many states stay legible. A move to a neighbour is a short arrow.
Any other runs along a lane at the side, down on the right and up on the left, which all moves to one state share.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate

from vopbrief.charts.figure import Figure, Panel
from vopbrief.charts.pieces.marks import LINE_PIXELS, Axis, Canvas, Row, line_count, wrapped
from vopbrief.charts.pieces.theme import ACCENT, LOSS, MUTED, tint
from vopbrief.errors import Unavailable
from vopbrief.model.cohort.model import require_cohort_model
from vopbrief.model.cohort.outline import clocked_states, moves, outline
from vopbrief.words.style.numbers import in_words
from vopbrief.words.style.wording import Wording

_MOST_STATES, _TALLEST = 30, 900
# Names wrap to fit a phone, unless that would make the picture taller than a page.
_LETTERS, _MOST_LINES = 24, 40
# Across the picture, which runs from 0 to 100.
_LEFT, _RIGHT, _LANE_ROOM, _WIDEST_LANE = 27.0, 73.0, 25.0, 5.0
_PORT_PIXELS, _MOST_PORTS = 7, 4


@dataclass(frozen=True)
class _Move:
    origin: int
    target: int
    colour: str

    @property
    def side(self) -> int:
        """1 for the right, −1 for the left, and 0 between neighbours."""
        if abs(self.target - self.origin) == 1:
            return 0
        return 1 if self.target > self.origin else -1


def state_diagram(say: Wording) -> Figure:
    """The model's states, and the moves between them."""
    case = require_cohort_model(say.outcomes).case
    shape = outline(case)
    if shape.movement not in ("transitions", "rates"):
        raise Unavailable("The model has no moves between states to draw. Add transitions or rates.")
    table, clocked, states = moves(case), clocked_states(case), shape.states
    pairs = table.groupby(["from", "to"], sort=False)["differs"].any()
    title = f"The model has {in_words(len(states))} {'state' if len(states) == 1 else 'states'}"
    if len(states) > _MOST_STATES:
        return Figure("model_states", f"{title}, which is too many to draw", "", [Panel(_empty())], table, blank=True)
    every = [
        _Move(states.index(origin), states.index(target), LOSS if differs else MUTED)
        for (origin, target), differs in pairs.items()
    ]
    labels = [wrapped(name, _LETTERS, None) for name in states]
    if sum(map(line_count, labels)) > _MOST_LINES:
        labels = [wrapped(name, 2 * _LETTERS, 2) for name in states]
    canvas = _draw(states, labels, [name in clocked for name in states], every)
    changers = "the options or cohorts" if shape.cohorts else "the options"
    legend = [(LOSS, f"A move that {changers} change"), (MUTED, "A move that is always the same")]
    legend = [entry for entry in legend if any(move.colour == entry[0] for move in every)]
    if clocked:
        legend.append((tint(ACCENT, 0.3), "A state in which the time already spent matters"))
    if len(pairs) > 1 and pairs.any():
        changed = "all" if pairs.all() else f"{in_words(int(pairs.sum()))} of"
        title += f", and {changers} change {changed} its {in_words(len(pairs))} moves"
    note = "Each arrow is a move that people can make. Staying in a state is not drawn."
    note += " A dot marks where an arrow joins a line." if any(move.side for move in every) else ""
    return Figure("model_states", title, note, [Panel(canvas)], table, legend)


def _empty() -> Canvas:
    canvas = Canvas(Axis(None, (0, 100)), Axis(None, (0, 1)), 10)
    canvas.horizontal(0.0)
    return canvas


def _draw(states: tuple[str, ...], labels: list[str], clocked: list[bool], every: list[_Move]) -> Canvas:
    lanes = {side: _lanes([move for move in every if move.side == side], side) for side in (1, -1)}
    ports = {(state, side): _ports(state, side, every, lanes[side]) for state in range(len(labels)) for side in (1, -1)}
    heights = [
        max(
            LINE_PIXELS * line_count(label) + 10,
            *(_PORT_PIXELS * (max(ports[state, side].values(), default=0) + 2) for side in (1, -1)),
        )
        for state, label in enumerate(labels)
    ]
    gap = min(max((_TALLEST - sum(heights)) / len(labels), 14), 26)
    tops = [-top for top in accumulate([0.0, *(height + gap for height in heights[:-1])])]
    feet = [top - height for top, height in zip(tops, heights, strict=True)]
    canvas = Canvas(Axis(None, (0, 100)), Axis(None, (feet[-1] - 2, 2)), 4 - feet[-1])

    def port(state: int, move: _Move) -> float:
        own = ports[state, move.side]
        along = (own[move.target] + 1) / (max(own.values()) + 2)
        return tops[state] - heights[state] * (along if move.side > 0 else 1 - along)

    lines: list[Row] = []
    points: list[Row] = []
    # A shared lane is grey wherever any unchanged move uses it.
    for move in sorted(every, key=lambda move: move.colour == MUTED):
        if move.side:
            drawn = _round_the_side(
                move, lanes[move.side][move.target], port(move.origin, move), port(move.target, move)
            )
        else:
            both_ways = any((each.origin, each.target) == (move.target, move.origin) for each in every)
            drawn = _to_a_neighbour(move, both_ways, feet[min(move.origin, move.target)], gap)
        for row in drawn:
            (points if "shape" in row else lines).append(row | {"colour": move.colour})
    boxes = [
        {"x": _LEFT, "x2": _RIGHT, "y": top, "y2": foot, "colour": tint(ACCENT, 0.3 if has_clock else 0.08)}
        for top, foot, has_clock in zip(tops, feet, clocked, strict=True)
    ]
    canvas.add("rect", boxes, cornerRadius=6, stroke=ACCENT, strokeWidth=1)
    canvas.add("rule", lines, strokeWidth=1.6)
    for shape, style in {
        "circle": {"size": 30},
        "triangle-left": {"xOffset": 4},
        "triangle-right": {"xOffset": -4},
        "triangle-down": {"yOffset": -4},
        "triangle-up": {"yOffset": 4},
    }.items():
        canvas.add(
            "point",
            [row for row in points if row["shape"] == shape],
            **{"size": 80, "filled": True, "opacity": 1} | style,
        )
    names = [
        {"x": 50, "y": (top + foot + LINE_PIXELS * (line_count(label) - 1)) / 2, "text": label, "tip": name}
        for name, label, top, foot in zip(states, labels, tops, feet, strict=True)
    ]
    canvas.add("text", names, fontWeight="bold")
    return canvas


def _lanes(on_side: list[_Move], side: int) -> dict[int, float]:
    """Where each target's lane runs. Short ones are innermost, and those that do not overlap share a place."""
    spans = {
        target: {
            row
            for move in on_side
            if move.target == target
            for row in range(min(move.origin, target), max(move.origin, target) + 1)
        }
        for target in sorted({move.target for move in on_side})
    }
    taken: list[set[int]] = []
    numbers = {}
    for target in sorted(spans, key=lambda target: len(spans[target])):
        numbers[target] = next(
            (index for index, rows in enumerate(taken) if rows.isdisjoint(spans[target])), len(taken)
        )
        if numbers[target] == len(taken):
            taken.append(set())
        taken[numbers[target]] |= spans[target]
    width = min(_LANE_ROOM / (len(taken) + 0.5), _WIDEST_LANE)
    return {
        target: (_RIGHT if side > 0 else _LEFT) + side * width * (number + 1.4) for target, number in numbers.items()
    }


def _ports(state: int, side: int, every: list[_Move], lanes: dict[int, float]) -> dict[int, int]:
    """Target → the order of its line on this side of a box: the arrival first, then the outermost lanes."""
    leaving = sorted(
        (move.target for move in every if (move.origin, move.side) == (state, side)),
        key=lambda target: -side * lanes[target],
    )
    arriving = {state: 0} if state in lanes else {}
    return arriving | {
        target: len(arriving) + (order if len(leaving) <= _MOST_PORTS else 0) for order, target in enumerate(leaving)
    }


def _round_the_side(move: _Move, lane: float, leaves_at: float, arrives_at: float) -> Iterator[Row]:
    edge = _RIGHT if move.side > 0 else _LEFT
    yield {"x": edge, "x2": lane, "y": leaves_at, "y2": leaves_at}
    yield {"x": lane, "x2": lane, "y": leaves_at, "y2": arrives_at}
    yield {"x": lane, "x2": edge, "y": arrives_at, "y2": arrives_at}
    yield {"x": lane, "y": leaves_at, "shape": "circle"}
    yield {"x": edge, "y": arrives_at, "shape": "triangle-left" if move.side > 0 else "triangle-right"}


def _to_a_neighbour(move: _Move, both_ways: bool, top: float, gap: float) -> Iterator[Row]:
    down = move.target > move.origin
    x = 50 + ((6 if down else -6) if both_ways else 0)
    yield {"x": x, "x2": x, "y": top, "y2": top - gap}
    yield {"x": x, "y": top - gap if down else top, "shape": "triangle-down" if down else "triangle-up"}
