"""A pump on its supply pipe."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import scipy

from hydraulics.formats.equipment import PumpPoint
from hydraulics.line.friction import GRAVITY, Friction
from hydraulics.units import LPS


@dataclass(frozen=True, eq=False)
class Pump:
    """`lift` is from the water's surface up to the inlet gauge. `speed` is a share of the curve's own."""

    points: list[PumpPoint]
    lift: float = 0.0
    supply_pipe: Friction | None = None
    speed: float = 1.0

    @cached_property
    def flows(self) -> Any:
        return np.array([point.flow_lps for point in self.points]) * LPS

    @cached_property
    def _heads(self) -> Any:
        """Through the points, with no overshoot. A hump would give two operating points, so it is levelled."""
        heads = [point.head_m for point in self.points]
        return scipy.interpolate.PchipInterpolator(self.flows, np.maximum.accumulate(heads[::-1])[::-1])

    def head(self, flow: Any, speed: float | None = None) -> Any:
        """Level before the first point. Past the last, it falls on along the last stretch, or faster if need be."""
        speed, (before, last) = speed or self.speed, self.flows[-2:]
        fall = max(float(self._heads(before) - self._heads(last)) / (last - before), float(self._heads(last)) / last)
        on_curve = self._heads(np.clip(flow / speed, self.flows[0], last))
        return speed**2 * (on_curve - fall * np.maximum(flow / speed - last, 0))

    def efficiency(self, flow: Any, speed: float | None = None) -> Any:
        """NaN where the curve gives none."""
        known = [
            (point.flow_lps * LPS, point.efficiency_percent / 100)
            for point in self.points
            if point.efficiency_percent is not None
        ]
        if len(known) < 2:
            return flow * 0 + (known[0][1] if known else np.nan)
        flows, shares = np.array(known).T
        return scipy.interpolate.PchipInterpolator(flows, shares)(
            np.clip(flow / (speed or self.speed), flows[0], flows[-1])
        )

    def below_inlet(self, flow: Any) -> Any:
        """The head spent before the inlet gauge."""
        return self.lift + (self.supply_pipe.loss(np.asarray(flow, dtype=float))[0] if self.supply_pipe else 0)

    def inlet_pressure(self, flow: Any) -> Any:
        return self.head(flow) - self.below_inlet(flow)

    def power(self, flow: float, speed: float | None = None) -> float:
        """At the shaft, in watts."""
        return float(1000 * GRAVITY * flow * self.head(flow, speed) / np.maximum(self.efficiency(flow, speed), 0.01))

    def speed_for(self, flow: float, inlet_pressure: float) -> float:
        """By the affinity laws, from a fifth of its own speed up to all of it."""

        def excess(speed: float) -> float:
            return float(self.head(flow, speed) - self.below_inlet(flow)) - inlet_pressure

        slowest = self.speed / 5
        if excess(self.speed) <= 0:
            return self.speed
        return slowest if excess(slowest) >= 0 else float(scipy.optimize.brentq(excess, slowest, self.speed))
