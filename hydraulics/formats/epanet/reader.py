"""Reads a single run of pipe from an EPANET file, as it stands at time zero."""

import math
from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import brentq

from hydraulics.formats.design_file import AnyDesign, parse_design
from hydraulics.formats.epanet.network import OPEN_VALVE, WATER_VISCOSITY, Network, Row
from hydraulics.formats.line_design import FORMAT
from hydraulics.line.friction import viscosity
from hydraulics.messages import InputError, Message, Problem, refusal
from hydraulics.messages import gettext_noop as _
from hydraulics.units import LPS, MM, tidy

USED = (
    "TITLE",
    "JUNCTIONS",
    "RESERVOIRS",
    "PIPES",
    "PUMPS",
    "VALVES",
    "EMITTERS",
    "DEMANDS",
    "CURVES",
    "STATUS",
    "OPTIONS",
    "PATTERNS",
)


class Link(NamedTuple):
    section: str
    row: Row
    far: str


def read_inp(data: bytes) -> tuple[AnyDesign, list[Message]]:
    """The line, and warnings that list whatever was left out."""
    reader = _Reader(Network(data))
    document = reader.document()
    document["notes"] = "\n".join(map(str, reader.warnings))[:5000]
    try:
        return parse_design(document), reader.warnings
    except InputError as error:
        raise InputError(map(reader.by_line, error.problems)) from None


