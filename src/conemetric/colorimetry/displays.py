"""The size of a gamut, and a way to bring colors inside one."""

import numpy as np
from numpy.typing import ArrayLike

from conemetric._colour import colour
from conemetric._common import Array, look_up
from conemetric.colorimetry.tristimulus import as_triples

#: The luminances of the sRGB primaries at full drive, as fractions of the white's.
SRGB_LUMINANCES = (0.2126, 0.7152, 0.0722)


def gamut_area(xy: ArrayLike, diagram: str = "xy") -> float:
    """Return the area that all mixtures of some lights cover in a chromaticity diagram.

    Parameters
    ----------
    xy : array_like, shape (n, 2)
        The lights' CIE 1931 chromaticities, in any order. They must not all lie on one line.
    diagram : {"xy", "uv"}
        Where to measure the area: in CIE 1931 xy, or in CIE 1976 u′v′.

    Examples
    --------
    >>> round(gamut_area([[0.64, 0.33], [0.30, 0.60], [0.15, 0.06]]), 5)
    0.11205
    """
    from scipy.spatial import ConvexHull, QhullError

    project = look_up({"xy": np.asarray, "uv": colour.xy_to_Luv_uv}, diagram, "diagram")
    points = np.asarray(xy, dtype=float)
    if points.shape[1:] != (2,) or len(points) < 3:
        raise ValueError(f"xy must have shape (n, 2) with n of 3 or more, not {points.shape}")
    if not np.isfinite(points).all():
        raise ValueError("xy holds a NaN or an infinity")
    try:
        return float(ConvexHull(project(points)).volume)
    except QhullError:
        raise ValueError("the chromaticities lie on one line, so they span no gamut") from None


def toward_gray(RGB: ArrayLike, luminances: ArrayLike = SRGB_LUMINANCES) -> Array:
    """Bring colors into a display's cube by moving each toward the gray of its own luminance.

    A color inside the cube is left as it is. Any other stops at the cube's surface, with its
    luminance and its dominant wavelength unchanged. A color brighter than the white becomes the
    white, and one of negative luminance becomes black.

    Parameters
    ----------
    RGB : array_like, shape (..., 3)
        Linear amounts of the display's primaries, with the white at (1, 1, 1).
    luminances : array_like, shape (3,)
        The luminances of the primaries at full drive, above 0, in any one unit.

    Returns
    -------
    ndarray, shape (..., 3)
        Linear amounts from 0 to 1.

    Examples
    --------
    >>> toward_gray([[0.2, 0.4, 0.6], [-0.3, 0.6, 0.6]], [1, 1, 1]).round(2).tolist()
    [[0.2, 0.4, 0.6], [0.0, 0.45, 0.45]]
    """
    colors, weights = as_triples(RGB, "RGB"), as_triples(luminances, "luminances")
    if not np.isfinite(colors).all():
        raise ValueError("RGB holds a NaN or an infinity")
    if weights.ndim != 1 or not (np.isfinite(weights) & (weights > 0)).all():
        raise ValueError(f"luminances must be three positive numbers, not {weights.tolist()}")
    gray = np.clip(colors @ (weights / weights.sum()), 0, 1)[..., None]
    offset, allowed = colors - gray, np.clip(colors, 0, 1) - gray
    fraction = np.divide(allowed, offset, out=np.ones_like(offset), where=offset != 0)
    return np.clip(gray + fraction.min(axis=-1, keepdims=True) * offset, 0, 1)
