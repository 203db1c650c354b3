"""Time the library's start against colour-science's, each in a fresh interpreter."""

import subprocess
import sys

import numpy as np

import conemetric as cm
from benchmarks.timing import speedup

FIRST_TENSOR = (
    "import conemetric as cm; "
    "answer = cm.load_metric('fisher').tensor([0.45, 0.41, 20], cm.Viewing('C'))[0, 0]"
)


def run(code: str) -> tuple[float, float]:
    """Return the CPU seconds that code takes in a new interpreter, and the `answer` it sets."""
    script = f"import time; start = time.process_time(); {code}; "
    script += "print(time.process_time() - start, answer)"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    seconds, answer = map(float, done.stdout.split())
    return seconds, answer


def measure() -> list[dict]:
    """Check the tensor, and return the target's row."""
    runs = np.array([[run(FIRST_TENSOR), run("import colour; answer = 0")] for _ in range(5)])
    expected = cm.load_metric("fisher").tensor([0.45, 0.41, 20], cm.Viewing("C"))[0, 0]
    np.testing.assert_allclose(runs[:, 0, 1], expected)
    own, other = runs[..., 0].min(axis=0).tolist()
    work = "`import conemetric`, then one Fisher tensor"
    return [speedup(work, "`import colour`", 5, own, other)]
