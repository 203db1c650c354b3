"""Time `cm.gradient` between every two corners of the sRGB cube."""

from itertools import combinations, product

import numpy as np

import conemetric as cm
from benchmarks.timing import least_times


def measure() -> list[dict]:
    """Check the steps, and return the row for the slowest of the 28 gradients."""
    pairs = list(combinations(product((0.0, 1.0), repeat=3), 2))
    ratios = []
    for pair in pairs:
        colors = cm.gradient(pair, 256)
        steps = cm.difference("channels-space", colors[:-1], colors[1:])
        ratios.append(steps.max() / steps.min())
    slowest = max(least_times(*(lambda p=pair: cm.gradient(p, 256) for pair in pairs), rounds=2))
    uneven = 100 * (np.max(ratios) - 1)
    return [
        {
            "work": "`cm.gradient` of 256 colors, between any two corners of sRGB",
            "against": "the clock",
            "target": "under 1 s; even to 3%",
            "measured": f"at most {1e3 * slowest:.0f} ms; {uneven:.1f}%",
            "holds": slowest < 1 and uneven < 3,
        }
    ]
