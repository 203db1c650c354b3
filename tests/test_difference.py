"""`cm.difference`: each metric's own formula, or the geodesic's length, for any two colors."""

import sys

import colour
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.linalg import eigvalsh
from strategies import real_colors

import conemetric as cm
from conemetric.colorimetry.spaces import xyY_to_Lab
from conemetric.evaluation.probes import Dataset, DifferenceProbes
from conemetric.evaluation.scoring import predict
from conemetric.geometry.metric import FormulaMetric
from conemetric.models.registry import METRICS, OPTIONAL_METRICS
from conemetric.models.standard import CIEDE2000Metric
from conemetric.tools.difference import _BLOCK

D65 = cm.Viewing()
WITH_FORMULA = [name for name in METRICS | OPTIONAL_METRICS if not name.startswith("fisher")]
# From Table I of Sharma, Wu and Dalal (2005), as in the tests of colour-science and scikit-image:
# the blues, the neutral axis, both sides of exactly opposite hues, and two dark colors.
SHARMA = [
    ([50, 2.6772, -79.7751], [50, 0, -82.7485], 2.0425),
    ([50, 0, 0], [50, -1, 2], 2.3669),
    ([50, 2.49, -0.001], [50, -2.49, 0.0009], 7.1792),
    ([50, 2.49, -0.001], [50, -2.49, 0.001], 7.1792),
    ([50, 2.49, -0.001], [50, -2.49, 0.0011], 7.2195),
    ([50, -0.001, 2.49], [50, 0.0009, -2.49], 4.8045),
    ([50, -0.001, 2.49], [50, 0.001, -2.49], 4.8045),
    ([50, -0.001, 2.49], [50, 0.0011, -2.49], 4.7461),
    ([50, 2.5, 0], [73, 25, -18], 27.1492),
    ([2.0776, 0.0795, -1.135], [0.9033, -0.0636, -0.5514], 0.9082),
]


@pytest.mark.parametrize("white", ["D65", "D50"])
def test_ciede2000_gives_sharmas_values_to_four_decimals(white):
    first, second, expected = zip(*SHARMA, strict=True)
    for pair in ((first, second), (second, first)):
        found = cm.difference("CIEDE2000", *pair, cm.Viewing(white), space="Lab")
        assert_allclose(found, expected, atol=5e-5)


# From colour-science's delta_E. Its sRGB white differs from our D65 in the fifth decimal.
@pytest.mark.parametrize(
    ("name", "first", "second", "space", "expected"),
    [
        ("ciede2000", "#c87828", "#ca7828", "sRGB", 0.502),
        ("ciede2000", "#000000", "#010101", "sRGB", 0.157),
        ("ciede2000", "#ff0000", "#0000ff", "sRGB", 52.878),
        ("cielab", "#ff0000", "#0000ff", "sRGB", 176.323),
        ("ciede2000", [10, 0, 0], [100, 0, 0], "Lab", 85.235),
        ("cielab", [10, 0, 0], [100, 0, 0], "Lab", 90),
        ("ciede2000", [60, 3, 0], [60, -3, 0.5], "Lab", 8.661),
    ],
)
def test_well_known_differences(name, first, second, space, expected):
    found = cm.difference(name, first, second, space=space)
    assert isinstance(found, float)
    assert found == pytest.approx(expected, rel=1e-4, abs=5e-4)


def test_k_l_of_two_is_the_textile_formula_of_colour_science():
    first, second, _ = zip(*SHARMA, strict=True)
    expected = colour.difference.delta_E_CIE2000(first, second, textiles=True)
    assert_allclose(cm.difference(CIEDE2000Metric(k_L=2), first, second, space="Lab"), expected)
    with pytest.raises(ValueError, match="k_L"):
        CIEDE2000Metric(k_L=0)


