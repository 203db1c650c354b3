"""Checks for the exercises of Chapter 15."""

import numpy as np

from conemetric._common import Array
from conemetric.exercises.checking import Exercise
from conemetric.geometry.ellipses import unit_vectors


def _ring() -> tuple[Array, Array, float]:
    return np.array([0.7, -0.4]), np.radians([0, 40, 75, 130]), 6.0


def _sum(angles: Array, information: Array) -> Array:
    n = unit_vectors(angles)
    return (information * n.T) @ n


def _drives(point: Array, angles: Array) -> Array:
    return unit_vectors(angles) @ point


def _information(point: Array, angles: Array, saturation: float) -> Array:
    return 1 / (1 + saturation * abs(_drives(point, angles)))


EXERCISES = {
    "15-ring-tensor": Exercise(
        arguments=_ring,
        right=lambda point, angles, s: _sum(angles, _information(point, angles, s)),
        slips={
            "A negative drive goes to the channel's other cell. Use the size of the drive.": (
                lambda point, angles, s: _sum(angles, 1 / (1 + s * _drives(point, angles)))
            ),
            "Each channel saturates under its own drive, not with the distance from the white.": (
                lambda point, angles, s: _sum(angles, 1 / (1 + s * np.hypot(*point)))
            ),
            "That is each response's slope. The information is its square.": (
                lambda point, angles, s: _sum(angles, np.sqrt(_information(point, angles, s)))
            ),
            "You have squared the information, which is a squared slope already.": (
                lambda point, angles, s: _sum(angles, _information(point, angles, s) ** 2)
            ),
            "The angles are in radians already.": (
                lambda point, angles, s: _sum(
                    np.radians(angles), _information(point, np.radians(angles), s)
                )
            ),
        },
    ),
}
