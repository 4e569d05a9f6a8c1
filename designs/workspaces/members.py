"""Members and invitations."""

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.models import User
from django.core.mail import send_mail
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from designs.accounts.forms import NewAccountForm
from designs.accounts.kept_secret import hashed
from designs.accounts.views import sign_in
from designs.ui.pages import form_page, full_url, posted, said
from designs.workspaces import services
from designs.workspaces.access import fetch, user_of
from designs.workspaces.forms import InvitationForm
from designs.workspaces.models import Invitation, Membership, Role, Workspace
from hydraulics.messages import InputError
from hydraulics.units import METRIC


def index(request: HttpRequest, pk: int) -> HttpResponse:
    workspace = fetch(request, Workspace, pk)
    context = {
        "workspace": workspace,
        "members": workspace.memberships.select_related("user").order_by("-role", "user__username"),
        "invitations": services.open_invitations().filter(workspace=workspace) if workspace.can_manage else [],
        "roles": Role.choices,
    }
    return render(request, "workspaces/members.html", context)


def _mail(address: str, workspace: Workspace, link: str) -> bool:
    subject = _("Join “%(name)s” on Caudal") % {"name": " ".join(workspace.name.split())}
    try:
        return bool(send_mail(subject, f"{subject}\n\n{link}\n", None, [address]))
    except OSError:
        return False


def invite(request: HttpRequest, pk: int) -> HttpResponse:
    workspace = fetch(request, Workspace, pk, Role.OWNER)
    form = InvitationForm(posted(request))
    if not form.is_valid():
        return form_page(request, form, _("Invite someone"), _("Make the link"), back=workspace)
    address = form.cleaned_data["email"]
    link = full_url(
        request,
        reverse("join", args=[services.invite(workspace, form.cleaned_data["role"], address, user_of(request))]),
    )
    context = {
        "link": link,
        "days": services.INVITATION_DAYS,
        "mailed": address and settings.CAN_MAIL and _mail(address, workspace, link),
    }
    return render(request, "workspaces/invited.html", context | {"workspace": workspace})


@require_POST
def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    invitation = fetch(request, Invitation, pk, Role.OWNER)
    invitation.delete()
    return redirect("members", invitation.workspace_id)


@login_not_required
def join(request: HttpRequest, token: str) -> HttpResponse:
    invitation = services.open_invitations().filter(token_hash=hashed(token)).first()
    user, form = request.user if isinstance(request.user, User) else None, NewAccountForm(posted(request))
    if invitation and not (request.method == "POST" and (user or form.is_valid())):
        form.initial["email"] = invitation.email
        return render(request, "workspaces/join.html", {"invitation": invitation, "form": None if user else form})
    if invitation and services.accept(invitation, joining := user or form.save(commit=False)):
        sign_in(request, joining)
        return redirect(invitation.workspace)
    return render(request, "workspaces/link_spent.html", status=404)


def _set_role(request: HttpRequest, member: Membership, role: int | None) -> HttpResponse:
    try:
        services.set_role(member, role, user_of(request))
    except InputError as error:
        messages.error(request, said(error, METRIC))
    is_member = member.workspace.memberships.filter(user=user_of(request)).exists()
    return redirect("members", member.workspace_id) if is_member else redirect("home")


@require_POST
def change(request: HttpRequest, pk: int) -> HttpResponse:
    member = fetch(request, Membership, pk, Role.OWNER)
    roles = {str(role): role for role in Role.values}
    if "remove" not in request.POST and request.POST.get("role") not in roles:
        raise Http404
    return _set_role(request, member, None if "remove" in request.POST else roles[str(request.POST["role"])])


@require_POST
def leave(request: HttpRequest, pk: int) -> HttpResponse:
    return _set_role(request, fetch(request, Workspace, pk).memberships.get(user=user_of(request)), None)
