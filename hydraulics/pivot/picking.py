"""Picks sprinklers at known pressures: lays out each outlet's options and the water wanted, for the search."""

import math

import numpy as np

from hydraulics.arrays import Flags, Floats, Indices
from hydraulics.line import Solution
from hydraulics.pivot import depth, layout
from hydraulics.pivot.machine import Machine
from hydraulics.pivot.search import ANY_MODEL, MODEL_CHANGE, Options, Search, runs
from hydraulics.pivot.stock import Stock

PLUG = -1
OPTIONS_AN_OUTLET = 12
BARRED = 1e3
# An outlet may be plugged where the smallest nozzle gives this many times what it needs.
TOO_LARGE = 1.25
# The cost of outlets straying from their own required flows. It stops zigzags that earn next to nothing.
# A citrus row's two drops cannot make up for each other, as each waters its own side of the trees.
STRAYING, STRAYING_IN_A_ROW = 0.22, 4.0


class Picker:
    """Works on the outlets marked `free`. A pick is an entry of the stock for each of them, or PLUG."""

    def __init__(self, machine: Machine, stock: Stock, free: Flags, required: Floats, solution: Solution) -> None:
        self.machine, self.stock, self.free, self.solution = machine, stock, free, solution
        self.all_required, self.required = required, required[free]
        self.others = machine.is_open & ~free & ~machine.is_gun
        self.distance = machine.distance[free]
        pressure = solution.nozzle_pressure[free, None]
        self.flow, self.fits = stock.flow(pressure), stock.fits(pressure)
        regulators = [
            machine.design.catalogue.on("regulators")[name]
            for name in getattr(machine.design.package, "regulators", [])
        ]
        if regulators:
            # A regulated outlet keeps to the flows that some allowed regulator holds, if any nozzle does.
            held = self.fits & np.any(
                [(self.flow >= least) & (self.flow <= most) for least, most in (one.flow_range for one in regulators)],
                axis=0,
            )
            is_regulated = np.isfinite(machine.line.outlets.regulator[free]) & held.any(axis=1)
            self.fits = np.where(is_regulated[:, None], held, self.fits)
        self.radius = stock.radius(self.flow)
        self.miss = np.where(self.fits, np.abs(self.flow - self.required[:, None]), np.inf)
        assert machine.design.package
        too_large = np.where(self.fits, self.flow, np.inf).min(axis=1) > TOO_LARGE * self.required
        self.may_plug = too_large & machine.design.package.plug_inner

    def first_pick(self, total: float) -> Indices:
        """The best of a few starts, which weigh nearness of flow against overlap differently."""
        starts = {tuple(self._start(total, weight).tolist()) for weight in (0.02, 0.2, 2)}
        found = [self._search(np.array(start), total, 1e-7) for start in sorted(starts)]
        return min(found, key=lambda pair: pair[1])[0]

    def improved(self, pick: Indices, total: float, least_gain: float) -> Indices:
        return self._search(pick, total, least_gain)[0]

    def _start(self, total: float, overlap_weight: float) -> Indices:
        """Models in runs, then nozzles that each make up for the error of those before."""
        spacing = np.gradient(self.distance) if len(self.distance) > 1 else np.ones(1)
        gaps = (spacing[:, None] / self.radius) ** 2 * self.required[:, None]
        cost = (0.15 * self.miss + overlap_weight * gaps) / total
        firsts = np.flatnonzero(np.diff(self.stock.model, prepend=-1))
        models = runs(np.minimum(np.minimum.reduceat(cost, firsts, axis=1), BARRED), 3 * MODEL_CHANGE)
        pick, owed = np.empty(len(models), dtype=np.intp), 0.0
        for i, model in enumerate(models):
            wanted = self.required[i] + owed
            miss = np.where(self.fits[i] & (self.stock.model == model), np.abs(self.flow[i] - wanted), np.inf)
            pick[i] = PLUG if self.may_plug[i] and wanted < miss.min() else miss.argmin()
            given = 0 if pick[i] == PLUG else self.flow[i, pick[i]]
            most = given if self.may_plug[i] else 0.2 * self.required[i]
            owed = wanted if pick[i] == PLUG else min(max(wanted - given, -most), most)
        return pick

    def _shortlist(self, pick: Indices) -> Indices:
        """For each outlet: a plug, the present pick, then the nearest flows, favouring the models around it."""
        score = self.miss / np.maximum(self.required, 1e-12)[:, None]
        models = np.pad(self.stock.model[pick], 1, "edge")
        for nearby, favour in ((models[1:-1], 0.12), (models[:-2], 0.06), (models[2:], 0.06)):
            score -= favour * (self.stock.model == nearby[:, None])
        score[np.flatnonzero(pick != PLUG), pick[pick != PLUG]] = -np.inf
        nearest = np.argsort(score, axis=1, kind="stable")[:, : OPTIONS_AN_OUTLET - 1]
        return np.column_stack([np.full(len(pick), PLUG), nearest])

    def _search(self, pick: Indices, total: float, least_gain: float) -> tuple[Indices, float]:
        entries = self._shortlist(pick)
        every, is_plug = np.arange(len(pick))[:, None], entries == PLUG
        allowed = np.where(is_plug, self.may_plug[:, None], self.fits[every, entries])
        flow = np.where(is_plug, 0, self.flow[every, entries])
        lay_out = self._on_rows if self.machine.design.is_citrus else self._on_rings
        water, first_cell, wanted = lay_out(entries, allowed & ~is_plug)
        options = Options(
            flow,
            np.where(is_plug, ANY_MODEL, self.stock.model[entries]),
            BARRED * ~allowed,
            water * flow[:, :, None] / total,
            first_cell,
            wanted / wanted.sum() if wanted.sum() > 0 else wanted,
            self.required,
            STRAYING_IN_A_ROW if self.machine.design.is_citrus else STRAYING,
        )
        search = Search(options, (pick != PLUG).astype(np.intp), total)
        search.improve(least_gain)
        return entries[every[:, 0], search.choice], search.cost()

    def _on_rows(self, entries: Indices, usable: Flags) -> tuple[Floats, Indices, Floats]:
        """A citrus drop waters its own tree row and no other."""
        row = np.arange(len(self.free)) // 2
        wanted = self.all_required * ~self.machine.is_gun - self.solution.outlet_flow * self.others
        return np.ones((*entries.shape, 1)), row[self.free], np.bincount(row, wanted).astype(float)

    def _on_rings(self, entries: Indices, usable: Flags) -> tuple[Floats, Indices, Floats]:
        """The share of each option's water in each ring, and the flow that each ring wants from the free outlets."""
        machine = self.machine
        radius = np.take_along_axis(self.radius, entries, axis=1)
        radius = np.where(usable, radius, radius[:, 1:2])
        rings = depth.Rings.covering(machine.distance, radius, 6)
        cells, s = rings.windows(self.distance, float(radius.max())), rings.radius
        area = 2 * math.pi * s * rings.width
        triangular = self.stock.triangular[entries][:, :, None]
        water = depth.footprint(s[cells][:, None], self.distance[:, None, None], radius[:, :, None], triangular)

        # Even cover fades across the pipe's end as the patterns there do. Chasing it further would only waste water.
        m = np.clip((s - machine.length) / radius[-1, 1], -1, 1)
        wanted = area * (2 - 3 * m + m**3)
        sprinkled = self.all_required.sum() * (1 - layout.gun_share(machine.length, machine.throw))
        wanted *= sprinkled / wanted.sum()
        if self.others.any():
            flow = self.solution.outlet_flow
            usual = np.interp(machine.distance, self.distance, radius[:, 1])
            reach = np.where(machine.has_sprinkler, machine.wetted_radii(flow), usual)
            wanted -= area * depth.overlap(rings, machine.distance, flow, reach * self.others, machine.triangular)
        return water * area[cells][:, None], cells[:, 0], wanted
