"""The tables of Alleysson & Méary (2023), and the claims that can be checked from them."""

from functools import partial

import numpy as np
import pandas as pd
from scipy import stats

from conemetric._common import Array
from conemetric.data_files import read_table
from conemetric.models.luminous_display import load_display
from conemetric.reproduction.claim import Claim

_claim = partial(Claim, "Alleysson & Méary (2023)")
#: Half a unit in the last digit of Table 1's three columns of eigenvalues, in thousandths.
ROUNDING = np.array([0.0005, 0.0005, 0.005])


def published_eigenvalues() -> Array:
    """Return Table 1's eigenvalues of A in thousandths, shape (24, 3), in rising order.

    Examples
    --------
    >>> published_eigenvalues()[1].tolist()
    [-0.101, -0.065, 3.9]
    """
    return read_table("alleysson2023_table1").filter(like="eigenvalue").to_numpy()


def published_errors() -> Array:
    """Return Table 1's mean squared errors of the fitted vectors, shape (24,).

    Examples
    --------
    >>> float(published_errors()[1])
    5.33e-07
    """
    return read_table("alleysson2023_table1").mse.to_numpy()


def _table2() -> pd.DataFrame:
    return read_table("alleysson2023_table2").set_index("line")


def published_weber_ratios() -> Array:
    """Return Table 2's Weber ratios in percent, shape (15 lines, 5 radii), for observer 2.

    Examples
    --------
    >>> published_weber_ratios()[0].tolist()
    [0.5, 0.45, 0.33, 0.45, 0.48]
    """
    return _table2().iloc[:15, :5].to_numpy()


def ratio_range() -> tuple[float, float]:
    """Return the least and the greatest mean of |λ₃/λ₂| that Table 1's rounding allows.

    Examples
    --------
    >>> low, high = ratio_range()
    >>> low < 331 < high
    True
    """
    sizes = abs(published_eigenvalues())
    small, large = sizes - ROUNDING, sizes + ROUNDING
    return float(np.mean(small[:, 2] / large[:, 1])), float(np.mean(large[:, 2] / small[:, 1]))


def _count(claim: str, published: int, computed: float) -> Claim:
    return _claim(claim, str(published), float(computed), "A whole number must match exactly.", 0)


def table1_claims() -> list[Claim]:
    """Recompute the statistics of the 24 observers' eigenvalues.

    Examples
    --------
    >>> table1_claims()[0].verdict
    'reproduced'
    """
    values = published_eigenvalues()
    t = stats.ttest_1samp(values, 0).statistic
    # To first order, the standard deviation that uniform rounding errors give to t.
    t_rounding = ROUNDING / np.sqrt(3) / values.std(axis=0, ddof=1) * np.sqrt(1 + t**2 / 23)
    printed = {
        "first": ("-0.156", "0.174", "-4.38"),
        "second": ("-0.056", "0.045", "-6.13"),
        "third": ("4.6", "2.1", "10.77"),
    }
    found = []
    for i, (name, (mean, sd, t_printed)) in enumerate(printed.items()):
        column, what = values[:, i], f"the {name} eigenvalue"
        rounding = f"The rounding of Table 1 alone moves it by about {t_rounding[i]:.3f}."
        found += [
            _claim(f"Table 1: mean of {what} × 1000", mean, column.mean()),
            _claim(f"Table 1: standard deviation of {what} × 1000", sd, column.std(ddof=1)),
            _claim(f"Table 1: t(23) for {what}", t_printed, t[i], rounding),
        ]
    p = [stats.ttest_1samp(values, 0).pvalue, stats.wilcoxon(values, method="exact").pvalue]
    red_green, blue_yellow = abs(values[:, 2:] / values[:, :2]).mean(axis=0)
    return [
        *found,
        _count("Table 1: t tests with p < 0.001", 3, np.sum(p[0] < 0.001)),
        _count("Table 1: signed-rank tests with p < 0.001", 3, np.sum(p[1] < 0.001)),
        _count(
            "Table 1: observers with only one negative eigenvalue",
            3,
            np.sum((values < 0).sum(axis=1) == 1),
        ),
        _claim("Table 1: mean size of the third eigenvalue over the first", "40.5", red_green),
        _claim(
            "Table 1: mean size of the third eigenvalue over the second",
            "331",
            blue_yellow,
            "Some divisors are printed to one digit, and their rounding allows anything from "
            "{:.0f} to {:.0f}.".format(*ratio_range()),
        ),
    ]


def table2_claims() -> list[Claim]:
    """Recompute the margins of the table of Weber ratios.

    Examples
    --------
    >>> table2_claims()[0].published
    '0.21'
    """
    table, ratios = _table2(), published_weber_ratios()
    means = ratios.mean(axis=1)
    spreads = np.column_stack([ratios, means]).std(axis=0, ddof=1)
    names = [*(f"at radius {r}" for r in range(1, 6)), "of their means"]
    found = [
        _claim(f"Table 2: standard deviation across lines, {name}", f"{printed:.2f}", spread)
        for name, printed, spread in zip(names, table.loc["SD"].iloc[:6], spreads, strict=True)
    ]
    for column, name, computed in [
        ("mean_percent", "mean", means),
        ("sd_percent", "standard deviation", ratios.std(axis=1, ddof=1)),
    ]:
        printed = table[column].to_numpy()[:15]
        i = abs(computed - printed).argmax()
        text = f"Table 2: {name} along line {i + 1}, the worst match of the 15 lines"
        found.append(_claim(text, f"{printed[i]:.2f}", computed[i]))
    return [
        *found,
        _count("Table 2: the line with the largest ratio (green)", 5, means.argmax() + 1),
        _count("Table 2: the line with the smallest ratio (blue)", 15, means.argmin() + 1),
    ]


def claims() -> list[Claim]:
    """Return the paper's claims for the ledger.

    Examples
    --------
    >>> claims()[0].published
    '62'
    """
    V = load_display().luminance_vector
    raw_data = "It needs the measured vectors, which we do not have."
    points = "It needs the test points and the observer's fitted field, which are not printed."
    return [
        _claim(
            "Section 2: squared length of the standard observer's vector",
            "62",
            float(V @ V),
            "Ours is for another CRT, since the paper's spectra are not printed.",
        ),
        *table1_claims(),
        *table2_claims(),
        _claim("Figure 4 and Table 1: each observer's fitted field", None, None, raw_data),
        _claim("Section 4: variance of the main axis along Q₁", "0.0016", None, raw_data),
        _claim("Section 4: variance of the main axis along Q₃", "0.0027", None, raw_data),
        _claim("Section 4: slope of the Weber ratio in the hyperbolic norm", "12.8", None, points),
        _claim("Table 2: factor by which the corrected row is lower", "3.2", None, points),
    ]
