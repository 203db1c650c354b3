"""The weighted STRESS of the Fisher metric, for many parameter sets in one pass.

No parameter touches the cone ratios u and r, so they are worked out once, and the probes'
directions are carried once into the coordinates (u, r, Y). There the tensor is block diagonal,
so four entries stand for it: g_uu, g_ur, g_rr and g_YY. Every dᵀgd is linear in them, so one
sparse matrix takes all the entries to all the probes.
"""

import math
from collections.abc import Iterator, Mapping
from itertools import groupby
from numbers import Real
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from conemetric._common import Array
from conemetric.evaluation.datasets import load_dataset
from conemetric.evaluation.probes import (
    Dataset,
    DifferenceProbes,
    HalfWidthProbes,
    Probes,
    RadiusProbes,
)
from conemetric.geometry.pullback import pullback
from conemetric.models.fisher import cone_ratios, neural_stages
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
_KINDS = (RadiusProbes, HalfWidthProbes, DifferenceProbes)
_ROWS, _COLUMNS = [0, 0, 1, 2], [0, 1, 1, 2]
#: Parameter sets go in blocks of about this many sets × centers, which stay in the CPU's cache.
_BLOCK = 8400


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


class _Part(NamedTuple):
    probes: Probes
    kind: type[Probes] | None  # whose `predict` it has; None for a rule of its own
    centers: slice
    rows: slice


def _locate(parts: list[Probes]) -> Iterator[_Part]:
    """Give each part its place among all the centers and all the probes."""
    center = row = 0
    for part in parts:
        kind = next((kind for kind in _KINDS if type(part).predict is kind.predict), None)
        ends = center + len(part.centers), row + part.observed.size
        yield _Part(part, kind, slice(center, ends[0]), slice(row, ends[1]))
        center, row = ends


