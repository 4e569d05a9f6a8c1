"""A block of 100 rows of 300 drippers, beside EPANET: python -m benchmarks.block"""

import numpy as np

from benchmarks.timing import medians, print_machine, print_row
from hydraulics.analysis import analyse
from hydraulics.drip.block import Block
from hydraulics.drip.lateral import Lateral
from hydraulics.formats.design_file import parse_design
from hydraulics.formats.drip_design import DripDesign
from tests.epanet import Epanet

ROWS, COUNT, SPACING, BORE, BARB, MANIFOLD = 100, 300, 0.4, 0.018, 0.08, 0.104
DOCUMENT = {
    "format": 1,
    "kind": "drip",
    "name": "Block",
    "friction": "hazen-williams",
    "inner_diameter_mm": BORE * 1000,
    "emitter": {"flow_lph": 1.6, "nominal_pressure_m": 10, "exponent": 0.5},
    "count": COUNT,
    "spacing_m": SPACING,
    "mean_pressure_m": 10,
    "tolerance_m": 3,
    "block": {"rows": ROWS, "row_spacing_m": 1.5},
}


def in_epanet(inlet_pressure: float) -> Epanet:
    epanet = Epanet("hazen-williams", 0.5)
    runs = [(f"n{row - 1}_0", f"n{row}_0", 1.5, MANIFOLD) for row in range(1, ROWS + 1)]
    runs += [
        (f"n{row}_{n}", f"n{row}_{n + 1}", SPACING + BARB, BORE) for row in range(1, ROWS + 1) for n in range(COUNT)
    ]
    for run in runs:
        epanet.junction(run[1], 0)
    epanet.reservoir("n0_0", inlet_pressure)
    for index, run in enumerate(runs):
        epanet.pipe(*run, 150)
        if index >= ROWS:
            epanet.outlet(run[1], 1.6 / 3.6e6 / 10**0.5)
    return epanet


if __name__ == "__main__":
    print_machine()
    design = parse_design(DOCUMENT)
    assert isinstance(design, DripDesign) and design.block
    lateral, spec = Lateral.of(design), design.block
    ours = Block(lateral, BORE, spec).solve(MANIFOLD)
    with in_epanet(ours.manifold.inlet_pressure) as peer:
        times = medians(
            lambda: Block(lateral, BORE, spec).solve(MANIFOLD), lambda: analyse(design), peer.solve, rounds=7
        )
        apart = float(np.abs(peer.pressures() - ours.pressure.ravel()).max())
    print_row("Caudal (ms)", "with lateral and manifold sized (ms)", "EPANET (ms)", "Worst difference (mm)")
    print_row(*(round(time * 1000) for time in times), apart * 1000)
