import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.steps import create_account
from tests.server import Server

FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
NAMES = ["chromium", "chromium-browser", "google-chrome", "chrome", "msedge"]

expect.set_options(timeout=20_000)


@pytest.fixture(scope="package")
def browser():
    path = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
    if not path:
        pytest.skip("No Chromium on PATH. Install it, or set CHROMIUM to its path.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=FLAGS)


@pytest.fixture
def server(browser, tmp_path):
    server = Server(tmp_path).start()
    yield server
    server.kill()
    assert "Traceback" not in server.output, server.output


@pytest.fixture
def new_page(browser, server):
    """Opens a window of its own. A script error, or a request to another host, fails the test."""
    contexts, faults = [], []

    def note_console(message):
        # htmx logs a request that a later edit, or a test that stops the server, has cut short.
        expected = ("Failed to load resource", "htmx:afterRequest", "htmx:sendError", "htmx:sendAbort")
        if message.type == "error" and not message.text.startswith(expected):
            faults.append(message.text)

    def note_response(response):
        if response.status >= 500 or (response.status >= 400 and response.request.resource_type != "document"):
            faults.append(f"{response.status} {response.url}")

    def open_page(width=1400, **options):
        context = browser.new_context(viewport={"width": width, "height": 900}, base_url=server.url, **options)
        contexts.append(context)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", note_console)
        page.on("response", note_response)
        page.on("request", lambda sent: sent.url.startswith((server.url, "data:", "blob:")) or faults.append(sent.url))
        page.on("dialog", lambda dialog: dialog.accept())
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture
def page(new_page, server):
    """The administrator, in the Examples workspace of a new site."""
    page = new_page()
    create_account(page, server)
    return page
