"""Whether the steps from a center lie on a line, in a plane or all around, and where."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from conemetric._common import Array
from conemetric.colorimetry.encodings import _encoded, _find_space
from conemetric.colorimetry.tristimulus import xyY_to_XYZ
from conemetric.colorimetry.viewing import Viewing
from conemetric.evaluation.probes import _even_units
from conemetric.geometry.pullback import xyY_jacobian

#: Steps lie in a plane or on a line if they leave it by under this many of a screen's codes, as a
#: root mean square. Rounding leaves 0.29.
_ROUNDED = 0.45


class _Span(NamedTuple):
    dimensions: int
    isoluminant: bool


def _to_even(center: Array, space: Any, viewing: Viewing) -> Array:
    """Return the matrix that takes a short step in a space to (x, y, 0.2 log₁₀ Y)."""
    J = xyY_jacobian(partial(_encoded, space=space, viewing=viewing), center)
    return np.linalg.inv(J * _even_units(center))


def _span_by_angle(steps: Array, degrees: float) -> _Span:
    """Find the least span that nine steps in ten leave by less than an angle."""
    lengths = np.linalg.norm(steps, axis=1, keepdims=True)
    long = (lengths >= np.median(lengths) / 2)[:, 0]  # rounding turns short steps the most
    unit = steps[long] / lengths[long]
    off = unit @ np.linalg.eigh(unit.T @ unit)[1]
    sines = [abs(unit[:, 2]), abs(off[:, 0]), np.hypot(off[:, 0], off[:, 1])]
    flat, plane, line = np.quantile(sines, 0.9, axis=1) < np.sin(np.radians(degrees))
    return _Span(1 if line else 2 if plane or flat else 3, bool(flat))


def _is_screen(space: Any) -> bool:
    return bool(_find_space(space).full_drive)


def _span_by_codes(
    first: Array, second: Array, even: Array, screen: Any, viewing: Viewing
) -> list[_Span]:
    """Find the least span that steps leave only by rounding, if all colors are whole codes."""
    drive, to_even = _find_space(screen).full_drive or 1, _to_even(first[0], screen, viewing)
    for top in (255, 1023):
        codes = _encoded(np.vstack([first[0], second]), screen, viewing) * top / drive
        if abs(codes - codes.round()).max() < 0.05:
            steps = even @ np.linalg.inv(to_even).T * top / drive
            steps -= 0.75 * steps.mean(axis=0)  # the center's own rounding moves all steps alike
            spread = np.linalg.eigvalsh(steps.T @ steps / len(steps))
            luminance = steps @ to_even[2] / np.linalg.norm(to_even[2])
            flat = np.mean(luminance**2) < min(_ROUNDED**2, spread[-1] / 4)
            return [_Span(max(int(np.sum(spread > _ROUNDED**2)), 1), bool(flat))]
    return []


def _span(first: Array, second: Array, space: Any, viewing: Viewing, degrees: float) -> _Span:
    """Judge the steps between colors (n, 3) in xyY that were given in a space."""
    center, linear = first[0], xyY_to_XYZ(second) - xyY_to_XYZ(first)
    if center[2] == 0:
        return _Span(_span_by_angle(linear, degrees).dimensions, False)
    even, to_even = linear @ _to_even(center, "XYZ", viewing).T, _to_even(center, space, viewing)
    given = _encoded(np.stack([first, second]), space, viewing)
    # A plane in linear light is curved in CIELAB or in code values, and the other way around.
    spans = [_span_by_angle(steps, degrees) for steps in (even, (given[1] - given[0]) @ to_even.T)]
    # Colors that are given in another space may still have come from the codes of an sRGB screen.
    spans += _span_by_codes(first, second, even, space if _is_screen(space) else "sRGB", viewing)
    dimensions = min(span.dimensions for span in spans)
    return _Span(dimensions, any(span == (dimensions, True) for span in spans))


def _flatten(
    first: Array, second: Array, span: _Span, space: Any, viewing: Viewing
) -> tuple[Array, Array, Array]:
    """Project steps on their line or plane, and give them in coordinates (n, r) there.

    Also return the matrices (3, r) from those coordinates to the space, in which they are
    orthonormal, and to (x, y, Y).
    """
    center = first[0]
    ends = _encoded(np.stack([first, second]), space, viewing)
    to_even = _to_even(center, space, viewing) if center[2] else np.eye(3)
    even = (ends[1] - ends[0]) @ to_even.T * [1, 1, not span.isoluminant]
    spanned = np.linalg.eigh(even.T @ even)[1][:, -span.dimensions :]
    in_space = np.linalg.solve(to_even, spanned)
    # Of the space's own axes, take those that lie nearest to the span, and straighten them in it.
    onto = in_space @ np.linalg.pinv(in_space)
    nearest = np.sort(np.argsort(-onto.diagonal().round(6), kind="stable")[: span.dimensions])
    basis, triangle = np.linalg.qr(onto[:, nearest])
    basis *= np.sign(triangle.diagonal())
    steps = even @ spanned @ in_space.T @ basis
    if span.dimensions == 1 and np.sign(steps).sum() < 0:
        basis, steps = -basis, -steps
    return steps, basis, _even_units(center)[:, None] * to_even @ basis
