"""STRESS, and the score of a metric on a dataset."""

import numpy as np
from numpy.typing import ArrayLike

from conemetric._common import Array
from conemetric.colorimetry.validity import describe_color
from conemetric.colorimetry.viewing import Viewing
from conemetric.evaluation.probes import Dataset, DifferenceProbes, Probes
from conemetric.geometry.metric import Metric, MetricLike, as_metric, check_options


def _paired(observed: ArrayLike, predicted: ArrayLike) -> tuple[Array, Array]:
    pair = np.asarray(observed, dtype=float), np.asarray(predicted, dtype=float)
    if pair[0].shape != pair[1].shape:
        raise ValueError(f"observed has shape {pair[0].shape}, but predicted has {pair[1].shape}")
    for name, values in zip(("observed", "predicted"), pair, strict=True):
        if not np.isfinite(values).all():
            index = np.argwhere(~np.isfinite(np.atleast_1d(values)))[0].tolist()
            raise ValueError(f"{name} holds a NaN or an infinity at index {index}")
        if not values.any():
            raise ValueError(f"{name} is empty or all zero, so it has no scale")
    return pair


def scale_factor(observed: ArrayLike, predicted: ArrayLike) -> float:
    """Return the factor F that brings F × predicted closest to observed, by least squares.

    Parameters
    ----------
    observed, predicted : array_like
        Of one shape, each in any unit. All entries are pooled.

    Examples
    --------
    >>> scale_factor([2, 4], [1, 2])
    2.0
    """
    r, p = _paired(observed, predicted)
    return float(np.vdot(r, p) / np.vdot(p, p))


def stress(observed: ArrayLike, predicted: ArrayLike) -> float:
    """Return STRESS: the error left after the best rescaling, in percent of the data's size.

    Parameters
    ----------
    observed, predicted : array_like
        Of one shape, each in any unit. All entries are pooled.

    Returns
    -------
    float
        From 0, where the two are proportional, to 100.

    Examples
    --------
    >>> round(stress([1, 2], [2, 1]), 6)
    60.0
    """
    r, p = _paired(observed, predicted)
    return float(100 * np.linalg.norm(r - scale_factor(r, p) * p) / np.linalg.norm(r))


def _by_formula(metric: Metric, probes: Probes, pairs: Array, viewing: Viewing) -> Array:
    check_options(viewing, "raise")
    with np.errstate(all="ignore"):
        predicted = metric.compute_difference(pairs[0], pairs[1], viewing)
    if not (finite := np.isfinite(predicted)).all():
        first = int(np.argmin(finite))
        place = describe_color(probes.centers, first // probes.observed.shape[1])
        if (pairs[:, first, 1] == 0).any():
            raise ValueError(
                f"{metric.label} has no value at black, an end of the pair around {place}; "
                "give that color the luminance that it was measured at, or leave the pair out"
            )
        raise ValueError(f"{metric.label} has no finite difference for the pair around {place}")
    return predicted


def _predict_part(metric: Metric, probes: Probes, viewing: Viewing) -> Array:
    if metric.has_formula and isinstance(probes, DifferenceProbes) and probes._pairs is not None:
        return _by_formula(metric, probes, probes._pairs, viewing)
    tensors = metric.tensor(probes.centers, viewing)
    problem = f"the tensor of {metric.label} is not positive definite at"
    try:
        with np.errstate(all="ignore"):
            predicted = probes.predict(tensors)
    except np.linalg.LinAlgError:
        first = int(np.argmin(abs(np.linalg.det(tensors))))
        raise ValueError(f"{problem} {describe_color(probes.centers, first)}") from None
    finite = np.isfinite(predicted).all(axis=1)
    if not finite.all():
        raise ValueError(f"{problem} {describe_color(probes.centers, int(np.argmin(finite)))}")
    return predicted.ravel()


def predict(metric: MetricLike, dataset: Dataset, viewing: Viewing | None = None) -> Array:
    """Return what a metric predicts for each of ``dataset.observed``, before any rescaling.

    Parameters
    ----------
    metric, dataset, viewing
        As in `score`.

    Examples
    --------
    >>> from conemetric import load_dataset, load_metric
    >>> predict(load_metric("fisher"), load_dataset("macadam1942")).shape
    (300,)
    """
    if not isinstance(dataset, Dataset):
        hint = f"; use load_dataset({dataset!r})" if isinstance(dataset, str) else ""
        raise TypeError(f"dataset must be a Dataset, not {type(dataset).__name__}{hint}")
    model = as_metric(metric)
    parts = [_predict_part(model, part, viewing or part.viewing) for part in dataset.parts]
    return np.concatenate(parts)


def score(metric: MetricLike, dataset: Dataset, viewing: Viewing | None = None) -> float:
    """Return the STRESS of a metric on a dataset, from 0 (perfect) to 100.

    Pairs of colors are scored by the metric's formula if it has one, and by the midpoint rule if
    not. All other measurements are scored by its tensor.

    Parameters
    ----------
    metric : Metric, object or callable
        One of the library's, or your own: a function ``tensor(xyY, viewing)`` from colors (n, 3)
        to tensors (n, 3, 3), an object with that method, a `MapMetric` or a `FormulaMetric`.
    dataset : Dataset
    viewing : Viewing, optional
        The conditions that the metric is given. The default is the dataset's own.

    Examples
    --------
    >>> from conemetric import load_dataset, load_metric
    >>> round(score(load_metric("cielab"), load_dataset("macadam1942")), 1)
    41.9
    """
    predicted = predict(metric, dataset, viewing)
    return stress(dataset.observed, predicted)