class _Reader:
    def __init__(self, network: Network) -> None:
        self.net, self.warnings, sections = network, list[Message](), network.sections
        self.source_of: dict[str, Row] = {}
        self.ignored: dict[str, None] = {}
        for tank in sections["TANKS"]:
            raise tank.fault(
                _("Node “%(node)s” is a tank. Caudal reads one run of pipe from one reservoir."), node=tank.word(0)
            )
        if len(sections["RESERVOIRS"]) != 1:
            names = ", ".join(row.word(0) for row in sections["RESERVOIRS"][:5]) or "–"
            raise refusal(_("The file must have exactly one reservoir. It has: %(names)s."), names=names)
        self.patterns = {row.word(0): row for row in reversed(sections["PATTERNS"]) if row.words[1:]}
        self.nodes: dict[str, Row] = {}
        for row in sections["JUNCTIONS"] + sections["RESERVOIRS"]:
            if self.nodes.setdefault(row.word(0), row) is not row:
                raise row.fault(_("This name appears twice."))
        self.emitters, self.demands = dict[str, float](), defaultdict[str, float](float)
        for row in sections["EMITTERS"]:
            self.emitters[self._known(row, 0)] = row.number(1)
        listed = {self._known(row, 0) for row in sections["DEMANDS"]}
        usual = (network.option("PATTERN") or Row(0, ["1"])).word(0)
        rows = [(row, 2) for row in sections["JUNCTIONS"] if row.word(0) not in listed] + [
            (row, 1) for row in sections["DEMANDS"]
        ]
        for row, at in rows:
            if base := row.number(at, 0):
                self.demands[row.word(0)] += (
                    base * self._factor(row.word(at + 1, usual)) * network.number("DEMAND MULTIPLIER", 1)
                )
        self.status = {row.word(0): row for row in sections["STATUS"]}
        self.links: dict[str, list[Link]] = defaultdict(list)
        for section in ("PIPES", "PUMPS", "VALVES"):
            for row in sections[section]:
                ends = self._known(row, 1), self._known(row, 2)
                if self._status(row) == "CLOSED":
                    self._ignore(row.word(0))
                    continue
                for near, far in (ends, ends[::-1]):
                    self.links[near].append(Link(section, row, far))

    def _known(self, row: Row, index: int) -> str:
        if row.word(index) not in self.nodes:
            raise row.fault(_("There is no node “%(node)s”."), node=row.word(index))
        return row.word(index)

    def _status(self, row: Row) -> str:
        own = next((word.upper() for word in row.words[6:] if word.upper() in ("OPEN", "CLOSED", "CV")), "")
        return self.status[row.word(0)].word(1).upper() if row.word(0) in self.status else own

    def _factor(self, pattern: str) -> float:
        if pattern not in self.patterns:
            return 1.0
        self._ignore(f"[PATTERNS] {pattern} (t > 0)")
        return self.patterns[pattern].number(1)

    def _ignore(self, what: str) -> None:
        self.ignored[what] = None

    def by_line(self, problem: Problem) -> Problem:
        row = self.source_of.get(".".join(problem.key.split(".")[:2]))
        return (
            Problem(row.fault("%(key)s: %(why)s", key=row.word(0), why=problem.message).problems[0].message)
            if row
            else problem
        )

    def _height(self, node: str) -> float:
        return self.nodes[node].number(1) * self.net.length

    def _walk(self) -> tuple[list[Link], dict[str, list[Link]]]:
        """The run from the reservoir outward, and the valves that lead off each node to an outlet."""
        node, run, valves = self.net.sections["RESERVOIRS"][0].word(0), list[Link](), defaultdict[str, list[Link]](list)
        self._refuse_loops(node)
        while True:
            onward = [link for link in self.links[node] if not run or link.row is not run[-1].row]
            for link in onward:
                if link.section == "VALVES":
                    if link.row.word(4).upper() != "PRV" or len(self.links[link.far]) > 1 or link.row.word(1) != node:
                        raise link.row.fault(
                            _("The valve at node “%(node)s” is not a PRV that leads to one outlet."), node=node
                        )
                    valves[node].append(link)
            onward = [link for link in onward if link.section != "VALVES"]
            if len(onward) > 1:
                raise refusal(_("The pipe branches at node “%(node)s”. Caudal reads one run of pipe."), node=node)
            if not onward:
                return run, valves
            if onward[0].row.word(1) != node and (onward[0].section == "PUMPS" or self._status(onward[0].row) == "CV"):
                raise onward[0].row.fault(_("This link lets no water out from node “%(node)s”."), node=node)
            run.append(onward[0])
            node = onward[0].far

    def _refuse_loops(self, start: str) -> None:
        came_by: dict[str, Row | None] = {start: None}
        waiting = [start]
        while waiting:
            node = waiting.pop()
            for link in (link for link in self.links[node] if link.row is not came_by[node]):
                if link.far in came_by:
                    raise refusal(
                        _("The pipes form a loop at node “%(node)s”. Caudal reads one run of pipe."), node=link.far
                    )
                came_by[link.far] = link.row
                waiting.append(link.far)
        for node in [node for node in self.nodes if node not in came_by][:20]:
            self._ignore(node)

    def _pipe(self, row: Row) -> dict[str, float]:
        net = self.net
        wall = (
            {"roughness_mm": tidy(row.number(5) * net.roughness / MM)}
            if net.is_darcy
            else {"hazen_williams_c": row.number(5)}
        )
        return {
            "length_m": tidy(max(row.number(3) * net.length, 0.001) if row.number(3) > 0 else 0),
            "inner_diameter_mm": tidy(row.number(4) * net.bore / MM),
            **wall,
        }

    def _pump(self, row: Row) -> dict[str, Any]:
        keys = {word.upper(): at + 1 for at, word in enumerate(row.words) if at > 2 and at % 2}
        curve = [one for one in self.net.sections["CURVES"] if "HEAD" in keys and one.word(0) == row.word(keys["HEAD"])]
        if not curve:
            raise row.fault(_("Caudal reads only a pump that has a head curve."))
        q, h = np.array([(one.number(1) * self.net.flow / LPS, one.number(2) * self.net.length) for one in curve]).T
        if len(q) == 1:
            q, h = q * [0, 1, 2], h * [4 / 3, 1, 0]
        if (np.diff(q) <= 0).any() or (np.diff(h) > 0).any():
            raise curve[0].fault(_("A pump's head must fall as its flow rises."))
        if len(q) == 3 and q[0] == 0 and h[0] > h[1] > h[2]:
            power = math.log((h[0] - h[2]) / (h[0] - h[1])) / math.log(q[2] / q[1])
            flows = np.linspace(0, q[1] * (h[0] / (h[0] - h[1])) ** (1 / power), 120)
            heads = np.maximum(h[0] - (h[0] - h[1]) * (flows / q[1]) ** power, 0)
        else:
            # EPANET joins any other points with straight lines, and carries the last one on.
            slope = (h[-1] - h[-2]) / (q[-1] - q[-2])
            if slope < -1e-9 and h[-1] > 0:
                q, h = np.append(q, q[-1] - h[-1] / slope), np.append(h, 0)
            flows = np.unique(np.linspace(q[:-1], q[1:], max(190 // len(q), 2)).round(9))
            heads = np.interp(flows, q, h)
        speed = row.number(keys["SPEED"]) if "SPEED" in keys else 1.0
        speed = speed if self._status(row) in ("", "OPEN") else self.status[row.word(0)].number(1)
        speed = self._factor(row.word(keys["PATTERN"])) if "PATTERN" in keys else speed
        return {
            "points": [{"flow_lps": tidy(x), "head_m": tidy(y)} for x, y in zip(flows, heads, strict=True)],
            "speed_percent": 100 * speed,
        }

    def _outlets(self, node: str, valves: list[Link]) -> list[dict[str, Any]]:
        net, exponent, found = self.net, self.net.number("EMITTER EXPONENT", 0.5), []
        for name, valve in [(node, None), *((link.far, link.row) for link in valves)]:
            own: dict[str, Any] = {"id": name}
            if valve:
                status = self._status(valve)
                setting = (
                    self.status[valve.word(0)].number(1) if status not in ("", "OPEN", "ACTIVE") else valve.number(5)
                ) * net.pressure
                own |= {"regulator_m": tidy(setting)} if status != "OPEN" and setting < OPEN_VALVE else {}
                own["drop_m"] = round(self._height(node) - self._height(name), 9)
                if valve.number(6, 0):
                    self._ignore(f"{valve.word(0)} (K)")
            if self.demands.get(name):
                found.append(own | {"flow_lps": tidy(self.demands[name] * net.flow / LPS)})
            if self.emitters.get(name):
                k = self.emitters[name] * net.flow / LPS / net.emitter_pressure**exponent
                found.append(
                    own
                    | {"k_lps": tidy(k), "exponent": exponent}
                    | ({"compensates_from_m": 1e-6} if exponent < 0.5 else {})
                )
        return found

    def document(self) -> dict[str, Any]:
        net, (run, valves), source = self.net, self._walk(), self.net.sections["RESERVOIRS"][0]
        head = source.number(1) * net.length * self._factor(source.word(2, ""))
        pumps = [index for index, link in enumerate(run) if link.section == "PUMPS"]
        before, run = (run[: pumps[0] + 1], run[pumps[0] + 1 :]) if pumps else ([], run)
        if pumps and (pumps[1:] or pumps[0] > 1 or (pumps[0] and self._outlets(before[0].far, valves[before[0].far]))):
            raise before[-1].row.fault(_("Caudal reads one pump, at the reservoir or after one supply pipe."))
        if not run:
            raise refusal(_("No pipe leads from the reservoir."))
        # A reservoir has no ground of its own, so the first node's stands for it.
        start = self._height(before[-1].far) if before else min(self._height(run[0].far), head - 0.001)
        inlet: dict[str, Any] = {"pressure_m": tidy(head - start)}
        outlets = (
            [one | {"distance_m": 0} for one in self._outlets(before[-1].far, valves[before[-1].far])] if before else []
        )
        if before:
            supply = {"supply": self._pipe(before[0].row)} if before[1:] else {}
            inlet = {"pump": self._pump(before[-1].row) | supply | {"lift_m": tidy(start - head)}}
            if supply and self._minor_loss(before[0].row):
                self._ignore(f"{before[0].row.word(0)} (K)")
        pipes: list[dict[str, float]] = []
        ground, distance = [{"distance_m": 0.0, "elevation_m": tidy(start)}], 0.0
        for link in run:
            self.source_of[f"pipes.{len(pipes)}"] = link.row
            pipes.append(self._pipe(link.row))
            distance = tidy(distance + pipes[-1]["length_m"])
            ground.append({"distance_m": distance, "elevation_m": tidy(self._height(link.far))})
            here = self._outlets(link.far, valves[link.far])
            if loss := self._minor_loss(link.row):
                here = here or [{"plugged": True}]
                here[0]["loss_coefficient"] = loss
            for one in here:
                self.source_of[f"outlets.{len(outlets)}"] = self.nodes[one.get("id", link.far)]
                outlets.append(one | {"distance_m": distance})
        self._warn()
        title = (
            " ".join(net.sections["TITLE"][0].words).removeprefix("Caudal: ")[:200].strip()
            if net.sections["TITLE"]
            else ""
        )
        friction = (
            {"friction": "darcy-weisbach", "water_temperature_c": self._temperature()}
            if net.is_darcy
            else {"friction": "hazen-williams"}
        )
        return {
            "format": FORMAT,
            "kind": "line",
            "name": title or "EPANET",
            "inlet": inlet,
            **friction,
            "pipes": pipes,
            "ground": ground,
            "outlets": outlets,
        }

    def _minor_loss(self, row: Row) -> float:
        return 0.0 if row.word(6, "0").upper() in ("OPEN", "CLOSED", "CV") else row.number(6, 0)

    def _temperature(self) -> float:
        given = self.net.number("VISCOSITY", 1)
        wanted = given * (WATER_VISCOSITY if given > 1e-3 else self.net.length**2)
        if not viscosity(60) <= wanted <= viscosity(0):
            raise refusal(_("The viscosity is not that of water between 0 and 60 °C."), "VISCOSITY")
        return round(float(brentq(lambda celsius: viscosity(celsius) - wanted, 0, 60)), 3)

    def _warn(self) -> None:
        net = self.net
        for name, rows in list(net.sections.items()):
            if rows and name not in USED:
                self._ignore(f"[{name}]")
        if net.number("SPECIFIC GRAVITY", 1) != 1:
            self._ignore("SPECIFIC GRAVITY")
        if (model := net.option("DEMAND MODEL")) and model.word(0).upper() != "DDA":
            self._ignore("DEMAND MODEL")
        if net.pressure != net.emitter_pressure and any(self.emitters.values()):
            text = _("With PRESSURE KPA, EPANET 2.2 and 2.3 read emitters differently. This follows 2.3.")
            self.warnings.append(Message("pressure_unit", text))
        if ignored := list(self.ignored):
            self.warnings.append(Message("ignored", _("Left out: %(what)s."), what=", ".join(ignored[:60])))
