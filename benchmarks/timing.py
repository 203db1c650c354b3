"""How the benchmarks time their work."""

import time
from collections.abc import Callable

import numpy as np


def round_times(*works: Callable[[], object], rounds: int) -> np.ndarray:
    """Return CPU seconds, a column for each function. They take turns, and so share any load."""
    times = np.empty((rounds, len(works)))
    for row in times:
        for i, work in enumerate(works):
            start = time.process_time()
            work()
            row[i] = time.process_time() - start
    return times


def least_times(*works: Callable[[], object], rounds: int) -> list[float]:
    """Return the least CPU seconds of each function."""
    return round_times(*works, rounds=rounds).min(axis=0).tolist()


def speedup(work: str, against: str, target: int, own: float, other: float) -> dict:
    """Return the row for a target of the form "so many times faster", from two times in seconds."""
    own_text, other_text = (f"{t:.3g} s" if t >= 1 else f"{t * 1e3:.0f} ms" for t in (own, other))
    ratio = other / own
    return {
        "work": work,
        "against": against,
        "target": f"{target}× faster",
        "measured": f"{ratio:.{int(ratio < 100)}f}× ({own_text} against {other_text})",
        "holds": ratio >= target,
    }
