"""A canvas as an Altair chart, and as the Vega-Lite that a browser or vl-convert draws.

Users' text only ever enters a chart as a data value or a plain title, never as a field name or in an expression.
"""

import json
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import altair as alt
from altair.utils.schemapi import debug_mode
from cachetools import LRUCache, cached

from vopbrief.charts.pieces.marks import LINE_PIXELS, SPOT, Axis, Canvas, Layer, Row, Spots
from vopbrief.charts.pieces.theme import FONT, GRID, INK, MUTED, RULE

Spec = dict[str, Any]
_BUILDING = threading.Lock()
# Each takes a few kilobytes.
_CACHED_CHARTS = 500
_SHORT_NUMBER = (
    "abs(datum.value) >= 1e12 ? format(datum.value / 1e12, ',~r') + 'tn' : "
    "abs(datum.value) >= 1e9 ? format(datum.value / 1e9, '~r') + 'bn' : "
    "abs(datum.value) >= 1e6 ? format(datum.value / 1e6, '~r') + 'm' : format(datum.value, ',~r')"
)


@contextmanager
def unchecked() -> Iterator[None]:
    """Altair would check each part against the schema as it is made, which the tests do for it.

    The switch is global, and Altair flips it whenever it copies a chart, so only one thread may build at a time.
    """
    with _BUILDING, debug_mode(False):
        yield


def config() -> alt.Config:
    """Our fonts and colours."""
    return alt.Config(
        font=FONT,
        background="white",
        view=alt.ViewConfig(stroke=None),
        text=alt.MarkConfig(fontSize=12.5, color=INK),
        title=alt.TitleConfig(anchor="start", fontSize=15, color=INK, subtitleColor=MUTED, subtitleFontSize=12.5),
        axis=alt.AxisConfig(
            labelFontSize=12,
            titleFontSize=12.5,
            titleFontWeight="normal",
            labelColor=MUTED,
            titleColor=MUTED,
            gridColor=GRID,
            domainColor=RULE,
            tickColor=RULE,
            labelSeparation=10,
            labelLimit=0,  # A limit has every label measured once more.
        ),
    )


def layers(canvas: Canvas, width: float | None = None, with_rows: bool = True) -> list[alt.Chart]:
    """`width` is that of the plot. Without one, the chart asks for its width when it is drawn."""

    def data(rows: list[Row]) -> alt.Data:
        return alt.InlineData(values=rows) if with_rows else alt.NamedData(name="to follow")

    # Layers share their scales and axes, so only the first to use each describes it.
    undescribed = {"x": canvas.x, "y": canvas.y}
    charts = []
    for layer in canvas.layers:
        channels = [_channel(field, undescribed.pop(field, None)) for field in layer.rows[0]]
        charts.append(alt.Chart(data(layer.rows), mark=_mark(layer, width)).encode(*channels))
    if canvas.spots:
        charts.append(_spots(canvas.spots, data(canvas.spots.rows)))
    return charts


@cached(LRUCache(_CACHED_CHARTS), key=Canvas.digest, lock=threading.Lock())
def _without_rows(canvas: Canvas) -> str:
    # A theme or a transformer that a notebook has chosen must not reach our pages and briefs.
    with unchecked(), alt.theme.enable("none"), alt.data_transformers.enable("default"):
        # `alt.layer` gives the same, but copies each layer four times over, which takes twice as long as all the rest.
        chart = alt.TopLevelLayerSpec(
            layer=layers(canvas, with_rows=False),
            height=canvas.height,
            config=config(),
            autosize=alt.AutoSizeParams(type="fit-x", contains="padding"),
            padding=alt.Padding(left=2, right=4, top=4, bottom=4),  # type: ignore[no-untyped-call]
        )
        return json.dumps(chart.to_dict(validate=False))


def spec(canvas: Canvas) -> Spec:
    """Vega-Lite that fits whatever width it is given."""
    # The rows go in last. Altair would gather them at the top, where Streamlit makes an Arrow table of each layer's.
    built, tables = json.loads(_without_rows(canvas)), [layer.rows for layer in canvas.layers]
    if canvas.spots:
        tables.append(canvas.spots.rows)
    for layer, rows in zip(built["layer"], tables, strict=True):
        layer["data"] = {"values": rows}
        built["$schema"] = layer.pop("$schema")
    return built


def _mark(layer: Layer, width: float | None) -> alt.MarkDef:
    # Each figure has one text alternative; a label on every mark would drown it.
    mark = alt.MarkDef(type=layer.mark, aria=False, **layer.style)
    if layer.mark == "text":
        mark.lineBreak, mark.lineHeight = "\n", LINE_PIXELS
    if layer.least_width:
        mark.opacity = alt.ExprRef(f"{width or 'width'} > {layer.least_width} ? 1 : 0")
    return mark


def _channel(field: str, axis: Axis | None = None) -> Any:
    match field:
        case "x":
            return alt.X(field=field, type="quantitative", **_scale_and_axis(axis, upright=False))
        case "y":
            return alt.Y(field=field, type="quantitative", **_scale_and_axis(axis, upright=True))
        case "x2" | "y2":
            return {"x2": alt.X2, "y2": alt.Y2}[field](field=field)
        case "text" | "series" | "tip":
            return {"text": alt.Text, "series": alt.Detail, "tip": alt.Tooltip}[field](field=field, type="nominal")
    # These rows hold the colour or the shape itself, so no scale comes between.
    return {"colour": alt.Color, "edge": alt.Stroke, "shape": alt.Shape}[field](field=field, type="nominal", scale=None)


def _scale_and_axis(axis: Axis | None, upright: bool) -> dict[str, Any]:
    if axis is None:
        return {}
    scale = alt.Scale(domain=axis.domain, nice=False, zero=False)
    if not axis.title:
        return {"scale": scale, "axis": None}
    drawn = alt.Axis(title=axis.title_lines(upright), grid=axis.grid)
    if axis.base:
        drawn.labelExpr = f"format(pow({axis.base}, datum.value), ',.3~r') + '×'"
    elif axis.percent:
        drawn.format = ".0%"
    else:
        drawn.labelExpr = _SHORT_NUMBER
    if axis.ticks is None:
        drawn.tickCount = 5
    else:
        drawn.values = axis.ticks
    return {"scale": scale, "axis": drawn}


def _spots(spots: Spots, data: alt.Data) -> alt.Chart:
    """The browser makes the columns, so that only the rows are sent."""
    fields, tips = ["wtp"], [alt.Tooltip(field="wtp", type="quantitative", format=",", title="Worth")]
    if "epsilon" in spots.rows[0]:
        fields.append("epsilon")
        tips.append(alt.Tooltip(field="weight", type="quantitative", title="Weight on the worst-off"))
    half = spots.step / 2
    return (
        alt.Chart(data)
        .transform_calculate(wtp=f"sequence({spots.step}, {spots.end + half}, {spots.step})")
        .transform_flatten(["wtp"])
        .transform_calculate(x=f"datum.wtp - {half}", x2=f"min(datum.wtp + {half}, {spots.end})")
        .mark_rect(opacity=0, cursor="crosshair", aria=False)
        .encode(*map(_channel, ("x", "x2", "y", "y2")), tooltip=tips)
        .add_params(alt.selection_point(name=SPOT, toggle=False, fields=fields))
    )
