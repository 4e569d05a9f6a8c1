"""The inputs that the sweep page offers, with their titles and units."""

import re
from typing import Any

from hydraulics.messages import gettext_noop as _
from hydraulics.messages import phrase
from hydraulics.sweep.changes import OUTER_BORE, OUTER_FROM

_PIPE = {
    "inlet.pressure_m": (_("Inlet pressure"), "pressure"),
    "inlet.end_pressure_m": (_("Pressure at the last outlet"), "pressure"),
    "inlet.min_pressure_m": (_("Least pressure allowed anywhere"), "pressure"),
    "inlet.flow_lps": (_("Inlet flow"), "flow"),
    "design_flow_lps": (_("Design flow"), "flow"),
    "pipes.*.inner_diameter_mm": (_("Bore of every pipe"), "bore"),
    OUTER_BORE: (_("Outer bore"), "bore"),
    OUTER_FROM: (_("First span of the outer bore"), "whole"),
    "pipes.*.hazen_williams_c": ("C", "number"),
    "pipes.*.roughness_mm": (_("Roughness"), "roughness"),
    "length_m": (_("Length"), "length"),
    "slope_percent": (_("Slope, uphill positive"), "percent"),
    "every_outlet.regulator_m": (_("Regulator setting"), "pressure"),
    "every_outlet.regulator": (_("Regulator model"), "text"),
    "every_outlet.drop_m": (_("Drop length"), "height"),
    "every_outlet.loss_coefficient": (_("Local loss, K"), "number"),
    "water_temperature_c": (_("Water temperature"), "temperature"),
}
# Offered where the design has the first part of the key.
_WHERE_PRESENT = {
    "layout.spacing_m": (_("Spacing"), "height"),
    "layout.row_spacing_m": (_("Row spacing"), "height"),
    "riser.height_m": (_("Riser height"), "height"),
    "inlet.pump.name": (_("Pump"), "text"),
    "inlet.pump.lift_m": (_("Lift to the inlet"), "height"),
    "inlet.pump.speed_percent": (_("Pump speed"), "percent"),
    "emitter.flow_lph": (_("Nominal flow"), "drip_flow"),
    "emitter.exponent": (_("Exponent x"), "number"),
}
_DRIP = {
    "inner_diameter_mm": (_("Bore"), "bore"),
    "mean_pressure_m": (_("Mean pressure"), "pressure"),
    "count": (_("Drippers"), "whole"),
    "spacing_m": (_("Spacing"), "height"),
    "dripper": (_("Dripper"), "text"),
    **{key: _PIPE[key] for key in ("length_m", "slope_percent", "water_temperature_c")},
}
_SPRINKLER = {"sprinkler": (_("Sprinkler"), "text")}
# The shelf whose names each of these takes.
SHELF_OF = {
    "sprinkler": "sprinklers",
    "dripper": "drippers",
    "every_outlet.regulator": "regulators",
    "inlet.pump.name": "pumps",
}


def describe(key: str) -> tuple[Any, str]:
    if found := re.fullmatch(r"pipes\.(\d+)\.inner_diameter_mm", key):
        return phrase(_("Bore of span %(number)s"), number=int(found[1]) + 1), "bore"
    return (_PIPE | _WHERE_PRESENT | _DRIP | _SPRINKLER).get(key, (key, "number"))


def offered_keys(document: dict[str, Any]) -> list[str]:
    def is_present(key: str) -> bool:
        *parents, last = key.split(".")
        part = document
        for step in parents:
            part = part.get(step, {})
        return bool(part) and (last in part or parents[0] != "layout")

    present = [key for key in _WHERE_PRESENT if is_present(key)]
    if document["kind"] == "drip":
        return [*_DRIP, *present]
    spans = [f"pipes.{index}.inner_diameter_mm" for index in range(min(len(document["pipes"]), 30))]
    return [*_PIPE, *(_SPRINKLER if document["kind"] == "pivot" else ()), *present, *spans]
