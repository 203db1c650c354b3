"""A color space from thresholds: the ring of `channels`, read as a population vector.

Chapter 20 derives it. From the seven responses r_0 to r_6 of a color, its coordinates are

    lightness = r_0 − r_0 of black
    red = Σ r_k cos φ_k / √3          violet = Σ r_k sin φ_k / √3

Black is at the origin, and the white at (82.2, 0, 0). The space has no parameter of its own, and
no judgment of hue, of lightness or of a large difference had a part in it.
"""

import numpy as np

from conemetric._common import Array
from conemetric.colorimetry.tristimulus import XYZ_to_xyY, xyY_to_XYZ
from conemetric.colorimetry.validity import is_possible
from conemetric.colorimetry.viewing import Viewing
from conemetric.geometry.metric import MapMetric
from conemetric.models.channels import (
    _DIRECTIONS,
    NINE,
    UNIT,
    ChannelsMetric,
    _adapted_cones,
    _level,
    _ring,
    _signals,
)

_P = ChannelsMetric.defaults
#: Each channel votes for its own direction. With the √3, a step from gray keeps its length.
_VOTES = _DIRECTIONS.T / np.sqrt(3)
_BLACK = float(_level(np.array(_P.dark_light), _P))


def _read_out(XYZ: Array, viewing: Viewing) -> tuple[Array, Array, Array]:
    """Return the three coordinates of tristimulus values (n, 3), at the precision of those."""
    A, a, b = _signals(XYZ, viewing, _P)
    ring = _ring(np.array([a, _P.s_gain * b + _P.tilt * a]), _P)
    red, violet = _VOTES.astype(XYZ.dtype) @ ring
    level = _level(A, _P)
    return _P.luminance_gain * (level - _BLACK), level * red, level * violet


def _from_XYZ(XYZ: Array, viewing: Viewing) -> Array:
    """Return the points (n, 3) of tristimulus values (n, 3) in cd/m²."""
    return np.column_stack(_read_out(XYZ, viewing))


def _drives(vectors: Array) -> Array:
    """Return the drives (2, n) that give population vectors (2, n), by Newton's method from gray.

    The vector is the gradient of a convex function of the drives, so there is one solution.
    """
    drives = np.zeros_like(vectors)
    for _ in range(30):
        ring, u = _ring(drives, _P), _DIRECTIONS @ drives
        # R / u is 2 / (1 + √(1 + z)), and the slope of R is 1 / √(1 + z).
        share = np.divide(ring, u, out=np.ones_like(u), where=u != 0)
        slope = share / (2 - share)
        (xx, xy), (_, yy) = (_VOTES[:, None] * _DIRECTIONS.T) @ slope
        x, y = vectors - _VOTES @ ring
        step = np.array([yy * x - xy * y, xx * y - xy * x]) / (xx * yy - xy**2)
        drives = drives + step
        if not (moving := (abs(step) > 1e-10 * (1 + abs(drives))).any(axis=0)).any():
            break
    return np.where(moving, np.nan, drives)


def _to_XYZ(points: Array, viewing: Viewing) -> Array:
    """Return the tristimulus values (n, 3) of points (n, 3), with NaN where a point is no color."""
    with np.errstate(all="ignore"):
        level = points[:, 0] / _P.luminance_gain + _BLACK
        A = (level / UNIT) ** (1 / _P.exponent)
        a, tilted = _drives(points[:, 1:].T / level)
        b = (tilted - _P.tilt * a) / _P.s_gain
        S_over_A = (1 + _P.pedestal) * np.exp(b) - _P.pedestal
        cones = A * np.array([1 + a / 9, 1 - 2 * a / 9, S_over_A]) - _P.dark_light
        XYZ = cones.T @ np.linalg.inv(_adapted_cones(viewing)).T
        XYZ[~is_possible(XYZ_to_xyY(XYZ))] = np.nan
    XYZ[(abs(points) < 1e-12).all(axis=1)] = 0  # black, whatever the rounding
    return XYZ


class ChannelsSpaceMetric(MapMetric):
    """The distance in the space "channels", for differences of any size. Black to white is 82.

    Near gray it is the d′ of `ChannelsMetric`, whose parameters it rests on. So `fitted_to` names
    that metric's datasets, although nothing was fitted again. Its hues are about as straight as
    Oklab's. Its lightness is less even: it gives the dark grays too much room. Only the white and
    its luminance are read from the viewing conditions.

    Examples
    --------
    >>> from conemetric import difference
    >>> difference(ChannelsSpaceMetric(), "#000000", "#ffffff").round(1).item()
    82.2
    """

    label = "Channels space"
    fitted_to = NINE
    _single_precision = True

    def __init__(self) -> None:
        pass  # the map is a method, where `MapMetric` is handed one

    def coordinates(self, xyY: Array, viewing: Viewing) -> Array:
        """Return the points, shape (..., 3), of colors (..., 3) with Y in cd/m².

        Examples
        --------
        >>> ChannelsSpaceMetric().coordinates([0.64, 0.33, 21.26], Viewing()).round().tolist()
        [52.0, 58.0, -1.0]
        """
        XYZ = xyY_to_XYZ(xyY)
        return _from_XYZ(XYZ.reshape(-1, 3), viewing).reshape(XYZ.shape)

    def compute_difference(self, XYZ_1: Array, XYZ_2: Array, viewing: Viewing) -> Array:
        """Return the distances, shape (n,), of checked colors of shape (n, 3)."""
        (l_1, r_1, v_1), (l_2, r_2, v_2) = _read_out(XYZ_1, viewing), _read_out(XYZ_2, viewing)
        return np.sqrt((l_2 - l_1) ** 2 + (r_2 - r_1) ** 2 + (v_2 - v_1) ** 2)
