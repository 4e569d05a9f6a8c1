"""Catalogue entries, as the catalogue holds them and as a design carries its own copies."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field

from hydraulics.formats import schema as s
from hydraulics.formats.schema import Part, fault
from hydraulics.line.model import DEFAULT_COMPENSATION_HEAD
from hydraulics.messages import Problem
from hydraulics.messages import gettext_noop as _
from hydraulics.units import GPM, INCH, LPH, LPS, MM, PSI

# The trade quotes K for gpm, inches and psi. This turns it to m³/s, metres and metres of water.
K_TO_SI = GPM / INCH**2 / PSI**0.5
# Sizes this near (mm) are the same nozzle: files round them.
SAME_NOZZLE = 0.02
MOST_COMPENSATING_EXPONENT = 0.2

SECOND_HAND = _("Secondary sources. Check the maker's current table before ordering.")

Nozzle = Annotated[s.Number, Field(ge=0.1, le=100)]
Price = Annotated[s.Number, Field(ge=0, le=1e9)]
Pattern = Literal["elliptical", "triangular"]
Connection = Literal["large", "standard", "small", "in-line"]


def _limit_problems(part: Part) -> Iterator[Problem]:
    for least, most in (("min_flow_lps", "max_flow_lps"), ("min_pressure_m", "max_pressure_m")):
        if (getattr(part, least, None) or 0) > (getattr(part, most, None) or float("inf")):
            yield fault(most, _("The upper limit is below the lower one."))


class Equipment(Part):
    # The key of the list that holds this kind of entry.
    shelf: ClassVar[str]

    name: s.Name
    source: Annotated[s.Text, Field(min_length=1)]
    notes: s.Text = ""
    generic: s.Flag = False
    price: Price | None = None

    def problems(self) -> Iterator[Problem]:
        return _limit_problems(self)


class FlowLimited(Equipment):
    min_flow_lps: s.FlowOrZero | None = None
    max_flow_lps: s.Flow | None = None

    @property
    def flow_range(self) -> tuple[float, float]:
        return (self.min_flow_lps or 0) * LPS, (self.max_flow_lps or float("inf")) * LPS


class SprinklerSpec(FlowLimited):
    """q = K (d₁² + d₂²) √P, and a wetted diameter that is a straight line in q (DISPIV)."""

    shelf = "sprinklers"

    role: Literal["sprinkler", "end gun"] = "sprinkler"
    k: Annotated[s.Number, Field(ge=5, le=40)]
    nozzles_mm: Annotated[list[Nozzle], Field(min_length=1, max_length=200)]
    nozzle_scale: Literal[64, 128] | None = None
    second_nozzle_mm: Nozzle | None = None
    min_pressure_m: s.HeadOrZero | None = None
    max_pressure_m: s.Head | None = None
    rated_pressure_m: s.Head | None = None
    wetted_diameter_m: Annotated[s.Number, Field(ge=1, le=300)]
    wetted_diameter_m_per_lps: Annotated[s.Number, Field(ge=0, le=500)] = 0
    pattern: Pattern = "elliptical"

    @property
    def pressure_range(self) -> tuple[float, float]:
        return self.min_pressure_m or 0, self.max_pressure_m or float("inf")

    def coefficient(self, nozzle_mm: Any, second_mm: float | None = None) -> Any:
        """Flow in m³/s at 1 m of pressure, for one nozzle size or an array of them."""
        return self.k * K_TO_SI * (nozzle_mm**2 + self.second_of(second_mm) ** 2) * MM**2

    def second_of(self, own_mm: float | None) -> float:
        """The second nozzle at an outlet that may have one of its own. 0 is none."""
        return (self.second_nozzle_mm or 0) if own_mm is None else own_mm

    def wetted_radius(self, flow: Any) -> Any:
        return (self.wetted_diameter_m + self.wetted_diameter_m_per_lps * flow / LPS) / 2

    def listed_size(self, nozzle_mm: float) -> float | None:
        nearest = min(self.nozzles_mm, key=lambda size: abs(size - nozzle_mm))
        return nearest if abs(nearest - nozzle_mm) <= SAME_NOZZLE else None

    def number(self, nozzle_mm: float) -> str:
        """The nozzle's number, such as `#13`, if it has one."""
        if not self.nozzle_scale:
            return ""
        step = INCH / MM / self.nozzle_scale
        number = round(2 * nozzle_mm / step) / 2
        return f"#{number:g}" if abs(number * step - nozzle_mm) <= SAME_NOZZLE else ""

    def size_of(self, number: float) -> float:
        """The size in mm of a numbered nozzle. A model with no scale of its own counts in 64ths."""
        return round(number * INCH / MM / (self.nozzle_scale or 64), 8)


