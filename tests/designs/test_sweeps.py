"""Sweeps on the site, with the work done in the test's own thread."""

import csv
import io
from datetime import timedelta

import pytest
from django.contrib.auth.models import User
from django.db.models import F
from django.utils import timezone
from pytest import approx

from catalogue.models import library
from designs.accounts.models import Preferences
from designs.models import Design
from designs.services import copy_design
from designs.sweeps import work
from designs.sweeps.inputs import names_for, offered_keys, value_now
from designs.sweeps.models import Chunk, Sweep
from designs.sweeps.services import progress, start_sweep
from designs.workspaces.services import create_workspace
from hydraulics.sweep.axes import Axis
from hydraulics.sweep.engine import Plan
from tests.pages import errors, preview, save, text


def finish():
    while work.work_once():
        pass


def go_stale():
    Chunk.objects.update(heartbeat=F("heartbeat") - timedelta(minutes=1))


@pytest.fixture
def large(make, owner):
    """Three chunks."""
    return start_sweep(make("citrus-64").newest(), [Axis("inlet.pressure_m", (), 20, 40, 40_000)], False, owner)


def test_from_the_form_to_the_best_row_in_us_units(client, owner, make):
    Preferences.objects.create(user=owner, system="us")
    url = f"/designs/{make('la-gloria-1').pk}/sweeps/new/"
    data = {
        "base": 1,
        "key0": "inlet.pressure_m",
        "values0": "40:70:31",
        "key1": "pipes.*.inner_diameter_mm",
        "values1": "5,782; 6.4 8",
    }
    assert "not a number" in errors(client.post(url, data | {"values1": "6; wide"}))["values1"]
    assert "93 configurations, in about" in text(client.post(url, data | {"start": 5})) and not Sweep.objects.exists()
    url = client.post(url, data | {"start": 93}).url
    finish()
    query = "?sort=inlet_pressure_m&way=less&limit0=min_pressure_m&least0=45&limit1=axis1&most1=6.4"
    page = client.get(url + query)
    number, cells = page.context["rows"][0]
    assert cells[:2] == ["60.0", "6.400"] and [one.key for one in page.context["figures"]] == [
        "lines",
        "heat",
        "pareto",
    ]
    rows = list(csv.DictReader(io.StringIO(client.get(f"{url}rows.csv{query}").getvalue().decode())))
    assert len(rows) == page.context["page"].paginator.count == 13
    assert float(rows[0]["min_pressure_m"]) == approx(31.928, abs=0.001)
    assert "45.4 psi" in text(client.post(f"{url}rows/{number}/open/", follow=True)) and Design.objects.count() == 2


def test_a_sweep_of_drippers_and_one_with_no_solution(client, owner, make):
    revision, names = make("drip-level").newest(), ["Netafim Aries 1.6 L/h", "Netafim Aries 8.4 L/h"]
    sweep = start_sweep(revision, [Axis("dripper", names), Axis("count", [50, 150, 15_000])], False, owner)
    hopeless = start_sweep(revision, [Axis("count", [15_000])], False, owner)
    assert "0 of 6 rows" in text(client.get(sweep.get_absolute_url()))
    finish()
    assert all(word in text(client.get(sweep.get_absolute_url())) for word in ("✗ Fails", "far too long", names[1]))
    assert "far too long" in text(client.get(hopeless.get_absolute_url()))


def test_the_time_left_follows_the_pace(client, large):
    for index, ago in enumerate((20, 0)):
        work.work_once()
        large.chunks.filter(index=index).update(finished=timezone.now() - timedelta(seconds=ago))
    assert progress(large)["seconds_left"] == approx(20, rel=0.25)
    assert " left" in text(client.get(f"/sweeps/{large.pk}/progress/"))


def test_cancel_and_resume(client, large):
    work.work_once()
    client.post(f"/sweeps/{large.pk}/cancel/")
    assert not work.work_once() and "16,384 of 40,000" in text(client.get(large.get_absolute_url()))
    client.post(f"/sweeps/{large.pk}/resume/")
    finish()
    assert client.get(f"/sweeps/{large.pk}/progress/")["HX-Refresh"] and large.chunks.count() == 3


