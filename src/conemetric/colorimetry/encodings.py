"""Colors as people hold them, checked against the scale that they are said to be on."""

import warnings
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from conemetric._colour import colour
from conemetric._common import Array, look_up
from conemetric.colorimetry._pixels import as_values, place
from conemetric.colorimetry.tristimulus import XYZ_to_xyY, xyY_to_XYZ
from conemetric.colorimetry.validity import (
    ROUNDING,
    _is_black,
    check_invalid,
    is_possible,
    why_impossible,
)
from conemetric.colorimetry.viewing import Viewing, _check_viewing

#: A code value may miss its range by this share of it, as after a trip through the sRGB matrices.
_SLACK = 2e-3
#: The highest L* that is taken for a color, such as a fluorescent one, and not for an 8-bit code.
_BRIGHTEST = 140
#: No observer stays adapted to a white if most colors are this many times as bright.
_GLARE = 5


def _sRGB_curve(codes: Array) -> Array:
    return np.where(codes <= 0.04045, codes / 12.92, ((abs(codes) + 0.055) / 1.055) ** 2.4)


def _rec2020_curve(codes: Array) -> Array:
    return np.where(codes < 0.081248, codes / 4.5, ((codes + 0.099) / 1.099) ** (1 / 0.45))


def _display_matrix(*primaries: tuple[float, float]) -> Array:
    """Return the matrix from linear RGB to XYZ that puts the white at D65, with Y = 1."""
    columns = xyY_to_XYZ([(*xy, 1) for xy in primaries]).T
    return columns * np.linalg.solve(columns, xyY_to_XYZ([0.3127, 0.3290, 1]))


class _Display:
    """An RGB space. Every value in its range is a possible color, so only the range is checked."""

    def __init__(
        self, name: str, matrix: Array, curve: Callable[[Array], Array], full_drive: float = 1
    ) -> None:
        self.name, self.matrix, self.curve, self.full_drive = name, matrix, curve, full_drive
        self._table = curve(np.arange(256) / 255)

    def decode(self, channels: Sequence[NDArray[Any]], viewing: Viewing) -> Array:
        """Return XYZ in cd/m², shape (n, 3), for three channels (n,), with NaN at a fault."""
        if channels[0].dtype == np.uint8:
            linear: Array = np.empty((3, len(channels[0])))
            for codes, row in zip(channels, linear, strict=True):
                self._table.take(codes, out=row, mode="wrap")  # the mode that checks least
        else:
            drive = np.array(channels, dtype=float) / self.full_drive
            linear = self.curve(np.clip(drive, 0, 1))
            linear[abs(drive - 0.5) > 0.5 + _SLACK] = np.nan
        return (self.matrix * viewing.white_luminance @ linear).T

    def fault(self, values: Array, viewing: Viewing) -> str:
        """Say why one finite color has no decoding, and what to do."""
        problem = f"{self.name} runs from 0 to {self.full_drive:g}"
        if values.min() < -_SLACK * self.full_drive or values.max() < 2:
            return f'{problem}; clip it, or give a color outside the gamut with space="XYZ"'
        if values.max() > 255:
            return f"{problem}; divide deeper code values by their maximum, such as 65535"
        remedy = 'use space="sRGB255" or ' if self.name == "sRGB" else ""
        return f"{problem}; for values from 0 to 255, {remedy}divide by 255"


