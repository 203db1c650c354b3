"""Checks for the exercises of Chapter 17."""

import numpy as np

from conemetric._common import Array
from conemetric.exercises.checking import Exercise
from conemetric.geometry.ellipses import ellipse_to_tensor, radii, unit_vectors


def _two_people() -> tuple[Array, Array, Array, Array]:
    """Return two sets of fundamentals, three primaries and a white, on 31 wavelengths."""
    nm = np.arange(400, 701, 10)[:, None]
    first = np.exp(-(((nm - [565, 540, 445]) / [60, 50, 30]) ** 2))
    second = first * 10 ** -(0.6 * np.exp((400 - nm) / 50))
    primaries = np.exp(-(((nm - [630, 530, 465]) / 12) ** 2))
    return first, second, primaries, np.linspace(1.2, 0.8, len(nm))


def _mismatch(first: Array, second: Array, primaries: Array, white: Array) -> Array:
    drives = np.linalg.solve(first.T @ primaries, first.T @ white)
    return np.asarray(second.T @ primaries @ drives / (second.T @ white) - 1)


def _thresholds() -> tuple[Array, Array]:
    degrees = np.array([4.0, 35, 67, 98, 133, 167])
    exact = radii(ellipse_to_tensor(9, 5, 70), unit_vectors(np.radians(degrees)))
    return degrees, exact * [1.05, 0.96, 1.02, 0.93, 1.04, 1.01]


def _tensor(angles: Array, targets: Array, cross: float = 2) -> Array:
    cos, sin = unit_vectors(angles).T
    terms = np.column_stack([cos**2, cross * cos * sin, sin**2])
    g11, g12, g22 = np.linalg.lstsq(terms, targets)[0]
    return np.array([[g11, g12], [g12, g22]])


EXERCISES = {
    "17-mismatch": Exercise(
        arguments=_two_people,
        right=_mismatch,
        slips={
            "That is the first person's view of the second's match. Exchange the two.": (
                lambda first, second, P, white: _mismatch(second, first, P, white)
            ),
            "Those are the ratios of the signals. A contrast is zero for a match.": (
                lambda *arguments: _mismatch(*arguments) + 1
            ),
            "Those are differences of signals. Divide each by the signal from the white.": (
                lambda first, second, P, white: (
                    _mismatch(first, second, P, white) * (white @ second)
                )
            ),
        },
    ),
    "17-fit-ellipse": Exercise(
        arguments=_thresholds,
        right=lambda degrees, r: _tensor(np.radians(degrees), r**-2),
        slips={
            "The directions are in degrees, and NumPy's sine and cosine take radians.": (
                lambda degrees, r: _tensor(degrees, r**-2)
            ),
            "The entry off the diagonal is twice too large: it occurs twice in dᵀgd.": (
                lambda degrees, r: _tensor(np.radians(degrees), r**-2, cross=1)
            ),
            "You have fitted r². A large threshold means a small tensor: dᵀgd is 1/r².": (
                lambda degrees, r: _tensor(np.radians(degrees), r**2)
            ),
        },
    ),
}
