"""Capacity, time a turn, application rate and runoff, after Dillon et al. as DISPIV gives them. SI units."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy

from hydraulics.arrays import Floats
from hydraulics.units import HOUR, INCH

TIMER_SETTINGS = (100, 90, 80, 70, 60, 50, 40, 30, 20, 10)
# Water that the surface holds, up to each slope.
SURFACE_STORAGE = ((0.01, 0.5 * INCH), (0.03, 0.3 * INCH), (0.05, 0.1 * INCH))
# A pass this long at one spot is slower than any machine is run.
LONGEST_PASS = 48 * HOUR


def capacity(peak_use: float, area: float, efficiency: float, share_of_day: float) -> float:
    """The flow that keeps up with the crop."""
    return peak_use * area / efficiency / share_of_day


def turn_time(tower_radius: float, speed: float) -> float:
    """Seconds for a full circle at the last tower's speed."""
    return 2 * math.pi * tower_radius / speed


def peak_rate(flow: float, wetted_radius: float, reach: Any, radius: Any) -> Any:
    """The peak of an elliptical pattern that reaches `reach` to either side of the pipe, at `radius`.

    At the outer end this is 122.5 Q / (R a) in in/h, gpm and ft.
    """
    return 4 / math.pi * flow * radius / (wetted_radius**2 * reach)


def surface_storage(slope: float) -> float:
    return next((depth for steepest, depth in SURFACE_STORAGE if slope <= steepest + 1e-9), 0.0)


@dataclass(frozen=True)
class Runoff:
    """An elliptical pass with this `peak` rate, on a soil that takes in `intake` × (hours wetted)^-`decay`."""

    peak: float
    intake: float
    decay: float
    storage: float

    def curves(self, duration: float) -> tuple[Floats, Floats, Floats]:
        """Time, the rate applied and the rate that the soil takes in, at 1,000 even steps through a pass."""
        share = (np.arange(1000) + 0.5) / 1000
        time = share * duration
        return time, self.peak * 2 * np.sqrt(share * (1 - share)), self.intake * (time / HOUR) ** -self.decay

    def excess(self, duration: float) -> float:
        _, applied, taken = self.curves(duration)
        return float(np.maximum(applied - taken, 0).mean() * duration)

    def longest_pass(self) -> float:
        """Seconds: infinite when no pass runs off, and zero when every one does."""
        allowed = max(self.storage, 1e-9)
        if self.excess(LONGEST_PASS) <= allowed:
            return math.inf
        if self.excess(1.0) >= allowed:
            return 0.0
        return float(scipy.optimize.brentq(lambda duration: self.excess(duration) - allowed, 1.0, LONGEST_PASS))
