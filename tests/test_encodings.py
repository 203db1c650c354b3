"""Colors as people hold them: each form gives the same color, and a wrong scale is refused."""

import colour
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image

import conemetric as cm
from conemetric.colorimetry.spaces import Lab_to_xyY, sRGB_to_xyY, xyY_to_Lab, xyY_to_sRGB
from conemetric.colorimetry.tristimulus import XYZ_to_xyY, xyY_to_XYZ
from conemetric.colorimetry.viewing import WHITES

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
D65, PIXEL = cm.Viewing(), np.array([200, 120, 40], dtype=np.uint8)
ORANGE = colour.XYZ_to_xyY(colour.sRGB_to_XYZ(PIXEL / 255)) * [1, 1, 100]
XYZ = colour.xyY_to_XYZ(ORANGE)


@pytest.mark.parametrize(
    ("colors", "space"),
    [
        *((text, "sRGB") for text in ("#c87828", " C87828 ", "#c87828FF")),
        (pd.Series(["#c87828"]), "sRGB"),
        (PIXEL, "sRGB"),
        (PIXEL, "sRGB255"),
        (PIXEL / 255, "SRGB"),
        ([*PIXEL / 255, 1], "sRGB"),
        ((200, 120, 40, 255), "sRGB255"),
        (pd.DataFrame([[200, 120, 40]], dtype="Int64"), "srgb255"),
        (Image.new("RGB", (2, 1), "#c87828"), "sRGB"),
        (Image.new("RGBA", (2, 1), "#c87828"), "sRGB"),
        (Image.new("RGB", (2, 1), "#c87828").quantize(), "sRGB"),
        ([Image.new("RGB", (2, 1), "#c87828").quantize()] * 2, "sRGB"),
        (XYZ, "xyz"),
        (colour.XYZ_to_Lab(XYZ / 100, D65.white_xy), "CIELAB"),
        (ORANGE, "XYY"),
    ],
)
def test_every_form_of_one_color_agrees_with_colour_science(colors, space):
    assert_allclose(cm.to_xyY(colors, space).reshape(-1, 3)[0], ORANGE)
    assert ORANGE[2] == pytest.approx(25.87, abs=0.005)


@pytest.mark.parametrize(("ours", "theirs"), [("P3", "Display P3"), ("Rec. 2020", "ITU-R BT.2020")])
@given(st.tuples(*[st.integers(0, 255)] * 3))
def test_wide_gamuts_agree_with_colour_science(ours, theirs, codes):
    curve = colour.models.eotf_sRGB if ours == "P3" else colour.models.eotf_BT1886
    expected = 80 * colour.RGB_to_XYZ(curve(np.divide(codes, 255)), theirs)
    for colors in (np.uint8(codes), np.divide(codes, 255)):
        found = cm.to_xyY(colors, ours, cm.Viewing(white_luminance=80))
        assert_allclose(xyY_to_XYZ(found), expected, atol=1e-9)


def test_short_hex_and_gray_images():
    assert_array_equal(cm.to_xyY(["#c72", "#c72f"]), cm.to_xyY(["#cc7722"] * 2))
    assert_allclose(cm.to_xyY(Image.new("L", (3, 3), 119))[0, 0], cm.to_xyY("#777"))


def transparent_palette():
    image = Image.new("P", (1, 1))
    image.info["transparency"] = 0
    return image


@pytest.mark.parametrize(
    ("colors", "space", "message"),
    [
        ([200, 120, 40], "sRGB", 'space="sRGB255"'),
        ([[0, 0, 0], [200.0, 120, 40]], "P3", r"index \[1\].*divide by 255"),
        ([51400, 30840, 10280], "sRGB", "65535"),
        ([1.2, 0, 0], "sRGB", "clip it"),
        ([-1, 0, 0], "sRGB255", "runs from 0 to 255"),
        ([0.5, np.nan, 0.5], "sRGB", "NaN"),
        ([0.5, 0.5, 0.5, 0.5], "sRGB", "alpha.*composite"),
        ([200, 120, 40, 1], "sRGB255", "opaque is 255"),
        (["#fff", "#c8782880"], "sRGB", r"alpha of colors at index \[1\]"),
        (transparent_palette(), "sRGB", "alpha"),
        (Image.new("CMYK", (1, 1)), "sRGB", "mode CMYK"),
        ([Image.new("HSV", (1, 1))] * 2, "sRGB", "mode HSV"),
        (np.zeros((8, 8)), "sRGB", "three equal channels"),
        ("orangish", "sRGB", "not a hex color"),
        (["200", "120", "400"], "sRGB255", "give numbers as numbers"),
        (["#fff", None], "sRGB", r"None at index \[1\]"),
        ("#c87828", "Lab", 'use space="sRGB"'),
        (PIXEL, "Lab", "uint8"),
        ([200.0, 128, 128], "Lab", "8-bit CIELAB"),
        ([-5, 0, 0], "Lab", r"L\* runs from 0"),
        ([50, 0, 150], "Lab", "S cone signal is negative"),
        ([41, 21, 2], "xyY", 'space="XYZ"'),
        ([-1, -1, -1], "XYZ", "luminance Y is not positive"),
        ([5, 0, 5], "XYZ", "luminance Y is not positive"),
        (np.zeros((3, 8, 8)), "sRGB", "channels to the last axis"),
        (np.ma.masked_equal([0, 0.5, 1], 0), "sRGB", "masked"),
        ([1j, 0, 0], "sRGB", "real numbers"),
        ([0, 0, 0], "HSV", "unknown space 'HSV'.*sRGB255"),
    ],
)
def test_a_value_off_its_scale_is_refused_with_the_remedy(colors, space, message):
    with pytest.raises(ValueError, match=message):
        cm.to_xyY(colors, space)


