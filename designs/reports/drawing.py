"""Draws a figure with ReportLab's own shapes, so that a PDF needs no browser."""

from html import unescape
from typing import Any

import numpy as np
from reportlab.graphics.charts.lineplots import LinePlot
from reportlab.graphics.shapes import Circle, Drawing, Group, Line, Polygon, PolyLine, Rect, String
from reportlab.lib import colors
from reportlab.pdfbase.pdfmetrics import stringWidth

from hydraulics.figure import Figure

FONT, SIZE = "Helvetica", 7
VIRIDIS = np.array([(68, 1, 84), (59, 82, 139), (33, 145, 140), (94, 201, 98), (253, 231, 37)]) / 255
DASHES = {"dash": [5, 3], "dot": [1, 2], "dashdot": [5, 2, 1, 2], "longdash": [9, 3], "longdashdot": [9, 2, 1, 2]}


def _text(x: float, y: float, text: str, anchor: str = "middle") -> String:
    return String(x, y, unescape(text), fontName=FONT, fontSize=SIZE, textAnchor=anchor)


def _colour(trace: dict[str, Any]) -> Any:
    return colors.HexColor(trace.get("line", {}).get("color") or trace.get("marker", {}).get("color") or "#0072b2")


def _axes(figure: Figure, xs: Any, ys: Any, box: tuple[float, ...], names: list[str]) -> LinePlot:
    """An empty plot, for its ticks and scales."""
    plot = LinePlot()
    plot.x, plot.y, plot.width, plot.height = box
    low, high = figure.layout.get("yaxis", {}).get("range") or (
        min(ys.min(), 0) if figure.from_zero else ys.min(),
        ys.max(),
    )
    plot.data = [[(float(xs.min()), float(low)), (float(xs.max()), float(high + (high == low)))]]
    plot.lines[0].strokeColor = None
    for axis in (plot.xValueAxis, plot.yValueAxis):
        axis.labels.fontName, axis.labels.fontSize, axis.visibleGrid, axis.gridStrokeColor = (
            FONT,
            SIZE,
            True,
            colors.HexColor("#e6e9ec"),
        )
        axis.labelTextFormat = lambda value: f"{round(value, 9):g}".replace(".", figure.units.decimal_mark)
    plot.yValueAxis.rangeRound = "both"
    if names:
        plot.xValueAxis.valueMin, plot.xValueAxis.valueMax, plot.xValueAxis.valueSteps = (
            -0.5,
            len(names) - 0.5,
            list(range(len(names))),
        )
        plot.xValueAxis.labelTextFormat = lambda value: unescape(names[int(value)])
    return plot


def _heat(trace: dict[str, Any], x: Any, y: Any, drawing: Drawing) -> str:
    z = np.array(trace["z"], dtype=float)
    shades = np.stack(
        [np.interp((z - z.min()) / (np.ptp(z) or 1), np.linspace(0, 1, 5), part) for part in VIRIDIS.T], axis=-1
    )
    across, up = (np.concatenate([at[:1], (at[1:] + at[:-1]) / 2, at[-1:] + 1]) for at in (x, y))
    for (row, column), _value in np.ndenumerate(z):
        size = across[column + 1] - across[column] + 0.3, up[row + 1] - up[row] + 0.3
        drawing.add(
            Rect(across[column], up[row], *size, fillColor=colors.Color(*shades[row, column]), strokeColor=None)
        )
    return f"{z.min():.2f} – {z.max():.2f} {trace['colorbar']['title']['text']}"


def draw(figure: Figure, width: float, height: float) -> Drawing:
    drawing, traces = Drawing(width, height), [trace for trace in figure.traces if trace["name"] or "z" in trace]
    names = traces[0]["x"] if figure.x[1] == "text" else []
    points = [
        (np.arange(len(names), dtype=float) if names else np.array(one["x"], float), np.array(one["y"], float))
        for one in traces
    ]
    tops = [y + np.array(one.get("base", 0)) for one, (_x, y) in zip(traces, points, strict=True)]
    xs, ys = (values[np.isfinite(values)] for values in (np.concatenate([x for x, _y in points]), np.concatenate(tops)))
    if not len(ys):
        return drawing
    left, bottom, wide, high = box = 38, 26, width - 48, height - 52
    plot = _axes(figure, xs, ys, box, names)
    drawing.add(plot.draw())
    across, up = np.vectorize(plot.xValueAxis.scale, [float]), np.vectorize(plot.yValueAxis.scale, [float])
    bars, legend = [one for one in traces if one["type"] == "bar"], [float(left), height - 9]
    for trace, (x, y), top in zip(traces, points, tops, strict=True):
        colour, label = _colour(trace), trace["name"]
        if "z" in trace:
            label = _heat(trace, across(x), up(y), drawing).replace(".", figure.units.decimal_mark)
        elif (known := np.isfinite(y)).any():
            px, py, floor = (
                across(x[known]),
                *(np.clip(up(one[known]), bottom, bottom + high) for one in (top, top - y)),
            )
            for at, level, base in zip(px, py, floor, strict=True) if trace["type"] == "bar" else ():
                step = 0.8 * wide / len(x) / len(bars)
                drawing.add(
                    Rect(
                        at + step * (bars.index(trace) - len(bars) / 2),
                        base,
                        step,
                        level - base,
                        fillColor=colour,
                        strokeColor=None,
                    )
                )
            if trace.get("fill") == "tonexty":
                under = figure.traces[figure.traces.index(trace) - 1]["y"]
                outline = np.column_stack([np.append(px, px[::-1]), np.append(py, up(under)[::-1])])
                drawing.add(Polygon(outline.ravel().tolist(), fillColor=colour, fillOpacity=0.35, strokeColor=None))
            if "lines" in trace.get("mode", "") and len(px) > 1:
                dash = DASHES.get(trace["line"].get("dash"))
                drawing.add(
                    PolyLine(
                        np.column_stack([px, py]).ravel().tolist(),
                        strokeColor=colour,
                        strokeWidth=0.9,
                        strokeDashArray=dash,
                    )
                )
            for at, level in (
                list(zip(px, py, strict=True))[:: len(px) // 2000 + 1] if "markers" in trace.get("mode", "") else ()
            ):
                drawing.add(
                    Circle(at, level, trace.get("marker", {}).get("size", 5) / 4, fillColor=colour, strokeColor=None)
                )
        room = 14 + stringWidth(unescape(label), FONT, SIZE)
        legend = [left, legend[1] - 9] if legend[0] + room > width else legend
        for step, shade in enumerate([colors.Color(*one) for one in VIRIDIS] if "z" in trace else [colour] * 5):
            drawing.add(Rect(legend[0] + 1.3 * step, legend[1], 1.5, 5, fillColor=shade, strokeColor=None))
        drawing.add(_text(legend[0] + 8, legend[1], label, "start"))
        legend[0] += room
    for shape in figure.layout.get("shapes", []):
        if shape["type"] == "line":
            level = float(up(shape["y0"]))
            drawing.add(
                Line(left, level, left + wide, level, strokeColor=colors.red, strokeDashArray=[4, 2], strokeWidth=0.7)
            )
        else:
            start, end = across([shape["x0"], shape["x1"]])
            tint = colors.HexColor(shape["fillcolor"])
            drawing.add(
                Rect(start, bottom, end - start, high, fillColor=tint, fillOpacity=shape["opacity"], strokeColor=None)
            )
    drawing.add(_text(left + wide / 2, 3, figure.axis_title(figure.x)))
    drawing.add(Group(_text(0, 0, figure.axis_title(figure.y)), transform=(0, 1, -1, 0, 8, bottom + high / 2)))
    return drawing
