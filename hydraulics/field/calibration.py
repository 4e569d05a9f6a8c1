"""Least squares for the pipe's C or roughness, and optionally the inlet pressure."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.optimize import least_squares
from scipy.special import stdtrit

from hydraulics.arrays import Floats, Indices
from hydraulics.field.errors import Errors
from hydraulics.formats.design_file import AnyDesign, parse_design
from hydraulics.line import Inlet, Solution, solve
from hydraulics.messages import Message, NoSolution, refusal
from hydraulics.messages import gettext_noop as _
from hydraulics.units import MM

# Up to this many readings, each is left out and the fit made again. Beyond it the linear formula is as good.
MOST_REFITS = 60


@dataclass(frozen=True, eq=False)
class Calibration:
    """`roughness` is for each pipe. `value` and its 95% `interval` are for the first. `doubt` is a reason against."""

    key: str
    roughness: Floats
    interval: tuple[float, float]
    inlet_interval: tuple[float, float] | None
    solution: Solution
    mape: float
    left_out_mape: float
    doubt: Message | None

    @property
    def value(self) -> float:
        return float(self.roughness[0])

    @property
    def unit(self) -> float:
        return MM if self.key == "roughness_mm" else 1

    def as_json(self) -> dict[str, Any]:
        found = {
            self.key: self.value / self.unit,
            "interval": [end / self.unit for end in self.interval],
            "mape_percent": 100 * self.mape,
            "cross_validated_mape_percent": 100 * self.left_out_mape,
            "determined": self.doubt is None,
        }
        return found | ({"inlet_pressure_m": self.solution.inlet_pressure} if self.inlet_interval else {})

    def applied_to(self, design: AnyDesign) -> AnyDesign:
        """The design with the fitted values, and its nozzles kept as they are in the field."""
        document, values = design.document(), [float(f"{one / self.unit:.4g}") for one in self.roughness]
        if design.kind == "drip":
            return parse_design(document | {self.key: values[0]})
        document["pipes"] = [pipe | {self.key: value} for pipe, value in zip(document["pipes"], values, strict=True)]
        if self.inlet_interval:
            document["inlet"] = {"pressure_m": round(self.solution.inlet_pressure, 2)}
        if "package" in document:
            document["package"]["keep"] = True
        return parse_design(document)


def calibrate(start: Solution, measured: Floats, gauges: Callable[[Solution], Floats], fit_inlet: bool) -> Calibration:
    """Every pipe's value is scaled by one factor. `gauges` gives what the gauges would read on a solution."""
    line, unknowns = start.line, 1 + fit_inlet
    if line.friction == "blasius":
        raise refusal(_("Blasius friction has nothing to calibrate. Choose another law in the design."))
    if len(measured) < unknowns + 2:
        raise refusal(_("Calibration needs at least %(count)s readings."), count=unknowns + 2)
    is_c = line.friction == "hazen-williams"
    given = np.maximum(line.pipes.roughness, 1e-6)
    least, most = (20, 200) if is_c else (1e-7, min(0.02, float(line.pipes.diameter.min()) / 10))
    bounds = np.array([[np.log(least / given.min()), 0.01], [np.log(most / given.max()) + 1e-9, 2000]])[:, :unknowns]

    def run(x: Floats) -> Solution:
        pipes = replace(line.pipes, roughness=given * np.exp(x[0]))
        return solve(replace(line, pipes=pipes), Inlet("pressure", x[1] if fit_inlet else start.inlet_pressure))

    def fit(x: Floats, used: Indices) -> Any:
        def slopes(x: Floats) -> Floats:
            steps = [gauges(run(x + step)) - gauges(run(x - step)) for step in 1e-3 * np.eye(unknowns)]
            return np.column_stack(steps)[used] / 2e-3

        inside = np.clip(x, *bounds)
        return least_squares(
            lambda x: (gauges(run(x)) - measured)[used], inside, slopes, bounds, xtol=1e-6, max_nfev=40
        )

    every = np.arange(len(measured))
    try:
        best = fit(np.array([0, start.inlet_pressure])[:unknowns], every)
        inverse = np.linalg.inv(best.jac.T @ best.jac + 1e-12 * np.eye(unknowns))
        if len(every) <= MOST_REFITS:
            left_out = np.array([gauges(run(fit(best.x, np.delete(every, i)).x))[i] for i in every])
        else:
            leverage = np.einsum("ij,jk,ik->i", best.jac, inverse, best.jac)
            left_out = measured + best.fun / np.maximum(1 - leverage, 1e-6)
    except NoSolution:
        raise refusal(_("The line has no solution at some of the values tried, so it cannot be calibrated.")) from None

    # No gauge is read finer than this (m), however well a few readings happen to fit.
    variance = max(float(best.fun @ best.fun) / (len(every) - unknowns), 0.01**2)
    margin = stdtrit(len(every) - unknowns, 0.975) * np.sqrt(variance * np.diag(inverse))
    low, high = np.clip(best.x - margin, *bounds), np.clip(best.x + margin, *bounds)
    doubt = None
    if margin[0] > (0.2 if is_c else 1.5):
        text = _("The readings cannot determine it: friction is small beside their scatter. Take more, farther apart.")
        doubt = Message("undetermined", text)
    elif min(best.x[0] - bounds[0, 0], bounds[1, 0] - best.x[0]) < 1e-3 or (is_c and given[0] * np.exp(low[0]) > 160):
        text = _("No real pipe explains these readings. Check the bore, the flow, the ground and the inlet pressure.")
        doubt = Message("implausible", text)
    return Calibration(
        "hazen_williams_c" if is_c else "roughness_mm",
        given * np.exp(best.x[0]),
        (float(given[0] * np.exp(low[0])), float(given[0] * np.exp(high[0]))),
        (float(low[1]), float(high[1])) if fit_inlet else None,
        run(best.x),
        Errors.of(measured, measured + best.fun).mape,
        Errors.of(measured, left_out).mape,
        doubt,
    )
