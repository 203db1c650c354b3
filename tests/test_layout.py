"""Every page, laid out on a laptop, on a phone and on paper."""

import re

import pytest
from browsing import LAPTOP, PHONE
from built_site import PAGES

every_page = pytest.mark.parametrize("page", PAGES)
#: What a machine may fall back on. The first is as wide as Menlo, and wider than Consolas.
FONTS = ('"DejaVu Sans Mono"', '"Liberation Mono"', '"Courier New"', "monospace")
OVERFLOWING = """all => all
    .filter(part => part.checkVisibility() && part.scrollWidth > part.clientWidth + 1)
    .map(part => [part.scrollWidth - part.clientWidth, part.textContent.trim().slice(0, 70)])"""


#: The width of A4 inside Chromium's margins.
PAPER = {"viewport": {"width": 718, "height": 1000}}
#: The parts that reach past the article's right edge.
STICKING_OUT = """all => all
    .filter(part => part.checkVisibility() && part.getBoundingClientRect().right
        > part.closest("article").getBoundingClientRect().right + 1)
    .map(part => part.textContent.trim().slice(0, 70))"""


def fitted(tab):
    """Wait until book.js has sized the tables and equations."""
    tab.locator("html[data-fitted]").wait_for(state="attached")
    tab.evaluate(
        "async () => { for (const _ of [1, 2, 3]) await new Promise(requestAnimationFrame) }"
    )
    return tab


def overflowing(tab, selector):
    return tab.eval_on_selector_all(f"article :is({selector})", OVERFLOWING)


@every_page
def test_nothing_scrolls_sideways_on_a_laptop(visit, page):
    tab = fitted(visit(page, **LAPTOP))
    assert overflowing(tab, "pre, .highlight, div.math, mjx-container[display]") == []
    for font in FONTS:
        tab.add_style_tag(content=f"article pre {{ font-family: {font}, monospace !important }}")
        assert overflowing(tab, "pre, .highlight") == [], font


@every_page
def test_a_page_on_a_phone(visit, page):
    tab = fitted(visit(page, **PHONE))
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
    scrolling = overflowing(tab, ".book-table, .pst-scrollable-table-container")
    assert tab.locator(".scroll-hint:visible").count() == len(scrolling)
    assert overflowing(tab, ":has(> .of-sentences)") == []


@pytest.mark.parametrize(
    ("page", "selector"),
    [
        ("notebooks/10-from-cones-to-a-metric", "div.math:has(.eqno) mjx-container"),
        ("notebooks/11-reproducing-the-paper", ".book-table:has-text('(23.9)')"),
    ],
    ids=["10-equations", "11-table-1"],
)
def test_the_central_equations_and_table_fit_a_phone(visit, page, selector):
    if page not in PAGES:
        pytest.skip("that page is not built")
    parts = fitted(visit(page, **PHONE)).locator(selector)
    assert parts.count()
    assert parts.evaluate_all(OVERFLOWING) == []


@every_page
def test_a_page_prints_whole_and_dark_on_white_from_the_dark_theme(visit, page):
    tab = fitted(visit(page, color_scheme="dark", **PAPER))
    tab.emulate_media(media="print")
    fitted(tab)
    assert tab.eval_on_selector_all("article :is(table, mjx-math, img)", STICKING_OUT) == []
    assert overflowing(tab, "pre, .book-table, .pst-scrollable-table-container") == []
    colors = tab.eval_on_selector_all(
        "article :is(h1, h2, p, td, th, pre, mjx-math)",
        "all => [...new Set(all.map(part => getComputedStyle(part).color))]",
    )
    assert [c for c in colors if sum(map(float, re.findall(r"[\d.]+", c)[:3])) > 3 * 128] == []
    for figure in tab.locator(".live-figure").all():
        assert figure.locator(".live-stage :is(svg, canvas, img):visible").count()