class _CIESpace(NamedTuple):
    """XYZ, CIELAB or xyY, in which a value may be an impossible color."""

    name: str
    to_XYZ: Callable[[Array, Viewing], Array]
    level: int  # the axis that holds luminance or lightness
    full_drive: None = None

    def decode(self, channels: Sequence[NDArray[Any]], viewing: Viewing) -> Array:
        """Return XYZ in cd/m², shape (n, 3), for three channels (n,), with NaN at a fault."""
        values = np.array(channels, dtype=float).T
        XYZ = self.to_XYZ(values, viewing)
        xyY = XYZ_to_xyY(XYZ)
        usable = (is_possible(xyY) & (xyY[:, 0] >= -ROUNDING)) | ~XYZ.any(axis=1)
        if self.name == "Lab":
            usable &= values[:, 0] <= _BRIGHTEST
        XYZ[~usable] = np.nan
        return XYZ

    def fault(self, values: Array, viewing: Viewing) -> str:
        """Say why one finite color has no decoding, and what to do."""
        if self.name == "Lab" and not 0 <= values[0] <= _BRIGHTEST:
            return (
                "L* runs from 0 to 100 at the white; rescale 8-bit CIELAB, and give a light far "
                'brighter than the white with space="XYZ"'
            )
        if self.name == "xyY" and values[:2].max() > 1:
            return 'x and y run from 0 to 1; for tristimulus values, use space="XYZ"'
        if values[self.level] < 0:
            return "its luminance Y is not positive"
        xyY = values if self.name == "xyY" else XYZ_to_xyY(self.to_XYZ(values, viewing))
        reason = why_impossible(xyY) or "its X is negative"
        return f"{reason}; check the order of the values, and space="


def _Lab_to_XYZ(Lab: Array, viewing: Viewing) -> Array:
    XYZ = colour.Lab_to_XYZ(Lab, viewing.white_xy) * viewing.white_luminance
    return np.where((abs(Lab) < 1e-12).all(axis=-1, keepdims=True), 0.0, XYZ)  # black, exactly


def _xyY_to_XYZ(xyY: Array) -> Array:
    return np.where(_is_black(xyY)[..., None], 0.0, xyY_to_XYZ(xyY))


_Space = _Display | _CIESpace
#: The matrix as IEC 61966-2-1 prints it.
_SRGB_MATRIX = np.array(
    [[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]]
)
_sRGB = partial(_Display, matrix=_SRGB_MATRIX, curve=_sRGB_curve)
_P3_MATRIX = _display_matrix((0.680, 0.320), (0.265, 0.690), (0.150, 0.060))
_REC2020_MATRIX = _display_matrix((0.708, 0.292), (0.170, 0.797), (0.131, 0.046))
_SPACES: dict[str, _Space] = {
    "sRGB": _sRGB("sRGB"),
    "sRGB255": _sRGB("sRGB255", full_drive=255),
    "P3": _Display("P3", _P3_MATRIX, _sRGB_curve),
    "Rec2020": _Display("Rec2020", _REC2020_MATRIX, _rec2020_curve),
    "XYZ": _CIESpace("XYZ", lambda XYZ, viewing: XYZ, level=1),
    "Lab": _CIESpace("Lab", _Lab_to_XYZ, level=0),
    "xyY": _CIESpace("xyY", lambda xyY, viewing: _xyY_to_XYZ(xyY), level=2),
}
#: The names that `to_xyY` and `conemetric.difference` take for ``space``, in any letter case.
SPACES = tuple(_SPACES)
_OTHER_NAMES = {"cielab": "Lab", "displayp3": "P3", "bt2020": "Rec2020", "hex": "sRGB"}


def _find_space(name: str) -> _Space:
    if isinstance(name, str):
        bare = "".join(filter(str.isalnum, name)).casefold()  # so that "Rec. 2020" is read
        name = (_OTHER_NAMES | {key.casefold(): key for key in SPACES}).get(bare, name)
    return look_up(_SPACES, name, "space")


