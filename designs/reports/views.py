from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from designs import revisions
from designs.accounts.preferences import units_of
from designs.models import Design, Revision
from designs.reports import content, inputs
from designs.reports.files import CONTENT_TYPES, write_report
from designs.surveys.models import Survey
from designs.surveys.services import result_of
from designs.ui.pages import download, said
from designs.workspaces.access import fetch
from hydraulics.analysis import analyse
from hydraulics.formats.epanet.writer import write_inp
from hydraulics.messages import InputError


def _revision_line(revision: Revision) -> str:
    return _("revision %(number)s") % {"number": revision.number}


def _send(request: HttpRequest, report: content.Report, extension: str) -> HttpResponse:
    if extension not in ("pdf", "xlsx", "csv"):
        raise Http404
    file = write_report(report, extension, "letter" if request.GET.get("paper") == "letter" else "a4")
    return download(file, report.title, extension, CONTENT_TYPES[extension])


def design_report(request: HttpRequest, pk: int, extension: str) -> HttpResponse:
    design, units = fetch(request, Design, pk), units_of(request)
    revision = revisions.numbered(design, request.GET.get("revision"))
    try:
        result = analyse(revision.parsed)
        if extension == "inp":
            file, notes = write_inp(result)
            for note in notes:
                messages.info(request, note.render(units, _))
            return download(file, design.name, extension, CONTENT_TYPES[extension])
        report = content.of_design(result, units)
    except InputError as error:
        messages.error(request, said(error, units))
        return redirect(design)
    place = [design.project.name, design.project.client, design.project.site] if design.project else []
    when = date_format(timezone.localdate(revision.created))
    report.byline = [part for part in (*place, _revision_line(revision), str(revision.author or ""), when) if part]
    return _send(request, report, extension)


def survey_report(request: HttpRequest, pk: int, extension: str) -> HttpResponse:
    survey, units = fetch(request, Survey, pk), units_of(request)
    try:
        report = content.of_survey(result_of(survey), survey.name, units, survey.excluded)
    except InputError as error:
        messages.error(request, said(error, units))
        return redirect(survey)
    when = date_format(survey.date) if survey.date else ""
    report.byline = [
        part
        for part in (survey.revision.design.name, _revision_line(survey.revision), str(survey.author or ""), when)
        if part
    ]
    report.notes, report.inputs = survey.notes, inputs.of_survey(survey.parsed_conditions, str(survey.baseline or ""))
    return _send(request, report, extension)
