"""Live figures that the reader turns in three dimensions."""

from collections.abc import Mapping, Sequence

import numpy as np

from conemetric._common import Array
from conemetric.evaluation.probes import Dataset, EllipsoidProbes
from conemetric.geometry.metric import MetricLike
from conemetric.plotting.ellipses import scaled_tensors
from conemetric.plotting.live.fragment import LiveFigure
from conemetric.plotting.style import COLORS, OBSERVED, PREDICTED


def turn_ellipsoids(metric: MetricLike, dataset: Dataset, question: str) -> LiveFigure:
    """Let the reader turn a dataset's ellipsoids, and a metric's, in the sRGB cube.

    Examples
    --------
    >>> from conemetric import load_dataset, load_metric
    >>> figure = turn_ellipsoids(load_metric("fisher"), load_dataset("koenderink2026"), "Why?")
    >>> figure.data["series"][0]["covariances"].shape
    (35, 3, 3)
    """
    probes = dataset.probes
    if not isinstance(probes, EllipsoidProbes):
        raise ValueError(f"{dataset.label} does not hold ellipsoids in sRGB")
    predicted = probes.predict_covariances(scaled_tensors(metric, dataset))
    series = [
        {"label": label, "color": style["color"], "covariances": 1.5**2 * covariances}
        for label, style, covariances in [
            ("observed", OBSERVED, probes.covariances),
            ("predicted", PREDICTED, predicted),
        ]
    ]
    box = {"low": [0, 0, 0], "high": [1, 1, 1], "labels": ["R", "G", "B"]}
    return LiveFigure(
        "solids",
        {**box, "series": series, "centers": probes.RGB},
        alt="The outlines of observed and predicted ellipsoids in an sRGB cube that can be turned.",
        caption=f"All {len(predicted)} ellipsoids of {dataset.label} (solid blue) and the model's "
        "(dashed red) in the sRGB cube, magnified 1.5 times. Each dot has its center's color. "
        "Drag the cube, or use the sliders.",
        question=question,
    )


def turn_surfaces(
    surfaces: Mapping[str, Sequence[Array]], labels: Sequence[str], caption: str, question: str
) -> LiveFigure:
    """Let the reader turn surfaces, drawn as wire meshes in a box that is scaled to a cube.

    Parameters
    ----------
    surfaces : mapping
        For each entry of the legend, one or more meshes of shape (m, n, 3).
    labels : sequence of str
        The names of the three axes.
    caption, question : str

    Examples
    --------
    >>> square = np.array([[[0, 0, 0], [0, 1, 0]], [[1, 0, 0], [1, 1, 1]]])
    >>> turn_surfaces({"a patch": [square]}, "xyz", "A patch.", "Is it flat?")
    Live figure: Wire meshes that can be turned: a patch.
    """
    series = [
        {
            "label": label,
            "color": color,
            "lines": [line for mesh in meshes for line in (*mesh, *mesh.swapaxes(0, 1))],
        }
        for (label, meshes), color in zip(surfaces.items(), COLORS, strict=False)
    ]
    points = np.vstack([mesh.reshape(-1, 3) for meshes in surfaces.values() for mesh in meshes])
    box = {"low": points.min(axis=0), "high": points.max(axis=0), "labels": list(labels)}
    alt = f"Wire meshes that can be turned: {', '.join(surfaces)}."
    return LiveFigure("solids", {**box, "series": series}, alt, caption, question)
