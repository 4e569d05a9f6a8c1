"""The sugar-cane study's three regressions of pressure."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial

from hydraulics.arrays import Floats
from hydraulics.field.errors import Errors
from hydraulics.messages import Measure, Message
from hydraulics.messages import gettext_noop as _
from hydraulics.units import Units

# Each regression's variable: its title, its letter, and its kind of unit on a pivot and on a drip lateral.
VARIABLES = {
    "outlet_flow": (_("Outlet flow"), "q", "outlet_flow", "drip_flow"),
    "distance": (_("Distance"), "x", "length", "length"),
    "reach_flow": (_("Flow in the pipe"), "Q", "flow", "lateral_flow"),
}


def kind_of(key: str, is_drip: bool) -> str:
    return VARIABLES[key][3 if is_drip else 2]


@dataclass(frozen=True, eq=False)
class Regression:
    """P = a e^(bq) on outlet flow, fitted to ln P, and a quadratic on the others."""

    key: str
    kind: str
    x: Floats
    pressure: Floats
    curve: Polynomial

    @classmethod
    def fit(cls, key: str, x: Floats, pressure: Floats, is_drip: bool = False) -> "Regression | None":
        x, pressure = x[pressure > 0], pressure[pressure > 0]
        if len(np.unique(x)) < 4:
            return None
        is_exponential = key == "outlet_flow"
        curve = Polynomial.fit(x, np.log(pressure), 1) if is_exponential else Polynomial.fit(x, pressure, 2)
        return cls(key, kind_of(key, is_drip), x, pressure, curve)

    def predict(self, x: Any) -> Any:
        return np.exp(np.minimum(self.curve(x), 20)) if self.key == "outlet_flow" else self.curve(x)

    @property
    def errors(self) -> Errors:
        return Errors.of(self.pressure, self.predict(self.x))

    def outside(self, x: float) -> Message | None:
        if self.x.min() <= x <= self.x.max():
            return None
        least, most = (Measure(float(end), self.kind) for end in (self.x.min(), self.x.max()))
        text = _("This is outside the measured range, %(least)s to %(most)s, where the fit may be far out.")
        return Message("extrapolated", text, least=least, most=most)

    def coefficients(self, units: Units) -> list[float]:
        """a and b, or the quadratic's from the constant up, for these units."""
        across, up = units[self.kind].size, units["pressure"].size
        raw = np.pad(self.curve.convert().coef, (0, 2))
        if self.key == "outlet_flow":
            return [float(np.exp(np.clip(raw[0], -600, 600))) / up, float(raw[1]) * across]
        return [float(raw[power]) * across**power / up for power in range(3)]

    def equation(self, units: Units) -> str:
        letter, kind = VARIABLES[self.key][1], self.kind
        a, b, *c = self.coefficients(units)
        text = f"P = {a:.5g} {b:+.5g} {letter} {c[0]:+.5g} {letter}²" if c else f"P = {a:.5g} e^({b:.5g} {letter})"
        return f"{units.equation(text)}  [{units['pressure'].symbol}; {units[kind].symbol}]"
