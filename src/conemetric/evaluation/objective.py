"""The weighted STRESS of the Fisher metric, for many parameter sets in one pass.

No parameter touches the cone ratios or the probes' directions, so those are worked out once. The
tensor is block diagonal, so four entries stand for it: g_xx, g_xy, g_yy and g_YY.
"""

import math
from collections.abc import Iterator, Mapping
from itertools import accumulate
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from conemetric._common import Array
from conemetric.evaluation.datasets import load_dataset
from conemetric.evaluation.probes import Dataset, HalfWidthProbes, Probes, RadiusProbes
from conemetric.models.fisher import ConeRatios, cone_ratios, step_terms
from conemetric.models.fisher_parameters import FisherParameters

#: A weight for each dataset. A key is a published dataset's name, or a `Dataset`.
Weights = Mapping[Any, float]

#: What the paper minimizes (its Table 1).
PAPER_WEIGHTS = {
    "macadam1942": 1.5,
    "koenderink2026": 1.0,
    "wright1941_as_fitted": 1.0,
    "huang2012": 0.75,
}

_COUNT = len(FisherParameters._fields)
_UNIT_STEP = np.ones(())
_ROWS, _COLUMNS = [0, 0, 1, 2], [0, 1, 1, 2]
#: Parameter sets go in blocks of about this many sets × centers, which stay in the CPU's cache.
_BLOCK = 6000


def _weighted_datasets(weights: Weights) -> list[tuple[str, Dataset, float]]:
    if not isinstance(weights, Mapping):
        raise TypeError(
            f'weights must map datasets to numbers, such as {{"macadam1942": 1}}, not {weights!r}'
        )
    rows: list[tuple[str, Dataset, float]] = []
    for key, weight in weights.items():
        dataset = key if isinstance(key, Dataset) else load_dataset(key)
        name = given = key if isinstance(key, str) else dataset.label
        if not (isinstance(weight, Real) and 0 <= float(weight) < math.inf):
            raise ValueError(f"the weight of {name} must be finite and 0 or more, not {weight!r}")
        if not (np.isfinite(dataset.observed).all() and dataset.observed.any()):
            raise ValueError(f"the measurements of {name} must be finite, and not all zero")
        copies = 1
        while any(name == row[0] for row in rows):
            copies += 1
            name = f"{given} ({copies})"
        rows.append((name, dataset, float(weight)))
    if not any(weight for _, _, weight in rows):
        raise ValueError("at least one dataset must have a weight above 0")
    return rows


class _Part:
    """Turns the four tensor entries at one set of probes' centers into its predictions."""

    def __init__(self, probes: Probes, first_center: int) -> None:
        self.probes = probes
        self.centers = slice(first_center, first_center + len(probes.centers))
        # Probes that predict in any other way get whole tensors.
        self.radius = type(probes).predict is RadiusProbes.predict
        self.half_width = type(probes).predict is HalfWidthProbes.predict
        d = probes.directions
        self.products = d[..., _ROWS] * d[..., _COLUMNS] * [1, 2, 1, 1]
        if self.half_width:
            # A 2 × 2 inverse swaps the diagonal, negates the rest and divides by the determinant.
            self.products = self.products[..., [2, 1, 0, 3]] * [1, -1, 1, 1]
        self.products = np.ascontiguousarray(self.products)

    def predict(self, all_entries: Array) -> Array:
        """Return predictions (probes, sets) from the entries (4, centers, sets) of all parts."""
        entries = all_entries[:, self.centers]
        if self.radius:
            squares = self.products @ entries.swapaxes(0, 1)
            predicted = np.reciprocal(np.sqrt(squares, out=squares), out=squares)
        elif self.half_width:
            inverse = entries / (entries[0] * entries[2] - entries[1] ** 2)
            inverse[3] = 1 / entries[3]
            squares = self.products @ inverse.swapaxes(0, 1)
            predicted = np.sqrt(squares, out=squares)
        else:
            tensors = np.zeros((*entries.shape[:0:-1], 3, 3))
            tensors[..., _ROWS, _COLUMNS] = tensors[..., _COLUMNS, _ROWS] = entries.T
            predicted = np.moveaxis(self.probes.predict(tensors), 0, -1)
        return predicted.reshape(-1, entries.shape[-1])


