"""From an empty data folder to a pivot that is still there after a restart."""

from playwright.sync_api import expect
from pytest import approx

from tests.browser.steps import create_account, drawn, fact, follow, look, on_a_phone, press

END = "Last outlet"


def test_first_run_to_restart(new_page, server):
    page = new_page()
    page.goto("/")
    expect(page.get_by_text("one-time link")).to_be_visible()
    create_account(page, server)
    for name in ["La Gloria 1", "La Gloria 2", "La Gloria 3", "Citrus, 64", "Citrus, 132", "Citrus, 270", "Sugar cane"]:
        expect(page.get_by_role("link", name=name).first).to_be_visible()
    look(page, "workspace")

    follow(page, "La Gloria 1")
    expect(page.locator("p.notes")).to_contain_text("Cisneros Pérez (1991)")
    expect(fact(page, END)).to_have_text("31.93 m")
    look(page, "pivot")
    # The loss of 10.256 m, times (162.56 / 200)^4.871, is 3.737 m.
    page.get_by_label("Bore (mm)", exact=True).fill("200")
    expect(fact(page, END)).to_have_text("38.45 m")
    page.get_by_label("Ground profile").fill("0; 100\n384,353; 104,5")
    expect(fact(page, END)).to_have_text("33.95 m")
    assert drawn(page, "pressure")[0]["y"][-1] == approx(33.947, abs=0.002)

    page.get_by_label("Bore (mm)", exact=True).fill("wide")
    expect(page.locator("#id_spans__0__inner_diameter_mm_error")).to_have_text("“wide” is not a number.")
    look(page, "pivot-error")
    press(page, "Save")
    expect(page.get_by_label("Ground profile")).to_have_value("0; 100\n384,353; 104,5")

    follow(page, "Examples")
    follow(page, "New pivot")
    page.get_by_label("Name").fill("North field")
    page.get_by_label("Length of the pipe").fill("400")
    page.get_by_label("Design flow").fill("52,5")
    look(page, "pivot-new")
    press(page, "Create")
    press(page, "Add spans or an overhang")
    page.get_by_label("Length (m)", exact=True).last.fill("15")
    page.get_by_label("Overhang").last.check()
    expect(page.locator(".facts")).to_contain_text("415.0 m of pipe")
    press(page, "Save")
    expect(page.get_by_text("Saved as revision 2.")).to_be_visible()

    server.kill()
    page.get_by_label("Design flow").first.fill("60")
    expect(page.get_by_text("The results are out of date")).to_be_visible()
    assert server.start().setup_link is None
    page.goto("/")
    follow(page, "Examples")
    follow(page, "North field")
    expect(page.locator(".facts")).to_contain_text("415.0 m of pipe")
    expect(page.get_by_label("Design flow (L/s)")).to_have_value("52.5")


def test_us_units_on_a_phone(page):
    on_a_phone(page)
    look(page, "workspace-phone")
    follow(page, "La Gloria 3")
    follow(page, "Units")
    page.get_by_label("Units", exact=True).select_option("us")
    press(page, "Save")
    expect(fact(page, "Inlet pressure")).to_have_text("70.0 psi")
    assert drawn(page, "pressure")[0]["x"][-1] == approx(1378.3, abs=0.1)
    look(page, "pivot-phone")
