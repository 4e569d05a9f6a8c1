"""The catalogue: what ships, who edits it, and how tables get in and out."""

import pytest
from django.contrib.admin.models import LogEntry
from django.contrib.auth.models import Group
from pytest import approx

from catalogue import loading, shipped
from catalogue.models import MODELS, Entry, library, offered
from designs.accounts.models import Preferences
from tests import cases
from tests.pages import Form, errors, send_again, text, upload

SPRINKLERS = "/admin/catalogue/sprinkler/"
FIT = {"name": "Fitted", "source": "A maker's table", "role": "sprinkler", "pattern": "elliptical", "scale": "64"}


@pytest.fixture
def editor(owner):
    owner.groups.add(Group.objects.get(name="Catalogue editors"))
    Preferences.objects.create(user=owner, system="us")
    return owner


def edit(client, name, **changes):
    url = f"{SPRINKLERS}{Entry.objects.get(name=name).pk}/change/"
    return client.post(url, dict(Form(client.get(url), "sprinkler_form").data) | changes)


def test_what_ships(db):
    sprinklers = library("sprinklers")
    assert sum("Cisneros Pérez" in one.source for one in sprinklers.values()) == 42
    wobbler = sprinklers["Senninger i-Wob2 (UP3 nozzles)"]
    radii = [wobbler.wetted_radius(wobbler.coefficient(wobbler.size_of(n)) * 7.0307**0.5) for n in (12, 26)]
    assert radii == approx([6.25, 8.7], abs=0.001)
    assert "before ordering" in wobbler.source and sprinklers["Generic rotator"].generic
    assert len(library("drippers")) == 13 and len(library("regulators")) == 2


def test_an_upgrade_corrects_only_what_no_one_has_touched(client, editor):
    edit(client, "70CSPH", value_k="27")
    Entry.objects.filter(name="30H-7").delete()
    loading.load(
        lambda shelf: {name: one.model_copy(update={"price": 9.0}) for name, one in shipped.library(shelf).items()}
    )
    now = library("sprinklers")
    assert (now["70CSPH"].k, now["70CSPH"].price, now["30H-20"].price) == (27, None, 9)
    assert "30H-7" not in now


def test_an_edit_changes_one_value_and_is_logged(client, editor):
    before = Entry.objects.get(name="Generic rotator").values
    assert edit(client, "Generic rotator", value_max_pressure_m="50,5").status_code == 302
    assert Entry.objects.get(name="Generic rotator").values == before | {"max_pressure_m": approx(50.5 * 0.70307)}
    assert LogEntry.objects.get().change_message == "Most pressure: 40 → 50.5 psi"


@pytest.mark.parametrize(
    ("field", "value", "reason"),
    [("k", "x", "not a number"), ("nozzles_mm", "9 to 2", "List the nozzles"), ("max_flow_lps", "1", "below the lower")]
    + [("source", "", "required"), ("name", "30H-7", "already has"), ("wetted_diameter_m", "2000", "984.25 ft")],
)
def test_a_bad_value_is_shown_beside_its_field(client, editor, field, value, reason):
    response = edit(client, "70CSPH", **{f"value_{field}": value})
    assert reason in response.context["adminform"].form.errors[f"value_{field}"][0]


def test_only_editors_may_edit(client, owner):
    for page in ("", "add/", "fit/", "import/", "export/"):
        assert client.get(SPRINKLERS + page, follow=True).status_code == 403
    found = text(client.get("/catalogue/?q=UNIRAM 2.3"))
    assert "Netafim UniRam 2.3 L/h" in found and "Aries" not in found


def test_every_entry_has_a_page(client, editor):
    for entry in Entry.objects.all():
        assert entry.spec.source in text(client.get(entry.get_absolute_url()))


