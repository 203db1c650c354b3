"""What the tools that return sRGB ask of their arguments."""

from numbers import Integral
from typing import Any

import numpy as np

from conemetric._common import Array
from conemetric.colorimetry.displays import Display
from conemetric.colorimetry.encodings import from_xyY, to_xyY
from conemetric.colorimetry.viewing import Viewing


def as_codes(colors: Any, space: str | Display, viewing: Viewing | None, what: str) -> Array:
    """Return one color or a list of them as sRGB from 0 to 1, shape (n, 3)."""
    xyY = np.atleast_2d(to_xyY(colors, space, viewing))
    if xyY.ndim > 2:
        raise ValueError(f"{what} must be a list of colors, not an array of shape {xyY.shape}")
    codes = from_xyY(xyY, "sRGB", viewing, invalid="nan")
    if (outside := np.flatnonzero(np.isnan(codes[:, 0]))).size:
        raise ValueError(
            f"the color at index [{outside[0]}] in {what} is outside sRGB; "
            'bring it inside with from_xyY(xyY, outside="clip")'
        )
    return np.clip(codes.round(12), 0, 1)


def check_count(n: int, least: int, why: str) -> None:
    """Check a number of colors."""
    if isinstance(n, bool) or not isinstance(n, Integral) or n < least:
        raise ValueError(f"n must be a whole number of at least {least}{why}, not {n!r}")
