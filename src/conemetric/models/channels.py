"""The book's own metric: a ring of opponent channels that saturate around the white.

Chapter 15 derives it. With L, M, S the cone signals divided by the white's, each with a dark
light added:

    A = (2L + M) / 3      a = 3 (L − M) / A      b = ln((S/A + pedestal) / (1 + pedestal))
    u_k = a cos φ_k + (s_gain b + tilt a) sin φ_k,      φ_k = 0°, 30°, …, 150°
    z_k = saturation |u_k| exp(± asymmetry cos φ_k),    with the sign of u_k
    r_k = A^exponent 2 u_k / (1 + √(1 + z_k))           r_0 = luminance_gain A^exponent

The seven responses are taken to have equal, independent Gaussian noise. So the Fisher information
is JᵀJ of this map, and d′ between two colors is the distance between their responses.
``conemetric refit channels`` regenerates the parameters.
"""

import json
from functools import lru_cache
from pathlib import Path
from typing import ClassVar, NamedTuple

import numpy as np

from conemetric._common import Array
from conemetric.colorimetry.tristimulus import SMITH_POKORNY, xyY_to_XYZ
from conemetric.colorimetry.viewing import Viewing
from conemetric.geometry.parametric import ParametricMap, Range

#: The directions φ of the six opponent channels, in radians.
ANGLES = np.radians(np.arange(0, 180, 30))
_DIRECTIONS = np.column_stack([np.cos(ANGLES), np.sin(ANGLES)])
#: A factor on every response. It changes no STRESS, and makes the median ratio to ΔE₀₀ about 1 on
#: the small differences of COMBVD.
UNIT = 52.0
#: The datasets that the shipped parameters are fitted to, with equal weights.
NINE = (
    "macadam1942",
    "wyszecki_fielder1971",
    "brown_macadam1949",
    "wright1941_spectrum",
    "koenderink2026",
    "huang2012",
    "melgosa1997",
    "luo_rigg1986",
    "combvd",
)
_FILE = Path(__file__).with_suffix(".json")


class ChannelsParameters(NamedTuple):
    """The nine parameters of `ChannelsMetric`. All are pure numbers."""

    exponent: float  #: Every response grows as luminance to this power. Above 0.
    luminance_gain: float  #: Sensitivity of the luminance channel. Above 0.
    dark_light: float  #: The cones' signal in darkness, as a share of the white's. 0 or more.
    pedestal: float  #: The S pathway's own signal, as a share of its signal at gray. Above 0.
    s_gain: float  #: Sensitivity to the S signal, relative to L − M. Above 0.
    tilt: float  #: The share of L − M that joins the S signal.
    saturation: float  #: One over the drive that halves a channel's information. 0 or more.
    asymmetry: float  #: The logarithm of the factor on `saturation` toward +L.
    compression: float  #: A judged difference is ln(1 + h d′)/h with this h; 0 leaves d′ as it is.


@lru_cache(maxsize=32)
def _adapted_cones(viewing: Viewing) -> Array:
    """Return the matrix from X, Y, Z to the cone signals as shares of the white's."""
    return SMITH_POKORNY / (SMITH_POKORNY @ viewing.white_XYZ)[:, None]


def _signals(XYZ: Array, viewing: Viewing, p: ChannelsParameters) -> tuple[Array, Array, Array]:
    """Return A, a and b for tristimulus values (n, 3) in cd/m², at the precision of those."""
    L, M, S = _adapted_cones(viewing).astype(XYZ.dtype) @ XYZ.T + p.dark_light
    A = (2 * L + M) / 3
    a = 3 * (L - M) / A
    b = np.log((S / A + p.pedestal) / (1 + p.pedestal))
    return A, a, b


def _ring(drives: Array, p: ChannelsParameters) -> Array:
    """Return R(u_k), shape (6, n), for the drives at 0° and at 90°, shape (2, n)."""
    directions = _DIRECTIONS.astype(drives.dtype)
    u = directions @ drives
    lean = np.exp(p.asymmetry * directions[:, :1])
    # A channel has a cell for either sign of u. The one that is driven has the positive z.
    z = np.maximum(p.saturation * lean * u, -p.saturation / lean * u)
    return 2 * u / (1 + np.sqrt(1 + z))


