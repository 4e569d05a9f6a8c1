"""Chooses a nozzle package: picks at the pressures known, solves again, and repeats until the two agree."""

from dataclasses import replace
from typing import Any

import numpy as np

from hydraulics.arrays import Flags, Floats, Indices
from hydraulics.formats.pivot_design import PivotDesign, PivotOutlet
from hydraulics.formats.to_line import inlet_of
from hydraulics.line import Solution, solve
from hydraulics.line.review import where
from hydraulics.messages import Measure, Message, NoSolution, refusal
from hydraulics.messages import gettext_noop as _
from hydraulics.pivot.machine import Machine
from hydraulics.pivot.picking import PLUG, Picker
from hydraulics.pivot.stock import Stock
from hydraulics.units import LPS

MOST_CHOSEN = 2000
# The gain in CU that a change must bring in each round. The last rounds only mend what is outside its limits.
LEAST_GAINS = (1e-6, 2e-5, 1e-4, 1, 1, 1, 1, 1)
NOZZLE_KEYS = {"sprinkler": None, "nozzle_mm": None, "second_nozzle_mm": None, "chosen": False, "locked": False}


def cleared(design: PivotDesign, everything: bool = False) -> PivotDesign:
    """The design without what was chosen for it or, with `everything`, without any outlet's nozzle or flow."""

    def clear(outlet: PivotOutlet) -> PivotOutlet:
        if outlet.chosen:
            return outlet.model_copy(update=NOZZLE_KEYS | {"plugged": False, "regulator": None})
        if everything and not outlet.locked:
            laws = dict.fromkeys(("flow_lps", "k_lps", "exponent", "compensates_from_m"))
            return outlet.model_copy(update=NOZZLE_KEYS | laws)
        has_choice = outlet.locked and design.package and design.package.regulators
        return outlet.model_copy(update={"regulator": None}) if has_choice else outlet

    return design.model_copy(update={"outlets": [clear(outlet) for outlet in design.outlets]})


def with_package(machine: Machine) -> Machine:
    """The machine with a nozzle at every outlet that has none, if its design allows some models."""
    package, bare = machine.design.package, machine.is_open & machine.is_unsized
    if not package:
        return machine
    free = bare & ~machine.is_gun & bool(package.sprinklers)
    gun_is_free = bool(bare[-1] and machine.is_gun[-1] and package.end_guns)
    locked = any(one.locked and one.sprinkler and not (one.regulator or one.end_gun) for one in machine.design.outlets)
    if not (free.any() or gun_is_free or (locked and package.regulators)):
        return machine
    if free.sum() > MOST_CHOSEN:
        text = _("Nozzles can be chosen for up to 2,000 outlets. This machine has %(count)s.")
        raise refusal(text, "package.sprinklers", count=int(free.sum()))
    if machine.design.inlet.flow_lps is not None:
        raise refusal(_("Choosing nozzles needs a pressure. The design flow already gives the flow."), "inlet")
    return Machine(_Chooser(machine, free, gun_is_free).design())


