"""The design file's `line`: any pipe with outlets. docs/files.md describes each key."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import Field

from hydraulics.formats import schema as s
from hydraulics.formats.equipment import Catalogue, Curve, Nozzle, curve_problems
from hydraulics.formats.schema import Part, fault
from hydraulics.line.friction import Law
from hydraulics.messages import Measure, Problem
from hydraulics.messages import gettext_noop as _

FORMAT = 1
MOST_OUTLETS = 20_000
# An outlet this little (m) past the end is at the end: lengths in files are rounded.
END_SLACK = 0.005

Elevation = Annotated[s.Number, Field(ge=-10_000, le=10_000)]
Temperature = Annotated[s.Number, Field(ge=0, le=60)]


class Header(Part):
    format: Literal[1]
    kind: str
    name: s.Name
    notes: s.Text = ""
    catalogue: Catalogue = Catalogue()

    def document(self) -> dict[str, Any]:
        document = super().document()
        return dict(sorted(document.items(), key=lambda item: {"outlets": 1, "catalogue": 2}.get(item[0], 0)))

    def problems(self) -> Iterator[Problem]:
        """Faults that involve more than one key."""
        return self.catalogue.problems()

    def named_equipment(self) -> Iterator[tuple[str, str, str]]:
        """The shelf and name of each catalogue entry that the design uses, and the key that names it."""
        yield from ()


class Wall(Part):
    """A bore and how rough it is."""

    inner_diameter_mm: s.Bore
    hazen_williams_c: s.HazenWilliamsC | None = None
    roughness_mm: s.Roughness | None = None

    def problems(self, key: str, law: Law) -> Iterator[Problem]:
        if law == "hazen-williams" and self.hazen_williams_c is None:
            yield fault(f"{key}.hazen_williams_c", _("Hazen-Williams friction needs a C for each pipe."))
        if law == "darcy-weisbach" and self.roughness_mm is None:
            yield fault(f"{key}.roughness_mm", _("Darcy-Weisbach friction needs a roughness for each pipe."))
        if (self.roughness_mm or 0) > 3 * self.inner_diameter_mm:
            yield fault(
                f"{key}.roughness_mm", _("This roughness is far larger than the bore. Is it a Hazen-Williams C?")
            )


class PipeSpec(Wall):
    length_m: s.Length


class Pumped(Part):
    """A catalogue pump's `name`, or a curve's `points`. `lift_m` is from the water's surface up to the inlet gauge."""

    name: s.Name | None = None
    points: Curve | None = None
    lift_m: Annotated[s.Number, Field(ge=-1000, le=1000)] = 0
    speed_percent: Annotated[s.Number, Field(ge=20, le=150)] = 100
    supply: PipeSpec | None = None

    def problems(self, law: Law) -> Iterator[Problem]:
        if (self.name is None) == (self.points is None):
            yield fault("inlet.pump.name", _("Give exactly one of: %(keys)s."), keys="name, points")
        yield from curve_problems(self.points, "inlet.pump.points") if self.points else ()
        yield from self.supply.problems("inlet.pump.supply", law) if self.supply else ()


class InletSpec(Part):
    pressure_m: s.Head | None = None
    flow_lps: s.Flow | None = None
    end_pressure_m: s.HeadOrZero | None = None
    min_pressure_m: s.HeadOrZero | None = None
    pump: Pumped | None = None


class RiserSpec(Part):
    height_m: Annotated[s.Number, Field(gt=0, le=100)]
    inner_diameter_mm: s.Bore | None = None
    bend_loss_coefficient: s.LossCoefficient = 0


class GroundPoint(Part):
    distance_m: s.Distance
    elevation_m: Elevation


def ground_problems(ground: list[GroundPoint]) -> Iterator[Problem]:
    seen: dict[float, float] = {}
    for index, point in enumerate(ground):
        if seen.setdefault(point.distance_m, point.elevation_m) != point.elevation_m:
            at = Measure(point.distance_m, "length")
            yield fault(f"ground.{index}.distance_m", _("The ground has two elevations at %(at)s."), at=at)


class Fittings(Part):
    """What stands between the pipe and a nozzle."""

    regulator: s.Name | None = None
    regulator_m: s.Head | None = None
    regulator_loss_m: s.HeadOrZero | None = None
    regulator_min_flow_lps: s.FlowOrZero | None = None
    regulator_max_flow_lps: s.Flow | None = None
    drop_m: Annotated[s.Number, Field(ge=-2000, le=2000)] | None = None
    loss_coefficient: s.LossCoefficient | None = None
    equivalent_length_m: Annotated[s.Number, Field(ge=0, le=1000)] | None = None


