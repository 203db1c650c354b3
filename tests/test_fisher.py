"""The Fisher metric, against the paper's literal recipe and an independent implementation."""

import menke_recipe
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.linalg import eigvalsh
from strategies import real_colors, viewings

import conemetric as cm
from conemetric.colorimetry.locus import spectrum_locus
from conemetric.colorimetry.tristimulus import SMITH_POKORNY, with_luminance
from conemetric.geometry.pullback import pullback, quadratic_form
from conemetric.models.fisher import FisherMetric, adapted_cones
from conemetric.models.fisher_parameters import FisherParameters

FISHER, C = cm.load_metric("fisher"), cm.Viewing("C")
parameter_sets = st.lists(st.floats(0.6, 1.5), min_size=17, max_size=17).map(
    lambda factors: tuple(np.multiply(factors, menke_recipe.PARAMETERS))
)


def on_the_cusp(viewing, fractions):
    """Colors with L_a = M_a: the line from the tritan point (0) through the white (1)."""
    X, _, Z = SMITH_POKORNY[0]
    tritan = np.array([Z / (Z - X), 0])
    return with_luminance(tritan + np.outer(fractions, viewing.white_xy - tritan), 48)


def test_one_tensor_equals_an_independent_implementation():
    expected = [[132.5016, -72.8074, 0], [-72.8074, 117.3619, 0], [0, 0, 0.00353509]]
    assert_allclose(FISHER.tensor([0.45, 0.41, 20], C), expected, rtol=2e-6)


def test_the_default_parameters_are_the_papers():
    assert FisherParameters() == menke_recipe.PARAMETERS


@given(real_colors(), viewings, parameter_sets)
def test_the_tensor_equals_the_literal_recipe(color, viewing, parameters):
    L, M, _ = adapted_cones(color, viewing)
    assume(abs(np.log(L / M)) > 1e-3)
    expected = menke_recipe.tensor(*color, viewing.white_xy, parameters)
    found = FisherMetric(parameters).tensor(color, viewing)
    assert_allclose(eigvalsh(found, expected), 1, rtol=1e-5)


def test_the_ellipsoids_in_srgb_equal_the_literal_recipe():
    probes = cm.load_dataset("koenderink2026").probes
    found = probes.predict_covariances(FISHER.tensor(probes.centers, probes.viewing))
    for RGB, covariance in zip(probes.RGB, found, strict=True):
        expected = menke_recipe.covariance_in_srgb(RGB, 214, probes.viewing.white_xy)
        assert_allclose(eigvalsh(covariance, expected), 1, rtol=1e-5)


@given(real_colors(), viewings, parameter_sets)
def test_the_tensor_is_positive_definite(color, viewing, parameters):
    assert np.linalg.eigvalsh(FisherMetric(parameters).tensor(color, viewing)).min() > 0


@given(real_colors(), viewings, st.floats(0.01, 100))
def test_z_and_w_are_free_of_luminance(color, viewing, factor):
    here, there = (FISHER.stages(color * [1, 1, k], viewing) for k in (1, factor))
    assert_allclose([here.z, here.w], [there.z, there.w], atol=1e-12)


@given(real_colors(), viewings)
def test_the_intermediates_add_up_to_the_tensor(color, viewing):
    g = FISHER.tensor(color, viewing)
    G = sum(FISHER.population_information(color, viewing))
    close = {"rtol": 1e-9, "atol": 1e-12 * abs(g).max()}
    assert_allclose(sum(FISHER.population_tensors(color, viewing)), g, **close)
    assert_allclose(pullback(G[:2, :2], FISHER.jacobian(color, viewing)), g[:2, :2], **close)
    step = np.array([0.01, -0.02, 0.3])
    length = FISHER.compute_squared_length(color[None], step[None], viewing)
    assert_allclose(length, quadratic_form(g, step), rtol=1e-9)


def test_the_tensor_at_the_white_equals_an_independent_implementation():
    g = FISHER.tensor([*C.white_xy, 48], C)
    assert_allclose(g[[0, 0, 1], [0, 1, 1]], [355.2, -145.0, 176.3], atol=0.05)


@pytest.mark.parametrize("viewing", [C, cm.Viewing("D65")])
def test_along_L_equals_M_the_tensor_is_within_five_percent_of_the_finite_step(viewing):
    for color in on_the_cusp(viewing, [0.02, 0.05, 0.1, 0.3, 0.6, 1, 1.3, 1.65]):
        expected = menke_recipe.tensor(*color, viewing.white_xy)
        found = FISHER.tensor(color, viewing)
        assert_allclose(found, expected, rtol=0.05)
        assert_allclose(eigvalsh(found, expected), 1, rtol=0.05)


@pytest.mark.parametrize("p_z", [0.7, 1.0, 1.021526, 1.3])
def test_the_tensor_is_positive_definite_on_both_edges(p_z):
    locus = with_luminance(spectrum_locus(np.arange(360, 831)), 48)
    colors = np.vstack([locus, on_the_cusp(C, np.linspace(0.02, 1.7, 50))])
    assert np.linalg.eigvalsh(FisherMetric(p_z=p_z).tensor(colors, C)).min() > 0


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"gama": 1}, "unknown parameter 'gama'.*gamma"),
        ({"kappa_s": 0}, "kappa_s must be above 0"),
        ({"eta": -1}, "eta must be 0 or more"),
        ({"a_P": np.nan}, "a_P must be a finite number"),
        ({"p_z": "1"}, "p_z must be a finite number"),
    ],
)
def test_a_bad_parameter_is_named(changes, message):
    with pytest.raises(ValueError, match=message):
        FisherMetric(**changes)
