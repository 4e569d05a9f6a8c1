"""Recognises column headers and their units, in English, Spanish and Portuguese."""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property

from hydraulics.messages import gettext_noop as _
from hydraulics.units import FOOT, GPM, HOUR, INCH, KPA, LPH, LPS, MM, PSI

_INCHES = "in|inch|inches|pulg|pulgadas|plg|pol|polegadas"
_LENGTHS = {"m|meters|metres|metros|mts": 1.0, "ft|feet|pies|pes": FOOT, "cm": 0.01, "mm": MM, _INCHES: INCH}

# For each dimension, the spellings of each unit and its SI size. The first spelling is the one shown.
UNITS: dict[str, dict[str, float]] = {
    "length": _LENGTHS,
    "small": {"mm|milimetros|millimeters|millimetres": MM, "cm": 0.01, _INCHES: INCH},
    "nozzle": {"mm": MM, _INCHES: INCH, "64ths|1/64|1/64 in|64avos": INCH / 64, "128ths|1/128|1/128 in": INCH / 128},
    "pressure": {
        "m|mca|m c a|mh2o|m h2o|metros": 1.0,
        "kPa": KPA,
        "bar|bars|bares": 100 * KPA,
        "psi|psig|lb/in2|lb/pulg2": PSI,
        "kg/cm2|kgf/cm2|kg cm2|kgf cm2|kgcm2": 10.0,
        "ft|feet|pies": FOOT,
        "MPa": 1000 * KPA,
        "atm": 101.325 * KPA,
    },
    "flow": {
        "L/s|lps|l s|l s 1|l/seg": LPS,
        "L/min|lpm|l min": LPS / 60,
        "L/h|lph|l h|l h 1|l/hr": LPH,
        "m3/h|m3h|m3 h|m3 h 1": 1 / HOUR,
        "m3/s": 1.0,
        "gpm|gal/min": GPM,
        "gph|gal/h": GPM / 60,
        "mL/min": 1e-6 / 60,
    },
    "volume": {
        "mL|cm3|cc|mililitros": 1e-6,
        "L|litres|liters|litros": 1e-3,
        "gal": GPM * 60,
        "fl oz|oz": GPM * 60 / 128,
    },
    "spread": {"m per L/s|m per lps": 1 / LPS, "ft per gpm|ft/gpm": FOOT / GPM},
    "per_length": {
        "/m|per m|per metre|per meter|por m|por metro": 1.0,
        "/ft|per ft|per foot|por pie|por pe": 1 / FOOT,
    },
    "angle": {"°|deg|degrees|grados|graus": math.pi / 180},
    "time": {"s|sec|seg|seconds|segundos": 1.0, "min|minutes|minutos": 60.0, "h|hours|horas": HOUR},
}


def plain(text: str) -> str:
    """Lower case, without accents or punctuation.

    >>> plain("Presión (kg/cm²)")
    'presion kg/cm2'
    """
    text = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    return re.sub(
        r" ?/ ?", "/", " ".join(re.findall(r"[a-z0-9/#%*]+", text.lower().replace("×", " x ").replace("°", " deg ")))
    )


_SIZES = {
    dimension: {
        plain(spelling): (spellings.split("|")[0], size)
        for spellings, size in units.items()
        for spelling in spellings.split("|")
    }
    for dimension, units in UNITS.items()
}


def unit_names(dimension: str) -> list[str]:
    return [spellings.split("|")[0] for spellings in UNITS.get(dimension, {})]


def find_unit(dimension: str, text: str) -> str | None:
    """The usual spelling of the unit that `text` names, if it is one of this dimension."""
    found = _SIZES.get(dimension, {}).get(plain(text))
    return found[0] if found else None


def unit_size(dimension: str, unit: str) -> float:
    return _SIZES[dimension][plain(unit)][1]


# Words that mark a column as worked out from the readings, and not a reading itself.
_WORKED = re.compile(
    r"\*|%|\b(x|weighted|ponderad[ao]|deviation|dev|desvio|desviacion|abs|cumulative|acumulad[ao]|sorted|ranked"
    r"|ordenad[ao]s?|mean|average|avg|media|medio|promedio|sum|suma|soma|total|diff|diferenc[i]?a|error)\b"
)


