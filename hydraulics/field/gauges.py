"""Gauge readings against the calculated pressures."""

from typing import Any

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.field.calibration import Calibration, calibrate
from hydraulics.field.errors import Errors
from hydraulics.field.readings import Conditions, Readings
from hydraulics.field.subject import Subject
from hydraulics.line import Solution
from hydraulics.messages import InputError, Measure, Message, phrase, refusal
from hydraulics.messages import gettext_noop as _
from hydraulics.table import Fact, Table


def counted(readings: Readings) -> Fact:
    counts = readings.counts()
    return Fact(
        _("Readings"), counts["readings"], phrase(_("%(skipped)s lost"), **counts) if counts["skipped"] else None
    )


class GaugeResult:
    def __init__(
        self, readings: Readings, subject: Subject, conditions: Conditions, method: str, fit_inlet: bool
    ) -> None:
        self.all, self.subject, self.conditions, self.method = readings, subject, conditions, method
        self.readings = readings.only(readings.taken)
        self.outlet = subject.nearest_outlet(self.readings.distance)
        estimates = subject.pivot.estimates if subject.pivot else []
        # Each method's name, and its pressure in the pipe at the solution's nodes.
        self.profiles = {"exact": (phrase(_("Exact")), subject.solution.pressure)}
        self.profiles |= {one.key: (one.name, one.pressure) for one in estimates}
        if method not in self.profiles:
            raise refusal(_("Give exactly one of: %(keys)s."), "method", keys=", ".join(self.profiles))
        self.calculated = self._read_off(self.profiles[method][1])
        self.errors = Errors.of(self.readings.value, self.calculated)
        self.passes = self.errors.mape <= conditions.threshold_percent / 100
        self.calibration: Calibration | None = None
        self.warnings: list[Message] = []
        try:
            self.calibration = calibrate(subject.solution, self.readings.value, self._gauges, fit_inlet)
        except InputError as error:
            self.warnings.append(Message("not_calibrated", "%(why)s", why=error.problems[0].message))
        if self.calibration and self.calibration.doubt:
            self.warnings.append(self.calibration.doubt)
        measured, flow = (conditions.flow_lps or 0) / 1000, subject.solution.inlet_flow
        if measured and abs(measured - flow) > 0.03 * flow:
            text = _(
                "The flow measured, %(measured)s, is not the design's %(flow)s. A fit would blame the pipe for that."
            )
            self.warnings.append(
                Message("flow_differs", text, measured=Measure(measured, "flow"), flow=Measure(flow, "flow"))
            )

    def _gauges(self, solution: Solution) -> Floats:
        return self._read_off(solution.pressure)

    def _read_off(self, pressure: Floats) -> Floats:
        line = self.subject.solution.line
        if self.readings.kind == "gauges":
            return np.interp(self.readings.distance, line.grid.distance, pressure)
        return np.clip(pressure[line.grid.outlet_nodes] + line.outlets.gain, 0, line.outlets.regulator)[self.outlet]

    def facts(self) -> list[Fact]:
        errors, limit = self.errors, Measure(self.conditions.threshold_percent / 100, "percent")
        verdict = phrase(_("✓ within %(limit)s") if self.passes else _("✗ over %(limit)s"), limit=limit)
        return [
            Fact("MAPE", Measure(errors.mape, "fine_percent"), verdict),
            Fact(_("Signed error"), Measure(errors.signed, "fine_percent"), phrase(_("calculated less measured"))),
            Fact("RMSE", Measure(errors.rmse, "pressure")),
            Fact(_("Bias"), Measure(errors.bias, "pressure")),
            *(
                [Fact("R²", Measure(errors.r2, "number"), phrase(_("about the 1:1 line")))]
                if errors.r2 is not None
                else []
            ),
            counted(self.all),
            *self.calibration_facts(),
        ]

    def calibration_facts(self) -> list[Fact]:
        fit = self.calibration
        if not fit:
            return []

        def between(ends: tuple[float, float], kind: str) -> Message:
            return phrase(
                _("95%% interval %(low)s to %(high)s"), low=Measure(ends[0], kind), high=Measure(ends[1], kind)
            )

        label, kind = (_("Calibrated C"), "tenths") if fit.unit == 1 else (_("Calibrated roughness"), "roughness")
        facts = [
            Fact(
                label,
                phrase(_("Not determined")) if fit.doubt else Measure(fit.value, kind),
                between(fit.interval, kind),
            )
        ]
        if fit.inlet_interval:
            pressure = Measure(fit.solution.inlet_pressure, "pressure")
            facts.append(Fact(_("Calibrated inlet pressure"), pressure, between(fit.inlet_interval, "pressure")))
        left_out = phrase(_("%(error)s leaving one out"), error=Measure(fit.left_out_mape, "fine_percent"))
        return [*facts, Fact(_("MAPE, calibrated"), Measure(fit.mape, "fine_percent"), left_out)]

    def tables(self) -> list[Table]:
        columns = [(_("Method"), "text"), ("MAPE", "fine_percent"), (_("Signed error"), "fine_percent")]
        methods = Table(_("Each method"), [*columns, ("RMSE", "pressure"), (_("Bias"), "pressure"), ("R²", "number")])
        measured = self.readings.value
        for name, pressure in self.profiles.values():
            methods.add(name, *Errors.of(measured, self._read_off(pressure)))
        each = [
            (_("Distance"), "length", self.readings.distance),
            (_("Measured"), "pressure", measured),
            (_("Calculated"), "pressure", self.calculated),
            (_("Signed error"), "percent", self.calculated / np.where(measured > 0, measured, np.nan) - 1),
        ]
        return [methods, Table.of_columns(_("Readings"), each)]

    def as_json(self) -> dict[str, Any]:
        errors = self.errors
        return {
            **self.all.counts(),
            "mape_percent": 100 * errors.mape,
            "signed_error_percent": 100 * errors.signed,
            "passes": self.passes,
            "rmse_m": errors.rmse,
            "bias_m": errors.bias,
            "r2": errors.r2,
            "calibrated": self.calibration.as_json() if self.calibration else None,
            "warnings": [warning.as_json() for warning in self.warnings],
        }