class OutletSpec(Fittings):
    id: s.Name | None = None
    distance_m: s.Distance | None = None
    flow_lps: s.FlowOrZero | None = None
    k_lps: s.FlowOrZero | None = None
    exponent: s.Exponent | None = None
    compensates_from_m: s.Head | None = None
    sprinkler: s.Name | None = None
    nozzle_mm: Nozzle | None = None
    second_nozzle_mm: Annotated[s.Number, Field(ge=0, le=100)] | None = None
    plugged: s.Flag = False

    @property
    def has_law(self) -> bool:
        return self.flow_lps is not None or self.k_lps is not None or self.sprinkler is not None

    def problems(self, key: str) -> Iterator[Problem]:
        if sum(law is not None for law in (self.flow_lps, self.k_lps, self.sprinkler)) > 1:
            yield fault(key, _("Give only one of a fixed flow, k_lps and a sprinkler."))
        if (self.sprinkler is None) != (self.nozzle_mm is None):
            yield fault(key, _("A sprinkler and its nozzle go together: give both or neither."))
        if (self.k_lps is None) != (self.exponent is None):
            yield fault(key, _("k_lps and exponent go together: give both or neither."))


class LineDesign(Header):
    kind: Literal["line"]
    inlet: InletSpec
    friction: Law
    velocity_head: s.Flag = False
    water_temperature_c: Temperature = 20
    riser: RiserSpec | None = None
    pipes: Annotated[list[PipeSpec], Field(min_length=1, max_length=MOST_OUTLETS)]
    ground: Annotated[list[GroundPoint], Field(max_length=MOST_OUTLETS + 1)] = []
    every_outlet: Fittings = Fittings()
    outlets: Annotated[list[OutletSpec], Field(max_length=MOST_OUTLETS)] = []

    @property
    def length(self) -> float:
        return sum(pipe.length_m for pipe in self.pipes)

    def named_equipment(self) -> Iterator[tuple[str, str, str]]:
        if self.inlet.pump and self.inlet.pump.name:
            yield "pumps", self.inlet.pump.name, "inlet.pump.name"
        if self.every_outlet.regulator:
            yield "regulators", self.every_outlet.regulator, "every_outlet.regulator"
        for index, outlet in enumerate(self.outlets):
            if outlet.sprinkler:
                yield "sprinklers", outlet.sprinkler, f"outlets.{index}.sprinkler"
            if outlet.regulator:
                yield "regulators", outlet.regulator, f"outlets.{index}.regulator"

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        if len(self.inlet.document()) != 1:
            keys = ", ".join(InletSpec.model_fields)
            yield fault("inlet", _("Give exactly one of: %(keys)s."), keys=keys)
        for index, pipe in enumerate(self.pipes):
            yield from pipe.problems(f"pipes.{index}", self.friction)
        yield from self.inlet.pump.problems(self.friction) if self.inlet.pump else ()
        yield from ground_problems(self.ground)
        length = self.length
        for index, outlet in enumerate(self.outlets):
            yield from outlet.problems(f"outlets.{index}")
            if (outlet.distance_m or 0) > length + END_SLACK:
                yield fault(
                    f"outlets.{index}.distance_m",
                    _("The outlet at %(at)s is past the end of the pipe, at %(end)s."),
                    at=Measure(outlet.distance_m or 0, "height"),
                    end=Measure(length, "height"),
                )
        yield from self.outlet_problems()

    def outlet_problems(self) -> Iterator[Problem]:
        if not self.outlets:
            yield fault("outlets", _("A design needs at least one outlet."))
        for index, outlet in enumerate(self.outlets):
            if outlet.distance_m is None:
                yield fault(f"outlets.{index}.distance_m", _("This value is required."))
            if not (outlet.has_law or outlet.plugged):
                yield fault(
                    f"outlets.{index}", _("Give flow_lps, or k_lps with exponent, or sprinkler with nozzle_mm.")
                )


def length_of(document: dict[str, Any]) -> float:
    """The pipe's length, in a document that may not be valid yet."""
    return sum(pipe["length_m"] for pipe in document["pipes"])
