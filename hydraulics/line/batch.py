"""Many variations of one line at once, marched back from the far end together.

Marching is quick, but fails where pressure nears zero partway along. Any variation that it cannot vouch for goes to the
single solver. The march is in single precision, which NumPy does several times faster, and is good to about 1e-5.
"""

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.line.march import March, single
from hydraulics.line.solution import Solution
from hydraulics.line.solver import solve
from hydraulics.line.variations import Batch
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
            _search(March(batch), found)
    for index in np.flatnonzero(np.isnan(found[0])).tolist():
        try:
            found[:, index] = outcomes_of(solve(*batch.one(index)))
        except NoSolution as error:
            reasons[index] = error.message
    return found, reasons


def _search(march: March, found: Floats) -> None:
    """The secant method on the pressure at the far end. Fills in the variations that converge on sound ground."""
    batch, known = march.batch, march.batch.inlet.known
    goal, is_flow = batch.value.astype(single), known == "flow"
    end = np.full(len(goal), 20, single) if is_flow else np.maximum(goal - march.rise * (known == "pressure"), 1)
    end, last_end, last_miss = end.astype(single), None, None
    is_open, is_near = np.ones(len(goal), dtype=bool), known == "end_pressure"
    for number in range(MOST_PASSES):
        in_full = is_near or known in ("min_pressure", "mean_pressure")
        got = march.run(end, in_full)
        reached = got["inlet_pressure" if known in ("pressure", "pump") else known]
        miss = reached - (batch.inlet.supply(got["flow"]) if batch.inlet.supply else goal)
        size = goal if is_flow else 1 + np.abs(got["inlet_pressure"]) + np.abs(end)
        if last_miss is None or last_end is None:
            friction_share = np.maximum((reached - march.rise) / end - 1, 0)
            slope = 0.5 * reached / end if is_flow else 1 + friction_share * march.growth
        else:
            moved = np.abs(end - last_end) > 1e-5 * (1 + np.abs(end))
            slope = np.where(moved, (miss - last_miss) / (end - last_end), slope)
        if in_full:
            done = is_open & (np.abs(miss) <= TOLERANCE * size)
            # A flow that hardly answers to pressure does not fix it.
            sound = done & got["is_sound"] & (number > 0 and slope * end > 0.1 * goal if is_flow else True)
            for row, name in enumerate(OUTCOMES):
                np.copyto(found[row], got[name], where=sound)
            if known != "pump":
                np.copyto(
                    found[OUTCOMES.index("inlet_pressure" if known == "pressure" else known)], batch.value, where=sound
                )
            is_open &= ~done & np.isfinite(miss)
            if is_open.sum() <= len(goal) // 1000:
                return
        is_near = in_full or number > 3 or bool(np.mean(np.abs(miss) <= 1e-3 * size) > 0.9)
        last_end, last_miss = end, miss
        end = np.where(is_open & (slope > 0), end - miss / slope, end).astype(single)
