"""What the pivot page draws."""

from typing import Any

from designs.lines.forms import inlet_now
from designs.pivots import figures, study_figures, water_figures
from designs.pivots.package_form import nozzle_text
from hydraulics.pivot.result import PivotResult
from hydraulics.units import Units


def context(result: PivotResult, units: Units) -> dict[str, Any]:
    machine = result.machine
    return {
        "figures": figures.hydraulics(result, units),
        "inlet_now": inlet_now(result.solution, units),
        "water_figures": water_figures.figures(result, units),
        "study_figures": study_figures.figures(result, units),
        "shortcut_figures": figures.shortcuts(result, units),
        "chart_outlets": [
            [one.sprinkler or "", nozzle_text(model, one.nozzle_mm or 0, units) if model else "", one.plugged]
            for one, model in zip(machine.design.outlets, machine.models, strict=True)
        ],
    }
