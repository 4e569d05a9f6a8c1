"""The one way from a survey's readings to its result."""

from collections.abc import Collection

from hydraulics.analysis import Result
from hydraulics.field.cans import CanResult
from hydraulics.field.flows import FlowResult
from hydraulics.field.gauges import GaugeResult
from hydraulics.field.readings import Conditions, Readings
from hydraulics.field.subject import Subject
from hydraulics.messages import gettext_noop as _
from hydraulics.messages import refusal

SurveyResult = CanResult | FlowResult | GaugeResult


def analyse_survey(
    readings: Readings,
    design: Result | None,
    conditions: Conditions,
    *,
    baseline: Readings | None = None,
    excluded: Collection[int] = (),
    method: str = "exact",
    fit_inlet: bool = False,
) -> SurveyResult:
    subject = Subject.of(design, conditions) if design else None
    if baseline and not readings.kind == baseline.kind == "cans":
        raise refusal(_("A baseline is for can tests, and must be one itself."), "baseline")
    if subject:
        subject.check_reach(readings)
    if readings.kind == "cans":
        return CanResult(readings, subject, conditions, baseline, excluded)
    if subject is None:
        raise refusal(_("Pressures and flows need a design to be set against."), "design")
    if readings.kind == "flows":
        return FlowResult(readings, subject)
    return GaugeResult(readings, subject, conditions, method, fit_inlet)
