"""Every route, as each kind of visitor."""

import base64
import json

import pytest
from django.contrib.auth.models import User
from django.db import transaction
from django.urls import URLResolver, get_resolver, reverse

from catalogue.models import Entry
from designs import services
from designs.accounts.kept_secret import hashed
from designs.api.root import api
from designs.models import Design
from designs.recycling import set_binned
from designs.surveys.services import create_survey
from designs.sweeps.services import start_sweep
from designs.workspaces.models import Role
from designs.workspaces.services import create_workspace, invite
from hydraulics.field.readings import Conditions
from hydraulics.sweep.axes import Axis
from tests import cases
from tests.can_tests import can_tests
from tests.fixtures import BACKEND
from tests.pages import errors, text

PUBLIC, SIGNED_IN, CLOSED = "public", "signed in", "closed without the right token or setting"
VIEWER, EDITOR, OWNER = Role.VIEWER, Role.EDITOR, Role.OWNER
# Route: what its arguments are, who may GET it and who may POST to it. None is a method that it does not take.
ROUTES = {
    "home": ([], PUBLIC, None),
    "login": ([], PUBLIC, PUBLIC),
    "logout": ([], None, SIGNED_IN),
    "setup": (["token"], CLOSED, CLOSED),
    "preferences": ([], SIGNED_IN, SIGNED_IN),
    "workspace-new": ([], SIGNED_IN, SIGNED_IN),
    "workspace": (["workspace"], VIEWER, None),
    "workspace-rename": (["workspace"], OWNER, OWNER),
    "workspace-delete": (["workspace"], None, OWNER),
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
    "health": ([], PUBLIC, None),
    "sign-up": ([], CLOSED, CLOSED),
    "account": ([], SIGNED_IN, SIGNED_IN),
    "password_change": ([], SIGNED_IN, SIGNED_IN),
    "password_reset": ([], PUBLIC, PUBLIC),
    "password_reset_done": ([], PUBLIC, None),
    "password_reset_confirm": (["token", "token"], PUBLIC, PUBLIC),
    "join": (["token"], CLOSED, CLOSED),
    "shared": (["shared"], PUBLIC, None),
    "search": ([], SIGNED_IN, None),
    "activity": (["workspace"], VIEWER, None),
    "project-new": (["workspace"], EDITOR, EDITOR),
    "project": (["project"], EDITOR, EDITOR),
    "members": (["workspace"], VIEWER, None),
    "invite": (["workspace"], OWNER, OWNER),
    "leave": (["workspace"], None, VIEWER),
    "member": (["member"], None, OWNER),
    "invitation-revoke": (["invitation"], None, OWNER),
    "history": (["design"], VIEWER, None),
    "compare": (["design"], VIEWER, None),
    "comment": (["design"], None, VIEWER),
    "revision-restore": (["revision"], None, EDITOR),
    "revision-share": (["revision"], None, EDITOR),
    "link-revoke": (["link"], None, EDITOR),
    "bin": (["workspace"], VIEWER, None),
    "bin-put": (["kind", "design"], None, EDITOR),
    "bin-take": (["kind", "binned"], None, EDITOR),
    "bin-delete": (["kind", "binned"], OWNER, OWNER),
    "design-report": (["design", "format"], VIEWER, None),
    "survey-report": (["survey", "format"], VIEWER, None),
    "catalogue": ([], SIGNED_IN, None),
    "catalogue-entry": (["entry"], SIGNED_IN, None),
    "design-copy": (["design"], VIEWER, VIEWER),
    "design-rename": (["design"], EDITOR, EDITOR),
    "design-archive": (["design"], None, EDITOR),
    "design-unarchive": (["design"], None, EDITOR),
}


