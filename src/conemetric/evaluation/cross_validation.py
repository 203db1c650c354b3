"""Score a model on each dataset after fitting it to the others."""

from collections.abc import Iterable, Mapping
from typing import Any

from conemetric.evaluation.fitting import FitResult, fit
from conemetric.evaluation.objective import Weights, _weighted_datasets
from conemetric.evaluation.probes import Dataset
from conemetric.evaluation.search_space import Start


class HeldOut(dict[str, float]):
    """Each dataset's STRESS when it is left out of the fit. Print it for a report.

    Attributes
    ----------
    folds : dict
        For each dataset, the `FitResult` of the fit without it.
    """

    def __init__(self, folds: Mapping[str, FitResult]) -> None:
        super().__init__({name: fold.scores[name] for name, fold in folds.items()})
        self.folds = dict(folds)

    def __repr__(self) -> str:
        lines = [f"Mean STRESS, each dataset held out: {sum(self.values()) / len(self):.2f}"]
        for name, fold in self.folds.items():
            unseen = ", ".join(fold.undetermined)
            caveat = f" (the others do not determine {unseen})" if unseen else ""
            lines.append(f"  {name}: {self[name]:.2f}{caveat}")
        return "\n".join(lines)


def cross_validate(
    datasets: Iterable[str | Dataset] | Weights,
    start: Start = None,
    *,
    starts: int = 1,
    **options: Any,
) -> HeldOut:
    """Leave out each dataset in turn: fit the model to the rest, and score the one left out.

    A parameter that the rest do not determine keeps its value from `start`. If that was fitted to
    the dataset left out, the score is no true prediction, so the report names such parameters.
    Nor is it one where datasets share measurements, as COMBVD does with Melgosa's and Luo–Rigg.

    Parameters
    ----------
    datasets : list or mapping
        Two or more, each a name or a `Dataset`. They get equal weights, or those of a mapping.
    start : ParametricMetric or its name, optional
        The model, and where each fit starts. The default is the Fisher metric as published.
    starts : int
        The number of searches in each fit.
    **options
        Any other option of `conemetric.fit`, such as ``fixed``.

    Returns
    -------
    HeldOut
        A dictionary from each dataset's name or label to its STRESS, from 0 to 100.

    Examples
    --------
    >>> held_out = cross_validate(["macadam1942", "huang2012", "melgosa1997"], start="channels")
    >>> list(held_out), held_out["huang2012"] > held_out.folds["melgosa1997"].scores["huang2012"]
    (['macadam1942', 'huang2012', 'melgosa1997'], True)
    """
    if not isinstance(datasets, Mapping):
        listed = [datasets] if isinstance(datasets, str | Dataset) else list(datasets)
        if len(datasets := dict.fromkeys(listed, 1)) < len(listed):
            raise ValueError("a dataset is listed twice, so it would never be left out")
    rows = _weighted_datasets(datasets)
    if sum(weight > 0 for _, _, weight in rows) < 2:
        raise ValueError("cross-validation needs at least two datasets with a weight above 0")
    folds = {}
    for (name, _, _), left_out in zip(rows, datasets, strict=True):
        folds[name] = fit({**datasets, left_out: 0}, start=start, starts=starts, **options)
    return HeldOut(folds)
