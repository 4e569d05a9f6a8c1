"""A pivot at every bearing of its circle. Bearings run clockwise from north, which is +y."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import scipy

from hydraulics.arrays import Floats
from hydraulics.formats.pivot_design import CircleSpec
from hydraulics.formats.to_line import inlet_of
from hydraulics.line import Ground, Inlet, Solution, solve
from hydraulics.messages import Measure, Message, phrase, refusal
from hydraulics.messages import gettext_noop as _
from hydraulics.pivot import layout
from hydraulics.pivot.machine import Machine
from hydraulics.table import Fact, Table
from hydraulics.units import LPS

# An outlet whose pressure swings by this share over a turn, so its flow by half of it, wants a regulator.
MOST_SWING = 0.2


def terrain(spec: CircleSpec) -> Callable[[float, Floats], Floats]:
    """Elevation at a bearing in degrees and at distances from the pivot."""
    if spec.radials:
        by_bearing: dict[float, dict[float, float]] = {}
        for radial in spec.radials:
            by_bearing.setdefault(radial.bearing_deg % 360, {})[radial.distance_m] = radial.elevation_m
        profiles = [np.array(sorted(points.items())).T for points in by_bearing.values()]

        def between_radials(bearing: float, distance: Floats) -> Floats:
            known = np.array([np.interp(distance, *profile) for profile in profiles])
            return np.array([np.interp(bearing, list(by_bearing), column, period=360) for column in known.T])

        return between_radials
    if spec.points:
        places, heights = [(one.x_m, one.y_m) for one in spec.points], [one.elevation_m for one in spec.points]
        try:
            inside, nearest = (
                scipy.interpolate.LinearNDInterpolator(places, heights),
                scipy.interpolate.NearestNDInterpolator(places, heights),
            )
        except (scipy.spatial.QhullError, ValueError):
            raise refusal(
                _("The ground needs at least three points that are not in a line."), "circle.points"
            ) from None

        def among_points(bearing: float, distance: Floats) -> Floats:
            x, y = distance * math.sin(math.radians(bearing)), distance * math.cos(math.radians(bearing))
            return np.where(np.isnan(found := inside(x, y)), nearest(x, y), found)

        return among_points
    return lambda bearing, distance: (
        distance * spec.slope_percent / 100 * math.cos(math.radians(bearing - spec.uphill_deg))
    )


class Circle:
    """The nozzles stay as they are. So does the design's inlet pressure, unless a pump sets it."""

    def __init__(self, machine: Machine, own: Solution) -> None:
        design = machine.design
        assert design.circle
        self.machine, self.spec = machine, design.circle
        steps = math.ceil(design.arc_deg / self.spec.step_deg)
        self.step = design.arc_deg / steps
        self.bearings: Floats = (self.spec.start_deg + self.step * np.arange(steps + (design.arc_deg < 360))) % 360
        inlet = inlet_of(design) if design.inlet.pump else Inlet("pressure", own.inlet_pressure)
        line, height, feet = machine.line, terrain(self.spec), np.append(0, machine.towers)
        gun_off = replace(line.outlets, k=line.outlets.k * ~machine.is_gun)
        self.gun_on = [bool(machine.throw) and self._is_gun_on(bearing) for bearing in self.bearings.tolist()]
        self.solutions = []
        for bearing, gun_on in zip(self.bearings.tolist(), self.gun_on, strict=True):
            ground = layout.under_rigid_spans(Ground(feet, height(bearing, feet)), machine.towers, machine.length)
            self.solutions.append(
                solve(replace(line, ground=ground, outlets=line.outlets if gun_on else gun_off), inlet)
            )
        self.pressure: Floats = np.array([one.outlet_pressure for one in self.solutions])
        self.worst = int(np.argmin([one.min_pressure for one in self.solutions]))

    def _is_gun_on(self, bearing: float) -> bool:
        def within(start: float, end: float) -> bool:
            return (bearing - start) % 360 < ((end - start) % 360 or 360)

        return not self.spec.gun_sectors or any(within(one.from_deg, one.to_deg) for one in self.spec.gun_sectors)

    @property
    def area(self) -> float:
        """With the gun's ring counted only where it runs."""
        machine, arc = self.machine, self.machine.design.arc_deg
        on = np.mean([self._is_gun_on(self.spec.start_deg + arc * (step + 0.5) / 720) for step in range(720)])
        return float(math.pi * (machine.length**2 * (1 - on) + machine.wetted_radius**2 * on) * arc / 360)

    @cached_property
    def swing(self) -> float | None:
        """The widest swing of pressure at a sprinkler with no regulator, as a share of its mean."""
        outlets = self.machine.line.outlets
        bare = self.machine.is_open & ~self.machine.is_gun & ~np.isfinite(outlets.regulator)
        head = np.maximum(self.pressure + outlets.gain, 0)[:, bare]
        return float((np.ptp(head, axis=0) / np.maximum(head.mean(axis=0), 1e-9)).max()) if bare.any() else None

    def _bearing(self, index: int) -> Measure:
        return Measure(math.radians(self.bearings[index]), "angle")

    def facts(self) -> Iterator[Fact]:
        lowest = phrase(
            _("down to %(pressure)s"), pressure=Measure(self.solutions[self.worst].min_pressure, "pressure")
        )
        yield Fact(_("Worst bearing"), self._bearing(self.worst), lowest)
        if self.swing is None:
            yield Fact(_("Regulators"), phrase(_("Fitted")))
        else:
            swing = phrase(_("pressure swings by %(share)s"), share=Measure(self.swing, "percent"))
            yield Fact(_("Regulators"), phrase(_("Needed") if self.swing > MOST_SWING else _("Not needed")), swing)

    def warnings(self) -> Iterator[Message]:
        allowed, lowest = self.machine.design.inlet.min_pressure_m, self.solutions[self.worst].min_pressure
        if allowed and lowest < allowed - 0.01:
            text = _("At %(bearing)s the pressure is %(short)s under the least allowed. Raise the inlet pressure.")
            yield Message(
                "below_least_pressure",
                text,
                bearing=self._bearing(self.worst),
                short=Measure(allowed - lowest, "pressure"),
            )
        starved = int(np.argmin([one.regulator_spare for one in self.solutions]))
        for index, codes in ((self.worst, ("dry_outlets", "suction")), (starved, ("starved_regulators",))):
            for warning in self.solutions[index].warnings:
                if warning.code in codes:
                    yield Message(warning.code, _("At %(bearing)s: %(why)s"), bearing=self._bearing(index), why=warning)

    def table(self) -> Table:
        columns = [
            (_("Bearing"), "angle", np.radians(self.bearings)),
            (_("End gun"), "text", [phrase(_("on")) if on else None for on in self.gun_on]),
            (_("Inlet pressure"), "pressure", [float(one.inlet_pressure) for one in self.solutions]),
            (_("Inlet flow"), "flow", [one.inlet_flow for one in self.solutions]),
            (_("Lowest pressure"), "pressure", [float(one.min_pressure) for one in self.solutions]),
            (_("Last outlet"), "pressure", self.pressure[:, -1]),
        ]
        return Table.of_columns(_("The whole circle"), columns).without_empty_columns()

    def as_json(self) -> dict[str, Any]:
        return {
            "worst_bearing_deg": self.bearings[self.worst],
            "regulators_needed": (self.swing or 0) > MOST_SWING,
            "bearings": [
                {"bearing_deg": bearing, "gun_on": on, "inlet_pressure_m": one.inlet_pressure}
                | {"inlet_flow_lps": one.inlet_flow / LPS, "min_pressure_m": one.min_pressure}
                for bearing, on, one in zip(self.bearings, self.gun_on, self.solutions, strict=True)
            ],
        }
