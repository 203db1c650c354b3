"""The built book in headless Chromium: its menu, search, themes and live figures."""

import io

import numpy as np
import pytest
from browsing import PHONE
from built_site import CHAPTERS, PAGES
from PIL import Image
from playwright.sync_api import expect


def test_the_landing_page_offers_its_figure_and_paths_in_one_screen(visit):
    tab = visit(PAGES[0], viewport={"width": 1366, "height": 800})
    expect(tab.locator("article img")).to_be_in_viewport(ratio=0.99)
    for path in ("To read", "For research", "For a course"):
        expect(tab.get_by_text(path)).to_be_in_viewport()


def test_the_menu_opens_on_a_phone(visit):
    tab = visit(PAGES[0], **PHONE)
    tab.locator(".primary-toggle:visible").tap()
    tab.get_by_role("link", name="9. Fisher information").tap()
    expect(tab).to_have_title("9. Fisher information — From Cones to Color Metrics")


def test_search_finds_a_chapter(visit):
    tab = visit(PAGES[0])
    tab.locator(".search-button__button:visible").click()
    tab.locator("input[type=search]:visible").fill("Poisson")
    tab.keyboard.press("Enter")
    expect(tab.locator("#search-results")).to_contain_text("Fisher information", timeout=60_000)


def test_search_finds_an_abbreviation(visit):
    tab = visit(PAGES[0])
    tab.locator(".search-button__button:visible").click()
    tab.locator("input[type=search]:visible").fill("JND")
    tab.keyboard.press("Enter")
    expect(tab.locator("#search-results")).to_contain_text("glossary", timeout=60_000)


@pytest.mark.parametrize(
    ("anchor", "place"),
    [
        ("conemetric.models.fisher.FisherMetric", "models#conemetric.models.fisher.FisherMetric"),
        ("module-conemetric.geometry.distance", "geometry#module-conemetric.geometry.distance"),
        (
            "conemetric.evaluation.user_files.read_ellipses",
            "files#conemetric.files.ellipses.read_ellipses",
        ),
    ],
)
def test_a_link_to_a_name_in_the_guide_goes_on_to_its_layer(visit, anchor, place):
    tab = visit("book/library")
    tab.goto(f"{tab.url}#{anchor}")
    tab.wait_for_url(f"**/library/{place.replace('#', '.html#')}")
    expect(tab.locator(":target")).to_be_in_viewport()


def test_on_a_phone_panels_keep_their_size_and_any_figure_can_change_it(visit):
    tab = visit("notebooks/15-a-metric-of-our-own", **PHONE)
    panels, single = (
        tab.locator(f"#figure-15-a-metric-of-our-own-{name}") for name in ("ellipses", "terms")
    )
    assert panels.locator("img").bounding_box()["width"] > 600
    expect(panels.get_by_text("Swipe")).to_be_visible()
    assert single.locator("img").bounding_box()["width"] < 390
    panels.get_by_role("button", name="Fit to the screen").tap()
    single.get_by_role("button", name="Enlarge").tap()
    assert panels.locator("img").bounding_box()["width"] < 390
    assert single.locator("img").bounding_box()["width"] > 600
    assert tab.evaluate("document.documentElement.scrollWidth") <= 390


def test_dark_mode_keeps_the_colors_of_a_figure(visit):
    shots = []
    for scheme in ("light", "dark"):
        tab = visit(PAGES[0], color_scheme=scheme, viewport={"width": 1400, "height": 1200})
        assert tab.evaluate("document.documentElement.dataset.theme") == scheme
        shot = Image.open(io.BytesIO(tab.locator("article img").screenshot()))
        shots.append(np.asarray(shot, dtype=int)[8:-8, 8:-8])
    assert abs(shots[0] - shots[1]).max() <= 1


@pytest.mark.parametrize("page", CHAPTERS)
def test_a_chapter_has_live_figures_and_they_start_in_the_book(visit, page):
    figures = visit(page).locator(".live-figure")
    assert figures.count()
    for figure in figures.all():
        expect(figure).not_to_contain_text("This is a still", use_inner_text=True)