class RegulatorSpec(FlowLimited):
    shelf = "regulators"

    loss_m: s.HeadOrZero = 0


class Emitter(Part):
    """A dripper's hydraulics. A loss coefficient takes the place of the connection's equivalent length."""

    flow_lph: Annotated[s.Number, Field(ge=0.01, le=1000)]
    nominal_pressure_m: s.Head
    exponent: s.Exponent
    connection: Connection = "standard"
    min_pressure_m: s.Head | None = None
    max_pressure_m: s.Head | None = None
    inner_diameter_mm: s.Bore | None = None
    loss_coefficient: s.LossCoefficient | None = None
    cv: Annotated[s.Number, Field(ge=0, le=0.5)] | None = None

    @property
    def flow(self) -> float:
        return self.flow_lph * LPH

    @property
    def k(self) -> float:
        return float(self.flow / self.nominal_pressure_m**self.exponent)

    @property
    def is_compensating(self) -> bool:
        return self.exponent <= MOST_COMPENSATING_EXPONENT and self.min_pressure_m is not None

    @property
    def knee(self) -> float:
        """The pressure below which the flow falls away."""
        return self.min_pressure_m if self.min_pressure_m and self.is_compensating else DEFAULT_COMPENSATION_HEAD

    def problems(self) -> Iterator[Problem]:
        yield from _limit_problems(self)
        for key in ("inner_diameter_mm", "loss_coefficient"):
            if self.connection == "in-line" and getattr(self, key) is None:
                yield fault(key, _("An in-line dripper needs its tube's bore and its loss coefficient."))


class DripperSpec(Emitter, Equipment):
    shelf = "drippers"


class StockPipe(Equipment):
    """`price` is for one metre."""

    shelf = "pipes"

    use: Literal["pivot", "drip", "manifold"]
    inner_diameter_mm: s.Bore
    hazen_williams_c: s.HazenWilliamsC
    roughness_mm: s.Roughness | None = None
    pressure_class_m: s.Head | None = None


class PumpPoint(Part):
    flow_lps: s.FlowOrZero
    head_m: s.HeadOrZero
    efficiency_percent: Annotated[s.Number, Field(ge=0, le=100)] | None = None


Curve = Annotated[list[PumpPoint], Field(min_length=2, max_length=200)]


def curve_problems(points: list[PumpPoint], key: str) -> Iterator[Problem]:
    if any(one.flow_lps >= other.flow_lps for one, other in pairwise(points)):
        yield fault(key, _("List the curve's points in rising order of flow."))
    elif points[-1].head_m > points[0].head_m and points[-1].head_m >= max(point.head_m for point in points):
        yield fault(key, _("A pump's head must fall as its flow rises."))


class PumpSpec(Equipment):
    shelf = "pumps"

    points: Curve

    def problems(self) -> Iterator[Problem]:
        return curve_problems(self.points, "points")


SHELVES: dict[str, type[Equipment]] = {
    spec.shelf: spec for spec in (SprinklerSpec, RegulatorSpec, DripperSpec, StockPipe, PumpSpec)
}
# Every entry on a shelf, by name.
Library = Callable[[str], dict[str, Any]]


class Catalogue(Part):
    """A design's own copies of the entries that it names."""

    sprinklers: Annotated[list[SprinklerSpec], Field(max_length=500)] = []
    regulators: Annotated[list[RegulatorSpec], Field(max_length=500)] = []
    drippers: Annotated[list[DripperSpec], Field(max_length=500)] = []
    pipes: Annotated[list[StockPipe], Field(max_length=500)] = []
    pumps: Annotated[list[PumpSpec], Field(max_length=500)] = []

    def on(self, shelf: str) -> dict[str, Any]:
        return {entry.name: entry for entry in getattr(self, shelf)}

    def entries(self) -> list[Equipment]:
        return [entry for shelf in Catalogue.model_fields for entry in getattr(self, shelf)]

    def problems(self) -> Iterator[Problem]:
        for shelf in Catalogue.model_fields:
            entries = getattr(self, shelf)
            for index, entry in enumerate(entries):
                key = f"catalogue.{shelf}.{index}"
                yield from (Problem(found.message, f"{key}.{found.key}") for found in entry.problems())
                if any(other.name == entry.name for other in entries[:index]):
                    yield fault(f"{key}.name", _("This name appears twice."))