@pytest.mark.parametrize("space", ["sRGB255", "XYZ", "xyY", "Lab"])
def test_fractions_on_a_larger_scale_get_a_warning(space):
    with pytest.warns(UserWarning, match="if they run from 0 to 1"):
        cm.to_xyY([0.4, 0.3, 0.2], space)
    cm.to_xyY([0.4, 0.3, 0.2], "XYZ", cm.Viewing(white_luminance=1))


def test_nan_on_request_and_the_input_is_left_alone():
    colors = np.array([[40.0, 30, 20], [-1, 5, 5]])
    assert np.isnan(cm.to_xyY(colors, "XYZ", invalid="nan")).all(axis=1).tolist() == [False, True]
    assert colors[1, 0] == -1


def test_black_converts_everywhere():
    zeros, viewing = [0, 0, 0], cm.Viewing((0.3138, 0.3310))
    for space in ("sRGB", "sRGB255", "P3", "Rec2020", "XYZ", "Lab", "xyY"):
        assert cm.to_xyY(zeros, space, viewing).tolist() == [*viewing.white_xy, 0]
    blacks = sRGB_to_xyY(zeros), Lab_to_xyY(zeros, viewing), XYZ_to_xyY(zeros), zeros
    for black in blacks:
        for values in (xyY_to_Lab(black, viewing), xyY_to_sRGB(black), xyY_to_XYZ(black)):
            assert_allclose(values, 0, atol=1e-12)


def test_the_older_converters_read_pixels_and_refuse_a_wrong_scale():
    assert_allclose([sRGB_to_xyY(PIXEL), sRGB_to_xyY("#c87828")], [ORANGE] * 2)
    for call, message in [
        (lambda: sRGB_to_xyY([200.0, 120, 40]), "divide by 255"),
        (lambda: sRGB_to_xyY([0.1, 0.1, 0.1, 0.1]), "alpha"),
        (lambda: sRGB_to_xyY([0.1, np.inf, 0.1]), "infinity"),
        (lambda: sRGB_to_xyY([1, 1, 1], white_luminance=-80), "white_luminance"),
        (lambda: Lab_to_xyY(PIXEL, D65), "uint8"),
        (lambda: Lab_to_xyY([-10, 0, 0], D65), r"L\* runs from 0"),
        (lambda: xyY_to_Lab(XYZ, D65), 'space="XYZ"'),
        (lambda: xyY_to_sRGB([0.3, 0.3, -5]), "luminance"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()


def test_a_color_outside_the_gamut_still_goes_there_and_back_with_a_warning():
    with pytest.warns(UserWarning, match="extrapolated sRGB"):
        assert_allclose(sRGB_to_xyY(xyY_to_sRGB([0.2, 0.6, 30])), [0.2, 0.6, 30], rtol=1e-3)
    with pytest.warns(UserWarning, match="extrapolated Lab"):
        assert_allclose(Lab_to_xyY(xyY_to_Lab([0.3, 0.3, 900], D65), D65), [0.3, 0.3, 900])


@pytest.mark.parametrize("name", WHITES)
def test_a_white_is_read_in_any_case_and_agrees_with_colour_science(name):
    table = colour.CCS_ILLUMINANTS["CIE 1931 2 Degree Standard Observer"]
    assert cm.Viewing(name.lower()) == cm.Viewing(name)
    assert_allclose(cm.Viewing(name).white_xy, table[name.replace("F", "FL")], atol=2e-4)
