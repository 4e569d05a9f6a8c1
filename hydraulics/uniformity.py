"""How evenly water is spread. On a pivot each depth is weighted by its radius; drip uses no weights."""

import numpy as np

from hydraulics.arrays import Floats


def coefficient(depth: Floats, weight: Floats | None = None) -> float:
    """Christiansen's CU as a fraction, or Heermann and Hein's when weighted by radius.

    >>> round(coefficient(np.array([8.0, 12.0]), np.array([1.0, 3.0])), 4)
    0.8636
    """
    mean = np.average(depth, weights=weight)
    return float(1 - np.average(np.abs(depth - mean), weights=weight) / mean) if mean > 0 else 0.0


def low_quarter(depth: Floats, weight: Floats | None = None) -> float:
    """DU as a fraction: the mean over the driest quarter of the area, over the mean.

    >>> low_quarter(np.array([6.0, 10.0, 12.0, 12.0]))
    0.6
    """
    weight = np.ones(len(depth)) if weight is None else weight
    order = np.argsort(depth)
    counted = np.diff(np.minimum(np.cumsum(weight[order]), weight.sum() / 4), prepend=0)
    mean = np.average(depth, weights=weight)
    return float(np.average(depth[order], weights=counted) / mean) if mean > 0 else 0.0
