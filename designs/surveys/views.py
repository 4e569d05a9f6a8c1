from pathlib import PurePath
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from designs import revisions
from designs.accounts.preferences import units_of
from designs.models import Design
from designs.services import Conflict
from designs.surveys import figures, services
from designs.surveys.forms import DetailsForm, ExclusionForm, NewSurveyForm, OptionsForm, can_label
from designs.surveys.models import Survey
from designs.ui.pages import download, form_page, posted, said
from designs.workspaces.access import fetch, user_of
from designs.workspaces.models import Role
from hydraulics.field.flows import FlowResult
from hydraulics.field.gauges import GaugeResult
from hydraulics.messages import InputError, show


def index(request: HttpRequest, pk: int) -> HttpResponse:
    design = fetch(request, Design, pk)
    surveys = Survey.objects.filter(revision__design=design, binned=None).select_related("revision")
    return render(
        request,
        "surveys/index.html",
        {"design": design, "surveys": surveys.defer("original", "readings", "revision__document")},
    )


def create(request: HttpRequest, pk: int) -> HttpResponse:
    design = fetch(request, Design, pk, Role.EDITOR)
    revision = revisions.opened(request, design)
    form = NewSurveyForm(request, revision)
    if form.is_valid() and form.is_seen and "accept" in request.POST:
        file_name = form.cleaned_data["file_name"][-200:] or "typed.txt"
        details = form.details | {"name": form.details["name"] or str(Survey.Kind(form.readings.kind).label)}
        details |= {"original": form.content, "file_name": file_name}
        return redirect(services.create_survey(revision, form.readings, form.conditions, user_of(request), **details))
    drawn = figures.figures(form.result, form.units)[:1] if form.result else []
    numbers = design.revisions.values_list("number", flat=True)
    context = {"design": design, "revision": revision, "revisions": numbers, "form": form, "figures": drawn}
    return render(request, "surveys/new.html", context)


def detail(request: HttpRequest, pk: int) -> HttpResponse:
    survey, units = fetch(request, Survey, pk), units_of(request)
    options = OptionsForm(request.GET, survey, units)
    chosen = options.cleaned_data if options.is_valid() else {}
    conditions = survey.parsed_conditions
    if (threshold := chosen.get("threshold_percent")) is not None:
        conditions = conditions.model_copy(update={"threshold_percent": threshold})
    context: dict[str, Any] = {"survey": survey, "design": survey.revision.design, "options": options}
    try:
        result = services.result_of(
            survey, conditions, method=chosen.get("method") or "exact", fit_inlet=bool(chosen.get("fit_inlet"))
        )
        context |= {
            "result": result,
            "figures": figures.figures(result, units),
            "facts": result.facts(),
            "tables": result.tables(),
        }
        if isinstance(result, GaugeResult):
            names = [(key, show(name, units, _)) for key, (name, _pressure) in result.profiles.items()]
            options.fields["method"].choices = names  # type: ignore[attr-defined]
        elif isinstance(result, FlowResult):
            asked = [(key, fit, x) for key, fit in result.regressions.items() if (x := chosen.get(key)) is not None]
            context["predictions"] = [
                (options[key].label, float(fit.predict(x)), fit.outside(x)) for key, fit, x in asked
            ]
    except InputError as error:
        context["problem"] = said(error, units)
    if survey.kind == "cans":
        context["exclusion"] = ExclusionForm(None, survey, units)
        context["excluded"] = [
            (index, can_label(survey, int(index), units), why) for index, why in survey.excluded.items()
        ]
    return render(request, "surveys/detail.html", context)


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    survey = fetch(request, Survey, pk, Role.EDITOR)
    form = DetailsForm(
        posted(request), initial={key: getattr(survey, key) for key in ("name", "date", "notes", "baseline")}
    )
    form.prepare(survey.revision, units_of(request).as_shown(request.POST.get("units", "")), survey)
    if form.is_valid():
        details = form.details | {"name": form.details["name"] or survey.name}
        Survey.objects.filter(pk=pk).update(conditions=form.conditions.document(), **details)
        return redirect(survey)
    return form_page(request, form, _("The survey’s details"), _("Save"), back=survey)


@require_POST
def exclude(request: HttpRequest, pk: int) -> HttpResponse:
    survey = fetch(request, Survey, pk, Role.EDITOR)
    if (index := request.POST.get("restore")) in survey.excluded:
        services.set_excluded(survey, int(str(index)), "")
        return redirect(survey)
    form = ExclusionForm(request.POST, survey, units_of(request))
    if form.is_valid() and survey.kind == "cans":
        services.set_excluded(survey, form.cleaned_data["can"], form.cleaned_data["reason"])
        return redirect(survey)
    return form_page(request, form, _("Exclude a can"), _("Exclude"), back=survey)


@require_POST
def calibrate(request: HttpRequest, pk: int) -> HttpResponse:
    survey = fetch(request, Survey, pk, Role.EDITOR)
    try:
        result = services.result_of(survey, fit_inlet="fit_inlet" in request.POST)
        if isinstance(result, GaugeResult) and result.calibration and not result.calibration.doubt:
            saved = services.save_calibrated(survey, result.calibration, user_of(request))
            revisions.say_saved(request, saved)
            return redirect(survey.revision.design)
        messages.error(request, _("These readings give no calibration to save."))
    except InputError as error:
        messages.error(request, said(error, units_of(request)))
    except Conflict:
        messages.error(request, _("Someone has just saved this design. Look at it, then try again."))
    return redirect(survey)


def original(request: HttpRequest, pk: int) -> HttpResponse:
    survey = fetch(request, Survey, pk)
    path = PurePath(survey.file_name)
    extension = "".join(filter(str.isalnum, path.suffix)) or "txt"
    return download(bytes(survey.original), path.stem, extension, "application/octet-stream")
