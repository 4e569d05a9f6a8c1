"""One pass along many variations of a line, from the far end back to the inlet, in single precision."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from hydraulics.line.friction import bore_area, friction, velocity_head_factor, viscosity
from hydraulics.line.model import REGULATOR_MARGIN
from hydraulics.line.review import DRY_HEAD
from hydraulics.line.variations import USUAL_HEAD, Batch

single = np.float32


class _Node(NamedTuple):
    """A node and the reach that arrives there. `is_varied` says that the batch sets its regulator."""

    pipe: Any
    length: Any
    local: Any
    height: Any
    distance: Any
    is_outlet: Any
    k: Any
    responds: Any
    exponent: Any
    gain: Any
    knee: Any
    setting: Any
    is_varied: Any
    slack: Any


def _held(node: _Node, pressure: Any, cap: Any) -> Any:
    """The head at the nozzle."""
    head = pressure + node.gain if node.gain else pressure
    return head if cap is None else np.minimum(head, cap)


class March:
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
        drawn = law.k * USUAL_HEAD**law.exponent
        self.growth = 1.85 * float(drawn @ (law.exponent * np.isinf(law.cap))) / max(float(drawn.sum()), 1e-30)
        marked = np.zeros(len(line.outlets)) if batch.regulated is None else batch.regulated.astype(float)
        slack = np.maximum(line.outlets.regulator_loss, REGULATOR_MARGIN) - line.outlets.regulator_loss
        columns = _Node(
            pipe=np.append(len(walls) - 1, grid.pipe[1:]),
            length=grid.length,
            local=grid.loss_coefficient,
            height=height,
            distance=grid.distance,
            is_outlet=grid.on_nodes(np.ones(len(marked))),
            k=law.k,
            responds=law.responds,
            exponent=law.exponent,
            gain=grid.gain,
            knee=np.maximum(law.knee, DRY_HEAD),
            setting=law.cap,
            is_varied=grid.on_nodes(marked),
            slack=grid.on_nodes(slack),
        )
        # NumPy's minimum and maximum are several times faster between two arrays than with a single number.
        self.filled = lru_cache(8)(lambda value: np.full(len(batch.value), value, single))
        self.nodes = [_Node(*row) for row in zip(*(column.tolist() for column in columns), strict=True)][::-1]

    def _cap(self, node: _Node) -> Any:
        return self.regulator if node.is_varied else self.filled(node.setting) if node.setting < np.inf else None

    def _drawn(self, node: _Node, pressure: Any, cap: Any) -> Any:
        k = node.k if self.scale is None else node.k * self.scale
        if not node.responds:
            return k
        drawn = np.maximum(_held(node, pressure, cap), self.filled(node.knee))
        if node.exponent == 0.5:
            np.sqrt(drawn, out=drawn)
        else:
            np.log(drawn, out=drawn)
            drawn *= node.exponent
            np.exp(drawn, out=drawn)
        drawn *= k
        return drawn

    def run(self, end: Any, in_full: bool) -> dict[str, Any]:
        """`end` is the head at the last node, above the pipe there. Without `in_full`, only the inlet is reported."""
        counts_velocity, count = self.batch.line.velocity_head, len(end)
        flow, lost, total, fastest, unsettled = np.zeros((5, count), single)
        least, lowest, spare, margin = np.full((4, count), np.inf, single)
        highest, start, at_end, wall = -least, (end + self.rise).astype(single), None, -1
        for node in self.nodes:
            if in_full and node.pipe != wall:
                np.maximum(fastest, flow / self.area[wall], out=fastest)
            wall, cap = node.pipe, self._cap(node)
            head = start + lost
            if node.height:
                head -= node.height
            if self.slope is not None:
                head -= self.slope * node.distance
            pressure, drawn = head, self._drawn(node, head, cap)
            if counts_velocity:
                # The pressure then depends a little on the flow drawn, and that on the pressure.
                for _turn in range(2 if node.responds else 0):
                    pressure = head - self.kinetic[wall] * (flow + drawn) ** 2
                    drawn = self._drawn(node, pressure, cap)
                before, pressure = pressure, head - self.kinetic[wall] * (flow + drawn) ** 2
                if node.responds:
                    np.maximum(unsettled, np.abs(pressure - before), out=unsettled)
            if node.k:
                flow += drawn
            if node.length:
                lost += self.laws[wall].gradient(flow, node.length)
            if node.local:
                lost += node.local * self.kinetic[wall] * flow**2

            if not in_full:
                continue
            if not node.is_outlet:
                np.minimum(least, pressure, out=least)
                continue
            at_end = pressure if at_end is None else at_end
            total += pressure
            np.minimum(lowest, pressure, out=lowest)
            np.maximum(highest, pressure, out=highest)
            if node.responds:
                np.minimum(margin, _held(node, pressure, cap) - node.knee, out=margin)
            if cap is not None and node.k:
                np.minimum(spare, pressure + (node.gain - node.slack) - cap, out=spare)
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
            "regulator_spare": spare,
            # Near its knee, an outlet's flow turns on digits that single precision does not have.
            "is_sound": (margin > 0.02 + 0.03 * (np.abs(inlet) + lost)) & (unsettled < 1e-4) & (lost < 2000),
        }
