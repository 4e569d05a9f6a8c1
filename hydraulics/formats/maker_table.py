"""A maker's table of nozzles, pressures and flows, and the catalogue's constants fitted to it."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.formats.dealer_chart import NOZZLE, SECOND_NOZZLE, nozzle_mm
from hydraulics.formats.equipment import K_TO_SI, SAME_NOZZLE
from hydraulics.formats.headers import FLOW, PRESSURE, Column
from hydraulics.formats.locating import Located
from hydraulics.formats.tables import faults_in, raise_for_rows, row_problem
from hydraulics.messages import gettext_noop as _
from hydraulics.messages import phrase, refusal
from hydraulics.units import INCH, LPS, MM, tidy

DIAMETER = Column("diameter", _("Wetted diameter") + "|diameter|diametro mojado|diametro molhado|diametro", "length")
RADIUS = Column("radius", _("Wetted radius") + "|radius|throw|radio|alcance|raio", "length")
COLUMNS = (PRESSURE, NOZZLE, FLOW, DIAMETER, RADIUS, SECOND_NOZZLE)
REQUIRED = 3


@dataclass(frozen=True, eq=False)
class MakerFit:
    """The table's rows in SI units, and least squares on them: K through the origin, and diameter on flow."""

    nozzle: Floats
    second_nozzle: float
    pressure: Floats
    flow: Floats
    diameter: Floats

    @property
    def _opening(self) -> Floats:
        return K_TO_SI * (self.nozzle**2 + self.second_nozzle**2) * np.sqrt(self.pressure)

    @property
    def k(self) -> float:
        return float(self._opening @ self.flow / (self._opening @ self._opening))

    @property
    def diameter_line(self) -> tuple[float, float]:
        """The intercept and the slope. A diameter that falls with flow is taken as constant."""
        known = np.isfinite(self.diameter)
        flow, diameter = self.flow[known], self.diameter[known]
        slope = max(float(np.polyfit(flow, diameter, 1)[0]), 0) if np.ptp(flow) > 0 else 0.0
        return float(diameter.mean() - slope * flow.mean()), slope

    @property
    def flow_residual(self) -> Floats:
        """The table's flow over the fitted one, less 1."""
        return self.flow / (self.k * self._opening) - 1

    @property
    def diameter_residual(self) -> Floats:
        intercept, slope = self.diameter_line
        return self.diameter - intercept - slope * self.flow

    def values(self) -> dict[str, Any]:
        """The keys of a sprinkler entry. Its limits are the table's own extremes."""
        sizes = np.unique((self.nozzle / MM).round(8))
        steps = {scale: INCH / MM / scale for scale in (64, 128)}
        scale = next(
            (n for n, step in steps.items() if np.all(abs(sizes - (sizes / step).round() * step) < SAME_NOZZLE / 4)),
            None,
        )
        intercept, slope = self.diameter_line
        fitted = self.k * self._opening
        return {
            "k": round(self.k, 4),
            "nozzles_mm": (((sizes / steps[scale]).round() * steps[scale]).round(8) if scale else sizes).tolist(),
            "nozzle_scale": scale,
            "second_nozzle_mm": tidy(self.second_nozzle / MM) or None,
            "min_flow_lps": tidy(min(self.flow.min(), fitted.min()) / LPS),
            "max_flow_lps": tidy(max(self.flow.max(), fitted.max()) / LPS),
            "min_pressure_m": tidy(self.pressure.min()) if np.ptp(self.pressure) else None,
            "max_pressure_m": tidy(self.pressure.max()) if np.ptp(self.pressure) else None,
            "rated_pressure_m": None if np.ptp(self.pressure) else tidy(self.pressure[0]),
            "wetted_diameter_m": tidy(intercept),
            "wetted_diameter_m_per_lps": tidy(slope * LPS),
        }


def fit_maker_table(table: Located, scale: int = 64) -> MakerFit:
    """`scale` says what a nozzle written as `#24` counts in."""
    table.require([*COLUMNS[:REQUIRED], RADIUS if RADIUS.key in table.block else DIAMETER])
    rows = table.rows()
    problems = list(faults_in(rows, COLUMNS[:REQUIRED]))
    for row in rows:
        values = [row[column.key] for column in COLUMNS[:5] if isinstance(row[column.key], float)]
        if not all(1e-9 < value < 1e4 for value in values):
            problems.append(row_problem(row.number, phrase(_("Every value must be above zero, and of a usual size."))))
    raise_for_rows(problems)
    diameter = np.array([row[DIAMETER.key] or 2 * (row[RADIUS.key] or np.nan) for row in rows])
    if len(rows) < 3 or not np.isfinite(diameter).any():
        raise refusal(_("A fit needs at least three rows, and at least one wetted diameter."))
    seconds = {nozzle_mm(row[SECOND_NOZZLE.key] or 0.0, scale) for row in rows}
    if len(seconds) > 1:
        raise refusal(_("The table has several second nozzles. Make one entry for each."))
    nozzle = np.array([nozzle_mm(row[NOZZLE.key], scale) for row in rows]) * MM
    pressure, flow = (np.array([row[column.key] for row in rows]) for column in (PRESSURE, FLOW))
    return MakerFit(nozzle, seconds.pop() * MM, pressure, flow, diameter)
