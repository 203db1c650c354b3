"""Arrays from the things that people keep colors in: hex strings, images, lists and tables."""

import re
import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

_HEX = re.compile(r"#(?:[0-9a-f]{3,4}|[0-9a-f]{8})|#?[0-9a-f]{6}", re.IGNORECASE)
_RGB_MODES = ("1", "L", "LA", "P", "PA", "RGB", "RGBA", "RGBX")


def place(flat_index: int, shape: tuple[int, ...]) -> str:
    """Say where a color is in an array of colors, for an error message."""
    return f" at index {[int(i) for i in np.unravel_index(flat_index, shape)]}" if shape else ""


def _from_hex(texts: NDArray[Any], what: str) -> NDArray[np.uint8]:
    codes = []
    for index, text in enumerate(texts.ravel().tolist()):
        if not (isinstance(text, str) and _HEX.fullmatch(text.strip())):
            raise ValueError(
                f'{text!r}{place(index, texts.shape)} in {what} is not a hex color like "#c87828"; '
                "give numbers as numbers, and turn a name into hex with matplotlib.colors.to_hex"
            )
        digits = text.strip().removeprefix("#")
        codes.append((digits if len(digits) > 4 else re.sub("(.)", r"\1\1", digits)).ljust(8, "f"))
    return np.frombuffer(bytes.fromhex("".join(codes)), np.uint8).reshape(*texts.shape, 4)


def _from_image(image: Any, space: str, what: str) -> NDArray[np.uint8]:
    if image.mode not in _RGB_MODES:
        raise ValueError(
            f"{what} is an image of mode {image.mode}, which does not say what its colors are; "
            "convert it to RGB with PIL.ImageCms, or pass its values as an array, with space="
        )
    profile = image.info.get("icc_profile") or b"sRGB"
    if space.startswith("sRGB") and b"sRGB" not in profile.replace(b"\0", b""):
        warnings.warn(
            f"{what} has a color profile that is not sRGB, and is read as sRGB; for Display P3 "
            'pass space="P3", and convert any other with PIL.ImageCms',
            stacklevel=4,
        )
    plain = image.mode == "RGB" and "transparency" not in image.info
    return np.asarray(image if plain else image.convert("RGBA"))


def _without_alpha(values: NDArray[Any], opaque: float, what: str) -> NDArray[Any]:
    alpha = values[..., 3]
    if alpha.size and not opaque * (1 - 1e-6) <= alpha.min() <= alpha.max() <= opaque * (1 + 1e-6):
        first = int(np.argmin(np.isclose(alpha, opaque, rtol=1e-6, atol=0)))
        raise ValueError(
            f"the alpha of {what}{place(first, alpha.shape)} is {alpha.flat[first]:g}, where "
            f"opaque is {opaque:g}; a transparent color depends on what lies behind it, so "
            "composite it over its background first"
        )
    return values[..., :3]


def as_values(colors: Any, space: str, full_drive: float | None, what: str) -> NDArray[Any]:
    """Return colors as an array (..., 3), with no copy of one that is already an array.

    `full_drive` is the largest value of an RGB space, and None for any other space. Only 8-bit
    code values come back as uint8.
    """
    if hasattr(colors, "getbands"):  # a Pillow image, known without importing Pillow
        colors = _from_image(colors, space, what)
    elif isinstance(colors, list | tuple) and colors and hasattr(colors[0], "getbands"):
        colors = [as_values(image, space, full_drive, what) for image in colors]
    elif np.ma.is_masked(colors):
        raise ValueError(f"{what} has masked values; select the colors that are not masked")
    try:
        values = np.asarray(colors)
        if values.dtype.kind in "UOT" and any(isinstance(value, str) for value in values.flat):
            values = values.astype(object)
        elif values.dtype.kind in "Ob":
            values = values.astype(float)
        elif values.dtype.kind not in "fiu":
            raise TypeError(f"they are of type {values.dtype}")
    except (TypeError, ValueError) as error:
        raise ValueError(f"{what} must be real numbers of shape (..., 3): {error}") from None
    if values.dtype == object:
        values = _from_hex(values, what)
    if values.dtype == np.uint8 and not full_drive:
        raise ValueError(
            f"{what} holds hex, pixels or uint8, which are RGB code values and not {space}; "
            f'use space="sRGB", or give {space} as floats on its own scale'
        )
    if full_drive and values.shape[-1:] == (4,):
        return _without_alpha(values, 255 if values.dtype == np.uint8 else full_drive, what)
    if values.shape[-1:] != (3,):
        hint = "; give a gray image three equal channels" if values.ndim == 2 and full_drive else ""
        hint = "; move the channels to the last axis" if values.shape[:1] == (3,) else hint
        raise ValueError(f"{what} must have shape (..., 3), not {values.shape}{hint}")
    return values
