from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from designs import revisions
from designs.accounts.preferences import units_of
from designs.models import Design
from designs.services import create_design
from designs.sweeps import figures, services
from designs.sweeps.forms import SweepForm, ViewForm
from designs.sweeps.models import Sweep
from designs.sweeps.results import results_of
from designs.ui.pages import posted, said
from designs.workspaces.access import fetch, user_of
from designs.workspaces.models import Role
from hydraulics.messages import InputError

PAGE_SIZE = 50


def _duration(seconds: float) -> str:
    if seconds < 90:
        return f"{max(round(seconds), 1)} s"
    return f"{round(seconds / 60)} min" if seconds < 5400 else f"{round(seconds / 3600)} h"


def index(request: HttpRequest, pk: int) -> HttpResponse:
    design = fetch(request, Design, pk)
    sweeps = (
        Sweep.objects.filter(revision__design=design, binned=None)
        .select_related("revision")
        .defer("revision__document")
    )
    return render(request, "sweeps/index.html", {"design": design, "sweeps": sweeps})


def create(request: HttpRequest, pk: int) -> HttpResponse:
    design = fetch(request, Design, pk, Role.EDITOR)
    revision, units = revisions.opened(request, design), units_of(request).as_shown(request.POST.get("units", ""))
    form = SweepForm(posted(request), revision, units)
    context: dict[str, Any] = {"design": design, "revision": revision, "form": form}
    if form.is_valid():
        # A sweep starts only at the size that the user has been shown.
        if request.POST.get("start") == str(form.plan.total):
            return redirect(services.start_sweep(revision, form.axes, form.cleaned_data["afresh"], user_of(request)))
        context["estimate"] = _duration(services.estimate_seconds(form.plan))
    return render(request, "sweeps/new.html", context)


def _progress(sweep: Sweep) -> dict[str, Any]:
    found = services.progress(sweep)
    return {"sweep": sweep, "left": found["seconds_left"] and _duration(found["seconds_left"]), **found}


def progress(request: HttpRequest, pk: int) -> HttpResponse:
    sweep = fetch(request, Sweep, pk)
    response = render(request, "sweeps/progress.html", _progress(sweep))
    if sweep.state != Sweep.State.RUNNING:
        response["HX-Refresh"] = "true"
    return response


def detail(request: HttpRequest, pk: int) -> HttpResponse:
    sweep, units = fetch(request, Sweep, pk), units_of(request)
    context = {"design": sweep.revision.design, "title": str(sweep), **_progress(sweep)}
    results = results_of(sweep)
    places = results.matching([])[:PAGE_SIZE]
    if not results.reason.all():
        form = ViewForm(request.GET, results, units)
        kept = results.matching(form.limits, bool(form.chosen["clean"]))
        page = Paginator(range(len(kept)), PAGE_SIZE).get_page(request.GET.get("page"))
        ordered = results.ordered(kept, form.chosen["sort"], form.chosen["way"] == "more", page.end_index())
        places = ordered[max(page.start_index() - 1, 0) :]
        drawn = figures.figures(results, kept, int(ordered[0]), form.chosen, units) if len(kept) else []
        context |= {"form": form, "page": page, "figures": drawn}
    table = results.table(places)
    cells = [table.cells(row, units, _) for row in table.rows]
    context |= {
        "headers": table.headers(units, _),
        "rows": list(zip(results.numbers[places].tolist(), cells, strict=True)),
    }
    return render(request, "sweeps/detail.html", context)


def download(request: HttpRequest, pk: int) -> StreamingHttpResponse:
    results, limits, clean = results_of(fetch(request, Sweep, pk)), [], False
    if not results.reason.all():
        form = ViewForm(request.GET, results, units_of(request))
        limits, clean = form.limits, bool(form.chosen["clean"])
    headers = {"Content-Disposition": f'attachment; filename="sweep-{pk}.csv"'}
    return StreamingHttpResponse(
        results.csv(results.matching(limits, clean)), content_type="text/csv; charset=utf-8", headers=headers
    )


@require_POST
def control(request: HttpRequest, pk: int, resume: bool) -> HttpResponse:
    sweep = fetch(request, Sweep, pk, Role.EDITOR)
    (services.resume if resume else services.cancel)(sweep)
    return redirect(sweep)


@require_POST
def open_row(request: HttpRequest, pk: int, row: int) -> HttpResponse:
    sweep = fetch(request, Sweep, pk, Role.EDITOR)
    if row >= sweep.total:
        raise Http404
    try:
        content = services.plan_of(sweep).design_at(row)
    except InputError as error:
        messages.error(request, said(error, units_of(request)))
        return redirect(sweep)
    name = _("%(name)s, sweep row %(row)s") % {"name": content.name[:160], "row": row + 1}
    source, named = sweep.revision.design, content.model_copy(update={"name": name})
    return redirect(create_design(source.workspace, named, user_of(request), source.project))
