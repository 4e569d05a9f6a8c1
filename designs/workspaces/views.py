import re
import unicodedata

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.models import User
from django.db.models import Count, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from designs.models import Design
from designs.ui.pages import form_page, paged, posted, said
from designs.workspaces import services
from designs.workspaces.access import fetch, user_of, visible
from designs.workspaces.forms import ProjectForm, WorkspaceForm
from designs.workspaces.models import Project, Role, Workspace
from hydraulics.messages import InputError
from hydraulics.units import METRIC

ACCENTED = {"a": "áàâãä", "e": "éèêë", "i": "íìîï", "o": "óòôõö", "u": "úùûü", "n": "ñ", "c": "ç"}


@login_not_required
def home(request: HttpRequest) -> HttpResponse:
    if not request.user.is_authenticated:
        return redirect("login") if User.objects.exists() else render(request, "accounts/not_set_up.html")
    in_use = Count("designs", filter=Q(designs__archived=False, designs__binned=None))
    workspaces = visible(request, Workspace).annotate(design_count=in_use).order_by("name", "pk")
    return render(request, "workspaces/list.html", {"workspaces": workspaces})


def create(request: HttpRequest) -> HttpResponse:
    form = WorkspaceForm(posted(request))
    if form.is_valid():
        return redirect(services.create_workspace(form.cleaned_data["name"], user_of(request)))
    return form_page(request, form, _("New workspace"), _("Create"))


def rename(request: HttpRequest, pk: int) -> HttpResponse:
    workspace = fetch(request, Workspace, pk, Role.OWNER)
    form = WorkspaceForm(posted(request), instance=workspace)
    if form.is_valid():
        return redirect(form.save())
    return form_page(request, form, _("Rename workspace"), _("Rename"), back=workspace)


@require_POST
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    workspace = fetch(request, Workspace, pk, Role.OWNER)
    try:
        services.delete_if_empty(workspace)
    except InputError as error:
        messages.error(request, said(error, METRIC))
        return redirect("members", pk)
    return redirect("home")


def _with_any_accents(word: str) -> str:
    """A pattern for either database. SQLite's own matching knows no case or accent outside ASCII."""
    bare = [letter for letter in unicodedata.normalize("NFD", word.lower()) if not unicodedata.combining(letter)]
    likes = [letter + ACCENTED.get(letter, "") for letter in bare]
    return "".join(f"[{one}{one.upper()}]" if one[1:] else re.escape(one) for one in likes)


def matching(designs: QuerySet[Design], words: str) -> QuerySet[Design]:
    for word in words.replace("\0", " ").split()[:10]:
        fields = ("name", "project__name", "project__client", "project__site", "project__notes")
        designs = designs.filter(
            Q(*((f"{field}__iregex", _with_any_accents(word)) for field in fields), _connector=Q.OR)
        )
    return designs.select_related("updated_by", "project", "workspace")


def search(request: HttpRequest) -> HttpResponse:
    page = paged(request, matching(visible(request, Design), request.GET.get("q", "")))
    return render(request, "workspaces/search.html", {"page": page})


def detail(request: HttpRequest, pk: int) -> HttpResponse:
    workspace, archived = fetch(request, Workspace, pk), "archived" in request.GET
    project = workspace.project(request.GET.get("project"))
    designs = visible(request, Design).filter(workspace=workspace, archived=archived)
    designs = matching(designs.filter(project=project) if project else designs, request.GET.get("q", ""))
    context = {"workspace": workspace, "archived": archived, "projects": workspace.live_projects, "project": project}
    return render(request, "workspaces/detail.html", context | {"page": paged(request, designs)})


def activity(request: HttpRequest, pk: int) -> HttpResponse:
    workspace = fetch(request, Workspace, pk)
    page = paged(request, workspace.activity.select_related("user"))
    return render(request, "workspaces/activity.html", {"workspace": workspace, "page": page})


def _edit_project(request: HttpRequest, project: Project) -> HttpResponse:
    form = ProjectForm(posted(request), instance=project)
    if form.is_valid():
        return redirect(form.save())
    lead = _("A design started here joins the project. Others join it under “Rename or move”, on their own pages.")
    return form_page(request, form, _("Project"), _("Save"), back=project.workspace, lead=lead)


def new_project(request: HttpRequest, pk: int) -> HttpResponse:
    return _edit_project(request, Project(workspace=fetch(request, Workspace, pk, Role.EDITOR)))


def edit_project(request: HttpRequest, pk: int) -> HttpResponse:
    return _edit_project(request, fetch(request, Project, pk, Role.EDITOR))
