"""Hypothesis strategies that several test files share."""

import numpy as np
from hypothesis import strategies as st

from conemetric import Viewing
from conemetric.colorimetry.locus import spectrum_locus


@st.composite
def real_colors(draw):
    """(x, y, Y) of a spectral light mixed with white, from dim to bright."""
    purity = draw(st.floats(0, 0.98))
    xy = purity * spectrum_locus(draw(st.floats(400, 700))) + (1 - purity) / 3
    return np.array([*xy, draw(st.floats(0.1, 1000))])


viewings = st.sampled_from([Viewing("C"), Viewing("D65"), Viewing((0.4476, 0.4074), 250)])
