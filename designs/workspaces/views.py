from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.models import User
from django.core.paginator import Paginator
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from designs.ui.pages import form_page, posted
from designs.workspaces import services
from designs.workspaces.access import fetch, user_of, visible
from designs.workspaces.forms import WorkspaceForm
from designs.workspaces.models import Role, Workspace

PAGE_SIZE = 50


@login_not_required
def home(request: HttpRequest) -> HttpResponse:
    if not request.user.is_authenticated:
        return redirect("login") if User.objects.exists() else render(request, "accounts/not_set_up.html")
    in_use = Count("designs", filter=Q(designs__archived=False))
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


def detail(request: HttpRequest, pk: int) -> HttpResponse:
    workspace = fetch(request, Workspace, pk)
    archived = "archived" in request.GET
    designs = workspace.designs.filter(archived=archived).select_related("updated_by")
    context = {
        "workspace": workspace,
        "archived": archived,
        "page": Paginator(designs, PAGE_SIZE).get_page(request.GET.get("page")),
    }
    return render(request, "workspaces/detail.html", context)
