"""Published closed forms for a pivot's head loss, set beside the exact solution.

F is the head loss over the loss with the whole flow carried to the end. H is the share of the head
loss that still lies ahead at x = r/R. Equation numbers are those of Fernández Hung et al. (2024).
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.line import Solution
from hydraulics.line.friction import friction, viscosity
from hydraulics.messages import Message
from hydraulics.messages import gettext_noop as _
from hydraulics.units import LPS, MM

CHU_MOE_F = 0.548
KELLER_BLIESNER_F = 0.555
CITRUS_CONSTANT_F = 0.551
CITRUS_OUTLETS = (64, 270)
CITRUS_FLOW_NUMBER = (6.2e4, 1.8e5)


def citrus_f(outlets: int) -> float:
    """Eq. 7, fitted for 64 to 270 outlets.

    >>> round(citrus_f(64), 3)
    0.553
    """
    return 0.548 + 0.322 / outlets


def citrus_h(x: Floats) -> Floats:
    """Eq. 10."""
    return 1 - 1.82 * x + 1.13 * x**3 - 0.31 * x**5


def chu_moe_h(x: Floats) -> Floats:
    """Chu and Moe (1972), for full cover and no end gun."""
    return 1 - 15 / 8 * (x - 2 * x**3 / 3 + x**5 / 5)


def printed_loss(f: float, length: float, flow: float, diameter: float, c: float) -> float:
    """The friction part of eq. 8, from SI values. Its rounded constants put it 0.6% above the SI form."""
    return float(f * 1.217e10 * length * (flow / LPS / c) ** 1.852 / (diameter / MM) ** 4.87)


def printed_short_loss(length: float, flow: float, diameter: float) -> float:
    """The friction part of eq. 9, from SI values. It fixes F at 0.551 and C near 123."""
    return float(9e5 * length * (flow / LPS) ** 1.852 / (diameter / MM) ** 4.87)


@dataclass(frozen=True, eq=False)
class Estimate:
    """One method's answer. `pressure` runs over the solution's nodes; errors are against the exact one."""

    key: str
    name: Message
    f: float
    head_loss: float
    pressure: Floats
    head_loss_error: float
    worst_pressure_error: float


def full_flow_loss(solution: Solution, one_bore: bool = False) -> float:
    """The loss if the whole flow went to the end, through the line's pipes or through its first bore alone."""
    line = solution.line
    pipes = line.pipes
    chosen = slice(0, 1) if one_bore else slice(None)
    law = friction(
        line.friction, pipes.length, pipes.diameter[chosen], pipes.roughness[chosen], viscosity(line.temperature)
    )
    return float(law.loss(np.full(len(pipes.length), solution.inlet_flow))[0].sum())


def lateral_loss(solution: Solution) -> Floats:
    """Head lost from the top of the riser to each node."""
    loss = solution.line.grid.loss(solution.flow)[0]
    return np.cumsum(loss) - loss[0]


def exact_f(solution: Solution) -> float:
    return float(lateral_loss(solution)[-1]) / full_flow_loss(solution)


def exact_h(solution: Solution, x: Floats) -> Floats:
    lost = lateral_loss(solution)
    return 1 - np.interp(x * solution.line.length, solution.distance, lost) / float(lost[-1])


def compare(solution: Solution) -> list[Estimate]:
    """The exact solution, then each shortcut, all starting from the same pressure at the pivot."""
    line, flow, exact = solution.line, solution.inlet_flow, float(lateral_loss(solution)[-1])
    if exact <= 0:
        return []
    x = solution.distance / line.length
    still = solution.hydraulic_grade[0] - line.grid.elevation
    full, bore = full_flow_loss(solution, one_bore=True), float(line.pipes.diameter[0])
    f = citrus_f(int((line.outlets.k > 0).sum()))
    methods = [
        ("citrus", _("Citrus"), f, f * full, citrus_h),
        ("chu_moe", _("Chu and Moe"), CHU_MOE_F, CHU_MOE_F * full, chu_moe_h),
        ("keller_bliesner", _("Keller and Bliesner"), KELLER_BLIESNER_F, KELLER_BLIESNER_F * full, chu_moe_h),
    ]
    if line.friction == "hazen-williams":
        loss = printed_loss(f, line.length, flow, bore, float(line.pipes.roughness[0]))
        methods.append(("citrus_8", _("Citrus eq. 8, as printed"), f, loss, citrus_h))
    loss = printed_short_loss(line.length, flow, bore)
    methods.append(("citrus_9", _("Citrus eq. 9 (C = 123)"), CITRUS_CONSTANT_F, loss, citrus_h))

    estimates = [Estimate("exact", Message("method", _("Exact")), exact_f(solution), exact, solution.pressure, 0, 0)]
    for key, name, factor, loss, shape in methods:
        pressure = still - loss * (1 - shape(x))
        worst = float(np.abs(pressure - solution.pressure).max())
        estimates.append(Estimate(key, Message("method", name), factor, loss, pressure, loss / exact - 1, worst))
    return estimates


def range_notes(solution: Solution, citrus: bool, end_gun: bool) -> Iterator[Message]:
    """Each way in which the design lies outside what a shortcut was made for."""
    line = solution.line
    count = int((line.outlets.k > 0).sum())
    if np.ptp(line.pipes.diameter) > 0 or np.ptp(line.pipes.roughness) > 0:
        text = _("The shortcuts assume one kind of pipe, and use the first span's. The exact F uses each span's own.")
        yield Message("several_pipes", text)
    if end_gun:
        yield Message("end_gun", _("The shortcuts assume no end gun, so they understate this machine's loss."))
    if line.friction != "hazen-williams":
        yield Message("friction_law", _("The shortcuts were derived for Hazen-Williams friction, not this law."))
    if line.velocity_head or line.outlets.loss_coefficient.any() or line.outlets.equivalent_length.any():
        yield Message("extra_terms", _("The shortcuts leave out velocity head and local losses."))
    if citrus:
        yield Message("not_full_cover", _("Chu and Moe, and Keller and Bliesner, are for full-cover machines."))
    else:
        yield Message("not_citrus", _("The Citrus equations were fitted to machines that water tree rows."))
    if not CITRUS_OUTLETS[0] <= count <= CITRUS_OUTLETS[1]:
        text = _("The Citrus equations were fitted for 64 to 270 outlets. This machine has %(count)s.")
        yield Message("outlet_count", text, count=count)
    number = solution.inlet_flow / (viscosity(line.temperature) * float(line.pipes.diameter[0]))
    if not 0.99 * CITRUS_FLOW_NUMBER[0] <= number <= 1.01 * CITRUS_FLOW_NUMBER[1]:
        text = _("The Citrus equations were fitted for Q/(νD) from 62 to 180 thousand. Here it is %(number)s thousand.")
        yield Message("flow_number", text, number=round(number / 1000))
