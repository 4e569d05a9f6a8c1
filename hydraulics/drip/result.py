"""A sized lateral, arranged for reading."""

from functools import cached_property
from typing import Any

from hydraulics.drip import questions
from hydraulics.drip.block_result import BlockResult
from hydraulics.drip.lateral import SAME_BORE, Lateral, bores_of
from hydraulics.drip.questions import light
from hydraulics.drip.quick import FORMS
from hydraulics.drip.sizing import Evenness, Trial, try_bore, verdict_json
from hydraulics.formats.drip_design import DripDesign
from hydraulics.messages import Measure, Message, phrase
from hydraulics.messages import gettext_noop as _
from hydraulics.table import Fact, Table


class DripResult:
    """`shown` is the bore that the design names, or else the recommended one, or else the one that comes nearest."""

    def __init__(self, design: DripDesign) -> None:
        self.design, self.lateral = design, Lateral.of(design)
        self.trials = [try_bore(self.lateral, bore) for bore in bores_of(design, self.lateral.emitter)]
        self.recommended = next((trial for trial in self.trials if trial.passes), None)
        if stated := design.inner_diameter_mm:
            self.shown = min(self.trials, key=lambda trial: abs(trial.bore_mm - stated))
        else:
            self.shown = self.recommended or min(self.trials, key=self._strain)
        self.block = BlockResult(design, self.lateral, self.shown.bore) if design.block else None

    def _strain(self, trial: Trial) -> tuple[float, float]:
        exact = trial.exact
        return float(self.lateral.limits.strain(exact.highest, exact.lowest)) if exact else float("inf"), -trial.bore

    def evenness(self, trial: Trial) -> Evenness | None:
        if not trial.solution:
            return None
        return Evenness.of(trial.solution.outlet_flow, self.lateral.emitter.cv, self.design.emitters_a_plant)

    @cached_property
    def warnings(self) -> list[Message]:
        found, shown = [], self.shown
        bore = Measure(shown.bore, "bore")
        if shown.reason and self.recommended:
            found.append(Message(shown.reason.code, _("The %(bore)s bore fails. %(why)s"), bore=bore, why=shown.reason))
        elif shown.reason:
            text = _("No bore passes. At %(bore)s: %(why)s Try the longest run, or a feed point partway along.")
            found.append(Message("no_bore_passes", text, bore=bore, why=shown.reason))
        for trial in self.trials:
            if trial.quick.passes != trial.passes:
                if trial.passes:
                    text = _("The quick method fails %(bore)s, but the exact one passes it. The exact one decides.")
                else:
                    text = _("The quick method passes %(bore)s, but the exact one fails it. The exact one decides.")
                found.append(Message("methods_disagree", text, bore=Measure(trial.bore, "bore")))
        stated = self.design.inner_diameter_mm
        if stated and abs(stated - shown.bore_mm) > SAME_BORE:
            text = _("An in-line dripper comes with its own tube, so only %(bore)s is tried.")
            found.append(Message("own_tube", text, bore=bore))
        if shown.solution:
            found += [one for one in shown.solution.warnings if one.code == "high_velocity"]
        return found + (self.block.warnings if self.block else [])

    def facts(self) -> list[Fact]:
        lateral, shown, best = self.lateral, self.shown, self.recommended
        sizes = {"spacing": Measure(lateral.spacing, "height"), "length": Measure(lateral.length, "length")}
        size = phrase(_("%(count)s drippers, %(spacing)s apart, over %(length)s"), count=lateral.count, **sizes)
        facts = [Fact(_("Smallest bore that passes"), Measure(best.bore, "bore") if best else phrase(_("None")), size)]
        even = self.evenness(shown)
        if not (shown.solution and shown.exact and even):
            return facts
        if shown is not best:
            facts.append(Fact(_("Bore shown"), Measure(shown.bore, "bore"), light(shown.passes)))
        cv = lateral.emitter.cv
        making = (
            phrase(_("no Cv given: hydraulics only")) if cv is None else phrase("Cv %(cv)s", cv=Measure(cv, "number"))
        )
        return [
            *facts,
            Fact(_("Inlet pressure"), Measure(shown.exact.inlet, "pressure")),
            Fact(_("Inlet flow"), Measure(shown.solution.inlet_flow, "lateral_flow")),
            Fact(_("Pressure range"), Measure(shown.exact.range, "pressure"), self.allowed),
            Fact(_("Flow variation"), Measure(even.flow_variation, "percent")),
            Fact(_("Uniformity, CU"), Measure(even.cu, "percent")),
            Fact(_("Emission uniformity"), Measure(even.emission_uniformity, "percent"), making),
            *(self.block.facts() if self.block else []),
        ]

    @property
    def allowed(self) -> Message:
        limits = self.lateral.limits
        if limits.tolerance:
            return phrase(_("%(tolerance)s allowed"), tolerance=Measure(limits.tolerance, "pressure"))
        ends = {"least": Measure(limits.least, "pressure"), "most": Measure(limits.most, "pressure")}
        return phrase(_("works from %(least)s to %(most)s") if limits.most < 1e9 else _("works from %(least)s"), **ends)

    @property
    def notes(self) -> list[Message]:
        notes = [phrase(_("The exact method holds the drippers' mean pressure, and takes the extremes over them."))]
        if self.design.ground:
            text = _("The quick method knows only the overall slope, %(slope)s.")
            notes.append(phrase(text, slope=Measure(self.lateral.slope, "percent")))
        return notes

    def bore_table(self) -> Table:
        titles = _("Head loss"), _("Inlet pressure"), _("Highest pressure"), _("Lowest pressure")
        columns = [
            questions.BORE,
            (_("Method"), "text"),
            questions.VERDICT,
            *((one, "fine_pressure") for one in titles),
        ]
        table = Table(_("Each bore"), columns, notes=self.notes)
        for trial in self.trials:
            quick = phrase(_("Quick, %(form)s"), form=phrase(FORMS[trial.form]))
            numbers = trial.quick[:4] if trial.quick.lowest > 0 else [trial.quick.head_loss, None, None, None]
            table.add(trial.bore, quick, light(trial.quick.passes), *numbers)
            exact = trial.exact[:4] if trial.exact else [None] * 4
            table.add(None, phrase(_("Exact")), light(trial.passes), *exact, style="" if trial.passes else "bad")
        return table

    @cached_property
    def answers(self) -> dict[str, Table]:
        """By the key that asks each question."""
        design, lateral, bores = self.design, self.lateral, [trial.bore for trial in self.trials]
        answers = {}
        if design.longest_run:
            answers["longest_run"] = questions.longest_runs(lateral, bores)
        if design.extension:
            answers["extension"] = questions.more_drippers(lateral, self.shown.bore, design.extension)
        if design.two_bores:
            answers["two_bores"] = questions.two_bores(lateral, bores)
        if design.feed_point:
            answers["feed_point"] = questions.feed_points(lateral, bores)
        if design.flush:
            answers["flush"] = questions.flushing(lateral, bores, design.flush)
        return answers

    def tables(self) -> list[Table]:
        return [self.bore_table(), *self.answers.values(), *([self.block.table()] if self.block else [])]

    def as_json(self) -> dict[str, Any]:
        diameters = []
        for trial in self.trials:
            even = self.evenness(trial)
            exact = verdict_json(trial.exact) | (even.as_json() if even else {})
            exact |= {"reason": str(trial.reason)} if trial.reason else {}
            quick = verdict_json(trial.quick) | {"form": trial.form}
            diameters.append({"inner_diameter_mm": trial.bore_mm, "quick": quick, "exact": exact})
        return {
            "diameters": diameters,
            "recommended_mm": self.recommended.bore_mm if self.recommended else None,
            "tolerance_m": self.lateral.limits.tolerance,
            "warnings": [warning.as_json() for warning in self.warnings],
            **{key: table.as_json() for key, table in self.answers.items()},
            **({"block": self.block.as_json()} if self.block else {}),
        }
