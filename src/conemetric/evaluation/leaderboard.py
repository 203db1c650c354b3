"""Every metric on every dataset, each under the dataset's own viewing conditions."""

import warnings
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

import numpy as np

from conemetric.evaluation.datasets import DATASETS, load_dataset
from conemetric.evaluation.probes import Dataset
from conemetric.evaluation.scoring import predict, stress
from conemetric.evaluation.uncertainty import RESAMPLES, can_resample, middle_95, resampled_stress
from conemetric.geometry.metric import MetricLike, as_metric
from conemetric.models.registry import METRICS, load_metric

if TYPE_CHECKING:
    import pandas as pd

#: Eight tables of ellipses, ellipsoids and wavelength steps that share no data.
MEASURED = (
    "macadam1942",
    "wyszecki_fielder1971",
    "brown_macadam1949",
    "wright1941_spectrum",
    "koenderink2026",
    "huang2012",
    "melgosa1997",
    "luo_rigg1986",
)


def __getattr__(name: str) -> dict[str, tuple[str, ...]]:
    """Gather FITTED, each metric's ``fitted_to`` by name, on request: it loads every model."""
    if name != "FITTED":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return {key: fitted for key in METRICS if (fitted := load_metric(key).fitted_to)}


def _installed_datasets() -> dict[str, Dataset]:
    datasets = {}
    for name in DATASETS:
        try:
            datasets[name] = load_dataset(name)
        except ModuleNotFoundError as error:
            if error.name != "vsl_ial":
                raise
            warnings.warn(f"the leaderboard lacks a dataset: {error}", stacklevel=3)
    return datasets


def _names(chosen: Iterable[str]) -> list[str]:
    names = [chosen] if isinstance(chosen, str) else list(chosen)
    for name in names:
        if not isinstance(name, str):
            raise TypeError(f'give {name!r} a name, in a dictionary such as {{"mine": ...}}')
    return names


def leaderboard(
    metrics: Iterable[str] | Mapping[str, MetricLike] = tuple(METRICS),
    datasets: Iterable[str] | Mapping[str, Dataset] | None = None,
    resamples: int = RESAMPLES,
    seed: int = 0,
) -> "pd.DataFrame":
    """Score metrics on datasets, with intervals from resampling whole centers.

    Parameters
    ----------
    metrics : names, or a mapping from names of your choice to metrics
        The default is all of `METRICS`.
    datasets : names, or a mapping from names of your choice to datasets
        The default is every dataset. Without vsl-ial, its two are left out with a warning.
    resamples, seed : int

    Returns
    -------
    DataFrame
        A row for each dataset and metric, with the columns ``dataset``, ``metric``, ``stress``,
        ``low`` and ``high`` (the 95% interval; NaN with too few centers to resample), and
        ``fitted``: whether the metric's ``fitted_to`` holds the dataset's name or label.

    Examples
    --------
    >>> board = leaderboard(["fisher", "cielab"], ["macadam1942"])
    >>> board[["metric", "stress", "fitted"]].round(1)
       metric  stress  fitted
    0  fisher    23.9    True
    1  cielab    41.9   False
    """
    import pandas as pd

    if not isinstance(metrics, Mapping):
        metrics = {name: load_metric(name) for name in _names(metrics)}
    if datasets is None:
        datasets = _installed_datasets()
    elif not isinstance(datasets, Mapping):
        datasets = {name: load_dataset(name) for name in _names(datasets)}
    rows = []
    for data_name, data in datasets.items():
        predictions = [predict(metric, data) for metric in metrics.values()]
        bounds = np.full((2, len(predictions)), np.nan)
        if can_resample(data):
            bounds = middle_95(resampled_stress(data, predictions, resamples, seed))
        known_as = {str(data_name).casefold(), data.label.casefold()}
        for name, predicted, low, high in zip(metrics, predictions, *bounds, strict=True):
            fitted = any(seen.casefold() in known_as for seen in as_metric(metrics[name]).fitted_to)
            rows.append((data_name, name, stress(data.observed, predicted), low, high, fitted))
    return pd.DataFrame(rows, columns=["dataset", "metric", "stress", "low", "high", "fitted"])