# Words that tell a reading from its neighbours: the measured value, and the distance from the pivot.
_PREFERRED = re.compile(
    r"\b(measured|observed|actual|field|caught|medid[ao]|observad[ao]|real|recogid[ao]|coletad[ao]"
    r"|(from|to|desde|del?|al|ao|do)( the| el| o)? (pivot|pivote|pivo|centre|center|centro|inlet))\b"
)
_SECOND_BEST = re.compile(
    r"\b(target|design|planned|expected|theoretical|calculated|simulated|nominal|objetivo|diseno|projeto|teoric[ao]"
    r"|calculad[ao]|esperad[ao]|loss|perdida|perda|height|between|entre|last|previous|anterior)\b"
)


@dataclass(frozen=True)
class Column:
    """A column that a reader looks for. `dimension` is a key of UNITS, or `number`, `text` or `flag`."""

    key: str
    names: str
    dimension: str
    # Units that name this column with no other word, as in a header that says only "mL".
    telling_units: tuple[str, ...] = ()
    # Names that count only alone and with a unit, such as "Reading (mm)".
    vague_names: tuple[str, ...] = ()
    # Whether only one of the very names will do.
    is_exact: bool = False
    # Whether a cell may name a part before its value, as in "PSR-2 10 psi".
    may_be_labelled: bool = False

    @property
    def title(self) -> str:
        return self.names.partition("|")[0]

    @cached_property
    def phrases(self) -> list[str]:
        return [plain(name) for name in self.names.split("|")]

    def match(self, header: str) -> tuple[int, str | None]:
        """How well the header fits, from 0 (not at all) to 5, and the unit that it names."""
        name, unit = self._split(header)
        name, preferred = _PREFERRED.subn("", name)
        name = " ".join(name.split())
        score = self._fit(name, unit)
        if score < 4 and _SECOND_BEST.search(name):
            return min(score, 1), unit
        return (score + bool(preferred and score), unit) if score else (0, None)

    def _fit(self, name: str, unit: str | None) -> int:
        if name in self.phrases:
            return 4
        if _WORKED.search(name) or self.is_exact:
            return 0
        name = re.sub(r"(?<=[a-z]{3})(?=\d)", " ", name)
        if any(name.startswith(f"{phrase} ") for phrase in self.phrases if len(phrase) > 2):
            return 3
        if any(f" {phrase} " in f" {name} " for phrase in self.phrases if len(phrase) > 3):
            return 2
        return 2 if unit and name in self.vague_names else int(unit in self.telling_units)

    def unit_in(self, header: str) -> str | None:
        return self._split(header)[1]

    def _split(self, header: str) -> tuple[str, str | None]:
        for bracket in re.finditer(r"[(\[]([^)\]]*)[)\]]", header):
            if unit := find_unit(self.dimension, bracket[1]):
                return plain(header[: bracket.start()] + " " + header[bracket.end() :]), unit
        words = plain(re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", header)).split()
        for start in range(max(len(words) - 3, 0), len(words)):
            if unit := find_unit(self.dimension, " ".join(words[start:])):
                return re.sub(r" (in|en|em)$", "", " ".join(words[:start])), unit
        return plain(header), None


@dataclass(frozen=True)
class Found:
    """Where a column is on the sheet."""

    column: Column
    index: int
    header: str = ""
    unit: str | None = None
    score: int = 4


DISTANCE = Column(
    "distance",
    _("Distance") + "|distancia|dist|radius|radio|raio|position|posicion|posicao|station|r",
    "length",
)
ELEVATION = Column(
    "elevation", _("Elevation") + "|elevacion|elevacao|elev|cota|altitud|altitude|height|altura|level|z", "length"
)
FLOW = Column(
    "flow", _("Flow") + "|discharge|caudal|gasto|vazao|descarga|q|flow rate|delivered", "flow", ("L/s", "gpm", "L/h")
)
PRESSURE = Column(
    "pressure",
    _("Pressure") + "|presion|pressao|p|pipe pressure|carga de presion|presion en la tuberia",
    "pressure",
    ("psi", "kPa", "bar", "kg/cm2"),
    ("head", "carga", "gauge", "manometro"),
)
