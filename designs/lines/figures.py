"""Figures of any solved line."""

from django.utils.translation import gettext as _

from catalogue.figures import pump_curves
from hydraulics.figure import EARTH, GREEN, RED, Figure
from hydraulics.line import Solution
from hydraulics.line.result import LineResult
from hydraulics.units import Units


def along(key: str, title: str, units: Units, y_title: str, y_kind: str, from_zero: bool = False) -> Figure:
    return Figure(key, title, units, (_("Distance"), "length"), (y_title, y_kind), from_zero=from_zero)


def pressure(solution: Solution, units: Units) -> Figure:
    figure = along("pressure", _("Pressure"), units, _("Pressure"), "pressure")
    figure.line(_("In the pipe"), solution.distance, solution.pressure)
    outlets = solution.line.outlets
    if (outlets.gain != 0).any() or solution.line.grid.discharge.capped:
        is_open = outlets.k > 0
        figure.points(_("At the nozzle"), outlets.distance[is_open], solution.nozzle_pressure[is_open], GREEN, 4)
    lowest = int(solution.pressure.argmin())
    figure.points(_("Lowest"), [solution.distance[lowest]], [solution.pressure[lowest]], RED, 10, symbol="diamond")
    return figure


def grade(solution: Solution, units: Units) -> Figure:
    figure = along("grade", _("Hydraulic grade and ground"), units, _("Elevation"), "height")
    figure.line(_("Hydraulic grade"), solution.distance, solution.hydraulic_grade)
    return figure


def pipe_flow(solution: Solution, units: Units) -> Figure:
    figure = along("pipe-flow", _("Flow in the pipe"), units, _("Flow"), "flow", from_zero=True)
    figure.line(_("In the pipe"), solution.distance, solution.flow, shape="vh")
    return figure


def outlet_flow(solution: Solution, units: Units, shown: slice = slice(None)) -> Figure:
    figure = along("outlet-flow", _("Flow at each outlet"), units, _("Flow"), "outlet_flow", from_zero=True)
    figure.points(_("Delivered"), solution.line.outlets.distance[shown], solution.outlet_flow[shown], size=5)
    return figure


def pump(result: LineResult, units: Units) -> list[Figure]:
    if not result.pumping:
        return []
    curves = pump_curves(result.pumping.pump, units)
    curves[0].points(_("Operating points"), result.pumping.flow, result.pumping.head, RED, 9)
    return curves


def figures(result: LineResult, units: Units) -> list[Figure]:
    solution = result.solution
    profile = grade(solution, units)
    profile.line(_("Ground"), solution.distance, solution.line.ground.at(solution.distance), EARTH)
    return [
        pressure(solution, units),
        profile,
        pipe_flow(solution, units),
        outlet_flow(solution, units),
        *pump(result, units),
    ]
