"""The JavaScript module of Chapter 20 and the figures that run it, held to the library."""

import ast
import base64
import re
from itertools import combinations, product
from pathlib import Path

import matplotlib
import nbformat
import numpy as np
import pytest
from browsing import PHONE
from playwright.sync_api import expect

import conemetric as cm
from conemetric.models.deficiency import KINDS

CHAPTER = Path(__file__).parents[1] / "notebooks/20-a-color-space-from-thresholds.ipynb"


@pytest.fixture(scope="module")
def output():
    """Run one cell of the chapter after its first, and return what the cell displays."""
    cells = {cell.id: cell.source for cell in nbformat.read(CHAPTER, as_version=4).cells}
    names = {}
    with matplotlib.rc_context(), np.printoptions():
        exec(cells["imports"], names)

    def run(cell, **given):
        *body, last = ast.parse(cells[cell]).body
        exec(ast.unparse(body), namespace := names | given)
        return eval(ast.unparse(last), namespace)

    return run


def test_the_printed_module_is_the_librarys_space_both_ways(browser, output):
    colors = np.array(list(product([0, 1 / 255, 0.04, 0.1, 0.35, 0.7, 1], repeat=3)))
    xyY = np.vstack([cm.to_xyY(colors), cm.to_xyY(np.eye(3), "Rec2020")])
    points = cm.from_xyY(xyY, "channels")
    printed = output("javascript").data.removeprefix("```javascript").removesuffix("```")
    source = base64.b64encode(printed.encode()).decode()
    with browser.new_page(offline=True) as tab:
        there, back = tab.evaluate(
            """async ([source, colors, points]) => {
                const { fromSRGB, toSRGB } = await import(`data:text/javascript;base64,${source}`);
                return [colors.map(fromSRGB), points.map(toSRGB)];
            }""",
            [source, colors.tolist(), points.tolist()],
        )
    np.testing.assert_allclose(there, points[: len(colors)], atol=1e-6)
    np.testing.assert_allclose(back, cm.from_xyY(xyY, outside="keep"), atol=1e-6)


def test_the_cut_shows_the_colors_of_its_lightness(show, output):
    figure = show(output("solid"), **PHONE)
    for height in (30, 70):
        figure.get_by_label("Cut at").fill(str(height))
        fills = figure.locator("path[fill^='#']").evaluate_all(
            "all => all.map(facet => facet.getAttribute('fill'))"
        )
        lightness = cm.from_xyY(cm.to_xyY(fills), "channels")[:, 0]
        assert np.sum(abs(lightness - height) < 0.3) > 300
        assert lightness.max() < height + 6  # a facet that is cut keeps its own color
    assert "NaN" not in figure.locator(".live-stage").inner_html()


def test_the_gradient_in_the_page_is_the_librarys(show, output):
    figure = show(output("picker"))
    for ends in (["#0000ff", "#00ff00"], ["#ff0000", "#000000"], ["#336699", "#336699"]):
        for name, color in zip(("From", "To"), ends, strict=True):
            figure.get_by_label(name, exact=True).fill(color)
        shown = figure.get_by_label("in hex").input_value().split()
        # Near black, rounding to whole codes alone can move a color by 1.
        assert cm.difference("channels-space", shown, cm.gradient(ends, 17)).max() < 1.2


def test_a_pasted_palette_is_checked_and_stays_text(show, output):
    examples = {"grays": ["#000", "#fff"], "<b>two</b>": ["#d62728", "#2ca02c"]}
    figure = show(output("checker", palettes=examples))
    box, status = figure.get_by_label("Hex colors"), figure.get_by_role("status")
    box.fill("['#1F77B4', \"#f70\",\n2ca02c; #d62728 #9467bd]")
    colors = ["#1f77b4", "#f70", "#2ca02c", "#d62728", "#9467bd"]
    views = [colors, *(cm.simulate(colors, kind) for kind in KINDS)]
    for title, seen in zip(figure.locator("text").all_text_contents(), views, strict=True):
        pairs = list(combinations(range(5), 2))
        gap, i, j = min((cm.difference("channels-space", seen[i], seen[j]), i, j) for i, j in pairs)
        found = list(map(float, re.findall(r"[\d.]+", title)))
        assert found == pytest.approx([i + 1, j + 1, gap], abs=0.051)
    for text, message in [
        ("#000 <img/src=x>", "“<img/src=x>” is not a hex color"),
        ("#000 #12345", "“#12345” is not a hex color"),
        ("", "2 to 20 colors, not 0"),
        ("#000 " * 21, "2 to 20 colors, not 21"),
    ]:
        box.fill(text)
        expect(status).to_contain_text(message)
        expect(figure.locator("img, b, rect")).to_have_count(0)
    figure.get_by_role("button", name="<b>two</b>").click()
    expect(status).to_contain_text("deutan")
