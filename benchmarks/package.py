"""Choosing a package for 200 outlets, beside the nearest-flow rule: python -m benchmarks.package"""

import json
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.timing import medians, print_machine, print_row
from catalogue import shipped
from hydraulics.analysis import analyse, completed
from hydraulics.formats.design_file import AnyDesign, parse_design
from hydraulics.formats.pivot_design import PivotDesign
from hydraulics.formats.to_line import inlet_of
from hydraulics.line import solve
from hydraulics.pivot.machine import Machine
from hydraulics.pivot.result import PivotResult

CASES = Path(__file__).parent.parent / "tests" / "cases"
IMPACTS = [
    name for name, one in shipped.library("sprinklers").items() if one.role == "sprinkler" and not one.rated_pressure_m
]


def cu(design: AnyDesign) -> float:
    result = analyse(design)
    assert isinstance(result, PivotResult) and result.evenness
    return 100 * result.evenness.cu


def cu_by_nearest_flow(design: PivotDesign) -> float:
    """The usual rule: at each outlet's ideal pressure, the nozzle whose flow is nearest to the required one."""
    assert design.package
    machine = Machine(design)
    ideal = solve(machine.line, inlet_of(design))
    stock, pressure = machine.stock(design.package.sprinklers), ideal.nozzle_pressure[:, None]
    miss = np.where(stock.fits(pressure), abs(stock.flow(pressure) - ideal.outlet_flow[:, None]), np.inf)
    outlets = [
        outlet if outlet.end_gun else outlet.model_copy(update=stock.outlet_keys(entry))
        for outlet, entry in zip(design.outlets, miss.argmin(axis=1), strict=True)
    ]
    return cu(design.model_copy(update={"outlets": outlets}))


def run(name: str, case: int, **changes: object) -> None:
    document = json.loads((CASES / f"la-gloria-{case}-renozzle.json").read_text(encoding="utf-8"))
    design = completed(parse_design(document | changes), shipped.library)
    assert isinstance(design, PivotDesign)
    ours, nearest = medians(partial(cu, design), partial(cu_by_nearest_flow, design), rounds=7)
    print_row(name, len(design.outlets), ours, cu(design), nearest, cu_by_nearest_flow(design))


if __name__ == "__main__":
    print_machine()
    print_row("Machine", "Outlets", "Caudal (s)", "CU", "Nearest flow (s)", "CU")
    for number in (1, 2, 3):
        run(f"La Gloria {number}", number)
    even = {"outlets": [], "layout": {"type": "even", "spacing_m": 2.1}}
    run(f"{len(IMPACTS)} impact models", 3, **even, package={"sprinklers": IMPACTS, "plug_inner": True})
    rotators = {"sprinklers": ["Generic rotator"], "plug_inner": True}
    run("Regulated rotators", 3, **even, package=rotators, every_outlet={"regulator_m": 10.5})
