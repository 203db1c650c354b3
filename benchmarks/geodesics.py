"""Time a batch of geodesics against a general-purpose minimizer that takes one path at a time."""

import time

import numpy as np
from scipy.optimize import minimize

import conemetric as cm
from benchmarks.timing import least_times, speedup
from conemetric.colorimetry.spaces import sRGB_to_xyY
from conemetric.geometry.chart import Chart
from conemetric.geometry.geodesics import LEAST_LINKS, geodesic

PAIRS, SAMPLE = 100, 5
VIEWING = cm.Viewing("D65")


def by_minimize(chart: Chart, first: np.ndarray, second: np.ndarray) -> float:
    """Return a geodesic's length from SciPy's default method and default gradient.

    It minimizes the library's own energy, directly in the smooth chart, with the fewest links
    that the library accepts. It is spared the gamut's edge and the check by refinement.
    """
    start, end = chart.coordinates(np.array([first, second]))

    def squared_links(inner: np.ndarray) -> np.ndarray:
        points = np.vstack([start, inner.reshape(-1, 3), end])
        return chart.squared_lengths(points[:-1], points[1:])

    straight = np.linspace(start, end, LEAST_LINKS + 1)[1:-1].ravel()
    # Stopping at this gradient, not at the default 1e-5, keeps it from working past 1e-3.
    energy = squared_links(straight).sum()
    result = minimize(lambda inner: squared_links(inner).sum() / energy, straight, tol=1e-3)
    return np.sqrt(squared_links(result.x)).sum()


def measure() -> list[dict]:
    """Check both sides against a much finer solution, and return the target's row."""
    fisher = cm.load_metric("fisher")
    first, second = sRGB_to_xyY(np.random.default_rng(0).random((2, PAIRS, 3)))
    fine = geodesic(fisher, first, second, VIEWING, steps=512, tolerance=1e-5).length

    def batch() -> np.ndarray:
        return cm.distance(fisher, first, second, VIEWING, method="geodesic")

    np.testing.assert_allclose(batch(), fine, rtol=1e-3)
    chart = fisher.chart(VIEWING)
    start = time.process_time()
    sample = [by_minimize(chart, first[i], second[i]) for i in range(SAMPLE)]
    other = (time.process_time() - start) * PAIRS / SAMPLE
    np.testing.assert_allclose(sample, fine[:SAMPLE], rtol=1e-3)
    (own,) = least_times(batch, rounds=5)
    return [
        speedup(
            f"{PAIRS} Fisher geodesics across sRGB, to 10⁻³",
            f"`scipy.optimize.minimize`, one path at a time, default gradient ({SAMPLE} timed)",
            100,
            own,
            other,
        )
    ]
