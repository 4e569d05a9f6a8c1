"""Units of measure, for the edges of the program. Everything inside is SI, with pressure in metres."""

import math
import re
from dataclasses import dataclass, field, replace

FOOT = 0.3048
INCH = 0.0254
PSI = 0.70307
GPM = 0.0630902e-3
LPS = 1e-3
LPH = 1e-3 / 3600
MM = 1e-3
KPA = 1 / 9.80665
HOUR = 3600.0


@dataclass(frozen=True)
class Unit:
    """SI value = number * size + zero. Results are shown to `decimals` places."""

    symbol: str
    size: float
    decimals: int
    zero: float = 0.0

    def to_si(self, number: float) -> float:
        return number * self.size + self.zero

    def from_si(self, value: float) -> float:
        return (value - self.zero) / self.size


PRESSURE_UNITS = {
    "m": Unit("m", 1, 2),
    "kPa": Unit("kPa", KPA, 1),
    "bar": Unit("bar", 100 * KPA, 3),
    "psi": Unit("psi", PSI, 1),
    "kg/cm2": Unit("kg/cm²", 10, 3),
}


def _both(unit: Unit) -> tuple[Unit, Unit]:
    return unit, unit


# For each kind of quantity: its metric unit and its US unit.
KINDS: dict[str, tuple[Unit, Unit]] = {
    "length": (Unit("m", 1, 1), Unit("ft", FOOT, 1)),
    "height": (Unit("m", 1, 2), Unit("ft", FOOT, 2)),
    "bore": (Unit("mm", MM, 1), Unit("in", INCH, 3)),
    "roughness": (Unit("mm", MM, 3), Unit("in", INCH, 5)),
    "nozzle": (Unit("mm", MM, 2), Unit("in", INCH, 4)),
    "pressure": (PRESSURE_UNITS["m"], PRESSURE_UNITS["psi"]),
    "flow": (Unit("L/s", LPS, 2), Unit("gpm", GPM, 1)),
    "outlet_flow": (Unit("L/s", LPS, 3), Unit("gpm", GPM, 2)),
    "drip_flow": (Unit("L/h", LPH, 2), Unit("gph", GPM / 60, 3)),
    "lateral_flow": (Unit("L/h", LPH, 0), Unit("gph", GPM / 60, 1)),
    "spread": (Unit("m per L/s", 1 / LPS, 3), Unit("ft per gpm", FOOT / GPM, 4)),
    "velocity": (Unit("m/s", 1, 2), Unit("ft/s", FOOT, 2)),
    "speed": (Unit("m/min", 1 / 60, 2), Unit("ft/min", FOOT / 60, 2)),
    "temperature": (Unit("°C", 1, 0), Unit("°F", 5 / 9, 0, -160 / 9)),
    "area": (Unit("ha", 1e4, 1), Unit("ac", 43560 * FOOT**2, 1)),
    "depth": (Unit("mm", MM, 1), Unit("in", INCH, 2)),
    "rate": (Unit("mm/h", MM / HOUR, 1), Unit("in/h", INCH / HOUR, 2)),
    "daily_depth": (Unit("mm/d", MM / (24 * HOUR), 1), Unit("in/d", INCH / (24 * HOUR), 2)),
    "volume": (Unit("L", 1e-3, 0), Unit("gal", GPM * 60, 0)),
    "hours": _both(Unit("h", HOUR, 1)),
    "minutes": _both(Unit("min", 60, 1)),
    "percent": _both(Unit("%", 0.01, 1)),
    "fine_percent": _both(Unit("%", 0.01, 2)),
    "can_area": (Unit("cm²", 1e-4, 1), Unit("in²", INCH**2, 2)),
    "money": _both(Unit("", 1, 2)),
    "pipe_price": (Unit("/m", 1, 2), Unit("/ft", 1 / FOOT, 2)),
    "tenths": _both(Unit("", 1, 1)),
    "power": (Unit("kW", 1000, 2), Unit("hp", 745.7, 2)),
    "energy": _both(Unit("kWh", 3.6e6, 0)),
    "fine_factor": _both(Unit("", 1, 6)),
    "angle": _both(Unit("°", math.pi / 180, 0)),
    "number": _both(Unit("", 1, 3)),
    "whole": _both(Unit("", 1, 0)),
    "hundredths": _both(Unit("", 1, 2)),
    "factor": _both(Unit("", 1, 4)),
}


