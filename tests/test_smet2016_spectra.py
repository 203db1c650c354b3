"""What `munsell_coordinates` does with measured spectra, good and bad."""

import colour
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from conemetric.models.smet2016 import munsell_coordinates

NM = np.arange(400, 701, 10)


def surfaces(nm):
    """A red, a green and a blue, on any grid."""
    nm = np.asarray(nm, dtype=float)
    bumps = [np.exp(-(((nm - peak) / 45) ** 2)) for peak in (530, 450)]
    return 0.05 + 0.6 * np.array([1 / (1 + np.exp((600 - nm) / 12)), *bumps])


def spoiled(value):
    spectra = surfaces(NM)
    spectra[1, 5] = value
    return spectra


FINE = munsell_coordinates(np.arange(380, 781), surfaces(np.arange(380, 781)))


@pytest.mark.parametrize(
    ("patch", "expected"), [("red", [3.6, 11.9, 5.3]), ("blue", [3.2, 0.1, -11.8])]
)
def test_colorchecker_matches_an_independent_implementation(patch, expected):
    spectrum = colour.SDS_COLOURCHECKERS["BabelColor Average"][patch]
    assert_allclose(munsell_coordinates(spectrum.wavelengths, spectrum.values), expected, atol=0.06)


@pytest.mark.parametrize("step", [1, 5, 10])
@pytest.mark.parametrize(
    ("first", "last"), [(360, 830), (380, 780), (380, 800), (400, 700), (250, 2500)]
)
def test_ordinary_grids_agree(first, last, step):
    nm = np.arange(first, last + 1, step)
    assert_allclose(munsell_coordinates(nm, surfaces(nm)), FINE, atol=0.05)


@pytest.mark.parametrize(
    "nm",
    [
        1e7 / np.linspace(12_000, 28_000, 90),
        np.linspace(400.4, 699.7, 2048),
        1000 * np.arange(0.4, 0.7001, 0.01),
        np.r_[400:550:10, 550:701:2, 550.001],
        np.random.default_rng(0).permutation(NM),
    ],
    ids=["descending wavenumbers", "spectrometer", "rounded", "stitched", "shuffled"],
)
def test_unusual_grids_agree(nm):
    assert_allclose(munsell_coordinates(nm, surfaces(nm)), FINE, atol=0.06)


@given(st.floats(0, 1.1), st.integers(1, 20))
def test_a_gray_is_the_same_on_every_grid(level, step):
    nm = np.arange(400, 700 + step, step)
    expected = munsell_coordinates(NM, np.full(len(NM), level))
    assert_allclose(munsell_coordinates(nm, np.full(len(nm), level)), expected, atol=1e-9)


def test_lists_frames_and_any_leading_shape_work():
    expected = munsell_coordinates(NM, surfaces(NM))
    frame = pd.DataFrame(surfaces(NM), columns=NM.astype(str))
    assert_allclose(munsell_coordinates(frame.columns, frame), expected)
    assert_allclose(munsell_coordinates(list(NM), list(surfaces(NM)[0])), expected[0])
    assert_allclose(munsell_coordinates(NM, np.tile(surfaces(NM), (2, 4, 1, 1)))[1, 3], expected)
    assert munsell_coordinates(NM, np.empty((0, len(NM)))).shape == (0, 3)


@pytest.mark.parametrize(("value", "clipped"), [(-0.02, 0), (1.6, 1)])
def test_noise_and_fluorescence_are_used_unclipped(value, clipped):
    change = munsell_coordinates(NM, spoiled(value)) - munsell_coordinates(NM, spoiled(clipped))
    assert np.sign(change[1, 2]) == -np.sign(value)  # more light at 450 nm is bluer


def test_samples_outside_the_visible_range_are_not_read():
    nm = np.arange(300, 1001, 5)
    spectra = np.where(nm < 380, np.nan, np.where(nm > 780, -999, surfaces(nm)))
    assert_allclose(munsell_coordinates(nm, spectra), FINE, atol=0.01)


@pytest.mark.parametrize(
    ("nm", "spectra", "cause"),
    [
        (NM, 100 * surfaces(NM), "percent"),
        (NM, np.full(31, 1.7), "percent"),
        (NM, surfaces(NM) * [[1], [100], [1]], r"spectrum \[1\].*percent"),
        (NM / 1000, surfaces(NM), "micrometers"),
        (NM * 1e-9, surfaces(NM), "like meters"),
        (NM * 10, surfaces(NM), "must be in nm"),
        (NM[2:], surfaces(NM[2:]), "range 420 to 700 nm is too short"),
        (NM[:-1], surfaces(NM[:-1]), "range 400 to 690 nm is too short"),
        (NM[::3], surfaces(NM[::3]), "gap from 400 to 430"),
        (np.r_[NM, 550], surfaces(np.r_[NM, 550]), "550 is given more than once"),
        (np.r_[NM, np.nan], np.zeros(32), "wavelengths hold a NaN"),
        (NM, surfaces(NM).T, "transpose"),
        (NM, surfaces(NM)[:, 1:], r"shape \(..., 31\), not \(3, 30\)$"),
        (NM, 0.5, "shape"),
        (NM[:, None], surfaces(NM), "wavelengths must have shape"),
        (surfaces(NM)[0], NM, "swapped"),
        (surfaces(NM), NM, "swapped"),
        (NM, spoiled(np.nan), r"450 nm in spectrum \[1\] is nan"),
        (NM, spoiled(np.inf), "is inf"),
        (NM, np.ma.masked_equal(spoiled(0.5), 0.5), "is nan"),
        (NM, spoiled(-999), "too negative"),
        (NM, np.full(31, -0.01), "negative L cone signal"),
        (NM, surfaces(NM) + 0j, "complex"),
        (NM, ["n/a"] * 31, "real numbers"),
    ],
)
def test_bad_input_is_refused_with_its_cause(nm, spectra, cause):
    with pytest.raises(ValueError, match=cause):
        munsell_coordinates(nm, spectra)


@pytest.mark.parametrize("bad", [spoiled(np.nan)[1], spoiled(-1)[1], np.full(31, -0.01)])
def test_an_image_can_ask_for_nan_at_its_bad_pixels(bad):
    result = munsell_coordinates(NM, [surfaces(NM)[0], bad], invalid="nan")
    assert_allclose(result[0], munsell_coordinates(NM, surfaces(NM)[0]))
    assert np.isnan(result[1]).all()


def test_percent_is_refused_even_where_nan_is_asked_for():
    with pytest.raises(ValueError, match="percent"):
        munsell_coordinates(NM, 100 * spoiled(np.nan), invalid="nan")
