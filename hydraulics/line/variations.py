"""Many variations of one line."""

from dataclasses import dataclass, replace

import numpy as np

from hydraulics.arrays import Flags, Floats
from hydraulics.line.model import Ground, Inlet, Line, Outlets

# m. Where outlets must be weighed against each other before their pressures are known.
USUAL_HEAD = 20.0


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

    def lumped(self, count: int) -> "Batch":
        """The same variations of a rough copy of the line, with each run of its outlets gathered into one."""
        outlets = self.line.outlets
        starts = np.linspace(0, len(outlets), count, endpoint=False).astype(np.intp)
        exponent = outlets.exponent * ~outlets.fixed
        flow = outlets.k * np.minimum(USUAL_HEAD, outlets.regulator) ** exponent + 1e-30

        def total(values: Floats) -> Floats:
            return np.add.reduceat(values, starts)

        def mean(values: Floats) -> Floats:
            return total(values * flow) / total(flow)

        regulator = mean(outlets.regulator)
        lumps = Outlets.of(
            mean(outlets.distance),
            total(flow) / np.minimum(USUAL_HEAD, regulator) ** mean(exponent),
            exponent=mean(exponent),
            fixed=mean(exponent) == 0,
            regulator=regulator,
            drop=mean(outlets.gain),
            loss_coefficient=total(outlets.loss_coefficient),
            equivalent_length=total(outlets.equivalent_length),
        )
        regulated = None if self.regulated is None else mean(self.regulated.astype(float)) > 0.5
        return replace(self, line=replace(self.line, outlets=lumps), regulated=regulated)
