"""Warnings about a pivot: unlikely inputs, each nozzle against its limits, and the package against its flows."""

from collections.abc import Iterator

import numpy as np

from hydraulics.line import Solution
from hydraulics.line.review import where
from hydraulics.messages import Measure, Message
from hydraulics.messages import gettext_noop as _
from hydraulics.pivot.machine import Machine
from hydraulics.pivot.picking import TOO_LARGE

TOTAL_SLACK, GUN_SLACK = 0.01, 0.05
# A wetted diameter quoted at one pressure is not to be trusted beyond this factor from it.
RATED_FACTOR = 1.6
# As a share of the pipe.
DRY_CENTRE = 0.05
# m. Past these, a figure is likelier in the wrong unit than from a real pivot.
LONGEST_DROP, WIDEST_BORE = 7.0, 0.6


def check_inputs(machine: Machine) -> Iterator[Message]:
    line, ground = machine.line, machine.ground
    if (drop := float(line.outlets.drop.max())) > LONGEST_DROP:
        text = _("A drop of %(size)s is longer than a pivot is tall. Check its unit.")
        yield Message("implausible_drop", text, size=Measure(drop, "height"))
    if (bore := float(line.pipes.diameter.max())) > WIDEST_BORE:
        text = _("A bore of %(size)s is far wider than pivot pipe. Check its unit.")
        yield Message("implausible_bore", text, size=Measure(bore, "bore"))
    if ground.distance[-1] < 0.95 * machine.towers[-1] and np.ptp(ground.elevation[-2:]):
        text = _("The ground profile ends at %(end)s, short of the last tower. Beyond that it is taken as level.")
        yield Message("ground_stops_short", text, end=Measure(float(ground.distance[-1]), "length"))


def check_nozzles(machine: Machine, solution: Solution) -> Iterator[Message]:
    if machine.has_sprinkler.any():
        yield from _check_limits(machine, solution)
        yield from _check_flows(machine, solution)


def _check_limits(machine: Machine, solution: Solution) -> Iterator[Message]:
    flow, pressure = solution.outlet_flow, solution.nozzle_pressure
    names = np.array([model.name if model else "" for model in machine.models])
    for model in machine.design.catalogue.sprinklers:
        fitted = (names == model.name) & machine.is_open
        unlisted = fitted.copy()
        unlisted[fitted] = [model.listed_size(size) is None for size in machine.nozzle_mm[fitted]]
        (least, most), (lowest, highest), rated = model.flow_range, model.pressure_range, model.rated_pressure_m
        checks = [
            ("nozzle_not_listed", unlisted, _("The catalogue lists no such nozzle for %(model)s at %(where)s.")),
            (
                "sprinkler_flow_range",
                (flow < least * (1 - 1e-6)) | (flow > most * (1 + 1e-6)),
                _("The flow is outside the limits of %(model)s at %(where)s. Change the nozzle or the model."),
            ),
            (
                "sprinkler_pressure_range",
                (pressure < lowest - 1e-6) | (pressure > highest + 1e-6),
                _("The pressure is outside the limits of %(model)s at %(where)s. Change the pressure or the model."),
            ),
        ]
        if rated and not model.max_pressure_m:
            text = _("%(model)s is rated at %(rated)s, far from the pressure at %(where)s. Its pattern may differ.")
            checks.append(("off_rated_pressure", np.abs(np.log(pressure / rated + 1e-9)) > np.log(RATED_FACTOR), text))
        for code, outside, text in checks:
            if (outside & fitted).any():
                at = where(machine.distance, outside & fitted)
                yield Message(code, text, model=model.name, where=at, rated=Measure(rated or 0, "pressure"))
    gun = machine.models[-1]
    if gun and machine.throw > gun.wetted_radius(flow[-1]) + 1e-6:
        text = _("The end gun reaches at most %(most)s, short of its stated throw. Shorten the throw.")
        yield Message("gun_throw", text, most=Measure(gun.wetted_radius(flow[-1]), "length"))


def _check_flows(machine: Machine, solution: Solution) -> Iterator[Message]:
    required, flow, package = machine.required_flow, solution.outlet_flow, machine.design.package
    if required is None:
        return
    if abs(flow.sum() / required.sum() - 1) > TOTAL_SLACK:
        text = _("The nozzles give %(flow)s against a design flow of %(design)s.")
        yield Message(
            "design_flow_missed", text, flow=Measure(flow.sum(), "flow"), design=Measure(required.sum(), "flow")
        )
    if machine.throw and machine.is_unsized[-1]:
        yield Message("gun_not_chosen", _("No model is allowed for the end gun, so it is counted at its ideal flow."))
    elif machine.throw and abs(flow[-1] / required[-1] - 1) > GUN_SLACK:
        text = _("The end gun gives %(flow)s where its ring needs %(needed)s. Try another gun, throw or booster.")
        yield Message("gun_flow", text, flow=Measure(flow[-1], "flow"), needed=Measure(required[-1], "flow"))
    if not (package and package.sprinklers):
        return
    stock = machine.stock(package.sprinklers)
    chosen = machine.is_open & ~machine.is_gun & np.array([outlet.chosen for outlet in machine.design.outlets])
    pressure = solution.nozzle_pressure[chosen, None]
    possible, fits = stock.flow(pressure), stock.fits(pressure)
    too_large, too_small = chosen.copy(), chosen.copy()
    too_large[chosen] = np.where(fits, possible, np.inf).min(axis=1) > TOO_LARGE * required[chosen]
    too_small[chosen] = np.where(fits, possible, 0).max(axis=1) < 0.9 * required[chosen]
    # An outlet beside a plug stands in for it, and is not expected to fill its ring.
    too_small &= np.append(True, machine.is_open[:-1]) & np.append(machine.is_open[1:], True)
    first = int(machine.is_open.argmax())
    dry = machine.distance[first] - machine.wetted_radii(flow)[first]
    if first and dry > DRY_CENTRE * machine.length and not machine.design.is_citrus:
        text = _("Plugs leave the first %(dry)s without water. Allow a smaller model for the outlets near the pivot.")
        yield Message("dry_centre", text, dry=Measure(dry, "length"))
    if too_large.any() and not package.plug_inner:
        text = _(
            "The smallest nozzle is too large for %(where)s. Let Caudal plug some outlets near the pivot, "
            "or allow a smaller model."
        )
        yield Message("smallest_too_large", text, where=where(machine.distance, too_large))
    if too_small.any():
        text = _("The largest nozzle is too small for %(where)s. Allow a larger model, or set the outlets closer.")
        yield Message("largest_too_small", text, where=where(machine.distance, too_small))
