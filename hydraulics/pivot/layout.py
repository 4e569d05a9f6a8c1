"""Where a pivot's outlets go, and each one's share of the flow."""

import math

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.line import Ground


def count_that_fit(first: float, spacing: float, length: float) -> int:
    return max(math.floor((length - first + 1e-6) / spacing) + 1, 0)


def evenly_spaced(first: float, spacing: float, length: float) -> Floats:
    """
    >>> evenly_spaced(2, 3, 11).tolist()
    [2.0, 5.0, 8.0, 11.0]
    """
    return first + spacing * np.arange(count_that_fit(first, spacing, length), dtype=float)


def spaced_by_span(lengths: Floats, counts: list[int]) -> Floats:
    """Each span's outlets at equal spacing, half a spacing in from its ends, which keeps them off the towers."""
    starts = np.cumsum(lengths) - lengths
    spans = zip(starts, lengths, counts, strict=True)
    return np.concatenate([start + (np.arange(count) + 0.5) * length / max(count, 1) for start, length, count in spans])


def citrus_drops(first_row: float, row_spacing: float, offset: float, length: float) -> Floats:
    """A drop either side of every tree row that the pipe reaches past."""
    rows = evenly_spaced(first_row, row_spacing, length - offset)
    return np.column_stack([rows - offset, rows + offset]).ravel()


def ring_shares(distance: Floats, length: float) -> Floats:
    """Each outlet's share of the circle under the pipe. Rings meet halfway between outlets.

    The first ring reaches the centre and the last the pipe's end, so the shares add up to 1.

    >>> ring_shares(np.array([2.5, 7.5]), 10).tolist()
    [0.25, 0.75]
    """
    edges = np.concatenate([[0], (distance[1:] + distance[:-1]) / 2, [length]])
    return np.diff(edges**2) / length**2


def gun_share(length: float, throw: float) -> float:
    """The share of the wetted area that lies beyond the pipe."""
    return 1 - (length / (length + throw)) ** 2


def row_radii(drops: Floats) -> Floats:
    """The radius of the tree row that each citrus drop waters."""
    return np.repeat(drops.reshape(-1, 2).mean(axis=1), 2)


def under_rigid_spans(ground: Ground, towers: Floats, length: float) -> Ground:
    """The line the pipe follows: straight from tower to tower, and on over the overhang."""
    distance = np.concatenate([[0.0], towers])
    elevation = ground.at(distance)
    if length > towers[-1]:
        slope = (elevation[-1] - elevation[-2]) / (distance[-1] - distance[-2])
        elevation = np.append(elevation, elevation[-1] + slope * (length - towers[-1]))
        distance = np.append(distance, length)
    return Ground(distance, elevation)
