"""A dealer's chart beside the package that Caudal would choose for the same outlets."""

from dataclasses import dataclass

import numpy as np

from hydraulics.analysis import analyse
from hydraulics.formats.dealer_chart import DealerChart
from hydraulics.formats.equipment import Library
from hydraulics.formats.headers import FLOW, PRESSURE
from hydraulics.formats.pivot_design import Package, PivotDesign
from hydraulics.messages import InputError, Measure, Message, phrase
from hydraulics.messages import gettext_noop as _
from hydraulics.pivot.machine import Machine
from hydraulics.pivot.package import cleared
from hydraulics.pivot.result import PivotResult
from hydraulics.table import Table
from hydraulics.units import LPS, MM, tidy


def _models(machine: Machine) -> list[object]:
    return [phrase(_("Plug")) if outlet.plugged else outlet.sprinkler for outlet in machine.design.outlets]


def _nozzles(machine: Machine) -> list[object]:
    """Each outlet's nozzle with its second one, by number where they have numbers."""
    found: list[object] = []
    for outlet, model in zip(machine.design.outlets, machine.models, strict=True):
        if not (model and outlet.nozzle_mm) or outlet.plugged:
            found.append(None)
            continue
        second = model.second_of(outlet.second_nozzle_mm)
        one, other = (model.number(size) or Measure(size * MM, "nozzle") for size in (outlet.nozzle_mm, second))
        found.append(phrase("%(one)s + %(other)s" if second else "%(one)s", one=one, other=other))
    return found


@dataclass(frozen=True, eq=False)
class Comparison:
    """`ours` is None where no package could be chosen, and `why_not` then says why."""

    chart: DealerChart
    theirs: PivotResult
    ours: PivotResult | None
    why_not: Message | None = None

    @property
    def sides(self) -> list[tuple[str, PivotResult]]:
        return [(_("The chart's nozzles"), self.theirs), *([(_("Caudal's package"), self.ours)] if self.ours else [])]

    def summary(self) -> Table:
        columns = [(_("Package"), "text"), (_("Inlet flow"), "flow"), (_("Inlet pressure"), "pressure")]
        columns += [
            (_("Last outlet"), "pressure"),
            (_("CU"), "percent"),
            (_("DU"), "percent"),
            (_("Changes of model"), "count"),
        ]
        table = Table(_("Side by side"), columns, notes=[self.why_not] if self.why_not else [])
        for name, result in self.sides:
            solution, even = result.solution, result.evenness
            models = [model.name for model in result.machine.models if model and model.role == "sprinkler"]
            changes = sum(one != other for one, other in zip(models, models[1:], strict=False))
            numbers = solution.inlet_flow, float(solution.inlet_pressure), solution.end_pressure
            table.add(phrase(name), *numbers, even and even.cu, even and even.du, changes)
        return table

    def by_outlet(self) -> Table:
        machine, solution = self.theirs.machine, self.theirs.solution
        columns = [
            (_("Outlet"), "count", np.arange(1, len(machine.distance) + 1).tolist()),
            (_("Distance"), "height", machine.distance),
            (_("Chart's model"), "text", _models(machine)),
            (_("Chart's nozzle"), "text", _nozzles(machine)),
            (_("Printed flow"), "outlet_flow", self.chart.printed(FLOW)),
            (_("Calculated flow"), "outlet_flow", solution.outlet_flow),
            (_("Printed pressure"), "pressure", self.chart.printed(PRESSURE)),
            (_("Calculated pressure"), "pressure", solution.outlet_pressure),
        ]
        if self.ours:
            columns += [
                (_("Our model"), "text", _models(self.ours.machine)),
                (_("Our nozzle"), "text", _nozzles(self.ours.machine)),
                (_("Our flow"), "outlet_flow", self.ours.solution.outlet_flow),
                (_("Our pressure"), "pressure", self.ours.solution.outlet_pressure),
            ]
        return Table.of_columns(_("Outlet by outlet"), columns).without_empty_columns()


def compare(chart: DealerChart, fitted: PivotDesign, library: Library) -> Comparison:
    """`fitted` carries the chart's nozzles. With no package of its own, the chart's models are the ones allowed."""
    theirs = analyse(fitted, library)
    assert isinstance(theirs, PivotResult)
    design, used = theirs.machine.design, [model for model in theirs.machine.models if model]
    own = design.package or Package()
    allowed = {
        key: getattr(own, key) or sorted({model.name for model in used if model.role == role})
        for key, role in (("sprinklers", "sprinkler"), ("end_guns", "end gun"))
    }
    flow = design.design_flow_lps or tidy(theirs.solution.inlet_flow / LPS)
    changes = {"package": own.model_copy(update=allowed), "design_flow_lps": flow}
    try:
        ours = analyse(cleared(design, everything=True).model_copy(update=changes), library)
    except InputError as error:
        return Comparison(chart, theirs, None, error.problems[0].message)
    assert isinstance(ours, PivotResult)
    return Comparison(chart, theirs, ours)
