"""Members, history, links, the bin, accounts and the API."""

import re
from datetime import timedelta

import pytest
from django.contrib.auth.models import User
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from pytest import approx

from designs.accounts.models import Token
from designs.models import Design
from designs.sweeps import work
from designs.workspaces.models import Invitation, Role
from tests import cases
from tests.pages import save, shown, text
from tests.site_client import PASSWORD

NASTY = '=1+1 <a href="//x">link</a>\n<script>alert(1)</script>'
ACCOUNT = {"username": "guest", "email": "guest@example.org", "password1": PASSWORD, "password2": PASSWORD}


@pytest.fixture
def mailing(settings):
    settings.CAN_MAIL, settings.SITE_URL = True, "https://caudal.example.org"


def invitation(client, workspace, **fields):
    page = client.post(f"/workspaces/{workspace.pk}/invite/", {"role": Role.EDITOR.value, **fields})
    return re.search(r"/join/[^/]+/", text(page))[0]


def bearer(client):
    made = client.post("/account/", {"do": "token", "name": "Script"}).context["made"]
    assert made not in str(Token.objects.values())
    return Client(headers={"Authorization": f"Bearer {made}"})


def test_an_invitation_works_once_and_removal_cuts_off_at_once(client, workspace, make):
    design, link, guest = make("citrus-64"), invitation(client, workspace), Client()
    assert guest.post(link, ACCOUNT).url == workspace.get_absolute_url()
    assert Client().post(link, ACCOUNT | {"username": "second"}).status_code == 404 and User.objects.count() == 2
    script = bearer(guest)
    guest.post(f"/revisions/{design.newest().pk}/share/")
    urls = [
        (guest, design.get_absolute_url()),
        (script, f"/api/designs/{design.pk}"),
        (Client(), design.newest().links.get().get_absolute_url()),
    ]
    assert [who.get(url).status_code for who, url in urls] == [200] * 3
    client.post(f"/members/{workspace.memberships.get(user__username='guest').pk}/", {"remove": ""})
    assert [who.get(url).status_code for who, url in urls] == [404] * 3
    assert "owner removed guest" in text(client.get(f"/workspaces/{workspace.pk}/activity/"))


def test_an_invitation_is_mailed_as_plain_text_and_expires(client, workspace, mailing, mailoutbox):
    workspace.name = NASTY
    workspace.save()
    link = invitation(client, workspace, email="guest@example.org")
    [mail] = mailoutbox
    assert f"https://caudal.example.org{link}" in mail.body and mail.message().get_content_type() == "text/plain"
    assert "\n" not in mail.subject and "<script>" in mail.subject
    Invitation.objects.update(expires=timezone.now() - timedelta(seconds=1))
    assert Client().get(link).status_code == 404


def test_the_last_owner_cannot_leave_or_step_down(client, workspace):
    assert "needs an owner" in text(client.post(f"/workspaces/{workspace.pk}/leave/", follow=True))
    client.post(f"/members/{workspace.memberships.get().pk}/", {"role": Role.VIEWER.value})
    assert workspace.memberships.get().role == Role.OWNER


def test_throttling_reset_and_sign_up(db, settings, mailing, mailoutbox):
    visitor = Client()
    settings.OPEN_SIGN_UP = True
    User.objects.create_user("admin")
    assert Client().post("/sign-up/", ACCOUNT).status_code == 302
    visitor.post("/reset/", {"email": "guest@example.org"})
    form = visitor.get(re.search(r"https://caudal.example.org(/reset/\S+)", mailoutbox[0].body)[1]).url
    visitor.post(form, {"new_password1": "another long phrase", "new_password2": "another long phrase"})
    assert User.objects.get(username="guest").check_password("another long phrase")
    tries = [*["wrong"] * 5, "another long phrase"]
    assert [visitor.post("/login/", {"username": "guest", "password": one}).status_code for one in tries] == [
        200
    ] * 4 + [429] * 2


