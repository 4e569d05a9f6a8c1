"""Newton's method on a line with a known inlet pressure.

The unknowns are the heads at the outlets. Flows follow from the outlet law and add up along the pipe,
so mass balances exactly at every step. The residual is what is left of the energy balance, in metres.
"""

from typing import NamedTuple

import numpy as np
import scipy

from hydraulics.arrays import Floats
from hydraulics.line.grid import Grid

# The energy balance must close at every node to this share of the heads involved.
TOLERANCE = 1e-7
DIRECT_STEPS = 14
STAGE_STEPS = 12
MOST_STAGES = 150


class State(NamedTuple):
    head: Floats
    outflow: Floats
    outflow_slope: Floats
    flow: Floats
    loss_slope: Floats
    residual: Floats
    error: float


class Balance:
    """The equations of one line at one inlet pressure."""

    def __init__(self, grid: Grid, inlet_pressure: float, tolerance: float = TOLERANCE) -> None:
        self.grid = grid
        self.tolerance = tolerance
        self.static = grid.static_head + inlet_pressure
        self.scale = 1 + abs(inlet_pressure) + grid.relief

    def state(self, head: Floats, softening: float = 0.0) -> State:
        grid = self.grid
        outflow, slope = grid.discharge.softened_flow(head, softening) if softening else grid.discharge.flow(head)
        flow = np.add.accumulate(outflow[::-1])[::-1]
        loss, loss_slope = grid.loss(flow)
        residual = np.add.accumulate(loss)
        residual += head
        residual -= self.static
        if grid.kinetic is not None:
            kinetic = grid.kinetic * flow * flow
            residual += kinetic - kinetic[0]
            loss_slope[0] -= 2 * grid.kinetic[0] * flow[0]
        return State(head, outflow, slope, flow, loss_slope, residual, float(np.abs(residual).max()))

    def step(self, state: State) -> Floats:
        """The Newton step, from a tridiagonal system in (flow, total head) at each node in turn.

        Keeping both unknowns avoids dividing by a slope, which is zero in a dry reach or a regulated outlet.
        """
        size = 2 * len(state.head)
        diagonal, right = np.empty(size), np.zeros(size)
        lower, upper = np.full(size - 1, -1.0), np.ones(size - 1)
        diagonal[::2], diagonal[1::2] = state.loss_slope, state.outflow_slope
        right[1::2] = state.outflow_slope * state.residual
        kinetic_slope = None if self.grid.kinetic is None else 2 * self.grid.kinetic * state.flow
        if kinetic_slope is not None:
            lower[::2] -= kinetic_slope * state.outflow_slope
        change: Floats = scipy.linalg.lapack.dgtsv(lower, diagonal, upper, right, True, True, True, True)[3]
        step = change[1::2] - state.residual
        return step if kinetic_slope is None else step - kinetic_slope * change[::2]

    def converge(self, head: Floats, steps: int, softening: float = 0.0) -> tuple[State, bool]:
        """Damped Newton from `head`: the last state, and whether it balances."""
        state = self.state(head, softening)
        goal = max(self.tolerance * self.scale, softening / 10)
        for _ in range(steps):
            if state.error <= goal:
                return state, True
            step = self.step(state)
            for _ in range(12):
                trial = self.state(state.head + step, softening)
                if trial.error < state.error:
                    break
                step = step / 3
            state = trial
        # Fixed flows can lose far more head than the inlet holds, and rounding grows with that loss.
        return state, state.error <= max(goal, 1e-12 * float(np.abs(state.head).max()))

    def solve(self, guess: Floats | None = None) -> State | None:
        """The balanced state, or None when none was found."""
        with np.errstate(all="ignore"):
            state, balanced = self.converge(self.static if guess is None else guess, DIRECT_STEPS)
            return state if balanced else self._solve_by_softening()

    def _solve_by_softening(self) -> State | None:
        """For lines whose pressure nears zero: round off the outlet law, then sharpen it by stages."""
        width, ratio = self.scale, 0.2
        state, _ = self.converge(self.static, 10 * STAGE_STEPS, width)
        for _ in range(MOST_STAGES):
            trial, balanced = self.converge(state.head, STAGE_STEPS, width * ratio)
            if not balanced and ratio < 0.8:
                ratio = ratio**0.5
                continue
            state, width, ratio = trial, width * ratio, max(ratio**1.3, 0.1)
            if width < 1e-7:
                exact, balanced = self.converge(state.head, STAGE_STEPS)
                if balanced or width < 1e-14:
                    return exact if balanced else None
        return None
