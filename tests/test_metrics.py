"""What every metric promises, users' own models, and the standard formulas."""

import colour
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_allclose
from scipy.linalg import eigvalsh
from strategies import real_colors

import conemetric as cm
from conemetric.colorimetry.spaces import xyY_to_Lab
from conemetric.geometry.ellipses import ellipse_outline, ellipse_to_tensor, tensor_to_ellipse
from conemetric.geometry.pullback import jacobian, pullback, quadratic_form, xyY_jacobian
from conemetric.models.registry import METRICS

D65, GOOD = cm.Viewing("D65"), [0.45, 0.41, 20]
every_metric = pytest.mark.parametrize("name", METRICS)
IMPOSSIBLE = [
    ([0.3, 0.3, 0], "luminance Y is not positive"),
    ([0.3, 0.3, -5], "luminance Y is not positive"),
    ([0.3, 0, 10], "chromaticity y is not positive"),
    ([0.7, 0.31, 10], "S cone signal is negative"),
    ([0.05, 0.02, 10], "L cone signal is negative"),
    ([0.7, 0.05, 10], "M cone signal is negative"),
    ([np.nan, 0.3, 10], "NaN"),
    ([0.3, 0.3, np.inf], "infinity"),
]


@every_metric
@pytest.mark.parametrize("shape", [(), (1,), (3,), (2, 4), (0,)])
def test_any_leading_shape_gives_the_same_tensors(name, shape):
    metric = cm.load_metric(name)
    g = metric.tensor(np.broadcast_to(GOOD, (*shape, 3)), D65)
    assert g.shape == (*shape, 3, 3)
    assert_allclose(g, np.broadcast_to(metric.tensor(GOOD, D65), g.shape), rtol=1e-5)


@every_metric
def test_the_tensor_is_positive_definite_at_the_white_and_at_every_measured_color(name):
    centers = np.vstack([cm.load_dataset("macadam1942").centers, D65.white_xyY])
    assert np.linalg.eigvalsh(cm.load_metric(name).tensor(centers, D65)).min() > 0


@every_metric
@pytest.mark.parametrize(("color", "reason"), IMPOSSIBLE)
def test_the_first_impossible_color_is_named(name, color, reason):
    with pytest.raises(ValueError, match=rf"impossible color .* at index \[1\]: .*{reason}"):
        cm.load_metric(name).tensor([GOOD, color, [0, 0, 0]], D65)


@every_metric
def test_impossible_colors_give_nan_on_request(name):
    metric = cm.load_metric(name)
    g = metric.tensor([GOOD, *(color for color, _ in IMPOSSIBLE)], D65, invalid="nan")
    assert_allclose(g[0], metric.tensor(GOOD, D65))
    assert np.isnan(g[1:]).all()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: cm.load_metric("fischer"), "unknown metric 'fischer'.*fisher.*cam16-ucs"),
        (lambda: cm.load_dataset("macadam"), "unknown dataset 'macadam'.*macadam1942"),
        (lambda: cm.Viewing("D99"), "unknown white 'D99'.*D50, D55, D65"),
        (lambda: cm.Viewing(surround="bright"), "unknown surround.*average, dim, dark"),
        (lambda: cm.Viewing((95, 100, 108)), r"or \(x, y\)"),
        (lambda: cm.Viewing((0.9, 0.9)), "impossible white"),
        (lambda: cm.Viewing((0.7, 0.3)), "no S cone signal"),
        (lambda: cm.Viewing(background=0), "background must be a positive"),
        (lambda: cm.Viewing(white_luminance=np.nan), "white_luminance must be a positive"),
        (lambda: cm.load_metric("fisher").tensor([0.3, 0.3], D65), r"shape \(..., 3\)"),
        (lambda: cm.load_metric("fisher").tensor(["a", 1, 1], D65), "real numbers"),
        (lambda: cm.load_metric("fisher").tensor(GOOD, D65, invalid="skip"), "invalid must be"),
    ],
)
def test_a_mistake_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_users_function_class_and_map_all_score_like_the_metric_that_they_copy():
    cielab, data = cm.load_metric("cielab"), cm.load_dataset("koenderink2026")

    class Mine:
        def tensor(self, xyY, viewing):
            return cielab.tensor(xyY, viewing)

    def doubled_lab(xyY, viewing):
        return 2 * colour.XYZ_to_Lab(colour.xyY_to_XYZ(xyY) / 214, viewing.white_xy)

    for model in (Mine(), Mine().tensor, cm.MapMetric(doubled_lab)):
        assert cm.score(model, data) == pytest.approx(26.18, abs=0.01)


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (lambda xyY, viewing: xyY, "wrap it in MapMetric"),
        (lambda xyY, viewing: np.triu(np.ones((3, 3))), "not symmetric"),
        (lambda xyY, viewing: -np.eye(3), "not positive definite at"),
        (lambda xyY, viewing: np.zeros((3, 3)), "not positive definite at"),
        (cm.MapMetric(lambda xyY, viewing: np.log(xyY - 0.25)), "no finite tensor at"),
        (cm.MapMetric(lambda xyY, viewing: xyY.T), "a map must turn shape"),
    ],
)
@pytest.mark.parametrize("dataset", ["macadam1942", "koenderink2026"])
def test_a_fault_in_a_users_model_is_named(model, message, dataset):
    with pytest.raises(ValueError, match=message):
        cm.score(model, cm.load_dataset(dataset))