@dataclass(frozen=True)
class Units:
    """The units one person reads and types, by a key of KINDS or by `fine_pressure`, which has one more decimal."""

    system: str = "metric"
    pressure: str = ""
    decimal_mark: str = field(default=".", compare=False)

    @property
    def pressure_symbol(self) -> str:
        return self["pressure"].symbol

    def __str__(self) -> str:
        return f"{self.system} {self.pressure}"

    def as_shown(self, text: str) -> "Units":
        """The units that a form says it was shown in, so that a change in another tab cannot alter its meaning."""
        system, _, pressure = text.partition(" ")
        known = system in ("metric", "us") and pressure in ("", *PRESSURE_UNITS)
        return replace(self, system=system, pressure=pressure) if known else self

    def __getitem__(self, kind: str) -> Unit:
        if kind == "fine_pressure":
            return replace(self["pressure"], decimals=self["pressure"].decimals + 1)
        if kind == "pressure" and self.pressure:
            return PRESSURE_UNITS[self.pressure]
        return KINDS[kind][self.system == "us"]

    def number(self, value: float, kind: str) -> str:
        """An SI value as a bare number. A small flow keeps two significant figures.

        >>> Units("us").number(42.184, "pressure")
        '60.0'
        """
        unit = self[kind]
        number, decimals = unit.from_si(value), unit.decimals
        if kind.endswith("flow") and abs(number) > 1e-7:
            decimals = max(decimals, 1 - math.floor(math.log10(abs(number))))
        return f"{round(number, decimals) + 0.0:.{decimals}f}".replace(".", self.decimal_mark)

    def text(self, value: float, kind: str) -> str:
        symbol = self[kind].symbol
        gap = "" if symbol in ("", "%", "°") else " "
        return f"{self.number(value, kind)}{gap}{symbol}"

    def equation(self, text: str) -> str:
        """
        >>> Units(decimal_mark=",").equation("H = 1 -1.82x +1.13x³")
        'H = 1 − 1,82x + 1,13x³'
        """
        return text.replace(" +", " + ").replace(" -", " − ").replace(".", self.decimal_mark)


METRIC = Units()

_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d{1,3})?", re.ASCII)


def parse_number(text: str) -> float:
    """A finite number written with a decimal point or a decimal comma, or ValueError.

    >>> parse_number("0,1")
    0.1
    """
    text = text.strip().replace("\N{MINUS SIGN}", "-")
    if not _NUMBER.fullmatch(text) or not math.isfinite(number := float(text.replace(",", "."))):
        raise ValueError(text)
    return number


def tidy(number: float) -> float:
    """Without the noise that a change of unit leaves in the last digits."""
    return float(f"{number:.12g}")


def as_typed(number: float, figures: int) -> str:
    """A number as someone typed it, or rounded to `figures` if it is the result of a change of unit.

    >>> as_typed(42.1842 / PSI, 4), as_typed(168.3 / 25.4, 4), as_typed(1234.5678, 4)
    ('60', '6.626', '1234.5678')
    """
    if not math.isclose(number, float(f"{number:.8g}"), rel_tol=2e-11, abs_tol=1e-10):
        number = round(number, max(figures - 1 - math.floor(math.log10(abs(number))), 1))
    return f"{float(f'{number:.8g}'):.10f}".rstrip("0").rstrip(".").replace("-0", "0", abs(number) < 1e-10)
