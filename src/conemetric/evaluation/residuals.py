"""How a metric's ellipses miss the observed ones: in size, in shape and in orientation."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from conemetric._common import Array
from conemetric.geometry.ellipses import tensor_to_ellipse


class EllipseErrors(NamedTuple):
    """Predicted against observed ellipses. A perfect prediction gives 1, 1 and 0."""

    size: Array  #: The ratio of their mean radii √(ab).
    shape: Array  #: The ratio of their elongations a/b.
    orientation: Array  #: Degrees counterclockwise from the observed major axis, from −90 to 90.


def ellipse_errors(observed: ArrayLike, predicted: ArrayLike) -> EllipseErrors:
    """Compare ellipses in size, shape and orientation.

    Only the size is the same in all coordinates. The orientation of a near circle means little.

    Parameters
    ----------
    observed, predicted : array_like, shape (..., 2, 2)
        Tensors in the same coordinates, with any scale factor already applied.

    Examples
    --------
    >>> from conemetric.geometry.ellipses import ellipse_to_tensor
    >>> errors = ellipse_errors(ellipse_to_tensor(2, 1, 170), ellipse_to_tensor(8, 1, 10))
    >>> [round(float(error), 6) for error in errors]
    [2.0, 4.0, 20.0]
    """
    (a, b, theta), (A, B, Theta) = tensor_to_ellipse(observed), tensor_to_ellipse(predicted)
    return EllipseErrors(np.sqrt(A * B / (a * b)), A / B / (a / b), (Theta - theta + 90) % 180 - 90)
