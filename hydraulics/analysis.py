"""The one way from a design to its result, for pages, commands and scripts alike."""

from hydraulics.formats.design_file import AnyDesign
from hydraulics.formats.pivot_design import PivotDesign
from hydraulics.formats.to_line import inlet_of, line_of
from hydraulics.line import solve
from hydraulics.line.result import LineResult
from hydraulics.pivot.machine import Machine, laid_out
from hydraulics.pivot.result import PivotResult

Result = LineResult | PivotResult


def analyse(design: AnyDesign) -> Result:
    """The checked result, or InputError with the reason why there is none."""
    if isinstance(design, PivotDesign):
        machine = Machine(design)
        return PivotResult(solve(machine.line, inlet_of(design.inlet)), machine)
    return LineResult(solve(line_of(design), inlet_of(design.inlet)))


def completed(design: AnyDesign) -> AnyDesign:
    """The design as it is stored and exported, with nothing left to be worked out again."""
    return laid_out(design) if isinstance(design, PivotDesign) else design
