"""Prepare the kernels that run the notebooks: quiet, and two at a time."""

import os
import sys

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

WORKERS = 2


def share_out(app: Sphinx, env: BuildEnvironment, docnames: list[str]) -> None:
    """Sphinx gives each worker a run of the list, so deal the slow last chapters out evenly."""
    docnames[:] = [name for first in range(WORKERS) for name in docnames[first::WORKERS]]


def setup(app: Sphinx) -> dict[str, bool]:
    """Register the extension."""
    # Whatever a notebook writes to stderr fails the build. That would include a progress bar, and
    # Matplotlib's notice on a new machine that it is listing the fonts.
    os.environ["TQDM_DISABLE"] = "1"
    import matplotlib.font_manager  # noqa: F401

    # The matrices are small, so a second thread would only take time from the other kernel.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if sys.platform == "linux":  # Sphinx forks its workers, which is not safe elsewhere
        app.parallel = WORKERS  # the jupyter-book command has no option for this
        # These do nothing while pages are read, but do not declare that.
        for name in ("sphinx-mathjax-offline", "sphinx_multitoc_numbering"):
            app.setup_extension(name)
            app.extensions[name].parallel_read_safe = True
        app.connect("env-before-read-docs", share_out)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
