"""Making, changing and analysing surveys."""

from typing import Any

from django.contrib.auth.models import User
from django.db import transaction

from designs import services as designs
from designs.models import Revision
from designs.surveys.models import Survey
from designs.workspaces.services import Verb, record
from hydraulics.analysis import analyse
from hydraulics.field.calibration import Calibration
from hydraulics.field.readings import Conditions, Readings
from hydraulics.field.survey import SurveyResult, analyse_survey
from hydraulics.messages import gettext_noop, refusal


def create_survey(
    revision: Revision, readings: Readings, conditions: Conditions, author: User, **details: Any
) -> Survey:
    """`details` are the name, date, notes, baseline, and the original file with its name."""
    stored = {"kind": readings.kind, "readings": readings.document(), "conditions": conditions.document()}
    record(revision.design.workspace_id, author, Verb.SURVEYED, revision.design)
    return revision.surveys.create(author=author, **stored, **details)


def result_of(survey: Survey, conditions: Conditions | None = None, **options: Any) -> SurveyResult:
    baseline = survey.baseline
    return analyse_survey(
        survey.parsed,
        analyse(survey.revision.parsed),
        conditions or survey.parsed_conditions,
        baseline=baseline.parsed.only(_kept(baseline)) if baseline else None,
        excluded=[int(index) for index in survey.excluded],
        **options,
    )


def _kept(survey: Survey) -> Any:
    return [index for index in range(len(survey.parsed.value)) if str(index) not in survey.excluded]


@transaction.atomic
def set_excluded(survey: Survey, index: int, reason: str) -> None:
    """An empty reason puts the can back."""
    excluded = Survey.objects.select_for_update().values_list("excluded", flat=True).get(pk=survey.pk)
    survey.excluded = {key: text for key, text in (excluded | {str(index): reason}).items() if text}
    survey.save(update_fields=["excluded"])


def save_calibrated(survey: Survey, calibration: Calibration, author: User) -> Revision:
    """Adds the fitted values to the design's newest revision, if its pipes are still the ones surveyed."""
    design = survey.revision.design
    newest = design.newest()

    def pipes(revision: Revision) -> Any:
        sizes = [(pipe["length_m"], pipe["inner_diameter_mm"]) for pipe in revision.document.get("pipes", [])]
        return sizes, revision.document.get("friction")

    if pipes(newest) != pipes(survey.revision):
        raise refusal(gettext_noop("The design's pipes have changed since the survey, so the fit no longer applies."))
    return designs.save_revision(design, calibration.applied_to(newest.parsed), author, newest.number)
