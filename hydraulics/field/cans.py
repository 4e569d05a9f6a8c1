"""A catch-can test: uniformity, the water caught against the water pumped, and the bands to repair."""

from collections.abc import Collection
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from hydraulics import uniformity
from hydraulics.arrays import Floats
from hydraulics.field.bands import Band, Profile, find_bands
from hydraulics.field.gauges import counted
from hydraulics.field.readings import Conditions, Readings
from hydraulics.field.subject import Subject
from hydraulics.messages import Measure, Message, phrase, refusal
from hydraulics.messages import gettext_noop as _
from hydraulics.pivot.agronomy import TIMER_SETTINGS
from hydraulics.table import Fact, Table
from hydraulics.units import LPS, MM

# m/s. Can tests are commonly held to be unreliable in a stronger wind.
WINDY = 5.0


class Summary(NamedTuple):
    readings: int
    skipped: int
    cu: float | None
    du: float | None
    mean: float | None

    def as_json(self) -> dict[str, Any]:
        scaled = {"cu_percent": (self.cu, 100), "du_percent": (self.du, 100), "mean_depth_mm": (self.mean, 1 / MM)}
        counts = {"readings": self.readings, "skipped": self.skipped}
        return counts | {key: None if value is None else value * scale for key, (value, scale) in scaled.items()}


