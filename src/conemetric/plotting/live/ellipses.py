"""Live figures of ellipses on the chromaticity diagram."""

from itertools import product

import numpy as np

from conemetric._common import Array
from conemetric.colorimetry.locus import spectrum_locus
from conemetric.colorimetry.tristimulus import with_luminance
from conemetric.evaluation.datasets import load_dataset
from conemetric.evaluation.probes import EllipseProbes
from conemetric.evaluation.scoring import predict, scale_factor, stress
from conemetric.geometry.ellipses import tensor_to_ellipse
from conemetric.models.fisher import FisherMetric
from conemetric.models.registry import METRICS, load_metric
from conemetric.plotting.diagram import chromaticity_grid
from conemetric.plotting.live.fragment import LiveFigure
from conemetric.plotting.style import COLORS, OBSERVED, PREDICTED

SWITCHES = ("parvo", "konio", "non-cardinal", "suppression of konio", "disinhibition")


def _axes(tensors: Array) -> Array:
    return np.stack(tensor_to_ellipse(tensors[..., :2, :2]), axis=-1)


def _locus() -> Array:
    return spectrum_locus(np.arange(380, 701, 2))


def ellipse_explorer() -> LiveFigure:
    """Let the reader move over the diagram and see every metric's ellipse, at five luminances.

    Examples
    --------
    >>> ellipse_explorer().data["models"][0]["label"]
    'Fisher'
    """
    macadam = load_dataset("macadam1942")
    spacing, luminances = 0.03, [3, 10, 24, 48, 100]
    centers = chromaticity_grid(spacing, margin=0.005)
    colors = with_luminance(centers, np.array(luminances)[:, None])
    models = []
    for name, color in zip(METRICS, COLORS, strict=True):
        metric = load_metric(name)
        F = scale_factor(macadam.observed, predict(metric, macadam))
        ellipses = _axes(metric.tensor(colors, macadam.viewing) / (1000 * F) ** 2)
        shown = name in ("fisher", "cielab", "ciede2000", "atd95")
        models.append({"label": metric.label, "color": color, "shown": shown, "axes": ellipses})
    return LiveFigure(
        "explorer",
        {"locus": _locus(), "centers": centers, "luminances": luminances, "models": models},
        alt="A chromaticity diagram with a movable point, and each model's ellipse at that point.",
        caption="Modeled ellipses under Illuminant C with a white of 100 cd/m². Each model is "
        "scaled once, to fit MacAdam's data at 48 cd/m². They are magnified 10 times on the "
        "diagram. The close-up changes its scale to fit, so read its axes.",
        question="Move over the diagram, or select it and use the arrow keys. Where do the models "
        "agree best, and where least? Then lower the luminance: whose ellipses grow the most?",
    )


def _switched(probes: EllipseProbes, on: tuple[bool, ...]) -> dict[str, object]:
    """Return the ellipses and STRESS that are left with some of `SWITCHES` off."""
    p = FisherMetric().parameters
    metric = FisherMetric(tau=p.tau if on[3] else np.inf, delta_nc=p.delta_nc * on[4])
    terms = metric.population_tensors(probes.centers, probes.viewing)[:3]
    g = np.tensordot(on[:3], terms, axes=1)
    if sum(on[:3]) == 0:
        return {}
    if sum(on[:3]) == 1:
        return {"blind": np.linalg.eigh(g[:, :2, :2]).eigenvectors[..., 0]}
    radii = probes.predict(g)
    F = scale_factor(probes.observed, radii)
    return {"axes": _axes(g / F**2), "stress": f"{stress(probes.observed, radii):.1f}"}


def population_switches() -> LiveFigure:
    """Let the reader switch the Fisher metric's mechanisms off, on MacAdam's ellipses.

    Examples
    --------
    >>> population_switches().data["states"]["11111"]["stress"]
    '23.9'
    """
    probes = load_dataset("macadam1942").probes
    assert isinstance(probes, EllipseProbes)
    settings = product((False, True), repeat=len(SWITCHES))
    return LiveFigure(
        "switches",
        {
            "locus": _locus(),
            "centers": probes.centers[:, :2],
            "observed": _axes(probes.tensors),
            "switches": SWITCHES,
            "states": {"".join(str(int(s)) for s in on): _switched(probes, on) for on in settings},
            "colors": [OBSERVED["color"], PREDICTED["color"]],
        },
        alt="MacAdam's ellipses and the Fisher metric's, which change as mechanisms are switched.",
        caption="MacAdam's ellipses (solid blue) and the Fisher metric's (dashed red), magnified "
        "10 times. Each setting gets its own best scale factor, and nothing else is fitted again.",
        question="Switch off one mechanism at a time. Which do MacAdam's data need most, and "
        "which do they fit better without? What is left when only one population is on?",
    )
