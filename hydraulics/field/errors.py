"""How far calculated values lie from measured ones."""

from typing import NamedTuple

import numpy as np

from hydraulics.arrays import Floats


class Errors(NamedTuple):
    """`mape` and `signed` are shares of the measured value, so they leave out readings of zero.

    `signed` and `bias` are positive where the calculation is high. `r2` is about the 1:1 line.
    """

    mape: float
    signed: float
    rmse: float
    bias: float
    r2: float | None

    @classmethod
    def of(cls, measured: Floats, calculated: Floats) -> "Errors":
        """
        >>> errors = Errors.of(np.array([10.0, 20.0]), np.array([11.0, 19.0]))
        >>> [round(value, 3) for value in errors]
        [0.075, 0.025, 1.0, 0.0, 0.96]
        """
        error, above_zero = calculated - measured, measured > 0
        share = error[above_zero] / measured[above_zero] if above_zero.any() else np.zeros(1)
        square = float(np.mean(error**2))
        r2 = 1 - square / float(measured.var()) if np.ptp(measured) > 1e-9 else None
        return cls(float(np.abs(share).mean()), float(share.mean()), square**0.5, float(error.mean()), r2)
