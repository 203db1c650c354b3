"""CIELAB and sRGB on the library's scale, where Y is in cd/m²."""

import numpy as np
from numpy.typing import ArrayLike

from conemetric._colour import colour
from conemetric._common import Array
from conemetric.colorimetry.tristimulus import XYZ_to_xyY, as_triples, xyY_to_XYZ
from conemetric.colorimetry.viewing import Viewing


def _XYZ_to_Lab(XYZ: Array, viewing: Viewing) -> Array:
    return colour.XYZ_to_Lab(XYZ / viewing.white_luminance, viewing.white_xy)


def xyY_to_Lab(xyY: ArrayLike, viewing: Viewing) -> Array:
    """Return CIELAB coordinates, with L* = 100 at the viewing's white.

    Parameters
    ----------
    xyY : array_like, shape (..., 3)
        With Y in cd/m².
    viewing : Viewing

    Examples
    --------
    >>> xyY_to_Lab([0.45, 0.41, 20], Viewing("C")).round(1).tolist()
    [51.8, 11.2, 39.6]
    """
    return _XYZ_to_Lab(xyY_to_XYZ(xyY), viewing)


def Lab_to_xyY(Lab: ArrayLike, viewing: Viewing) -> Array:
    """Return chromaticity, and luminance in cd/m², from CIELAB coordinates.

    Parameters
    ----------
    Lab : array_like, shape (..., 3)
        With L* = 100 at the viewing's white.
    viewing : Viewing

    Examples
    --------
    >>> Lab_to_xyY([100, 0, 0], Viewing("C")).round(5).tolist()
    [0.31006, 0.31616, 100.0]
    """
    XYZ = colour.Lab_to_XYZ(as_triples(Lab, "Lab"), viewing.white_xy)
    return XYZ_to_xyY(XYZ * viewing.white_luminance)


def sRGB_to_xyY(RGB: ArrayLike, white_luminance: float = 100.0) -> Array:
    """Return the chromaticity, and luminance in cd/m², that an sRGB display shows.

    Parameters
    ----------
    RGB : array_like, shape (..., 3)
        Gamma-encoded, from 0 to 1. Black has no chromaticity, and gives NaN for x and y.
    white_luminance : float
        The luminance of the display's white, in cd/m².

    Examples
    --------
    >>> sRGB_to_xyY([1, 0, 0]).round(2).tolist()
    [0.64, 0.33, 21.26]
    """
    return XYZ_to_xyY(colour.sRGB_to_XYZ(as_triples(RGB, "RGB")) * white_luminance)


def xyY_to_sRGB(xyY: ArrayLike, white_luminance: float = 100.0) -> Array:
    """Return the gamma-encoded sRGB values of colors. Those outside sRGB leave the range 0 to 1.

    Parameters
    ----------
    xyY : array_like, shape (..., 3)
        With Y in cd/m².
    white_luminance : float
        The luminance of the display's white, in cd/m².

    Examples
    --------
    >>> xyY_to_sRGB(sRGB_to_xyY([0.8, 0.5, 0.2])).round(3).tolist()
    [0.8, 0.5, 0.2]
    """
    return colour.XYZ_to_sRGB(xyY_to_XYZ(xyY) / white_luminance)


def chromaticity_to_sRGB(xy: ArrayLike) -> Array:
    """Return a color to paint a chromaticity with, as bright as sRGB can show it.

    A chromaticity outside sRGB is mixed with just enough white to bring it inside.

    Parameters
    ----------
    xy : array_like, shape (..., 2)
        CIE 1931 chromaticities.

    Returns
    -------
    ndarray, shape (..., 3)
        Gamma-encoded sRGB, from 0 to 1.

    Examples
    --------
    >>> chromaticity_to_sRGB([0.3127, 0.3290]).round(2).tolist()
    [1.0, 1.0, 1.0]
    """
    x, y = np.moveaxis(np.asarray(xy, dtype=float), -1, 0)
    linear = colour.XYZ_to_sRGB(np.stack([x, y, 1 - x - y], axis=-1), apply_cctf_encoding=False)
    linear = linear - np.minimum(linear.min(axis=-1, keepdims=True), 0)
    return colour.cctf_encoding(linear / linear.max(axis=-1, keepdims=True))
