"""Colors as people hold them, to (x, y, Y) and back, checked against their stated scale."""

import os
import re
import warnings
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from conemetric._common import Array, look_up
from conemetric.colorimetry._images import PROFILED, read_image
from conemetric.colorimetry._pixels import as_values, in_order, place
from conemetric.colorimetry._rgb import D65, STANDARD, RGBSpace
from conemetric.colorimetry._space_table import TABLE, Space, xyY_or_black_to_XYZ
from conemetric.colorimetry._space_table import find_space as _find_space
from conemetric.colorimetry.displays import Display, toward_gray
from conemetric.colorimetry.tristimulus import XYZ_to_xyY, as_triples
from conemetric.colorimetry.validity import (
    _check_with_black,
    _is_black,
    check_invalid,
    describe_color,
    is_possible,
)
from conemetric.colorimetry.viewing import Viewing, _check_viewing

#: The names that ``space=`` takes, in any letter case. It takes a `Display` too.
SPACES = tuple(TABLE)
#: No observer stays adapted to a white if most colors are this many times as bright.
_GLARE = 5
#: Between red and yellow, no surface and few screens reach this CIELAB chroma.
_VIVID = 135
_FILE_NAME = re.compile(r".+\.[a-z]\w+", re.IGNORECASE)


class _Colors(NamedTuple):
    """Values of shape (..., 3), the space that they are in, and what to call them."""

    values: NDArray[Any]
    space: Space
    what: str


def _is_image(colors: Any) -> bool:
    named = isinstance(colors, str) and _FILE_NAME.fullmatch(colors)
    return bool(named or isinstance(colors, os.PathLike) or hasattr(colors, "getbands"))


def _read_colors(space: str | Display, **arguments: Any) -> list[_Colors]:
    """Read each argument of one call. An image that states its colors overrules `space`."""
    given, found = _find_space(space), []
    images = {what: read_image(one, what) for what, one in arguments.items() if _is_image(one)}
    for what, colors in arguments.items():
        if what in images:
            pixels, own = images[what]
            if own is None and not given.full_drive:
                raise ValueError(f'{what} holds RGB pixels, and not {given.name}; use space="sRGB"')
            # One space= for two images cannot be meant for the second if the first has its own.
            beside_tagged = any(stated for _, stated in images.values())
            if own is None and (beside_tagged or given.name == "sRGB255"):
                own = STANDARD["sRGB"]
                if given.name not in ("sRGB", "sRGB255"):
                    warnings.warn(
                        f"each image is read by its own profile, and {what}, which has none, as "
                        f"sRGB; to read it as {given.name}, pass its pixels as an array",
                        stacklevel=3,
                    )
            found.append(_Colors(pixels, own or given, what))
        elif isinstance(colors, list | tuple) and colors and _is_image(colors[0]):
            found.append(_stacked([_read_colors(space, **{what: one})[0] for one in colors]))
        else:
            found.append(_Colors(as_values(colors, given, what), given, what))
    return found


def _stacked(images: list[_Colors]) -> _Colors:
    """Join a list of images, by way of XYZ if they differ in space or depth."""
    first = images[0]
    if len(shapes := {image.values.shape for image in images}) > 1:
        raise ValueError(f"the images in {first.what} differ in shape: {sorted(shapes)}")
    if all(i.space is first.space and i.values.dtype == first.values.dtype for i in images):
        return first._replace(values=np.stack([image.values for image in images]))
    unit = Viewing(white_luminance=1)
    XYZ = [image.space.decode(list(image.values.reshape(-1, 3).T), unit) for image in images]
    return _Colors(np.reshape(XYZ, (-1, *first.values.shape)), PROFILED, first.what)


def _doubt(colors: _Colors, viewing: Viewing, top_of_call: float) -> str | None:
    """Say why colors that are possible as they are stated were probably meant otherwise."""
    values, space, what = colors
    start = f"the {space.name} values of {what}"
    screen = space is PROFILED or (space.full_drive and not isinstance(space, Display))
    if screen and np.hypot(*np.subtract(viewing.white_xy, D65)) > 0.003:
        return (
            f"{start} are read as a screen with a D65 white, seen by an observer adapted to "
            f"{viewing.white}, so its grays look tinted; to move the screen's white there, as CSS "
            'and Photoshop do, use space=Display.standard("sRGB", viewing)'
        )
    if space.name == "Lab":
        a, b = values[..., 1], values[..., 2]
        if 2 * np.sum((a > 0) & (b > 0) & (np.hypot(a, b) > _VIVID)) > a.size:
            return (
                f"{start} are more vivid than any surface; if they are OpenCV's 8-bit CIELAB, "
                "multiply L by 100/255, and subtract 128 from a and b"
            )
    if (levels := _levels(colors)) is None:
        return None
    white = space.full_drive or (100 if space.name == "Lab" else viewing.white_luminance)
    top, end = np.fmax.reduce(levels, axis=None, initial=0), f"a scale with the white at {white:g}"
    # One color below 1 beside another just above it is a dark pair, and no mistake.
    dark_pair = 1.001 < top_of_call < white / 10
    if white >= 10 and levels.dtype.kind == "f" and 0.02 < top <= 1.001 and not dark_pair:
        return (
            f"{start} reach only {top:.3g}, on {end}, so all are nearly black; if they run from "
            "0 to 1, rescale them"
        )
    if not space.full_drive and 2 * np.sum(levels > _GLARE * white) > levels.size:
        return (
            f"{start} reach {top:.3g}, on {end}, and most are far brighter than that; rescale "
            "them, or give Viewing their white_luminance"
        )
    return None


