"""Writes a solved design so that EPANET 2.2 or 2.3 gives the same pressures.

What EPANET has no form for is refitted at the operating point, and each refit is noted.
"""

from collections import Counter, defaultdict

import numpy as np

from hydraulics.analysis import Result, solution_of
from hydraulics.arrays import Floats
from hydraulics.drip.result import DripResult
from hydraulics.formats.epanet.network import OPEN_VALVE, WATER_VISCOSITY
from hydraulics.formats.to_line import pump_of, roughness_of
from hydraulics.line import Inlet, Solution, solve
from hydraulics.line.friction import hazen_williams, viscosity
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
NOTES = {
    "refitted": _("EPANET has one emitter exponent and no compensating emitters. Some were refitted at this pressure."),
    "dry_left_out": _("Dry outlets have no emitter, as EPANET would let them draw water in."),
    "blasius": _("EPANET has no Blasius law. Each reach has the Hazen-Williams C that gives its loss at this flow."),
    "velocity_head": _("EPANET ignores velocity head, so it is added to the nodes' elevations, for this flow."),
    "equivalent_length": _("Equivalent lengths are added to the pipes' lengths."),
}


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
        if line.friction != "hazen-williams" and not self.is_darcy:
            flow = np.maximum(solution.flow, 1e-9)
            at_one = hazen_williams(grid.length, grid.diameter, np.ones(len(flow))).loss(flow)[0]
            roughness = np.where(
                grid.length > 0, (at_one / np.maximum(grid.friction.loss(flow)[0], 1e-300)) ** (1 / 1.852), 150
            )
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
        self.junction("Inlet", elevation, np.array([-2.0, 0]))
        self.rows["PUMPS"].append(("Pump", suction, "Inlet", "HEAD", "Curve"))
        return "Inlet"


def write_inp(result: Result) -> tuple[bytes, list[Message]]:
    """The file, and a note of each way in which it departs from the design."""
    solution, design = solution_of(result), result.design
    if solution is None:
        raise NoSolution(phrase(_("The design has no solution to export.")))
    network, start, east, zero = _Network(solution), "Source", np.array([1.0, 0]), np.zeros(2)
    block = result.block if isinstance(result, DripResult) else None
    main = block.solution.manifold if block else solution
    ground = main.line.grid.inlet_elevation
    pump = None if design.kind == "drip" else pump_of(design)
    network.rows["RESERVOIRS"].append((start, ground - pump.lift if pump else ground + main.inlet_pressure))
    network.rows["COORDINATES"].append((start, -6.0, 0.0))
    if pump and design.kind != "drip" and design.inlet.pump:
        if supply := design.inlet.pump.supply:
            network.junction("Suction", ground - pump.lift, np.array([-4.0, 0]))
            roughness = roughness_of(supply, design.friction)
            if design.friction == "blasius":
                flow = np.array(max(main.inlet_flow, 1e-9))
                at_one = hazen_williams(
                    np.array(supply.length_m), np.array(supply.inner_diameter_mm * MM), np.array(1.0)
                )
                roughness = float(at_one.loss(flow)[0] / (pump.below_inlet(flow) - pump.lift)) ** (1 / 1.852)
            network.pipe(start, "Suction", supply.length_m, supply.inner_diameter_mm * MM, roughness)
        start = network.pump(pump, main.inlet_flow, ground, "Suction" if supply else start)
    takeoffs = network.line(main, "M" if block else "N", start, zero, east[::-1] if block else east, draws=not block)
    for row, node in enumerate(takeoffs if block else []):
        assert block
        along = block.block.distance[row]
        for line, side, way in zip(block.block.sides, "AB", (east, -east), strict=False):
            lift = float(main.line.ground.at(along)) - line.grid.inlet_elevation
            network.line(
                solve(line, Inlet("pressure", main.outlet_pressure[row])),
                f"R{row + 1}{side}_",
                node,
                along * east[::-1],
                way,
                lift,
            )

    notes = [Message(code, text) for code, text in NOTES.items() if code in network.notes]
    title = "".join(letter if letter.isprintable() and letter not in ';"' else " " for letter in design.name)
    network.rows["TITLE"] = [(f"Caudal: {title[:70]}",), *((f";{note}",) for note in notes)]
    network.rows["OPTIONS"] = [
        *[("Units", "LPS"), ("Headloss", "D-W" if network.is_darcy else "H-W"), ("Emitter Exponent", network.exponent)],
        *[("Viscosity", viscosity(main.line.temperature) / WATER_VISCOSITY), ("Trials", 500), ("Accuracy", 1e-5)],
        ("FlowChange", max(main.inlet_flow / LPS * 1e-5, 1e-7)),
    ]
    lines = []
    for section in SECTIONS:
        rows = (
            "  ".join(f"{cell:.10g}" if isinstance(cell, float) else str(cell) for cell in row)
            for row in network.rows[section]
        )
        lines += [f"[{section}]", *rows, ""]
    return "\r\n".join([*lines, "[END]", ""]).encode(), notes
