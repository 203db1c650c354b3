"""``conemetric refit``: regenerate the parameters that the library ships."""

import argparse
from pathlib import Path

from conemetric.commands._terminal import reporting
from conemetric.evaluation.fitting import fit
from conemetric.models import channels
from conemetric.models.fisher_refit import REFIT_FILE, REFIT_WEIGHTS

STARTS = 64
#: Round guesses, so that the result does not rest on the values that it replaces.
_GUESS = channels.ChannelsMetric((1 / 3, 1, 0.01, 1, 1, 0, 1, 0, 0.05))
#: For each metric: its file, the datasets' weights, the start, the number of searches, its label.
_RECIPES = {
    "fisher-refit": (REFIT_FILE, REFIT_WEIGHTS, None, STARTS, "Fisher refit"),
    "channels": (channels._FILE, dict.fromkeys(channels.NINE, 1.0), _GUESS, 8, "Channels"),
}


def _refit(options: argparse.Namespace) -> None:
    own_file, weights, start, starts, label = _RECIPES[options.metric]
    path = options.out or own_file
    starts = starts if options.starts is None else options.starts
    result = fit(weights, start=start, starts=starts, seed=options.seed, label=label)
    if not result.converged:
        raise ValueError(f"the fit did not converge, so {path} was not written")
    result.save(path)
    print(f"{result}\nWrote {path}")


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
        prog="conemetric refit",
        description="Fit one of the library's metrics to its data again, and save the parameters.",
    )
    parser.add_argument(
        "metric",
        nargs="?",
        type=str.lower,
        choices=list(_RECIPES),
        default="fisher-refit",
        help="the metric to fit (default: %(default)s)",
    )
    parser.add_argument("--out", type=Path, help="the file to write (default: the library's own)")
    parser.add_argument("--starts", type=int, help="searches (default: as for the shipped values)")
    parser.add_argument("--seed", type=int, default=0, help="of the random starts (default: 0)")
    options = parser.parse_args(argv)
    return reporting("refit", lambda: _refit(options))
