"""Every space goes both ways, a calibrated display among them."""

import pickle

import colour
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import conemetric as cm
from conemetric.colorimetry.cones import cone_signals
from conemetric.colorimetry.encodings import SPACES
from conemetric.colorimetry.opponent import dkl_matrix, macleod_boynton

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
MATRIX = 120 * colour.RGB_COLOURSPACES["Display P3"].matrix_RGB_to_XYZ
LEVELS = np.array([0, 16, 32, 64, 96, 128, 160, 192, 224, 255])
READINGS = 0.3 + np.array([25, 80, 9]) * (LEVELS[:, None] / 255) ** [2.0, 2.2, 2.4]
DISPLAYS = [cm.Display(MATRIX, [2.0, 2.2, 2.4]), cm.Display(MATRIX, READINGS, levels=LEVELS)]
NM, FLAT = np.arange(390, 781), np.ones(391)


@pytest.mark.parametrize("space", [*SPACES, *DISPLAYS], ids=str)
@given(st.lists(st.tuples(*[st.integers(0, 255)] * 3), max_size=4))
def test_from_xyY_is_the_inverse_of_to_xyY(space, codes):
    viewing = cm.Viewing(white_luminance=80, background=35)
    xyY = cm.to_xyY(np.uint8([[255] * 3, [0] * 3, [128, 90, 90], *codes]), viewing=viewing)
    if not isinstance(space, str) or space in ("P3", "Rec2020"):
        xyY = xyY * [0.98, 0.98, 0.9] + [0.0063, 0.0066, 0]  # off the edges that they share
    back = cm.to_xyY(cm.from_xyY(xyY, space, viewing), space, viewing)
    assert_allclose(cm.from_xyY(back, "XYZ"), cm.from_xyY(xyY, "XYZ"), atol=1e-7)


def test_a_color_outside_the_gamut_is_refused_clipped_or_kept():
    colors = [[0.3, 0.3, 20], [0.2, 0.6, 30], [0.3, 0.3, 0]]
    with pytest.raises(ValueError, match=r'index \[1\] is outside the gamut of sRGB.*"clip"'):
        cm.from_xyY(colors)
    assert np.isnan(cm.from_xyY(colors, invalid="nan")).all(axis=1).tolist() == [0, 1, 0]
    assert cm.to_xyY(cm.from_xyY(colors, outside="clip"))[1, 2] == pytest.approx(30)
    expected = colour.XYZ_to_sRGB(colour.xyY_to_XYZ([0.2, 0.6, 0.3]))
    assert_allclose(cm.from_xyY(colors, outside="keep")[1], expected, atol=2e-3)
    assert cm.from_xyY(cm.Viewing().white_xyY).max() == pytest.approx(1)
    with pytest.raises(ValueError, match="impossible color"):
        cm.from_xyY([0.9, 0.9, 1], "Lab")
    with pytest.raises(ValueError, match="unknown outside 'wrap'"):
        cm.from_xyY(colors, outside="wrap")


@pytest.mark.parametrize(
    "text",
    [
        "RebeccaPurple",  # 102, 51, 153 in CSS Color 4
        "rgb(102 51 153)",
        "rgb(102,51,153)",
        "rgba(102, 51, 153, 1)",
        "rgb(40% 20% 60% / 100%)",
        "rgb(102.00001 51 153)",
    ],
)
def test_css_text_is_read(text):
    for space in ("sRGB", "sRGB255"):
        assert_allclose(cm.to_xyY(text, space), cm.to_xyY("#663399"), rtol=1e-6)
    with pytest.raises(ValueError, match="is an sRGB color, and not P3"):
        cm.to_xyY(text, "P3")


@pytest.mark.parametrize(
    ("colors", "space", "message"),
    [
        ("rgb(102 51 153 / 0.5)", "sRGB", "alpha"),
        ("rgb(300 0 0)", "sRGB", "runs from 0 to 1"),
        ("#663399", "linear-sRGB", "is an sRGB color"),
        ([-0.5, 0.2, 1], "sRGB", r"PsychoPy.*\(v \+ 1\)/2"),
        ([-20, 0, 0], "cone-contrast", "L cone signal is negative.*percentage"),
        ([1, 1, -1], "LMS", "S cone signal is negative"),
        (pd.DataFrame([[50, 0, 0]], columns=["L*", "a*", "b*"]), "XYZ", 'use space="Lab"'),
        (pd.DataFrame([[0.3, 0.3, 0.3]], columns=list("XYZ")), "xyY", 'use space="XYZ"'),
    ],
)
def test_what_a_value_states_is_refused_by_name(colors, space, message):
    with pytest.raises(ValueError, match=message):
        cm.to_xyY(colors, space)


