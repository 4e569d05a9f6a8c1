"""What a plain line's page draws."""

from typing import Any

from designs.lines.figures import figures
from designs.lines.forms import inlet_now
from hydraulics.line.result import LineResult
from hydraulics.units import Units


def context(result: LineResult, units: Units) -> dict[str, Any]:
    return {"figures": figures(result, units), "inlet_now": inlet_now(result.solution, units)}
