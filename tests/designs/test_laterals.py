"""The lateral page and the quick calculator."""

import pytest
from pytest import approx

from designs.accounts.models import Preferences
from designs.models import Design
from tests.hydraulics.test_drip import ANSWERS
from tests.pages import Form, errors, preview, save, text


@pytest.mark.parametrize(("name", "bore", "quick", "exact", "passing"), ANSWERS)
def test_case_on_the_page(client, make, name, bore, quick, exact, passing):
    page = client.get(make(f"drip-{name}").get_absolute_url())
    trial = next(one for one in page.context["result"].trials if one.bore_mm == bore)
    assert [*trial.quick[:4], *trial.exact[:4]] == approx(quick + exact, abs=0.0006)
    assert text(page).count("✓ Passes") == len(passing) and f"<td>{exact[2]:.2f}</td>" in text(page)


def test_every_question_can_be_asked_and_saved(client, make):
    design = make("drip-gentle-fall")
    asked = dict.fromkeys(["longest_run", "two_bores", "feed_point", "ask_flush", "ask_extension", "ask_block"], "on")
    asked |= {"extension__inlet_pressure_m": "11", "extension__added_count": "20", "both_sides": "on"}
    save(client, design, block__rows="10", block__row_spacing_m="2,5", **asked)
    assert design.newest().document["block"] == {"rows": 10, "row_spacing_m": 2.5, "sides": 2}
    page = text(client.get(design.get_absolute_url()))
    titles = ["The longest run", "Two bores in one", "The best feed point", "Flushing", "Manifold sizes", "After"]
    assert all(title in page for title in titles)


def test_a_catalogue_dripper_and_tubes(client, make):
    design = make("drip-level")
    save(client, design, tubes=["Drip tube, 16 mm bore", "Drip tube, 28 mm bore"])
    assert [one.bore_mm for one in preview(client, design).context["result"].trials] == [16, 28]
    save(client, design, dripper="Netafim UniRam 3.5 L/h")
    assert "works from 5.00 m to 40.00 m" in text(client.get(design.get_absolute_url()))
    assert "required" in errors(preview(client, design, dripper=""))["emitter__flow_lph"]


def test_the_calculator_reads_its_url_and_saves_to_a_workspace(client, workspace):
    page = client.get("/drip/?slope_percent=-3")
    assert page.context["result"].recommended.bore_mm == 13.2 and not Design.objects.exists()
    assert client.post("/drip/", dict(Form(page).data) | {"workspace": workspace.pk + 1}).status_code == 404
    client.post("/drip/", Form(page).data)
    assert workspace.designs.get().newest().document["slope_percent"] == -3
    assert "not a number" in errors(client.get("/drip/?count=many"))["count"]


def test_the_calculator_shows_an_address_in_the_readers_units_and_names_what_it_left_out(client, owner):
    Preferences.objects.create(user=owner, system="us")
    page = client.get("/drip/?count=222&spacing_m=0.3048&slope=-5")
    sent = Form(page).data
    assert (sent["count"], sent["spacing_m"]) == (["222"], ["1"]) and "left out: slope." in text(page)
    in_inches = client.get("/drip/", sent | {"spacing_m": '18"'})
    assert in_inches.context["result"].lateral.spacing == approx(0.4572)
