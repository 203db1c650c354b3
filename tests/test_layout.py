"""Every page, laid out on a laptop, on a phone and on paper."""

import pytest
from browsing import LAPTOP, PHONE
from built_site import PAGES

every_page = pytest.mark.parametrize("page", PAGES)
#: What a machine may fall back on. The first is as wide as Menlo, and wider than Consolas.
FONTS = ('"DejaVu Sans Mono"', '"Liberation Mono"', '"Courier New"', "monospace")
OVERFLOWING = """all => all
    .filter(part => part.checkVisibility() && part.scrollWidth > part.clientWidth + 1)
    .map(part => [part.scrollWidth - part.clientWidth, part.textContent.trim().slice(0, 70)])"""


def overflowing(tab, selector):
    return tab.eval_on_selector_all(f"article :is({selector})", OVERFLOWING)


@every_page
def test_nothing_scrolls_sideways_on_a_laptop(visit, page):
    tab = visit(page, **LAPTOP)
    assert overflowing(tab, "pre, .highlight, div.math, mjx-container[display]") == []
    for font in FONTS:
        tab.add_style_tag(content=f"article pre {{ font-family: {font}, monospace !important }}")
        assert overflowing(tab, "pre, .highlight") == [], font


@every_page
def test_a_page_on_a_phone(visit, page):
    tab = visit(page, **PHONE)
    assert tab.locator("mjx-merror, .math:not(:has(mjx-container))").count() == 0
    assert tab.locator("mjx-mtext[style*='red']").count() == 0  # an undefined command
    for alt, width, height, true_width, true_height in tab.eval_on_selector_all(
        "img", "all => all.map(i => [i.alt, i.width, i.height, i.naturalWidth, i.naturalHeight])"
    ):
        assert true_width > 0
        assert len(alt.split()) >= 5, alt
        assert height == pytest.approx(width * true_height / true_width, abs=2), alt
    assert tab.evaluate("document.documentElement.scrollWidth") <= 390
    # The theme clips its column, so what is too wide for it would be cut off, not scrolled.
    assert tab.eval_on_selector("article.bd-article", "a => a.scrollWidth - a.clientWidth") <= 1
