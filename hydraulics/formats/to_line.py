"""Turns a design document into the solver's arrays."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.formats.equipment import Catalogue
from hydraulics.formats.line_design import Fittings, GroundPoint, LineDesign, OutletSpec, Wall
from hydraulics.line import Ground, Inlet, Line, Outlets, Pipes, Riser
from hydraulics.line.friction import Law, friction, viscosity
from hydraulics.line.model import DEFAULT_COMPENSATION_HEAD
from hydraulics.messages import Measure, Message, NoSolution
from hydraulics.messages import gettext_noop as _
from hydraulics.pump import Pump
from hydraulics.units import LPS, MM

_INLETS: dict[str, tuple[Any, float]] = {
    "pressure_m": ("pressure", 1),
    "flow_lps": ("flow", LPS),
    "end_pressure_m": ("end_pressure", 1),
    "min_pressure_m": ("min_pressure", 1),
}


def pump_of(design: LineDesign) -> Pump | None:
    spec, pipe = design.inlet.pump, None
    if not spec:
        return None
    if spec.supply:
        sizes = spec.supply.length_m, spec.supply.inner_diameter_mm * MM, roughness_of(spec.supply, design.friction)
        length, bore, roughness = map(np.asarray, sizes)
        pipe = friction(design.friction, length, bore, roughness, viscosity(design.water_temperature_c))
    points = spec.points or design.catalogue.on("pumps")[spec.name or ""].points
    return Pump(points, spec.lift_m, pipe, spec.speed_percent / 100)


def inlet_of(design: LineDesign) -> Inlet:
    if pump := pump_of(design):
        if pump.inlet_pressure(0.0) <= 0:
            text = _("The pump gives at most %(head)s, which does not reach up the lift of %(lift)s.")
            sizes = {"head": Measure(float(pump.head(0.0)), "height"), "lift": Measure(pump.lift, "height")}
            raise NoSolution(Message("pump_too_weak", text, **sizes), "inlet.pump.lift_m")
        return Inlet("pump", float(pump.inlet_pressure(pump.flows.mean())), pump.inlet_pressure)
    [(key, value)] = design.inlet.document().items()
    known, unit = _INLETS[key]
    return Inlet(known, value * unit)


def ground_of(points: Sequence[GroundPoint]) -> Ground:
    if not points:
        return Ground()
    distance, elevation = np.array(sorted({(point.distance_m, point.elevation_m) for point in points})).T
    return Ground(distance, elevation)


def roughness_of(wall: Wall, law: Law) -> float:
    return (wall.hazen_williams_c or 0) if law == "hazen-williams" else (wall.roughness_mm or 0) * MM


def pipes_of(design: LineDesign) -> Pipes:
    return Pipes.of(
        [pipe.length_m for pipe in design.pipes],
        [pipe.inner_diameter_mm * MM for pipe in design.pipes],
        [roughness_of(pipe, design.friction) for pipe in design.pipes],
    )


def outlets_of(specs: Sequence[OutletSpec], shared: Fittings, length: float, catalogue: Catalogue) -> Outlets:
    """An outlet with no law of its own comes out as a fixed flow of zero. The end gun takes nothing from `shared`."""
    is_gun = np.array([getattr(spec, "end_gun", False) for spec in specs], dtype=bool)
    sprinklers, regulators = catalogue.on("sprinklers"), catalogue.on("regulators")
    regulator_models = [regulators.get(name or "") for name in regulator_names(specs, shared)]

    def column(key: str, default: float | Floats = 0.0) -> Floats:
        own = np.array([getattr(spec, key, None) for spec in specs], dtype=float)
        common = getattr(shared, key, None)
        return np.where(np.isnan(own), default if common is None else np.where(is_gun, default, common), own)

    def of_regulator(key: str, default: float = 0.0) -> Floats:
        listed = np.array([getattr(model, key, None) or default for model in regulator_models])
        return column(f"regulator_{key}", listed)

    nozzles = [
        sprinklers[spec.sprinkler].coefficient(spec.nozzle_mm, spec.second_nozzle_mm) if spec.sprinkler else 0.0
        for spec in specs
    ]
    fixed = np.array([spec.k_lps is None and spec.sprinkler is None for spec in specs], dtype=bool)
    is_open = np.array([not spec.plugged for spec in specs], dtype=bool)
    regulator = column("regulator_m", np.inf)
    return Outlets.of(
        np.minimum(column("distance_m", length), length),
        ((column("flow_lps") + column("k_lps")) * LPS + nozzles) * is_open,
        exponent=column("exponent", 0.5),
        fixed=fixed,
        compensates_from=column("compensates_from_m", DEFAULT_COMPENSATION_HEAD),
        regulator=regulator,
        regulator_loss=of_regulator("loss_m") * np.isfinite(regulator),
        regulator_min_flow=of_regulator("min_flow_lps") * LPS,
        regulator_max_flow=of_regulator("max_flow_lps", np.inf) * LPS,
        drop=column("drop_m"),
        boost=column("booster_m"),
        loss_coefficient=column("loss_coefficient"),
        equivalent_length=column("equivalent_length_m"),
    )


def regulator_names(specs: Sequence[OutletSpec], shared: Fittings) -> list[str | None]:
    return [spec.regulator or (None if getattr(spec, "end_gun", False) else shared.regulator) for spec in specs]


def in_order(design: LineDesign) -> list[Any]:
    """The outlets from the inlet outward."""
    return sorted(design.outlets, key=lambda outlet: np.inf if outlet.distance_m is None else outlet.distance_m)


def line_of(design: LineDesign) -> Line:
    """The design as a pipe that lies on the ground."""
    pipes, riser = pipes_of(design), None
    if design.riser:
        bore = (design.riser.inner_diameter_mm or design.pipes[0].inner_diameter_mm) * MM
        riser = Riser(design.riser.height_m, bore, float(pipes.roughness[0]), design.riser.bend_loss_coefficient)
    return Line(
        pipes,
        outlets_of(in_order(design), design.every_outlet, float(pipes.ends[-1]), design.catalogue),
        design.friction,
        ground_of(design.ground),
        riser,
        design.velocity_head,
        design.water_temperature_c,
    )