def test_compare_restore_and_comment(client, make):
    design = make("la-gloria-2-renozzle")
    save(client, design, design_flow_lps="38", ground="0;1\n300;2")
    page = client.get(f"/designs/{design.pk}/compare/?a=1&b=2")
    changed = {row[0]: row[1:] for row in page.context["tables"][0].rows}
    assert changed.keys() == {"Design flow", "Ground profile", "Nozzles chosen"} and changed["Design flow"] == (
        "42.27 L/s",
        "38 L/s",
    )
    assert len(page.context["figures"][0].traces) == 2
    client.post(f"/revisions/{design.revisions.get(number=1).pk}/restore/")
    assert design.revisions.get(number=3).document == design.revisions.get(number=1).document
    assert "Looks right" in text(client.post(f"/designs/{design.pk}/comment/", {"text": "Looks right"}, follow=True))


def test_a_shared_link_shows_its_own_revision_until_revoked_or_binned(client, make):
    design = make("citrus-64")
    client.post(f"/revisions/{design.newest().pk}/share/")
    link = design.newest().links.get()
    save(client, design, inlet__pressure_m="30")
    assert "19.26 m" in text(Client().get(link.get_absolute_url()))
    client.post(f"/bin/design/{design.pk}/put/")
    assert Client().get(link.get_absolute_url()).status_code == client.get(design.get_absolute_url()).status_code == 404
    assert client.post(f"/bin/design/{design.pk}/take/", follow=True).status_code == 200
    client.post(f"/links/{link.pk}/revoke/")
    assert Client().get(link.get_absolute_url()).status_code == 404
    assert client.post(f"/bin/design/{design.pk}/delete/").status_code == 404
    client.post(f"/bin/design/{design.pk}/put/")
    client.post(f"/bin/design/{design.pk}/delete/")
    assert not Design.objects.exists()


def test_names_stay_text_on_every_page(client, workspace, make):
    model = {"name": NASTY, "source": NASTY, "k": 28, "nozzles_mm": [3, 5, 7], "wetted_diameter_m": 20}
    design = make(
        "la-gloria-2-renozzle",
        name=NASTY,
        notes=NASTY,
        package={"sprinklers": [NASTY]},
        catalogue={"sprinklers": [model]},
    )
    project = client.post(
        f"/workspaces/{workspace.pk}/new-project/", {"name": NASTY, "client": "Agrícola " + NASTY}
    ).url
    client.post(f"/designs/{design.pk}/rename/", {"name": NASTY + "2", "project": workspace.projects.get().pk})
    client.post(f"/designs/{design.pk}/comment/", {"text": NASTY})
    pages = [f"/designs/{design.pk}/{tab}" for tab in ("", "history/", "compare/", "surveys/", "sweeps/")]
    for url in [*pages, project, "/search/?q=agrícola", f"/workspaces/{workspace.pk}/activity/"]:
        response = client.get(url)
        assert b"&lt;script&gt;alert" in response.content and not re.search(
            rb'<script>|<a href="//x', response.content
        ), url
        assert (
            "script-src" not in response["Content-Security-Policy"]
            and "default-src 'self'" in response["Content-Security-Policy"]
        )
    assert client.get(f"/designs/{design.pk}/export.json")["Content-Disposition"].endswith(
        '"1-1-a-href-x-link-a-script-alert-1-script-2.json"'
    )


def test_lists_make_the_same_queries_for_10_designs_as_for_1000(client, workspace, owner):
    script, project, counts = bearer(client), workspace.projects.create(name="North"), []
    for more in (10, 990):
        same = {
            "workspace": workspace,
            "project": project,
            "kind": "pivot",
            "updated": timezone.now(),
            "updated_by": owner,
        }
        Design.objects.bulk_create(Design(name=f"Pivot {number}", **same) for number in range(more))
        with CaptureQueriesContext(connection) as queries:
            pages = [client.get(url) for url in ("/", "/search/?q=pivot", workspace.get_absolute_url())]
            assert all(
                page.status_code == 200 for page in [*pages, script.get(f"/api/workspaces/{workspace.pk}/designs")]
            )
        counts.append(len(queries))
    assert counts[0] == counts[1]
    pages = [script.get(f"/api/workspaces/{workspace.pk}/designs?page={number}").json() for number in range(1, 11)]
    assert pages[0]["count"] == len({one["id"] for page in pages for one in page["items"]}) == 1000


