"""A fixture that opens one live figure in Chromium, from a file of its own and offline."""

import pytest

HEAD = "<!doctype html><meta charset=utf-8><meta name=viewport content='width=device-width'>"


@pytest.fixture
def show(browser, tmp_path):
    """Open a figure. The test fails on an error in its script, or a request for anything else."""
    faults, tabs = [], []

    def open_figure(figure, before="", **options):
        page = tmp_path / f"{len(tabs)}.html"
        page.write_text(HEAD + figure._repr_html_(), encoding="utf-8")
        tabs.append(tab := browser.new_page(offline=True, **options))
        tab.set_default_timeout(90_000)
        own = (page.as_uri(), "data:", "blob:")
        tab.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
        tab.on("pageerror", lambda error: faults.append(str(error)))
        tab.on("console", lambda message: message.type == "error" and faults.append(message.text))
        tab.add_init_script(before)
        tab.goto(page.as_uri())
        return tab.locator(".live-figure")

    yield open_figure
    for tab in tabs:
        tab.close()
    assert faults == []
