"""A manifold and its rows, solved together.

Each row is a line. The manifold is a line too, whose outlets stand in for the rows: each follows a power law that
matches its row's flow and slope at the present pressure. The two are solved in turn until they agree.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import scipy

from hydraulics.arrays import Floats
from hydraulics.drip.lateral import Lateral, sloping
from hydraulics.formats.drip_design import BlockSpec
from hydraulics.line import Inlet, Line, Outlets, Pipes, Solution, solve
from hydraulics.line.friction import Law
from hydraulics.messages import Message, NoSolution
from hydraulics.messages import gettext_noop as _

MOST_ROUNDS = 60
# Generic round sizes, for a design that names no pipe.
MANIFOLD_BORES_MM = (30, 37, 46, 59, 70, 85, 104, 132, 152)


class Response(NamedTuple):
    """What the rows at each take-off do at the pressure there."""

    flow: Floats
    mean: Floats
    highest: Floats
    lowest: Floats


@dataclass(frozen=True, eq=False)
class BlockSolution:
    """`pressure` and `flow` run over (row, side, dripper)."""

    manifold: Solution
    pressure: Floats
    flow: Floats


class Block:
    def __init__(self, lateral: Lateral, bore: float, spec: BlockSpec) -> None:
        self.lateral, self.spec = lateral, spec
        self.limits = lateral.limits
        if spec.tolerance_m and self.limits.tolerance:
            self.limits = replace(self.limits, tolerance=spec.tolerance_m)
        self.sides = [one.line(bore) for one in (lateral, lateral.mirrored())[: spec.sides]]
        self.distance = spec.row_spacing_m * np.arange(1, spec.rows + 1)
        # At or below this pressure at its take-off, a row gives nothing.
        self.shut = min(-float(line.grid.static_head[line.grid.outlet_nodes].max()) for line in self.sides)
        usual = max(spec.inlet_pressure_m or 0, lateral.solve(bore).inlet_pressure, lateral.mean_pressure)
        reach = 4 * (usual - self.shut) + abs(spec.slope_percent) / 100 * self.distance[-1]
        self.known = self.shut + reach * np.linspace(0, 1, 70) ** 2
        self.curves = scipy.interpolate.PchipInterpolator(self.known, np.array(self._exactly(self.known)), axis=1)

    def _rows(self, heads: Floats) -> tuple[Floats, Floats]:
        rows = [[solve(line, Inlet("pressure", head)) for line in self.sides] for head in heads.tolist()]
        pressure = np.array([[side.outlet_pressure for side in row] for row in rows])
        return pressure, np.array([[side.outlet_flow for side in row] for row in rows])

    def _exactly(self, heads: Floats) -> Response:
        self._last = pressure, flow = self._rows(heads)
        within = 1, 2
        return Response(flow.sum(within), pressure.mean(within), pressure.max(within), pressure.min(within))

    def _from_curves(self, heads: Floats) -> Response:
        held = np.clip(heads, self.known[0], self.known[-1])
        flow, *pressures = self.curves(held)
        return Response(flow, *(pressure + heads - held for pressure in pressures))

    def manifold(self, bore: float, outlets: Outlets) -> Line:
        """Blasius's law is for small tubes, so under it the manifold takes Darcy-Weisbach's."""
        lateral = self.lateral
        law: Law = "darcy-weisbach" if lateral.friction == "blasius" else lateral.friction
        pipes, ground = Pipes.of(self.distance[-1], bore, lateral.roughness), sloping(self.spec.slope_percent / 100)
        return Line(pipes, outlets, law, ground, temperature=lateral.temperature)

    def _balance(
        self, bore: float, heads: Floats, respond: Callable[[Floats], Response], slack: float
    ) -> tuple[Solution, Response]:
        target, stated = self.lateral.mean_pressure, self.spec.inlet_pressure_m
        for round_number in range(MOST_ROUNDS):
            response = respond(heads)
            above = np.maximum(heads - self.shut, 1e-4)
            held = np.minimum(above + self.shut, self.known[-1])
            slope, rise = self.curves(held, 1)[:2]
            flow = np.where(heads - self.shut > 1e-4, response.flow, self.curves(held)[0])
            exponent = np.clip(slope * above / np.maximum(flow, 1e-15), 0, 4)
            outlets = Outlets.of(
                self.distance, flow / above**exponent, exponent=exponent, drop=-self.shut, compensates_from=1e-4
            )
            wanted = heads.mean() + (target - response.mean.mean()) / max(rise.mean(), 0.02)
            solution = solve(
                self.manifold(bore, outlets), Inlet("pressure", stated) if stated else Inlet("mean_pressure", wanted)
            )
            change = solution.outlet_pressure - heads
            if np.abs(change).max() <= slack * (1 + np.abs(heads).max()):
                return solution, response
            heads = heads + change * (1 if round_number < 8 else 0.5)
        text = _("The manifold and its rows could not be balanced. It is far too narrow, or the rows far too long.")
        raise NoSolution(Message("not_balanced", text), "block")

    def estimate(self, bore: float) -> tuple[Solution, Response]:
        """From the rows' curves, which is quick enough to try many manifolds."""
        start = np.interp(self.lateral.mean_pressure, self.curves(self.known)[1], self.known)
        return self._balance(
            bore, np.full(len(self.distance), self.spec.inlet_pressure_m or start), self._from_curves, 1e-5
        )

    def solve(self, bore: float) -> BlockSolution:
        """With every row solved dripper by dripper."""
        manifold, _response = self._balance(bore, self.estimate(bore)[0].outlet_pressure, self._exactly, 1e-6)
        return BlockSolution(manifold, *self._last)
