"""The design file's `pivot`: a line on towers. docs/files.md describes each key."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from hydraulics.formats import schema as s
from hydraulics.formats.equipment import Price
from hydraulics.formats.line_design import MOST_OUTLETS, Elevation, GroundPoint, LineDesign, OutletSpec, PipeSpec
from hydraulics.formats.schema import Part, fault
from hydraulics.messages import Problem
from hydraulics.messages import gettext_noop as _

MOST_SPANS = 200
LAYOUT_NEEDS = {
    "even": ("spacing_m",),
    "by_span": (),
    "citrus": ("row_spacing_m", "first_row_m", "drop_offset_m", "strip_width_m"),
}


class SpanSpec(PipeSpec):
    overhang: s.Flag = False
    outlet_count: Annotated[s.Count, Field(ge=0, le=MOST_OUTLETS)] | None = None


class Layout(Part):
    type: Literal["even", "by_span", "citrus"]
    spacing_m: s.Length | None = None
    first_outlet_m: s.Length | None = None
    row_spacing_m: s.Length | None = None
    first_row_m: s.Length | None = None
    drop_offset_m: s.Length | None = None
    strip_width_m: s.Length | None = None
    tree_spacing_m: s.Length | None = None

    def problems(self) -> Iterator[Problem]:
        for key in LAYOUT_NEEDS[self.type]:
            if getattr(self, key) is None:
                yield fault(f"layout.{key}", _("This value is required."))
        if self.type != "citrus" or not (self.row_spacing_m and self.first_row_m and self.drop_offset_m):
            return
        if self.drop_offset_m >= self.row_spacing_m / 2:
            yield fault("layout.drop_offset_m", _("The drop offset must be less than half the row spacing."))
        if self.drop_offset_m >= self.first_row_m:
            yield fault("layout.first_row_m", _("The first row must be farther out than the drop offset."))
        if (self.strip_width_m or 0) > self.row_spacing_m:
            yield fault("layout.strip_width_m", _("The wetted strip cannot be wider than the row spacing."))


Names = Annotated[list[s.Name], Field(max_length=100)]
Percent = Annotated[s.Number, Field(ge=0, le=100)]


class Package(Part):
    """The models that Caudal may choose from. `keep` stops the page from choosing afresh as the design is edited."""

    sprinklers: Names = []
    end_guns: Names = []
    regulators: Names = []
    plug_inner: s.Flag = False
    keep: s.Flag = False


class UniformityRange(Part):
    """Where CU and DU are taken, as shares of the pipe's length."""

    from_percent: Percent = 10
    to_percent: Percent = 90


class Agronomy(Part):
    peak_use_mm_per_day: Annotated[s.Number, Field(gt=0, le=50)] | None = None
    efficiency_percent: Annotated[s.Number, Field(ge=10, le=100)] = 85
    hours_a_day: Annotated[s.Number, Field(ge=1, le=24)] = 24
    intake_mm_per_h: Annotated[s.Number, Field(ge=0.1, le=2000)] | None = None
    intake_exponent: Annotated[s.Number, Field(ge=0, lt=1)] = 0.5
    slope_percent: Percent | None = None
    root_zone_mm: Annotated[s.Number, Field(gt=0, le=2000)] | None = None


Bearing = Annotated[s.Number, Field(ge=0, le=360)]
Coordinate = Annotated[s.Number, Field(ge=-100_000, le=100_000)]


class RadialPoint(GroundPoint):
    bearing_deg: Bearing


class MapPoint(Part):
    x_m: Coordinate
    y_m: Coordinate
    elevation_m: Elevation


class Sector(Part):
    from_deg: Bearing
    to_deg: Bearing


class CircleSpec(Part):
    """The ground as `radials`, as `points` around a pivot at 0, 0, or else as a tilted plane."""

    slope_percent: Percent = 0
    uphill_deg: Bearing = 0
    radials: Annotated[list[RadialPoint], Field(max_length=MOST_OUTLETS)] = []
    points: Annotated[list[MapPoint], Field(max_length=MOST_OUTLETS)] = []
    gun_sectors: Annotated[list[Sector], Field(max_length=50)] = []
    start_deg: Bearing = 0
    step_deg: Annotated[s.Number, Field(ge=1, le=90)] = 10


class PricedPipe(Part):
    """`price` is for one metre. With no C or roughness, it takes each span's own."""

    inner_diameter_mm: s.Bore
    price: Price
    hazen_williams_c: s.HazenWilliamsC | None = None
    roughness_mm: s.Roughness | None = None
    pressure_class_m: s.Head | None = None


