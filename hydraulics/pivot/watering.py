"""How a solved pivot waters its crop: the timer table, capacity, and the runoff check."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.messages import Measure, Message, phrase
from hydraulics.messages import gettext_noop as _
from hydraulics.pivot import agronomy
from hydraulics.pivot.machine import Machine
from hydraulics.table import Fact, Table
from hydraulics.units import HOUR, LPS, MM


class Setting(NamedTuple):
    """`time` is for the machine's own arc. `depth` is gross, over the wetted area."""

    percent: int
    time: float
    depth: float


@dataclass(eq=False)
class Watering:
    machine: Machine
    outlet_flow: Floats

    def __post_init__(self) -> None:
        design = self.machine.design
        self.given, self.flow = design.agronomy, float(self.outlet_flow.sum())
        self.efficiency, self.arc = self.given.efficiency_percent / 100, design.arc_deg / 360
        self.area = self.machine.wetted_area * self.arc
        self.full_speed = (design.last_tower_speed_m_per_min or 0) / 60

    @property
    def turn_time(self) -> float | None:
        """Seconds for a full circle at 100%."""
        return agronomy.turn_time(float(self.machine.towers[-1]), self.full_speed) if self.full_speed else None

    @cached_property
    def timer(self) -> list[Setting]:
        turn = self.turn_time
        times = [(percent, turn * self.arc * 100 / percent) for percent in agronomy.TIMER_SETTINGS] if turn else []
        return [Setting(percent, time, self.flow * time / self.area) for percent, time in times]

    @property
    def capacity(self) -> float | None:
        if self.given.peak_use_mm_per_day is None:
            return None
        use = self.given.peak_use_mm_per_day * MM / (24 * HOUR)
        return agronomy.capacity(use, self.area, self.efficiency, self.given.hours_a_day / 24)

    @cached_property
    def rates(self) -> tuple[Floats, Floats, Floats] | None:
        """Radius, reach and peak rate at each sprinkler with a known pattern, and last at the outer end."""
        machine = self.machine
        known = machine.has_sprinkler & machine.is_open & ~machine.is_gun
        if not known.any() or self.flow <= 0:
            return None
        radius = np.append(machine.distance[known], machine.wetted_radius)
        # The very last sprinkler often has half a ring and a small nozzle, so it alone does not speak for the end.
        reach = machine.wetted_radii(self.outlet_flow)[known]
        reach = np.append(reach, np.median(reach[-5:]))
        return radius, reach, agronomy.peak_rate(self.flow, machine.wetted_radius, reach, radius) * self.in_strip

    @property
    def in_strip(self) -> float:
        """How much deeper the water lies in a citrus machine's strips than over the whole area."""
        plan = self.machine.design.layout
        return (plan.row_spacing_m or 1) / (plan.strip_width_m or 1) if plan and plan.type == "citrus" else 1

    @property
    def slope(self) -> float:
        """As stated, or else the ground's along the last span."""
        if self.given.slope_percent is not None:
            return self.given.slope_percent / 100
        ends = np.append(0, self.machine.towers)[-2:]
        return abs(float(np.diff(self.machine.ground.at(ends))[0] / np.diff(ends)[0]))

    @cached_property
    def runoff(self) -> agronomy.Runoff | None:
        if self.rates is None or self.given.intake_mm_per_h is None:
            return None
        intake, storage = self.given.intake_mm_per_h * MM / HOUR, agronomy.surface_storage(self.slope)
        return agronomy.Runoff(float(self.rates[2][-1]), intake, self.given.intake_exponent, storage)

    @cached_property
    def longest_pass(self) -> float:
        return self.runoff.longest_pass() if self.runoff else math.inf

    @property
    def least_speed(self) -> float:
        if self.rates is None:
            return 0.0
        return 2 * float(self.rates[1][-1]) / self.longest_pass if self.longest_pass else math.inf

    @property
    def depth_limits(self) -> tuple[float, float]:
        """The greatest gross depth a pass, over the whole area, that the soil allows and that the root zone does."""
        soil = math.inf
        if self.least_speed:
            time = agronomy.turn_time(float(self.machine.towers[-1]), self.least_speed)
            soil = self.flow * time / self.machine.wetted_area
        roots = (self.given.root_zone_mm or math.inf) * MM / self.efficiency
        return soil, roots / self.in_strip

    def facts(self) -> Iterator[Fact]:
        if self.capacity is not None:
            yield Fact(_("Flow the crop needs"), Measure(self.capacity, "flow"), phrase(_("at peak use")))
        if self.rates is not None:
            is_cone = self.machine.triangular[self.machine.has_sprinkler & ~self.machine.is_gun][-1]
            place = _("at the outer end; this triangular pattern peaks higher") if is_cone else _("at the outer end")
            yield Fact(_("Peak application rate"), Measure(self.rates[2][-1], "rate"), phrase(place))
        if self.runoff and math.isfinite(self.least_speed):
            share = Measure(self.least_speed / (self.full_speed or math.inf), "percent")
            remark = phrase(_("%(share)s on the timer"), share=share) if share.value else None
            speed = Measure(self.least_speed, "speed") if self.least_speed else phrase(_("Any"))
            yield Fact(_("Least safe speed"), speed, remark)
        soil, roots = self.depth_limits
        if min(soil, roots) < math.inf:
            cause = _("gross, set by runoff") if soil < roots else _("gross, set by the root zone")
            yield Fact(_("Greatest depth a pass"), Measure(min(soil, roots), "depth"), phrase(cause))

    def warnings(self) -> Iterator[Message]:
        if self.capacity is not None and self.capacity > self.flow * 1.005:
            text = _(
                "At peak use the crop needs %(needed)s, and the machine gives %(flow)s. Raise the flow or the hours."
            )
            yield Message(
                "under_capacity", text, needed=Measure(self.capacity, "flow"), flow=Measure(self.flow, "flow")
            )
        if math.isinf(self.least_speed):
            text = _("Water runs off at any speed on this soil and slope. Use a wider pattern or less flow.")
            yield Message("runoff", text)
        elif 0 < self.full_speed < self.least_speed:
            text = _(
                "Water runs off even at 100%%: the last tower would need %(least)s, and makes %(most)s. "
                "Use a wider pattern, less flow or a faster drive."
            )
            yield Message(
                "runoff", text, least=Measure(self.least_speed, "speed"), most=Measure(self.full_speed, "speed")
            )

    def water_a_tree(self, depth: float) -> float | None:
        """In m³, for a depth over the whole area."""
        plan = self.machine.design.layout
        if not (plan and plan.type == "citrus" and plan.tree_spacing_m):
            return None
        drops = ~self.machine.is_gun
        trees = math.pi * self.machine.distance[drops].sum() / plan.tree_spacing_m
        return float(depth * self.machine.wetted_area * self.outlet_flow[drops].sum() / (self.flow or 1) / trees)

    def timer_table(self) -> Table:
        table = Table(
            _("Timer table"),
            [
                (_("Timer (%)"), "count"),
                (_("Time a pass"), "hours"),
                (_("Gross depth"), "depth"),
                (_("Net depth"), "depth"),
                (_("Depth in the strip"), "depth"),
                (_("Water a tree"), "volume"),
                (_("Limit"), "text"),
            ],
        )
        roots = self.depth_limits[1]
        for percent, time, depth in self.timer:
            strip = depth * self.in_strip if self.machine.design.is_citrus else None
            runs_off = self.full_speed * percent / 100 < self.least_speed
            limit = phrase(_("Runs off")) if runs_off else phrase(_("Past the roots")) if depth > roots else None
            values = percent, time, depth, depth * self.efficiency, strip, self.water_a_tree(depth), limit
            table.add(*values, style="bad" if limit else "")
        efficiency, arc = Measure(self.efficiency, "percent"), Measure(2 * math.pi * self.arc, "angle")
        if self.timer:
            text = _("For %(flow)s, and %(speed)s at the last tower at 100%%.")
            table.notes.append(phrase(text, flow=Measure(self.flow, "flow"), speed=Measure(self.full_speed, "speed")))
            text = _("A pass is %(arc)s. Net depth is at an efficiency of %(efficiency)s.")
            table.notes.append(phrase(text, arc=arc, efficiency=efficiency))
        return table.without_empty_columns()

    def as_json(self) -> dict[str, Any]:
        limits = {
            "capacity_lps": math.inf if self.capacity is None else self.capacity / LPS,
            "peak_rate_mm_per_h": math.inf if self.rates is None else self.rates[2][-1] * HOUR / MM,
            "least_speed_m_per_min": self.least_speed * 60 if self.runoff else math.inf,
            "greatest_depth_mm": min(self.depth_limits) / MM,
        }
        timer = []
        for percent, time, depth in self.timer:
            row = {"percent": percent, "hours": time / HOUR, "depth_mm": depth / MM}
            row["net_depth_mm"] = depth * self.efficiency / MM
            if self.machine.design.is_citrus:
                row["strip_depth_mm"] = depth * self.in_strip / MM
            if (volume := self.water_a_tree(depth)) is not None:
                row["litres_a_tree"] = volume * 1000
            timer.append(row)
        found = {"timer": timer, "agronomy": {key: value for key, value in limits.items() if math.isfinite(value)}}
        return {key: value for key, value in found.items() if value}