def _warn_of_scale(space: _Space, viewing: Viewing, **arrays: NDArray[Any]) -> None:
    """Warn if colors are possible on their stated scale, but far likelier on another."""
    if isinstance(space, _CIESpace):
        white = 100 if space.name == "Lab" else viewing.white_luminance
        arrays = {what: values[..., space.level] for what, values in arrays.items()}
    elif (white := space.full_drive) == 1:
        return
    tops = {what: np.fmax.reduce(level, axis=None, initial=0) for what, level in arrays.items()}
    # One color below 1 beside another just above it is a dark pair, and no mistake.
    dark_pair = 1.001 < max(tops.values()) < white / 10
    for what, level in arrays.items():
        start, end = f"the {space.name} values of {what}", f"a scale with the white at {white:g}"
        if white >= 10 and level.dtype.kind == "f" and 0.02 < tops[what] <= 1.001 and not dark_pair:
            problem = (
                f"{start} reach only {tops[what]:.3g}, on {end}, so all are nearly black; if they "
                "run from 0 to 1, rescale them"
            )
        elif isinstance(space, _CIESpace) and 2 * np.sum(level > _GLARE * white) > level.size:
            problem = (
                f"{start} reach {tops[what]:.3g}, on {end}, and most are far brighter than that; "
                "rescale them, or give Viewing their white_luminance"
            )
        else:
            continue
        warnings.warn(problem, stacklevel=3)
        return


def _refusal(space: _Space, values: NDArray[Any], index: int, viewing: Viewing, what: str) -> str:
    """Name one color of an array that has no decoding, with the reason and the likely remedy."""
    color = values[np.unravel_index(index, values.shape[:-1])].astype(float)
    with np.errstate(all="ignore"):
        finite = np.isfinite(color).all()
        reason = space.fault(color, viewing) if finite else "it holds a NaN or an infinity"
    numbers = ", ".join(f"{value:.8g}" for value in color)
    where = place(index, values.shape[:-1]) + (f" in {what}" if what else "")
    return f"impossible color {space.name} = ({numbers}){where}: {reason}"


def to_xyY(
    colors: Any,
    space: str = "sRGB",
    viewing: Viewing | None = None,
    *,
    invalid: Literal["raise", "nan"] = "raise",
) -> Array:
    """Return the chromaticity, and luminance in cd/m², of colors in any common form.

    Parameters
    ----------
    colors : array_like of shape (..., 3), hex strings, or a Pillow image
        In an RGB space, hex and uint8 run from 0 to 255, and a fourth channel must be opaque.
    space : {"sRGB", "sRGB255", "P3", "Rec2020", "XYZ", "Lab", "xyY"}
        "sRGB", "P3" (Display P3) and "Rec2020" (with the inverse of its camera curve) are encoded
        values from 0 to 1, and "sRGB255" from 0 to 255. Their white is D65, at the viewing's white
        luminance. "XYZ" and "xyY" have Y in cd/m². "Lab" has L* = 100 at the viewing's white.
    viewing : Viewing, optional
        The default is D65 at 100 cd/m².
    invalid : {"raise", "nan"}
        What to do at a value that is off its scale or is no color: raise an error, or return NaN.

    Returns
    -------
    ndarray, shape (..., 3)
        Black has Y = 0, and the chromaticity of the viewing's white.

    Raises
    ------
    ValueError
        For the first such value, with the likely remedy.

    Warns
    -----
    UserWarning
        If values on a scale up to 100 or 255 all look like fractions, or most are far
        brighter than the white.

    Examples
    --------
    >>> to_xyY("#c87828").round(2).tolist()
    [0.5, 0.42, 25.87]
    >>> to_xyY([200, 120, 40])
    Traceback (most recent call last):
    ValueError: impossible color sRGB = (200, 120, 40): sRGB runs from 0 to 1; for values from 0
    to 255, use space="sRGB255" or divide by 255
    """
    viewing = Viewing() if viewing is None else _check_viewing(viewing)
    check_invalid(invalid)
    encoding = _find_space(space)
    values = as_values(colors, encoding.name, encoding.full_drive, "colors")
    with np.errstate(all="ignore"):
        XYZ = encoding.decode(list(values.reshape(-1, 3).T), viewing)
    if invalid == "raise" and (faults := np.flatnonzero(np.isnan(XYZ[:, 1]))).size:
        raise ValueError(_refusal(encoding, values, int(faults[0]), viewing, ""))
    _warn_of_scale(encoding, viewing, colors=values)
    return XYZ_to_xyY(XYZ, viewing.white_xy).reshape(values.shape)
