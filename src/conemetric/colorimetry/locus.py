"""The spectrum locus of the CIE 1931 observer."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from conemetric._colour import colour
from conemetric._common import Array
from conemetric.colorimetry.cones import interpolate_table


def spectrum_locus(wavelengths: ArrayLike, table_step: int = 1) -> Array:
    """Return the CIE 1931 chromaticities of monochromatic lights, shape (..., 2).

    Parameters
    ----------
    wavelengths : array_like
        In nm, from 360 to 830.
    table_step : {1, 5}
        The spacing, in nm, of the color-matching table that is interpolated linearly.

    Examples
    --------
    >>> spectrum_locus(520).round(4).tolist()
    [0.0743, 0.8338]
    """
    functions = colour.MSDS_CMFS["CIE 1931 2 Degree Standard Observer"]
    grid, table = functions.wavelengths[::table_step], functions.values[::table_step]
    XYZ = interpolate_table(wavelengths, grid, table)
    return XYZ[..., :2] / XYZ.sum(axis=-1, keepdims=True)


def locus_tangent(wavelengths: ArrayLike, half_step: float = 1.0, table_step: int = 1) -> Array:
    """Return d(x, y)/dλ along the spectrum locus, per nm, by central differences.

    Parameters
    ----------
    wavelengths : array_like
        In nm.
    half_step : float
        The difference is taken between λ ± `half_step` nm.
    table_step : {1, 5}
        As in `spectrum_locus`.

    Examples
    --------
    >>> locus_tangent(580).round(4).tolist()
    [0.0066, -0.0066]
    """
    nm = np.asarray(wavelengths, dtype=float)
    ahead, behind = (spectrum_locus(nm + sign * half_step, table_step) for sign in (1, -1))
    return (ahead - behind) / (2 * half_step)


def inside_locus(xy: ArrayLike, margin: float = 0.0) -> NDArray[np.bool_]:
    """Tell which chromaticities some real light has.

    Parameters
    ----------
    xy : array_like, shape (..., 2)
    margin : float
        How far inside the boundary a point must lie, in xy units.

    Examples
    --------
    >>> inside_locus([[0.3, 0.3], [0.05, 0.05]]).tolist()
    [True, False]
    """
    from scipy.spatial import ConvexHull

    edges = ConvexHull(spectrum_locus(np.arange(360, 831))).equations
    height = np.asarray(xy, dtype=float) @ edges[:, :2].T + edges[:, 2]
    return np.asarray(height.max(axis=-1) <= 1e-12 - margin)
