"""What a user does and sees, for the browser tests."""

import os
from pathlib import Path

from playwright.sync_api import expect

from tests.site_client import PASSWORD


def create_account(page, server):
    page.goto(server.setup_link)
    page.get_by_label("Username").fill("admin")
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password confirmation").fill(PASSWORD)
    press(page, "Create account")
    expect(page.get_by_role("heading", level=1)).to_have_text("Examples")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()


def fact(page, label):
    return page.locator(".facts > div").filter(has=page.get_by_text(label, exact=True)).locator("dd").first


def drawn(page, key):
    """The traces that Plotly has drawn in a figure."""
    plot = page.locator(f"[data-figure={key}]")
    plot.scroll_into_view_if_needed()
    expect(plot.locator("svg.main-svg").first).to_be_visible()
    return plot.evaluate("plot => plot.data")


def look(page, name):
    """Checks that the page needs no sideways scrolling. With SCREENSHOTS set to a folder, saves a picture there."""
    if folder := os.environ.get("SCREENSHOTS"):
        page.evaluate("dispatchEvent(new Event('beforeprint'))")
        page.wait_for_timeout(600)
        page.evaluate("scrollTo(0, 0)")
        page.screenshot(path=Path(folder) / f"{name}.png", full_page=True)
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]


def on_a_phone(page):
    page.set_viewport_size({"width": 360, "height": 740})
    page.reload()


def sign_in(page, name):
    page.goto("/login/")
    page.get_by_label("Username").fill(name)
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Sign in")
    return page
