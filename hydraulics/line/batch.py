"""Many variations of one line at once, marched back from the far end together.

Marching is quick, but fails where pressure nears zero partway along. Any variation that it cannot vouch for goes to the
single solver. The march is in single precision, which NumPy does several times faster, and is good to about 1e-5.
"""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from hydraulics.arrays import Flags, Floats
from hydraulics.line.friction import bore_area, friction, velocity_head_factor, viscosity
from hydraulics.line.model import REGULATOR_MARGIN, Ground, Inlet, Line
from hydraulics.line.review import DRY_HEAD
from hydraulics.line.solution import Solution
from hydraulics.line.solver import solve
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
single = np.float32


@dataclass(frozen=True, eq=False)
class Batch:
    """Each array has one entry a variation, and None leaves the line as it is.

    `diameter` and `roughness` have an entry for each pipe. `slope` replaces the ground. `scale` multiplies every
    outlet's flow, and `regulator` sets each outlet marked in `regulated`.
    """

    line: Line
    inlet: Inlet
    value: Floats
    diameter: list[Floats | None]
    roughness: list[Floats | None]
    slope: Floats | None = None
    scale: Floats | None = None
    regulator: Floats | None = None
    regulated: Flags | None = None

    def one(self, index: int) -> tuple[Line, Inlet]:
        line, pipes, outlets = self.line, self.line.pipes, self.line.outlets
        diameter, roughness = (
            np.array([own if varied is None else varied[index] for own, varied in zip(base, column, strict=True)])
            for base, column in ((pipes.diameter, self.diameter), (pipes.roughness, self.roughness))
        )
        if self.scale is not None:
            outlets = replace(outlets, k=outlets.k * self.scale[index])
        if self.regulator is not None and self.regulated is not None:
            outlets = replace(outlets, regulator=np.where(self.regulated, self.regulator[index], outlets.regulator))
        ends = np.array([0, line.length])
        ground = line.ground if self.slope is None else Ground(ends, ends * self.slope[index])
        pipes = replace(pipes, diameter=diameter, roughness=roughness)
        varied = replace(line, pipes=pipes, outlets=outlets, ground=ground)
        return varied, replace(self.inlet, value=float(self.value[index]))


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
            _search(_March(batch), found)
    for index in np.flatnonzero(np.isnan(found[0])).tolist():
        try:
            found[:, index] = outcomes_of(solve(*batch.one(index)))
        except NoSolution as error:
            reasons[index] = error.message
    return found, reasons


def _search(march: "_March", found: Floats) -> None:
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


