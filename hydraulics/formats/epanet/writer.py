"""Writes a solved design so that EPANET 2.2 or 2.3 gives the same pressures.

What EPANET has no form for is refitted at the operating point, and each refit is noted.
"""

from collections import Counter, defaultdict
from typing import Any

import numpy as np

from hydraulics.analysis import Result, solution_of
from hydraulics.arrays import Floats
from hydraulics.drip.block_result import BlockResult
from hydraulics.drip.result import DripResult
from hydraulics.formats.design_file import AnyDesign
from hydraulics.formats.epanet.network import OPEN_VALVE, WATER_VISCOSITY
from hydraulics.formats.to_line import pump_of, roughness_of
from hydraulics.line import Inlet, Solution, solve
from hydraulics.line.friction import Friction, hazen_williams, viscosity
from hydraulics.messages import Message, NoSolution, phrase
from hydraulics.messages import gettext_noop as _
from hydraulics.pump import Pump
from hydraulics.units import LPS, MM

SECTIONS = (
    "TITLE",
    "JUNCTIONS",
    "RESERVOIRS",
    "PIPES",
    "PUMPS",
    "VALVES",
    "EMITTERS",
    "CURVES",
    "OPTIONS",
    "COORDINATES",
)
EAST, NORTH = np.eye(2)
NOTES = {
    "refitted": _("EPANET has one emitter exponent and no compensating emitters. Some were refitted at this pressure."),
    "dry_left_out": _("Dry outlets have no emitter, as EPANET would let them draw water in."),
    "blasius": _("EPANET has no Blasius law. Each reach has the Hazen-Williams C that gives its loss at this flow."),
    "velocity_head": _("EPANET ignores velocity head, so it is added to the nodes' elevations, for this flow."),
    "equivalent_length": _("Equivalent lengths are added to the pipes' lengths."),
}


def _equivalent_c(length: Any, diameter: Any, flow: Any, law: Friction) -> Any:
    """The Hazen-Williams C that loses as much as `law` does at this flow."""
    flow = np.maximum(flow, 1e-9)
    at_one = hazen_williams(np.asarray(length), np.asarray(diameter), np.asarray(1.0)).loss(flow)[0]
    return np.where(length > 0, (at_one / np.maximum(law.loss(flow)[0], 1e-300)) ** (1 / 1.852), 150)


