"""Measured outlet flows: the pressures that they imply, and the outlets that are worn or blocked."""

from dataclasses import replace
from typing import Any

import numpy as np

from hydraulics import uniformity
from hydraulics.field.errors import Errors
from hydraulics.field.gauges import counted
from hydraulics.field.readings import Readings
from hydraulics.field.regressions import VARIABLES, Regression
from hydraulics.field.subject import Subject
from hydraulics.line import Inlet, solve
from hydraulics.messages import Measure, Message, phrase
from hydraulics.messages import gettext_noop as _
from hydraulics.table import Fact, Table
from hydraulics.units import LPS, METRIC

# Against what the outlet should give at the pressure it has.
WORN, PARTLY_BLOCKED, BLOCKED = 1.1, 0.85, 0.4
STATES = {"worn": _("Worn or too large"), "partly_blocked": _("Partly blocked"), "blocked": _("Blocked")}


class FlowResult:
    """An outlet with no reading keeps its design law. Several readings at one outlet are averaged."""

    def __init__(self, readings: Readings, subject: Subject) -> None:
        self.all, self.subject, self.readings = readings, subject, readings.only(readings.taken)
        line, self.outlet = subject.solution.line, subject.nearest_outlet(self.readings.distance)
        outlets, count = line.outlets, np.bincount(self.outlet, minlength=len(line.outlets))
        self.measured = read = count > 0
        self.flow = np.bincount(self.outlet, self.readings.value, len(outlets)) / np.maximum(count, 1)
        found = replace(outlets, k=np.where(read, self.flow, outlets.k), fixed=outlets.fixed | read)
        self.rebuilt = solve(replace(line, outlets=found), Inlet("pressure", subject.solution.inlet_pressure))
        self.expected = line.grid.discharge.flow(self.rebuilt.pressure + line.grid.gain)[0][line.grid.outlet_nodes]
        self.errors = Errors.of(self.flow[read], self.expected[read])
        limits = [self.flow < BLOCKED * self.expected, self.flow < PARTLY_BLOCKED * self.expected]
        states = np.select([*limits, self.flow > WORN * self.expected], ["blocked", "partly_blocked", "worn"], "")
        self.faults = {index: str(states[index]) for index in np.flatnonzero(read & (states != "")).tolist()}

        used = read & ~subject.pivot.machine.is_gun if subject.pivot else read
        variables = self.flow, outlets.distance, self.rebuilt.flow[line.grid.outlet_nodes]
        fits = (
            Regression.fit(key, x[used], self.rebuilt.outlet_pressure[used], bool(subject.drip))
            for key, x in zip(VARIABLES, variables, strict=True)
        )
        self.regressions = {fit.key: fit for fit in fits if fit}
        self.warnings: list[Message] = []
        if missing := int((~read & (outlets.k > 0)).sum()):
            text = _("%(count)s outlets have no reading, so the rebuilt pressures take them as designed.")
            self.warnings.append(Message("outlets_not_read", text, count=missing))

    def facts(self) -> list[Fact]:
        facts = [
            Fact(_("Outlets to look at"), len(self.faults)),
            Fact(_("Inlet flow"), Measure(self.rebuilt.inlet_flow, "lateral_flow" if self.subject.drip else "flow")),
            Fact(_("Last outlet"), Measure(self.rebuilt.end_pressure, "pressure"), phrase(_("rebuilt from the flows"))),
            Fact("MAPE", Measure(self.errors.mape, "percent"), phrase(_("of the flows"))),
            counted(self.all),
        ]
        if self.subject.drip:
            flows = self.readings.value
            facts.insert(0, Fact(_("Field emission uniformity"), Measure(uniformity.low_quarter(flows), "percent")))
            facts.insert(1, Fact(_("Uniformity, CU"), Measure(uniformity.coefficient(flows), "percent")))
        return facts

    @property
    def flow_kind(self) -> str:
        return "drip_flow" if self.subject.drip else "outlet_flow"

    def tables(self) -> list[Table]:
        distance = self.rebuilt.line.outlets.distance
        columns = [(_("Outlet"), "count"), (_("Distance"), "length"), (_("Pipe pressure"), "pressure")]
        columns += [(_("Measured"), self.flow_kind), (_("By the chart"), self.flow_kind), (_("State"), "text")]
        repairs, every = Table(_("Repairs"), columns), Table(_("Readings"), columns)
        for i in np.flatnonzero(self.measured).tolist():
            state = phrase(STATES[self.faults[i]]) if i in self.faults else None
            row = i + 1, distance[i], self.rebuilt.outlet_pressure[i], self.flow[i], self.expected[i], state
            for table in (repairs, every) if state else (every,):
                table.add(*row, style="bad" if state and table is every else "")
        fits = Table(
            _("Regressions of pressure"),
            [(_("On"), "text"), (_("Equation"), "text"), ("R²", "number"), ("Epm", "fine_percent")],
        )
        for key, fit in self.regressions.items():
            fits.add(phrase(VARIABLES[key][0]), fit.equation, fit.errors.r2, fit.errors.mape)
        return [repairs, fits, every]

    def as_json(self) -> dict[str, Any]:
        distance, pressure = self.rebuilt.line.outlets.distance, self.rebuilt.outlet_pressure
        return {
            **self.all.counts(),
            "mape_percent": 100 * self.errors.mape,
            **(
                {"emission_uniformity_percent": 100 * uniformity.low_quarter(self.readings.value)}
                if self.subject.drip
                else {}
            ),
            "outlets": [
                {
                    "distance_m": distance[i],
                    "pressure_m": pressure[i],
                    "flow_lps": self.flow[i] / LPS,
                    "state": self.faults.get(i, "sound"),
                }
                for i in np.flatnonzero(self.measured).tolist()
            ],
            "regressions": {
                key: {
                    "coefficients": fit.coefficients(METRIC),
                    "r2": fit.errors.r2,
                    "epm_percent": 100 * fit.errors.mape,
                }
                for key, fit in self.regressions.items()
            },
            "warnings": [warning.as_json() for warning in self.warnings],
        }
