"""Smet's five stages and their metric."""

from dataclasses import replace

import colour
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from strategies import real_colors, viewings

import conemetric as cm
from conemetric.colorimetry.locus import spectrum_locus
from conemetric.colorimetry.tristimulus import with_luminance, xyY_to_XYZ
from conemetric.geometry.pullback import xyY_jacobian
from conemetric.models.smet2016 import (
    PUBLISHED,
    XYZ_TO_CONES,
    SmetMetric,
    gray_field,
    stages,
    xyY_to_smet_cones,
)
from conemetric.models.smet2016_spectra import GRID, fundamentals

METRIC = cm.load_metric("smet2016")


def test_the_matrix_turns_the_2015_functions_into_the_cones():
    functions = colour.MSDS_CMFS["CIE 2015 10 Degree Standard Observer"][GRID[10:]]
    estimate = functions @ XYZ_TO_CONES.T / functions[:, 1].sum()
    assert_allclose(estimate, fundamentals()[10:], atol=1e-6)


def test_the_gray_lies_where_an_independent_implementation_puts_it():
    unbalanced = stages(gray_field(), gray_field(), replace(PUBLISHED, offset=(0, 0)))
    assert_allclose(unbalanced.munsell[1:], [0.04, -1.23], atol=0.01)


def test_black_has_value_zero():
    assert stages([0, 0, 0], gray_field()).munsell[0] == 0


def test_black_and_white_differ_by_about_the_ten_steps_of_munsell_value():
    viewing = cm.Viewing("C", 400)
    black, white = np.zeros((1, 3)), xyY_to_XYZ([viewing.white_xyY])
    assert METRIC.has_formula
    assert METRIC.compute_difference(black, white, viewing) == pytest.approx(10, abs=1)
    assert METRIC.compute_difference(black, black, viewing) == 0


@given(st.floats(1e-3, 1e3))
def test_complete_adaptation_discounts_the_light(factor):
    adapted, light = replace(PUBLISHED, feedback=-1), np.array([factor, 1, 1 / factor])
    cones, field = np.array([120, 80, 30]), gray_field()
    changed = stages(cones * light, field * light, adapted)
    assert_allclose(changed.munsell, stages(cones, field, adapted).munsell, atol=1e-9)


@pytest.mark.parametrize(
    ("cones", "field", "cause"),
    [
        ([1, -1, 1], [1, 1, 1], "not negative, not -1"),
        ([1, np.nan, 1], [1, 1, 1], "finite"),
        ([1, 1, 1], [1, 0, 1], "field must be finite and positive"),
        ([1, 1], [1, 1, 1], "shape"),
    ],
)
def test_impossible_signals_are_refused(cones, field, cause):
    with pytest.raises(ValueError, match=cause):
        stages(cones, field)


@pytest.mark.parametrize(
    ("dataset", "expected"),
    [("macadam1942", 35.0), ("koenderink2026", 32.0), ("wright1941_spectrum", 44.6)],
)
def test_scores_match_an_independent_implementation(dataset, expected):
    assert cm.score(METRIC, cm.load_dataset(dataset)) == pytest.approx(expected, abs=0.05)


@given(real_colors(), viewings)
def test_the_tensor_is_the_pullback_of_the_coordinates(color, viewing):
    field = xyY_to_smet_cones(viewing.white_xyY) * viewing.background / 100
    assume(abs(stages(xyY_to_smet_cones(color), field).opponent[1:]).min() > 1e-5)
    J = xyY_jacobian(lambda xyY: METRIC.coordinates(xyY, viewing), color)
    scale = np.outer(*2 * [np.linalg.norm(J, axis=0)])
    assert_allclose(METRIC.tensor(color, viewing) / scale, J.T @ J / scale, atol=1e-5)


def test_a_kink_takes_the_positive_gain():
    # With equal references and a flat field, a flat light has α = β = 0 up to rounding.
    constants = replace(PUBLISHED, reference=(5000, 5000, 5000))
    one_sided = replace(constants, negative_gains=constants.positive_gains)
    viewing = cm.Viewing((1 / 3, 1 / 3))
    grays = with_luminance(viewing.white_xy, np.geomspace(1, 100, 20))
    assert_allclose(
        SmetMetric(constants).tensor(grays, viewing), SmetMetric(one_sided).tensor(grays, viewing)
    )


@pytest.mark.parametrize("white", ["C", "D65"])
@pytest.mark.parametrize("luminance", [1, 48, 5000])
def test_the_tensor_is_positive_on_the_locus_and_at_the_white(white, luminance):
    viewing = cm.Viewing(white)
    xy = np.vstack([spectrum_locus(np.arange(360, 831)), viewing.white_xy])
    colors = with_luminance(xy, luminance)
    assert np.isfinite(METRIC.coordinates(colors, viewing)).all()
    assert np.linalg.eigvalsh(METRIC.tensor(colors, viewing)[:, :2, :2]).min() > 0


def test_an_imaginary_color_with_a_negative_cone_signal_has_no_tensor():
    color = [0.1, 0.01, 10]
    assert xyY_to_smet_cones(color).min() < 0
    with pytest.raises(ValueError, match=r"\(0.1, 0.01, 10\)"):
        METRIC.tensor(color, cm.Viewing())
