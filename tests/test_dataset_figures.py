"""Every kind of dataset is drawn, in any space, and so is a fit to trials."""

from dataclasses import replace

import numpy as np
import pytest
from test_thresholds import AXES, GRAY, joined, simulated

import conemetric as cm
from conemetric.evaluation.datasets import DATASETS
from conemetric.evaluation.probes import ContourProbes


def drawn(ax, label):
    (line,) = [line for line in ax.lines if line.get_label() == label]
    return line.get_xydata()[np.isfinite(line.get_xdata())]


def contours(axes, viewing=None):
    return cm.Dataset("mine", (ContourProbes.from_axes([GRAY], [axes], viewing or cm.Viewing()),))


@pytest.mark.parametrize("name", DATASETS)
def test_every_published_dataset_is_drawn_with_its_score(name):
    axes = cm.dataset_figure("cielab", name).axes
    assert f"STRESS {cm.score('cielab', name):.1f}" in axes[0].get_title()
    assert len(axes) == (3 if name == "koenderink2026" else 1)
    assert (axes[0].get_xlabel() == "wavelength (nm)") == name.startswith("wright")


@pytest.mark.parametrize(
    ("space", "equal"),
    [
        ("xyY", [True, False, False]),
        ("MB", [False] * 3),
        ("DKL", [False] * 3),
        ("LMS", [True, False, False]),
        ("cone-contrast", [True] * 3),
        (cm.Display.standard(), [True] * 3),
    ],
)
def test_a_shadow_is_that_of_the_converted_colors_and_axes_are_equal_in_one_unit(space, equal):
    sphere = np.random.default_rng(0).normal(size=(20_000, 3))
    sphere /= np.linalg.norm(sphere, axis=1, keepdims=True)
    colors = cm.from_xyY(GRAY + sphere @ AXES.T / 10, space)
    axes = cm.dataset_figure("cielab", contours(AXES / 10), space=space).axes
    assert [ax.get_aspect() == 1 for ax in axes] == equal
    for ax, plane in zip(axes, [[0, 1], [0, 2], [1, 2]], strict=True):
        shadow = drawn(ax, "observed")
        np.testing.assert_allclose(np.ptp(shadow, 0), np.ptp(colors[:, plane], 0), rtol=0.01)
        np.testing.assert_allclose(shadow.mean(0), colors[:, plane].mean(0), rtol=1e-3, atol=1e-4)


@pytest.mark.parametrize("columns", [[0], [2], [0, 2], [0, 1, 2]])
def test_a_metric_that_made_the_data_is_drawn_on_them(columns):
    g = np.linalg.inv(AXES @ AXES.T)
    metric = cm.MapMetric(lambda xyY, viewing: 7 * xyY @ np.linalg.cholesky(g))
    for ax in cm.dataset_figure(metric, contours(AXES[:, columns]), 3).axes:
        observed, predicted = (np.ptp(drawn(ax, n), axis=0) for n in ("observed", "predicted"))
        np.testing.assert_allclose(predicted, observed, rtol=0.01, atol=1e-9)
        assert observed.any()


def test_ellipses_at_constant_luminance_need_one_plane_of_dkl():
    (ax,) = cm.dataset_figure("cielab", "macadam1942", space="dkl").axes
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("L − M contrast", "S − luminance contrast")


def test_each_white_has_its_panel():
    parts = [contours(AXES[:, :2], cm.Viewing(white)).probes for white in ("A", "D50", "A")]
    titles = [ax.get_title() for ax in cm.dataset_figure("cielab", cm.Dataset("", parts)).axes]
    assert [title.split()[0] for title in titles] == ["A", "D50"]


@pytest.mark.parametrize(
    ("options", "message"), [({"space": "HSV"}, "DKL"), ({"magnification": -1}, "above 0")]
)
def test_a_bad_option_is_named(options, message):
    with pytest.raises(ValueError, match=message):
        cm.dataset_figure("cielab", "macadam1942", **options)


def test_a_fit_is_drawn_center_by_center_with_the_reason_for_a_missing_one():
    each = [simulated(AXES[:, : i + 1], center=GRAY * [1, 1, i + 1]) for i in range(3)]
    alone = cm.Trials("", GRAY * 1.2, [GRAY * 1.2], [1])
    found = cm.fit_thresholds(joined(*each, simulated(count=20, center=GRAY * 1.1), alone), 1 / 3)
    figure = cm.thresholds_figure(found)
    figure.draw_without_rendering()
    assert "too few trials" in figure.axes[7].texts[0].get_text()
    for ax in figure.axes[1:6:2]:
        assert np.interp(1, *ax.lines[1].get_xydata().T) == pytest.approx(200 / 3, abs=0.05)
        answers = drawn(ax, "answers, with 95% bars")
        curve = np.interp(answers[:, 0], *ax.lines[1].get_xydata().T)
        np.testing.assert_allclose(answers[:, 1], curve, atol=15)
    with pytest.raises(ValueError, match="which has 5"):
        cm.thresholds_figure(found, rows=[5])


def test_the_drawn_ellipse_is_the_one_in_the_table():
    found = cm.fit_thresholds(replace(simulated(), label="$"), 1 / 3)
    radii = np.hypot(*drawn(cm.thresholds_figure(found).axes[0], "fit").T)
    assert [radii.max(), radii.min()] == pytest.approx(
        found.table.loc[0, ["semi_major", "semi_minor"]]
    )
