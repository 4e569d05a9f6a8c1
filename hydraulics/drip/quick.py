"""The quick method of Molina and Ruiz (DH V2.0), which takes every dripper at its nominal flow."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.line.friction import blasius, velocity_head_factor
from hydraulics.messages import gettext_noop as _
from hydraulics.units import MM

BORES_MM = (10.3, 13.2, 16.0, 18.0, 20.4, 28.0)
# Metres of tube that one on-line dripper's barb is worth, in each of those bores.
BARBS = {
    "large": (0.32, 0.20, 0.14, 0.11, 0.09, 0.05),
    "standard": (0.24, 0.15, 0.11, 0.08, 0.07, 0.04),
    "small": (0.18, 0.11, 0.08, 0.06, 0.05, 0.03),
}
FORMS = {"level": _("level"), "uphill": _("uphill"), "gentle_fall": _("gentle fall"), "steep_fall": _("steep fall")}


def barb_length(connection: str, bore: Any) -> Any:
    """Straight between the table's bores on log scales, and on along its overall trend beyond them.

    >>> round(float(barb_length("standard", 0.016)), 3)
    0.11
    """
    x, known, lengths = np.log(bore / MM), np.log(BORES_MM), np.log(BARBS[connection])
    trend = (lengths[-1] - lengths[0]) / (known[-1] - known[0])
    return np.exp(np.interp(x, known, lengths) + trend * (x - np.clip(x, known[0], known[-1])))


def christiansen_factor(count: Any, flow_exponent: float = 1.75) -> Any:
    """The share of the full-flow head loss left when equal outlets, the first a full spacing in, take all the flow.

    >>> round(christiansen_factor(100), 4)
    0.3687
    """
    return 1 / (flow_exponent + 1) + 1 / (2 * count) + (flow_exponent - 1) ** 0.5 / (6 * count**2)


@dataclass(frozen=True, eq=False)
class Quick:
    """Arrays over the counts asked about."""

    head_loss: Floats
    inlet: Floats
    highest: Floats
    lowest: Floats
    form: Any


def quick_method(
    count: Floats,
    spacing: float,
    flow: float,
    bore: float,
    slope: float,
    mean: float,
    barb: float,
    loss_coefficient: float,
) -> Quick:
    """`barb` is a length of tube and `loss_coefficient` a number of velocity heads, each for one dripper."""
    length, total, diameter = count * spacing, count * flow, np.array(bore)
    factor, rise = christiansen_factor(count), slope * count * spacing
    loss = factor * blasius(count * (spacing + barb), diameter).loss(total)[0]
    loss += christiansen_factor(count, 2) * count * loss_coefficient * velocity_head_factor(diameter) * total**2
    inlet = mean + 0.75 * loss + 0.5 * rise
    end = inlet - loss - rise
    is_steep = -slope >= loss / (factor * length)
    dip = inlet - loss * (1 + rise / loss + 0.357 * (max(-slope, 0) * length / loss) ** 1.57)
    lowest = end if slope >= 0 else np.where(is_steep, inlet, dip)
    form = np.where(is_steep, "steep_fall", "level" if slope == 0 else "uphill" if slope > 0 else "gentle_fall")
    return Quick(loss, inlet, np.maximum(inlet, end), lowest, form)
