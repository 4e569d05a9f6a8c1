"""Sizing a lateral on a phone."""

from playwright.sync_api import expect

from tests.browser.steps import drawn, fact, follow, look, on_a_phone, press

BEST = "Smallest bore that passes"


def test_the_calculator_at_360_px(page):
    on_a_phone(page)
    follow(page, "Drip")
    expect(fact(page, BEST)).to_contain_text("16.0 mm")
    page.get_by_label("Slope, uphill positive").fill("1,0")
    expect(fact(page, BEST)).to_contain_text("18.0 mm")
    page.goto(page.url)
    expect(fact(page, BEST)).to_contain_text("18.0 mm")
    assert len(drawn(page, "pressure")[0]["y"]) == 100
    look(page, "drip-phone")

    page.get_by_label("Drippers", exact=True).fill("5000")
    expect(page.locator(".notice.warning").first).to_contain_text("No bore passes")
    look(page, "drip-too-long-phone")
    page.get_by_label("Drippers", exact=True).fill("100")
    page.get_by_text("More questions").click()
    for question in ["What is the longest run?", "Would two bores do?", "Where is it best fed", "What does flushing"]:
        page.get_by_label(question).check()
    expect(page.get_by_role("heading", name="Flushing")).to_be_visible()
    look(page, "drip-questions-phone")
    press(page, "Save to workspace")
    expect(page.get_by_role("heading", level=1)).to_have_text("Drip lateral")


def test_the_block_example(page):
    follow(page, "Drip block (synthetic)")
    assert len(drawn(page, "block")[0]["z"]) == 40
    look(page, "drip-block")
    on_a_phone(page)
    look(page, "drip-block-phone")
