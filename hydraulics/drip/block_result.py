"""A block with its manifold sized, arranged for reading."""

from typing import Any

from hydraulics.drip.block import MANIFOLD_BORES_MM, Block, BlockSolution
from hydraulics.drip.lateral import Lateral, with_bore
from hydraulics.drip.questions import BORE, INLET, RANGE, VERDICT, light
from hydraulics.drip.sizing import Evenness
from hydraulics.formats.drip_design import DripDesign
from hydraulics.line import Solution
from hydraulics.line.review import DRY_HEAD, HIGH_VELOCITY
from hydraulics.messages import Measure, Message, NoSolution, phrase
from hydraulics.messages import gettext_noop as _
from hydraulics.table import Fact, Table
from hydraulics.units import LPS, MM


class BlockResult:
    def __init__(self, design: DripDesign, lateral: Lateral, bore: float) -> None:
        assert design.block
        spec, pipes = design.block, design.catalogue.on("pipes")
        self.block, self.bore = Block(lateral, bore, spec), bore
        listed = {*spec.bores_mm, *(pipes[name].inner_diameter_mm for name in spec.pipes)} or set(MANIFOLD_BORES_MM)
        self.bores = with_bore(listed, spec.inner_diameter_mm)
        self.trials: dict[float, tuple[Solution, float, float]] = {}
        for size in self.bores:
            try:
                manifold, response = self.block.estimate(size * MM)
                self.trials[size] = manifold, float(response.highest.max()), float(response.lowest.min())
            except NoSolution as error:
                failure = error
        if not self.trials:
            raise failure
        self._solved: dict[float, BlockSolution] = {}
        self.recommended = next((size for size in self.trials if self.passes(size) and self._solve(size)), None)
        best = self.recommended or min(self.trials, key=lambda size: (self._is_fast(size), self._strain(size)))
        stated = spec.inner_diameter_mm
        self.shown = min(self.bores, key=lambda size: abs(size - stated)) if stated else best
        self._solve(self.shown)
        self.solution = self._solved[self.shown]
        self.evenness = Evenness.of(self.solution.flow.ravel(), lateral.emitter.cv, design.emitters_a_plant)

    def _strain(self, size: float) -> float:
        return float(self.block.limits.strain(*self.trials[size][1:]))

    def _is_fast(self, size: float) -> bool:
        return float(self.trials[size][0].velocity.max()) > HIGH_VELOCITY

    def passes(self, size: float) -> bool:
        return self._strain(size) < 1 and not self._is_fast(size)

    def _solve(self, size: float) -> bool:
        """Puts the exact answer in place of the estimate, and says whether it passes."""
        if size not in self._solved:
            found = self._solved[size] = self.block.solve(size * MM)
            self.trials[size] = found.manifold, float(found.pressure.max()), float(found.pressure.min())
        return self.passes(size)

    @property
    def warnings(self) -> list[Message]:
        warnings = []
        if dry := int((self.solution.pressure <= DRY_HEAD).sum()):
            warnings.append(Message("dry_outlets", _("%(count)s drippers of the block get no water."), count=dry))
        if not self.recommended:
            if self.block.spec.sides == 2 and self.block.lateral.slope:
                text = _(
                    "No manifold passes, and the rows on one side run uphill. Try feeding the downhill side alone."
                )
            else:
                text = _("No manifold passes. Use a larger lateral, fewer rows, or a wider tolerance for the block.")
            warnings.append(Message("no_manifold_passes", text))
        return warnings

    def facts(self) -> list[Fact]:
        manifold, highest, lowest = self.trials[self.shown]
        count = phrase(_("%(count)s drippers"), count=self.solution.flow.size)
        return [
            Fact(_("Manifold"), Measure(self.shown * MM, "bore"), light(self.passes(self.shown))),
            Fact(_("Block inlet pressure"), Measure(manifold.inlet_pressure, "pressure")),
            Fact(_("Block flow"), Measure(manifold.inlet_flow, "flow"), count),
            Fact(_("Block pressure range"), Measure(highest - lowest, "pressure")),
            Fact(_("Block flow variation"), Measure(self.evenness.flow_variation, "percent")),
            Fact(_("Block CU"), Measure(self.evenness.cu, "percent")),
            Fact(_("Block emission uniformity"), Measure(self.evenness.emission_uniformity, "percent")),
        ]

    def table(self) -> Table:
        columns = [BORE, VERDICT, RANGE, INLET, (_("Head loss"), "pressure"), (_("Highest velocity"), "velocity")]
        table = Table(_("Manifold sizes"), columns)
        for size in self.bores:
            if size not in self.trials:
                table.add(size * MM, light(False), *[None] * 4, style="bad")
                continue
            manifold, highest, lowest = self.trials[size]
            numbers = (
                highest - lowest,
                float(manifold.inlet_pressure),
                manifold.head_loss,
                float(manifold.velocity.max()),
            )
            table.add(size * MM, light(self.passes(size)), *numbers, style="" if self.passes(size) else "bad")
        text = _(
            "With %(bore)s laterals. The range is over every dripper, and a manifold faster than %(fastest)s fails."
        )
        table.notes.append(phrase(text, bore=Measure(self.bore, "bore"), fastest=Measure(HIGH_VELOCITY, "velocity")))
        return table

    def as_json(self) -> dict[str, Any]:
        manifold, highest, lowest = self.trials[self.shown]
        return {
            "inner_diameter_mm": self.shown,
            "recommended_mm": self.recommended,
            "passes": self.passes(self.shown),
            "inlet": {"pressure_m": manifold.inlet_pressure, "flow_lps": manifold.inlet_flow / LPS},
            "max_pressure_m": highest,
            "min_pressure_m": lowest,
            "uniformity": self.evenness.as_json(),
        }