def _level(A: Array, p: ChannelsParameters) -> Array:
    """Return the factor on every response. NumPy takes a power faster by way of its logarithm."""
    return UNIT * np.exp(p.exponent * np.log(A))


def _responses(XYZ: Array, viewing: Viewing, p: ChannelsParameters) -> Array:
    """Return r_0 to r_6, shape (7, n), for tristimulus values (n, 3) in cd/m²."""
    A, a, b = _signals(XYZ, viewing, p)
    ring = _ring(np.array([a, p.s_gain * b + p.tilt * a]), p)
    level = _level(A, p)
    return np.vstack([p.luminance_gain * level, level * ring])


class ChannelsMetric(ParametricMap):
    """The metric of saturating channels, for small differences.

    Its tensor is in units of d′. Its formula, which `conemetric.difference` gives, is the judged
    difference: d′ for small steps, and less for large ones. That curve was fitted to small
    differences, and makes black to white only 17. For large differences, gradients and palettes
    use "channels-space", the distance in the color space of Chapter 20.

    A small difference of 1 is about one ΔE₀₀ for a typical pair of surface colors. That is a
    median and no conversion: from ``#0000ff`` to ``#1000ff`` the ratio is 4.7. Only the white and
    its luminance are read from the viewing conditions.

    Parameters
    ----------
    parameters : ChannelsParameters, optional
        The default is the fit to the `NINE` datasets.
    label : str, optional
        What tables and legends call the metric.
    **changes : float
        Parameters to replace, by name. With ``compression=0`` the formula is d′ itself.

    Examples
    --------
    >>> from conemetric import load_dataset, score
    >>> round(score(ChannelsMetric(), load_dataset("huang2012")))
    24
    """

    label = "Channels"
    defaults = ChannelsParameters(**json.loads(_FILE.read_bytes())["parameters"])
    ranges: ClassVar = {
        "exponent": Range(0.02, 1, 0.1, linear=True),
        "luminance_gain": Range(0.01, 100),
        "dark_light": Range(1e-6, 0.1),
        "pedestal": Range(0.01, 100),
        "s_gain": Range(0.01, 100),
        "tilt": Range(-3, 3, 0.3, linear=True),
        "saturation": Range(0, 1000, 1),
        "asymmetry": Range(-3, 3, 0.5, linear=True),
        "compression": Range(0, 10, 0.05),
    }
    fitted_to = NINE
    _single_precision = True
    parameters: ChannelsParameters

    def check_parameters(self, parameters: ChannelsParameters) -> None:
        """Raise a ValueError for the first parameter that the model is not defined for."""
        super().check_parameters(parameters)
        for name in ("exponent", "luminance_gain", "pedestal", "s_gain"):
            if (value := getattr(parameters, name)) <= 0:
                raise ValueError(f"{name} must be above 0, not {value!r}")
        for name in ("dark_light", "saturation", "compression"):
            if (value := getattr(parameters, name)) < 0:
                raise ValueError(f"{name} must be 0 or more, not {value!r}")

    def coordinates(self, xyY: Array, viewing: Viewing) -> Array:
        """Return the seven responses, shape (..., 7), to colors (..., 3) with Y in cd/m².

        Examples
        --------
        >>> gray = ChannelsMetric().coordinates([0.31272, 0.32903, 20], Viewing("D65"))
        >>> abs(gray[1:]).round(6).tolist()
        [0.0, 0.0, 0.0, 0.0, 0.0, 0.0]
        """
        XYZ = xyY_to_XYZ(xyY)
        responses = _responses(XYZ.reshape(-1, 3), viewing, self.parameters)
        return responses.T.reshape(*XYZ.shape[:-1], len(responses))

    def compute_difference(self, XYZ_1: Array, XYZ_2: Array, viewing: Viewing) -> Array:
        """Return the judged differences, shape (n,), of checked colors of shape (n, 3)."""
        p = self.parameters
        step = _responses(XYZ_2, viewing, p) - _responses(XYZ_1, viewing, p)
        d_prime, h = np.sqrt((step**2).sum(axis=0)), p.compression
        return np.log1p(h * d_prime) / h if h else d_prime
