"""Seeded synthetic can tests."""

import numpy as np

from hydraulics.field.readings import Readings

# Length of the line and spacing of the cans, in metres.
LINES = [(80, 0.5), (200, 2), (400, 3), (800, 5)]


def can_tests(seed, length, spacing, blocked=True):
    """A test, its baseline, and where the spray is blocked.

    Both have 8% noise, wild cans, their own drift at the ends, and one lasting dip as deep as the fault.
    """
    rng = np.random.default_rng(seed)
    distance = np.arange(spacing, length + spacing / 2, spacing)
    reach = rng.uniform(5, 8)
    fault, lasting = rng.uniform(0.18, 0.85, 2) * length
    while abs(fault - lasting) < 2.5 * reach:
        fault, lasting = rng.uniform(0.18, 0.85, 2) * length

    def dip(centre):
        return 1 - rng.uniform(0.2, 0.4) * np.maximum(1 - ((distance - centre) / reach) ** 2, 0)

    def caught(shape):
        ends = (
            np.maximum(1 - away / (0.08 * length), 0) * rng.uniform(-0.5, 0.3) for away in (distance, length - distance)
        )
        depth = rng.uniform(0.008, 0.02) * shape * (1 + sum(ends)) * rng.normal(1, 0.08, len(distance))
        wild = rng.choice(len(distance), 4, replace=False)
        depth[wild] *= [rng.uniform(2, 4), rng.uniform(2, 4), rng.uniform(0, 0.2), rng.uniform(0, 0.2)]
        rows = np.arange(len(distance))
        return Readings("cans", ["1"], distance, depth, depth * np.nan, rows * 0, rows + 2)

    usual = dip(lasting)
    return caught(usual * dip(fault) if blocked else usual), caught(usual), fault
