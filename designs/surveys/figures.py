"""Figures of a survey."""

from itertools import cycle
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from designs.lines.figures import along
from hydraulics.arrays import Floats
from hydraulics.field.bands import Band
from hydraulics.field.cans import CanResult
from hydraulics.field.flows import FlowResult
from hydraulics.field.gauges import GaugeResult
from hydraulics.field.regressions import VARIABLES
from hydraulics.field.survey import SurveyResult
from hydraulics.figure import BLUE, GREEN, GREY, ORANGE, RED, SERIES, Figure
from hydraulics.messages import show
from hydraulics.units import MM, Units

MOST_LINES_DRAWN = 8


def _one_to_one(measured: Floats, calculated: Floats, kind: str, units: Units) -> Figure:
    figure = Figure("scatter", _("Measured against calculated"), units, (_("Calculated"), kind), (_("Measured"), kind))
    ends = [min(measured.min(), calculated.min()), max(measured.max(), calculated.max())]
    figure.points(_("Readings"), calculated, measured, ORANGE, 8)
    figure.line("1:1", ends, ends, GREY, 1, dash="dash")
    return figure


def _gauges(result: GaugeResult, units: Units) -> list[Figure]:
    readings, solution, fit = result.readings, result.subject.solution, result.calibration
    name, pressure = result.profiles[result.method]
    profile = along("profile", _("Pressure along the pipe"), units, _("Pressure"), "pressure")
    if readings.kind == "gauges":
        profile.line(show(name, units, _), solution.distance, pressure)
        if fit and not fit.doubt:
            profile.line(_("Calibrated"), solution.distance, fit.solution.pressure, GREEN, dash="dash")
    else:
        profile.points(show(name, units, _), readings.distance, result.calculated, symbol="x")
    profile.points(_("Measured"), readings.distance, readings.value, ORANGE, 7)
    if accuracy := result.conditions.gauge_accuracy_m:
        size = profile.numbers([accuracy], "pressure")[0]
        profile.traces[-1]["error_y"] = {"type": "constant", "value": size, "color": ORANGE, "thickness": 1}
    else:
        profile.caption = _("Give the gauge's accuracy to see error bars.")
    residuals = along("residuals", _("Calculated less measured"), units, _("Residual"), "pressure", from_zero=True)
    residuals.points(_("Residual"), readings.distance, result.calculated - readings.value, ORANGE, 7)
    return [profile, _one_to_one(readings.value, result.calculated, "pressure", units), residuals]


def _flows(result: FlowResult, units: Units) -> list[Figure]:
    distance, read, faulty = result.rebuilt.line.outlets.distance, result.measured, list(result.faults)
    flows = along("flows", _("Flow at each outlet"), units, _("Flow"), result.flow_kind, from_zero=True)
    flows.line(_("By the chart"), distance[read], result.expected[read], BLUE, 1)
    flows.points(_("Measured"), distance[read], result.flow[read], ORANGE, 5)
    flows.points(_("To look at"), distance[faulty], result.flow[faulty], RED, 11, symbol="circle-open")
    profile = along("profile", _("Pressure along the pipe"), units, _("Pressure"), "pressure")
    profile.line(_("As designed"), result.rebuilt.distance, result.subject.solution.pressure)
    profile.line(_("Rebuilt from the flows"), result.rebuilt.distance, result.rebuilt.pressure, ORANGE, dash="dash")
    figures = [flows, profile, _one_to_one(result.flow[read], result.expected[read], result.flow_kind, units)]
    for key, fit in result.regressions.items():
        title, kind = VARIABLES[key][0], fit.kind
        heading = _("Pressure against: %(variable)s") % {"variable": _(title)}
        figure = Figure(
            f"fit-{key}", heading, units, (_(title), kind), (_("Pressure"), "pressure"), fit.equation(units)
        )
        x = np.linspace(fit.x.min(), fit.x.max(), 80)
        figure.points(_("Readings"), fit.x, fit.pressure, ORANGE, 4)
        figure.line(_("Fit"), x, fit.predict(x))
        figures.append(figure)
    return figures


def _nozzles(result: GaugeResult | FlowResult, units: Units) -> list[Figure]:
    seen, pivot = np.isfinite(result.all.nozzle), result.subject.pivot
    if not seen.any():
        return []
    figure = along("nozzles", _("Nozzle sizes"), units, _("Nozzle"), "nozzle")
    if pivot:
        figure.points(
            _("By the chart"), pivot.machine.distance, pivot.machine.nozzle_mm * MM, BLUE, 9, symbol="circle-open"
        )
    figure.points(_("Seen in the field"), result.all.distance[seen], result.all.nozzle[seen], ORANGE, 5)
    return [figure]


def _tint(band: Band, figure: Figure) -> dict[str, Any]:
    start, end = figure.numbers([band.centre - band.width / 2, band.centre + band.width / 2], "length")
    place = {"type": "rect", "x0": start, "x1": end, "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    colour, opacity = RED if band.change < 0 else BLUE, 0.25 if band.is_likely else 0.1
    return place | {"fillcolor": colour, "opacity": opacity, "line": {"width": 0}}


def _cans(result: CanResult, units: Units) -> list[Figure]:
    figure = along("cans", _("Depth caught"), units, _("Depth"), "depth", from_zero=True)
    for (name, line), colour in zip(result.lines[:MOST_LINES_DRAWN], cycle(SERIES)):
        label = _("Line %(name)s") % {"name": name} if len(result.lines) > 1 else _("Measured")
        figure.add(
            label,
            line.distance,
            line.value,
            mode="lines+markers",
            line={"color": colour, "width": 1},
            marker={"size": 4},
        )
    if result.baseline:
        scale = result.mean / (result.summary(result.baseline).mean or 1)
        figure.points(
            _("Baseline, scaled"),
            result.baseline.distance,
            result.baseline.value * scale,
            GREY,
            4,
            symbol="circle-open",
        )
    if result.simulated:
        figure.line(_("Simulated"), *result.simulated, "#000000", 1.5, dash="dot")
        figure.caption = (
            "" if result.pumped else _("With the water pumped unknown, the simulation is scaled to the mean caught.")
        )
    if result.is_excluded.any():
        out = result.all.only(result.is_excluded)
        figure.points(_("Excluded"), out.distance, out.value, RED, 9, symbol="x")
    figure.layout["shapes"] = [_tint(band, figure) for band in result.bands]
    return [figure]


def figures(result: SurveyResult, units: Units) -> list[Figure]:
    if isinstance(result, CanResult):
        return _cans(result, units)
    own = _gauges(result, units) if isinstance(result, GaugeResult) else _flows(result, units)
    return own + _nozzles(result, units)