class _Network:
    def __init__(self, first: Solution) -> None:
        self.rows: dict[str, list[tuple[object, ...]]] = defaultdict(list)
        self.notes: set[str] = set()
        self.is_darcy = first.line.friction == "darcy-weisbach"
        outlets = first.line.outlets
        usual = Counter(outlets.exponent[~outlets.fixed & (outlets.exponent >= 0.3)].tolist()).most_common(1)
        self.exponent = usual[0][0] if usual else 0.5

    def junction(self, name: str, elevation: float, place: Floats, demand: float = 0.0) -> None:
        self.rows["JUNCTIONS"].append((name, elevation, demand / LPS))
        self.rows["COORDINATES"].append((name, *place))

    def pipe(self, start: str, end: str, length: float, bore: float, roughness: float, loss: float = 0.0) -> None:
        wall = max(roughness / MM, 1e-6) if self.is_darcy else roughness
        self.rows["PIPES"].append((f"P{end}", start, end, max(length, 0.001), bore / MM, wall, loss, "Open"))

    def line(
        self,
        solution: Solution,
        prefix: str,
        start: str,
        origin: Floats,
        way: Floats,
        lift: float = 0,
        draws: bool = True,
    ) -> list[str]:
        """Adds a line after the node `start`, `lift` higher than its own ground. Gives its outlets' nodes."""
        line, grid = solution.line, solution.line.grid
        names = [f"{prefix}{index}" for index in range(len(grid.distance))]
        elevation, roughness = grid.elevation + lift, grid.roughness
        if grid.kinetic is not None:
            kinetic = grid.kinetic * solution.flow**2
            elevation = elevation + kinetic - kinetic[0]
            self.notes.add("velocity_head")
        # A Darcy-Weisbach manifold under Blasius rows is refitted too: a file has one law.
        if line.friction != "hazen-williams" and not self.is_darcy:
            roughness = _equivalent_c(grid.length, grid.diameter, solution.flow, grid.friction)
            self.notes.add("blasius")
        if line.outlets.equivalent_length.any():
            self.notes.add("equivalent_length")
        demand = grid.on_nodes(solution.outlet_flow * line.outlets.fixed * draws)
        for i, name in enumerate(names):
            self.junction(name, elevation[i], origin + way * grid.distance[i], demand[i])
            self.pipe(
                names[i - 1] if i else start,
                name,
                grid.length[i],
                grid.diameter[i],
                roughness[i],
                grid.loss_coefficient[i],
            )
        for outlet in np.flatnonzero(~line.outlets.fixed & (line.outlets.k > 0) & draws).tolist():
            i = grid.outlet_nodes[outlet]
            self._emitter(solution, outlet, names[i], elevation[i], origin + way * grid.distance[i] + way[::-1])
        return [names[i] for i in grid.outlet_nodes]

    def _emitter(self, solution: Solution, index: int, node: str, elevation: float, beside: Floats) -> None:
        outlets, flow = solution.line.outlets, solution.outlet_flow[index]
        head = min(solution.outlet_pressure[index] + outlets.gain[index], outlets.regulator[index])
        if flow <= 0 or head <= 0:
            self.notes.add("dry_left_out")
            return
        if outlets.gain[index] or np.isfinite(outlets.regulator[index]):
            # A drop, a booster and a regulator's loss all act as a change of height past the valve.
            self.junction(f"{node}n", elevation - outlets.gain[index], beside)
            self.rows["VALVES"].append(
                (f"V{node}", node, f"{node}n", 1000, "PRV", min(outlets.regulator[index], OPEN_VALVE), 0)
            )
            node = f"{node}n"
        k = flow / head**self.exponent
        if abs(k / outlets.k[index] - 1) > 1e-6 or outlets.exponent[index] != self.exponent:
            self.notes.add("refitted")
        self.rows["EMITTERS"].append((node, k / LPS))

    def pump(self, pump: Pump, flow: float, elevation: float, suction: str) -> str:
        """Many points, as EPANET joins them with straight lines. It also wants the head to fall at every one."""
        last = max(pump.flows[-1] * pump.speed, flow * 1.05)
        flows = np.linspace(0, last, 30)
        flows = np.unique(np.append(flows[np.abs(flows - flow) > last / 200], flow))
        heads = pump.head(flows) + 0.002 * (flow - flows) / last
        self.rows["CURVES"] += [("Curve", q / LPS, h) for q, h in zip(flows, heads, strict=True)]
        self.junction("Inlet", elevation, -2 * EAST)
        self.rows["PUMPS"].append(("Pump", suction, "Inlet", "HEAD", "Curve"))
        return "Inlet"

    def source(self, design: AnyDesign, main: Solution) -> str:
        """Adds the reservoir, and any pump with its supply pipe. Gives the node that the line starts from."""
        ground = main.line.grid.inlet_elevation
        self.rows["COORDINATES"].append(("Source", -6.0, 0.0))
        if design.kind == "drip" or not (design.inlet.pump and (pump := pump_of(design))):
            self.rows["RESERVOIRS"].append(("Source", ground + main.inlet_pressure))
            return "Source"
        self.rows["RESERVOIRS"].append(("Source", ground - pump.lift))
        if (supply := design.inlet.pump.supply) and pump.supply_pipe:
            size, roughness = (supply.length_m, supply.inner_diameter_mm * MM), roughness_of(supply, design.friction)
            if design.friction == "blasius":
                roughness = float(_equivalent_c(*size, main.inlet_flow, pump.supply_pipe))
            self.junction("Suction", ground - pump.lift, -4 * EAST)
            self.pipe("Source", "Suction", *size, roughness)
        return self.pump(pump, main.inlet_flow, ground, "Suction" if supply else "Source")

    def block(self, result: BlockResult, start: str) -> None:
        block, manifold = result.block, result.solution.manifold
        for row, node in enumerate(self.line(manifold, "M", start, np.zeros(2), NORTH, draws=False)):
            along, inlet = block.distance[row], Inlet("pressure", manifold.outlet_pressure[row])
            for line, side, way in zip(block.sides, "AB", (EAST, -EAST), strict=False):
                lift = float(manifold.line.ground.at(along)) - line.grid.inlet_elevation
                self.line(solve(line, inlet), f"R{row + 1}{side}_", node, along * NORTH, way, lift)

    def options(self, main: Solution) -> None:
        self.rows["OPTIONS"] = [
            ("Units", "LPS"),
            ("Headloss", "D-W" if self.is_darcy else "H-W"),
            ("Emitter Exponent", self.exponent),
            ("Viscosity", viscosity(main.line.temperature) / WATER_VISCOSITY),
            ("Trials", 500),
            ("Accuracy", 1e-5),
            ("FlowChange", max(main.inlet_flow / LPS * 1e-5, 1e-7)),
        ]

    def content(self) -> bytes:
        def written(row: tuple[object, ...]) -> str:
            return "  ".join(f"{cell:.10g}" if isinstance(cell, float) else str(cell) for cell in row)

        lines = [line for section in SECTIONS for line in (f"[{section}]", *map(written, self.rows[section]), "")]
        return "\r\n".join([*lines, "[END]", ""]).encode()


def write_inp(result: Result) -> tuple[bytes, list[Message]]:
    """The file, and a note of each way in which it departs from the design."""
    solution, block = solution_of(result), result.block if isinstance(result, DripResult) else None
    if solution is None:
        raise NoSolution(phrase(_("The design has no solution to export.")))
    network, main = _Network(solution), block.solution.manifold if block else solution
    start = network.source(result.design, main)
    if block:
        network.block(block, start)
    else:
        network.line(solution, "N", start, np.zeros(2), EAST)
    network.options(main)
    notes = [Message(code, text) for code, text in NOTES.items() if code in network.notes]
    title = "".join(letter if letter.isprintable() and letter not in ';"' else " " for letter in result.design.name)
    network.rows["TITLE"] = [(f"Caudal: {title[:70]}",), *((f";{note}",) for note in notes)]
    return network.content(), notes