def _quadratic_forms(parts: list[_Part], jacobians: Array) -> csr_array:
    """Return the matrix that takes the entries (4 × centers) to each probe's dᵀgd."""
    count = parts[-1].centers.stop
    products, centers = [], []
    for part in parts:
        d, J = part.probes.directions, jacobians[part.centers]
        if part.kind is HalfWidthProbes:
            # To invert a symmetric 2 × 2 matrix, turn it by 90° and divide by its determinant.
            d = (d @ np.linalg.inv(J))[..., [1, 0, 2]] * [1, -1, 1]
        else:
            d = d @ J.mT
        products.append((d[..., _ROWS] * d[..., _COLUMNS] * [1, 2, 1, 1]).reshape(-1, 4))
        centers.append(np.arange(count)[part.centers].repeat(part.probes.observed.shape[1]))
    values = np.concatenate(products)
    probe, entry = np.nonzero(values)
    column = entry * count + np.concatenate(centers)[probe]
    return csr_array((values[probe, entry], (probe, column)), shape=(len(values), 4 * count))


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
        sizes = [len(dataset.observed) for dataset in datasets]
        self._splits = np.cumsum(sizes)[:-1]
        # A row for each dataset: ones at its probes, and there its measurements, of length 100.
        self._members = np.eye(len(sizes)).repeat(sizes, axis=1)
        self._observed = self._members * np.concatenate([d.observed for d in datasets])
        self._observed *= 100 / np.linalg.norm(self._observed, axis=1, keepdims=True)
        parts = [part for dataset in datasets for part in dataset.parts]
        located = list(_locate(parts))
        self._inverted = [part.centers for part in located if part.kind is HalfWidthProbes]
        self._own_rule = [part for part in located if part.kind is None]
        # Neighbors are joined, since for one parameter set the time goes by the number of calls.
        runs = (
            list(run) for kind, run in groupby(located, attrgetter("kind")) if kind is RadiusProbes
        )
        self._radii = [slice(run[0].rows.start, run[-1].rows.stop) for run in runs]
        each = [cone_ratios(part.centers[:, None], np.eye(3), part.viewing) for part in parts]
        u, r, du, dr = map(np.concatenate, zip(*each, strict=True))
        self._colors = u[:, 0], r[:, 0], np.concatenate([part.centers[:, 2] for part in parts])
        self._jacobians = np.stack([du, dr, np.broadcast_to([0, 0, 1], du.shape)], axis=1)
        self._forms = _quadratic_forms(located, self._jacobians)

    def __call__(self, parameters: ArrayLike) -> Array:
        """Return the objective, shape (...), for parameters of shape (..., 17)."""
        return self.scores(parameters).dot(self.weights)

    def scores(self, parameters: ArrayLike) -> Array:
        """Return each dataset's STRESS, shape (..., datasets), for parameters (..., 17).

        Examples
        --------
        >>> Objective({"macadam1942": 2}).scores(FisherParameters()).round(1).tolist()
        [23.9]
        """
        values = _as_sets(parameters)
        if values.ndim == 1:
            return self._stress(values)
        sets = values.reshape(-1, _COUNT)
        scores = np.empty((len(sets), len(self.names)))
        size = max(1, _BLOCK // len(self._jacobians))
        for first in range(0, len(sets), size):
            scores[first : first + size] = self._stress(sets[first : first + size]).T
        return scores.reshape(*values.shape[:-1], len(self.names))

    def residuals(self, parameters: ArrayLike) -> list[Array]:
        """Return each dataset's errors, shape (..., probes), scaled so that their norm is STRESS.

        Examples
        --------
        >>> (errors,) = Objective({"macadam1942": 1}).residuals(FisherParameters())
        >>> errors.shape, round(float(np.linalg.norm(errors)), 1)
        ((300,), 23.9)
        """
        values = _as_sets(parameters)
        p = self._predictions(values.reshape(-1, _COUNT))
        factors = (self._observed @ p) / (self._members @ p**2)
        errors = self._observed.sum(axis=0) - (p * (self._members.T @ factors)).T
        return np.split(errors.reshape(*values.shape[:-1], len(p)), self._splits, axis=-1)

    def _stress(self, sets: Array) -> Array:
        # By Pythagoras: STRESS is the part of the measurements at right angles to the predictions.
        p = self._predictions(sets)
        along = self._observed.dot(p)
        return np.sqrt(abs(100.0**2 - along * along / self._members.dot(np.square(p, out=p))))

    def _entries(self, sets: Array) -> Array:
        """Return the tensors' entries, shape (4, centers) or (4, centers, sets)."""
        u, r, Y = self._colors
        if sets.ndim == 1:
            # Plain numbers are much quicker than arrays of length one.
            s = neural_stages(u, r, Y, FisherParameters._make(sets.tolist()))
        else:
            p = FisherParameters._make(sets.T.copy())
            s = neural_stages(u[:, None], r[:, None], Y[:, None], p)
        # The populations' terms for unit steps in u and in r, without those that are zero.
        parvo, konio = s.parvo * s.dz_du, s.konio * s.dw_dr
        a, b = s.noncardinal_z * s.dz_du, s.noncardinal_w * s.dw_dr
        return np.array([parvo * parvo + a * a, a * b, konio * konio + b * b, s.magno * s.magno])

    def _predictions(self, sets: Array) -> Array:
        """Return shape (probes,) for one set (17,), or (probes, sets) for many (sets, 17)."""
        entries = self._entries(sets)
        for centers in self._inverted:
            uu, ur, rr, YY = entries[:, centers]
            entries[:3, centers] /= uu * rr - ur * ur
            np.reciprocal(YY, out=YY)
        predicted = self._forms @ entries.reshape((-1, *sets.shape[:-1]))
        np.sqrt(predicted, out=predicted)
        for rows in self._radii:
            lengths = predicted[rows]
            np.reciprocal(lengths, out=lengths)
        for part in self._own_rule:
            g = entries[:, part.centers].T
            tensors = np.zeros((*g.shape[:-1], 3, 3))
            tensors[..., _ROWS, _COLUMNS] = tensors[..., _COLUMNS, _ROWS] = g
            in_xyY = pullback(tensors, self._jacobians[part.centers])
            predicted[part.rows] = part.probes.predict(in_xyY).reshape(*g.shape[:-2], -1).T
        return predicted


def _as_sets(parameters: ArrayLike) -> Array:
    values = np.asarray(parameters, dtype=float)
    if values.shape[-1:] != (_COUNT,):
        raise ValueError(f"parameters must have shape (..., {_COUNT}), not {values.shape}")
    return values
