"""The built book in headless Chromium: its menu, search, themes and live figures."""

import io

import numpy as np
import pytest
from browsing import PHONE
from built_site import PAGES
from PIL import Image
from playwright.sync_api import expect

import conemetric as cm
from conemetric.models.fisher import FisherMetric

MATCHER = ("notebooks/02-color-matching", "matcher")
HYPERBOLOIDS = ("notebooks/08-luminous-vector-field", "solids")
EXPLORER = ("notebooks/10-from-cones-to-a-metric", "explorer")
ELLIPSOIDS = ("notebooks/11-reproducing-the-paper", "solids")
SWITCHES = ("notebooks/11-reproducing-the-paper", "switches")


@pytest.fixture
def live(visit):
    def open_figure(place, **options):
        page, kind = place
        figure = visit(page, **options).locator(f".live-figure[data-kind={kind}]")
        figure.scroll_into_view_if_needed()
        return figure

    return open_figure


def test_the_landing_page_offers_its_figure_and_paths_in_one_screen(visit):
    tab = visit(PAGES[0], viewport={"width": 1366, "height": 800})
    expect(tab.locator("article img")).to_be_in_viewport(ratio=0.99)
    for path in ("To read", "For research", "For a course"):
        expect(tab.get_by_text(path)).to_be_in_viewport()


def test_the_menu_opens_on_a_phone(visit):
    tab = visit(PAGES[0], **PHONE)
    tab.locator(".primary-toggle:visible").tap()
    tab.get_by_role("link", name="Fisher information").tap()
    expect(tab).to_have_title("9. Fisher information — From Cones to Color Metrics")


def test_search_finds_a_chapter(visit):
    tab = visit(PAGES[0])
    tab.locator(".search-button__button:visible").click()
    tab.locator("input[type=search]:visible").fill("Poisson")
    tab.keyboard.press("Enter")
    expect(tab.locator("#search-results")).to_contain_text("Fisher information", timeout=60_000)


def test_dark_mode_keeps_the_colors_of_a_figure(visit):
    shots = []
    for scheme in ("light", "dark"):
        tab = visit(PAGES[0], color_scheme=scheme, viewport={"width": 1400, "height": 1200})
        assert tab.evaluate("document.documentElement.dataset.theme") == scheme
        shot = Image.open(io.BytesIO(tab.locator("article img").screenshot()))
        shots.append(np.asarray(shot, dtype=int)[8:-8, 8:-8])
    assert abs(shots[0] - shots[1]).max() <= 1


@pytest.mark.parametrize("place", [MATCHER, HYPERBOLOIDS, EXPLORER, ELLIPSOIDS, SWITCHES])
def test_a_live_figure_answers_to_keys_and_to_touch_and_prints(live, place):
    figure = live(place, **PHONE)
    stage, control = figure.locator(".live-stage"), figure.locator("input").first
    start, url = stage.inner_html(), figure.page.url
    control.press("Space" if place == SWITCHES else "ArrowLeft")
    after_key = stage.inner_html()
    assert after_key != start
    control.tap(position={"x": 4, "y": 6})
    assert stage.inner_html() != after_key
    assert figure.page.url == url
    expect(figure.locator("p").first).to_contain_text("?")
    figure.page.emulate_media(media="print")
    expect(stage.locator("svg").first).to_be_visible()
    expect(figure.locator("input[type=range]:visible")).to_have_count(0)


def test_matching_500_nm_takes_a_negative_red(live):
    figure = live(MATCHER)
    expect(figure.get_by_role("status")).to_contain_text("No match")
    figure.get_by_role("button").click()
    expect(figure.get_by_role("status")).to_contain_text("A match")
    assert float(figure.get_by_label("Primary 645 nm").input_value()) < 0
    test = figure.get_by_label("Test", exact=True)
    for index in range(int(test.get_attribute("max")) + 1):
        test.fill(str(index))
        figure.get_by_role("button").click()
        expect(figure.get_by_role("status")).to_contain_text("A match")


def test_the_explorer_follows_the_arrow_keys_and_a_finger(live):
    figure = live(EXPLORER, **PHONE)
    diagram, status = figure.locator("svg[tabindex]"), figure.get_by_role("status")
    diagram.press("ArrowRight")
    expect(status).to_have_text("x = 0.30, y = 0.45, Y = 48 cd/m²")
    diagram.tap(position={"x": 100, "y": 80})
    expect(status).not_to_contain_text("y = 0.45")


def test_the_switches_show_the_librarys_stress(live):
    figure = live(SWITCHES)
    figure.get_by_label("non-cardinal", exact=True).uncheck()
    expected = cm.score(FisherMetric(eta=0), cm.load_dataset("macadam1942"))
    expect(figure.get_by_role("status")).to_have_text(f"STRESS = {expected:.1f}")
    figure.get_by_label("konio", exact=True).uncheck()
    expect(figure.get_by_role("status")).to_contain_text("No ellipses")


def test_dragging_turns_the_ellipsoids(live):
    figure = live(ELLIPSOIDS)
    before, drawing = figure.get_by_role("status").inner_text(), figure.locator("svg[tabindex]")
    ends = {"source_position": {"x": 100, "y": 100}, "target_position": {"x": 200, "y": 130}}
    drawing.drag_to(drawing, **ends)
    assert figure.get_by_role("status").inner_text() != before
