"""A line cut into reaches. Reach i arrives at node i."""

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.line.discharge import Discharge
from hydraulics.line.friction import bore_area, friction, velocity_head_factor, viscosity
from hydraulics.line.model import Line

# Points nearer than this (m) are the same point: summed pipe lengths carry rounding errors.
SAME_POINT = 1e-6


class Grid:
    """Nodes at distance 0, at every outlet, and wherever the pipe or the slope changes.

    The first reach is the riser, of no length when there is none.
    """

    def __init__(self, line: Line) -> None:
        outlets, pipes, riser = line.outlets, line.pipes, line.riser
        corners = line.ground.distance[(line.ground.distance > 0) & (line.ground.distance < line.length)]
        breaks = _apart_from(np.unique(np.concatenate([pipes.ends, corners])), outlets.distance)
        points = np.concatenate([[0.0], outlets.distance, breaks])
        order = np.argsort(points, kind="stable")
        self.distance = points[order]
        self.outlet_nodes = np.flatnonzero((order > 0) & (order <= len(outlets)))

        self.pipe = np.searchsorted(pipes.ends[:-1], self.distance - 2 * SAME_POINT)
        self.length = np.diff(self.distance, prepend=0.0) + self.on_nodes(outlets.equivalent_length)
        self.diameter, self.roughness = pipes.diameter[self.pipe], pipes.roughness[self.pipe]
        self.loss_coefficient = self.on_nodes(outlets.loss_coefficient)
        self.elevation = line.ground.at(self.distance)
        self.inlet_elevation = float(self.elevation[0])
        if riser:
            self.length[0], self.diameter[0], self.roughness[0] = riser.height, riser.diameter, riser.roughness
            self.loss_coefficient[0] = riser.bend_loss
            self.elevation += riser.height

        self.area = bore_area(self.diameter)
        self.friction = friction(line.friction, self.length, self.diameter, self.roughness, viscosity(line.temperature))
        kinetic = velocity_head_factor(self.diameter)
        self.local = self.loss_coefficient * kinetic if self.loss_coefficient.any() else None
        self.kinetic = kinetic if line.velocity_head else None

        self.gain = self.on_nodes(outlets.gain)
        # Head at each outlet with no flow and no pressure at the inlet.
        self.static_head = self.inlet_elevation - self.elevation + self.gain
        self.relief = float(np.abs(self.static_head).max())
        self.discharge = Discharge(
            self.on_nodes(outlets.k),
            self.on_nodes(outlets.exponent),
            self.on_nodes(outlets.fixed.astype(float)) > 0,
            self.on_nodes(outlets.compensates_from),
            self.on_nodes(outlets.regulator, np.inf),
        )

    def on_nodes(self, per_outlet: Floats, elsewhere: float = 0.0) -> Floats:
        values = np.full(len(self.distance), elsewhere)
        values[self.outlet_nodes] = per_outlet
        return values

    def loss(self, flow: Floats) -> tuple[Floats, Floats]:
        """Friction and local loss in each reach, and their slope against its flow."""
        loss, slope = self.friction.loss(flow)
        if self.local is not None:
            secant = self.local * flow
            loss += secant * flow
            slope += 2 * secant
        return loss, slope


def _apart_from(points: Floats, taken: Floats) -> Floats:
    """The points that do not coincide with one of the sorted `taken`."""
    return points[np.searchsorted(taken, points - SAME_POINT) == np.searchsorted(taken, points + SAME_POINT)]
