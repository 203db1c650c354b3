"""The color space that is read from the ring of channels, its inverse and its distance."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import conemetric as cm
from conemetric.colorimetry.validity import is_possible
from conemetric.models.channels import ANGLES, NINE, ChannelsMetric

#: From a separate trial implementation of the read-out, to two decimals.
KNOWN = {
    "#000000": (0, 0, 0),
    "#ff0000": (51.73, 57.74, -0.61),
    "#00ff00": (74.60, -27.34, -50.07),
    "#0000ff": (35.70, -49.54, 31.84),
    "#c87828": (54.94, 30.09, -16.39),
}
pixels = st.tuples(*[st.integers(0, 255)] * 3).map(lambda rgb: np.array(rgb, dtype=np.uint8))


def test_known_colors_lie_where_another_implementation_puts_them():
    points = cm.from_xyY(cm.to_xyY(list(KNOWN)), "channels")
    np.testing.assert_allclose(points, list(KNOWN.values()), atol=0.006)


@pytest.mark.parametrize("white", ["D65", "A"])
def test_black_is_the_origin_and_the_white_is_on_the_axis(white):
    viewing = cm.Viewing(white, white_luminance=250)
    ends = np.array([[*viewing.white_xy, 0], viewing.white_xyY])
    points = cm.from_xyY(ends, "channels", viewing)
    np.testing.assert_allclose(points[0], 0, atol=1e-12)
    np.testing.assert_allclose(points[1], [82.24, 0, 0], atol=0.006)
    np.testing.assert_array_equal(cm.to_xyY(points, "channels", viewing)[0], ends[0])


@pytest.mark.filterwarnings("ignore:.*far brighter")
@pytest.mark.parametrize("white", ["D65", "A", (0.25, 0.25)])
def test_any_possible_color_comes_back(white):
    generator, viewing = np.random.default_rng(0), cm.Viewing(white)
    xyY = np.column_stack([generator.random((4000, 2)), 10 ** generator.uniform(-5, 5, 4000)])
    xyY = xyY[is_possible(xyY)]
    back = cm.to_xyY(cm.from_xyY(xyY, "channels", viewing), "channels", viewing)
    np.testing.assert_allclose(back[:, :2], xyY[:, :2], atol=1e-9, rtol=0)
    np.testing.assert_allclose(back[:, 2], xyY[:, 2], rtol=1e-9)


@pytest.mark.parametrize("point", [(-1, 0, 0), (-50, 0, 0), (0, 5, 0), (50, 0, -300), (9, 1e9, 0)])
def test_a_point_that_is_no_color_is_refused(point):
    with pytest.raises(ValueError, match="impossible color"):
        cm.to_xyY(point, "channels")
    found = cm.to_xyY([point, (50, 0, 0)], "channels", invalid="nan")
    assert np.isnan(found).any(axis=1).tolist() == [True, False]


@given(pixels, pixels)
def test_the_distance_is_that_of_the_votes_and_never_above_d_prime(first, second):
    channels = ChannelsMetric(compression=0)
    step = np.diff(channels.coordinates(cm.to_xyY([first, second]), cm.Viewing()), axis=0)[0]
    vote = step[1:] @ np.exp(1j * ANGLES) / np.sqrt(3)
    exact = cm.difference("channels-space", first / 255, second / 255)
    assert exact == pytest.approx(np.hypot(step[0], abs(vote)), abs=1e-9)
    assert exact <= np.linalg.norm(step) + 1e-9
    assert cm.difference("channels-space", first, second) == pytest.approx(exact, abs=2e-4)


@pytest.mark.parametrize("name", ["channels", "channels-space"])
def test_single_precision_is_kept(name):
    XYZ = np.array([[20, 21, 9], [0, 0, 0]], dtype=np.float32)
    assert cm.load_metric(name).compute_difference(XYZ, XYZ[::-1], cm.Viewing()).dtype == np.float32


def test_at_gray_the_tensor_is_that_of_the_channels():
    gray = [*cm.Viewing().white_xy, 20]
    ours, theirs = (cm.load_metric(name).tensor(gray) for name in ("channels-space", "channels"))
    np.testing.assert_allclose(ours, theirs, rtol=1e-4, atol=1e-3)


def test_it_keeps_the_score_that_the_book_claims():
    assert np.mean([cm.score("channels-space", name) for name in NINE]) <= 24.3
