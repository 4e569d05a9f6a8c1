"""Depth along the radius, from overlapping patterns.

Everything here is a depth for each second that a full turn takes (m/s). Multiply by that time for the depth of a pass.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from hydraulics.arrays import Flags, Floats, Indices

# Within this many wetted radii of the pivot, a sprinkler's path is too curved to be taken as straight.
NEAR_PIVOT = 4
CELLS_PER_RADIUS = 12
MOST_CELLS = 50_000
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)
_NODES, _WEIGHTS = (_NODES + 1) / 2, _WEIGHTS / 2


def across_the_path(m: Floats, triangular: Flags) -> Floats:
    """The share of a sprinkler's water that lands m wetted radii to one side of a straight path, per unit of m.

    >>> across_the_path(np.array([0.0, 0.0, 1.2]), np.array([False, True, True])).round(4).tolist()
    [0.75, 0.9549, 0.0]
    """
    inside = np.maximum(1 - m * m, 0)
    if not triangular.any():
        return 0.75 * inside
    root = np.sqrt(inside)
    cone = 3 / math.pi * (root - m * m * np.log((1 + root) / np.clip(np.abs(m), 1e-12, 1)))
    return np.where(triangular, cone, 0.75 * inside)


def along_the_arc(s: Floats, r: Floats, a: Floats, triangular: Flags, sweep: float = 2 * math.pi) -> Floats:
    """Depth at radius s for a unit flow from radius r, summed along the true arc.

    A `sweep` of half a circle or less is a part circle that faces outward.
    """
    gap, product = (s - r) ** 2, np.maximum(4 * s * r, 1e-12)
    reach = 2 * np.arcsin(np.sqrt(np.clip((a * a - gap) / product, 0, 1)))
    if sweep <= math.pi:
        edge = sweep / 2 - np.arcsin(np.minimum(r * math.sin(sweep / 2) / s, 1))
        reach = np.where(s > r, np.minimum(reach, edge), 0)
    total = np.zeros(reach.shape)
    for node, weight in zip(_NODES, _WEIGHTS, strict=True):
        # The change of variable gathers the points at the pattern's edge, where an ellipse is steep.
        angle = reach * math.sin(node * math.pi / 2)
        away = np.minimum((gap + product * np.sin(angle / 2) ** 2) / (a * a), 1)
        rate = np.where(triangular, 3 * (1 - np.sqrt(away)), 1.5 * np.sqrt(1 - away))
        total += weight * math.pi / 2 * math.cos(node * math.pi / 2) * rate
    return total * reach * 2 / (math.pi * a * a * sweep)


def footprint(s: Floats, r: Floats, a: Floats, triangular: Flags) -> Floats:
    """Depth at radius s for a unit flow from a sprinkler at radius r with wetted radius a. The arrays broadcast."""
    depth = across_the_path((s - r) / a, triangular) / (2 * math.pi * s * a)
    near = np.broadcast_to((r < NEAR_PIVOT * a) & (np.abs(s - r) < a), depth.shape)
    if near.any():
        arrays: list[Any] = [array[near] for array in np.broadcast_arrays(s, r, a, triangular)]
        depth[near] = along_the_arc(*arrays)
    return depth


@dataclass(frozen=True)
class Rings:
    """Rings of equal width from the pivot outward. Depths are taken at their middles."""

    width: float
    count: int

    @classmethod
    def covering(cls, distance: Floats, reach: Floats, per_radius: int = CELLS_PER_RADIUS) -> "Rings":
        farthest = float(distance.max() + reach.max())
        width = max(float(reach.min()) / per_radius, farthest / MOST_CELLS)
        return cls(width, math.ceil(farthest / width) + 3)

    @property
    def radius(self) -> Floats:
        return (np.arange(self.count) + 0.5) * self.width

    def windows(self, distance: Floats, reach: float) -> Indices:
        """For each distance, a run of rings that takes in all within `reach` of it."""
        size = min(math.ceil(2 * reach / self.width) + 2, self.count)
        first = np.clip(np.floor((distance - reach) / self.width).astype(np.intp), 0, self.count - size)
        return first[:, None] + np.arange(size)


def overlap(rings: Rings, distance: Floats, flow: Floats, reach: Floats, triangular: Flags) -> Floats:
    """The depth in each ring under full-circle sprinklers. One with no reach is left out."""
    distance, flow, triangular, reach = distance[reach > 0], flow[reach > 0], triangular[reach > 0], reach[reach > 0]
    depth, radius = np.zeros(rings.count), rings.radius
    for start in range(0, len(distance), 500):
        some = slice(start, start + 500)
        cells = rings.windows(distance[some], float(reach[some].max()))
        each = footprint(radius[cells], distance[some, None], reach[some, None], triangular[some, None])
        depth += np.bincount(cells.ravel(), (each * flow[some, None]).ravel(), rings.count)
    return depth


def under_gun(rings: Rings, distance: float, flow: float, throw: float, triangular: bool, sweep: float) -> Floats:
    """The mean depth in each ring under an end gun, whose pattern has edges too sharp for one point a ring."""
    s = rings.radius[:, None] + rings.width * (np.arange(8) - 3.5) / 8
    depth, wet = np.zeros(rings.count), np.abs(rings.radius - distance) < throw + rings.width
    fine = along_the_arc(s[wet], np.array(distance), np.array(throw), np.array(triangular), sweep)
    depth[wet] = flow * (fine * s[wet]).sum(axis=1) / s[wet].sum(axis=1)
    return depth
