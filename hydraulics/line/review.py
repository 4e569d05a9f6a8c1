"""Warnings about a solved line: where, why, and what to change."""

from collections.abc import Iterator

import numpy as np

from hydraulics.arrays import Flags, Floats
from hydraulics.line.model import REGULATOR_MARGIN
from hydraulics.line.solution import Solution
from hydraulics.messages import Measure, Message
from hydraulics.messages import gettext_noop as _

# m/s. Pivot pipes commonly run near 3 m/s at the inlet; past it, surges and friction climb steeply.
HIGH_VELOCITY = 3.0
# m. Below this an outlet only dribbles.
DRY_HEAD = 1e-3
# m. Near this suction water boils and the column breaks.
VAPOUR_HEAD = -10.0


def where(distance: Floats, chosen: Flags) -> Message:
    """Names the chosen outlets by number and distance."""
    found = np.flatnonzero(chosen)
    first, last = (Measure(float(distance[i]), "length") for i in (found[0], found[-1]))
    if len(found) == 1:
        return Message("where", _("outlet %(number)s, at %(first)s"), number=int(found[0]) + 1, first=first)
    text = _("%(count)s outlets between %(first)s and %(last)s")
    return Message("where", text, count=len(found), first=first, last=last)


def review(solution: Solution) -> Iterator[Message]:
    yield from _review_outlets(solution)
    yield from _review_pipe(solution)


def _review_outlets(solution: Solution) -> Iterator[Message]:
    outlets, law, flow = solution.line.outlets, solution.line.grid.discharge, solution.outlet_flow
    head = solution.outlet_pressure + outlets.gain
    is_open = outlets.k > 0
    checks: list[tuple[str, Flags, str]] = []
    if head.min() < max(law.highest_knee, DRY_HEAD):
        dry = is_open & (head < DRY_HEAD)
        knee = law.knee[solution.line.grid.outlet_nodes]
        checks += [
            (
                "dry_outlets",
                dry & ~outlets.fixed,
                _("No water leaves %(where)s: there is no pressure. Raise the inlet pressure or use a larger pipe."),
            ),
            (
                "fixed_flow_without_pressure",
                dry & outlets.fixed,
                _(
                    "There is no pressure at %(where)s, so the fixed flow counted there could not be "
                    "delivered. Raise the inlet pressure or use a larger pipe."
                ),
            ),
            (
                "not_compensating",
                ~dry & is_open & (head < knee),
                _(
                    "Pressure is below the compensating range at %(where)s, so flow falls short. "
                    "Raise the inlet pressure, shorten the line or use a larger pipe."
                ),
            ),
        ]
    if law.capped:
        regulated = is_open & np.isfinite(outlets.regulator)
        checks += [
            (
                "starved_regulators",
                regulated & (solution.outlet_pressure < outlets.regulator_wants - 1e-6),
                _(
                    "The regulator is starved at %(where)s: it wants %(margin)s above its setting. "
                    "Raise the inlet pressure or choose a lower setting."
                ),
            ),
            (
                "regulator_flow_range",
                regulated & ((flow < outlets.regulator_min_flow) | (flow > outlets.regulator_max_flow)),
                _("The flow is outside the regulator's range at %(where)s. Choose another regulator there."),
            ),
        ]
    for code, chosen, text in checks:
        if chosen.any():
            yield Message(
                code, text, where=where(outlets.distance, chosen), margin=Measure(REGULATOR_MARGIN, "pressure")
            )


def _review_pipe(solution: Solution) -> Iterator[Message]:
    pipes = solution.line.pipes
    if solution.line.friction == "darcy-weisbach" and (pipes.roughness > np.minimum(pipes.diameter / 10, 0.02)).any():
        text = _("A roughness of %(roughness)s is past any real pipe's. Is it a Hazen-Williams C?")
        yield Message("implausible_roughness", text, roughness=Measure(float(pipes.roughness.max()), "roughness"))

    lowest = solution.min_pressure
    if lowest < -DRY_HEAD:
        if lowest < VAPOUR_HEAD:
            text = _(
                "The pressure works out at %(pressure)s at %(at)s, more suction than water can hold. The line "
                "cannot run as calculated. Raise the inlet pressure or use a larger pipe."
            )
        else:
            text = _(
                "The pipe is under suction, down to %(pressure)s at %(at)s. Air will enter, and flows past "
                "that point are uncertain. Raise the inlet pressure or use a larger pipe."
            )
        yield Message(
            "suction", text, pressure=Measure(lowest, "pressure"), at=Measure(solution.min_pressure_at, "length")
        )

    velocity = solution.velocity
    fastest = int(velocity.argmax())
    if round(velocity[fastest], 2) > HIGH_VELOCITY:
        yield Message(
            "high_velocity",
            _(
                "Water runs faster than %(limit)s as far as %(at)s from the inlet, and reaches %(velocity)s. "
                "A larger pipe there would cut friction and surges."
            ),
            limit=Measure(HIGH_VELOCITY, "velocity"),
            velocity=Measure(float(velocity[fastest]), "velocity"),
            at=Measure(float(solution.distance[velocity > HIGH_VELOCITY][-1]), "length"),
        )
