"""What can be done to a design as a whole."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from designs import revisions, services
from designs.forms import CopyForm, ImportForm, RenameForm
from designs.models import Design
from designs.ui.pages import download, form_page, posted
from designs.workspaces.access import fetch, user_of, visible
from designs.workspaces.models import Role, Workspace
from hydraulics.formats.design_file import write_design


def import_file(request: HttpRequest, pk: int) -> HttpResponse:
    workspace = fetch(request, Workspace, pk, Role.EDITOR)
    form = ImportForm(posted(request), request.FILES or None)
    if form.is_valid():
        for warning in form.warnings:
            messages.warning(request, warning.render(translate=_))
        project = workspace.project(request.GET.get("project"))
        return redirect(services.create_design(workspace, form.cleaned_data["file"], user_of(request), project))
    return form_page(request, form, _("Import a design"), _("Import"), back=workspace)


def export_file(request: HttpRequest, pk: int) -> HttpResponse:
    content = revisions.numbered(fetch(request, Design, pk), request.GET.get("revision")).parsed
    return download(write_design(content.document()), content.name, "json", "application/json")


def copy(request: HttpRequest, pk: int) -> HttpResponse:
    design = fetch(request, Design, pk)
    initial = {"name": _("%(name)s (copy)") % {"name": design.name[:180]}, "workspace": design.workspace_id}
    form = CopyForm(posted(request), visible(request, Workspace, Role.EDITOR), initial)
    if form.is_valid():
        return redirect(services.copy_design(design, author=user_of(request), **form.cleaned_data))
    return form_page(request, form, _("Copy design"), _("Copy"), back=design)


def rename(request: HttpRequest, pk: int) -> HttpResponse:
    design = fetch(request, Design, pk, Role.EDITOR)
    form = RenameForm(posted(request), design)
    if form.is_valid():
        Design.objects.filter(pk=pk).update(project=form.cleaned_data["project"])
        services.rename_design(design, form.cleaned_data["name"], user_of(request))
        return redirect(design)
    return form_page(request, form, _("Name and project"), _("Save"), back=design)


@require_POST
def archive(request: HttpRequest, pk: int, archived: bool) -> HttpResponse:
    design = fetch(request, Design, pk, Role.EDITOR)
    services.set_archived(design, archived, user_of(request))
    if not archived:
        return redirect(design)
    messages.success(request, _("“%(name)s” is in the archive.") % {"name": design.name})
    return redirect(design.workspace)
