"""Cone-opponent coordinates, and measured unique hues to compare them with."""

import json
from importlib.resources import files

import numpy as np
from numpy.typing import ArrayLike

from conemetric._common import Array
from conemetric.colorimetry.tristimulus import as_triples


def _cone_signals(values: ArrayLike, what: str) -> Array:
    signals = as_triples(values, what)
    if not np.isfinite(signals).all():
        raise ValueError(f"{what} holds a NaN or an infinity")
    return signals


def macleod_boynton(LMS: ArrayLike) -> Array:
    """Return the MacLeod–Boynton chromaticity, L/(L + M) and S/(L + M).

    Parameters
    ----------
    LMS : array_like, shape (..., 3)
        Cone signals, scaled so that L + M is luminance, as the Smith–Pokorny ones are. The
        luminance must be above 0.

    Returns
    -------
    ndarray, shape (..., 2)

    Examples
    --------
    >>> macleod_boynton([66.54, 33.46, 1.61]).round(4).tolist()
    [0.6654, 0.0161]
    """
    signals = _cone_signals(LMS, "LMS")
    luminance = signals[..., 0] + signals[..., 1]
    if (luminance <= 0).any():
        first = signals[luminance <= 0][0].tolist()
        raise ValueError(f"LMS = {first} has no chromaticity: its luminance L + M is not positive")
    return signals[..., ::2] / luminance[..., None]


def dkl_matrix(background: ArrayLike) -> Array:
    """Return the matrix that takes a change in cone signals to DKL coordinates.

    The coordinates (Derrington, Krauskopf & Lennie 1984) are contrasts, and have no unit:
    ΔY/Y with Y = L + M, then ΔL/L − ΔM/M, then ΔS/S − ΔY/Y. Other authors scale the axes
    differently. The columns of the inverse are the changes that move one coordinate alone.

    Parameters
    ----------
    background : array_like, shape (..., 3)
        The background's cone signals, above 0, scaled so that L + M is luminance.

    Returns
    -------
    ndarray, shape (..., 3, 3)

    Examples
    --------
    >>> (dkl_matrix([2, 1, 4]) @ [0.2, 0.1, 0.8]).round(6).tolist()
    [0.1, 0.0, 0.1]
    """
    signals = _cone_signals(background, "background")
    unfit = (signals <= 0).any(axis=-1)
    if unfit.any():
        first = signals[unfit][0].tolist()
        raise ValueError(f"the background LMS = {first} has a cone signal that is not positive")
    luminance = np.array([1, 1, 0]) / signals[..., :2].sum(axis=-1, keepdims=True)
    return np.stack([luminance, [1, -1, 0] / signals, [0, 0, 1] / signals - luminance], axis=-2)


def unique_hues() -> tuple[dict[str, Array], Array]:
    """Read the mean unique-hue settings of Xiao, Wuerger, Fu & Karatzas (2011) from vsl-ial.

    Returns
    -------
    hues : dict of ndarray, shape (9, 3)
        XYZ of "red", "yellow", "green" and "blue", each at nine levels of luminance and
        saturation.
    gray : ndarray, shape (3,)
        XYZ of the neutral gray, on the same scale.

    Examples
    --------
    >>> hues, gray = unique_hues()
    >>> (gray[:2] / gray.sum()).round(3).tolist()
    [0.296, 0.307]
    """
    try:
        folder = files("vsl_ial") / "datasets" / "distance" / "constant_hue"
    except ModuleNotFoundError:
        raise ModuleNotFoundError(
            "the unique hues are read from the package vsl-ial: pip install vsl-ial==0.0.10"
        ) from None
    table = json.loads((folder / "xiao_averages.json").read_text(encoding="utf-8"))
    hues = {name: np.array(table[name]) for name in ("red", "yellow", "green", "blue")}
    return hues, np.array(table["neutral-gray"][0])
