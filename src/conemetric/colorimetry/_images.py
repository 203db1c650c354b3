"""Images, each read as its own file describes it: profile, gamma, orientation and depth."""

import io
import os
import warnings
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from conemetric.colorimetry._pixels import without_alpha
from conemetric.colorimetry._rgb import (
    D65,
    SRGB_CURVE,
    STANDARD,
    RGBSpace,
    bradford,
    power_curve,
    primaries_matrix,
)
from conemetric.colorimetry._space_table import Coordinates, Space
from conemetric.colorimetry.tristimulus import xyY_to_XYZ

_EIGHT_BIT = ("1", "L", "LA", "P", "PA", "RGB", "RGBA", "RGBX")
_SRGB_CHROMATICITIES = (*D65, 0.64, 0.33, 0.30, 0.60, 0.15, 0.06)
_ADOBE_RGB = primaries_matrix((0.64, 0.33), (0.21, 0.71), (0.15, 0.06))
#: The white of a profile's XYZ.
_D50 = np.array([0.9642, 1, 0.8249])
_WHITE = STANDARD["sRGB"].matrix.sum(axis=1)
#: What a profile gives, once its white is moved to D65. Its own rounding can take Z below zero.
PROFILED = Coordinates(
    "XYZ by its profile",
    ("X", "Y", "Z"),
    lambda XYZ, viewing: XYZ * viewing.white_luminance,
    lambda XYZ, viewing: XYZ / viewing.white_luminance,
    rounding=1e-2,
)


def _codecs(what: str, need: str) -> Any:
    try:
        import imagecodecs
    except ModuleNotFoundError:
        raise ModuleNotFoundError(
            f"{what} has {need}, which needs the package imagecodecs; install conemetric's "
            "`images` extra, or run: pip install imagecodecs",
            name="imagecodecs",
        ) from None
    return imagecodecs


def _is_deep(image: Any) -> bool:
    """Tell whether Pillow will cut an image that it has not loaded yet to 8 bits."""
    layouts = [tile[3] for tile in getattr(image, "tile", None) or ()]
    if image.format == "PPM":
        layouts = [f";16 {layout}" for layout in layouts if layout[-1] in range(256, 65536)]
    bits = getattr(image, "tag_v2", {}).get(258, ())  # of a TIFF
    return image.mode in (*_EIGHT_BIT, "CMYK") and (";16" in str(layouts) or 16 in np.ravel(bits))


def _deep_pixels(image: Any, what: str) -> NDArray[Any]:
    if image.format not in ("PNG", "TIFF"):
        raise ValueError(f"{what} is a {image.format} of over 8 bits; save it as PNG or TIFF")
    decode = getattr(_codecs(what, "16 bits"), f"{image.format.lower()}_decode")
    pixels = decode(Path(image.filename).read_bytes())
    planar = getattr(image, "tag_v2", {}).get(284) == 2
    return np.moveaxis(pixels, 0, -1) if planar else pixels


def _pixels(image: Any, what: str) -> NDArray[Any]:
    """Return Pillow's pixels as gray, RGB or CMYK, with any alpha last."""
    clear = image.info.get("transparency")
    if image.mode.startswith("I;16") or (image.mode, image.format) in (("I", "PNG"), ("I", "PPM")):
        gray = np.asarray(image).astype(np.uint16)
        return gray if clear is None else np.dstack([gray, (gray != clear) * np.uint16(65535)])
    if image.mode in ("L", "RGB") and clear is None:
        return np.asarray(image)
    if image.mode in _EIGHT_BIT:
        return np.asarray(image.convert("LA" if image.mode in ("1", "L", "LA") else "RGBA"))
    if image.mode == "CMYK" and image.info.get("icc_profile"):
        return np.asarray(image)
    raise ValueError(
        f"{what} is an image of mode {image.mode}, which does not say what its colors are; "
        "convert it to RGB with PIL.ImageCms, or pass its values as an array, with space="
    )


