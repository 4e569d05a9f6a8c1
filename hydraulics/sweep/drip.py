"""What differs in a sweep of a drip design: it solves one bore, and a block is solved whole."""

from typing import Any, NamedTuple

from hydraulics import uniformity
from hydraulics.drip.block import Block
from hydraulics.drip.lateral import Lateral, Limits
from hydraulics.drip.result import DripResult
from hydraulics.formats.drip_design import QUESTIONS, BlockSpec, DripDesign
from hydraulics.line.batch import OUTCOMES, outcomes_of
from hydraulics.units import MM


class SolvedBlock(NamedTuple):
    """The arguments of `rows.described`."""

    outcomes: dict[str, float]
    manifold_bore: float
    cu: float
    limits: Limits


def fixed_sizes(design: DripDesign) -> dict[str, Any]:
    """The design's document with the bores that its page shows, and without its further questions."""
    result = DripResult(design)
    document = {key: value for key, value in design.document().items() if key not in QUESTIONS}
    if result.block:
        document["block"]["inner_diameter_mm"] = result.block.shown
    return document | {"inner_diameter_mm": result.shown.bore_mm}


def bore_of(design: DripDesign, lateral: Lateral) -> float:
    tube = lateral.emitter if lateral.emitter.connection == "in-line" else design
    return (tube.inner_diameter_mm or 0) * MM


def solved_block(lateral: Lateral, bore: float, spec: BlockSpec) -> SolvedBlock:
    """The inlet, the loss and the velocity are the manifold's. The other pressures are the drippers'."""
    block, manifold_bore = Block(lateral, bore, spec), (spec.inner_diameter_mm or 0) * MM
    solution = block.solve(manifold_bore)
    pressure = solution.pressure
    outcomes = dict(zip(OUTCOMES, outcomes_of(solution.manifold), strict=True))
    outcomes |= {"highest": pressure.max(), "lowest": pressure.min(), "end_pressure": pressure[-1, :, -1].min()}
    outcomes["min_pressure"] = min(outcomes["min_pressure"], outcomes["lowest"])
    return SolvedBlock(outcomes, manifold_bore, uniformity.coefficient(solution.flow.ravel()), block.limits)
