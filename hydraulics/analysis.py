"""The one way from a design to its result, for pages, commands and scripts alike."""

from hydraulics.drip.result import DripResult
from hydraulics.formats.design_file import AnyDesign
from hydraulics.formats.drip_design import DripDesign
from hydraulics.formats.equipment import Library
from hydraulics.formats.equipping import equipped
from hydraulics.formats.pivot_design import PivotDesign
from hydraulics.formats.to_line import inlet_of, line_of
from hydraulics.line import Solution, solve
from hydraulics.line.result import LineResult
from hydraulics.messages import NoSolution
from hydraulics.pivot.machine import Machine, laid_out
from hydraulics.pivot.package import with_package
from hydraulics.pivot.result import PivotResult

Result = LineResult | PivotResult | DripResult


def analyse(design: AnyDesign, library: Library | None = None) -> Result:
    """The checked result, or InputError with the reason why there is none.

    `library` supplies the catalogue entries that the design names and does not carry.
    """
    design = completed(design, library)
    if isinstance(design, PivotDesign):
        machine = with_package(Machine(design))
        return PivotResult(machine.design, solve(machine.line, inlet_of(design)), machine)
    if isinstance(design, DripDesign):
        return DripResult(design)
    return LineResult(design, solve(line_of(design), inlet_of(design)))


def completed(design: AnyDesign, library: Library | None = None) -> AnyDesign:
    """The design with its outlets listed and its catalogue entries copied in."""
    design = equipped(design, library)
    return laid_out(design) if isinstance(design, PivotDesign) else design


def settled(design: AnyDesign, library: Library | None = None) -> AnyDesign:
    """The design as it is stored: completed, and with its nozzles chosen, unless it has no solution."""
    design = completed(design, library)
    try:
        return with_package(Machine(design)).design if isinstance(design, PivotDesign) else design
    except NoSolution:
        return design


def solution_of(result: Result) -> Solution | None:
    """A drip lateral's is that of the bore shown."""
    return result.shown.solution if isinstance(result, DripResult) else result.solution
