"""Changes to workspaces and their members."""

from django.contrib.auth.models import User
from django.db import transaction

from designs.workspaces.models import Role, Workspace


@transaction.atomic
def create_workspace(name: str, owner: User) -> Workspace:
    workspace = Workspace.objects.create(name=name)
    workspace.memberships.create(user=owner, role=Role.OWNER)
    return workspace