DOCUMENT = {"document": cases.document("citrus-64", name="Other"), "base": 1}
CANS = {"name": "Cans", "file_base64": base64.b64encode(b"distance_m,depth_mm\n10,5\n20,6").decode()}
# Method and path: what its id is of, who may call it, and a good body.
API = {
    "GET /workspaces": (None, SIGNED_IN, None),
    "GET /workspaces/{pk}/designs": ("workspace", VIEWER, None),
    "POST /workspaces/{pk}/designs": ("workspace", EDITOR, DOCUMENT),
    "GET /designs/{pk}": ("design", VIEWER, None),
    "PUT /designs/{pk}": ("design", EDITOR, DOCUMENT),
    "DELETE /designs/{pk}": ("design", EDITOR, None),
    "GET /designs/{pk}/revisions": ("design", VIEWER, None),
    "GET /designs/{pk}/result": ("design", VIEWER, None),
    "POST /solve": (None, SIGNED_IN, DOCUMENT),
    "GET /catalogue": (None, SIGNED_IN, None),
    "GET /designs/{pk}/surveys": ("design", VIEWER, None),
    "POST /designs/{pk}/surveys": ("design", EDITOR, CANS),
    "GET /surveys/{pk}": ("survey", VIEWER, None),
    "GET /designs/{pk}/sweeps": ("design", VIEWER, None),
    "POST /designs/{pk}/sweeps": ("design", EDITOR, {"vary": {"inlet.pressure_m": "20:30:3"}}),
    "GET /sweeps/{pk}": ("sweep", VIEWER, None),
    "POST /sweeps/{pk}/control": ("sweep", EDITOR, None),
    "GET /sweeps/{pk}/rows": ("sweep", VIEWER, None),
}


def route_names(patterns):
    for pattern in patterns:
        if not isinstance(pattern, URLResolver):
            yield pattern.name
        elif pattern.namespace not in ("admin", "api"):
            yield from route_names(pattern.url_patterns)


def test_every_route_has_an_entry():
    assert set(route_names(get_resolver().url_patterns)) == set(ROUTES)
    paths = api.get_openapi_schema()["paths"]
    assert {f"{method.upper()} {path.removeprefix('/api')}" for path in paths for method in paths[path]} == set(API)


@pytest.fixture
def things(workspace, owner, make):
    design, cans = make("citrus-64"), can_tests(0, 200, 10)[0]
    survey = create_survey(design.newest(), cans, Conditions(), owner, name="Cans", original=b"", file_name="a.csv")
    found = {"workspace": workspace, "design": design, "entry": Entry.objects.first(), "survey": survey}
    found["sweep"] = start_sweep(design.newest(), [Axis("inlet.pressure_m", [20, 30])], False, owner)
    invite(workspace, VIEWER, "", owner)
    set_binned(binned := make("citrus-64"), True, owner)
    found |= {"binned": binned, "revision": design.newest(), "link": services.share(design.newest(), owner)}
    found |= {"invitation": workspace.invitations.get(), "member": workspace.memberships.get()}
    found["project"] = workspace.projects.create(name="North")
    return {"token": "unknown", "row": 0, "format": "csv", "kind": "design", "shared": found["link"].token} | {
        name: thing.pk for name, thing in found.items()
    }


def outcome(response):
    if response.status_code == 401 or response.status_code == 302 and response.url.startswith("/login/?next="):
        return "sign in"
    return "allowed" if response.status_code < 400 else response.status_code


def expected(visitor, need):
    if need in (PUBLIC, CLOSED):
        return "allowed" if need == PUBLIC else 404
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
    data = {"base": 1, "workspace": workspace.pk, "role": OWNER.value}
    for name, (arguments, *needs) in ROUTES.items():
        url = reverse(name, args=[things[argument] for argument in arguments])
        for send, need in zip([client.get, client.post], needs, strict=True):
            if need is None:
                continue
            client.logout() if visitor == "anonymous" else client.force_login(user, BACKEND)
            with transaction.atomic():
                assert outcome(send(url, data)) == expected(visitor, need), (name, send.__name__)
                transaction.set_rollback(True)
    user.tokens.create(name="Test", token_hash=hashed("key"))
    client.logout()
    for route, (argument, need, body) in API.items():
        method, path = route.format(pk=things.get(argument)).split()
        headers = {} if visitor == "anonymous" else {"Authorization": "Bearer key"}
        with transaction.atomic():
            response = client.generic(
                method, f"/api{path}?action=cancel", json.dumps(body), "application/json", headers=headers
            )
            assert outcome(response) == expected(visitor, need), (route, response.content)
            transaction.set_rollback(True)


def test_ids_from_another_workspace_are_refused_in_forms(client, things):
    other = User.objects.create_user("other")
    own = services.copy_design(Design.objects.get(pk=things["design"]), create_workspace("Theirs", other), "Own", other)
    client.force_login(other, BACKEND)
    sent = {
        "name": "Mine",
        "base": 1,
        "project": things["project"],
        "baseline": things["survey"],
        "paste": "distance_m,depth_mm\n1,2",
    }
    assert "project" in errors(client.post(f"/designs/{own.pk}/rename/", sent))
    assert "baseline" in errors(client.post(f"/designs/{own.pk}/surveys/new/", sent))
    assert "Citrus" not in text(client.get("/search/?q=citrus"))
