"""One solve beside EPANET's, and growth up to 20,000 outlets: python -m benchmarks.single_solve"""

from dataclasses import replace

import numpy as np

from benchmarks.timing import medians, peak_megabytes, print_machine, print_row
from hydraulics.line import Inlet, Line, Outlets, Pipes, solve
from hydraulics.line.friction import Law
from tests.epanet import Epanet

PRESSURE = 23.458
INLET = Inlet("pressure", PRESSURE)


def pivot(law: Law, count: int = 166) -> Line:
    """The 502 m sugar-cane machine, with orifices sized for its 33.4 L/s."""
    distance = np.linspace(7, 502, count)
    k = 0.0334 * distance / distance.sum() / 20**0.5
    return Line(Pipes.of(502, 0.1683, 140 if law == "hazen-williams" else 1.5e-4), Outlets.of(distance, k), law)


def beside_epanet(law: Law) -> None:
    line = pivot(law)
    with Epanet.of(line, PRESSURE, tight=False) as epanet:
        times = medians(lambda: solve(line, INLET), lambda: solve(replace(line), INLET), epanet.solve, rounds=2000)
        apart = np.abs(epanet.pressures() - solve(line, INLET).outlet_pressure).max()
    print_row(law, *(round(time * 1e6) for time in times), float(apart) * 1000)


def growth(count: int) -> None:
    line = pivot("hazen-williams", count)
    with Epanet.of(line, PRESSURE, tight=False) as epanet:
        ours, theirs = medians(lambda: solve(replace(line), INLET), epanet.solve, rounds=20)
    print_row(count, ours * 1000, theirs * 1000, peak_megabytes(lambda: solve(replace(line), INLET)))


if __name__ == "__main__":
    print_machine()
    print_row("166 outlets", "Caudal (µs)", "with the line built (µs)", "EPANET (µs)", "Worst difference (mm)")
    beside_epanet("hazen-williams")
    beside_epanet("darcy-weisbach")
    print()
    print_row("Outlets", "Caudal, with the line built (ms)", "EPANET (ms)", "Caudal's memory (MB)")
    for outlets in (1250, 2500, 5000, 10_000, 20_000):
        growth(outlets)