def test_the_api_from_a_design_to_a_sweep(client, workspace):
    script = bearer(client)

    def send(method, path, **body):
        return getattr(script, method)(f"/api{path}", body, content_type="application/json")

    document = cases.document("la-gloria-1")
    path = f"/designs/{send('post', f'/workspaces/{workspace.pk}/designs', document=document).json()['id']}"
    assert script.get(f"/api{path}/result").json()["outlets"][-1]["pressure_m"] == approx(31.928, abs=0.001)
    assert [send("put", path, document=document | {"name": name}, base=1).status_code for name in "AB"] == [200, 409]
    assert send("post", "/solve", document=document | {"frction": 1}).json()["detail"][0]["key"] == "frction"
    assert send("post", "/solve", **document).json()["detail"][0]["key"] == "document"
    sweep = send("post", f"{path}/sweeps", vary={"inlet.pressure_m": "42.184,50"}).json()["id"]
    work.work_once()
    assert script.get(f"/api/sweeps/{sweep}/rows").json()["items"][0]["results"]["min_pressure_m"] == approx(
        31.928, abs=0.001
    )
    assert client.get("/api/workspaces").status_code == 401


def test_an_earlier_revision_downloads_as_it_was(client, make):
    design = make("citrus-64")
    save(client, design, inlet__pressure_m="30")
    assert client.get(f"/designs/{design.pk}/export.json?revision=1").json()["inlet"] == {"pressure_m": 20}
    assert b"19.256" in client.get(f"/designs/{design.pk}/report.csv?revision=1").content
    assert client.get(f"/designs/{design.pk}/report.csv?revision=3").status_code == 404


def test_only_an_empty_project_or_workspace_can_be_deleted(client, workspace, make):
    design, project = make("citrus-64"), workspace.projects.create(name="North")
    Design.objects.update(project=project)
    assert "designs first" in text(client.post(f"/bin/project/{project.pk}/put/", follow=True))
    for kind, thing in (("design", design), ("project", project)):
        client.post(f"/bin/{kind}/{thing.pk}/put/")
    assert "Only an empty" in text(client.post(f"/workspaces/{workspace.pk}/delete/", follow=True))
    for kind, thing in (("design", design), ("project", project)):
        client.post(f"/bin/{kind}/{thing.pk}/delete/")
    assert "not in a workspace yet" in text(client.post(f"/workspaces/{workspace.pk}/delete/", follow=True))


def test_a_design_binned_during_an_edit_keeps_what_was_typed(client, make):
    design = make("citrus-64")
    typed = shown(client, design) | {"inlet__pressure_m": "33"}
    client.post(f"/bin/design/{design.pk}/put/")
    page = client.post(design.get_absolute_url(), typed)
    assert page.status_code == 409 and 'value="33"' in text(page) and design.revisions.count() == 1


def test_a_design_started_in_a_project_is_found_whatever_the_accents(client, workspace):
    project = workspace.projects.create(name="North", client="Pérez")
    sizes = {"name": "Tomate Ñandú (1+1)", "length_m": "200", "design_flow_lps": "20"}
    client.post(f"/workspaces/{workspace.pk}/new-pivot/?project={project.pk}", sizes)
    found = [
        len(client.get("/search/", {"q": word}).context["page"]) for word in ("nandu", "ÑANDÚ", "perez", "(1+1", "[")
    ]
    assert found == [1, 1, 1, 1, 0]
