import colour
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import conemetric as cm
from conemetric.geometry.ellipses import tensor_to_ellipse

values = arrays(float, 9, elements=st.floats(0.01, 100))
factors = st.floats(1e-6, 1e6)


@given(values, values, factors, factors)
def test_stress_is_free_of_scale(r, p, a, b):
    assert cm.stress(a * r, b * p) == pytest.approx(cm.stress(r, p), abs=1e-9)


@given(values, values)
def test_stress_equals_that_of_colour_science(r, p):
    assert cm.stress(r, p) == pytest.approx(100 * colour.index_stress(p, r), abs=1e-6)


@pytest.mark.parametrize(
    ("observed", "predicted", "message"),
    [
        ([1, 2], [1, 2, 3], "shape"),
        ([[1], [2]], [1, 2], "shape"),
        ([1, np.nan], [1, 2], r"observed holds a NaN or an infinity at index \[1\]"),
        ([1, 2], [0, 0], "predicted is empty or all zero"),
        ([], [], "empty"),
    ],
)
def test_stress_refuses_what_it_cannot_compare(observed, predicted, message):
    with pytest.raises(ValueError, match=message):
        cm.stress(observed, predicted)


def test_macadams_ellipses_equal_the_observed_ones_of_colour_science():
    probes = cm.load_dataset("macadam1942").probes
    a, b, theta = tensor_to_ellipse(probes.tensors)
    found = np.column_stack([probes.centers[:, :2], 1000 * a, 1000 * b, theta])
    np.testing.assert_allclose(found, colour.models.DATA_MACADAM_1942_ELLIPSES[:, :5])
