"""Figures of a pivot's pressures and flows."""

import numpy as np
from django.utils.translation import gettext as _

from designs.lines import figures as line
from hydraulics.figure import DASHES, EARTH, GREY, ORANGE, SERIES, Figure
from hydraulics.messages import Measure, show
from hydraulics.pivot.result import PivotResult
from hydraulics.units import Units


def pressure(result: PivotResult, units: Units) -> Figure:
    figure, towers = line.pressure(result.solution, units), result.machine.towers
    figure.points(_("Towers"), towers, result.solution.pressure_at(towers), GREY, 8, symbol="triangle-up")
    return figure


def grade(result: PivotResult, units: Units) -> Figure:
    solution, machine = result.solution, result.machine
    figure = line.grade(solution, units)
    distance = np.unique(np.clip([0, *machine.ground.distance, machine.length], 0, machine.length))
    figure.line(_("Ground"), distance, machine.ground.at(distance), EARTH, 3)
    figure.line(_("Pipe"), solution.distance, solution.line.grid.elevation, GREY, 1.5, dash="dash")
    figure.points(_("Towers"), machine.towers, machine.ground.at(machine.towers), GREY, 9, symbol="triangle-up")
    return figure


def outlet_flow(result: PivotResult, units: Units) -> Figure:
    machine = result.machine
    sprinklers = slice(0, -1 if machine.design.gun else None)
    figure = line.outlet_flow(result.solution, units, sprinklers)
    if result.required_flow is not None:
        figure.line(_("Required"), machine.distance[sprinklers], result.required_flow[sprinklers], ORANGE, 1.5)
    if machine.design.gun:
        flow = show(Measure(float(result.solution.outlet_flow[-1]), "flow"), units)
        figure.caption = _("The end gun, at %(flow)s, is left out.") % {"flow": flow}
    return figure


def shortcuts(result: PivotResult, units: Units) -> list[Figure]:
    beside = line.along("shortcuts", _("The exact profile beside the shortcuts"), units, _("Pressure"), "pressure")
    error = line.along("shortcut-error", _("Error of each shortcut"), units, _("Error in pressure"), "fine_pressure")
    solution = result.solution
    for estimate, colour, dash in zip(result.estimates[:4], SERIES, DASHES, strict=False):
        name = show(estimate.name, units, _)
        beside.line(name, solution.distance, estimate.pressure, colour, dash=dash)
        if estimate.key != "exact":
            error.line(name, solution.distance, estimate.pressure - solution.pressure, colour, dash=dash)
    return [beside, error] if result.estimates else []


def hydraulics(result: PivotResult, units: Units) -> list[Figure]:
    return [
        pressure(result, units),
        grade(result, units),
        line.pipe_flow(result.solution, units),
        outlet_flow(result, units),
    ]