def _upright(pixels: NDArray[Any], orientation: Any) -> NDArray[Any]:
    """Undo one of Exif's eight orientations."""
    pixels = pixels.swapaxes(0, 1) if orientation in (5, 6, 7, 8) else pixels
    pixels = pixels[::-1] if orientation in (3, 4, 7, 8) else pixels
    return pixels[:, ::-1] if orientation in (2, 3, 6, 7) else pixels


@lru_cache(maxsize=8)
def _is_sRGB(profile: bytes) -> bool:
    """Tell by what a profile does, since its name says nothing."""
    from PIL import Image, ImageCms

    codes = np.array([0, 8, 24, 64, 128, 192, 255], np.uint8)
    probe = Image.fromarray(np.stack(np.meshgrid(codes, codes, codes), axis=-1).reshape(49, 7, 3))
    try:
        shown = ImageCms.profileToProfile(
            probe,
            ImageCms.getOpenProfile(io.BytesIO(profile)),
            ImageCms.createProfile("sRGB"),
            ImageCms.Intent.RELATIVE_COLORIMETRIC,
        )
    except ImageCms.PyCMSError:
        return False
    # Light, not codes: beside a full channel, one rounding is several codes of a dark one.
    one, other = (SRGB_CURVE.to_light(np.asarray(image) / 255) for image in (probe, shown))
    return bool(np.all(abs(one - other) <= 0.01 * one.max(axis=-1, keepdims=True) + 4e-4))


def _through_profile(pixels: NDArray[Any], profile: bytes, what: str) -> NDArray[Any]:
    """Return XYZ with the profile's white at D65 and Y = 1. Nothing is clipped."""
    codecs = _codecs(what, "a color profile that is not sRGB")
    kind = {b"RGB ": "rgb", b"GRAY": "gray", b"CMYK": "cmyk"}.get(profile[16:20])
    pixels = pixels.repeat(3, axis=-1) if (kind, pixels.shape[-1]) == ("rgb", 1) else pixels
    if kind == "gray" and (pixels == pixels[..., :1]).all():
        pixels = pixels[..., :1]
    try:
        if pixels.shape[-1] != {"gray": 1, "rgb": 3, "cmyk": 4}.get(kind or ""):
            raise ValueError("it does not describe the image's channels")
        XYZ = codecs.cms_transform(
            np.ascontiguousarray(pixels[..., 0] if kind == "gray" else pixels),
            profile,
            codecs.cms_profile("xyz"),
            colorspace=kind,
            outcolorspace="xyz",
            outdtype="float32",
            intent=1,  # relative colorimetric
        )
    except (codecs.CmsError, ValueError) as error:
        raise ValueError(f"the color profile of {what} cannot be used: {error}") from None
    return XYZ.reshape(*pixels.shape[:2], 3) @ bradford(_D50, _WHITE).T.astype(np.float32)


def _video_codes(image: Any) -> bytes:
    """Return a PNG's cICP chunk, which Pillow passes over, and which overrules all others."""
    if image.format != "PNG" or not os.path.isfile(image.filename or ""):
        return b""
    with open(image.filename, "rb") as file:
        file.seek(8)
        while (head := file.read(8))[4:] not in (b"", b"IDAT", b"cICP"):
            file.seek(int.from_bytes(head[:4]) + 4, os.SEEK_CUR)
        return file.read(4) if head[4:] == b"cICP" else b""


