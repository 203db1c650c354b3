"""Every page, laid out on a laptop, on a phone and on paper.

Loading a page is most of the cost, so each load serves several checks.
"""

import re

import pytest
from browsing import LAPTOP, PHONE, fitted
from built_site import CHAPTERS, PAGES

every_page = pytest.mark.parametrize("page", PAGES)
#: What a machine may fall back on. The first is as wide as Menlo, and wider than Consolas.
FONTS = ('"DejaVu Sans Mono"', '"Liberation Mono"', '"Courier New"', "monospace")
OVERFLOWING = """all => all
    .filter(part => part.checkVisibility() && part.scrollWidth > part.clientWidth + 1)
    .map(part => [part.scrollWidth - part.clientWidth, part.textContent.trim().slice(0, 70)])"""
#: The equations and the table that must fit a phone without scrolling.
CENTRAL = {
    "notebooks/10-from-cones-to-a-metric": "div.math:has(.eqno) mjx-container",
    "notebooks/11-reproducing-the-paper": ".book-table:has-text('(23.9)')",
}
#: The width of A4 inside Chromium's margins.
PAPER = {"width": 718, "height": 1000}
#: The parts that reach past the article's right edge.
STICKING_OUT = """all => all
    .filter(part => part.checkVisibility() && part.getBoundingClientRect().right
        > part.closest("article").getBoundingClientRect().right + 1)
    .map(part => part.textContent.trim().slice(0, 70))"""


def settled(tab):
    """Wait for the frames in which book.js follows a change of size."""
    tab.evaluate(
        "async () => { for (const _ of [1, 2, 3]) await new Promise(requestAnimationFrame) }"
    )


def overflowing(tab, selector):
    return tab.eval_on_selector_all(f"article :is({selector})", OVERFLOWING)


def check_that_nothing_scrolls_sideways(tab):
    assert overflowing(tab, "pre, .highlight, div.math, mjx-container[display]") == []
    for font in FONTS:
        rule = f"article pre {{ font-family: {font}, monospace !important }}"
        style = tab.add_style_tag(content=rule)
        assert overflowing(tab, "pre, .highlight") == [], font
        style.evaluate("style => style.disabled = true")


def check_that_it_prints_whole_and_dark_on_white(tab):
    tab.set_viewport_size(PAPER)
    tab.emulate_media(media="print")
    settled(tab)
    assert tab.eval_on_selector_all("article :is(table, mjx-math, img)", STICKING_OUT) == []
    assert overflowing(tab, "pre, .book-table, .pst-scrollable-table-container") == []
    colors = tab.eval_on_selector_all(
        "article :is(h1, h2, p, td, th, pre, mjx-math)",
        "all => [...new Set(all.map(part => getComputedStyle(part).color))]",
    )
    assert [c for c in colors if sum(map(float, re.findall(r"[\d.]+", c)[:3])) > 3 * 128] == []
    for figure in tab.locator(".live-figure").all():
        assert figure.locator(".live-stage :is(svg, canvas, img):visible").count()


@every_page
def test_a_page_on_a_laptop_and_then_on_paper_from_the_dark_theme(visit, page):
    tab = fitted(visit(page, color_scheme="dark", **LAPTOP))
    check_that_nothing_scrolls_sideways(tab)
    check_that_it_prints_whole_and_dark_on_white(tab)


@every_page
def test_a_page_on_a_phone(visit, page):
    tab = fitted(visit(page, **PHONE))
    assert tab.locator("mjx-merror, .math:not(:has(mjx-container))").count() == 0
    assert tab.locator("mjx-mtext[style*='red']").count() == 0  # an undefined command
    for alt, width, height, true_width, true_height in tab.eval_on_selector_all(
        "article img",
        "all => all.map(i => [i.alt, i.width, i.height, i.naturalWidth, i.naturalHeight])",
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
    assert overflowing(tab, "pre, .highlight") == []
    if page in CENTRAL:
        assert tab.locator(CENTRAL[page]).count()
        assert tab.locator(CENTRAL[page]).evaluate_all(OVERFLOWING) == []
    if page in CHAPTERS:
        live = tab.locator(".live-figure").all_inner_texts()
        assert live
        assert [text for text in live if "This is a still" in text] == []
