"""Each bore tried by both methods."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

from hydraulics import uniformity
from hydraulics.arrays import Floats
from hydraulics.drip.lateral import Lateral, Limits
from hydraulics.line import Solution
from hydraulics.line.review import DRY_HEAD, where
from hydraulics.messages import Measure, Message, NoSolution
from hydraulics.messages import gettext_noop as _
from hydraulics.units import MM


class Verdict(NamedTuple):
    head_loss: float
    inlet: float
    highest: float
    lowest: float
    passes: bool

    @property
    def range(self) -> float:
        return self.highest - self.lowest

    @classmethod
    def of(cls, solution: Solution, limits: Limits) -> "Verdict":
        pressure = solution.outlet_pressure
        numbers = solution.head_loss, float(solution.inlet_pressure), float(pressure.max()), float(pressure.min())
        return cls(*numbers, limits.strain_of(pressure) < 1)


def verdict_json(verdict: Verdict | None) -> dict[str, Any]:
    keys = "head_loss_m", "inlet_pressure_m", "max_pressure_m", "min_pressure_m", "passes"
    return dict(zip(keys, verdict or (None, None, None, None, False), strict=True))


class Evenness(NamedTuple):
    """Fractions. Emission uniformity takes Cv as 0 where the dripper has none."""

    flow_variation: float
    cu: float
    emission_uniformity: float

    @classmethod
    def of(cls, flow: Floats, cv: float | None, emitters_a_plant: float) -> "Evenness":
        """
        >>> import numpy as np
        >>> [round(share, 3) for share in Evenness.of(np.array([0.82, 1.18]), 0.06, 2)]
        [0.305, 0.82, 0.776]
        """
        if not flow.any():
            return cls(1.0, 0.0, 0.0)
        making = 1 - 1.27 * (cv or 0) / math.sqrt(emitters_a_plant)
        return cls(
            float(1 - flow.min() / flow.max()), uniformity.coefficient(flow), float(making * flow.min() / flow.mean())
        )

    def as_json(self) -> dict[str, float]:
        return {f"{key}_percent": 100 * value for key, value in self._asdict().items()}


@dataclass(frozen=True, eq=False)
class Trial:
    """`exact` is None where the solver finds no answer. `reason` says why a bore fails."""

    bore_mm: float
    form: str
    quick: Verdict
    exact: Verdict | None
    solution: Solution | None
    reason: Message | None

    @property
    def bore(self) -> float:
        return self.bore_mm * MM

    @property
    def passes(self) -> bool:
        return bool(self.exact and self.exact.passes)


def try_bore(lateral: Lateral, bore_mm: float) -> Trial:
    found = lateral.quick(bore_mm * MM)
    loss, inlet, highest, lowest = (
        float(one[0]) for one in (found.head_loss, found.inlet, found.highest, found.lowest)
    )
    quick = Verdict(loss, inlet, highest, lowest, bool(lateral.limits.strain(highest, lowest) < 1))
    try:
        solution = lateral.solve(bore_mm * MM)
    except NoSolution as error:
        return Trial(bore_mm, str(found.form[0]), quick, None, None, error.message)
    exact = Verdict.of(solution, lateral.limits)
    return Trial(
        bore_mm, str(found.form[0]), quick, exact, solution, None if exact.passes else why_not(lateral, solution)
    )


def why_not(lateral: Lateral, solution: Solution) -> Message:
    pressure, limits, distance = solution.outlet_pressure, lateral.limits, solution.line.outlets.distance
    relief = float(lateral.ground.at(distance).max() - lateral.ground.at(distance).min())
    by_ground = relief > solution.head_loss
    if pressure.min() <= DRY_HEAD:
        if by_ground:
            text = _(
                "No water leaves %(where)s: the ground there is above the head. Raise the pressure or shorten the run."
            )
        else:
            text = _("No water leaves %(where)s: the lateral is far too long for this bore.")
        return Message("dry_outlets", text, where=where(distance, pressure <= DRY_HEAD))
    if pressure.min() <= limits.least or pressure.max() >= limits.most:
        outside = (pressure <= limits.least) | (pressure >= limits.most)
        text = _("The pressure is outside the dripper's working range at %(where)s.")
        return Message("outside_working_range", text, where=where(distance, outside))
    if by_ground:
        text = _("The pressure varies by %(range)s, mostly because of the ground.")
    else:
        text = _("The pressure varies by %(range)s, mostly because of friction.")
    return Message("over_tolerance", text, range=Measure(float(pressure.max() - pressure.min()), "pressure"))
