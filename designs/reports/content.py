"""What goes into each report, whatever it is then written as."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from designs.laterals import figures as lateral_figures
from designs.lines import figures as line_figures
from designs.pivots import figures as pivot_figures
from designs.pivots import study_figures, water_figures
from designs.reports import inputs
from designs.reports.inputs import Inputs
from designs.surveys import figures as survey_figures
from hydraulics.analysis import Result
from hydraulics.drip.result import DripResult
from hydraulics.field.cans import CanResult
from hydraulics.field.survey import SurveyResult
from hydraulics.figure import Figure
from hydraulics.line.friction import LAW_NAMES
from hydraulics.messages import Measure, Message, phrase
from hydraulics.pivot.result import PivotResult
from hydraulics.table import Fact, Table
from hydraulics.units import Units


@dataclass
class Report:
    """`main` is what a CSV holds. `lead` comes before the figures, and `card` is for the control panel."""

    title: str
    units: Units
    facts: list[Fact]
    warnings: list[Message]
    main: Table
    lead: list[Table]
    figures: list[Figure]
    tables: list[Table]
    methods: list[str]
    card: Table | None = None
    notes: str = ""
    inputs: Inputs = field(default_factory=list)
    # Such as the revision and its author.
    byline: list[str] = field(default_factory=list)


def _pipe_method(result: Result) -> str:
    text = _("Pressures and flows balance mass and energy reach by reach, with %(law)s friction.")
    return text % {"law": LAW_NAMES[result.design.friction]}


def of_design(result: Result, units: Units) -> Report:
    return replace(_of_results(result, units), notes=result.design.notes, inputs=inputs.of_design(result))


def _of_results(result: Result, units: Units) -> Report:
    head = result.design.name, units, result.facts(), result.warnings
    methods = [_pipe_method(result)]
    if isinstance(result, PivotResult):
        if gun := result.machine.design.gun:
            flow, throw = Measure(result.solution.outlet_flow[-1], "flow"), Measure(gun.throw_m or 0, "length")
            remark = phrase(gettext_noop("%(model)s throwing %(throw)s"), model=gun.sprinkler, throw=throw)
            head[2].append(Fact(gettext_noop("End gun"), flow, remark))
        if result.evenness:
            methods.append(_("CU is Heermann and Hein's, calculated for still air. Expect less in the field."))
        chart, drawn = result.sprinkler_chart(), pivot_figures.hydraulics(result, units)
        figures = [*drawn[:2], *water_figures.figures(result, units), drawn[3], *study_figures.figures(result, units)]
        tables = [result.uniformity_table(), chart, result.parts_list(), *result.study_tables()]
        return Report(*head, chart, [result.span_totals()], figures, tables, methods, result.watering.timer_table())
    if isinstance(result, DripResult):
        drawn_by_part = lateral_figures.context(result, units)
        figures = [figure for part in ("figures", "run_figures", "block_figures") for figure in drawn_by_part[part]]
        methods.append(_("The quick method is Molina and Ruiz's (DH V2.0). The exact one decides."))
        first, *rest = result.tables()
        return Report(*head, first, [first], figures, rest, methods)
    tables = result.tables()
    return Report(*head, tables[0], [], line_figures.figures(result, units), tables, methods)


def of_survey(result: SurveyResult, title: str, units: Units, reasons: Mapping[str, str] = {}) -> Report:
    """A can test leads with its corrected timer table and its repairs. `reasons` are for excluded cans, by index."""
    tables, figures = result.tables(), survey_figures.figures(result, units)
    methods = [_("MAPE is the mean error as a share of the measured value.")]
    if isinstance(result, CanResult):
        cans = result.all
        columns = [
            (gettext_noop("Line"), "text", [cans.line_names[index] for index in cans.line]),
            (gettext_noop("Distance"), "length", cans.distance),
            (gettext_noop("Depth"), "depth", cans.value),
            (
                gettext_noop("Excluded"),
                "text",
                [reasons.get(str(at), "✓") if out else None for at, out in enumerate(result.is_excluded)],
            ),
        ]
        tables.append(Table.of_columns(gettext_noop("Readings"), columns).without_empty_columns())
        methods = [_("CU is Heermann and Hein's, and DU is for the driest quarter of the area.")]
    first = 2 if isinstance(result, CanResult) else 1
    return Report(
        title, units, result.facts(), result.warnings, tables[-1], tables[:first], figures, tables[first:], methods
    )
