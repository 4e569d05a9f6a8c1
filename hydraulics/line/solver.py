"""Solves a line from whichever quantity is known at its inlet."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import scipy

from hydraulics.arrays import Floats
from hydraulics.line.model import Inlet, Line
from hydraulics.line.newton import TOLERANCE, Balance
from hydraulics.line.solution import Solution
from hydraulics.messages import Measure, Message, NoSolution
from hydraulics.messages import gettext_noop as _

# No search for an inlet pressure goes past this (m): it is beyond any irrigation pipe.
HIGHEST_INLET_PRESSURE = 10_000.0
# A stated flow this near (as a share) to the most that regulated outlets give is taken as that flow.
AT_CAPACITY = 1e-5

MEASURES: dict[str, Callable[[Solution], float]] = {
    "flow": lambda solution: solution.inlet_flow,
    "end_pressure": lambda solution: solution.end_pressure,
    "min_pressure": lambda solution: solution.min_pressure,
    "mean_pressure": lambda solution: float(solution.outlet_pressure.mean()),
}


def solve(line: Line, inlet: Inlet) -> Solution:
    """The checked solution, or NoSolution with the reason."""
    if inlet.known == "pressure":
        return _at_pressure(line, inlet.value)
    if inlet.known == "flow":
        return _at_flow(line, inlet.value)
    if supply := inlet.supply:
        return _search(line, lambda one: one.inlet_pressure - float(supply(one.inlet_flow)), 0, inlet.value, 1e-5)
    return _search(line, MEASURES[inlet.known], inlet.value, inlet.value, 1e-6 * (1 + abs(inlet.value)))


def _at_pressure(line: Line, pressure: float, guess: Floats | None = None, tolerance: float = TOLERANCE) -> Solution:
    grid = line.grid
    state = Balance(grid, pressure, tolerance).solve(guess)
    if state is None:
        if line.velocity_head:
            text = _(
                "No steady flow balances this line with velocity head counted: its outlets are too large "
                "for the pipe. Use a larger pipe or smaller outlets."
            )
        else:
            text = _(
                "The flows and pressures in this line could not be balanced. Check that the bores and "
                "outlet sizes are in the right units."
            )
        raise NoSolution(Message("not_balanced", text))
    return Solution(line, pressure, state.head - grid.gain, state.flow, state.outflow[grid.outlet_nodes])


def _at_flow(line: Line, flow: float) -> Solution:
    law = line.grid.discharge
    least = float(law.k[~law.responds].sum())
    if not law.responds.any():
        text = _(
            "Every outlet has a fixed flow (%(flow)s in all), so the inlet flow cannot set the pressure. "
            "Give a pressure instead."
        )
        raise NoSolution(Message("flow_sets_no_pressure", text, flow=Measure(least, "flow")), "inlet")
    if flow <= least:
        text = _("The fixed outlets alone take %(flow)s. The inlet flow must be more than that.")
        raise NoSolution(Message("flow_too_small", text, flow=Measure(least, "flow")), "inlet")

    notes: tuple[Message, ...] = ()
    if np.all(np.isfinite(law.cap) | (law.exponent == 0)):
        most = float(law.flow(np.full_like(law.k, 1e9))[0].sum())
        if flow > most * (1 + AT_CAPACITY):
            text = _("These regulated or compensating outlets give at most %(flow)s, whatever the pressure.")
            raise NoSolution(Message("flow_too_large", text, flow=Measure(most, "flow")), "inlet")
        if flow > most * (1 - AT_CAPACITY):
            flow = most * (1 - 1e-9)
            text = _("Any higher inlet pressure gives the same flow. This is the least that delivers it.")
            notes = (Message("least_pressure_for_flow", text),)
    return replace(_search(line, MEASURES["flow"], flow, 10.0, 1e-6 * flow), notes=notes)


def _search(line: Line, measure: Callable[[Solution], float], goal: float, start: float, slack: float) -> Solution:
    """Finds the inlet pressure at which `measure`, which rises with it, meets `goal`."""
    solved: dict[float, Solution] = {}

    def excess(pressure: float) -> float:
        if pressure not in solved:
            near = min(solved, key=lambda known: abs(known - pressure), default=None)
            guess = None if near is None else solved[near].pressure + line.grid.gain + (pressure - near)
            solved[pressure] = _at_pressure(line, pressure, guess, TOLERANCE / 1000)
        return measure(solved[pressure]) - goal

    direction = 1 if excess(start) < 0 else -1
    near, far, stride = start, start, 2.0
    while excess(far) * direction < 0:
        if abs(far) >= HIGHEST_INLET_PRESSURE:
            text = _(
                "No inlet pressure up to %(limit)s achieves this. The line is too long or too narrow "
                "for its flow: use a larger pipe, or ask for less."
            )
            limit = Measure(HIGHEST_INLET_PRESSURE, "pressure")
            raise NoSolution(Message("out_of_reach", text, limit=limit), "inlet")
        near, far = far, float(np.clip(far + direction * stride, -HIGHEST_INLET_PRESSURE, HIGHEST_INLET_PRESSURE))
        stride *= 4
    pressure = (
        far if near == far else float(scipy.optimize.brentq(excess, near, far, xtol=1e-9, maxiter=200, disp=False))
    )
    if not abs(excess(pressure)) <= slack:
        text = _("No inlet pressure gives this value steadily. Give the inlet pressure instead.")
        raise NoSolution(Message("not_balanced", text), "inlet")
    return solved[pressure]