class _Chooser:
    def __init__(self, machine: Machine, free: Flags, gun_is_free: bool) -> None:
        self.machine, self.free, self.gun_is_free = machine, free, gun_is_free
        assert machine.design.package
        self.package = machine.design.package
        self.required = machine.shares * (machine.design.design_flow_lps or 0) * LPS
        self.stock = machine.stock(self.package.sprinklers) if free.any() else None
        self.guns = machine.stock(self.package.end_guns) if gun_is_free else None
        regulators = machine.design.catalogue.on("regulators")
        self.regulators = [regulators[name] for name in self.package.regulators]
        named = np.array([outlet.regulator is not None for outlet in machine.design.outlets])
        locked = np.array([one.locked and not one.end_gun for one in machine.design.outlets])
        self.wants_regulator = (
            (free | locked) & np.isfinite(machine.line.outlets.regulator) & ~named & bool(self.regulators)
        )

    def design(self) -> PivotDesign:
        solution = solve(self.machine.line, inlet_of(self.machine.design))
        pick, gun = np.zeros(0, dtype=np.intp), PLUG
        for round_number, least_gain in enumerate((0, *LEAST_GAINS)):
            before = pick.tolist(), gun
            flow = solution.outlet_flow.copy()
            if self.guns:
                gun = self._pick_gun(self.guns, solution, gun if least_gain >= 1 else PLUG)
                flow[-1] = self.guns.flow(solution.nozzle_pressure[-1])[gun]
            if self.stock:
                picker = Picker(self.machine, self.stock, self.free, self.required, solution)
                self._check_something_fits(picker, solution)
                total = max(float(self.required.sum() - flow[~self.free].sum()), 1e-9)
                pick = picker.improved(pick, total, least_gain) if round_number else picker.first_pick(total)
            if round_number and (pick.tolist(), gun) == before:
                break
            solution = self._solve(pick, gun, solution)
        return self._written(pick, gun, solution)

    def _solve(self, pick: Indices, gun: int, last: Solution) -> Solution:
        line, chosen = self.machine.line, self.free.copy()
        k = line.outlets.k.copy()
        if self.stock:
            k[self.free] = np.where(pick == PLUG, 0, self.stock.k[pick])
        if self.guns:
            k[-1], chosen[-1] = self.guns.k[gun], True
        outlets = replace(
            line.outlets, k=k, fixed=line.outlets.fixed & ~chosen, exponent=np.where(chosen, 0.5, line.outlets.exponent)
        )
        if self.wants_regulator.any():
            losses = np.array([one.loss_m for one in self.regulators])[self._regulators(k * last.nozzle_pressure**0.5)]
            unstated = self.wants_regulator & (outlets.regulator_loss == 0)
            outlets = replace(outlets, regulator_loss=np.where(unstated, losses, outlets.regulator_loss))
        return solve(replace(line, outlets=outlets), inlet_of(self.machine.design))

    def _regulators(self, flow: Floats) -> Indices:
        """For each flow, the first allowed regulator whose range holds it, or else the one that comes nearest."""
        least, most = np.array([one.flow_range for one in self.regulators]).T
        return np.maximum(np.maximum(least - flow[:, None], flow[:, None] - most), 0).argmin(axis=1)

    def _pick_gun(self, guns: Stock, solution: Solution, keep: int) -> int:
        pressure = solution.nozzle_pressure[-1]
        flow, fits = guns.flow(pressure), guns.fits(pressure)
        if not fits.any():
            text = _("No allowed end gun works at %(pressure)s. Allow another gun, or change its booster.")
            raise NoSolution(Message("nothing_fits", text, pressure=Measure(pressure, "pressure")), "package.end_guns")
        radius = np.where(fits, guns.radius(flow), 0)
        if radius.max() < self.machine.throw:
            text = _("No allowed end gun throws %(throw)s here. The farthest reaches %(most)s.")
            sizes = {"throw": Measure(self.machine.throw, "length"), "most": Measure(radius.max(), "length")}
            raise NoSolution(Message("nothing_fits", text, **sizes), f"outlets.{len(self.free) - 1}.throw_m")
        miss = np.where(radius >= self.machine.throw, np.abs(flow - self.required[-1]), np.inf)
        return keep if keep != PLUG and np.isfinite(miss[keep]) else int(miss.argmin())

    def _check_something_fits(self, picker: Picker, solution: Solution) -> None:
        stuck = np.zeros(len(self.free), dtype=bool)
        stuck[self.free] = ~picker.fits.any(axis=1)
        if not stuck.any():
            return
        pressure, stock = solution.nozzle_pressure[stuck][0], picker.stock
        if pressure <= 0:
            text = _("No nozzle fits %(where)s: no pressure is left there. Raise the inlet pressure or the bore.")
        elif pressure > stock.most_pressure.max():
            text = _("No nozzle fits %(where)s: %(pressure)s is too high for the allowed models. Add regulators.")
        elif not stock.takes(pressure).any():
            text = _("No nozzle fits %(where)s: %(pressure)s is too low for the allowed models. Raise the pressure.")
        else:
            text = _("No nozzle fits %(where)s: at %(pressure)s, each is outside its model's flow limits.")
        values = {"where": where(self.machine.distance, stuck), "pressure": Measure(pressure, "pressure")}
        raise NoSolution(Message("nothing_fits", text, **values), "package.sprinklers")

    def _written(self, pick: Indices, gun: int, solution: Solution) -> PivotDesign:
        changes: dict[int, dict[str, Any]] = {}
        if self.stock:
            for index, entry in zip(np.flatnonzero(self.free).tolist(), pick.tolist(), strict=True):
                changes[index] = {"plugged": True} if entry == PLUG else self.stock.outlet_keys(entry)
        if self.wants_regulator.any():
            regulators = self._regulators(solution.outlet_flow)
            for index in np.flatnonzero(self.wants_regulator & (solution.outlet_flow > 0)).tolist():
                changes.setdefault(index, {"chosen": False})["regulator"] = self.regulators[regulators[index]].name
        if self.guns:
            changes[len(self.free) - 1] = self.guns.outlet_keys(gun)
        outlets = [
            outlet.model_copy(update={"chosen": True} | changes[index]) if index in changes else outlet
            for index, outlet in enumerate(self.machine.design.outlets)
        ]
        return self.machine.design.model_copy(update={"outlets": outlets})
