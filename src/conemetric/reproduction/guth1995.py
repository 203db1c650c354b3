"""The checkable claims of Guth (1995)."""

from functools import partial

import numpy as np

from conemetric.colorimetry.munsell import renotation
from conemetric.evaluation.datasets import load_dataset
from conemetric.evaluation.scoring import score
from conemetric.models.atd95 import MODIFIED, STANDARD, atd95_metric
from conemetric.models.atd95_stages import ABSORPTION, NOISE, WEIGHTS, to_trolands
from conemetric.reproduction.claim import Claim
from conemetric.reproduction.guth1995_ellipses import (
    angle_from_violet,
    mean_radius,
    threshold_ellipses,
)
from conemetric.reproduction.guth1995_munsell import MUNSELL_TROLANDS

_claim = partial(Claim, "Guth (1995)")


def _cone_claims() -> list[Claim]:
    import colour

    table = colour.MSDS_CMFS["Smith & Pokorny 1975 Normal Trichromats"].values
    # The table's curves peak at 1. If Guth's do too, undoing Eq. 2 gives ȳ′, which peaks at 1.
    efficiency = table[:, :2] @ (np.linalg.inv(ABSORPTION)[1] * WEIGHTS)[:2]
    proportional = NOISE[1] * WEIGHTS / WEIGHTS[1]
    return [
        _claim(
            "Eq. 2: the L and M absorptions peak at unity",
            "1",
            float(efficiency.max()),
            "Checked by the peak of the luminous efficiency that they imply, to the three "
            "decimals of the Smith–Pokorny table",
            own_tolerance=0.001,
        ),
        _claim("Section 3: L noise, if in proportion to weight as for M", "0.024", proportional[0]),
        _claim(
            "Section 3: S noise is this many times greater",
            "20",
            NOISE[2] / proportional[2],
            "Read as greater than the same proportion would give, not than the weight itself",
        ),
    ]


def _level_claims() -> list[Claim]:
    Y = renotation().groupby("value").Y.first()
    trolands = MUNSELL_TROLANDS[5] * Y / Y[5.0]
    return [
        _claim("Figures 6–9: trolands of value 2, if value 5 has 300", "47", trolands[2.0]),
        _claim(
            "Figures 10–13: trolands of value 8, if value 5 has 300",
            "900",
            trolands[8.0],
            "Read to two figures, like the 47. The text says value 5 and the captions value 8",
            own_tolerance=10,
        ),
        _claim(
            "Section 5.B: trolands at 48 cd/m²",
            "400",
            float(to_trolands(48)),
            "Read to two figures, like the 48",
            own_tolerance=10,
        ),
    ]


def _ellipse_claims() -> list[Claim]:
    macadam = load_dataset("macadam1942")
    xy = macadam.centers[:, :2]
    before, after = (score(atd95_metric(observer=o), macadam) for o in (STANDARD, MODIFIED))
    dim, bright = (threshold_ellipses(xy, level) for level in (80, 400))
    growth = np.sqrt(dim.semi_major * dim.semi_minor / (bright.semi_major * bright.semi_minor))
    turn = angle_from_violet(xy, 1000) - angle_from_violet(xy, 100)
    no_centers = "The paper gives no number and does not list its centers."
    return [
        _claim("Figure 14: mean radius of MacAdam's ellipses in T₁D₁", "0.002", mean_radius()),
        _claim(
            "Figures 16 and 17: the modified observer fits MacAdam's ellipses better",
            None,
            None,
            f"The paper gives no number. Our STRESS is {before:.1f} before and {after:.1f} after",
        ),
        _claim(
            "Figure 19: ellipses are much larger at 80 td than at 400 td",
            None,
            None,
            f"{no_centers} At MacAdam's, ours are {growth.min():.1f} to {growth.max():.1f} times "
            "as large across",
        ),
        _claim(
            "Figure 21: major axes turn toward the violet corner from 1000 td to 100 td",
            None,
            None,
            f"{no_centers} At MacAdam's {len(xy)}, {np.sum(turn > 1)} of ours turn toward it by "
            f"more than 1° and {np.sum(turn < -1)} away from it",
        ),
        _claim(
            "Figures 18 and 20: measured ellipses grow and turn as the level falls",
            None,
            None,
            "They plot the data of Brown (1951), which we do not have",
        ),
    ]


def claims() -> list[Claim]:
    """Return the paper's claims, each with the value that we compute.

    Examples
    --------
    >>> claims()[0].source
    'Guth (1995)'
    """
    return [*_cone_claims(), *_level_claims(), *_ellipse_claims()]
