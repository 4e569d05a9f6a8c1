"""A pump's operating points, its energy, and what a variable-speed drive would save."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from hydraulics.line import Inlet, Solution, solve
from hydraulics.messages import Measure, Message, phrase
from hydraulics.messages import gettext_noop as _
from hydraulics.pump import Pump
from hydraulics.table import Fact, Table
from hydraulics.units import LPS

# An assumed round figure for the drive's own losses.
DRIVE_EFFICIENCY = 0.97


class Pumping:
    """`solutions` has one entry for each of `bearings`, in radians, or a single one. `time` is for one pass."""

    def __init__(
        self, pump: Pump, solutions: Sequence[Solution], bearings: Sequence[float] = (), time: float | None = None
    ) -> None:
        self.pump, self.solutions, self.bearings, self.time = pump, solutions, bearings, time
        self.flow = np.array([one.inlet_flow for one in solutions])
        self.head, self.power = pump.head(self.flow), np.array([pump.power(flow) for flow in self.flow.tolist()])

    @cached_property
    def slowed(self) -> tuple[Any, Any, Any]:
        """Speed, flow and power with a drive that holds the lowest pressure at the worst bearing's.

        With regulators it holds only what they want, if that is less.
        """
        least = min(one.min_pressure for one in self.solutions)
        outlets = self.solutions[0].line.outlets
        is_open = outlets.k > 0
        is_regulated = np.isfinite(outlets.regulator[is_open]).sum() > 0.9 * is_open.sum()
        found = []
        for one in self.solutions:
            goal = one.min_pressure - max(one.regulator_spare, 0) if is_regulated else least
            needed = solve(one.line, Inlet("min_pressure", goal))
            speed = self.pump.speed_for(needed.inlet_flow, needed.inlet_pressure)
            found.append((speed, needed.inlet_flow, self.pump.power(needed.inlet_flow, speed) / DRIVE_EFFICIENCY))
        speed, flow, power = np.array(found).T
        return speed, flow, power

    @property
    def saving(self) -> float:
        """As a share of the energy, for the same water."""
        _speed, flow, power = self.slowed
        if not (flow.all() and self.power.all()):
            return 0.0
        return float(1 - power.sum() / flow.sum() / (self.power.sum() / self.flow.sum()))

    def facts(self) -> Iterator[Fact]:
        over_the_circle = phrase(_("mean over the circle")) if len(self.solutions) > 1 else None
        yield Fact(_("Pump head"), Measure(float(self.head.mean()), "pressure"), over_the_circle)
        if np.isnan(self.power).any():
            return
        yield Fact(_("Shaft power"), Measure(float(self.power.max()), "power"), phrase(_("at most")))
        if self.time:
            yield Fact(
                _("Energy a turn"), Measure(float(self.power.mean()) * self.time, "energy"), phrase(_("at full speed"))
            )
        saving = Measure(self.saving, "percent") if self.saving > 0 else phrase(_("None"))
        yield Fact(_("A variable-speed drive saves"), saving)

    def warnings(self) -> Iterator[Message]:
        first, last = self.pump.flows[[0, -1]] * self.pump.speed
        if self.flow.min() < first or self.flow.max() > last:
            text = _("The pump runs outside its curve, which covers %(least)s to %(most)s. Its head there is a guess.")
            yield Message("pump_off_curve", text, least=Measure(first, "flow"), most=Measure(last, "flow"))

    def table(self) -> Table:
        columns = [
            (_("Bearing"), "angle", self.bearings if len(self.bearings) else [None]),
            (_("Flow"), "flow", self.flow),
            (_("Pump head"), "pressure", self.head),
            (_("Efficiency"), "percent", self.pump.efficiency(self.flow)),
            (_("Shaft power"), "power", self.power),
            (_("Speed with a drive"), "percent", self.slowed[0]),
            (_("Power with a drive"), "power", self.slowed[2]),
        ]
        return Table.of_columns(_("The pump's operating points"), columns).without_empty_columns()

    def as_json(self) -> dict[str, Any]:
        found = {"flow_lps": self.flow.mean() / LPS, "head_m": self.head.mean(), "power_kw": self.power.max() / 1000}
        found |= {
            "energy_kwh": self.power.mean() * (self.time or np.nan) / 3.6e6,
            "drive_saving_percent": 100 * self.saving,
        }
        return {key: value for key, value in found.items() if np.isfinite(value)}
