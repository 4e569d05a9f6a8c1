"""A solved pivot, arranged for reading."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.line.result import LineResult
from hydraulics.messages import Measure, Message, phrase
from hydraulics.messages import gettext_noop as _
from hydraulics.pivot import shortcuts
from hydraulics.pivot.machine import Machine
from hydraulics.table import Fact, Table
from hydraulics.units import LPS


@dataclass(eq=False)
class PivotResult(LineResult):
    machine: Machine

    @cached_property
    def required_flow(self) -> Floats | None:
        """Each outlet's share of the design flow, if there is one."""
        stated = self.machine.design.design_flow_lps
        return self.machine.shares * stated * LPS if stated else None

    @cached_property
    def estimates(self) -> list[shortcuts.Estimate]:
        return shortcuts.compare(self.solution)

    @property
    def shortcut_notes(self) -> list[Message]:
        return list(shortcuts.range_notes(self.solution, self.machine.design.is_citrus, self.machine.throw > 0))

    def facts(self) -> list[Fact]:
        machine = self.machine
        size = phrase(
            _("%(length)s of pipe, %(count)s outlets"),
            length=Measure(machine.length, "length"),
            count=int(machine.is_open.sum()),
        )
        return [*super().facts(), Fact(_("Area of the circle"), Measure(machine.wetted_area, "area"), size)]

    def shortcut_table(self) -> Table:
        table = Table(
            _("Exact answer and shortcuts"),
            [
                (_("Method"), "text"),
                ("F", "factor"),
                (_("Head loss"), "fine_pressure"),
                (_("Error in head loss"), "percent"),
                (_("Worst error in pressure"), "fine_pressure"),
            ],
            notes=self.shortcut_notes,
        )
        for one in self.estimates:
            errors = (None, None) if one.key == "exact" else (one.head_loss_error, one.worst_pressure_error)
            table.add(one.name, one.f, one.head_loss, *errors)
        return table

    def outlet_table(self) -> Table:
        machine, solution = self.machine, self.solution
        table = Table(
            _("Outlets"),
            [
                (_("Outlet"), "text"),
                (_("Distance"), "height"),
                (_("Pipe pressure"), "pressure"),
                (_("Required flow"), "outlet_flow"),
                (_("Flow"), "outlet_flow"),
            ],
        )
        tower_pressure = solution.pressure_at(machine.towers)
        for span in range(len(machine.design.pipes)):
            for i in np.flatnonzero(machine.span == span).tolist():
                name = phrase(_("End gun")) if machine.is_gun[i] else i + 1
                flows = None if self.required_flow is None else self.required_flow[i], solution.outlet_flow[i]
                table.add(name, machine.distance[i], solution.outlet_pressure[i], *flows)
            if span < len(machine.towers):
                tower = phrase(_("Tower %(number)s"), number=span + 1)
                table.add(tower, machine.towers[span], tower_pressure[span], None, None, style="tower")
        return table.without_empty_columns()

    def tables(self) -> list[Table]:
        return [self.shortcut_table(), self.outlet_table()]

    def as_json(self) -> dict[str, Any]:
        result = super().as_json()
        if self.required_flow is not None:
            for outlet, required in zip(result["outlets"], self.required_flow, strict=True):
                outlet["required_flow_lps"] = required / LPS
        result["shortcuts"] = [
            {"method": one.key, "f": one.f, "head_loss_m": one.head_loss, "error_percent": 100 * one.head_loss_error}
            for one in self.estimates
        ]
        result["shortcut_notes"] = [{"code": note.code, "message": str(note)} for note in self.shortcut_notes]
        return result
