"""From starting a sweep to opening its best row, and the ready-made studies."""

from playwright.sync_api import expect

from tests.browser.steps import drawn, fact, follow, look, on_a_phone, press


def test_a_sweep_to_its_best_row(page):
    follow(page, "La Gloria 1")
    follow(page, "Sweeps")
    follow(page, "New sweep")
    for row, (label, values) in enumerate(
        [("Inlet pressure (m)", "30:50:201"), ("Bore of every pipe (mm)", "140:200:61")]
    ):
        page.get_by_label("Vary").nth(row).select_option(label=label)
        page.get_by_label("Over", exact=True).nth(row).fill(values)
    page.get_by_label("Vary").nth(2).select_option(label="Friction law")
    page.get_by_role("combobox", name="Add to the list").select_option("hazen-williams")
    press(page, "Count and estimate")
    expect(page.get_by_text("12,261 configurations")).to_be_visible()
    look(page, "sweep-new")
    press(page, "Start")
    page.get_by_label("Keep").first.select_option(label="Lowest pressure (m)")
    page.get_by_label("At least").first.fill("30")
    press(page, "Apply")
    assert drawn(page, "pareto")[1]["x"][-1] == 200
    look(page, "sweep")
    on_a_phone(page)
    look(page, "sweep-phone")
    page.get_by_role("button", name="Open").first.click()
    # At 200 mm the loss is 3.737 m, so 33.8 m is the least pressure in the range that leaves 30 m.
    expect(fact(page, "Inlet pressure")).to_have_text("33.80 m")


def test_the_circle_a_pump_and_the_cheapest_pipe(page):
    follow(page, "Low pressure on a slope (synthetic)")
    page.get_by_label("Solve from").select_option("pump")
    page.get_by_label("Pump", exact=True).select_option("Generic pump, 50 L/s at 35 m")
    page.get_by_label("Lift to the inlet").first.fill("8")
    page.get_by_text("The whole circle").first.click()
    page.get_by_label("The field's ground").select_option("plane")
    page.get_by_label("Slope (%)", exact=True).fill("2")
    page.get_by_label("Uphill bearing").fill("120")
    expect(fact(page, "Worst bearing")).to_contain_text("120°")
    page.get_by_text("Least cost").first.click()
    page.get_by_label("Find the least-cost pipe").check()
    page.get_by_label("Pipes and prices").fill("146,9; 26\n162,7; 30\n197,7; 45")
    page.get_by_label("Hours run a year").fill("2000")
    page.get_by_label("Price of a kWh").fill("0,15")
    assert drawn(page, "costs") and drawn(page, "polar-depth")
    look(page, "pivot-studies")
    press(page, "Save with the least-cost pipe")
    expect(page.get_by_text("Saved as revision 2.")).to_be_visible()
    follow(page, "Fit shortcut equations to your own citrus layout")
    look(page, "citrus-study")