class Objective:
    """A weighted sum of STRESS values, as a function of the Fisher metric's 17 parameters.

    Call it with parameters of shape (..., 17), in the order of `FisherParameters`, to get values
    of shape (...). They are not checked: outside their ranges the result may be NaN.

    Parameters
    ----------
    weights : mapping
        For each dataset, given by name or as a `Dataset`, a weight of 0 or more. Each is scored
        under its own viewing conditions, with its own scale factor.

    Attributes
    ----------
    names : list of str
        The datasets' names, or the labels of those given as objects.
    weights : ndarray

    Examples
    --------
    >>> objective = Objective({"macadam1942": 1.5, "koenderink2026": 1})
    >>> objective([FisherParameters(), FisherParameters(eta=0)]).round(1).tolist()
    [56.7, 79.4]
    """

    def __init__(self, weights: Weights) -> None:
        names, datasets, values = zip(*_weighted_datasets(weights), strict=True)
        self.names: list[str] = list(names)
        self.weights = np.array(values)
        self._unit_observed = [d.observed / np.linalg.norm(d.observed) for d in datasets]
        parts = [part for dataset in datasets for part in dataset.parts]
        firsts = accumulate((len(part.centers) for part in parts), initial=0)
        self._parts = [[_Part(part, next(firsts)) for part in d.parts] for d in datasets]
        along_x_and_y = np.eye(3)[:2, None]
        each = [cone_ratios(part.centers, along_x_and_y, part.viewing) for part in parts]
        joined = (np.concatenate(field, axis=-1)[..., None] for field in zip(*each, strict=True))
        self._ratios = ConeRatios(*joined)
        self._Y = np.concatenate([part.centers[:, 2:] for part in parts])

    def __call__(self, parameters: ArrayLike) -> Array:
        """Return the objective, shape (...), for parameters of shape (..., 17)."""
        return self.scores(parameters) @ self.weights

    def scores(self, parameters: ArrayLike) -> Array:
        """Return each dataset's STRESS, shape (..., datasets), for parameters (..., 17).

        Examples
        --------
        >>> Objective({"macadam1942": 2}).scores(FisherParameters()).round(1).tolist()
        [23.9]
        """
        values = _as_sets(parameters)
        sets = values.reshape(-1, _COUNT)
        explained = np.empty((len(sets), len(self.names)))
        size = max(1, _BLOCK // len(self._Y))
        for first in range(0, len(sets), size):
            block = slice(first, first + size)
            for i, p in enumerate(self._predictions(sets[block])):
                # STRESS is 100 times the sine of the angle between observed and predicted.
                explained[block, i] = (self._unit_observed[i] @ p) ** 2 / _squared_norms(p)
        return 100 * np.sqrt(abs(1 - explained)).reshape(*values.shape[:-1], len(self.names))

    def residuals(self, parameters: ArrayLike) -> list[Array]:
        """Return each dataset's errors, shape (..., probes), scaled so that their norm is STRESS.

        Examples
        --------
        >>> (errors,) = Objective({"macadam1942": 1}).residuals(FisherParameters())
        >>> errors.shape, round(float(np.linalg.norm(errors)), 1)
        ((300,), 23.9)
        """
        values = _as_sets(parameters)
        pairs = zip(self._unit_observed, self._predictions(values.reshape(-1, _COUNT)), strict=True)
        errors = (100 * (r - (p * (r @ p) / _squared_norms(p)).T) for r, p in pairs)
        return [e.reshape(*values.shape[:-1], -1) for e in errors]

    def _predictions(self, sets: Array) -> Iterator[Array]:
        # For one set, plain numbers are much quicker than arrays of length one.
        p = FisherParameters(*(sets[0].tolist() if len(sets) == 1 else sets.T.copy()))
        *chromatic, magno = step_terms(self._ratios, self._Y, _UNIT_STEP, p)
        x, y = np.array(chromatic).swapaxes(0, 1)
        entries = np.empty((4, *magno.shape))
        for entry, a, b in zip(entries, (x, x, y), (x, y, y), strict=False):
            np.add.reduce(a * b, out=entry)
        entries[3] = magno**2
        for parts in self._parts:
            each = [part.predict(entries) for part in parts]
            yield each[0] if len(each) == 1 else np.concatenate(each)


def _squared_norms(columns: Array) -> Array:
    return np.einsum("ij,ij->j", columns, columns)


def _as_sets(parameters: ArrayLike) -> Array:
    values = np.asarray(parameters, dtype=float)
    if values.shape[-1:] != (_COUNT,):
        raise ValueError(f"parameters must have shape (..., {_COUNT}), not {values.shape}")
    return values