def _levels(colors: _Colors) -> NDArray[Any] | None:
    """Return the values that show whether colors are on the right scale, if any do."""
    values, space, _ = colors
    if isinstance(space, RGBSpace):
        return None if space.full_drive == 1 else values
    return None if space.level is None else values[..., space.level]


def _warn_of_doubts(arguments: list[_Colors], viewing: Viewing) -> None:
    levels = [level for level in map(_levels, arguments) if level is not None]
    top = max((np.fmax.reduce(level, axis=None, initial=0) for level in levels), default=0)
    if doubts := [doubt for colors in arguments if (doubt := _doubt(colors, viewing, top))]:
        warnings.warn(doubts[0], stacklevel=3)


def _refusal(colors: _Colors, index: int, viewing: Viewing) -> str:
    """Name one color of an array that has no decoding, with the reason and the likely remedy."""
    values, space, what = colors
    color = values[np.unravel_index(index, values.shape[:-1])].astype(float)
    with np.errstate(all="ignore"):
        finite = np.isfinite(color).all()
        reason = space.fault(color, viewing) if finite else "it holds a NaN or an infinity"
    numbers = ", ".join(f"{value:.8g}" for value in color)
    where = place(index, values.shape[:-1]) + ("" if what == "colors" else f" in {what}")
    return f"impossible color {space.name} = ({numbers}){where}: {reason}"


def _decoded(colors: _Colors, viewing: Viewing, invalid: str) -> Array:
    with np.errstate(all="ignore"):
        XYZ = colors.space.decode(list(colors.values.reshape(-1, 3).T), viewing)
    if invalid == "raise" and (faults := np.flatnonzero(np.isnan(XYZ[:, 1]))).size:
        raise ValueError(_refusal(colors, int(faults[0]), viewing))
    return XYZ_to_xyY(XYZ, viewing.white_xy).reshape(colors.values.shape)


def _as_xyY(space: str | Display, viewing: Viewing, invalid: str, **arguments: Any) -> list[Array]:
    """Serve a function whose colors are (x, y, Y) by default, and which checks those itself."""
    if _find_space(space) is TABLE["xyY"]:
        for what, one in arguments.items():
            if isinstance(one, str) or _is_image(one):
                raise ValueError(f'{what} is read as (x, y, Y); for {one!r}, use space="sRGB"')
        return [as_triples(in_order(one, TABLE["xyY"], k), k) for k, one in arguments.items()]
    colors = _read_colors(space, **arguments)
    xyY = [_decoded(one, viewing, invalid) for one in colors]
    _warn_of_doubts(colors, viewing)
    return xyY


def _encoded(xyY: Array, space: str | Display, viewing: Viewing) -> Array:
    """Convert colors (..., 3) with no check, and past the edge of any gamut."""
    if (target := _find_space(space)) is TABLE["xyY"]:
        return xyY
    return target.from_XYZ(xyY_or_black_to_XYZ(xyY).reshape(-1, 3), viewing).reshape(xyY.shape)


