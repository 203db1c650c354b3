"""The constants and single steps of ATD95. Equation numbers are those of Guth (1995).

These functions do not check their input. `conemetric.models.atd95` chains them, and does.
"""

import numpy as np
from numpy.typing import ArrayLike

from conemetric._common import Array

#: Vos's map from (x, y, 1) to a multiple of (x′, y′, 1).
VOS = np.array([[1.0271, -0.00008, -0.00009], [0.00376, 1.0072, 0.00764], [0.03845, 0.01496, 1]])
#: The same map with x′ as Eq. 1a prints it, where the constant is ten times too large. (Eq. 1b
#: drops a digit from its denominator, which moves y′ by under 0.00005 and is left out.)
VOS_AS_PRINTED = np.array([[1.027, -0.00008, -0.0009], VOS[1], VOS[2]])
#: The initial weights of the L, M and S cones.
WEIGHTS = np.array([0.66, 1.0, 0.43])
#: X′Y′Z′ to the weighted cone absorptions: the square brackets of Eq. 2.
ABSORPTION = np.diag(WEIGHTS) @ np.array(
    [[0.2435, 0.8524, -0.0516], [-0.3954, 1.1642, 0.0837], [0.0, 0.04, 0.6225]]
)
EXPONENT = 0.7
NOISE = np.array([0.024, 0.036, 0.31])
#: The cone response at which gain control halves the signal (Eq. 3).
SIGMA = 300.0
#: Cone signals after gain control to the first stage's initial responses (Eq. 4).
FIRST_STAGE = np.array([[3.57, 2.64, 0.0], [7.18, -6.21, 0.0], [-0.70, 0.085, 1.0]])
#: The first stage's initial responses to the second's (Eq. 5).
SECOND_STAGE = np.array([[0.09, 0.0, 0.0], [0.0, 0.43, 0.76], [0.0, 0.0, 1.0]])
#: The initial response that is compressed to one half (Eq. 6).
HALF_SATURATION = 200.0


def project(xy: ArrayLike, matrix: Array = VOS) -> Array:
    """Apply a projective map to chromaticities (..., 2): by default, CIE 1931 to Judd–Vos.

    The 3 × 3 matrix acts on (x, y, 1), as in Eq. 1. Its inverse gives the inverse map.

    Examples
    --------
    >>> project([0.31006, 0.31616]).round(4).tolist()
    [0.3131, 0.3219]
    """
    image = np.asarray(xy, dtype=float) @ matrix[:, :2].T + matrix[:, 2]
    return image[..., :2] / image[..., 2:]


def to_trolands(luminance: ArrayLike) -> Array:
    """Return the retinal illuminance in trolands, for a luminance in cd/m² and a natural pupil.

    Examples
    --------
    >>> round(float(to_trolands(48)))
    398
    """
    return 18 * np.asarray(luminance, dtype=float) ** 0.8


def from_trolands(trolands: ArrayLike) -> Array:
    """Return the luminance in cd/m² that gives a retinal illuminance in trolands.

    Examples
    --------
    >>> float(from_trolands(18))
    1.0
    """
    return (np.asarray(trolands, dtype=float) / 18) ** 1.25


def cone_responses(absorptions: ArrayLike) -> Array:
    """Return L, M, S with their dark noise (Eq. 2).

    The absorptions have shape (..., 3), and are in weighted trolands, 0 or more.

    Examples
    --------
    >>> cone_responses([0, 0, 1]).tolist()
    [0.024, 0.036, 1.31]
    """
    return np.asarray(absorptions, dtype=float) ** EXPONENT + NOISE


def attenuation(responses: ArrayLike) -> Array:
    """Return the gain, from 1 down to 0, that cone responses of 0 or more set (Eqs. 3 and 12).

    Examples
    --------
    >>> attenuation([0, 300]).tolist()
    [1.0, 0.5]
    """
    return SIGMA / (SIGMA + np.asarray(responses, dtype=float))


def compress(initial: ArrayLike) -> Array:
    """Return the final responses, between −1 and 1, for initial ones of any size (Eq. 6).

    Examples
    --------
    >>> compress([-200, 0, 600]).tolist()
    [-0.5, 0.0, 0.75]
    """
    values = np.asarray(initial, dtype=float)
    return values / (HALF_SATURATION + abs(values))


def expand(final: ArrayLike) -> Array:
    """Undo `compress`, for final responses strictly between −1 and 1.

    Examples
    --------
    >>> expand([-0.5, 0.75]).tolist()
    [-200.0, 600.0]
    """
    values = np.asarray(final, dtype=float)
    return HALF_SATURATION * values / (1 - abs(values))
