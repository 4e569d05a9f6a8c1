"""Finds the one run of pipe in a network, or names the node at which there is more."""

from collections import defaultdict
from typing import NamedTuple

from hydraulics.formats.epanet.network import Network, Row
from hydraulics.formats.epanet.start import Start
from hydraulics.messages import gettext_noop as _
from hydraulics.messages import refusal

MOST_NAMED = 20


class Link(NamedTuple):
    section: str
    row: Row
    far: str


class Route:
    """`run` leads from the reservoir outward. `valves` holds, by node, those that lead off it to an outlet."""

    def __init__(self, network: Network, start: Start) -> None:
        self.network, self.start, sections = network, start, network.sections
        for tank in sections["TANKS"]:
            text = _("Node “%(node)s” is a tank. Caudal reads one run of pipe from one reservoir.")
            raise tank.fault(text, node=tank.word(0))
        if len(sections["RESERVOIRS"]) != 1:
            names = ", ".join(row.word(0) for row in sections["RESERVOIRS"][:MOST_NAMED]) or "–"
            raise refusal(_("The file must have exactly one reservoir. It has: %(names)s."), names=names)
        self.source = sections["RESERVOIRS"][0]
        self.nodes: dict[str, Row] = {}
        for row in [*sections["JUNCTIONS"], self.source]:
            if self.nodes.setdefault(row.word(0), row) is not row:
                raise row.fault(_("This name appears twice."))
        self.links = self._open_links()
        self._refuse_loops()
        self.run: list[Link] = []
        self.valves: dict[str, list[Link]] = defaultdict(list)
        while link := self._onward(self.run[-1].far if self.run else self.source.word(0)):
            self.run.append(link)

    def node_named(self, row: Row, index: int) -> str:
        if row.word(index) not in self.nodes:
            raise row.fault(_("There is no node “%(node)s”."), node=row.word(index))
        return row.word(index)

    def _open_links(self) -> dict[str, list[Link]]:
        links = defaultdict(list)
        for section in ("PIPES", "PUMPS", "VALVES"):
            for row in self.network.sections[section]:
                one, other = self.node_named(row, 1), self.node_named(row, 2)
                if self.start.state(row) == "CLOSED":
                    self.network.ignore(row.word(0))
                else:
                    links[one].append(Link(section, row, other))
                    links[other].append(Link(section, row, one))
        return links

    def _refuse_loops(self) -> None:
        came_by: dict[str, Row | None] = {self.source.word(0): None}
        waiting = list(came_by)
        while waiting:
            node = waiting.pop()
            for link in (link for link in self.links[node] if link.row is not came_by[node]):
                if link.far in came_by:
                    text = _("The pipes form a loop at node “%(node)s”. Caudal reads one run of pipe.")
                    raise refusal(text, node=link.far)
                came_by[link.far] = link.row
                waiting.append(link.far)
        for node in [node for node in self.nodes if node not in came_by][:MOST_NAMED]:
            self.network.ignore(node)

    def _onward(self, node: str) -> Link | None:
        """The pipe or pump that carries on from a node. Its valves are noted on the way."""
        onward = []
        for link in self.links[node]:
            if self.run and link.row is self.run[-1].row:
                continue
            points_away = link.row.word(1) == node
            if link.section == "VALVES":
                if link.row.word(4).upper() != "PRV" or len(self.links[link.far]) > 1 or not points_away:
                    text = _("The valve at node “%(node)s” is not a PRV that leads to one outlet.")
                    raise link.row.fault(text, node=node)
                self.valves[node].append(link)
            elif not points_away and (link.section == "PUMPS" or self.start.state(link.row) == "CV"):
                raise link.row.fault(_("This link lets no water out from node “%(node)s”."), node=node)
            else:
                onward.append(link)
        if len(onward) > 1:
            raise refusal(_("The pipe branches at node “%(node)s”. Caudal reads one run of pipe."), node=node)
        return onward[0] if onward else None
