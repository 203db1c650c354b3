"""Color matches from the cones, against the measured tables and Zhu's notes."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from conemetric.colorimetry.cones import cone_fundamentals
from conemetric.colorimetry.matching import (
    CIE_1931_PRIMARIES,
    compare_with_cones,
    match,
    relative_residual,
)
from conemetric.reproduction.claim import DIFFERS, REPRODUCED
from conemetric.reproduction.zhu_cones import claims

CONES = cone_fundamentals(np.arange(390, 781, 5))
PRIMARIES = cone_fundamentals(CIE_1931_PRIMARIES)
primaries = st.tuples(st.floats(600, 700), st.floats(510, 560), st.floats(420, 470))


@pytest.mark.parametrize(
    ("experiment", "percent"), [("stiles-burch-10", 0.1), ("stiles-burch-2", 2), ("cie-1931", 4)]
)
def test_the_cones_predict_the_measured_functions(experiment, percent):
    _, measured, predicted, fitted = compare_with_cones(experiment)
    assert relative_residual(measured, fitted) < relative_residual(measured, predicted) < percent


@pytest.mark.parametrize(("experiment", "wrong"), [("stiles-burch-2", 10), ("stiles-burch-10", 2)])
def test_the_wrong_field_size_predicts_worse(experiment, wrong):
    right = compare_with_cones(experiment)
    other = compare_with_cones(experiment, f"stockman-sharpe-{wrong}")
    assert relative_residual(*other[1:3]) > 2 * relative_residual(*right[1:3])


@given(primaries)
def test_a_match_has_the_cone_signals_of_its_test(wavelengths):
    rows = cone_fundamentals(wavelengths)
    np.testing.assert_allclose(match(CONES, rows) @ rows, CONES, atol=1e-10)
    np.testing.assert_allclose(match(rows, rows), np.eye(3), atol=1e-10)


@given(primaries, st.floats(1e-9, 1e9))
def test_white_units_are_equal_whatever_the_primaries_power(wavelengths, power):
    rows = cone_fundamentals(wavelengths) * [[power], [1], [1]]
    np.testing.assert_allclose(match(CONES, rows, CONES.sum(axis=0)).sum(axis=0), 1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: match(CONES, cone_fundamentals([620, 650, 700])), "not independent"),
        (lambda: match(CONES, np.diag([1, 1, 0])), "not independent"),
        (lambda: match(CONES, CIE_1931_PRIMARIES), r"cone signals of shape \(3, 3\)"),
        (lambda: match(CONES.T, PRIMARIES), r"tests must have shape \(..., 3\)"),
        (lambda: match([1, np.nan, 1], PRIMARIES), "NaN"),
        (lambda: match(CONES, PRIMARIES, cone_fundamentals(500)), "cannot set the units"),
        (lambda: match(CONES, PRIMARIES, [0.3, 0.3]), r"white must be .* shape \(3,\)"),
        (lambda: compare_with_cones("maxwell"), "known ones are stiles-burch-10"),
        (lambda: relative_residual(CONES, CONES[1:]), r"shape \(n, 3\)"),
        (lambda: relative_residual(0 * CONES, CONES), "no peak"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_the_notes_cone_values_are_reproduced_and_equation_8_is_not():
    found = claims()
    assert [c.verdict for c in found if c.claim.startswith("Section 1")] == [REPRODUCED] * 6
    (slip,) = (c for c in found if "Eq. 8" in c.claim)
    white_powers = np.linalg.solve(PRIMARIES.T, CONES.sum(axis=0))
    assert slip.verdict == DIFFERS
    assert slip.computed == pytest.approx((white_powers[0] / white_powers[2]) ** 2, rel=0.01)
