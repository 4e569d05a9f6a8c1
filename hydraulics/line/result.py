"""A solved line, arranged for reading."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from hydraulics.formats.line_design import LineDesign
from hydraulics.formats.to_line import in_order, pump_of
from hydraulics.line.solution import Solution
from hydraulics.messages import Measure, Message, phrase
from hydraulics.messages import gettext_noop as _
from hydraulics.pumping import Pumping
from hydraulics.table import Fact, Table
from hydraulics.units import LPS


@dataclass(eq=False)
class LineResult:
    design: LineDesign
    solution: Solution

    @cached_property
    def warnings(self) -> list[Message]:
        return [*self.solution.warnings, *(self.pumping.warnings() if self.pumping else ())]

    @cached_property
    def pumping(self) -> Pumping | None:
        pump = pump_of(self.design)
        return Pumping(pump, [self.solution]) if pump else None

    def facts(self) -> list[Fact]:
        solution = self.solution
        lowest_at = phrase(_("at %(at)s"), at=Measure(solution.min_pressure_at, "length"))
        return [
            Fact(_("Inlet pressure"), Measure(solution.inlet_pressure, "pressure")),
            Fact(_("Inlet flow"), Measure(solution.inlet_flow, "flow")),
            Fact(_("Last outlet"), Measure(solution.end_pressure, "pressure")),
            Fact(_("Lowest pressure"), Measure(solution.min_pressure, "pressure"), lowest_at),
            Fact(_("Head loss"), Measure(solution.head_loss, "pressure")),
            Fact(_("Highest velocity"), Measure(float(solution.velocity.max()), "velocity")),
            *(self.pumping.facts() if self.pumping else ()),
        ]

    def tables(self) -> list[Table]:
        solution = self.solution
        columns = [
            (_("Outlet"), "count"),
            (_("Distance"), "height"),
            (_("Pipe pressure"), "pressure"),
            (_("Flow"), "outlet_flow"),
        ]
        distance = solution.line.outlets.distance
        numbers = range(1, len(distance) + 1)
        rows = zip(numbers, distance, solution.outlet_pressure, solution.outlet_flow, strict=True)
        return [Table(_("Outlets"), columns, list(rows)), *([self.pumping.table()] if self.pumping else [])]

    def as_json(self) -> dict[str, Any]:
        """The result's public keys, as docs/files.md lists them."""
        solution = self.solution
        return {
            "inlet": {"pressure_m": solution.inlet_pressure, "flow_lps": solution.inlet_flow / LPS},
            "head_loss_m": solution.head_loss,
            "min_pressure_m": solution.min_pressure,
            **({"pump": self.pumping.as_json()} if self.pumping else {}),
            "warnings": [warning.as_json() for warning in self.warnings],
            "outlets": self._outlets_json(),
        }

    def _outlets_json(self) -> list[dict[str, Any]]:
        """Outlets that share an `id` are one EPANET node. Among such, a plug with none only carries a local loss."""
        solution, specs = self.solution, in_order(self.design)
        has_ids, found = self.design.kind == "line" and any(spec.id for spec in specs), list[dict[str, Any]]()
        for spec, x, p, q in zip(
            specs, solution.line.outlets.distance, solution.outlet_pressure, solution.outlet_flow, strict=True
        ):
            if has_ids and spec.id and found and found[-1].get("id") == spec.id:
                found[-1]["flow_lps"] += q / LPS
            elif spec.id or not (has_ids and spec.plugged):
                found.append(
                    {"distance_m": x, "pressure_m": p, "flow_lps": q / LPS} | ({"id": spec.id} if spec.id else {})
                )
        return found
