"""Draws a figure with ReportLab's own shapes, so that a PDF needs no browser."""

import math
from html import unescape
from typing import Any

import numpy as np
from reportlab.graphics.charts.lineplots import LinePlot
from reportlab.graphics.shapes import Circle, Drawing, Group, Line, Polygon, PolyLine, Rect, String, Wedge
from reportlab.lib import colors
from reportlab.pdfbase.pdfmetrics import stringWidth

from hydraulics.arrays import Floats
from hydraulics.figure import BLUE, GRID, Figure

Trace = dict[str, Any]
FONT, SIZE = "Helvetica", 7
LEFT, BOTTOM, RIGHT, TOP = 38, 26, 10, 26
MOST_MARKERS = 2000
VIRIDIS = np.array([(68, 1, 84), (59, 82, 139), (33, 145, 140), (94, 201, 98), (253, 231, 37)]) / 255
DASHES = {"dash": [5, 3], "dot": [1, 2], "dashdot": [5, 2, 1, 2], "longdash": [9, 3], "longdashdot": [9, 2, 1, 2]}


def draw(figure: Figure, width: float, height: float) -> Drawing:
    canvas = _Canvas(figure, width, height)
    if "polar" in figure.layout:
        canvas.polar_map(figure.traces[0])
    else:
        _Plot(canvas).draw()
    return canvas.drawing


def _text(x: float, y: float, text: str, anchor: str = "middle") -> String:
    return String(x, y, unescape(text), fontName=FONT, fontSize=SIZE, textAnchor=anchor)


def _filled(colour: Any, opacity: float = 1) -> dict[str, Any]:
    return {"fillColor": colour, "fillOpacity": opacity, "strokeColor": None}


class _Canvas:
    """The drawing and its legend."""

    def __init__(self, figure: Figure, width: float, height: float) -> None:
        self.figure, self.drawing = figure, Drawing(width, height)
        self.add = self.drawing.add
        self.legend_x, self.legend_y = float(LEFT), height - 9

    def legend(self, label: str) -> tuple[float, float]:
        """Adds a label, and gives the middle of the room left for its sample."""
        room = 20 + stringWidth(unescape(label), FONT, SIZE)
        if self.legend_x + room > self.drawing.width:
            self.legend_x, self.legend_y = LEFT, self.legend_y - 9
        self.add(_text(self.legend_x + 14, self.legend_y, label, "start"))
        self.legend_x += room
        return self.legend_x - room + 6, self.legend_y + 2.5

    def shades(self, values: Any, colour_bar: dict[str, Any]) -> list[Any]:
        """A colour for each value. The scale goes into the legend."""
        values = np.nan_to_num(np.array(values, dtype=float).ravel())
        ends = f"{values.min():.2f} – {values.max():.2f}".replace(".", self.figure.units.decimal_mark)
        x, y = self.legend(f"{ends} {colour_bar['title']['text']}")
        for index, shade in enumerate(VIRIDIS):
            self.add(Rect(x - 6 + 2.4 * index, y - 2.5, 2.6, 5, **_filled(colors.Color(*shade))))
        shares = (values - values.min()) / (np.ptp(values) or 1)
        parts = (np.interp(shares, np.linspace(0, 1, len(VIRIDIS)), part) for part in VIRIDIS.T)
        return [colors.Color(*one) for one in zip(*parts, strict=True)]

    def polar_map(self, trace: Trace) -> None:
        radius = (self.drawing.height - 36) / 2
        x, y, scale = self.drawing.width / 2, radius + 12, radius / (trace["base"][-1] + trace["r"][-1])
        shades = self.shades(trace["marker"]["color"], trace["marker"]["colorbar"])
        # From the outside in, each a little wide, so that no hairline shows between neighbours.
        for bearing, base, width, shade in reversed(
            list(zip(trace["theta"], trace["base"], trace["r"], shades, strict=True))
        ):
            start, end = (90 - bearing + side * (trace["width"] / 2 + 0.3) for side in (-1, 1))
            self.add(Wedge(x, y, (base + width) * scale, start, end, **_filled(shade)))
        for bearing in (0, 90, 180, 270):
            east, north = math.sin(math.radians(bearing)), math.cos(math.radians(bearing))
            self.add(_text(x + (radius + 11) * east, y - 2.5 + (radius + 6) * north, f"{bearing}°"))