def _stated_space(image: Any, what: str) -> RGBSpace | bytes | None:
    """Return what an image says of its colors: a space, a profile to apply, or nothing."""
    info = image.info
    if codes := _video_codes(image):
        known = {bytes([1, 13, 0, 1]): "sRGB", bytes([12, 13, 0, 1]): "P3"}
        if codes not in known:
            raise ValueError(
                f"{what} states its colors by the cICP codes {list(codes)}, as HDR images do, and "
                'those are not read; pass its tristimulus values as an array, with space="XYZ"'
            )
        return STANDARD[known[codes]]
    if "icc_profile" in info and info["icc_profile"] is None and image.format == "PNG":
        raise ValueError(f"the color profile of {what} is damaged")
    if profile := info.get("icc_profile"):
        return STANDARD["sRGB"] if _is_sRGB(profile) else profile
    if "srgb" in info:
        return STANDARD["sRGB"]
    if "gamma" in info or "chromaticity" in info:
        # A gamma of 1/2.2 with sRGB's primaries is what PNG prescribes for an sRGB image.
        gamma, xy = info.get("gamma") or 1 / 2.2, info.get("chromaticity", _SRGB_CHROMATICITIES)
        curve = SRGB_CURVE if abs(2.2 * gamma - 1) < 0.002 else power_curve(1 / gamma)
        white, *primaries = np.reshape(xy, (4, 2))
        matrix = bradford(xyY_to_XYZ([*white, 1]), _WHITE) @ primaries_matrix(
            *primaries, white=white
        )
        same = np.allclose(xy, _SRGB_CHROMATICITIES, atol=1e-4)
        return RGBSpace("RGB by its gamma", STANDARD["sRGB"].matrix if same else matrix, curve)
    exif = image.getexif()
    if 0xA005 in exif.get_ifd(0x8769) and exif.get_ifd(0xA005).get(1) == "R03":
        return RGBSpace("Adobe RGB", _ADOBE_RGB, power_curve(563 / 256))  # as cameras mark it
    if image.format in ("AVIF", "HEIF"):
        warnings.warn(
            f"{what} has no profile, and {image.format}'s own tags are not read", stacklevel=2
        )
    return None


def _read(image: Any, what: str, whole: bool) -> tuple[NDArray[Any], Space | None]:
    if whole and _is_deep(image):
        orientation, pixels = image.getexif().get(0x0112), _deep_pixels(image, what)
    else:
        pixels = _pixels(image, what)
        orientation = image.getexif().get(0x0112)  # in this order: loading a TIFF turns it
    pixels = _upright(np.atleast_3d(pixels), orientation)
    if pixels.shape[-1] in (2, 4) and image.mode != "CMYK":
        pixels = without_alpha(pixels, np.iinfo(pixels.dtype).max, what)
    if isinstance(stated := _stated_space(image, what), bytes):
        return _through_profile(pixels, stated, what), PROFILED
    pixels = np.broadcast_to(pixels, (*pixels.shape[:2], 3))
    return pixels if pixels.dtype == np.uint8 else pixels / 65535, stated


def read_image(source: Any, what: str) -> tuple[NDArray[Any], Space | None]:
    """Return an image's pixels, shape (height, width, 3), and the space that it states, if any.

    The pixels are uint8, or floats from 0 to 1. `source` is a path or a Pillow image.
    """
    from PIL import Image, UnidentifiedImageError

    if isinstance(source, Image.Image):
        deep = _is_deep(source)
        if os.path.isfile(path := getattr(source, "filename", "") or ""):
            with Image.open(path) as unloaded:
                deep = _is_deep(unloaded)
        if deep:
            warnings.warn(f"Pillow cuts {what} from 16 bits to 8; pass its path", stacklevel=2)
        return _read(source, what, whole=False)
    try:
        with Image.open(source) as image:
            if getattr(image, "n_frames", 1) > 1 and image.format != "MPO":
                raise ValueError(f"{source} has several frames; open it with Pillow, and seek one")
            return _read(image, os.fspath(source), whole=True)
    except UnidentifiedImageError:
        raise ValueError(f"{source} is not an image in a format that Pillow reads") from None
    except (Image.DecompressionBombError, OSError, RuntimeError, SyntaxError) as error:
        if getattr(error, "filename", None):  # missing, or not ours to read
            raise
        raise ValueError(f"{source} cannot be read as an image: {error}") from None
