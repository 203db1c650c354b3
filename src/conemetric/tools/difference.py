"""The difference of two colors or images, under any metric: the library's front door."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from conemetric._common import Array
from conemetric.colorimetry._pixels import as_values, place
from conemetric.colorimetry.encodings import SPACES, _find_space, _refusal, _Space, _warn_of_scale
from conemetric.colorimetry.tristimulus import XYZ_to_xyY
from conemetric.colorimetry.viewing import Viewing
from conemetric.geometry.metric import Invalid, Metric, MetricLike, as_metric, check_options
from conemetric.models.registry import load_metric

#: Pairs are measured this many at a time, so that the intermediates stay in the processor's cache.
_BLOCK = 12_000


def _measure(model: Metric, first: Array, second: Array, viewing: Viewing) -> Array:
    """Return the differences of possible colors XYZ (n, 3), with NaN where the model has none."""
    model, first, second = model._reduced(first, second, viewing)
    if model.has_formula:
        return model.compute_difference(first, second, viewing)
    from conemetric.geometry._shortest import shortest_lengths

    lengths = np.where((first == second).all(axis=1), 0.0, np.nan)
    if (lit := np.isnan(lengths) & (first[:, 1] > 0) & (second[:, 1] > 0)).any():
        start, end = XYZ_to_xyY([first[lit], second[lit]])
        lengths[lit] = shortest_lengths(model, start, end, viewing)
    return lengths


def _measure_usable(model: Metric, first: Array, second: Array, viewing: Viewing) -> Array:
    """Do the same where a color that failed its checks is NaN, and keep it from the model."""
    if (usable := ~np.isnan(first[:, 1] + second[:, 1])).all():
        return _measure(model, first, second, viewing)
    lengths = np.full(len(first), np.nan)
    if usable.any():
        lengths[usable] = _measure(model, first[usable], second[usable], viewing)
    return lengths


def _fault(
    model: Metric, space: _Space, pairs: list[NDArray[Any]], index: int, viewing: Viewing
) -> str:
    """Say why a pair has no difference."""
    shape = pairs[0].shape[:-1]
    colors = np.array([values[np.unravel_index(index, shape)] for values in pairs], dtype=object)
    XYZ = [
        space.decode(list(color.astype(values.dtype)[:, None]), viewing)[0]
        for color, values in zip(colors, pairs, strict=True)
    ]
    for what, values, decoded in zip(("first", "second"), pairs, XYZ, strict=True):
        if np.isnan(decoded).any():
            return _refusal(space, values, index, viewing, what)
    ends = " and ".join("({:.6g}, {:.6g}, {:.6g})".format(*color) for color in colors)
    pair = f"between {space.name} {ends}{place(index, shape)}"
    if not all(color.any() for color in XYZ):
        return (
            f"{model.label} has no value at black, so no difference {pair}; use a metric with a "
            'formula, such as "ciede2000", give black the luminance that it has on your screen or '
            'print, or pass invalid="nan"'
        )
    reason = "value" if model.has_formula else "tensor, or no shortest path that can be found,"
    return f'{model.label} has no finite {reason} {pair}; pass invalid="nan" to go on without it'


def difference(
    metric: MetricLike | str,
    first: Any,
    second: Any,
    viewing: Viewing | None = None,
    space: str = "sRGB",
    *,
    invalid: Invalid = "raise",
) -> Array:
    """Return the difference of two colors, or of two arrays or images, in the metric's own unit.

    A metric with a formula gives that: ΔE₀₀ for "ciede2000", and for a map the distance in its
    space. A metric with only a tensor gives the length of the shortest path, to 1%. That takes
    microseconds for a small difference, but milliseconds for a large one, and is not defined
    between black and another color.

    Parameters
    ----------
    metric : str, Metric, object or callable
        A name that `load_metric` knows, or anything that `as_metric` accepts.
    first, second : array_like of shape (..., 3), hex strings, or Pillow images
        As in `to_xyY`. They are broadcast together.
    viewing : Viewing, optional
        The default is D65 at 100 cd/m².
    space : {"sRGB", "sRGB255", "P3", "Rec2020", "XYZ", "Lab", "xyY"}
        The space of both colors, as in `to_xyY`. "sRGB" is floats from 0 to 1, uint8 or hex.
    invalid : {"raise", "nan"}
        What to do with a pair that holds a value off its scale or an impossible color, or for
        which the model has no value: raise an error, or return NaN there.

    Returns
    -------
    ndarray, shape (...)

    Raises
    ------
    ValueError
        For the first such pair, with the likely remedy.

    Examples
    --------
    >>> round(float(difference("ciede2000", "#c87828", "#ca7828")), 3)
    0.502
    >>> difference("cielab", [50, 0, 0], [[53, 4, 0], [0, 0, 0]], space="Lab").round(6).tolist()
    [5.0, 50.0]
    """
    if isinstance(viewing, str) and viewing.casefold() in map(str.casefold, SPACES):
        raise TypeError(f'the fourth argument is the viewing; write space="{viewing}"')
    viewing = Viewing() if viewing is None else viewing
    check_options(viewing, invalid)
    model = load_metric(metric) if isinstance(metric, str) else as_metric(metric)
    encoding = _find_space(space)
    one = as_values(first, encoding.name, encoding.full_drive, "first")
    other = as_values(second, encoding.name, encoding.full_drive, "second")
    try:
        pairs = list(np.broadcast_arrays(one, other))
    except ValueError:
        raise ValueError(
            f"first and second have shapes {one.shape} and {other.shape}, which do not pair up"
        ) from None
    # Any 8-bit code is a color, so those need no checks.
    measure = _measure if one.dtype == other.dtype == np.uint8 else _measure_usable

    result, done = np.empty(pairs[0].shape[:-1]), 0
    # The iterator hands out the channels in blocks, whatever the arrays' layout and broadcasting.
    blocks = np.nditer(
        [values[..., axis] for values in pairs for axis in range(3)],
        flags=["external_loop", "buffered", "zerosize_ok"],
        order="C",
        buffersize=_BLOCK,
    )
    with np.errstate(all="ignore"):
        for channels in blocks:
            XYZ_1, XYZ_2 = (encoding.decode(channels[i : i + 3], viewing) for i in (0, 3))
            block = result.reshape(-1)[done : done + len(XYZ_1)]
            block[:] = measure(model, XYZ_1, XYZ_2, viewing)
            if not (finite := np.isfinite(block)).all():
                if invalid == "raise":
                    index = done + int(np.argmin(finite))
                    raise ValueError(_fault(model, encoding, pairs, index, viewing))
                block[~finite] = np.nan
            done += len(block)
    _warn_of_scale(encoding, viewing, first=one, second=other)
    return result[()]
