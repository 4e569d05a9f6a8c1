"""Many variations of one line."""

from dataclasses import dataclass, replace

import numpy as np

from hydraulics.arrays import Flags, Floats
from hydraulics.line.model import Ground, Inlet, Line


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
