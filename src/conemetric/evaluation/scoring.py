"""STRESS, and the score of a metric on a dataset."""

import warnings
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from conemetric._common import Array
from conemetric.colorimetry.validity import describe_color
from conemetric.colorimetry.viewing import Viewing
from conemetric.evaluation.datasets import _as_dataset, _DatasetLike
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
    if isinstance(probes, DifferenceProbes) and probes._pairs is not None:
        metric._warn_of_lost_formula()
        if metric.has_formula:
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


def predict(metric: MetricLike, dataset: _DatasetLike, viewing: Viewing | None = None) -> Array:
    """Return what a metric predicts for each of ``dataset.observed``, before any rescaling.

    Parameters
    ----------
    metric, dataset, viewing
        As in `score`.

    Examples
    --------
    >>> predict("fisher", "macadam1942").shape
    (300,)
    """
    model, dataset = as_metric(metric), _as_dataset(dataset)
    parts = [_predict_part(model, part, viewing or part.viewing) for part in dataset.parts]
    return np.concatenate(parts)


def _cusp_note(metric: Metric, dataset: Dataset, viewing: Viewing | None = None) -> str | None:
    """Say so if a score hangs on the fifth decimal of the white."""
    if not metric._cusp_at_white:
        return None
    parts = [(part, viewing or part.viewing) for part in dataset.parts]
    if all(abs(part.centers[:, :2] - v.white_xy).max(axis=1).min() > 5e-4 for part, v in parts):
        return None

    def with_white_moved(dx: float) -> float:
        moved = [(p, replace(v, white=(v.white_xy[0] + dx, v.white_xy[1]))) for p, v in parts]
        return stress(dataset.observed, np.concatenate([_predict_part(metric, *m) for m in moved]))

    if (spread := np.ptp([with_white_moved(dx) for dx in (-5e-5, 0, 5e-5)])) < 0.5:
        return None
    return (
        f"{dataset.label} has a center at the white, where {metric.label} has a cusp: its score "
        f"moves by {spread:.1f} with the rounding of the white to four decimals (see Chapter 10)"
    )


def score(metric: MetricLike, dataset: _DatasetLike, viewing: Viewing | None = None) -> float:
    """Return the STRESS of a metric on a dataset, from 0 (perfect) to 100.

    Pairs of colors are scored by the metric's formula if it has one, and by the midpoint rule if
    not. All other measurements are scored by its tensor.

    Parameters
    ----------
    metric : str, Metric, object or callable
        One of the library's, or your own: a function ``tensor(xyY, viewing)`` from colors (n, 3)
        to tensors (n, 3, 3), an object with that method, a `MapMetric` or a `FormulaMetric`.
    dataset : Dataset, str or path
        A dataset, a published one's name, or a file that a reader takes without options.
    viewing : Viewing, optional
        The conditions that the metric is given. The default is the dataset's own.

    Warns
    -----
    UserWarning
        If a center lies on the Fisher metric's cusp at the white, and the score hangs on that.

    Examples
    --------
    >>> round(score("cielab", "macadam1942"), 1)
    41.9
    """
    model, data = as_metric(metric), _as_dataset(dataset)
    predicted = predict(model, data, viewing)
    if note := _cusp_note(model, data, viewing):
        warnings.warn(note, stacklevel=2)
    return stress(data.observed, predicted)
