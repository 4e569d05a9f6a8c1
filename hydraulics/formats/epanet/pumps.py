"""An EPANET pump as points so close together that our curve through them is EPANET's."""

import math
from typing import Any

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.formats.epanet.network import Network, Row
from hydraulics.formats.epanet.start import Start
from hydraulics.messages import gettext_noop as _
from hydraulics.units import LPS, tidy


def _power_curve(q: Floats, h: Floats, first: Row) -> tuple[Floats, Floats]:
    """h = A - B q^C through three points, the first at no flow."""
    power = math.log((h[0] - h[2]) / (h[0] - h[1])) / math.log(q[2] / q[1])
    if not 0.05 < power <= 20:
        raise first.fault(_("No pump curve passes through these three points."))
    flows = np.linspace(0, q[1] * (h[0] / (h[0] - h[1])) ** (1 / power), 120)
    return flows, np.maximum(h[0] - (h[0] - h[1]) * (flows / q[1]) ** power, 0)


def _straight_lines(q: Floats, h: Floats) -> tuple[Floats, Floats]:
    """EPANET joins any other points with straight lines, and carries the last one on."""
    slope = (h[-1] - h[-2]) / (q[-1] - q[-2])
    if slope < -1e-9 and h[-1] > 0:
        q, h = np.append(q, q[-1] - h[-1] / slope), np.append(h, 0)
    flows = np.unique(np.linspace(q[:-1], q[1:], max(190 // len(q), 2)).round(9))
    return flows, np.interp(flows, q, h)


def pump_keys(row: Row, network: Network, start: Start) -> dict[str, Any]:
    """The curve and the speed, as the design file has them."""
    value_at = {row.word(at).upper(): at + 1 for at in range(3, len(row.words), 2)}
    name = row.word(value_at["HEAD"]) if "HEAD" in value_at else None
    curve = [point for point in network.sections["CURVES"] if point.word(0) == name]
    if not curve:
        raise row.fault(_("Caudal reads only a pump that has a head curve."))
    q, h = np.array([(point.number(1) * network.flow / LPS, point.number(2) * network.length) for point in curve]).T
    if len(q) == 1:
        q, h = q * [0, 1, 2], h * [4 / 3, 1, 0]
    if (np.diff(q) <= 0).any() or (np.diff(h) > 0).any():
        raise curve[0].fault(_("A pump's head must fall as its flow rises."))
    is_power = len(q) == 3 and q[0] == 0 and h[0] > h[1] > h[2]
    flows, heads = _power_curve(q, h, curve[0]) if is_power else _straight_lines(q, h)
    speed = start.setting(row, row.number(value_at["SPEED"]) if "SPEED" in value_at else 1.0)
    if "PATTERN" in value_at:
        speed = start.multiplier(row.word(value_at["PATTERN"]))
    points = [{"flow_lps": tidy(flow), "head_m": tidy(head)} for flow, head in zip(flows, heads, strict=True)]
    return {"points": points, "speed_percent": 100 * speed}
