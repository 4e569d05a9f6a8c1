"""Reads a single run of pipe from an EPANET file, as it stands at time zero."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import scipy

from hydraulics.formats.design_file import AnyDesign, parse_design
from hydraulics.formats.epanet.network import OPEN_VALVE, WATER_VISCOSITY, Network, Row
from hydraulics.formats.epanet.pumps import pump_keys
from hydraulics.formats.epanet.route import Link, Route
from hydraulics.formats.epanet.start import STATES, Start
from hydraulics.formats.line_design import FORMAT
from hydraulics.line.friction import viscosity
from hydraulics.messages import InputError, Message, Problem, phrase, refusal
from hydraulics.messages import gettext_noop as _
from hydraulics.units import LPS, MM, tidy

Keys = dict[str, Any]
USED = (
    *("TITLE", "JUNCTIONS", "RESERVOIRS", "PIPES", "PUMPS", "VALVES", "EMITTERS"),
    *("DEMANDS", "CURVES", "STATUS", "OPTIONS", "PATTERNS", "CONTROLS"),
)


def read_inp(data: bytes) -> tuple[AnyDesign, list[Message]]:
    """The line, and warnings that list whatever was left out."""
    reader = _Reader(Network(data))
    document = reader.document()
    warnings = list(reader.warnings())
    try:
        return parse_design(document | {"notes": "\n".join(map(str, warnings))[:5000]}), warnings
    except InputError as error:
        raise InputError(map(reader.by_line, error.problems)) from None


def _minor_loss(pipe: Row) -> float:
    return 0.0 if pipe.word(6, "0").upper() in STATES else pipe.number(6, 0)


class _Reader:
    def __init__(self, network: Network) -> None:
        self.network, self.start = network, Start(network)
        self.route = route = Route(network, self.start)
        self.emitters = {route.node_named(row, 0): row.number(1) for row in network.sections["EMITTERS"]}
        self.demands = self._demands()
        # The row of the file behind each key of the design, such as `pipes.3`.
        self.source_of: dict[str, Row] = {}

    def _demands(self) -> dict[str, float]:
        """Those under [DEMANDS] take the place of a junction's own."""
        network, demands = self.network, defaultdict[str, float](float)
        listed = {self.route.node_named(row, 0) for row in network.sections["DEMANDS"]}
        rows = [(row, 2) for row in network.sections["JUNCTIONS"] if row.word(0) not in listed]
        rows += [(row, 1) for row in network.sections["DEMANDS"]]
        usual, scale = network.option("PATTERN") or Row(0, ["1"]), network.number("DEMAND MULTIPLIER", 1)
        for row, at in rows:
            if base := row.number(at, 0):
                demands[row.word(0)] += base * scale * self.start.multiplier(row.word(at + 1, usual.word(0)))
        return demands

    def by_line(self, problem: Problem) -> Problem:
        row = self.source_of.get(".".join(problem.key.split(".")[:2]))
        return Problem(row.about(phrase("%(id)s: %(why)s", id=row.word(0), why=problem.message))) if row else problem

    def _height(self, node: str) -> float:
        return self.route.nodes[node].number(1) * self.network.length

    def _pipe(self, row: Row) -> Keys:
        network, length = self.network, row.number(3) * self.network.length
        pipe = {"length_m": tidy(max(length, 0.001) if length > 0 else 0)}
        pipe["inner_diameter_mm"] = tidy(row.number(4) * network.bore / MM)
        if network.is_darcy:
            return pipe | {"roughness_mm": tidy(row.number(5) * network.roughness / MM)}
        return pipe | {"hazen_williams_c": row.number(5)}

    def _laws(self, node: str) -> Iterator[Keys]:
        network = self.network
        if self.demands.get(node):
            yield {"id": node, "flow_lps": tidy(self.demands[node] * network.flow / LPS)}
        if self.emitters.get(node):
            exponent = network.number("EMITTER EXPONENT", 0.5)
            if not 0 <= exponent <= 1:
                raise refusal(_("This must be from %(least)s to %(most)s."), "EMITTER EXPONENT", least=0, most=1)
            k = self.emitters[node] * network.flow / LPS / network.emitter_pressure**exponent
            # EPANET's law holds all the way down to no pressure.
            knee = {"compensates_from_m": 1e-6} if exponent < 0.5 else {}
            yield {"id": node, "k_lps": tidy(k), "exponent": exponent, **knee}

    def _outlets(self, node: str) -> list[Keys]:
        found = list(self._laws(node))
        for _section, valve, far in self.route.valves[node]:
            fittings = {"drop_m": round(self._height(node) - self._height(far), 9)}
            setting = self.start.setting(valve, valve.number(5)) * self.network.pressure
            if self.start.state(valve) != "OPEN" and setting < OPEN_VALVE:
                fittings["regulator_m"] = tidy(setting)
            if valve.number(6, 0):
                self.network.ignore(f"{valve.word(0)} (K)")
            found += [law | fittings for law in self._laws(far)]
        return found

    def _pump(self, links: list[Link], lift: float) -> Keys:
        """`links` are the supply pipe, if there is one, and the pump."""
        pump = pump_keys(links[-1].row, self.network, self.start) | {"lift_m": tidy(lift)}
        self.source_of["inlet.pump"] = links[-1].row
        for supply in links[:-1]:
            pump["supply"] = self._pipe(supply.row)
            if _minor_loss(supply.row):
                self.network.ignore(f"{supply.row.word(0)} (K)")
        return pump

    def _split_at_pump(self) -> tuple[list[Link], list[Link]]:
        run = self.route.run
        ends = [index + 1 for index, link in enumerate(run) if link.section == "PUMPS"]
        if ends not in ([], [1], [2]) or (ends == [2] and self._outlets(run[0].far)):
            raise run[ends[-1] - 1].row.fault(_("Caudal reads one pump, at the reservoir or after one supply pipe."))
        if len(run) == sum(ends):
            raise refusal(_("No pipe leads from the reservoir."))
        return run[: sum(ends)], run[sum(ends) :]

    def document(self) -> Keys:
        network, source = self.network, self.route.source
        head = source.number(1) * network.length * self.start.multiplier(source.word(2, ""))
        feed, run = self._split_at_pump()
        if feed:
            level = self._height(feed[-1].far)
            inlet: Keys = {"pump": self._pump(feed, level - head)}
        else:
            # A reservoir has no ground of its own, so the first node's stands for it.
            level = min(self._height(run[0].far), head - 0.001)
            inlet = {"pressure_m": tidy(head - level)}
        title = " ".join(network.sections["TITLE"][0].words) if network.sections["TITLE"] else ""
        name = title.removeprefix("Caudal: ")[:200].strip() or "EPANET"
        at_pump = [outlet | {"distance_m": 0} for outlet in self._outlets(feed[-1].far)] if feed else []
        line = self._line(run, level, at_pump)
        return {"format": FORMAT, "kind": "line", "name": name, "inlet": inlet, **self._friction(), **line}

    def _line(self, run: list[Link], level: float, outlets: list[Keys]) -> Keys:
        pipes: list[Keys] = []
        ground, distance = [{"distance_m": 0.0, "elevation_m": tidy(level)}], 0.0
        for _section, row, node in run:
            self.source_of[f"pipes.{len(pipes)}"], self.source_of[f"ground.{len(ground)}"] = row, self.route.nodes[node]
            pipes.append(self._pipe(row))
            distance = tidy(distance + pipes[-1]["length_m"])
            ground.append({"distance_m": distance, "elevation_m": tidy(self._height(node))})
            here = self._outlets(node)
            if loss := _minor_loss(row):
                here = here or [{"plugged": True}]
                here[0]["loss_coefficient"] = loss
            for outlet in here:
                self.source_of[f"outlets.{len(outlets)}"] = self.route.nodes[outlet.get("id", node)]
                outlets.append(outlet | {"distance_m": distance})
        return {"pipes": pipes, "ground": ground, "outlets": outlets}

    def _friction(self) -> Keys:
        if not self.network.is_darcy:
            return {"friction": "hazen-williams"}
        given = self.network.number("VISCOSITY", 1)
        wanted = given * (WATER_VISCOSITY if given > 1e-3 else self.network.length**2)
        if not viscosity(60) <= wanted <= viscosity(0):
            raise refusal(_("The viscosity is not that of water between 0 and 60 °C."), "VISCOSITY")
        temperature = float(scipy.optimize.brentq(lambda celsius: viscosity(celsius) - wanted, 0, 60))
        return {"friction": "darcy-weisbach", "water_temperature_c": round(temperature, 3)}

    def warnings(self) -> Iterator[Message]:
        network = self.network
        if network.pressure != network.emitter_pressure and any(self.emitters.values()):
            text = _("With PRESSURE %(unit)s, EPANET 2.2 and 2.3 read emitters differently. This follows 2.3.")
            yield Message("pressure_unit", text, unit=network.pressure_name)
        if self.start.has_other_controls:
            text = _("Only controls set for time zero are run. The others, and rules, may change EPANET's answer.")
            yield Message("controls_not_run", text)
        ignored = [
            *network.ignored,
            *(f"[{name}]" for name, rows in network.sections.items() if rows and name not in USED),
        ]
        if (model := network.option("DEMAND MODEL")) and model.word(0).upper() != "DDA":
            ignored.append("DEMAND MODEL")
        if ignored:
            yield Message("ignored", _("Left out: %(what)s."), what=", ".join(ignored[:60]))
