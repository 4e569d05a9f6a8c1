"""What the solver gives back."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.line.model import Line
from hydraulics.messages import Message


@dataclass(frozen=True, eq=False)
class Solution:
    """Pressures (m) and flows (m³/s) that have passed the mass and energy balance.

    `pressure` and `flow` run over the nodes of `line.grid`: the pressure in the pipe at each, and the
    flow in the reach that arrives there. Names that start with `outlet` run over the outlets.
    """

    line: Line
    inlet_pressure: float
    pressure: Floats
    flow: Floats
    outlet_flow: Floats
    notes: tuple[Message, ...] = ()

    @property
    def inlet_flow(self) -> float:
        return float(self.flow[0])

    @property
    def distance(self) -> Floats:
        return self.line.grid.distance

    @property
    def hydraulic_grade(self) -> Floats:
        return self.pressure + self.line.grid.elevation

    @property
    def velocity(self) -> Floats:
        return self.flow / self.line.grid.area

    @cached_property
    def outlet_pressure(self) -> Floats:
        """Pressure in the pipe at each outlet."""
        return self.pressure[self.line.grid.outlet_nodes]

    @property
    def nozzle_pressure(self) -> Floats:
        """Pressure past the drop, booster and regulator."""
        outlets = self.line.outlets
        return np.clip(self.outlet_pressure + outlets.gain, 0, outlets.regulator)

    @property
    def regulator_spare(self) -> float:
        """How far the worst-off regulator is above what it wants. With no regulator it is infinite."""
        outlets = self.line.outlets
        regulated = np.isfinite(outlets.regulator) & (outlets.k > 0)
        return float((self.outlet_pressure - outlets.regulator_wants)[regulated].min(initial=np.inf))

    @property
    def end_pressure(self) -> float:
        return float(self.outlet_pressure[-1])

    @property
    def min_pressure(self) -> float:
        return min(float(self.pressure.min()), self.inlet_pressure)

    @property
    def min_pressure_at(self) -> float:
        return 0.0 if self.min_pressure == self.inlet_pressure else float(self.distance[self.pressure.argmin()])

    @property
    def head_loss(self) -> float:
        """Friction and local losses from the inlet gauge to the end."""
        return float(self.line.grid.loss(self.flow)[0].sum())

    def pressure_at(self, distance: Floats) -> Floats:
        return np.interp(distance, self.distance, self.pressure)

    @cached_property
    def warnings(self) -> list[Message]:
        from hydraulics.line.review import review

        return [*self.notes, *review(self)]
