"""Configurations a second on one core, beside EPANET kept open and warm: python -m benchmarks.sweeps"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from epanet import toolkit as en

from benchmarks.timing import medians, peak_megabytes, print_machine, print_row
from hydraulics.analysis import analyse
from hydraulics.formats.design_file import parse_design
from hydraulics.sweep.axes import Axis
from hydraulics.sweep.engine import Plan
from tests.epanet import Epanet

DISTANCE = np.linspace(7, 502, 166)
PIVOT: dict[str, Any] = {
    "format": 1,
    "kind": "pivot",
    "name": "Benchmark",
    "inlet": {"pressure_m": 23.458},
    "friction": "hazen-williams",
    "pipes": [{"length_m": 502, "inner_diameter_mm": 168.3, "hazen_williams_c": 140, "roughness_mm": 0.15}],
    "outlets": [
        {"distance_m": x, "k_lps": 33.4 * x / DISTANCE.sum() / 20**0.5, "exponent": 0.5} for x in DISTANCE.tolist()
    ],
}
DRIP = {
    **PIVOT,
    "kind": "line",
    "pipes": [{"length_m": 100, "inner_diameter_mm": 16, "hazen_williams_c": 150}],
    "outlets": [{"distance_m": 0.5 * n, "k_lps": 1.6 / 3600 / 10**0.46, "exponent": 0.46} for n in range(1, 201)],
}
LINES = {
    "Hazen-Williams": PIVOT,
    "Darcy-Weisbach": PIVOT | {"friction": "darcy-weisbach"},
    "Regulated": PIVOT | {"every_outlet": {"regulator_m": 17}},
    "Drip, 200 outlets": DRIP,
}


def varied(document: dict[str, Any]) -> list[str]:
    bore = document["pipes"][0]["inner_diameter_mm"]
    return ["inlet.pressure_m=20:40:1000", f"pipes.0.inner_diameter_mm={0.85 * bore}:{1.25 * bore}:1000"]


def command_seconds(document: dict[str, Any]) -> float:
    """The whole command's median for a million rows: starting Python, solving, and writing the file."""
    with tempfile.TemporaryDirectory() as folder:
        (design := Path(folder) / "design.json").write_text(json.dumps(document))
        command = [sys.executable, "-m", "irrigation_site", "sweep", str(design), "-o", str(design.with_suffix(".csv"))]
        command += ["--vary", *varied(document)]
        return medians(lambda: subprocess.run(command, check=True, capture_output=True), rounds=3)[0]


def run(name: str, document: dict[str, Any]) -> None:
    """EPANET starts from its last flows, and reads back one pressure. It has no regulated emitter, so it runs none."""
    axes = [Axis.parse(*text.split("=")) for text in varied(document)]
    plan, rng = Plan(parse_design(document), axes), np.random.default_rng(0)
    result: Any = analyse(parse_design(document))
    with Epanet.of(result.solution.line, 30, tight=False) as epanet:
        epanet.solve()

        def peer() -> None:
            epanet.set_head(rng.uniform(20, 40))
            for bore in axes[1].numbers[::10].tolist():
                for link in epanet.links:
                    en.setlinkvalue(epanet.project, link, en.DIAMETER, bore)
                epanet.solve(warm=True)
                en.getnodevalue(epanet.project, len(epanet.links), en.PRESSURE)

        def peer_on_head_alone() -> None:
            for head in np.linspace(20, 40, 100).tolist():
                epanet.set_head(head)
                epanet.solve(warm=True)

        ours, theirs, cheapest = medians(lambda: plan.solve_chunk(30), peer, peer_on_head_alone, rounds=15)
    rates = 100 / theirs, 100 / cheapest, plan.chunk_size / ours, plan.total / command_seconds(document)
    ratios = (f"{rate / rates[0]:.0f}× / {rate / rates[1]:.0f}×" for rate in rates[2:])
    print_row(name, *map(round, rates), *ratios, round(peak_megabytes(lambda: plan.solve_chunk(30))))


if __name__ == "__main__":
    print_machine()
    print_row(
        "Line", "EPANET", "EPANET, head alone", "Batch", "Command", "Batch ratio", "Command ratio", "A chunk (MB)"
    )
    for line in LINES.items():
        run(*line)
