"""Two people editing one design at once."""

from playwright.sync_api import expect

from tests.browser.steps import drawn, follow, look, on_a_phone, press
from tests.site_client import PASSWORD


def test_two_editors(page, new_page):
    follow(page, "Members")
    follow(page, "Invite someone")
    press(page, "Make the link")
    guest = new_page()
    guest.goto(page.get_by_label("Link").input_value())
    guest.get_by_label("Username").fill("guest")
    guest.get_by_label("Password", exact=True).fill(PASSWORD)
    guest.get_by_label("Password confirmation").fill(PASSWORD)
    press(guest, "Join")
    follow(page, "Members")
    look(page, "members")
    follow(page, "Designs")
    for one in (page, guest):
        follow(one, "La Gloria 1")
    page.get_by_label("Bore (mm)", exact=True).fill("200")
    guest.get_by_label("Inlet pressure (m)", exact=True).fill("50")
    press(page, "Save")
    expect(page.get_by_text("Saved as revision 2.")).to_be_visible()
    press(guest, "Save")
    expect(guest.get_by_role("row", name="Spans, row 1: Bore")).to_contain_text("200 mm")
    look(guest, "conflict")
    press(guest, "Save")
    expect(guest.get_by_text("Saved as revision 3.")).to_be_visible()
    expect(guest.locator(".facts")).to_contain_text("46.26 m")

    follow(page, "History and comments")
    page.get_by_role("button", name="Share").first.click()
    client = new_page()
    client.goto(page.get_by_label("Anyone with this link").input_value())
    assert drawn(client, "pressure")[0]["y"][0] == 50
    look(page, "history")
    press(page, "Compare")
    assert len(drawn(page, "overlay")) == 2
    on_a_phone(page)
    look(page, "compare-phone")


def test_the_apis_pages_work_offline(new_page):
    page = new_page()
    page.goto("/api/docs")
    expect(page.get_by_text("/api/solve")).to_be_visible()