class _March:
    def __init__(self, batch: Batch) -> None:
        self.batch, line = batch, batch.line
        grid, pipes, law = line.grid, line.pipes, line.grid.discharge
        diameters, roughnesses = (
            [np.asarray(own if varied is None else varied) for own, varied in zip(base, column, strict=True)]
            for base, column in ((pipes.diameter, batch.diameter), (pipes.roughness, batch.roughness))
        )
        walls = list(zip(diameters, roughnesses, strict=True))
        walls.append((np.asarray(line.riser.diameter), np.asarray(line.riser.roughness)) if line.riser else walls[0])
        nu = viscosity(line.temperature)
        self.laws = [friction(line.friction, np.asarray(1.0), *wall, nu).single() for wall in walls]
        self.kinetic = [velocity_head_factor(wall[0]).astype(single) for wall in walls]
        self.area = [bore_area(wall[0]).astype(single) for wall in walls]
        self.slope, self.scale, self.regulator = (
            None if one is None else one.astype(single) for one in (batch.slope, batch.scale, batch.regulator)
        )
        lift = line.riser.height if line.riser else 0.0
        height = grid.elevation - grid.inlet_elevation if batch.slope is None else np.full(len(grid.distance), lift)
        self.rise = height[-1] + (0 if self.slope is None else self.slope * grid.distance[-1])
        # How fast friction grows with pressure, as a power of it.
        drawn = law.k * 20**law.exponent
        self.growth = 1.85 * float(drawn @ (law.exponent * np.isinf(law.cap))) / max(float(drawn.sum()), 1e-30)
        marked = np.zeros(len(line.outlets)) if batch.regulated is None else batch.regulated.astype(float)
        slack = np.maximum(line.outlets.regulator_loss, REGULATOR_MARGIN) - line.outlets.regulator_loss
        columns = (
            *(np.append(len(walls) - 1, grid.pipe[1:]), grid.length, grid.loss_coefficient, height, grid.distance),
            *(grid.on_nodes(np.ones(len(marked))), law.k, law.responds, law.exponent, grid.gain),
            *(np.maximum(law.knee, DRY_HEAD), law.cap, grid.on_nodes(marked), grid.on_nodes(slack)),
        )
        # NumPy's minimum and maximum are several times faster between two arrays than with a single number.
        self.filled = lru_cache(8)(lambda value: np.full(len(batch.value), value, single))
        self.nodes = list(zip(*(column.tolist() for column in columns), strict=True))[::-1]

    def run(self, end: Any, in_full: bool) -> dict[str, Any]:
        """`end` is the head at the last node, above the pipe there. Without `in_full`, only the inlet is reported."""
        counts_velocity, count = self.batch.line.velocity_head, len(end)
        flow, lost, total, fastest, unsettled = np.zeros((5, count), single)
        least, lowest, spare, margin = np.full((4, count), np.inf, single)
        highest, start, at_end, wall = -least, (end + self.rise).astype(single), None, -1
        for (
            pipe,
            length,
            local,
            height,
            distance,
            is_outlet,
            k,
            responds,
            exponent,
            gain,
            knee,
            setting,
            marked,
            slack,
        ) in self.nodes:
            if in_full and pipe != wall:
                np.maximum(fastest, flow / self.area[wall], out=fastest)
            wall = pipe
            head = start + lost
            if height:
                head -= height
            if self.slope is not None:
                head -= self.slope * distance
            is_capped = marked or setting < np.inf
            cap: Any = self.regulator if marked else self.filled(setting)
            pressure, drawn = head, k if self.scale is None else k * self.scale
            # With velocity head, the pressure depends a little on the flow drawn, and that on the pressure.
            for turn in range(3 if counts_velocity and responds else 1):
                if responds:
                    if turn:
                        pressure = head - self.kinetic[pipe] * (flow + drawn) ** 2
                    held = pressure + gain if gain else pressure
                    held = np.maximum(np.minimum(held, cap) if is_capped else held, self.filled(knee))
                    drawn = np.sqrt(held, out=held) if exponent == 0.5 else np.exp(exponent * np.log(held))
                    drawn *= k if self.scale is None else k * self.scale
            if k:
                flow += drawn
            if counts_velocity:
                before, pressure = pressure, head - self.kinetic[pipe] * flow**2
                if responds:
                    np.maximum(unsettled, np.abs(pressure - before), out=unsettled)
            if length:
                lost += self.laws[pipe].gradient(flow, length)
            if local:
                lost += local * self.kinetic[pipe] * flow**2
            if not in_full:
                continue
            if not is_outlet:
                np.minimum(least, pressure, out=least)
                continue
            at_end = pressure if at_end is None else at_end
            total += pressure
            np.minimum(lowest, pressure, out=lowest)
            np.maximum(highest, pressure, out=highest)
            if responds:
                np.minimum(
                    margin, (np.minimum(pressure + gain, cap) if is_capped else pressure + gain) - knee, out=margin
                )
            if is_capped and k:
                np.minimum(spare, pressure + (gain - slack) - cap, out=spare)
        inlet = start + lost - (self.kinetic[-1] * flow**2 if counts_velocity else 0)
        return {
            "inlet_pressure": inlet,
            "flow": flow,
            "min_pressure": np.minimum(np.minimum(least, lowest), inlet),
            "end_pressure": at_end,
            "mean_pressure": total / len(self.batch.line.outlets),
            "head_loss": lost,
            "highest": highest,
            "lowest": lowest,
            "velocity": np.maximum(fastest, flow / self.area[-1]),
            # Near its knee, an outlet's flow turns on digits that single precision does not have.
            "regulator_spare": spare,
            "is_sound": (margin > 0.02 + 0.03 * (np.abs(inlet) + lost)) & (unsettled < 1e-4) & (lost < 2000),
        }
