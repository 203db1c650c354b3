"""The arguments that every reader takes, checked."""

import math
from numbers import Real
from typing import Any

from conemetric.colorimetry.encodings import _find_space
from conemetric.colorimetry.viewing import Viewing, _check_viewing
from conemetric.evaluation.datasets import APERTURE_LUMINANCE

#: The forms of a header that can hold each space. Any other is an RGB space or a display.
_FORMS_OF = {
    "": ("XYZ", "xyY", "uvY", "Lab", "xy", "uv", "RGB", "hex"),
    "xyY": ("xyY", "uvY", "xy", "uv"),
    "uvY": ("uvY", "uv"),
    "cone-contrast": ("LMS",),
    "MB": ("lsY", "ls"),
    **{name: (name,) for name in ("XYZ", "Lab", "LMS", "DKL", "channels")},
}


class Options:
    """What the user has said about a table. Without a viewing, the table may name the white."""

    def __init__(
        self, viewing: Viewing | None, luminance: float = APERTURE_LUMINANCE, space: Any = None
    ) -> None:
        if not (isinstance(luminance, Real) and 0 < float(luminance) < math.inf):
            raise ValueError(f"luminance must be a positive, finite number, not {luminance!r}")
        self.viewing: Viewing = _check_viewing(viewing)
        self.white_given: bool = viewing is not None
        self.luminance: float = float(luminance)
        self.name: str = "" if space is None else _find_space(space).name
        self.space: Any = self.name if isinstance(space, str) else space
        self.forms: tuple[str, ...] = _FORMS_OF.get(self.name, ("RGB", "hex"))
        #: Contrasts are 0 at the background, and may be in percent.
        self.contrasts: bool = self.name in ("cone-contrast", "DKL")

    @property
    def mismatch(self) -> str:
        """The complaint about columns that are in none of the forms."""
        if self.name:
            return f"these are not coordinates of {self.name}; give their space, or rename them"
        return "say whether these are LMS, cone-contrast, DKL or MB, with space= or --space"
