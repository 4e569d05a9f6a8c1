"""Many variations of one line at once, marched back from the far end together.

Marching is quick, but fails where pressure nears zero partway along. Any variation that it cannot vouch for goes to the
single solver. The march is in single precision, which NumPy does several times faster, and is good to about 1e-5.
"""

from typing import Any

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.line.march import March, single
from hydraulics.line.solution import Solution
from hydraulics.line.solver import solve
from hydraulics.line.variations import USUAL_HEAD, Batch
from hydraulics.messages import Message, NoSolution

# What is reported of each variation. The last is how far the worst regulator is above what it wants.
OUTCOMES = (
    *("inlet_pressure", "flow", "min_pressure", "end_pressure", "mean_pressure"),
    *("highest", "lowest", "head_loss", "velocity", "regulator_spare"),
)
TOLERANCE = 2e-6
MOST_PASSES = 12
# Fewer variations than this are quicker one by one.
FEWEST = 24
# A sketch of a long line with this many outlets gives a start so near that two passes along the real one mostly do.
LUMPS = 10


def outcomes_of(solution: Solution) -> list[float]:
    pressure = solution.outlet_pressure
    return [
        *(solution.inlet_pressure, solution.inlet_flow, solution.min_pressure, solution.end_pressure, pressure.mean()),
        *(pressure.max(), pressure.min(), solution.head_loss, solution.velocity.max(), solution.regulator_spare),
    ]


def solve_batch(batch: Batch) -> tuple[Floats, dict[int, Message]]:
    """A row for each of OUTCOMES and a column for each variation, and the reason for each column that is NaN."""
    found, reasons = np.full((len(OUTCOMES), len(batch.value)), np.nan), {}
    if len(batch.value) >= FEWEST:
        with np.errstate(all="ignore"):
            _search(batch, found)
    for index in np.flatnonzero(np.isnan(found[0])).tolist():
        try:
            found[:, index] = outcomes_of(solve(*batch.one(index)))
        except NoSolution as error:
            reasons[index] = error.message
    return found, reasons


class _Secant:
    """The secant method on the head at the far end, for every variation at once."""

    def __init__(self, march: March) -> None:
        self.inlet, self.goal = march.batch.inlet, march.batch.value.astype(single)
        self.is_flow = self.inlet.known == "flow"
        end = (
            np.full(len(self.goal), USUAL_HEAD)
            if self.is_flow
            else self.goal - march.rise * (self.inlet.known == "pressure")
        )
        self.end = np.maximum(end, 1).astype(single)
        self.is_open = np.ones(len(end), dtype=bool)
        self.has_slope = ~self.is_open
        self.slope: Any = None
        self.last: Any = None

    def miss(self, march: March, got: dict[str, Any]) -> Any:
        """How far a pass from `end` fell from the goal, as a share. Then moves `end` on, where it is still open."""
        inlet, end = self.inlet, self.end
        reached = got["inlet_pressure" if inlet.known in ("pressure", "pump") else inlet.known]
        miss = reached - (inlet.supply(got["flow"]) if inlet.supply else self.goal)
        if self.last:
            last_end, last_miss = self.last
            # Over a shorter step, rounding would swamp the slope.
            moved = np.abs(end - last_end) > 2e-4 * (1 + np.abs(end))
            self.has_slope |= moved
            self.slope = np.where(moved, (miss - last_miss) / (end - last_end), self.slope)
        elif self.slope is None:
            friction_share = np.maximum((reached - march.rise) / end - 1, 0)
            self.slope = 0.5 * reached / end if self.is_flow else 1 + friction_share * march.growth
        self.last = end, miss
        self.end = np.where(self.is_open & (self.slope > 0), end - miss / self.slope, end).astype(single)
        return np.abs(miss) / (self.goal if self.is_flow else 1 + np.abs(got["inlet_pressure"]) + np.abs(end))


def _search(batch: Batch, found: Floats) -> None:
    """Fills in the variations that converge on sound ground."""
    march, known = March(batch), batch.inlet.known
    secant, needs_all = _Secant(march), known in ("end_pressure", "min_pressure", "mean_pressure")
    if known in ("pressure", "pump") and len(batch.line.outlets) > 4 * LUMPS:
        sketch = March(batch.lumped(LUMPS))
        for _ in range(3):
            secant.miss(sketch, sketch.run(secant.end, False))
        secant.last = None

    in_full = needs_all
    for number in range(MOST_PASSES):
        got = march.run(secant.end, in_full)
        miss = secant.miss(march, got)
        if in_full:
            done = secant.is_open & (miss <= TOLERANCE)
            sound = done & got["is_sound"]
            if secant.is_flow:
                # A flow that hardly answers to pressure does not fix it.
                sound &= secant.has_slope & (secant.slope * secant.end > 0.1 * secant.goal)
            if known != "pump":
                got["inlet_pressure" if known == "pressure" else known] = batch.value
            for row, name in enumerate(OUTCOMES):
                np.copyto(found[row], got[name], where=sound)
            secant.is_open &= ~done & np.isfinite(miss)
            if secant.is_open.sum() <= len(miss) // 1000:
                return
        in_full = in_full or number > 3 or bool(np.mean(miss <= 1e-3) > 0.9)
