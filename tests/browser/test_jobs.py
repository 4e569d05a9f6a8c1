"""Whole jobs, as a new user would do them."""

from playwright.sync_api import expect

from tests.browser.steps import drawn, fact, follow, look, press


def test_a_quarter_section_pivot_in_us_units(page):
    follow(page, "Units")
    page.get_by_label("Units", exact=True).select_option("us")
    press(page, "Save")
    follow(page, "New pivot")
    page.get_by_label("Name").fill("Quarter section")
    page.get_by_label("Length of the pipe").fill("1300")
    page.get_by_label("Design flow").fill("800")
    press(page, "Create")
    expect(fact(page, "Area watered")).to_contain_text("121.9 ac")
    page.get_by_label("The machine has an end gun").check()
    page.get_by_label("Effective throw").fill("70")
    page.get_by_label("Booster pump adds").fill("30")
    page.get_by_label("85EWPSH-BN").check()
    page.get_by_label("Last tower's speed").fill("9")
    expect(page.get_by_role("row", name="End gun 85EWPSH-BN")).to_be_visible()
    expect(page.get_by_role("heading", name="Timer table")).to_be_visible()
    press(page, "Save")
    page.get_by_text("Download", exact=True).click()
    look(page, "job-quarter")
    with page.expect_download() as download:
        follow(page, "PDF, Letter")
    assert download.value.suggested_filename == "Quarter-section.pdf"


def test_a_citrus_pivot_in_spanish(page):
    follow(page, "Units")
    page.get_by_label("Language").select_option("es")
    press(page, "Save")
    follow(page, "Nuevo pivote")
    page.get_by_label("Nombre").fill("Naranjal")
    page.get_by_label("Longitud de la tubería").fill("404")
    page.get_by_label("Caudal de diseño").fill("19,5")
    page.get_by_label("Riega").select_option("citrus")
    press(page, "Crear")
    page.get_by_label("Distancia entre árboles").fill("4")
    page.get_by_label("Velocidad de la última torre").fill("2,5")
    expect(page.get_by_role("columnheader", name="Agua por árbol (L)")).to_be_visible()
    expect(fact(page, "Superficie regada")).to_contain_text("51,3 ha")
    assert drawn(page, "depth")[0]["name"] == "Hileras de árboles"
    look(page, "job-citrus")