class CanResult:
    """Cans are weighted by their radius, unless the design is known to be no pivot. `excluded` indexes the readings."""

    def __init__(
        self,
        readings: Readings,
        subject: Subject | None,
        conditions: Conditions,
        baseline: Readings | None = None,
        excluded: Collection[int] = (),
    ) -> None:
        self.all, self.conditions, self.baseline = readings, conditions, baseline
        self.pivot = subject.pivot if subject else None
        self.is_radial = subject is None or subject.pivot is not None
        self.is_excluded = np.isin(np.arange(len(readings.value)), list(excluded))
        self.kept = readings.only(~self.is_excluded)
        self.overall = self.summary(self.kept)
        if not self.overall.mean:
            raise refusal(_("The table has no reading above zero."))
        self.mean: float = self.overall.mean

    def summary(self, readings: Readings, depth: Floats | None = None) -> Summary:
        taken = readings.taken
        depth = (readings.value if depth is None else depth)[taken]
        weight = readings.distance[taken] if self.is_radial else np.ones(len(depth))
        counts = len(depth), int((~taken).sum())
        if not weight.any():
            return Summary(*counts, None, None, None)
        mean = float(np.average(depth, weights=weight))
        return Summary(*counts, uniformity.coefficient(depth, weight), uniformity.low_quarter(depth, weight), mean)

    @cached_property
    def lines(self) -> list[tuple[str, Readings]]:
        order = np.lexsort((self.kept.distance, self.kept.line))
        groups = np.split(order, np.flatnonzero(np.diff(self.kept.line[order])) + 1)
        return [(self.kept.line_names[self.kept.line[group[0]]], self.kept.only(group)) for group in groups]

    @property
    def pumped(self) -> float | None:
        """The gross depth of the test's pass, where the cans stand."""
        watering, timer = self.pivot.watering if self.pivot else None, self.conditions.timer_percent
        if not (watering and watering.turn_time and timer):
            return None
        flow = (self.conditions.flow_lps or 0) * LPS or watering.flow
        return flow * watering.turn_time * 100 / timer / watering.machine.wetted_area * watering.in_strip

    @cached_property
    def simulated(self) -> tuple[Floats, Floats] | None:
        """Radius and depth, for the water pumped or, where that is unknown, for the mean depth caught."""
        if not (self.pivot and (cover := self.pivot.cover) and self.pivot.watering.flow):
            return None
        scale = (self.pumped or self.mean) * self.pivot.machine.wetted_area / self.pivot.watering.flow
        return cover.radius, (cover.sprinklers + cover.gun) * scale

    @cached_property
    def bands(self) -> list[Band]:
        test, usual, reach = Profile.of(self.kept), None, None
        if self.baseline:
            usual = Profile.of(self.baseline)
        elif test and self.simulated:
            depth = np.interp(test.distance, *self.simulated)
            usual = Profile.pooled(test.distance, depth / (np.median(depth) or 1))
        if self.pivot and self.pivot.watering.rates:
            reach = self.pivot.watering.rates[1]
        return find_bands(test, usual, reach)

    def gain(self, band: Band) -> float:
        """The CU that comes back if the band is made as deep as its surroundings."""
        repaired = self.kept.value / (1 + band.change * band.shape(self.kept.distance))
        return (self.summary(self.kept, repaired).cu or 0) - (self.overall.cu or 0)

    def outlets_under(self, band: Band) -> tuple[list[int], int | None]:
        """The numbers of the open outlets near the band's centre, nearest first, and of the span there."""
        if not self.pivot:
            return [], None
        machine = self.pivot.machine
        away = np.where(machine.is_open, np.abs(machine.distance - band.centre), np.inf)
        nearest = np.argsort(away)[:3]
        outlets = [int(i) + 1 for i in nearest if away[i] <= max(band.width / 2, away.min())]
        return outlets, int(machine.span[nearest[0]]) + 1

    @property
    def warnings(self) -> list[Message]:
        found = []
        if (self.conditions.wind_m_per_s or 0) > WINDY:
            text = _("The wind was over %(limit)s, so the test understates the machine.")
            found.append(Message("windy", text, limit=Measure(WINDY, "velocity")))
        if self.pumped and self.mean > 1.05 * self.pumped:
            text = _("The cans hold more than was pumped. Check the timer, the speed, the flow and the cans' size.")
            found.append(Message("more_than_pumped", text))
        return found

    def facts(self) -> list[Fact]:
        overall = self.overall
        facts = [
            Fact(_("Uniformity, CU"), Measure(overall.cu or 0, "percent")),
            Fact(_("Low quarter, DU"), Measure(overall.du or 0, "percent")),
            Fact(_("Mean depth"), Measure(self.mean, "depth")),
            counted(self.kept),
        ]
        if self.pumped:
            pumped = phrase(_("of %(depth)s pumped"), depth=Measure(self.pumped, "depth"))
            facts.append(Fact(_("Caught"), Measure(self.mean / self.pumped, "percent"), pumped))
        return facts

    def timer_table(self) -> Table:
        columns = [(_("Timer (%)"), "count"), (_("Time a pass"), "hours"), (_("Depth pumped"), "depth")]
        table = Table(_("Timer table, corrected by the test"), [*columns, (_("Depth caught"), "depth")])
        tested = self.conditions.timer_percent
        times = {setting.percent: setting.time for setting in self.pivot.watering.timer} if self.pivot else {}
        if tested and self.is_radial:
            for percent in TIMER_SETTINGS:
                table.add(
                    percent,
                    times.get(percent),
                    self.pumped and self.pumped * tested / percent,
                    self.mean * tested / percent,
                )
        elif self.pivot:
            table.notes.append(phrase(_("Give the test's timer setting to get this table.")))
        return table.without_empty_columns()

    def band_table(self) -> Table:
        columns = [
            (_("Band"), "text"),
            (_("Centre"), "length"),
            (_("Width"), "length"),
            (_("Change in depth"), "percent"),
        ]
        columns += [(_("Outlets, nearest first"), "text"), (_("Span"), "count"), (_("CU given back"), "fine_percent")]
        table = Table(_("Repairs"), columns)
        names = (_("Wet, possible"), _("Wet, likely")), (_("Dry, possible"), _("Dry, likely"))
        for band in self.bands:
            outlets, span = self.outlets_under(band)
            place = band.centre, band.width, band.change, ", ".join(map(str, outlets)), span
            table.add(
                phrase(names[band.change < 0][band.is_likely]),
                *place,
                self.gain(band),
                style="bad" if band.is_likely else "",
            )
        if not self.bands:
            table.notes.append(phrase(_("No band stands out from the scatter of the cans.")))
        elif self.baseline:
            table.notes.append(phrase(_("Likeliest first. Bands that the baseline test also has are left out.")))
        elif self.simulated:
            table.notes.append(phrase(_("Likeliest first. Bands that the design itself makes are left out.")))
        else:
            table.notes.append(
                phrase(_("Likeliest first. Only a baseline test can tell a new fault from a lasting dip."))
            )
        return table.without_empty_columns()

    def tables(self) -> list[Table]:
        columns = [
            (_("Line"), "text"),
            (_("Readings"), "count"),
            (_("Lost"), "count"),
            (_("CU"), "percent"),
            (_("DU"), "percent"),
        ]
        lines = Table(_("Uniformity"), [*columns, (_("Mean depth"), "depth")])
        for name, line in self.lines if len(self.lines) > 1 else []:
            lines.add(name, *self.summary(line))
        lines.add(phrase(_("All lines")), *self.overall, style="total")
        if self.is_excluded.any():
            lines.add(phrase(_("With the excluded cans")), *self.summary(self.all))
        return [self.timer_table(), self.band_table(), lines]

    def as_json(self) -> dict[str, Any]:
        def described(band: Band, key: str) -> dict[str, Any]:
            outlets, span = self.outlets_under(band)
            found = {
                "centre_m": band.centre,
                "width_m": band.width,
                key: 100 * abs(band.change),
                "likely": band.is_likely,
            }
            return (
                found
                | {"cu_gain_percent": 100 * self.gain(band)}
                | ({"outlets": outlets, "span": span} if span else {})
            )

        return {
            **self.overall.as_json(),
            "lines": [{"name": name, **self.summary(line).as_json()} for name, line in self.lines],
            "dry_bands": [described(band, "deficit_percent") for band in self.bands if band.change < 0],
            "wet_bands": [described(band, "excess_percent") for band in self.bands if band.change > 0],
            **({"pumped_depth_mm": self.pumped / MM} if self.pumped else {}),
            **({"with_excluded": self.summary(self.all).as_json()} if self.is_excluded.any() else {}),
            "warnings": [warning.as_json() for warning in self.warnings],
        }
