"""Changes to workspaces and their members."""

import secrets
from datetime import timedelta
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from designs.accounts.kept_secret import hashed
from designs.workspaces.models import Activity, Invitation, Membership, Role, Workspace
from hydraulics.messages import gettext_noop, refusal

INVITATION_DAYS = 7
Verb = Activity.Verb


@transaction.atomic
def create_workspace(name: str, owner: User) -> Workspace:
    workspace = Workspace.objects.create(name=name)
    workspace.memberships.create(user=owner, role=Role.OWNER)
    return workspace


@transaction.atomic
def delete_if_empty(workspace: Workspace) -> None:
    workspace = Workspace.objects.select_for_update().get(pk=workspace.pk)
    if workspace.designs.exists() or workspace.projects.exists():
        raise refusal(gettext_noop("Only an empty workspace can be deleted. Its archive and its bin count too."))
    workspace.delete()


def record(workspace_id: int, user: User, verb: Activity.Verb, subject: Any) -> None:
    link = subject.get_absolute_url() if hasattr(subject, "get_absolute_url") else ""
    Activity.objects.create(workspace_id=workspace_id, user=user, verb=verb, subject=str(subject)[:200], link=link)


def invite(workspace: Workspace, role: int, email: str, by: User) -> str:
    """The new invitation's token, which is not kept."""
    token = secrets.token_urlsafe(24)
    expires = timezone.now() + timedelta(days=INVITATION_DAYS)
    workspace.invitations.create(role=role, email=email, invited_by=by, token_hash=hashed(token), expires=expires)
    return token


def open_invitations() -> QuerySet[Invitation]:
    return Invitation.objects.filter(used=None, expires__gt=timezone.now())


@transaction.atomic
def accept(invitation: Invitation, user: User) -> bool:
    """Saves the user if they are new. False if someone else used the link first."""
    if not open_invitations().filter(pk=invitation.pk).update(used=timezone.now()):
        return False
    if user.pk is None:
        user.save()
    member, _new = invitation.workspace.memberships.get_or_create(user=user, defaults={"role": invitation.role})
    member.role = max(member.role, invitation.role)
    member.save()
    record(invitation.workspace_id, user, Verb.JOINED, invitation.workspace)
    return True


@transaction.atomic
def set_role(member: Membership, role: int | None, by: User) -> None:
    """None removes the member. Links that they could no longer have made stop working."""
    workspace = Workspace.objects.select_for_update().get(pk=member.workspace_id)
    if role != Role.OWNER and not workspace.memberships.filter(role=Role.OWNER).exclude(pk=member.pk).exists():
        raise refusal(gettext_noop("A workspace needs an owner. Make someone else an owner first."))
    if role != Role.OWNER:
        workspace.invitations.filter(invited_by=member.user, used=None).delete()
    if role is None:
        member.user.shared_links.filter(revision__design__workspace=workspace).delete()
        workspace.memberships.filter(pk=member.pk).delete()
    else:
        workspace.memberships.filter(pk=member.pk).update(role=role)
    record(workspace.pk, by, Verb.ROLE if role else Verb.REMOVED, member.user)
