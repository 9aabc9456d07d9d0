"""A decision tree, set out like a table of contents, with each branch's probability beside it."""

from dataclasses import dataclass
from itertools import accumulate

import pandas as pd

from vopbrief.charts.figure import Figure, Panel, strategy_colour
from vopbrief.charts.pieces.marks import LINE_PIXELS, Axis, Canvas, Row, line_count, wrapped
from vopbrief.charts.pieces.theme import ACCENT, MUTED, TRACK
from vopbrief.errors import Unavailable
from vopbrief.model.cohort.model import require_cohort_model
from vopbrief.model.cohort.outline import branches, outline
from vopbrief.words.style.numbers import digits_apart, in_words, number
from vopbrief.words.style.wording import Wording, quoted

_MOST_ROWS, _ROW_PIXELS = 36, 22
# Across the picture, which runs from 0 to 100.
_COLUMN, _INDENT_ROOM = 22.0, 20.0


@dataclass(frozen=True)
class _Branch:
    name: str
    depth: int
    parent: int | None
    remark: str = ""


def tree_diagram(say: Wording) -> Figure:
    """The model's decision tree, with each branch's chance."""
    case = require_cohort_model(say.outcomes).case
    shape = outline(case)
    if not shape.has_tree:
        raise Unavailable("The model has no decision tree. Add a tree.")
    table = branches(case)
    children = {node: list(rows["branch"].unique()) for node, rows in table.groupby("node", sort=False)}
    deepest = len(children)
    while len(entries := _entries(children, deepest)) > _MOST_ROWS and deepest > 1:
        deepest = max(max(entry.depth for entry in entries) - 1, 1)
    shown = list(say.outcomes.strategies)
    shown = shown if len(shown) <= 2 else [say.comparator, say.option]
    leaves = set(table["branch"]) - set(children)
    ending = f"{in_words(len(leaves))} {'outcome' if len(leaves) == 1 else 'outcomes'}"
    if shape.states:
        ending = f"{in_words(len(leaves))} {'starting point' if len(leaves) == 1 else 'starting points'} in the model"
    note = "Each figure is the chance of that branch, for people who reach the point above it, at best estimates."
    if len(entries) > _MOST_ROWS or any(entry.remark == "continues" for entry in entries):
        note += " The tree is too large to draw whole; the table has every branch."
    canvas = _draw(say, entries[:_MOST_ROWS], table, shown, set(children))
    return Figure(
        "model_tree", f"From {quoted(entries[0].name)}, the tree leads to {ending}", note, [Panel(canvas)], table
    )


def _entries(children: dict[str, list[str]], deepest: int) -> list[_Branch]:
    """In reading order. Where branches rejoin, the part that they share is written out once."""
    entries: list[_Branch] = []
    waiting, written = [_Branch(next(iter(children)), 0, None)], set[str]()
    while waiting:
        entry = waiting.pop()
        if entry.name in written or (entry.name in children and entry.depth == deepest):
            entry = _Branch(entry.name, entry.depth, entry.parent, "as above" if entry.name in written else "continues")
        elif entry.name in children:
            written.add(entry.name)
            waiting += [_Branch(child, entry.depth + 1, len(entries)) for child in reversed(children[entry.name])]
        entries.append(entry)
    return entries


def _draw(
    say: Wording, entries: list[_Branch], table: pd.DataFrame, strategies: list[str], chance_nodes: set[str]
) -> Canvas:
    letters = 60 if len(entries) > 18 else 24
    labels = [wrapped(f"{each.name} ({each.remark})" if each.remark else each.name, letters, 3) for each in entries]
    headings = [wrapped(name, 11) for name in strategies]
    heights = [_ROW_PIXELS + LINE_PIXELS * (line_count(label) - 1) for label in labels]
    tops = list(accumulate([LINE_PIXELS * max(map(line_count, headings)) + 6.0, *heights]))
    canvas = Canvas(Axis(None, (0, 100)), Axis(None, (-tops[-1], 0)), tops[-1])
    indent = min(_INDENT_ROOM / max(entry.depth for entry in entries), 5.0)
    xs, ys = [2 + indent * entry.depth for entry in entries], [-top - _ROW_PIXELS / 2 for top in tops[:-1]]
    columns = {name: 99 - _COLUMN * index for index, name in enumerate(reversed(strategies))}
    probabilities = table.set_index(["node", "branch", "strategy"])["probability"]

    lines: list[Row] = []
    figures: list[Row] = []
    for index, entry in enumerate(entries):
        if (parent := entry.parent) is not None:
            lines.append({"x": xs[parent], "x2": xs[parent], "y": ys[parent], "y2": ys[index]})
            lines.append({"x": xs[parent], "x2": xs[index], "y": ys[index], "y2": ys[index]})
            for name, x in columns.items():
                percentage = 100 * probabilities[entries[parent].name, entry.name, name]
                text = f"{number(round(percentage, 9), digits_apart(percentage, [100]))}%"
                figures.append({"x": x, "y": ys[index], "text": text, "colour": strategy_colour(say, name)})
    stripes = [{"x": 0, "x2": 100, "y": -tops[row], "y2": -tops[row + 1]} for row in range(1, len(entries), 2)]
    canvas.add("rect", stripes, color=TRACK)
    canvas.add("rule", lines, color=MUTED, strokeWidth=1.3)
    shapes = ["circle" if entry.name in chance_nodes else "triangle-left" for entry in entries]
    markers = [{"x": x, "y": y, "shape": shape} for x, y, shape in zip(xs, ys, shapes, strict=True)]
    canvas.add("point", markers, filled=True, size=90, opacity=1, color=ACCENT)
    canvas.add(
        "text",
        [
            {"x": x, "y": y, "text": text, "tip": each.name}
            for x, y, text, each in zip(xs, ys, labels, entries, strict=True)
        ],
        align="left",
        dx=10,
    )
    canvas.add("text", figures, align="right")
    named = [
        {"x": columns[name], "y": -8, "text": text, "colour": strategy_colour(say, name)}
        for name, text in zip(strategies, headings, strict=True)
    ]
    canvas.add("text", named, align="right", fontWeight="bold")
    return canvas
