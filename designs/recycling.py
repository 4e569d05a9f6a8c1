"""The bin. Projects, designs, surveys and sweeps stay in it until an owner deletes them for good."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.models import User
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from designs.models import Design
from designs.surveys.models import Survey
from designs.sweeps.models import Sweep
from designs.sweeps.services import cancel
from designs.workspaces.access import fetch, user_of, visible
from designs.workspaces.models import Project, Role, Workspace
from designs.workspaces.services import Verb, record

Thing = Project | Design | Survey | Sweep
MODELS: dict[str, Any] = {"project": Project, "design": Design, "survey": Survey, "sweep": Sweep}


def _fetch(request: HttpRequest, kind: str, pk: int, need: Role, binned: bool) -> Any:
    if kind not in MODELS:
        raise Http404
    return fetch(request, MODELS[kind], pk, need, binned)


def _workspace_of(thing: Thing) -> Workspace:
    return thing.workspace if isinstance(thing, Project | Design) else thing.revision.design.workspace


def set_binned(thing: Thing, binned: bool, user: User) -> None:
    thing.binned = timezone.now() if binned else None
    thing.save(update_fields=["binned"])
    for sweep in Sweep.objects.filter(revision__design=thing) if isinstance(thing, Design) else [thing]:
        if isinstance(sweep, Sweep) and binned:
            cancel(sweep)
    record(_workspace_of(thing).pk, user, Verb.BINNED if binned else Verb.RESTORED, str(thing))


def index(request: HttpRequest, pk: int) -> HttpResponse:
    workspace, things = fetch(request, Workspace, pk), []
    for kind, model in MODELS.items():
        here = {"workspace" if model in (Project, Design) else "revision__design__workspace": workspace}
        things += [(kind, thing) for thing in visible(request, model, binned=True).filter(**here)]
    return render(request, "workspaces/bin.html", {"workspace": workspace, "things": things})


@require_POST
def put(request: HttpRequest, kind: str, pk: int) -> HttpResponse:
    thing = _fetch(request, kind, pk, Role.EDITOR, False)
    if kind == "project" and thing.designs.filter(binned=None).exists():
        messages.error(request, _("Move or delete the project's designs first, the archived ones too."))
        return redirect(thing)
    set_binned(thing, True, user_of(request))
    messages.success(request, _("“%(name)s” is in the bin.") % {"name": thing})
    return redirect(thing.workspace if kind in ("project", "design") else thing.revision.design)


@require_POST
def take(request: HttpRequest, kind: str, pk: int) -> HttpResponse:
    thing = _fetch(request, kind, pk, Role.EDITOR, True)
    set_binned(thing, False, user_of(request))
    return redirect(thing)


def delete(request: HttpRequest, kind: str, pk: int) -> HttpResponse:
    thing = _fetch(request, kind, pk, Role.OWNER, True)
    workspace = _workspace_of(thing)
    if request.method != "POST":
        return render(request, "workspaces/delete.html", {"thing": thing, "workspace": workspace})
    record(workspace.pk, user_of(request), Verb.DELETED, str(thing))
    thing.delete()
    return redirect("bin", workspace.pk)
