"""Fixtures that open the built book in headless Chromium. conftest.py offers them to every test.

Set CHROMIUM to the browser if it is not on the PATH.
"""

import os
import re
import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from built_site import SITE, page_path

NAMES = ("chromium", "chromium-browser", "google-chrome")
CHROMIUM = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True}
LAPTOP = {"viewport": {"width": 1280, "height": 800}}
from_disk_too = pytest.mark.parametrize("disk", [False, True], ids=["served", "from disk"])


def fitted(tab):
    """Wait until book.js has sized the tables and equations."""
    tab.locator("html[data-fitted]").wait_for(state="attached")
    return tab


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


@pytest.fixture(scope="module")
def address():
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=SITE)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-gpu"])


@pytest.fixture
def visit(browser, address):
    """Open a page. The test fails on a console error or a request to another host."""
    faults, tabs = [], []

    def refuse(route):
        faults.append(f"request to {route.request.url}")
        route.abort()

    def open_page(page, rest="", *, disk=False, **options):
        path = page_path(page)
        tab = browser.new_page(**options)
        tabs.append(tab)
        tab.set_default_timeout(90_000)
        tab.route(re.compile(f"^(?!{re.escape(address)}|file:|blob:)"), refuse)
        tab.on("pageerror", lambda error: faults.append(str(error)))
        tab.on("console", lambda m: m.type == "error" and faults.append(f"{m.text} {m.location}"))
        tab.goto((path.resolve().as_uri() if disk else f"{address}{page}.html") + rest)
        tab.evaluate("window.MathJax?.startup?.promise")
        return tab

    yield open_page
    for tab in tabs:
        tab.close()
    assert faults == []
