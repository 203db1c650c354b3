"""The tables of Alleysson & Méary (2023), and the statistics recomputed from them."""

import numpy as np
import pytest

from conemetric.reproduction.alleysson2023 import (
    claims,
    published_eigenvalues,
    published_weber_ratios,
)
from conemetric.reproduction.claim import DIFFERS, UNCHECKED

CLAIMS = {claim.claim: claim for claim in claims()}


def test_the_tables_are_whole_and_in_order():
    eigenvalues = published_eigenvalues()
    assert eigenvalues.shape == (24, 3)
    assert (np.diff(eigenvalues) > 0).all()
    assert (np.flatnonzero(eigenvalues[:, 1] > 0) + 1).tolist() == [5, 16, 23]
    assert published_weber_ratios().shape == (15, 5)


@pytest.mark.parametrize(
    ("claim", "expected", "tolerance"),
    [
        ("t(23) for the first eigenvalue", -4.38, 0.005),
        ("t(23) for the second eigenvalue", -6.12, 0.005),
        ("t(23) for the third eigenvalue", 10.77, 0.005),
        ("mean size of the third eigenvalue over the first", 40.5, 0.05),
        ("mean size of the third eigenvalue over the second", 294, 0.5),
    ],
)
def test_statistics_match_an_independent_implementation(claim, expected, tolerance):
    assert CLAIMS[f"Table 1: {claim}"].computed == pytest.approx(expected, abs=tolerance)


def test_only_two_statistics_differ_and_each_gap_is_explained():
    differing = [claim for claim in CLAIMS.values() if claim.verdict == DIFFERS]
    assert [claim.published for claim in differing] == ["-6.13", "331"]
    assert all("rounding" in claim.reason for claim in differing)


def test_the_corrected_weber_ratios_are_not_claimed_as_checked():
    assert CLAIMS["Table 2: factor by which the corrected row is lower"].verdict == UNCHECKED
