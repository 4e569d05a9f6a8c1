"""An entry's curves, and the residuals of a fit."""

import numpy as np
from django.utils.translation import gettext as _

from hydraulics.figure import DASHES, GREY, SERIES, Figure
from hydraulics.formats.equipment import DripperSpec, Equipment, PumpSpec, SprinklerSpec, StockPipe
from hydraulics.formats.maker_table import MakerFit
from hydraulics.line.discharge import Discharge
from hydraulics.line.friction import bore_area, hazen_williams
from hydraulics.pump import Pump
from hydraulics.units import MM, Units


def curves(spec: Equipment, units: Units) -> list[Figure]:
    if isinstance(spec, SprinklerSpec):
        return _sprinkler(spec, units)
    if isinstance(spec, DripperSpec):
        figure = Figure("flow", _("Flow"), units, (_("Pressure"), "pressure"), (_("Flow"), "drip_flow"), from_zero=True)
        pressure = np.linspace(0, spec.max_pressure_m or 3 * spec.nominal_pressure_m, 120)
        same = np.ones(len(pressure))
        law = Discharge(spec.k * same, spec.exponent * same, same < 0, spec.knee * same, np.inf * same)
        figure.line(spec.name, pressure, law.flow(pressure)[0])
        return [figure]
    if isinstance(spec, StockPipe):
        bore = np.array(spec.inner_diameter_mm * MM)
        axes = (_("Flow"), "lateral_flow" if spec.use == "drip" else "flow"), (_("Head loss over length"), "percent")
        figure = Figure("loss", _("Friction, up to 3 m/s"), units, *axes)
        flow = np.linspace(0, 3 * bore_area(bore), 60)
        figure.line(spec.name, flow, hazen_williams(np.array(1.0), bore, np.array(spec.hazen_williams_c)).loss(flow)[0])
        return [figure]
    return pump_curves(Pump(spec.points), units) if isinstance(spec, PumpSpec) else []


def pump_curves(pump: Pump, units: Units) -> list[Figure]:
    """The curves as the solver uses them, with the points that were given."""
    flow, along = np.linspace(0, pump.flows[-1] * pump.speed, 80), (_("Flow"), "flow")
    head = Figure("pump", _("Pump curve"), units, along, (_("Pump head"), "pressure"), from_zero=True)
    head.line(_("Curve used"), flow, pump.head(flow))
    head.points(_("Points given"), pump.flows, [point.head_m for point in pump.points], GREY, symbol="circle-open")
    efficiency = Figure("efficiency", _("Pump efficiency"), units, along, (_("Efficiency"), "percent"), from_zero=True)
    efficiency.line(_("Curve used"), flow, pump.efficiency(flow))
    return [head, efficiency] if np.isfinite(pump.efficiency(flow)).any() else [head]


def _sprinkler(spec: SprinklerSpec, units: Units) -> list[Figure]:
    along, kind = (_("Pressure"), "pressure"), "flow" if spec.role == "end gun" else "outlet_flow"
    flows = Figure("flow", _("Flow, by nozzle"), units, along, (_("Flow"), kind), from_zero=True)
    radii = Figure("radius", _("Wetted radius, by nozzle"), units, along, (_("Wetted radius"), "length"))
    rated = spec.rated_pressure_m
    usual = (rated / 1.5, rated * 1.5) if rated else (10, 70)
    pressure = np.linspace(spec.min_pressure_m or usual[0], spec.max_pressure_m or usual[1], 80)
    shown = np.unique(np.linspace(0, len(spec.nozzles_mm) - 1, 6).round().astype(int))
    for index, colour, dash in zip(shown, SERIES, DASHES, strict=False):
        size = spec.nozzles_mm[index]
        flow = spec.coefficient(size) * np.sqrt(pressure)
        flow[(flow < spec.flow_range[0]) | (flow > spec.flow_range[1])] = np.nan
        name = spec.number(size) or units.text(size * MM, "nozzle")
        flows.line(name, pressure, flow, colour, dash=dash)
        radii.line(name, pressure, spec.wetted_radius(flow), colour, dash=dash)
    return [flows, radii]


def residuals(fit: MakerFit, units: Units) -> list[Figure]:
    along = _("Flow"), "outlet_flow"
    flows = Figure("flow-residuals", _("Flow: table less fit"), units, along, (_("Residual"), "percent"))
    flows.points(_("Residual"), fit.flow, fit.flow_residual)
    diameters = Figure(
        "diameter-residuals", _("Wetted diameter: table less fit"), units, along, (_("Residual"), "height")
    )
    diameters.points(_("Residual"), fit.flow, fit.diameter_residual)
    return [flows, diameters]
