"""Polar maps of the whole circle, and capital against energy."""

import numpy as np
from django.utils.translation import gettext as _

from designs.lines.figures import pump
from hydraulics.arrays import Floats
from hydraulics.figure import RED, Figure
from hydraulics.pivot.circle import Circle
from hydraulics.pivot.cover import cover_of
from hydraulics.pivot.least_cost import LeastCost
from hydraulics.pivot.result import PivotResult
from hydraulics.units import Units

RINGS = 24


def _polar(key: str, title: str, circle: Circle, edges: Floats, values: Floats, kind: str, units: Units) -> Figure:
    """`values` runs over (bearing, ring)."""
    figure, count = Figure(key, title, units, ("", "length"), ("", "length")), len(circle.bearings)
    shown, symbol = figure.numbers(values.ravel(), kind), units[kind].symbol
    colours = {
        "color": shown,
        "colorscale": "Viridis",
        "colorbar": {"title": {"text": symbol}, "thickness": 12},
        "line": {"width": 0},
    }
    rings = {
        "base": figure.numbers(np.tile(edges[:-1], count), "length"),
        "r": figure.numbers(np.tile(np.diff(edges), count), "length"),
    }
    hover = f"%{{theta}}: %{{marker.color:.{units[kind].decimals}f}} {symbol}<extra></extra>"
    bearings = np.repeat(circle.bearings, len(edges) - 1).tolist()
    figure.traces.append(
        {
            "type": "barpolar",
            "theta": bearings,
            "width": circle.step,
            "marker": colours,
            "hovertemplate": hover,
            **rings,
        }
    )
    radial = {
        "ticksuffix": f" {units['length'].symbol}",
        "nticks": 3,
        "range": figure.numbers([0, edges[-1]], "length"),
    }
    figure.layout["polar"] = {
        "angularaxis": {"direction": "clockwise", "rotation": 90},
        "radialaxis": radial,
        "barmode": "overlay",
    }
    figure.layout["margin"] = {"l": 35, "r": 35, "t": 25, "b": 25}
    return figure


def _maps(result: PivotResult, circle: Circle, units: Units) -> list[Figure]:
    machine = result.machine
    edges = np.linspace(0, machine.length, RINGS + 1)
    pressure = np.array([one.pressure_at((edges[1:] + edges[:-1]) / 2) for one in circle.solutions])
    edges_wet, shares = np.linspace(0, machine.wetted_radius, RINGS + 1), []
    for one in circle.solutions:
        # Without patterns, each outlet's water is taken to land in its own ring.
        if cover := cover_of(machine, one.outlet_flow):
            radius = cover.radius + cover.width / 2
            water = (cover.sprinklers + cover.gun) * 2 * np.pi * cover.radius * cover.width
        else:
            radius, water = machine.wetted_radius * np.sqrt(np.cumsum(machine.shares)), one.outlet_flow
        landed = np.diff(np.interp(edges_wet**2, np.append(0, radius**2), np.append(0, np.cumsum(water))))
        shares.append(landed / (np.pi * np.diff(edges_wet**2)))
    turn = result.watering.turn_time
    scale, kind = (turn, "depth") if turn else (machine.wetted_area / (result.watering.flow or 1), "percent")
    title = _("Depth at 100%") if turn else _("Share of the mean depth")
    return [
        _polar("polar-pressure", _("Pressure over the circle"), circle, edges, pressure, "pressure", units),
        _polar("polar-depth", title, circle, edges_wet, np.array(shares) * scale, kind, units),
    ]


def _costs(study: LeastCost, units: Units) -> Figure:
    figure = Figure(
        "costs", _("Capital against energy"), units, (_("Price of the pipe"), "whole"), (_("Energy, a year"), "whole")
    )
    some = slice(None, None, len(study.yearly_energy) // 1000 + 1)
    figure.points(_("Layouts that none beats on both"), study.layouts.capital[some], study.yearly_energy[some], size=4)
    figure.points(
        _("Least cost"),
        [study.layouts.capital[study.best]],
        [study.yearly_energy[study.best]],
        RED,
        12,
        symbol="diamond",
    )
    return figure


def figures(result: PivotResult, units: Units) -> list[Figure]:
    costs = [_costs(result.least_cost, units)] if result.least_cost else []
    return [*costs, *(_maps(result, result.circle, units) if result.circle else []), *pump(result, units)]