def ciede2000_line_element(L, a, b):
    """The limit of the formula of Luo, Cui and Rigg (2001) for small steps, in (L*, a*, b*)."""

    def weight(chroma):
        return np.sqrt(chroma**7 / (chroma**7 + 25.0**7))

    stretch = 1.5 - weight(np.hypot(a, b)) / 2
    C, h = np.hypot(stretch * a, b), np.arctan2(b, stretch * a) % (2 * np.pi)
    phases = np.radians([-30, 0, 6, -63]) + h * np.arange(1, 5)
    T = 1 + np.cos(phases) @ [-0.17, 0.24, 0.32, -0.20]
    S_L = 1 + 0.015 * (L - 50) ** 2 / np.sqrt(20 + (L - 50) ** 2)
    R_T = -2 * weight(C) * np.sin(np.radians(60 * np.exp(-(((np.degrees(h) - 275) / 25) ** 2))))
    forms = np.array([[1, 0, 0], [0, np.cos(h), np.sin(h)], [0, -np.sin(h), np.cos(h)]])
    forms = forms * [1, stretch, 1] / np.array([[S_L], [1 + 0.045 * C], [1 + 0.015 * C * T]])
    return forms.T @ np.array([[1, 0, 0], [0, 1, R_T / 2], [0, R_T / 2, 1]]) @ forms


@given(real_colors())
def test_ciede2000_equals_its_line_element(color):
    J = xyY_jacobian(lambda xyY: xyY_to_Lab(xyY, D65), color)
    expected = pullback(ciede2000_line_element(*xyY_to_Lab(color, D65)), J)
    found = cm.load_metric("ciede2000").tensor(color, D65)
    assert_allclose(eigvalsh(found, expected), 1, rtol=1e-3)


@given(arrays(float, (3, 3), elements=st.floats(-2, 2)), real_colors())
def test_pullbacks_compose(matrix, point):
    def inner(p):
        return np.log1p(p) @ matrix

    G = np.diag([1.0, 2.0, 3.0])
    in_one = pullback(G, jacobian(lambda p: np.sin(inner(p)), point, 1e-6))
    outer = pullback(G, jacobian(np.sin, inner(point), 1e-6))
    assert_allclose(pullback(outer, jacobian(inner, point, 1e-6)), in_one, atol=1e-6)


@given(st.floats(1e-4, 10), st.floats(1.01, 50), st.floats(0.1, 179.9))
def test_an_ellipse_survives_the_trip_through_its_tensor(minor, ratio, angle):
    g = ellipse_to_tensor(minor * ratio, minor, angle)
    assert_allclose(tensor_to_ellipse(g), [minor * ratio, minor, angle], rtol=1e-7)
    assert_allclose(quadratic_form(g, ellipse_outline(g)), 1, rtol=1e-9)