def test_the_fit_to_a_makers_table_is_shown_before_it_is_saved(client, editor):
    preview = upload(client, f"{SPRINKLERS}fit/", cases.table("maker-table-14070WH"), accept="", **FIT)
    assert all(value in text(preview) for value in ("27.43", "73.288 ft", "0.9122 ft per gpm"))
    assert len(preview.context["figures"]) == 2 and "Fitted" not in library("sprinklers")
    send_again(client, preview, accept="")
    fitted = library("sprinklers")["Fitted"]
    assert [fitted.number(size) for size in fitted.nozzles_mm] == ["#10", "#11", "#12", "#13", "#16", "#17"]
    assert fitted.wetted_radius(10 * 0.0630902e-3) == approx((73.288 + 9.122) * 0.1524, abs=0.001)


def test_a_column_with_no_unit_or_an_unknown_name_is_asked_about(client, editor):
    table = cases.table("maker-table-14070WH").replace(b"pressure_psi", b"pressure").replace(b"flow_gpm", b"Output")
    preview = upload(client, f"{SPRINKLERS}fit/", table, **FIT)
    assert "“Flow”" in errors(preview)["__all__"]
    preview = send_again(client, preview, column_flow="3", unit_flow="gpm")
    assert "“pressure” has no unit" in errors(preview)["__all__"]
    assert "27.43" in text(send_again(client, preview, unit_pressure="psi"))


@pytest.mark.parametrize("shelf", MODELS)
@pytest.mark.parametrize("system", ["metric", "us"])
def test_an_export_imports_with_no_change(client, editor, shelf, system):
    Preferences.objects.update(system=system)
    url = f"/admin/catalogue/{MODELS[shelf]._meta.model_name}/"
    preview = upload(client, f"{url}import/", client.get(f"{url}export/").content)
    assert preview.context["form"].outcomes() == [(name, "No change") for name in library(shelf)]


def test_an_import_lists_every_bad_row_and_takes_all_or_nothing(client, editor):
    url = "/admin/catalogue/regulator/"
    rows = ["Name;Least flow (gpm);Most flow (gpm)", "=Good;1;9", "Word;one;9", "Upside down;9;1", "=Good;1;8"]
    preview = client.post(f"{url}import/", {"paste": "\n".join(rows), "source": "A test"})
    refused = send_again(client, preview, accept="")
    assert [problem[:5] for problem in refused.context["form"].non_field_errors()] == ["Row 3", "Row 4", "Row 5"]
    assert len(library("regulators")) == 2
    preview = send_again(client, refused, paste="\n".join([*rows[:2], "Senninger PSR-2;0,5;16"]))
    assert "Most flow: 15 → 16 gpm" in text(preview)
    send_again(client, preview, accept="")
    assert library("regulators")["=Good"].source == "A test" and LogEntry.objects.count() == 2
    exported = client.get(f"{url}export/").content
    assert (
        b"\n'=Good," in exported
        and ("=Good", "No change") in upload(client, f"{url}import/", exported).context["form"].outcomes()
    )


def test_an_entry_in_use_is_retired_not_deleted(client, editor, make):
    make("la-gloria-2-renozzle", name="A client's secret")
    for name in ("70CWH-BN", "30H-7"):
        url = f"{SPRINKLERS}{Entry.objects.get(name=name).pk}/delete/"
        assert "secret" not in text(client.get(url))
        said = text(client.post(url, {"post": "yes"}, follow=True))
        assert ("was retired" in said, "deleted successfully" in said) == (name == "70CWH-BN", name == "30H-7")
    assert "70CWH-BN" in library("sprinklers").keys() - offered("sprinklers").keys()
    assert "30H-7" not in library("sprinklers")


def test_an_import_knows_a_name_in_any_case_and_says_what_it_did_not_read(client, editor):
    table = b"Name,Price,CV (%)\nnetafim aries 1.6 l/h,2,3"
    page = upload(client, "/admin/catalogue/dripper/import/", table)
    assert page.context["form"].outcomes() == [("Netafim Aries 1.6 L/h", "Price: – → 2")] and "“CV (%)”" in text(page)
