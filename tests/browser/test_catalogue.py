"""An editor adds a sprinkler, an engineer uses it, the editor changes it, and the saved design keeps its numbers."""

from playwright.sync_api import expect

from tests import cases
from tests.browser.steps import drawn, fact, follow, look, on_a_phone, press, sign_in
from tests.site_client import PASSWORD

CU = "Uniformity, CU"


def add_editor(page):
    page.goto("/admin/auth/user/add/")
    page.get_by_label("Username:").fill("editor")
    page.get_by_label("Password:", exact=True).fill(PASSWORD)
    page.get_by_label("Password confirmation:").fill(PASSWORD)
    press(page, "Save and continue editing")
    page.locator("#id_groups_from").get_by_text("Catalogue editors").dblclick()
    press(page, "Save")


def test_from_a_makers_table_to_a_saved_package(page, new_page):
    add_editor(page)
    editor = sign_in(new_page(), "editor")
    follow(editor, "Catalogue")
    look(editor, "catalogue")
    follow(editor, "Edit the catalogue")
    follow(editor, "Sprinklers and end guns")
    editor.get_by_role("link", name="Add from a maker’s table").click()
    editor.get_by_label("File").set_input_files(cases.FOLDER / "maker-table-14070WH.csv")
    editor.get_by_label("Name", exact=True).fill("Our 14070")
    editor.get_by_label("Source").fill("The maker's table")
    press(editor, "Preview")
    expect(fact(editor, "K")).to_contain_text("27.43")
    assert len(drawn(editor, "flow-residuals")[0]["y"]) == 36
    look(editor, "catalogue-fit")
    press(editor, "Add to the catalogue")

    page.goto("/")
    follow(page, "Examples")
    follow(page, "New pivot")
    page.get_by_label("Name").fill("South field")
    page.get_by_label("Length of the pipe").fill("300")
    page.get_by_label("Design flow").fill("30")
    page.get_by_label("Sprinkler").select_option("Our 14070")
    press(page, "Create")
    expect(page.locator("#chart")).to_contain_text("Our 14070")
    before = fact(page, CU).inner_text()
    page.get_by_role("button", name="Change", exact=True).nth(40).click()
    expect(page.get_by_label("Outlet no.")).to_have_value("41")
    page.get_by_label("Plugged").check()
    expect(page.get_by_role("row", name="41* 82.00 2.00 Plug")).to_be_visible()
    expect(fact(page, CU)).not_to_have_text(before, use_inner_text=True)
    press(page, "Save")
    expect(page.get_by_text("Saved as revision 2.")).to_be_visible()
    saved = page.locator("#chart").inner_text()

    editor.get_by_label("K:").fill("24")
    look(editor, "catalogue-admin")
    press(editor, "Save")
    expect(editor.get_by_text("changed successfully")).to_be_visible()
    page.reload()
    expect(page.get_by_text("Our 14070: K: 27.4")).to_be_visible()
    assert page.locator("#chart").inner_text() == saved
    look(page, "pivot-stale")
    press(page, "Update to the catalogue’s values")
    expect(page.get_by_text("Saved as revision 3.")).to_be_visible()
    assert page.locator("#chart").inner_text() != saved


def test_the_regulated_example_and_a_dealers_chart(page):
    follow(page, "Low pressure on a slope (synthetic)")
    expect(fact(page, "Least safe speed")).to_contain_text("on the timer")
    look(page, "pivot-low-pressure")
    follow(page, "Examples")
    follow(page, "La Gloria 1")
    follow(page, "Dealer’s chart")
    page.get_by_label("File").set_input_files(cases.FOLDER / "la-gloria-1-dispiv.csv")
    press(page, "Preview")
    expect(page.get_by_role("row", name="The chart's nozzles")).to_contain_text("95.9")
    look(page, "chart")
    press(page, "Save with the chart’s nozzles")
    expect(fact(page, CU)).to_contain_text("95.9%")
    on_a_phone(page)
    look(page, "pivot-nozzled-phone")
    follow(page, "Catalogue")
    follow(page, "70CSPH")
    assert len(drawn(page, "flow")) == 6
    look(page, "catalogue-entry-phone")
