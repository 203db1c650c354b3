"""A finished figure of any set of ellipses beside a metric's predictions."""

from typing import TYPE_CHECKING

import numpy as np

from conemetric.evaluation.probes import Dataset
from conemetric.evaluation.scoring import score
from conemetric.geometry.metric import MetricLike, as_metric
from conemetric.plotting.diagram import chromaticity_diagram
from conemetric.plotting.ellipses import compare_ellipses

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

#: The radius in xy that a typical ellipse is enlarged to, at most.
DRAWN_RADIUS = 0.018


def readable_magnification(dataset: Dataset) -> float:
    """Return the one of 1, 2, 3, 5, 10, 20, … that suits the size of a dataset's ellipses.

    Examples
    --------
    >>> from conemetric import load_dataset
    >>> readable_magnification(load_dataset("macadam1942"))
    10.0
    """
    choices = np.outer(10.0 ** np.arange(6), [1, 2, 3, 5]).ravel()
    return float(choices[choices * np.median(dataset.observed) <= DRAWN_RADIUS].max(initial=1))


def dataset_panel(
    ax: "Axes", metric: MetricLike, dataset: Dataset, magnification: float | None = None
) -> None:
    """Draw observed and predicted ellipses on the part of the diagram that they cover.

    Parameters
    ----------
    ax : Axes
    metric, dataset
        As in `score`, for a dataset of ellipses.
    magnification : float, optional
        The default is `readable_magnification`.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> from conemetric import load_dataset, load_metric
    >>> dataset_panel(ax := Figure().subplots(), load_metric("fisher"), load_dataset("macadam1942"))
    >>> ax.get_title().splitlines()
    ['MacAdam (1942), magnified 10 times', 'Fisher: STRESS 23.9']
    """
    from matplotlib.ticker import MaxNLocator

    times = magnification or readable_magnification(dataset)
    compare_ellipses(ax, metric, dataset, times)
    low, high = ax.dataLim.get_points()
    middle, reach = (low + high) / 2, 0.54 * (high - low).max()
    chromaticity_diagram(ax, wavelengths=(), white=dataset.viewing)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    ax.set(xlim=middle[0] + [-reach, reach], ylim=middle[1] + [-reach, reach])
    size = "true size" if times == 1 else f"magnified {times:g} times"
    result = f"{as_metric(metric).label}: STRESS {score(metric, dataset):.1f}"
    # A file's name may hold dollar signs, which are not math.
    ax.set_title(f"{dataset.label}, {size}\n{result}", parse_math=False)


def dataset_figure(
    metric: MetricLike, dataset: Dataset, magnification: float | None = None
) -> "Figure":
    """Return a figure of one `dataset_panel` with its legend, ready to save.

    Examples
    --------
    >>> from conemetric import load_dataset, load_metric
    >>> len(dataset_figure(load_metric("fisher"), load_dataset("macadam1942")).axes)
    1
    """
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6, 6.6), layout="constrained")
    dataset_panel(figure.subplots(), metric, dataset, magnification)
    figure.legend(loc="outside lower center", ncols=2)
    return figure