class _Plot:
    """Traces on a pair of axes. `across` and `up` turn values into places on the page."""

    def __init__(self, canvas: _Canvas) -> None:
        self.canvas, self.figure = canvas, canvas.figure
        self.width, self.height = canvas.drawing.width - LEFT - RIGHT, canvas.drawing.height - BOTTOM - TOP
        self.traces = [trace for trace in self.figure.traces if trace["name"] or "z" in trace]
        self.categories = self.traces[0]["x"] if self.figure.x[1] == "text" else []

    def _points(self, trace: Trace) -> tuple[Floats, Floats, Floats]:
        """The known points' x, and the y that each rises from and to."""
        y = np.array(trace["y"], dtype=float)
        x = np.arange(len(y), dtype=float) if self.categories else np.array(trace["x"], dtype=float)
        if "z" in trace:
            return x, y, y
        base, known = np.zeros(len(y)) + trace.get("base", 0), np.isfinite(x) & np.isfinite(y)
        return x[known], base[known], (base + y)[known]

    def draw(self) -> None:
        points = [self._points(trace) for trace in self.traces]
        xs, _bases, ys = (np.concatenate(column) for column in zip(*points, strict=True))
        if not len(ys):
            return
        self._axes(xs, ys)
        for trace, (x, base, y) in zip(self.traces, points, strict=True):
            if "z" in trace:
                self._heat_map(trace, self.across(x), self.up(y))
            elif len(x):
                base, y = (np.clip(self.up(one), BOTTOM, BOTTOM + self.height) for one in (base, y))
                self._series(trace, self.across(x), base, y)
        for shape in self.figure.layout.get("shapes", []):
            self._shape(shape)

    def _axes(self, xs: Floats, ys: Floats) -> None:
        """An empty plot gives the ticks and the scales."""
        figure, plot, add = self.figure, LinePlot(), self.canvas.add
        plot.x, plot.y, plot.width, plot.height = LEFT, BOTTOM, self.width, self.height
        lowest = min(ys.min(), 0) if figure.from_zero else ys.min()
        low, high = figure.layout.get("yaxis", {}).get("range") or (lowest, ys.max())
        plot.data = [[(float(xs.min()), float(low)), (float(xs.max()), float(high + (high == low)))]]
        plot.lines[0].strokeColor = None
        across, up = plot.xValueAxis, plot.yValueAxis
        for axis in (across, up):
            axis.labels.fontName, axis.labels.fontSize = FONT, SIZE
            axis.visibleGrid, axis.gridStrokeColor = True, colors.HexColor(GRID)
            axis.labelTextFormat = lambda value: f"{round(value, 9):.9g}".replace(".", figure.units.decimal_mark)
        up.rangeRound = "both"
        if names := self.categories:
            across.valueMin, across.valueMax, across.valueSteps = -0.5, len(names) - 0.5, list(range(len(names)))
            across.labelTextFormat = lambda value: unescape(names[int(value)])
        add(plot.draw())
        add(_text(LEFT + self.width / 2, 3, figure.axis_title(figure.x)))
        add(Group(_text(0, 0, figure.axis_title(figure.y)), transform=(0, 1, -1, 0, 8, BOTTOM + self.height / 2)))
        self.across, self.up = np.vectorize(across.scale, [float]), np.vectorize(up.scale, [float])

    def _heat_map(self, trace: Trace, x: Floats, y: Floats) -> None:
        across, up = (np.concatenate([at[:1], (at[1:] + at[:-1]) / 2, at[-1:] + 1]) for at in (x, y))
        shades = self.canvas.shades(trace["z"], trace["colorbar"])
        for (row, column), shade in zip(np.ndindex(len(y), len(x)), shades, strict=True):
            size = across[column + 1] - across[column] + 0.3, up[row + 1] - up[row] + 0.3
            self.canvas.add(Rect(across[column], up[row], *size, **_filled(shade)))

    def _series(self, trace: Trace, x: Floats, base: Floats, y: Floats) -> None:
        add, line, marker = self.canvas.add, trace.get("line", {}), trace.get("marker", {})
        colour = colors.HexColor(line.get("color") or marker.get("color") or BLUE)
        key_x, key_y = self.canvas.legend(trace["name"])
        if trace["type"] == "bar":
            add(Rect(key_x - 3, key_y - 2.5, 6, 5, **_filled(colour)))
            bars = [one for one in self.traces if one["type"] == "bar"]
            step = 0.8 * self.width / len(trace["x"]) / len(bars)
            for at, foot, top in zip(x + step * (bars.index(trace) - len(bars) / 2), base, y, strict=True):
                add(Rect(at, foot, step, top - foot, **_filled(colour)))
        if trace.get("fill") == "tonexty":
            under = self.up(self.figure.traces[self.figure.traces.index(trace) - 1]["y"])
            outline = np.column_stack([np.append(x, x[::-1]), np.append(y, under[::-1])])
            add(Polygon(outline.ravel().tolist(), **_filled(colour, 0.35)))
        if "lines" in trace.get("mode", "") and len(x) > 1:
            stroke = {"strokeColor": colour, "strokeWidth": 0.9, "strokeDashArray": DASHES.get(line.get("dash"))}
            add(Line(key_x - 6, key_y, key_x + 6, key_y, **stroke))
            add(PolyLine(np.column_stack([x, y]).ravel().tolist(), **stroke))
        if "markers" in trace.get("mode", ""):
            some = slice(None, None, len(x) // MOST_MARKERS + 1)
            for at, level in [(key_x, key_y), *zip(x[some], y[some], strict=True)]:
                add(Circle(at, level, marker.get("size", 5) / 4, **_filled(colour)))

    def _shape(self, shape: dict[str, Any]) -> None:
        """A level line across the plot, or a band up it."""
        if shape["type"] == "line":
            level, colour = float(self.up(shape["y0"])), colors.HexColor(shape["line"]["color"])
            stroke = {"strokeColor": colour, "strokeWidth": 0.7, "strokeDashArray": DASHES["dash"]}
            self.canvas.add(Line(LEFT, level, LEFT + self.width, level, **stroke))
            if shape["showlegend"]:
                x, y = self.canvas.legend(shape["name"])
                self.canvas.add(Line(x - 6, y, x + 6, y, **stroke))
        else:
            start, end = self.across([shape["x0"], shape["x1"]])
            fill = _filled(colors.HexColor(shape["fillcolor"]), shape["opacity"])
            self.canvas.add(Rect(start, BOTTOM, end - start, self.height, **fill))
