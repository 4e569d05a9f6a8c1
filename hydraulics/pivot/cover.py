"""The water that a solved pivot leaves on the ground. Depths are for each second of a full turn, as in `depth`."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hydraulics import uniformity
from hydraulics.arrays import Floats
from hydraulics.pivot import depth, layout
from hydraulics.pivot.machine import Machine


class Evenness(NamedTuple):
    start: float
    end: float
    cu: float
    du: float


@dataclass(frozen=True, eq=False)
class Cover:
    """Depth in rings `width` wide, from the sprinklers and from the gun. On a citrus machine a ring is a tree row."""

    radius: Floats
    width: float
    sprinklers: Floats
    gun: Floats

    def evenness(self, start: float, end: float, with_gun: bool = False) -> Evenness:
        inside = np.clip((np.minimum(self.radius - start, end - self.radius)) / self.width + 0.5, 0, 1)
        if not inside.any():
            inside[np.abs(self.radius - start).argmin()] = 1
        water, weight = self.sprinklers + self.gun * with_gun, self.radius * inside
        return Evenness(start, end, uniformity.coefficient(water, weight), uniformity.low_quarter(water, weight))


def cover_of(machine: Machine, flow: Floats) -> Cover | None:
    """None where some sprinkler's pattern is unknown."""
    design, sprinklers = machine.design, machine.is_open & ~machine.is_gun
    if design.is_citrus:
        assert design.layout and design.layout.row_spacing_m
        radius, spacing = layout.row_radii(machine.distance[~machine.is_gun])[::2], design.layout.row_spacing_m
        by_row = flow[~machine.is_gun].reshape(-1, 2).sum(axis=1)
        return Cover(radius, spacing, by_row / (2 * math.pi * radius * spacing), np.zeros(len(radius)))
    if not sprinklers.any() or not machine.has_sprinkler[sprinklers].all():
        return None
    reach = machine.wetted_radii(flow)
    rings = depth.Rings.covering(machine.distance, reach[reach > 0])
    under_pipe = depth.overlap(rings, machine.distance, flow, reach * sprinklers, machine.triangular)
    gun = np.zeros(rings.count)
    if design.gun and machine.throw:
        sweep = math.radians(design.gun.arc_deg)
        gun = depth.under_gun(rings, machine.distance[-1], flow[-1], machine.throw, machine.triangular[-1], sweep)
    return Cover(rings.radius, rings.width, under_pipe, gun)
