"""Time a clean build of the book."""

import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory


def measure() -> list[dict]:
    """Build into an empty folder, and return the row for the time that it took."""
    program, root = Path(sys.executable).with_name("jupyter-book"), Path(__file__).parents[1]
    with TemporaryDirectory() as folder:
        start = time.perf_counter()
        command = [program, "build", root, "--warningiserror", "--path-output", folder]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        seconds = time.perf_counter() - start
    return [
        {
            "work": "a clean build of the book",
            "against": "the clock",
            "target": "240 s",
            "measured": f"{seconds:.0f} s",
            "holds": seconds <= 240,
        }
    ]