def test_labels_set_the_order_of_the_axes():
    for labels in (list("BGR"), ["blue", "green", "red"]):
        table = pd.DataFrame([[40, 120, 200]], columns=labels)
        assert cm.difference("ciede2000", table, "#c87828", space="sRGB255") == pytest.approx(0)
    color = pd.Series({"Y": 20, "x": 0.4, "y": 0.35})
    assert cm.distance("cielab", color, [0.4, 0.35, 20]) == 0


@pytest.mark.parametrize("dark", [[2, 1, 4], [0, 0.1, -0.4]])
def test_a_rounded_dark_color_has_a_value(dark):
    found = cm.difference("ciede2000", dark, [5, 0, 0], space="Lab")
    assert found == pytest.approx(colour.delta_E(dark, [5, 0, 0]), abs=0.1)


def test_opencvs_cielab_gets_a_warning_and_the_red_of_srgb_does_not():
    with pytest.warns(UserWarning, match="OpenCV.*subtract 128"):
        cm.difference("ciede2000", [76.0, 130, 115], [76.0, 130, 119], space="Lab")
    cm.to_xyY([53.2, 80.1, 67.2], "Lab")


def test_hdr_formulas_and_rec_2020_take_light_as_their_standards_do():
    """The values are BT.2124's and BT.1886's, worked out apart from this library."""
    dim = [0.3127, 0.329, 1], [0.3127, 0.329, 1.05]
    assert cm.difference("itp", *dim, space="xyY") == pytest.approx(1.80, abs=0.005)
    Jzazbz = colour.XYZ_to_Jzazbz(colour.xyY_to_XYZ(dim))
    found = cm.difference("jzazbz", *dim, cm.Viewing(white_luminance=400), "xyY")
    assert found == pytest.approx(np.linalg.norm(Jzazbz[1] - Jzazbz[0]))
    assert cm.to_xyY([0.5] * 3, "Rec2020")[2] == pytest.approx(18.9, abs=0.05)


def test_a_screen_under_another_white_gets_a_warning_that_leads_to_photoshops_value():
    pair, D50 = ("#808080", "#80808c"), cm.Viewing("D50")
    with pytest.warns(UserWarning, match=r"D65 white.*D50.*Display\.standard"):
        assert cm.difference("ciede2000", *pair, D50) == pytest.approx(4.84, abs=0.005)
    adapted = cm.difference("ciede2000", *pair, D50, cm.Display.standard("sRGB", D50))
    assert adapted == pytest.approx(6.11, abs=0.005)  # ΔE₀₀ in CSS's lab()


def test_the_cone_spaces_are_about_the_background():
    viewing = cm.Viewing("E", white_luminance=200, background=25)
    background = [1 / 3, 1 / 3, 50]
    # Equal energy is at (0.665, 0.016) in MacLeod and Boynton's diagram.
    assert_allclose(cm.from_xyY(background, "MB"), [0.6654, 0.0161, 50], rtol=2e-3)
    cones = cm.from_xyY(background, "LMS")
    step = cm.to_xyY(cones * [1.1, 1.1, 1.3], "LMS")
    assert_allclose(cm.from_xyY(step, "cone-contrast", viewing), [0.1, 0.1, 0.3])
    assert_allclose(cm.from_xyY(step, "DKL", viewing), [0.1, 0, 0.2], atol=1e-12)


def test_psychtoolboxs_dkl_is_ours_with_the_documented_gains():
    """There, a change along one axis alone is 1 at a pooled cone contrast of 1 (Brainard 1996)."""
    L, M, _ = cm.from_xyY(cm.Viewing().white_xyY, "LMS")
    contrasts = cm.from_xyY(cm.to_xyY(0.01 * np.eye(3), "DKL"), "cone-contrast") / 0.01
    assert_allclose(np.linalg.norm(contrasts, axis=1), [3**0.5, np.hypot(L, M) / (L + M), 1])


def test_cone_signals_reach_macleod_boynton_on_its_scale():
    signals = cone_signals(NM, FLAT, "smith-pokorny", scale="luminance")
    assert_allclose(macleod_boynton(signals), [0.665, 0.016], atol=1e-3)
    ratios = cone_signals(NM, FLAT, scale="luminance") / cone_signals(NM, FLAT)
    assert_allclose(ratios / 683, [0.689903, 0.348322, 0.0371597], rtol=1e-4)  # CIE 170-2
    with pytest.warns(UserWarning, match='scale="luminance"'):
        cone_signals(NM, FLAT, "smith-pokorny")
    for function in (macleod_boynton, dkl_matrix):
        with pytest.warns(UserWarning, match='scale="luminance"'):
            function(cone_signals(NM, FLAT))


