"""The numbers in Zhu's lecture notes on colorimetry, displays and opponent processes."""

from functools import partial

import numpy as np

from conemetric.colorimetry.displays import gamut_area
from conemetric.colorimetry.locus import spectrum_locus
from conemetric.reproduction.claim import Claim

_claim = partial(Claim, "Zhu (lecture notes)")


def _gamut_claims() -> list[Claim]:
    import colour

    def area(name: str, diagram: str) -> float:
        return gamut_area(colour.RGB_COLOURSPACES[name].primaries, diagram)

    vision = gamut_area(spectrum_locus(np.arange(360, 831)))
    found = [
        _claim(
            "Section 3.2: share of the xy diagram inside sRGB (%)",
            "35",
            100 * area("sRGB", "xy") / vision,
            "The notes give it as approximate.",
        )
    ]
    diagrams = [
        ("xy", "xy", "The notes name no diagram; their figure is in xy."),
        ("uv", "u′v′", ""),
    ]
    for name, published in (("sRGB", "72"), ("Display P3", "37")):
        for diagram, label, reason in diagrams:
            excess = 100 * (area("ITU-R BT.2020", diagram) / area(name, diagram) - 1)
            text = f"Section 3.2: how much larger Rec. 2020 is than {name}, in {label} (%)"
            found.append(_claim(text, published, excess, reason))
    return found


def display_claims() -> list[Claim]:
    """Compute the claims on whites, gamuts and gamma.

    Examples
    --------
    >>> display_claims()[-1].verdict
    'reproduced'
    """
    import colour
    from scipy.optimize import minimize_scalar

    D65 = colour.CCS_ILLUMINANTS["CIE 1931 2 Degree Standard Observer"]["D65"]
    temperature = colour.uv_to_CCT(colour.xy_to_UCS_uv(D65), method="Robertson 1968")[0]
    codes = np.linspace(0, 1, 256)
    light = colour.cctf_decoding(codes)
    gamma = minimize_scalar(lambda g: np.sum((codes**g - light) ** 2), bounds=(1, 4)).x
    return [
        _claim(
            "Section 2.2: temperature of the black body nearest to D65 (K)",
            "6500",
            float(temperature),
            "The published value is in round hundreds.",
            100,
        ),
        *_gamut_claims(),
        _claim("Section 3.3: 8-bit code of 0.5 with a gamma of 2.2", "186", 255 * 0.5 ** (1 / 2.2)),
        _claim("Section 3.3: gamma of the power law nearest to the sRGB curve", "2.2", gamma),
    ]


def opponent_claims() -> list[Claim]:
    """Compute the claims on luminous efficiency, and list those on hue.

    Examples
    --------
    >>> opponent_claims()[-1].verdict
    'cannot be checked'
    """
    import colour

    def peak(curve: colour.SpectralDistribution) -> float:
        # A table rounded to three digits has a flat top: take its middle.
        return float(curve.wavelengths[np.isclose(curve.values, curve.values.max())].mean())

    photopic = colour.SDS_LEFS["CIE 2008 2 Degree Physiologically Relevant LEF"]
    scotopic = colour.SDS_LEFS["CIE 1951 Scotopic Standard Observer"]
    return [
        _claim("Section 4.2: peak of the CIE 2008 photopic curve (nm)", "555", peak(photopic)),
        _claim("Section 4.2: peak of the scotopic curve (nm)", "507", peak(scotopic)),
        _claim("Section 4.2: photopic efficiency at 509 nm", "0.5", float(photopic[509])),
        _claim(
            "Section 4.1: hue-cancellation curves cross zero near 470, 500 and 570 nm",
            None,
            None,
            "We have no table of Jameson and Hurvich's measurements.",
        ),
        _claim(
            "Section 4.4: unique blue, green and yellow lie at 474, 506 and 568 nm",
            None,
            None,
            "We do not have Bäuml's settings. Chapter 4 compares those of other observers.",
        ),
        _claim(
            "Section 4.4: the wavelength complementary to unique red (nm)",
            "494",
            None,
            "We do not have Dimmick and Hubbard's settings or their white.",
        ),
    ]


def claims() -> list[Claim]:
    """Compute all of these claims, for the ledger.

    Examples
    --------
    >>> claims()[0].source
    'Zhu (lecture notes)'
    """
    return display_claims() + opponent_claims()
