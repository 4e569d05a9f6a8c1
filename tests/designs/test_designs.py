"""Copy, rename, archive, import and export, and the first account."""

import json

import pytest
from django.contrib.auth.models import User

from designs.accounts.first_run import setup_path
from designs.models import Design
from designs.workspaces.services import create_workspace
from tests import cases
from tests.pages import errors, text, upload


def import_file(client, workspace, content):
    return upload(client, f"/workspaces/{workspace.pk}/import/", content, "design.json")


@pytest.mark.parametrize("name", ["la-gloria-3", "sugar-cane", "three-regulators"])
def test_a_file_comes_out_as_it_went_in(client, workspace, name):
    page = import_file(client, workspace, cases.path(name).read_text().encode("utf-16"))
    assert json.loads(client.get(f"{page.url}export.json").content) == cases.document(name)


def test_a_bad_file_imports_nothing(client, workspace):
    response = import_file(client, workspace, json.dumps(cases.document("citrus-64", frction="x")).encode())
    assert "Did you mean “friction”?" in errors(response)["file"]
    assert not Design.objects.exists()


def test_copy_rename_and_archive(client, workspace, make):
    design = make("citrus-64")
    copy = client.post(f"/designs/{design.pk}/copy/", {"name": "Twin", "workspace": workspace.pk}).url
    client.post(f"{copy}rename/", {"name": 'Año "2"\r\n/../x'})
    exported = client.get(f"{copy}export.json")
    assert exported["Content-Disposition"] == "attachment; filename*=utf-8''A%C3%B1o-2-x.json"
    assert json.loads(exported.content) == cases.document("citrus-64", name='Año "2"\r\n/../x')

    client.post(f"/designs/{design.pk}/archive/", follow=True)
    assert design.name not in text(client.get(workspace.get_absolute_url()))
    assert design.name in text(client.get(f"{workspace.get_absolute_url()}?archived"))
    client.post(f"/designs/{design.pk}/unarchive/")
    assert design.name in text(client.get(workspace.get_absolute_url()))


def test_a_copy_cannot_go_into_someone_elses_workspace(client, make):
    other = create_workspace("Theirs", User.objects.create_user("outsider"))
    response = client.post(f"/designs/{make('citrus-64').pk}/copy/", {"name": "Twin", "workspace": other.pk})
    assert "workspace" in errors(response) and not other.designs.exists()


def test_a_revision_never_changes(make):
    with pytest.raises(ValueError, match="never changes"):
        make("citrus-64").newest().save()


def test_the_setup_link_works_once(db, client):
    link = setup_path()
    front = text(client.get("/"))
    assert "terminal" in front and link not in front
    account = {"username": "admin", "password1": "a long phrase", "password2": "a long phrase", "system": "metric"}
    assert client.post("/setup/wrong/", account).status_code == 404
    assert "La Gloria 1" in text(client.post(link, account, follow=True))
    assert client.post(link, account | {"username": "second"}).status_code == 404
    assert User.objects.get().is_superuser and setup_path() is None
