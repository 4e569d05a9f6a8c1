"""An EPANET input file's sections and options, in SI units."""

import re
from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from hydraulics.formats.text import decode
from hydraulics.messages import InputError, Message, Problem, phrase, refusal
from hydraulics.messages import gettext_noop as _
from hydraulics.units import FOOT, GPM, HOUR, INCH, KPA, LPS, MM, parse_number

# EPANET's own constants: 1.1e-5 ft²/s, and 0.4333 psi to the foot.
WATER_VISCOSITY = 1.1e-5 * FOOT**2
PSI = FOOT / 0.4333
# A valve set this high (m) is only there to carry a drop.
OPEN_VALVE = 1999.0
_DAY = 24 * HOUR
US_FLOWS = {"CFS": FOOT**3, "GPM": GPM, "MGD": GPM * 60e6 / _DAY, "IMGD": 4546.09 / _DAY, "AFD": 43560 * FOOT**3 / _DAY}
SI_FLOWS = {"LPS": LPS, "LPM": LPS / 60, "MLD": 1000 / _DAY, "CMH": 1 / HOUR, "CMD": 1 / _DAY, "CMS": 1.0}
PRESSURES = {"PSI": PSI, "KPA": KPA, "METERS": 1.0, "BAR": 100 * KPA, "FEET": FOOT}


class Row(NamedTuple):
    line: int
    words: list[str]

    def fault(self, template: str, **values: object) -> InputError:
        return InputError([Problem(self.about(phrase(template, **values)))])

    def about(self, problem: Message) -> Message:
        return Message("invalid", _("Line %(line)s: %(problem)s"), line=self.line, problem=problem)

    def word(self, index: int, default: str | None = None) -> str:
        if index >= len(self.words) and default is None:
            raise self.fault(_("A value is missing."))
        return self.words[index] if index < len(self.words) else str(default)

    def number(self, index: int, default: float | None = None) -> float:
        text = self.word(index, None if default is None else str(default))
        try:
            return parse_number(text)
        except ValueError:
            raise self.fault(_("“%(text)s” is not a number."), text=text[:40]) from None


def is_inp(data: bytes) -> bool:
    text = decode(data).lstrip()
    return not text.startswith("{") and bool(re.search(r"^[ \t]*\[(junctions|pipes|reservoirs)\]", text, re.I | re.M))


class Network:
    """`flow`, `length`, `bore` and the rest are the SI sizes of the file's units."""

    def __init__(self, data: bytes) -> None:
        self.sections: dict[str, list[Row]] = defaultdict(list)
        section = ""
        for number, line in enumerate(decode(data).split("\n"), 1):
            text = line.partition(";")[0].strip()
            if text.startswith("["):
                section = text.strip("[] \t").upper()[:30]
                if section == "END":
                    break
            elif text and section:
                self.sections[section].append(
                    Row(number, [word.strip('"') for word in re.findall(r'"[^"]*"|\S+', text)])
                )

        units = self.choice("UNITS", "GPM", US_FLOWS | SI_FLOWS)
        is_us = units in US_FLOWS
        self.flow, self.length = (US_FLOWS | SI_FLOWS)[units], FOOT if is_us else 1.0
        self.bore, self.roughness = (INCH, FOOT / 1000) if is_us else (MM, MM)
        self.is_darcy = self.choice("HEADLOSS", "H-W", ("H-W", "D-W")) == "D-W"
        density = self.number("SPECIFIC GRAVITY", 1)
        if not 0.5 <= density <= 2:
            raise refusal(_("This must be from %(least)s to %(most)s."), "SPECIFIC GRAVITY", least=0.5, most=2)
        # A heavier liquid has less head at the same pressure.
        heads = {name: size if name in ("METERS", "FEET") else size / density for name, size in PRESSURES.items()}
        usual = "PSI" if is_us else "METERS"
        self.pressure_name = self.choice("PRESSURE", usual, PRESSURES)
        self.pressure, self.emitter_pressure = heads[self.pressure_name], heads[usual]
        # What was passed over, in the order that it was met.
        self.ignored: dict[str, None] = {}

    def ignore(self, what: str) -> None:
        self.ignored[what] = None

    def option(self, name: str, section: str = "OPTIONS") -> Row | None:
        """The last row that sets it, with only its values left."""
        keys = name.split()
        for row in reversed(self.sections[section]):
            words = [word.upper() for word in row.words]
            if words[: len(keys)] == keys and words[len(keys) : len(keys) + 1] not in ([], ["EXPONENT"]):
                return Row(row.line, row.words[len(keys) :])
        return None

    def number(self, name: str, default: float) -> float:
        row = self.option(name)
        return row.number(0) if row else default

    def choice(self, name: str, default: str, known: Collection[str]) -> str:
        row = self.option(name)
        if row and row.word(0).upper() not in known:
            raise row.fault(_("Caudal reads only these here: %(keys)s."), keys=", ".join(known))
        return row.word(0).upper() if row else default
