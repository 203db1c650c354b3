"""Smet's constants derived again, the comparison with Munsell, and the paper's claims."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from conemetric.colorimetry.tristimulus import xyY_to_XYZ
from conemetric.models.smet2016 import PUBLISHED, gray_field, munsell_coordinates, stages
from conemetric.models.smet2016_spectra import surface_cones
from conemetric.reproduction import smet2016_effects as effects
from conemetric.reproduction import smet2016_samples as samples
from conemetric.reproduction import smet2016_tuning as tuning
from conemetric.reproduction.smet2016 import claims


@pytest.fixture(scope="module")
def munsell():
    return samples.munsell_set()


def test_derived_constants_match_an_independent_implementation(munsell):
    derived = tuning.derive_constants(munsell)
    assert_allclose(derived.reference, [4985, 5033, 4760], atol=0.5)
    assert_allclose(derived.positive_gains, [26.2, 7.15], rtol=0.005)
    assert_allclose(derived.negative_gains, [33.3, 10.1], rtol=0.005)


def test_the_published_constants_nearly_whiten_the_samples():
    cones = surface_cones(samples.WAVELENGTHS, samples.evaluation_samples())
    spread = stages(cones, gray_field()).recoded[:, 1:].std(axis=0, ddof=1)
    assert_allclose(spread, [1.02, 0.99], atol=0.01)  # from an independent implementation


@given(st.lists(st.floats(0.01, 10), min_size=2, max_size=20), st.floats(0.01, 10))
def test_split_gains_give_mean_zero_and_variance_one(positive, negative):
    signal = np.array([*positive, -negative])
    result = signal * np.where(signal >= 0, *tuning.split_gains(signal))
    assert_allclose([result.mean(), result.std()], [0, 1], atol=1e-9)


def test_the_printed_equation_4b_mirrors_the_hue_circle(munsell):
    ring = munsell.cones[munsell.table.eval("value == 5 and chroma == 6")]
    for constants, direction in [(PUBLISHED, 1), (tuning.AS_PRINTED, -1)]:
        z = stages(ring, gray_field(), constants).munsell[:, 1:] @ [1, 1j]
        assert (np.sign(np.angle(z[1:] / z[:-1])) == direction).all()
    gray = stages(gray_field(), gray_field(), replace(tuning.AS_PRINTED, offset=(0, 0)))
    assert_allclose(gray.munsell[1:], [-0.95, -0.79], atol=0.01)


def test_estimated_spectra_are_reflectances_with_the_renotation_colors(munsell):
    assert ((munsell.reflectances >= 0) & (munsell.reflectances <= 1)).all()
    XYZ = xyY_to_XYZ(munsell.table[["x", "y", "Y"]]) / 100
    assert_allclose(samples.surface_XYZ(munsell.reflectances), XYZ, atol=1e-7)


def test_a_color_that_no_surface_has_gets_no_spectrum():
    with pytest.raises(ValueError, match="no reflectance"):
        samples.likely_reflectances([1.2, 1.2, 1.2])


def test_an_estimated_spectrum_costs_less_than_the_matrix():
    errors = samples.route_errors()
    assert (errors.loc["estimated spectrum"] < errors.loc["matrix"] / 2).all()


def test_tabulated_spectra_land_near_their_notations():
    reflectances, notation = samples.measured_samples()
    errors = munsell_coordinates(samples.WAVELENGTHS, reflectances) - notation
    assert len(errors) == 29
    assert (samples.rms(errors) < [0.5, 1.5, 1.5]).all()


def test_the_whole_retuned_model_is_the_library_model_with_derived_constants(munsell):
    derived = stages(munsell.cones, gray_field(), tuning.derive_constants(munsell)).munsell
    assert_allclose(tuning.retuned(munsell), derived, atol=0.02)


def test_stage_4_removes_more_than_half_of_the_squared_error(munsell):
    distance = tuning.error_table(tuning.ablations(munsell), munsell.notation).distance
    assert distance["all five stages"] ** 2 < distance["4: no recoding"] ** 2 / 2


def test_the_hunt_effect_needs_partial_adaptation():
    levels = [0.4, 4, 40, 400, 4000]
    assert (np.diff(effects.mean_chroma(levels)) > 0).all()
    assert np.ptp(effects.mean_chroma(levels, replace(PUBLISHED, feedback=-1))) < 1e-9


def test_diluted_blue_turns_toward_purple(munsell):
    assert effects.dilution_hue_shift(470, [0.1]) > 10
    assert (effects.munsell_hue_shifts(munsell).loc[234] > 3).all()


def test_the_ledger_keeps_agreements_and_differences_apart():
    verdicts = {claim.claim: claim.verdict for claim in claims()}
    assert verdicts["Figure 11: Stage 2, M₀ in cd/m²"] == "reproduced"
    assert verdicts["Figure 11: Stage 3, gain for β ≥ 0"] == "differs"
    assert verdicts["Section 2D: Stage 4 increases the AIC score"] == "cannot be checked"
