"""A drip lateral as a line for the shared solver, and the test that its pressures must pass."""

import math
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.drip.quick import BORES_MM, Quick, barb_length, quick_method
from hydraulics.formats.drip_design import DripDesign
from hydraulics.formats.equipment import Emitter
from hydraulics.formats.to_line import ground_of
from hydraulics.line import Ground, Inlet, Line, Outlets, Pipes, Solution, solve
from hydraulics.line.friction import Law
from hydraulics.line.review import DRY_HEAD
from hydraulics.messages import Message, NoSolution, refusal
from hydraulics.messages import gettext_noop as _
from hydraulics.units import MM

# A uniform slope runs on this far (m), past the longest lateral.
FAR = 4e6
# Bores this near (mm) are the same: a change of units rounds them.
SAME_BORE = 0.02
# Up to this many drippers, even a hopeless lateral is solved.
ALWAYS_SOLVED = 1000


@dataclass(frozen=True)
class Limits:
    """A range that the pressures must stay within or, for a compensating dripper, its working range."""

    tolerance: float | None
    least: float = DRY_HEAD
    most: float = math.inf

    def strain(self, highest: Any, lowest: Any) -> Any:
        """Under 1 passes. It grows steadily with the shortfall, so searches can follow it."""
        outside = np.maximum(1 + (self.least - lowest) / max(self.least, 1), highest / self.most)
        return outside if self.tolerance is None else np.maximum((highest - lowest) / self.tolerance, outside)

    def strain_of(self, pressure: Floats) -> float:
        return float(self.strain(pressure.max(), pressure.min()))


def sloping(slope: float) -> Ground:
    return Ground(np.array([0, FAR]), np.array([0, FAR * slope]))


@dataclass(frozen=True, eq=False)
class Lateral:
    """The first dripper is one spacing from the inlet."""

    emitter: Emitter
    count: int
    spacing: float
    ground: Ground
    mean_pressure: float
    limits: Limits
    friction: Law
    roughness: float
    temperature: float

    @classmethod
    def of(cls, design: DripDesign) -> Self:
        emitter: Emitter = design.emitter or design.catalogue.on("drippers")[design.dripper or ""]
        return cls(
            emitter,
            *design.layout,
            ground_of(design.ground) if design.ground else sloping((design.slope_percent or 0) / 100),
            design.mean_pressure_m,
            _limits(design, emitter),
            design.friction,
            design.hazen_williams_c if design.friction == "hazen-williams" else design.roughness_mm * MM,
            design.water_temperature_c,
        )

    @property
    def length(self) -> float:
        return self.count * self.spacing

    @property
    def slope(self) -> float:
        """From the inlet to the far end."""
        return round(float(self.ground.at(self.length) - self.ground.at(0)) / self.length, 12)

    def _barb(self, bore: Any) -> Any:
        stated = self.emitter.loss_coefficient is not None
        return 0 * bore if stated else barb_length(self.emitter.connection, bore)

    def line(self, bore: float, then: tuple[int, float] | None = None, first: float = 1) -> Line:
        """`then` is the count of drippers after which the tube changes, and its new bore.

        `first` is the first dripper's distance in spacings.
        """
        emitter, distance = self.emitter, (np.arange(self.count) + first) * self.spacing
        bores, lengths, diameters = np.full(self.count, bore), [distance[-1]], [bore]
        if then:
            bores[then[0] :] = then[1]
            lengths, diameters = [distance[then[0] - 1], distance[-1] - distance[then[0] - 1]], [bore, then[1]]
        outlets = Outlets.of(
            distance,
            emitter.k,
            exponent=emitter.exponent,
            compensates_from=emitter.knee,
            equivalent_length=self._barb(bores if then else bore),
            loss_coefficient=emitter.loss_coefficient or 0,
        )
        pipes = Pipes.of(lengths, diameters, self.roughness)
        return Line(pipes, outlets, self.friction, self.ground, temperature=self.temperature)

    def solve(self, bore: float, then: tuple[int, float] | None = None) -> Solution:
        """With the mean pressure over the drippers held at the design's."""
        self.check_hope(bore)
        return solve(self.line(bore, then), Inlet("mean_pressure", self.mean_pressure))

    def check_hope(self, bore: float) -> None:
        if self.count > ALWAYS_SOLVED and self.is_hopeless(bore):
            raise NoSolution(Message("far_too_long", _("The lateral is far too long for this bore.")))

    def is_hopeless(self, bore: float) -> bool:
        """Whether friction at the mean pressure's flow would be tens of times all the head there is.

        Most of such a lateral is dry, which is slow to solve and cannot pass.
        """
        emitter, limits = self.emitter, self.limits
        loss = self.quick(bore).head_loss[0] * (self.mean_pressure / emitter.nominal_pressure_m) ** (
            1.75 * emitter.exponent
        )
        relief = np.ptp(self.ground.at(np.linspace(0, self.length, 200)))
        return bool(loss > 20 * (self.mean_pressure + (limits.tolerance or min(limits.most, 100)) + relief))

    def quick(self, bore: float, counts: Floats | None = None) -> Quick:
        counts = np.array([float(self.count)]) if counts is None else counts
        losses = float(self._barb(bore)), self.emitter.loss_coefficient or 0
        return quick_method(counts, self.spacing, self.emitter.flow, bore, self.slope, self.mean_pressure, *losses)

    def mirrored(self) -> "Lateral":
        """The lateral that runs the other way from the same inlet, on ground that carries the slope through."""
        return replace(self, ground=Ground(self.ground.distance, 2 * self.ground.at(0) - self.ground.elevation))


def _limits(design: DripDesign, emitter: Emitter) -> Limits:
    most = emitter.max_pressure_m or math.inf
    if emitter.is_compensating:
        return Limits(None, emitter.knee, most)
    least = emitter.min_pressure_m or DRY_HEAD
    if design.tolerance_m:
        return Limits(design.tolerance_m, least, most)
    if not design.tolerance_flow_percent:
        raise refusal(_("Give a tolerance, as a pressure range or as a percentage of flow."), "tolerance_m")
    if not emitter.exponent:
        text = _("With an exponent of 0 the flow never varies. Give the dripper's working range instead.")
        raise refusal(text, "tolerance_flow_percent")
    return Limits(design.mean_pressure_m * design.tolerance_flow_percent / 100 / emitter.exponent, least, most)


def bores_of(design: DripDesign, emitter: Emitter) -> list[float]:
    """In millimetres, from the smallest."""
    if emitter.connection == "in-line":
        assert emitter.inner_diameter_mm
        return [emitter.inner_diameter_mm]
    tubes = design.catalogue.on("pipes")
    bores = {*design.bores_mm, *(tubes[name].inner_diameter_mm for name in design.tubes)} or set(BORES_MM)
    return with_bore(bores, design.inner_diameter_mm)


def with_bore(bores: set[float], chosen: float | None) -> list[float]:
    """The bores in order, with the chosen one unless it is one of them rounded."""
    is_new = chosen and min(abs(bore - chosen) for bore in bores) > SAME_BORE
    return sorted(bores | {chosen} if chosen and is_new else bores)
