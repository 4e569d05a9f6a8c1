"""The inputs that a reader needs to check a report, beyond those in its other tables."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext_noop as _

from hydraulics.analysis import Result
from hydraulics.drip.result import DripResult
from hydraulics.field.readings import Conditions
from hydraulics.formats.schema import Part, key_unit
from hydraulics.messages import Measure

# Each key with its title and its kind of unit. What a design does not have is left out.
Keys = dict[str, tuple[str, str]]
PIPE: Keys = {
    "design_flow_lps": (_("Design flow"), "flow"),
    "inlet.pump.name": (_("Pump"), "text"),
    "inlet.pump.lift_m": (_("Lift to the inlet"), "height"),
    "inlet.pump.speed_percent": (_("Pump speed"), "percent"),
    "inlet.pump.supply.length_m": (_("Supply pipe's length"), "length"),
    "inlet.pump.supply.inner_diameter_mm": (_("Supply pipe's bore"), "bore"),
    "riser.height_m": (_("Riser height"), "height"),
    "gun.booster_m": (_("Booster pump adds"), "pressure"),
    "last_tower_speed_m_per_min": (_("Last tower's speed at 100%"), "speed"),
    "layout.row_spacing_m": (_("Row spacing"), "height"),
    "layout.strip_width_m": (_("Strip width"), "height"),
    "layout.tree_spacing_m": (_("Tree spacing"), "height"),
    "agronomy.peak_use_mm_per_day": (_("Peak crop use"), "daily_depth"),
    "agronomy.intake_mm_per_h": (_("Intake rate after 1 hour"), "rate"),
    "agronomy.slope_percent": (_("Slope, for runoff"), "percent"),
    "agronomy.root_zone_mm": (_("Water the root zone holds"), "depth"),
    "economics.hours_a_year": (_("Hours run a year"), "whole"),
    "economics.tariff": (_("Price of a kWh"), "number"),
    "economics.interest_percent": (_("Interest"), "percent"),
    "economics.life_years": (_("Life in years"), "whole"),
}
EMITTER: Keys = {
    "name": (_("Dripper"), "text"),
    "flow_lph": (_("Nominal flow"), "drip_flow"),
    "nominal_pressure_m": (_("Nominal pressure"), "pressure"),
    "exponent": (_("Exponent x"), "hundredths"),
}
DRIP: Keys = {
    "mean_pressure_m": (_("Mean pressure"), "pressure"),
    "block.rows": (_("Rows"), "whole"),
    "block.sides": (_("Sides of the manifold"), "whole"),
    "block.row_spacing_m": (_("Row spacing"), "height"),
    "block.slope_percent": (_("Manifold's slope"), "percent"),
}
CONDITIONS: Keys = {
    "inlet_pressure_m": (_("Inlet pressure"), "pressure"),
    "flow_lps": (_("Inlet flow"), "flow"),
    "timer_percent": (_("Timer setting"), "percent"),
    "wind_m_per_s": (_("Wind"), "velocity"),
    "gauge_accuracy_m": (_("Gauge accuracy, ±"), "pressure"),
}
Inputs = list[tuple[str, object]]


def _given(part: Part, keys: Keys) -> Iterator[tuple[str, object]]:
    for key, (title, kind) in keys.items():
        value: Any = part
        for step in key.split("."):
            value = getattr(value, step, None)
        if value is not None:
            yield title, value if kind == "text" else Measure(value * key_unit(key), kind)


def of_design(result: Result) -> Inputs:
    if isinstance(result, DripResult):
        slope = _("Slope, uphill positive"), Measure(result.lateral.slope, "percent")
        return [*_given(result.lateral.emitter, EMITTER), slope, *_given(result.design, DRIP)]
    line = result.solution.line
    title, kind = ("C", "tenths") if line.friction == "hazen-williams" else (_("Roughness"), "roughness")
    walls = [] if line.friction == "blasius" else sorted(set(line.pipes.roughness.tolist()))[:6]
    return [*((title, Measure(wall, kind)) for wall in walls), *_given(result.design, PIPE)]


def of_survey(conditions: Conditions, baseline: str) -> Inputs:
    return [*_given(conditions, CONDITIONS), *([(_("Baseline can test"), baseline)] if baseline else [])]