def test_a_display_gives_its_own_light_whatever_the_viewing():
    display, codes = cm.Display(MATRIX, [2.0, 2.2, 2.4], black=[0.3, 0.4, 0.5]), [200, 120, 40]
    expected = MATRIX @ (np.divide(codes, 255) ** [2.0, 2.2, 2.4]) + [0.3, 0.4, 0.5]
    for colors in (np.uint8(codes), np.divide(codes, 255), "#c87828"):
        assert_allclose(cm.from_xyY(cm.to_xyY(colors, display, cm.Viewing("A")), "XYZ"), expected)
    with pytest.raises(ValueError, match="outside the gamut of the display"):
        cm.from_xyY([0.3, 0.3, 0.1], display)  # darker than its black


def test_ten_readings_give_the_curve_that_they_came_from():
    drives = np.random.default_rng(0).uniform(0.2, 1, (50, 3))
    assert_allclose(*(cm.to_xyY(drives, display) for display in DISPLAYS), rtol=0.01)


def test_spectra_give_the_tristimulus_values_of_colour_science():
    table = colour.MSDS_DISPLAY_PRIMARIES["Typical CRT Brainard 1997"]
    nm, spectra = table.wavelengths, table.values
    cmfs = colour.MSDS_CMFS["CIE 1931 2 Degree Standard Observer"][nm]
    display = cm.Display.from_spectra(nm, spectra.T + 1e-4, black=np.full(len(nm), 1e-4))
    assert_allclose(display.matrix, 683 * 5 * cmfs.T @ spectra)
    assert display.black[1] == pytest.approx(683e-4 * 106.86, rel=1e-3)  # the area under V(λ)
    scaled = cm.Display.from_spectra(nm, spectra, white_luminance=90)
    assert scaled.viewing.white_luminance == pytest.approx(90)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"matrix": np.ones((3, 3))}, "independent columns"),
        ({"matrix": np.linalg.inv(MATRIX)}, "red column"),
        ({"gamma": -2.2}, "above 0"),
        ({"gamma": [2.2, np.nan, 2.2]}, "NaN"),
        ({"gamma": READINGS.T}, r"not of shape \(3, 10\)"),
        ({"gamma": [0, 0.3, 0.2, 1]}, "row 2 is below"),
        ({"gamma": READINGS, "levels": LEVELS[::-1]}, "10 rising values"),
        ({"black": -1}, "0 or more"),
    ],
)
def test_a_bad_calibration_is_refused(options, message):
    with pytest.raises(ValueError, match=message):
        cm.Display(**{"matrix": MATRIX, **options})


@pytest.mark.parametrize(
    ("matrix", "hint"),
    [
        (100 * colour.RGB_COLOURSPACES["sRGB"].matrix_RGB_to_XYZ.T, "transpose"),
        (MATRIX / 120, "1 cd/m²"),
    ],
)
def test_a_likely_slip_in_the_matrix_gets_a_warning(matrix, hint):
    with pytest.warns(UserWarning, match=hint):
        cm.Display(matrix)


@pytest.mark.parametrize("gamma", [2.2, [0, 10, 40, 100], None])
def test_a_display_can_be_pickled_for_another_process(gamma):
    display = cm.Display(MATRIX, gamma) if gamma else cm.Display.standard("P3")
    copy, drives = pickle.loads(pickle.dumps(display)), [0.8, 0.5, 0.2]
    assert cm.from_xyY(cm.to_xyY(drives, display), copy) == pytest.approx(drives)


def test_the_black_of_a_display_is_a_light_or_only_noise():
    assert not cm.Display(MATRIX, black=[-1e-4, 2e-5, -6e-5]).black.any()
    with pytest.raises(ValueError, match="a light's XYZ"):
        cm.Display(MATRIX, black=[5, 0, 0])


@pytest.mark.parametrize(
    ("XYZ", "reason"),
    [([-1, 0, 1], "Y is not positive"), ([-20, 10, 10], "X is neg"), ([10, 10, -30], "Z is neg")],
)
def test_finite_values_with_no_chromaticity_are_given_their_true_fault(XYZ, reason):
    with pytest.raises(ValueError, match=reason):
        cm.to_xyY(XYZ, "XYZ")


@pytest.mark.parametrize("space", ["sRGB", "P3", "Rec2020"])
@pytest.mark.parametrize("white", ["D65", "D50", "A"])
def test_every_standard_screen_takes_any_white(space, white):
    viewing = cm.Viewing(white)
    screen = cm.Display.standard(space, viewing)
    assert_allclose(cm.to_xyY([1, 1, 1], screen, viewing), viewing.white_xyY)
    assert_allclose(cm.from_xyY(cm.to_xyY(np.eye(3), screen), screen), np.eye(3), atol=1e-5)
