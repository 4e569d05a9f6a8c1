"""A solved pivot, arranged for reading."""

from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.formats.to_line import pump_of
from hydraulics.line.result import LineResult
from hydraulics.messages import Measure, Message, phrase
from hydraulics.messages import gettext_noop as _
from hydraulics.pivot import chart, shortcuts
from hydraulics.pivot.checks import check_inputs, check_nozzles
from hydraulics.pivot.circle import Circle
from hydraulics.pivot.cover import Cover, Evenness, cover_of
from hydraulics.pivot.least_cost import LeastCost
from hydraulics.pivot.machine import Machine
from hydraulics.pivot.watering import Watering
from hydraulics.pumping import Pumping
from hydraulics.table import Fact, Table
from hydraulics.units import LPS


@dataclass(eq=False)
class PivotResult(LineResult):
    machine: Machine

    @cached_property
    def required_flow(self) -> Floats | None:
        """With nozzles but no design flow, the shares are of the flow that enters."""
        machine = self.machine
        if machine.required_flow is None and machine.has_sprinkler.any():
            return machine.shares * self.solution.inlet_flow
        return machine.required_flow

    @cached_property
    def cover(self) -> Cover | None:
        return cover_of(self.machine, self.solution.outlet_flow)

    @cached_property
    def evenness(self) -> Evenness | None:
        """Over the design's stated range, with the gun left out."""
        stated, length = self.machine.design.uniformity_range, self.machine.length
        if not self.cover:
            return None
        return self.cover.evenness(stated.from_percent / 100 * length, stated.to_percent / 100 * length)

    @cached_property
    def watering(self) -> Watering:
        return Watering(self.machine, self.solution.outlet_flow)

    @cached_property
    def circle(self) -> Circle | None:
        return Circle(self.machine, self.solution) if self.machine.design.circle else None

    @cached_property
    def least_cost(self) -> LeastCost | None:
        return LeastCost(self.machine.design, self.solution) if self.machine.design.economics else None

    @cached_property
    def pumping(self) -> Pumping | None:
        pump, circle, timer = pump_of(self.design), self.circle, self.watering.timer
        solutions, bearings = (
            (circle.solutions, np.radians(circle.bearings).tolist()) if circle else ([self.solution], [])
        )
        return Pumping(pump, solutions, bearings, timer[0].time if timer else None) if pump else None

    @cached_property
    def warnings(self) -> list[Message]:
        studies = [one.warnings() for one in (self.circle, self.pumping) if one]
        checks = check_inputs(self.machine), check_nozzles(self.machine, self.solution), self.watering.warnings()
        return [*chain(self.solution.warnings, *checks, *studies)]

    def study_tables(self) -> list[Table]:
        return [one.table() for one in (self.least_cost, self.circle, self.pumping) if one]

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
        facts = [
            *super().facts(),
            Fact(_("Area watered"), Measure(self.circle.area if self.circle else self.watering.area, "area"), size),
        ]
        if even := self.evenness:
            span = phrase(
                _("from %(start)s to %(end)s"), start=Measure(even.start, "length"), end=Measure(even.end, "length")
            )
            facts.append(Fact(_("Uniformity, CU"), Measure(even.cu, "percent"), span))
            facts.append(Fact(_("Low quarter, DU"), Measure(even.du, "percent")))
        return [*facts, *chain(*(one.facts() for one in (self.watering, self.circle, self.least_cost) if one))]

    def uniformity_table(self) -> Table:
        columns = [
            (_("Range"), "text"),
            (_("From"), "length"),
            (_("To"), "length"),
            (_("CU"), "percent"),
            (_("DU"), "percent"),
        ]
        table, machine = Table(_("Uniformity"), columns), self.machine
        if self.cover and self.evenness:
            table.add(phrase(_("Stated range")), *self.evenness)
            whole = _("Whole pipe, gun off") if machine.throw else _("Whole pipe")
            table.add(phrase(whole), *self.cover.evenness(0.0, float(machine.length)))
            if self.cover.gun.any():
                table.add(phrase(_("Whole circle, gun on")), *self.cover.evenness(0.0, machine.wetted_radius, True))
            table.notes.append(phrase(_("Heermann and Hein, in still air. 90 is excellent, 85 good and 80 fair.")))
        return table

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
            notes=self.shortcut_notes if self.estimates else [],
        )
        for one in self.estimates:
            errors = (None, None) if one.key == "exact" else (one.head_loss_error, one.worst_pressure_error)
            table.add(one.name, one.f, one.head_loss, *errors)
        return table

    def sprinkler_chart(self) -> Table:
        return chart.sprinkler_chart(self.machine, self.solution, self.required_flow)

    def span_totals(self) -> Table:
        return chart.span_totals(self.machine, self.solution, self.required_flow)

    def parts_list(self) -> Table:
        return chart.parts_list(self.machine)

    def tables(self) -> list[Table]:
        water = [self.uniformity_table(), self.watering.timer_table()]
        return [
            self.shortcut_table(),
            *water,
            *self.study_tables(),
            self.span_totals(),
            self.sprinkler_chart(),
            self.parts_list(),
        ]

    def as_json(self) -> dict[str, Any]:
        result = super().as_json()
        if self.required_flow is not None:
            for outlet, required in zip(result["outlets"], self.required_flow, strict=True):
                outlet["required_flow_lps"] = required / LPS
        reach = self.machine.wetted_radii(self.solution.outlet_flow)
        for outlet, spec, radius in zip(result["outlets"], self.machine.design.outlets, reach, strict=True):
            if spec.plugged:
                outlet["plugged"] = True
            elif spec.sprinkler:
                outlet |= {"sprinkler": spec.sprinkler, "nozzle_mm": spec.nozzle_mm, "wetted_radius_m": radius}
        if even := self.evenness:
            result["uniformity"] = {"cu_percent": 100 * even.cu, "du_percent": 100 * even.du}
            result["uniformity"] |= {"from_m": even.start, "to_m": even.end}
        result |= self.watering.as_json()
        result |= {key: one.as_json() for key, one in (("circle", self.circle), ("least_cost", self.least_cost)) if one}
        result["shortcuts"] = [
            {"method": one.key, "f": one.f, "head_loss_m": one.head_loss, "error_percent": 100 * one.head_loss_error}
            for one in self.estimates
        ]
        result["shortcut_notes"] = [note.as_json() for note in self.shortcut_notes]
        return result
