"""Friction laws. Each takes arrays that broadcast, so one call serves a line or a batch of them."""

import copy
import math
from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.units import LPH, MM

GRAVITY = 9.80665
VISCOSITY_AT_20C = 1.004e-6
LAMINAR_LIMIT = 2000.0
TURBULENT_LIMIT = 4000.0

Law = Literal["hazen-williams", "darcy-weisbach", "blasius"]
LAW_NAMES = {"hazen-williams": "Hazen-Williams", "darcy-weisbach": "Darcy-Weisbach", "blasius": "Blasius"}


class Friction(Protocol):
    def loss(self, flow: Floats) -> tuple[Floats, Floats]:
        """Head loss (m) at a flow (m³/s, not negative), and its slope against flow."""

    def gradient(self, flow: Floats, length: float) -> Floats:
        """The loss alone, over `length` times this law's own, by the quickest way."""

    def single(self) -> "Friction":
        """The same law in single precision."""


def viscosity(temperature: float) -> float:
    """Kinematic viscosity of water (m²/s), from 0 to 60 °C.

    The viscosity ratio of Kestin, Sokolov and Wakeham (1978) over the Thiesen density ratio.

    >>> round(viscosity(10) * 1e6, 2)
    1.31
    """

    def density(t: float) -> float:
        return 1 - (t + 288.9414) * (t - 3.9863) ** 2 / (508929.2 * (t + 68.12963))

    below = 20 - temperature
    series = 1.2378 - 1.303e-3 * below + 3.06e-6 * below**2 + 2.55e-8 * below**3
    return VISCOSITY_AT_20C * 10 ** (below / (temperature + 96) * series) * density(20) / density(temperature)


def bore_area(diameter: Floats) -> Floats:
    return math.pi / 4 * diameter**2


def velocity_head_factor(diameter: Floats) -> Floats:
    """v²/2g divided by the square of the flow."""
    return 1 / (2 * GRAVITY * bore_area(diameter) ** 2)


@dataclass(frozen=True)
class PowerLaw:
    """loss = resistance * flow ** exponent."""

    resistance: Floats
    exponent: float

    def loss(self, flow: Floats) -> tuple[Floats, Floats]:
        secant = self.resistance * flow ** (self.exponent - 1)
        return secant * flow, secant * self.exponent

    def gradient(self, flow: Floats, length: float) -> Floats:
        # NumPy has vector code for log and exp, but not for a power.
        loss = np.log(flow)
        loss *= self.exponent
        np.exp(loss, out=loss)
        loss *= self.resistance * length
        return loss

    def single(self) -> "PowerLaw":
        return PowerLaw(np.asarray(self.resistance, dtype=np.float32), self.exponent)


def hazen_williams(length: Floats, diameter: Floats, c: Floats) -> PowerLaw:
    """10.6668 L Q^1.852 / (C^1.852 D^4.871), for water at ordinary temperatures in turbulent flow."""
    return PowerLaw(10.6668 / (c**1.852 * diameter**4.871) * length, 1.852)


def blasius(length: Floats, diameter: Floats, nu: Floats | float = VISCOSITY_AT_20C) -> PowerLaw:
    """0.473 L Q^1.75 / D^4.75 in L/h and mm (Molina and Ruiz), for smooth pipe up to Re 100,000.

    The constant holds at 20 °C and scales with the fourth root of the viscosity.
    """
    constant = 0.473 * MM**4.75 / LPH**1.75 * (nu / VISCOSITY_AT_20C) ** 0.25
    return PowerLaw(constant / diameter**4.75 * length, 1.75)


def _swamee_jain(reynolds: Floats | float, relative_roughness: Floats) -> tuple[Floats, Floats]:
    """The friction factor, and d ln f / d ln Re."""
    viscous = 5.74 * np.exp(-0.9 * np.log(reynolds))
    total = relative_roughness / 3.7 + viscous
    log = np.log(total)
    return 0.25 * math.log(10) ** 2 / (log * log), 1.8 * viscous / (total * log)


class DarcyWeisbach:
    """f (L/D) v²/2g, with f = 64/Re up to Re 2,000 and Swamee-Jain from 4,000.

    Between them f is the cubic in Re that matches value and slope at both ends.
    """

    def __init__(self, length: Floats, diameter: Floats, roughness: Floats, nu: Floats | float) -> None:
        self.reynolds_per_flow = diameter / (bore_area(diameter) * nu)
        self.resistance = velocity_head_factor(diameter) / diameter / self.reynolds_per_flow * length
        self.relative_roughness = roughness / diameter
        # The cubic runs over t = Re / 2,000 - 1, from f = 0.032 with slope -0.032.
        end, log_slope = _swamee_jain(TURBULENT_LIMIT, self.relative_roughness)
        end_slope = end * log_slope / 2
        self.square = 3 * end - end_slope - 0.032
        self.cube = end_slope - 2 * end + 0.032

    def factor_times_reynolds(self, reynolds: Floats) -> tuple[Floats, Floats]:
        """f Re, which stays finite at no flow, and d ln f / d ln Re."""
        factor, log_slope = _swamee_jain(np.maximum(reynolds, TURBULENT_LIMIT), self.relative_roughness)
        slow = reynolds < TURBULENT_LIMIT
        if not slow.any():
            return factor * reynolds, log_slope
        # At t = 0 the cubic gives f Re = 64 and a slope of -1, which is the laminar law.
        reynolds = np.maximum(reynolds, LAMINAR_LIMIT)
        t = np.minimum(reynolds / LAMINAR_LIMIT - 1, 1.0)
        cubic = 0.032 + t * (t * (self.square + t * self.cube) - 0.032)
        cubic_slope = (t * (2 * self.square + 3 * t * self.cube) - 0.032) * (t + 1) / cubic
        return np.where(slow, cubic, factor) * reynolds, np.where(slow, cubic_slope, log_slope)

    def loss(self, flow: Floats) -> tuple[Floats, Floats]:
        product, log_slope = self.factor_times_reynolds(flow * self.reynolds_per_flow)
        secant = self.resistance * product
        return secant * flow, secant * (2 + log_slope)

    def gradient(self, flow: Floats, length: float) -> Floats:
        return self.factor_times_reynolds(flow * self.reynolds_per_flow)[0] * flow * (self.resistance * length)

    def single(self) -> "DarcyWeisbach":
        narrowed = copy.copy(self)
        vars(narrowed).update({name: np.asarray(value, dtype=np.float32) for name, value in vars(self).items()})
        return narrowed


def friction(law: Law, length: Floats, diameter: Floats, roughness: Floats, nu: Floats | float) -> Friction:
    """The law for these reaches. `roughness` is C for Hazen-Williams and metres for Darcy-Weisbach."""
    if law == "hazen-williams":
        return hazen_williams(length, diameter, roughness)
    if law == "darcy-weisbach":
        return DarcyWeisbach(length, diameter, roughness, nu)
    return blasius(length, diameter, nu)
