"""``python -m conemetric refit``: regenerate the parameters of the metric "fisher-refit"."""

import argparse
import sys
import warnings
from pathlib import Path

from conemetric.evaluation.fitting import ConvergenceWarning, fit
from conemetric.models.fisher_refit import REFIT_FILE, REFIT_WEIGHTS

STARTS = 64


def main(argv: list[str]) -> int:
    """Fit, print the report and write the parameters. Return the exit status.

    Parameters
    ----------
    argv : list of str
        The arguments after ``refit``.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     main(["--starts", "1", "--out", f"{folder}/refit.json"])
    Objective 76.09, reached from 1 of 1 starts.
    ...
    0
    """
    parser = argparse.ArgumentParser(
        prog="python -m conemetric refit",
        description='Regenerate the parameters of the metric "fisher-refit".',
    )
    parser.add_argument(
        "--out",
        type=Path,
        default=REFIT_FILE,
        help="the file to write (default: the library's own)",
    )
    parser.add_argument(
        "--starts", type=int, default=STARTS, help="searches (default: %(default)s)"
    )
    parser.add_argument("--seed", type=int, default=0, help="of the random starts (default: 0)")
    options = parser.parse_args(argv)
    try:
        with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
            result = fit(
                REFIT_WEIGHTS, starts=options.starts, seed=options.seed, label="Fisher refit"
            )
        if not result.converged:
            raise ValueError(f"the fit did not converge, so {options.out} was not written")
        result.save(options.out)
    except (OSError, ValueError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    print(f"{result}\nWrote {options.out}")
    return 0