class Economics(Part):
    pipes: Annotated[list[PricedPipe], Field(max_length=20)] = []
    stock: Annotated[list[s.Name], Field(max_length=20)] = []
    hours_a_year: Annotated[s.Number, Field(gt=0, le=8784)]
    tariff: Price
    interest_percent: Percent = 8
    life_years: Annotated[s.Number, Field(ge=1, le=100)] = 20
    efficiency_percent: Annotated[s.Number, Field(ge=10, le=100)] = 70
    lift_m: s.HeadOrZero | None = None
    min_pressure_m: s.HeadOrZero | None = None
    max_pressure_m: s.Head | None = None
    max_velocity_m_per_s: Annotated[s.Number, Field(gt=0, le=20)] = 3


class PivotOutlet(OutletSpec):
    """`chosen` marks what Caudal picked and may pick again. `locked` marks what the engineer set on the page."""

    chosen: s.Flag = False
    locked: s.Flag = False
    end_gun: s.Flag = False
    throw_m: Annotated[s.Number, Field(gt=0, le=200)] | None = None
    booster_m: s.HeadOrZero | None = None
    arc_deg: Annotated[s.Number, Field(ge=30, le=180)] = 150

    def problems(self, key: str) -> Iterator[Problem]:
        yield from super().problems(key)
        if self.end_gun and self.throw_m is None:
            yield fault(f"{key}.throw_m", _("An end gun needs its throw."))
        if not self.end_gun and (self.throw_m or self.booster_m):
            yield fault(key, _("Only the end gun has a throw or a booster."))


class PivotDesign(LineDesign):
    kind: Literal["pivot"]  # type: ignore[assignment]
    pipes: Annotated[list[SpanSpec], Field(min_length=1, max_length=MOST_SPANS)]  # type: ignore[assignment]
    outlets: Annotated[list[PivotOutlet], Field(max_length=MOST_OUTLETS)] = []  # type: ignore[assignment]
    layout: Layout | None = None
    design_flow_lps: s.Flow | None = None
    last_tower_speed_m_per_min: Annotated[s.Number, Field(ge=0.001, le=100)] | None = None
    arc_deg: Annotated[s.Number, Field(ge=10, le=360)] = 360
    package: Package | None = None
    uniformity_range: UniformityRange = UniformityRange()
    agronomy: Agronomy = Agronomy()
    circle: CircleSpec | None = None
    economics: Economics | None = None

    @property
    def gun(self) -> PivotOutlet | None:
        return self.outlets[-1] if self.outlets and self.outlets[-1].end_gun else None

    @property
    def is_citrus(self) -> bool:
        return self.layout is not None and self.layout.type == "citrus"

    def named_equipment(self) -> Iterator[tuple[str, str, str]]:
        yield from super().named_equipment()
        yield from (("pipes", name, "economics.stock") for name in (self.economics.stock if self.economics else []))
        for key, shelf in (("sprinklers", "sprinklers"), ("end_guns", "sprinklers"), ("regulators", "regulators")):
            for index, name in enumerate(getattr(self.package, key, [])):
                yield shelf, name, f"package.{key}.{index}"

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        if self.uniformity_range.to_percent < self.uniformity_range.from_percent + 5:
            yield fault("uniformity_range.to_percent", _("The range must span at least a twentieth of the pipe."))
        if self.circle and sum(map(bool, (self.circle.slope_percent, self.circle.radials, self.circle.points))) > 1:
            yield fault("circle", _("Give exactly one of: %(keys)s."), keys="slope_percent, radials, points")
        if self.pipes[0].overhang:
            yield fault("pipes.0.overhang", _("The first pipe must be a span that ends in a tower."))
        for index in range(1, len(self.pipes)):
            if self.pipes[index - 1].overhang and not self.pipes[index].overhang:
                yield fault(f"pipes.{index - 1}.overhang", _("The overhang must come after the last tower."))
        if self.layout:
            yield from self.layout.problems()
            for index, pipe in enumerate(self.pipes):
                if self.layout.type == "by_span" and pipe.outlet_count is None:
                    yield fault(f"pipes.{index}.outlet_count", _("Say how many outlets this span has."))

    def outlet_problems(self) -> Iterator[Problem]:
        sprinklers = [outlet for outlet in self.outlets if not outlet.end_gun]
        if not sprinklers and not self.layout:
            yield fault("outlets", _("A design needs at least one outlet."))
        for index, outlet in enumerate(self.outlets):
            if outlet.end_gun and index < len(self.outlets) - 1:
                yield fault(f"outlets.{index}.end_gun", _("Only the last outlet can be the end gun."))
            if outlet.distance_m is None and not outlet.end_gun:
                yield fault(f"outlets.{index}.distance_m", _("This value is required."))
        farthest = max((outlet.distance_m or 0 for outlet in sprinklers), default=0)
        if self.gun and self.gun.distance_m is not None and self.gun.distance_m < farthest:
            yield fault(f"outlets.{len(sprinklers)}.distance_m", _("The end gun must be the farthest outlet."))
        unsized = (self.layout and not sprinklers) or any(not (o.has_law or o.plugged) for o in self.outlets)
        if unsized and self.design_flow_lps is None:
            yield fault(
                "design_flow_lps", _("A design flow is needed, because some outlets have no flow of their own.")
            )
