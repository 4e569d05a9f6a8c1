"""Every route, as each kind of visitor."""

import pytest
from django.contrib.auth.models import User
from django.db import transaction
from django.urls import URLResolver, get_resolver, reverse

from catalogue.models import Entry
from designs.surveys.services import create_survey
from designs.sweeps.services import start_sweep
from designs.workspaces.models import Role
from hydraulics.field.readings import Conditions
from hydraulics.sweep.axes import Axis
from tests.can_tests import can_tests

PUBLIC, SIGNED_IN = "public", "signed in"
VIEWER, EDITOR, OWNER = Role.VIEWER, Role.EDITOR, Role.OWNER
# Route: what its arguments are, who may GET it and who may POST to it. None is a method that it does not take.
ROUTES = {
    "home": ([], PUBLIC, None),
    "login": ([], PUBLIC, PUBLIC),
    "logout": ([], None, SIGNED_IN),
    "setup": (["token"], PUBLIC, PUBLIC),
    "preferences": ([], SIGNED_IN, SIGNED_IN),
    "workspace-new": ([], SIGNED_IN, SIGNED_IN),
    "workspace": (["workspace"], VIEWER, None),
    "workspace-rename": (["workspace"], OWNER, OWNER),
    "pivot-new": (["workspace"], EDITOR, EDITOR),
    "design-import": (["workspace"], EDITOR, EDITOR),
    "design": (["design"], VIEWER, EDITOR),
    "design-preview": (["design"], None, VIEWER),
    "design-export": (["design"], VIEWER, None),
    "design-update": (["design"], None, EDITOR),
    "pivot-chart": (["design"], VIEWER, VIEWER),
    "drip-calculator": ([], SIGNED_IN, EDITOR),
    "surveys": (["design"], VIEWER, None),
    "survey-new": (["design"], EDITOR, EDITOR),
    "survey": (["survey"], VIEWER, None),
    "survey-edit": (["survey"], EDITOR, EDITOR),
    "survey-exclude": (["survey"], None, EDITOR),
    "survey-calibrate": (["survey"], None, EDITOR),
    "survey-original": (["survey"], VIEWER, None),
    "sweeps": (["design"], VIEWER, None),
    "sweep-new": (["design"], EDITOR, EDITOR),
    "sweep": (["sweep"], VIEWER, None),
    "sweep-progress": (["sweep"], VIEWER, None),
    "sweep-cancel": (["sweep"], None, EDITOR),
    "sweep-resume": (["sweep"], None, EDITOR),
    "sweep-download": (["sweep"], VIEWER, None),
    "sweep-open": (["sweep", "row"], None, EDITOR),
    "citrus-study": ([], SIGNED_IN, None),
    "catalogue": ([], SIGNED_IN, None),
    "catalogue-entry": (["entry"], SIGNED_IN, None),
    "design-copy": (["design"], VIEWER, VIEWER),
    "design-rename": (["design"], EDITOR, EDITOR),
    "design-archive": (["design"], None, EDITOR),
    "design-unarchive": (["design"], None, EDITOR),
}


def route_names(patterns):
    for pattern in patterns:
        if not isinstance(pattern, URLResolver):
            yield pattern.name
        elif pattern.namespace != "admin":
            yield from route_names(pattern.url_patterns)


def test_every_route_has_an_entry():
    assert set(route_names(get_resolver().url_patterns)) == set(ROUTES)


@pytest.fixture
def things(workspace, owner, make):
    design, cans = make("citrus-64"), can_tests(0, 200, 10)[0]
    survey = create_survey(design.newest(), cans, Conditions(), owner, name="Cans", original=b"", file_name="a.csv")
    found = {"workspace": workspace, "design": design, "entry": Entry.objects.first(), "survey": survey}
    found["sweep"] = start_sweep(design.newest(), [Axis("inlet.pressure_m", [20, 30])], False, owner)
    return {"token": "unknown", "row": 0} | {name: thing.pk for name, thing in found.items()}


def outcome(response):
    if response.status_code == 302 and response.url.startswith("/login/?next="):
        return "sign in"
    return "allowed" if response.status_code < 400 else response.status_code


def expected(visitor, need, arguments):
    if need == PUBLIC:
        return 404 if "token" in arguments else "allowed"
    if visitor == "anonymous":
        return "sign in"
    if need == SIGNED_IN:
        return "allowed"
    return 404 if visitor == "outsider" else "allowed" if visitor >= need else 403


@pytest.mark.parametrize("visitor", ["anonymous", "outsider", VIEWER, EDITOR, OWNER], ids=str)
def test_who_may_do_what(client, workspace, things, visitor):
    # Running the site gives no way into a workspace.
    user = User.objects.create_user("visitor", is_superuser=visitor == "outsider")
    if isinstance(visitor, Role):
        workspace.memberships.create(user=user, role=visitor)
    data = {"base": 1, "workspace": workspace.pk}
    for name, (arguments, *needs) in ROUTES.items():
        url = reverse(name, args=[things[argument] for argument in arguments])
        for send, need in zip([client.get, client.post], needs, strict=True):
            if need is None:
                continue
            client.logout() if visitor == "anonymous" else client.force_login(user)
            with transaction.atomic():
                assert outcome(send(url, data)) == expected(visitor, need, arguments), (name, send.__name__)
                transaction.set_rollback(True)
