"""The design file's `drip`: a lateral to be sized, and further questions about it. docs/files.md describes each key."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from hydraulics.formats import schema as s
from hydraulics.formats.equipment import Emitter
from hydraulics.formats.line_design import MOST_OUTLETS, GroundPoint, Header, Temperature, ground_problems
from hydraulics.formats.schema import Part, fault
from hydraulics.line.friction import Law
from hydraulics.messages import Problem
from hydraulics.messages import gettext_noop as _

MOST_IN_A_BLOCK = 500_000
QUESTIONS = ("longest_run", "two_bores", "feed_point", "extension", "flush")

Slope = Annotated[s.Number, Field(ge=-100, le=100)]
Bores = Annotated[list[s.Bore], Field(max_length=20)]
Names = Annotated[list[s.Name], Field(max_length=20)]
Emitters = Annotated[s.Count, Field(ge=1, le=MOST_OUTLETS)]


class Extension(Part):
    inlet_pressure_m: s.Head
    added_count: Emitters
    where: Literal["end", "between"] = "end"


class Flush(Part):
    velocity_m_per_s: Annotated[s.Number, Field(gt=0, le=5)] = 0.3
    end_pressure_m: s.HeadOrZero = 1


class BlockSpec(Part):
    rows: Annotated[s.Count, Field(ge=1, le=500)]
    row_spacing_m: Annotated[s.Number, Field(ge=0.1, le=100)]
    sides: Annotated[s.Count, Field(ge=1, le=2)] = 1
    slope_percent: Slope = 0
    tolerance_m: s.Head | None = None
    inlet_pressure_m: s.Head | None = None
    inner_diameter_mm: s.Bore | None = None
    bores_mm: Bores = []
    pipes: Names = []


class DripDesign(Header):
    kind: Literal["drip"]
    emitter: Emitter | None = None
    dripper: s.Name | None = None
    count: Emitters | None = None
    spacing_m: Annotated[s.Number, Field(ge=0.01, le=100)] | None = None
    length_m: s.Length | None = None
    slope_percent: Slope | None = None
    ground: Annotated[list[GroundPoint], Field(max_length=2000)] = []
    mean_pressure_m: s.Head
    tolerance_m: s.Head | None = None
    tolerance_flow_percent: Annotated[s.Number, Field(gt=0, le=100)] | None = None
    emitters_a_plant: Annotated[s.Number, Field(ge=1, le=100)] = 1
    bores_mm: Bores = []
    tubes: Names = []
    inner_diameter_mm: s.Bore | None = None
    friction: Law = "blasius"
    hazen_williams_c: s.HazenWilliamsC = 150
    roughness_mm: Annotated[s.Number, Field(ge=0, le=0.1)] = 0.0015
    water_temperature_c: Temperature = 20
    longest_run: s.Flag = False
    two_bores: s.Flag = False
    feed_point: s.Flag = False
    extension: Extension | None = None
    flush: Flush | None = None
    block: BlockSpec | None = None

    @property
    def layout(self) -> tuple[int, float]:
        """The count and the spacing, from whichever two are given."""
        if self.count:
            return self.count, self.spacing_m or (self.length_m or 0) / self.count
        assert self.length_m and self.spacing_m
        return int(self.length_m / self.spacing_m + 1e-4), self.spacing_m

    def named_equipment(self) -> Iterator[tuple[str, str, str]]:
        if self.dripper:
            yield "drippers", self.dripper, "dripper"
        yield from (("pipes", name, "tubes") for name in self.tubes)
        yield from (("pipes", name, "block.pipes") for name in (self.block.pipes if self.block else []))

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        if (self.emitter is None) == (self.dripper is None):
            yield fault("emitter", _("Give exactly one of: %(keys)s."), keys="emitter, dripper")
        if self.emitter:
            yield from (Problem(found.message, f"emitter.{found.key}") for found in self.emitter.problems())
        if self.tolerance_m and self.tolerance_flow_percent:
            yield fault("tolerance_m", _("Give exactly one of: %(keys)s."), keys="tolerance_m, tolerance_flow_percent")
        if self.slope_percent and self.ground:
            yield fault("ground", _("Give a slope or a ground profile, not both."))
        yield from ground_problems(self.ground)
        yield from self._size_problems()

    def _size_problems(self) -> Iterator[Problem]:
        given = [value for value in (self.count, self.spacing_m, self.length_m) if value]
        if len(given) < 2:
            yield fault("count", _("Give any two of the count, the spacing and the length."))
            return
        count, spacing = self.layout
        if len(given) == 3 and abs(count * spacing - given[2]) > spacing / 2:
            yield fault("length_m", _("The count, the spacing and the length disagree. Leave one of them empty."))
        elif not count:
            yield fault("length_m", _("The lateral is shorter than one spacing."))
        elif count > MOST_OUTLETS:
            yield fault("length_m", _("There are %(count)s outlets, and the limit is 20,000."), count=count)
        elif self.extension and count + self.extension.added_count > MOST_OUTLETS:
            total = count + self.extension.added_count
            yield fault(
                "extension.added_count", _("There are %(count)s outlets, and the limit is 20,000."), count=total
            )
        elif self.block and count * self.block.rows * self.block.sides > MOST_IN_A_BLOCK:
            yield fault("block.rows", _("A block may have up to 500,000 drippers."))