@pytest.mark.parametrize("surround", ["average", "Dim", "dark"])
@pytest.mark.parametrize(("L_A", "Y_b"), [(64, 20), (4, 20), (64, 5)])
@pytest.mark.parametrize("name", ["CAM02-UCS", "CAM16-UCS", "CAM16-SCD"])
def test_appearance_spaces_read_every_viewing_condition(name, L_A, Y_b, surround):
    viewing = cm.Viewing("A", 250, adapting_luminance=L_A, background=Y_b, surround=surround)
    XYZ = np.array([[0.30, 0.20, 0.05], [0.22, 0.28, 0.12]])
    points = getattr(colour, "XYZ_to_" + name.replace("-", ""))(
        XYZ,
        XYZ_w=viewing.white_XYZ / 250,
        L_A=L_A,
        Y_b=Y_b,
        surround=colour.VIEWING_CONDITIONS_CAM16[surround],
    )
    found = cm.difference(name, *250 * XYZ, viewing, space="XYZ")
    assert found == pytest.approx(colour.delta_E(*points, method=name))


def test_itp_and_helmlab_equal_their_sources():
    from helmlab.spaces.metric import MetricSpace

    XYZ = np.array([[30.0, 20, 5], [31, 20, 6]])
    ICtCp = colour.XYZ_to_ICtCp(XYZ, chromatic_adaptation_transform=None)
    found = cm.difference("itp", *XYZ, space="XYZ")
    assert found == pytest.approx(colour.delta_E(*ICtCp, method="ITP"))
    found = cm.difference("helmlab", *XYZ, space="XYZ")
    assert found == pytest.approx(MetricSpace().distance(*XYZ / 100))


def test_without_helmlab_the_error_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "helmlab.spaces.metric", None)
    with pytest.raises(ModuleNotFoundError, match="pip install helmlab"):
        cm.load_metric("helmlab")


@pytest.mark.parametrize("name", WITH_FORMULA)
@pytest.mark.parametrize("white", ["D65", "A"])
@pytest.mark.filterwarnings("ignore:.*a screen with a D65 white")
def test_black_and_the_corners_of_the_widest_gamut_have_a_difference(name, white):
    colors = ["#000", "#010101", "#777", "#fff", "#f00", "#0f0", "#00f"]
    found = cm.difference(name, "#000", colors, cm.Viewing(white), "Rec2020")
    assert found[0] == 0 < found[1] < found[2] < found[3]
    assert (found[4:] > 0).all()


@pytest.mark.parametrize("name", [name for name in WITH_FORMULA if name != "helmlab"])
def test_a_short_step_has_the_length_that_the_tensor_gives(name):
    center, step = np.array([0.4, 0.35, 20]), 1e-6 * np.array([1, -2, 100])
    expected = cm.distance(cm.load_metric(name), center - step, center + step, D65)
    found = cm.difference(name, center - step, center + step, space="xyY")
    assert found == pytest.approx(expected, rel=1e-3)


def test_a_model_with_no_value_at_black_says_so():
    logarithmic = cm.MapMetric(lambda xyY, viewing: np.log(xyY))
    for metric in ("fisher", logarithmic):
        with pytest.raises(ValueError, match=r'at black.*index \[1\].*"ciede2000"'):
            cm.difference(metric, "#888", ["#888", "#000"])
        found = cm.difference(metric, "#888", ["#888", "#000"], invalid="nan")
        np.testing.assert_array_equal(found, [0, np.nan])
    assert cm.difference("fisher", "#000", "#000") == 0


@pytest.mark.parametrize("method", ["Midpoint", "GEODESIC"])
def test_black_has_no_tensor_and_the_error_points_to_difference(method):
    cielab, black = cm.load_metric("cielab"), cm.to_xyY("#000")
    with pytest.raises(ValueError, match=r"this is black.*conemetric\.difference"):
        cielab.tensor(black, D65)
    with pytest.raises(ValueError, match=r"this is black.*conemetric\.difference"):
        cm.distance(cielab, black, D65.white_xyY, D65, method)
    assert cm.difference(cielab, [0, 1e-14, -1e-14], [50, 0, 0], space="Lab") == pytest.approx(50)


@pytest.mark.parametrize("name", ["fisher", "fisher-refit", "cielab"])
def test_a_tensor_alone_gives_the_geodesics_length_to_one_percent(name):
    metric, generator = cm.load_metric(name), np.random.default_rng(0)
    first = generator.integers(1, 256, (45, 3))
    first[::3] = first[::3, :1]  # grays, where the Fisher metric has a cusp
    reach = np.repeat([3, 20, 100], 15)[:, None]
    second = np.clip(first + generator.integers(-reach, reach + 1, first.shape), 1, 255)
    expected = cm.distance(metric, *cm.to_xyY([first, second], "sRGB255"), D65, "geodesic")
    tensor_only = metric.tensor if metric.has_formula else metric
    assert_allclose(cm.difference(tensor_only, first, second, space="sRGB255"), expected, rtol=0.01)


