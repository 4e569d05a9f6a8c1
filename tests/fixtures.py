"""A signed-in owner, their workspace, and designs in it."""

import pytest
from django.contrib.auth.models import User

from catalogue.models import library
from designs import services
from designs.workspaces.services import create_workspace
from hydraulics.analysis import settled
from hydraulics.formats.design_file import parse_design
from tests import cases

BACKEND = "django.contrib.auth.backends.ModelBackend"


@pytest.fixture
def owner(db, client):
    """The signed-in owner of `workspace`."""
    user = User.objects.create_user("owner")
    client.force_login(user, BACKEND)
    return user


@pytest.fixture
def workspace(owner):
    return create_workspace("Farm", owner)


@pytest.fixture
def make(workspace, owner):
    """Saves a case, with changes, as a design."""
    return lambda case, **changes: services.create_design(
        workspace, settled(parse_design(cases.document(case, **changes)), library), owner
    )
