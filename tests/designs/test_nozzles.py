"""Nozzle packages on the pivot page."""

import pytest
from pytest import approx

from catalogue.models import Entry, offered
from designs.models import Design
from hydraulics.analysis import analyse
from tests import cases
from tests.pages import errors, preview, save, send_again, shown, text, upload


def nozzles(design):
    return [(one.sprinkler, one.nozzle_mm) for one in design.newest().parsed.outlets]


def lock(**row):
    return {"locks": ["n1"], **{f"locks__n1__{key}": value for key, value in row.items()}}


@pytest.fixture
def design(make):
    return make("la-gloria-2-renozzle")


def test_nozzles_follow_the_pressure_unless_they_are_kept(client, design):
    first = nozzles(design)
    save(client, design, nozzles="keep", inlet__pressure_m="35")
    assert nozzles(design) == first and shown(client, design)["nozzles"] == ["keep"]
    save(client, design, nozzles="choose")
    assert nozzles(design) != first
    assert analyse(design.newest().parsed).solution.inlet_flow == approx(0.04227, rel=0.01)
    save(client, design, nozzles="none")
    assert set(nozzles(design)) == {(None, None)} and "catalogue" not in design.newest().document


def test_changing_one_outlet_with_the_rest_kept(client, design):
    expected = nozzles(design)
    expected[20] = ("70CSPH", approx(15 / 64 * 25.4))
    save(client, design, nozzles="keep", **lock(outlet="21", sprinkler="70CSPH", nozzle="15/64"))
    assert nozzles(design) == expected and shown(client, design)["locks__0__nozzle"] == ["#15"]
    save(client, design, nozzles="choose", design_flow_lps="38")
    assert nozzles(design)[20] == expected[20]
    save(client, design, locks=None)
    assert nozzles(design)[20][0] != "70CSPH"


@pytest.mark.parametrize(
    ("row", "field", "reason"),
    [
        ({"outlet": "99", "plugged": "on"}, "outlet", "1 to 51"),
        ({"outlet": "3", "sprinkler": "70CSPH", "nozzle": "#40"}, "nozzle", "from #14 to #26"),
        ({"outlet": "3", "sprinkler": "70CSPH", "nozzle": "big"}, "nozzle", "from #14 to #26"),
        ({"outlet": "3"}, "sprinkler", "Choose a model"),
    ],
)
def test_a_bad_lock(client, design, row, field, reason):
    assert reason in errors(preview(client, design, **lock(**row)))[f"locks__n1__{field}"]


def test_renozzling_replaces_listed_flows(client, make):
    design = make("la-gloria-2", design_flow_lps=42)
    allowed = {"package__sprinklers": ["14070WH-BN", "30WH/30WSH"], "package__end_guns": ["85EWPSH-BN"]}
    save(client, design, nozzles="all", **allowed)
    assert {name for name, _ in nozzles(design)} == {"14070WH-BN", "30WH/30WSH", "85EWPSH-BN"}


def test_a_changed_entry_moves_no_number_until_the_design_is_updated(client, design):
    before = analyse(design.newest().parsed).as_json()
    entry = Entry.objects.get(name="14070WH-BN")
    entry.hold(entry.spec.model_copy(update={"k": 25.0}))
    entry.save()
    save(client, design, notes="Edited after the change")
    page = client.get(design.get_absolute_url())
    assert "14070WH-BN: K: 29.08 → 25" in text(page) and page.context["result"].as_json() == before
    page = client.post(f"/designs/{design.pk}/update-catalogue/", follow=True)
    assert not page.context["stale_entries"] and page.context["result"].as_json() != before
    assert page.context["result"].solution.inlet_flow == approx(0.04227, rel=0.01)


def test_a_dealers_chart_with_an_unknown_model_name(client, make):
    design = make("la-gloria-1")
    chart = cases.table("la-gloria-1-dispiv").replace(b"70CWH-BN", b"Rain 70 CWH BN")
    asked = upload(client, f"/designs/{design.pk}/chart/", chart, throw_m="24.6888")
    assert "“Rain 70 CWH BN” in the chart is" in text(asked) and not asked.context["form"].is_valid()
    compared = send_again(client, asked)
    assert compared.context["form"].comparison.theirs.evenness.cu == approx(0.959, abs=0.0005)
    send_again(client, compared, accept="theirs")
    design.refresh_from_db()
    assert nozzles(design)[13] == ("70CWH-BN", 7.9375)
    before = design.newest().document
    save(client, design, name="Other")
    assert design.newest().document == before | {"name": "Other"}


@pytest.mark.parametrize("cover", ["full", "citrus"])
def test_a_new_pivot_works_with_any_shipped_sprinkler(client, workspace, cover):
    names = [name for name, one in offered("sprinklers").items() if one.role == "sprinkler"]
    for name in [*names[::4], *(name for name in names if name.startswith(("Generic", "Nelson", "Senninger")))]:
        data = {"name": name, "length_m": "300", "design_flow_lps": "30", "sprinkler": name, "cover": cover}
        client.post(f"/workspaces/{workspace.pk}/new-pivot/", data)
        result = analyse(Design.objects.order_by("pk").last().newest().parsed)
        assert {model.name for model in result.machine.models if model} == {name}
        assert "regulator_flow_range" not in cases.codes(result)
        if cover == "full":
            assert result.solution.inlet_flow == approx(0.03, rel=0.01) and result.evenness.cu > 0.93, name


@pytest.mark.parametrize("mode", ["choose", "keep"])
def test_a_locked_outlet_still_gets_its_regulator(client, make, mode):
    package = {"sprinklers": ["Generic rotator"], "regulators": ["Senninger PSR-2"]}
    design = make("la-gloria-2-renozzle", package=package, every_outlet={"regulator_m": 10})
    save(client, design, nozzles=mode, **lock(outlet="21", sprinkler="Generic rotator", nozzle="30"))
    assert design.newest().parsed.outlets[20].regulator == "Senninger PSR-2"


def test_a_lock_takes_a_size_and_the_only_model_allowed(client, make):
    design = make("la-gloria-2-renozzle", package={"sprinklers": ["Generic rotator"]}, every_outlet={"regulator_m": 10})
    save(client, design, **lock(outlet="21", nozzle="6.35"))
    outlet = design.newest().parsed.outlets[20]
    assert (outlet.sprinkler, outlet.nozzle_mm, outlet.locked) == ("Generic rotator", 6.35, True)
