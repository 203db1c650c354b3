"""Run each chapter in a new kernel, from its own folder, and measure its time and memory."""

import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient

# Windows has no `resource`. psutil, which the kernel needs anyway, knows the peak only there.
PEAK_BYTES = (
    "import psutil; print(psutil.Process().memory_info().peak_wset)"
    if sys.platform == "win32"
    else "import resource; print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss"
    f" * {1 if sys.platform == 'darwin' else 1024})"
)


def measure_notebook(path: Path) -> dict:
    """Return one chapter's row. A failing cell raises its error."""
    notebook = nbformat.read(path, as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell(PEAK_BYTES))
    start = time.perf_counter()
    NotebookClient(notebook, resources={"metadata": {"path": path.parent}}).execute()
    seconds = time.perf_counter() - start
    megabytes = int(notebook.cells[-1].outputs[0].text) / 1e6
    return {
        "work": path.stem,
        "against": "the clock, and peak memory",
        "target": "45 s; 1,000 MB",
        "measured": f"{seconds:.0f} s; {megabytes:.0f} MB",
        "holds": seconds <= 45 and megabytes < 1000,
    }


def measure() -> list[dict]:
    """Return a row for each chapter."""
    chapters = sorted((Path(__file__).parents[1] / "notebooks").glob("*.ipynb"))
    return [measure_notebook(path) for path in chapters]
