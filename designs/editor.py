"""The design page: inputs beside results, which follow each edit."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from catalogue.models import library
from designs import revisions, services
from designs.accounts.preferences import units_of
from designs.differences import differences
from designs.freshness import stale_entries
from designs.kinds import KINDS, Kind
from designs.models import Design
from designs.ui.document_form import DocumentForm
from designs.ui.pages import posted
from designs.workspaces.access import fetch, user_of, visible
from designs.workspaces.models import Role
from hydraulics.analysis import analyse, settled
from hydraulics.formats.design_file import AnyDesign
from hydraulics.messages import InputError


def results(kind: Kind, form: DocumentForm, saved: AnyDesign | None = None) -> dict[str, Any]:
    """The context for the results of a form as posted, or else of the design as saved."""
    content = (form.design if form.is_valid() else None) if form.is_bound else saved
    context: dict[str, Any] = {"kind": kind, "form": form, "units": form.units}
    try:
        if content and not form.errors:
            result = analyse(content, library)
            context |= {
                "facts": result.facts(),
                "warnings": result.warnings,
                "result": result,
                **kind.context(result, form.units),
            }
    except InputError as error:
        if not form.is_bound:
            return context | {"problems": [{"text": p.message.render(form.units, _)} for p in error.problems]}
        form.report(error)
    return context | {"problems": form.problems()}


def _to_save(content: AnyDesign, request: HttpRequest) -> AnyDesign:
    if request.POST.get("apply") == "least_cost" and (
        cheapest := getattr(analyse(content, library), "least_cost", None)
    ):
        content = cheapest.applied()
    return settled(content, library)


def page(request: HttpRequest, pk: int) -> HttpResponse:
    is_saving = request.method == "POST"
    binned = visible(request, Design, Role.EDITOR, binned=True).filter(pk=pk).first() if is_saving else None
    design = binned or fetch(request, Design, pk, Role.EDITOR if is_saving else Role.VIEWER)
    base, kind = revisions.opened(request, design), KINDS[design.kind]
    form = kind.form(base.document, units_of(request), posted(request))
    conflict = None
    if binned:
        text = _("Not saved: this design is now in the bin. Put it back from another tab, then save again.")
        messages.error(request, text)
    elif form.is_valid() and form.design:
        try:
            saved = services.save_revision(design, _to_save(form.design, request), user_of(request), base.number)
        except InputError as error:
            form.report(error)
        except services.Conflict as error:
            conflict = differences(base, error.newest, form.units)
            base, form = error.newest, form.carried_onto(error.newest.document)
        else:
            if saved.number == base.number:
                messages.success(request, _("Nothing has changed."))
            else:
                revisions.say_saved(request, saved)
            return redirect(design)
    context = {"design": design, "revision": base, "conflict": conflict, **results(kind, form, base.parsed)}
    context["stale_entries"] = stale_entries(base.parsed, form.units)
    return render(request, "designs/page.html", context, status=409 if conflict or binned else 200)


@require_POST
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    design = fetch(request, Design, pk)
    base, kind = revisions.opened(request, design), KINDS[design.kind]
    form = kind.form(base.document, units_of(request), request.POST)
    return render(request, "designs/results.html", {"design": design, **results(kind, form)})