def test_a_tensor_that_is_not_positive_is_refused():
    with pytest.raises(ValueError, match="no finite tensor, or no shortest path"):
        cm.difference(lambda xyY, viewing: -np.eye(3), "#888", "#898989")


def test_blocks_layout_and_mixed_types_do_not_change_the_result():
    first, second = np.random.default_rng(0).integers(256, size=(2, 3, _BLOCK // 2, 3), dtype="u1")
    whole = cm.difference("cielab", first, second)
    Lab = xyY_to_Lab(cm.to_xyY([first, second]), D65)
    assert_allclose(whole, np.linalg.norm(Lab[1] - Lab[0], axis=-1))
    turned = first.swapaxes(0, 1)[::-1], second.swapaxes(0, 1)[::-1] / np.float32(255)
    assert_allclose(cm.difference("cielab", *turned), whole.T[::-1], atol=1e-4)
    assert cm.difference("cielab", first[0, :5, None], second[0, :4]).shape == (5, 4)
    assert cm.difference("fisher", np.empty((0, 3)), "#fff").shape == (0,)
    floats = second / 255
    floats[2, 17, 1] = 120
    with pytest.raises(ValueError, match=r"at index \[2, 17\] in second.*sRGB255"):
        cm.difference("cielab", first, floats)
    assert np.isnan(cm.difference("cielab", first, floats, invalid="nan")).sum() == 1
    with pytest.raises(ValueError, match="do not pair up"):
        cm.difference("cielab", first, second[:2])


def delta_e_2000(xyY_1, xyY_2, viewing):
    return colour.difference.delta_E_CIE2000(xyY_to_Lab(xyY_1, viewing), xyY_to_Lab(xyY_2, viewing))


@given(real_colors(), st.sampled_from([1, 0.6]))
def test_a_users_formula_gets_its_tensor(color, power):
    mine = FormulaMetric(lambda *pair: delta_e_2000(*pair) ** power, power=power)
    expected = cm.load_metric("ciede2000").tensor(color, D65)
    assert_allclose(eigvalsh(mine.tensor(color, D65), expected), 1, rtol=2e-3)


def test_a_formula_that_no_tensor_describes_gets_a_warning():
    def city_block(xyY_1, xyY_2, viewing):
        return abs(xyY_to_Lab(xyY_2, viewing) - xyY_to_Lab(xyY_1, viewing)).sum(axis=1)

    with pytest.warns(UserWarning, match="not ellipsoids"):
        cm.score(city_block, cm.load_dataset("macadam1942"))


def test_a_bare_formula_is_a_metric_and_its_faults_are_named():
    assert cm.difference(delta_e_2000, "#000", "#010101") == pytest.approx(0.157, abs=5e-4)
    macadam = cm.load_dataset("macadam1942")
    assert cm.score(delta_e_2000, macadam) == pytest.approx(35.4, abs=0.05)
    with pytest.raises(ValueError, match=r"power=0\.5\)"):
        cm.score(lambda a, b, viewing: delta_e_2000(a, b, viewing) ** 0.5, macadam)
    with pytest.raises(ValueError, match=r"differences of shape \(n,\)"):
        cm.difference(lambda a, b, viewing: a - b, "#123", "#456")
    with pytest.raises(ValueError, match="negative difference"):
        cm.difference(lambda a, b, viewing: (a - b)[:, 2], "#123", "#456")
    with pytest.raises(ValueError, match=r"take \(xyY_1, xyY_2, viewing\)"):
        cm.difference(lambda a, b: np.ones(len(a)), "#123", "#456")
    with pytest.raises(TypeError, match=r"take \(xyY_1, xyY_2, viewing\)"):
        FormulaMetric(lambda a, b: np.ones(len(a)))
    assert cm.difference(lambda a, b, viewing=None: (b - a)[:, 2], "#000", "#fff") == 100


@pytest.mark.filterwarnings("error::UserWarning")
def test_one_side_on_the_wrong_scale_gets_a_warning_and_a_dark_pair_does_not():
    with pytest.warns(UserWarning, match="of second reach only 0.5"):
        cm.difference("cielab", [200, 120, 40], [0.5, 0.4, 0.3], space="sRGB255")
    with pytest.warns(UserWarning, match="of first reach 30.*white_luminance"):
        cm.difference("cielab", [40, 30, 20], [41, 30, 20], cm.Viewing(white_luminance=1), "XYZ")
    cm.difference("cielab", *SHARMA[-1][:2], space="Lab")
    cm.difference("itp", [[40, 30, 20], [40, 30, 20], [900, 900, 900]], [0, 0, 0], space="XYZ")
    with pytest.raises(TypeError, match='write space="Lab"'):
        cm.difference("cielab", [50, 0, 0], [60, 0, 0], "Lab")


def test_a_subclass_does_not_inherit_a_formula_that_is_not_its_own():
    class Doubles:
        def compute_tensor(self, xyY, viewing):
            return 4 * super().compute_tensor(xyY, viewing)

    class Mixed(Doubles, CIEDE2000Metric):
        pass

    class Own(cm.MapMetric):
        def compute_tensor(self, xyY, viewing):
            return 4 * super().compute_tensor(xyY, viewing)

    class Renamed(CIEDE2000Metric):
        label = "renamed"

    pair = "#c87828", "#ca7828"
    for metric, name in ((Mixed(), "ciede2000"), (Own(xyY_to_Lab), "cielab")):
        assert not metric.has_formula
        with pytest.warns(UserWarning, match="does not use that class's formula"):
            found = cm.difference(metric, *pair)
        assert found == pytest.approx(2 * cm.difference(name, *pair), 0.01)
    assert Renamed.has_formula


def test_pairs_are_scored_by_the_formula_and_without_one_by_the_midpoint_rule():
    Lab = pd.DataFrame([[10, 0, 0, 100, 0, 0], [0, 0, 0, 30, 20, 0]])
    first, second = cm.to_xyY(Lab.iloc[:, :3], "Lab"), cm.to_xyY(Lab.iloc[:, 3:], "Lab")
    probes = DifferenceProbes.from_pairs(
        first.tolist(), pd.DataFrame(second), pd.Series([3, 1], index=[7, 8]), D65
    )
    data, cielab = Dataset("pairs", (probes,)), cm.load_metric("cielab")
    assert_allclose(predict(cielab, data), [90, np.hypot(30, 20)])
    assert predict(cielab.tensor, data)[0] == pytest.approx(60.2, abs=0.05)
    with pytest.raises(ValueError, match="no value at black"):
        predict(cm.MapMetric(lambda xyY, viewing: np.log(xyY)), data)


def test_directions_that_are_not_pairs_are_scored_by_the_tensor():
    data = Dataset("unit steps", (DifferenceProbes([[0.3, 0.3, 9]], [np.eye(3)], [[1] * 3], D65),))
    cielab = cm.load_metric("cielab")
    assert_allclose(predict(cielab, data), predict(cielab.tensor, data))


@pytest.mark.parametrize(
    ("first", "second", "judged", "message"),
    [
        ([[0.3, 0.3, -5]], [[0.3, 0.3, 50]], [1], "in first: its luminance"),
        ([[0.3, 0.3, 5]], [[0.3, 0.3, 6]], [-1], "0 or more"),
        ([[0.3, 0.3, 5]], [[0.3, 0.3, 6]], [np.nan], "finite"),
        ([[0.3, 0.3, 5]], [[0.3, 0.3, 6]], ["large"], "must be numbers"),
        ([[0.3, 0.3, 5]], [[0.3, 0.3, 6]], [1, 2], "must have shapes"),
        ([[0.3, 0.3, 0]], [[0.3, 0.3, 0]], [1], "both colors .* are black"),
    ],
)
def test_from_pairs_checks_both_ends_and_the_judgments(first, second, judged, message):
    with pytest.raises(ValueError, match=message):
        DifferenceProbes.from_pairs(first, second, judged, D65)
