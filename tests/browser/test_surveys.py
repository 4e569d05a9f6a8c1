"""From an upload to the scatter plot to a calibrated revision."""

from playwright.sync_api import expect
from pytest import approx

from tests import cases
from tests.browser.steps import drawn, fact, follow, look, on_a_phone, press


def test_upload_to_calibrated_revision(page):
    follow(page, "La Gloria 3")
    follow(page, "Surveys")
    follow(page, "New survey")
    page.get_by_label("File").set_input_files(cases.ROOT / "examples/la-gloria-3-gauges.csv")
    page.get_by_label("Gauge accuracy").fill("0,5")
    press(page, "Preview")
    expect(page.get_by_text("Distance: A (ft); Pressure: B (psi)")).to_be_visible()
    press(page, "Save the survey")
    expect(fact(page, "MAPE")).to_contain_text("6.02%")
    assert len(drawn(page, "scatter")[0]["x"]) == 13
    assert drawn(page, "profile")[-1]["error_y"]["value"] == approx(0.5)
    look(page, "survey-gauges")
    press(page, "Save the calibrated design")
    expect(page.get_by_text("Saved as revision 2.")).to_be_visible()
    expect(page.get_by_label("C", exact=True).first).to_have_value("133.8")


def test_a_can_test_and_typing_on_a_phone(page):
    follow(page, "Low pressure on a slope (synthetic)")
    follow(page, "Surveys")
    follow(page, "Cans, outlet 100 blocked (synthetic)")
    expect(page.get_by_role("row", name="Dry,").first).to_contain_text("100")
    look(page, "survey-cans")
    on_a_phone(page)
    look(page, "survey-cans-phone")
    page.go_back()
    follow(page, "New survey")
    page.get_by_label("Or paste or type").fill("100 0,16\n200 0,31\n250 0,1\n300 0,47\n350 0,55")
    page.get_by_label("The readings are").select_option("flows")
    press(page, "Preview")
    look(page, "survey-new-phone")
    press(page, "Save the survey")
    expect(page.get_by_role("row", name="Blocked").first).to_contain_text("250.0")
    look(page, "survey-flows-phone")
