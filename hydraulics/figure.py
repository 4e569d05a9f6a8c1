"""Figures in the reader's units, with one look, as the JSON that Plotly draws."""

from dataclasses import dataclass, field
from html import escape
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hydraulics.units import Units

# Okabe and Ito's palette, which readers with any kind of colour blindness can tell apart.
BLUE, ORANGE, GREEN, PINK, SKY, RED, GREY = "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#5b6570"
EARTH, GRID = "#8a6d3b", "#e6e9ec"
SERIES = (BLUE, ORANGE, GREEN, PINK, SKY, RED, GREY, "#000000")
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")

# A title, and a key of `units.KINDS`.
Axis = tuple[str, str]


def plain(text: object) -> str:
    """Plotly reads names as HTML and `%{` as a template. This keeps text as text."""
    return escape(" ".join(str(text).split()), quote=False).replace("%{", "&#37;{")


@dataclass
class Figure:
    key: str
    title: str
    units: Units
    x: Axis
    y: Axis
    caption: str = ""
    from_zero: bool = False
    traces: list[dict[str, Any]] = field(default_factory=list)
    layout: dict[str, Any] = field(default_factory=dict)

    def numbers(self, values: ArrayLike, kind: str) -> list[Any]:
        """SI values in the reader's units. What is not finite becomes a gap."""
        if kind == "text":
            return [plain(value) for value in np.asarray(values).tolist()]
        unit = self.units[kind]
        numbers = ((np.asarray(values, dtype=float) - unit.zero) / unit.size).round(unit.decimals + 4)
        return np.where(np.isfinite(numbers), numbers.astype(object), np.array(None)).tolist()

    def add(self, name: str, x: ArrayLike, y: ArrayLike, **trace: Any) -> None:
        points = {"x": self.numbers(x, self.x[1]), "y": self.numbers(y, self.y[1])}
        self.traces.append({"type": "scatter", "name": plain(name), **points, **trace})

    def line(self, name: str, x: ArrayLike, y: ArrayLike, colour: str = BLUE, width: float = 2, **style: Any) -> None:
        self.add(name, x, y, mode="lines", line={"color": colour, "width": width, **style})

    def points(self, name: str, x: ArrayLike, y: ArrayLike, colour: str = BLUE, size: float = 6, **style: Any) -> None:
        self.add(name, x, y, mode="markers", marker={"color": colour, "size": size, **style})

    def bars(self, name: str, x: ArrayLike, y: ArrayLike, colour: Any = BLUE, **trace: Any) -> None:
        self.add(name, x, y, type="bar", marker={"color": colour}, **trace)

    def heat(self, x: ArrayLike, y: ArrayLike, z: ArrayLike, kind: str, **trace: Any) -> None:
        bar = {"title": {"text": plain(self.units[kind].symbol)}, "thickness": 12}
        style = {"colorscale": "Viridis", "colorbar": bar, "zhoverformat": f".{self.units[kind].decimals}f"}
        self.add("", x, y, type="heatmap", z=self.numbers(z, kind), **style | trace)

    def axis_title(self, axis: Axis) -> str:
        title, kind = axis
        symbol = "" if kind == "text" else self.units[kind].symbol
        return plain(f"{title} ({symbol})" if symbol else title)

    def _axis(self, axis: Axis, name: str) -> dict[str, Any]:
        spec: dict[str, Any] = {"title": {"text": self.axis_title(axis), "standoff": 6}, "automargin": True}
        spec |= {"gridcolor": GRID, "zerolinecolor": "#b6bec6", "exponentformat": "none"}
        spec |= {"type": "category"} if axis[1] == "text" else {"hoverformat": f".{self.units[axis[1]].decimals}f"}
        return (
            spec | ({"rangemode": "tozero"} if self.from_zero and name == "yaxis" else {}) | self.layout.get(name, {})
        )

    @property
    def plotly(self) -> dict[str, Any]:
        layout = {
            "font": {"family": "system-ui, sans-serif", "size": 12, "color": "#1d252c"},
            "margin": {"l": 10, "r": 10, "t": 10, "b": 10},
            "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
            "showlegend": len(self.traces) > 1,
            "hovermode": "closest",
            "separators": f"{self.units.decimal_mark}\N{NARROW NO-BREAK SPACE}",
            **self.layout,
            "xaxis": self._axis(self.x, "xaxis"),
            "yaxis": self._axis(self.y, "yaxis"),
        }
        return {"data": self.traces, "layout": layout}
