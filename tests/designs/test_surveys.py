"""Surveys on the site."""

from pytest import approx

from designs.examples import create_examples, read_examples
from designs.surveys.models import Survey
from tests.irrigation_site.test_survey_files import CLEAN, delimited, xlsx
from tests.pages import errors, save, send_again, text, upload


def new(design):
    return f"/designs/{design.pk}/surveys/new/"


def test_an_upload_is_previewed_corrected_and_kept(client, make):
    content = xlsx({"May": CLEAN[:3], "June": [["line", "distance", "depth_mm"], *CLEAN[1:]]})
    preview = upload(client, new(make("la-gloria-1")), content, "../año.xlsx", base=1)
    preview = send_again(client, preview, sheet="June", accept="")
    assert "has no unit" in errors(preview)["__all__"] and not Survey.objects.exists()
    page = client.get(send_again(client, preview, unit_distance="m", timer_percent="50", accept="").url)
    assert page.context["result"].overall[:2] == (7, 1) and "corrected by the test" in text(page)
    assert client.get(f"{page.wsgi_request.path}original/").content == content

    url = page.wsgi_request.path
    assert "reason" in errors(client.post(f"{url}exclude/", {"can": 1}))
    page = client.post(f"{url}exclude/", {"can": 1, "reason": "Under a <drip>"}, follow=True)
    assert (
        page.context["result"].overall.readings == 6
        and "With the excluded cans" in text(page)
        and b"&lt;drip" in page.content
    )
    assert client.post(f"{url}exclude/", {"restore": 1}, follow=True).context["result"].overall.readings == 7


def test_flows_typed_with_no_header_and_a_prediction(client, make):
    typed = "\n".join(
        f"{x} {q}".replace(".", ",") for x, q in [(100, 0.08), (199, 0.16), (301, 0.1), (400, 0.32), (499, 0.39)]
    )
    preview = client.post(new(make("sugar-cane")), {"paste": typed, "kind": "flows", "base": 1})
    page = client.get(f"{send_again(client, preview, accept='').url}?distance=20")
    assert page.context["result"].faults == {98: "partly_blocked"} and "outside the measured range" in text(page)


def test_volume_and_time_with_the_nozzles_seen(client, make):
    rows = [["Distance (m)", "Volume (L)", "Time (s)", "Nozzle"], [14.9, 6, 60, "7/64"], [22.6, 9, 60, "#8"]]
    preview = upload(client, new(make("la-gloria-2-renozzle")), delimited(rows), base=1)
    page = client.get(send_again(client, preview, accept="").url)
    assert page.context["result"].readings.value == approx([1e-4, 1.5e-4])
    assert page.context["figures"][-1].traces[-1]["y"] == approx([2.778125, 3.175])


def test_the_examples_surveys_and_saving_a_calibration(client, owner):
    create_examples(read_examples(), owner)
    for survey in Survey.objects.all():
        assert client.get(survey.get_absolute_url()).context["figures"]
        assert ("synthetic" in survey.name) == (survey.kind == "cans")
    survey = Survey.objects.get(revision__design__name="La Gloria 1")
    design, url = survey.revision.design, survey.get_absolute_url()
    assert "✗ over 2.0%" in text(client.get(f"{url}?threshold_percent=2&method=citrus&fit_inlet=on"))
    client.post(f"{url}calibrate/")
    assert {pipe["hazen_williams_c"] for pipe in design.revisions.get(number=2).document["pipes"]} == {128.4}
    save(client, design, spans__0__inner_diameter_mm="200")
    assert "pipes have changed" in text(client.post(f"{url}calibrate/", follow=True))


def test_slips_in_a_can_test_are_caught_in_the_preview(client, make):
    url, rows = new(make("la-gloria-1")), [["Distance (m)", "A (mL)", "B (mL)", "Wind"]]
    rows += [[10 * n, 200, 210, 1] for n in range(1, 20)]
    sent = {"base": 1, "can_diameter_mm": "160"}
    assert "Row 21: 2000.0 m is far" in errors(upload(client, url, delimited([*rows, [2000, 9, 9]]), **sent))["__all__"]
    in_feet = [rows[0], *([3.28 * row[0], *row[1:]] for row in rows[1:])]
    assert "past the end of the pipe" in errors(upload(client, url, delimited(in_feet), **sent))["__all__"]
    assert "disagree" in errors(upload(client, url, delimited(rows), can_area_cm2="50", **sent))["can_area_cm2"]
    page = text(upload(client, url, delimited(rows), base=1, can_diameter_mm="16", timer_percent="100"))
    assert all(words in page for words in ("more than was pumped", "Volume: B (mL), C (mL)", "“Wind”"))


def test_only_a_can_test_takes_a_baseline(client, make):
    url = new(make("la-gloria-1"))
    for header in ("Depth (mm)", "Pressure (m)"):
        send_again(
            client, upload(client, url, delimited([["Distance (m)", header], [50, 40], [99, 38]]), base=1), accept=""
        )
    cans, gauges = Survey.objects.order_by("pk")
    client.post(f"/surveys/{gauges.pk}/edit/", {"name": "Renamed", "baseline": cans.pk})
    gauges.refresh_from_db()
    assert (gauges.name, gauges.baseline) == ("Renamed", None)