def to_xyY(
    colors: Any,
    space: str | Display = "sRGB",
    viewing: Viewing | None = None,
    *,
    invalid: Literal["raise", "nan"] = "raise",
) -> Array:
    """Return the chromaticity, and luminance in cd/m², of colors in any common form.

    Parameters
    ----------
    colors : array_like of shape (..., 3), CSS text, or an image
        Text is hex, a CSS name or ``rgb()``. In an RGB space, uint8 runs to 255 and uint16 to
        65535, and a fourth channel must be opaque. A DataFrame is read by its labels if they name
        the axes. An image is a path or a Pillow image. It is turned upright, and read by its own
        profile or gamma if it has one, with its white at D65. A profile other than sRGB, or
        16-bit color, needs the extra ``images``.
    space : str or Display
        "sRGB", "linear-sRGB", "P3" (Display P3) and "Rec2020" (as displayed, with a power of 2.4)
        run from 0 to 1, and "sRGB255" to 255. Their white is D65, at the viewing's white
        luminance. "XYZ", "xyY" and "uvY" (CIE 1976 u′, v′) have Y in cd/m². "Lab" has L* = 100 at
        the viewing's white.
        "LMS" is Smith and Pokorny's, with L + M in cd/m². "MB" is L/(L + M), S/(L + M) and L + M.
        "cone-contrast" and "DKL" (see `dkl_matrix`) are fractions of the viewing's background,
        which has the white's chromaticity. "channels" is the space of Chapter 20.
    viewing : Viewing, optional
        The default is D65 at 100 cd/m², with a background of 20 cd/m².
    invalid : {"raise", "nan"}
        What to do at a value that is off its scale or is no color: raise an error, or return NaN.
        A dark "Lab" or "XYZ" value that misses by no more than rounding is moved to the edge.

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
        If the values look as if they were on another scale, or a screen with a D65 white is seen
        under another white.

    Examples
    --------
    >>> to_xyY("#c87828").round(2).tolist()
    [0.5, 0.42, 25.87]
    >>> to_xyY([200, 120, 40])
    Traceback (most recent call last):
    ValueError: impossible color sRGB = (200, 120, 40): sRGB runs from 0 to 1; for values from 0
    to 255, use space="sRGB255" or divide by 255
    """
    viewing = _check_viewing(viewing)
    check_invalid(invalid)
    given = _read_colors(space, colors=colors)
    xyY = _decoded(given[0], viewing, invalid)
    _warn_of_doubts(given, viewing)
    return xyY


def from_xyY(
    xyY: ArrayLike,
    space: str | Display = "sRGB",
    viewing: Viewing | None = None,
    *,
    outside: Literal["refuse", "clip", "keep"] = "refuse",
    invalid: Literal["raise", "nan"] = "raise",
) -> Array:
    """Return colors in another space. This is the inverse of `to_xyY`.

    Parameters
    ----------
    xyY : array_like, shape (..., 3)
        CIE 1931 chromaticity, and luminance in cd/m². Black is allowed.
    space, viewing
        As in `to_xyY`.
    outside : {"refuse", "clip", "keep"}
        What to do with a color outside the gamut of an RGB space or a display, by more than 0.1%.
        "clip" moves it toward the gray of its luminance until it fits, as `toward_gray` does.
        "keep" returns values beyond the space's range.
    invalid : {"raise", "nan"}
        Whether a refused or impossible color raises an error, or gives NaN.

    Returns
    -------
    ndarray, shape (..., 3)
        Floats, not rounded to whole code values.

    Examples
    --------
    >>> from_xyY(to_xyY("#c87828"), "sRGB255").round(6).tolist()
    [200.0, 120.0, 40.0]
    >>> from_xyY([0.2, 0.6, 30], outside="clip").round(2).tolist()
    [0.0, 0.67, 0.42]
    """
    viewing, target = _check_viewing(viewing), _find_space(space)
    outside = look_up({name: name for name in ("refuse", "clip", "keep")}, outside, "outside")
    check_invalid(invalid)
    (colors,) = _as_xyY("xyY", viewing, invalid, xyY=xyY)
    if invalid == "raise":
        _check_with_black(colors, "xyY")
    usable = (is_possible(colors) | _is_black(colors)).ravel()
    XYZ = xyY_or_black_to_XYZ(colors.reshape(-1, 3)[usable])
    result = np.full((len(usable), 3), np.nan)
    if not isinstance(target, RGBSpace) or outside == "keep":
        result[usable] = target.from_XYZ(XYZ, viewing)
        return result.reshape(colors.shape)

    linear = target.to_linear(XYZ, viewing)
    fitted = np.clip(linear, 0, 1)
    beyond = abs(linear - fitted).max(axis=1) > 1e-3 * fitted.max(axis=1) + 1e-9
    if outside == "refuse" and invalid == "raise" and beyond.any():
        first = int(np.argmax(beyond))
        needed = ", ".join(f"{value:.3g}" for value in linear[first])
        raise ValueError(
            f"{describe_color(colors, first)} is outside the gamut of {target.name}: it needs "
            f'({needed}) times the primaries; pass outside="clip" or "keep", or invalid="nan"'
        )
    fitted[beyond] = toward_gray(linear[beyond], target.matrix[1]) if outside == "clip" else np.nan
    result[usable] = target.from_linear(fitted)
    return result.reshape(colors.shape)
