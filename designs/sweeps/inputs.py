"""The inputs that the sweep page offers, with their titles and units."""

import re
from typing import Any, get_args

from catalogue.models import offered
from hydraulics.drip.quick import BARBS
from hydraulics.formats.design_file import AnyDesign
from hydraulics.formats.line_design import length_of
from hydraulics.line.friction import Law
from hydraulics.messages import gettext_noop as _
from hydraulics.messages import phrase
from hydraulics.sweep.changes import OUTER_BORE, OUTER_FROM, Document
from hydraulics.sweep.checks import why_idle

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
    "every_outlet.regulator_loss_m": (_("Regulator loss"), "pressure"),
    "every_outlet.drop_m": (_("Drop length"), "height"),
    "every_outlet.loss_coefficient": (_("Local loss, K"), "number"),
    "every_outlet.equivalent_length_m": (_("Equivalent length"), "height"),
    "friction": (_("Friction law"), "text"),
    "water_temperature_c": (_("Water temperature"), "temperature"),
}
# Offered where the design has the first part of the key.
_WHERE_PRESENT = {
    "layout.spacing_m": (_("Spacing"), "height"),
    "layout.row_spacing_m": (_("Row spacing"), "height"),
    "layout.first_row_m": (_("First row at"), "height"),
    "layout.drop_offset_m": (_("Drop offset"), "height"),
    "riser.height_m": (_("Riser height"), "height"),
    "riser.inner_diameter_mm": (_("Riser bore"), "bore"),
    "riser.bend_loss_coefficient": (_("Riser bend, K"), "number"),
    "inlet.pump.name": (_("Pump"), "text"),
    "inlet.pump.lift_m": (_("Lift to the inlet"), "height"),
    "inlet.pump.speed_percent": (_("Pump speed"), "percent"),
    "inlet.pump.supply.length_m": (_("Supply pipe's length"), "length"),
    "inlet.pump.supply.inner_diameter_mm": (_("Supply pipe's bore"), "bore"),
    "emitter.nominal_pressure_m": (_("Nominal pressure"), "pressure"),
    "emitter.connection": (_("Connection"), "text"),
    "block.rows": (_("Rows"), "whole"),
    "block.row_spacing_m": (_("Row spacing"), "height"),
    "block.inner_diameter_mm": (_("Manifold's bore"), "bore"),
    "block.slope_percent": (_("Manifold's slope"), "percent"),
    "block.inlet_pressure_m": (_("Block inlet pressure"), "pressure"),
    "emitter.flow_lph": (_("Nominal flow"), "drip_flow"),
    "emitter.exponent": (_("Exponent x"), "number"),
}
_DRIP = {
    "inner_diameter_mm": (_("Bore"), "bore"),
    "mean_pressure_m": (_("Mean pressure"), "pressure"),
    "count": (_("Drippers"), "whole"),
    "spacing_m": (_("Spacing"), "height"),
    "dripper": (_("Dripper"), "text"),
    **{key: _PIPE[key] for key in ("length_m", "slope_percent", "friction", "water_temperature_c")},
    "tolerance_m": (_("Tolerance"), "pressure"),
    "hazen_williams_c": ("C", "number"),
    "roughness_mm": (_("Roughness"), "roughness"),
}
_SPRINKLER = {"sprinkler": (_("Sprinkler"), "text")}
# The shelf whose names each of these takes.
_SHELF_OF = {
    "sprinkler": "sprinklers",
    "dripper": "drippers",
    "every_outlet.regulator": "regulators",
    "inlet.pump.name": "pumps",
}


_GUN = {"throw_m": (_("End gun's effective throw"), "length"), "booster_m": (_("Booster pump adds"), "pressure")}
_OF_ONE_PIPE = {
    "inner_diameter_mm": (_("Bore of span %(number)s"), "bore"),
    "length_m": (_("Length of span %(number)s"), "length"),
}
MOST_PIPES_OFFERED = 30


def describe(key: str) -> tuple[Any, str]:
    """The title and the kind of unit. A key that the page does not offer, from the API, is its own title."""
    if (found := re.fullmatch(r"pipes\.(\d+)\.(\w+)", key)) and found[2] in _OF_ONE_PIPE:
        title, kind = _OF_ONE_PIPE[found[2]]
        return phrase(title, number=int(found[1]) + 1), kind
    if (found := re.fullmatch(r"outlets\.\d+\.(\w+)", key)) and found[1] in _GUN:
        return _GUN[found[1]]
    return (_PIPE | _WHERE_PRESENT | _DRIP | _SPRINKLER).get(key, (key, "number"))


def _at(document: Any, key: str) -> Any:
    for step in key.replace("*", "0").split("."):
        document = document[int(step)] if isinstance(document, list) else (document or {}).get(step)
    return document


def value_now(document: Document, key: str) -> Any:
    """The design's own value, where it has one."""
    if "pipes" in document and key in ("length_m", OUTER_BORE):
        return length_of(document) if key == "length_m" else document["pipes"][-1]["inner_diameter_mm"]
    return _at(document, key)


def names_for(key: str) -> list[str]:
    """What an input that is not a number can be."""
    if key in _SHELF_OF:
        return [name for name, entry in offered(_SHELF_OF[key]).items() if getattr(entry, "role", "") != "end gun"]
    return {"friction": list(get_args(Law)), "emitter.connection": list(BARBS)}.get(key, [])


def offered_keys(design: AnyDesign) -> list[str]:
    document = design.document()
    present = [key for key in _WHERE_PRESENT if _at(document, key if "layout" in key else key.rpartition(".")[0])]
    if design.kind == "drip":
        keys = [*_DRIP, *present]
    else:
        count = min(len(design.pipes), MOST_PIPES_OFFERED)
        gun = [f"outlets.{len(design.outlets) - 1}.{key}" for key in _GUN] if getattr(design, "gun", None) else []
        each = [key for key in _OF_ONE_PIPE if key != "length_m" or "layout" in document]
        keys = [*_PIPE, *_SPRINKLER, *present, *gun, *(f"pipes.{at}.{key}" for key in each for at in range(count))]
    # Choosing nozzles afresh, or another dripper, gives these two an effect.
    revived = ("design_flow_lps", "inner_diameter_mm")
    return [key for key in keys if key in revived or not why_idle(design, document, key, [key])]