def test_a_small_sweep_is_served_before_another_workspaces_many(owner, large):
    for _ in range(3):
        start_sweep(large.revision, [Axis(**axis) for axis in large.axes], False, owner)
    work.work_once()
    other = User.objects.create_user("other")
    design = copy_design(large.revision.design, create_workspace("Theirs", other), "Small", other)
    small = start_sweep(design.newest(), [Axis("inlet.pressure_m", [20])], False, other)
    assert work.claim().sweep == small


def test_a_stale_chunk_is_taken_over_and_written_once(large):
    slow = work.claim()
    go_stale()
    second = work.claim()
    work.run(slow)
    assert second.index == slow.index and not large.chunks.exclude(finished=None).exists()
    work.run(second)
    assert large.chunks.exclude(finished=None).count() == 1


def test_a_chunk_that_keeps_dying_stops_the_sweep(large):
    for _ in range(work.MOST_ATTEMPTS):
        assert work.claim().index == 0
        go_stale()
    assert work.claim() is None and Sweep.objects.get().state == "failed"


def test_the_ready_made_studies(client, make):
    assert "1407" in text(client.get("/studies/citrus/"))
    own = client.get("/studies/citrus/?row_spacing_m=8&first_row_m=10&drop_offset_m=1,5&counts=20 40")
    assert [row[1] for row in own.context["study"].runs.rows[::3]] == [83.5, 163.5]

    design = make("la-gloria-2-renozzle")
    circle = {
        "field_is": "radials",
        "circle__radials": "0;0;100\n0;350;104\n180;0;100\n180;350;97",
        "circle__gun_sectors": "30;60",
    }
    pump = {"known": "pump", "inlet__pump__name": "Generic pump, 65 L/s at 55 m", "inlet__pump__lift_m": "20"}
    save(client, design, **circle, **pump)
    page = client.get(design.get_absolute_url())
    # North is highest, but at 30° the gun draws the pump down its curve.
    assert page.context["result"].circle.worst == 3 and "Energy a turn" in text(page)
    assert "Row 2" in errors(preview(client, design, circle__radials="0;0;1\n400;0;1"))["circle__radials"]
    costs = {
        "ask_cost": "on",
        "economics__pipes": "147;26\n198;45",
        "economics__hours_a_year": "3000",
        "economics__tariff": "0,2",
    }
    save(client, design, apply="least_cost", **costs)
    assert [pipe["inner_diameter_mm"] for pipe in design.newest().document["pipes"]][::8] == [198, 147]


def test_pipe_is_priced_by_the_foot_in_us_units_and_thousands_are_never_decimals(client, owner, make):
    Preferences.objects.create(user=owner, system="us")
    design, costs = make("la-gloria-1"), {"ask_cost": "on", "economics__tariff": "0.1"}
    found = errors(preview(client, design, **costs, economics__pipes="8; 1,250", economics__hours_a_year="2,000"))
    assert "1250 or 1.250" in found["economics__pipes"] and "2000 or 2.000" in found["economics__hours_a_year"]
    save(client, design, **costs, economics__pipes="8; 30.48", economics__hours_a_year="2000")
    assert design.newest().parsed.economics.pipes[0].price == approx(100)


def test_every_input_that_the_page_offers_can_be_swept(make):
    fitted = {"inlet": {"pump": {"name": "Generic pump, 65 L/s at 55 m"}}, "riser": {"height_m": 3}}
    block = {"rows": 3, "row_spacing_m": 2}
    for design in (make("la-gloria-2", **fitted), make("drip-level", block=block), make("three-regulators")):
        content = design.newest().parsed
        for key in set(offered_keys(content)) - {"outer.from_span", "design_flow_lps", "friction"}:
            values = names_for(key)[:1] or [value_now(content.document(), key) or (0.01 if "rough" in key else 25)]
            assert Plan(content, [Axis(key, values)], library=library).solve_chunk(0).values.shape == (10, 1), key
