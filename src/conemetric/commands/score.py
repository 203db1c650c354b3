"""``python -m conemetric score FILE``: every metric's STRESS on a user's own ellipses."""

import argparse
import math
import sys
import warnings
from pathlib import Path
from typing import NoReturn

import numpy as np

from conemetric.colorimetry.viewing import WHITES, Viewing
from conemetric.evaluation.datasets import APERTURE_LUMINANCE
from conemetric.evaluation.probes import Dataset
from conemetric.evaluation.scoring import predict, stress
from conemetric.evaluation.uncertainty import can_resample, middle_95, resampled_stress
from conemetric.files.ellipses import read_ellipses
from conemetric.files.tables import MAX_BYTES, MAX_ROWS
from conemetric.models.registry import METRICS, load_metric

FIGURE_TYPES = (".png", ".pdf", ".svg")
FILE_HELP = f"""FILE is CSV, TSV or xlsx, of at most {MAX_ROWS:,} rows and {MAX_BYTES // 10**6} MB.
It holds one ellipse to a row, in xy:

  x,y,semi_major,semi_minor,theta_deg
  0.305,0.323,0.0023,0.0009,58

A column "luminance", or "Y" beside "y", gives each center's luminance in cd/m2.
With the columns L, a, b in place of x, y, the ellipses are in the a*b* plane,
relative to --white and --white-luminance. Semi-axes are in the units of their
plane, not x 1000. Angles are in degrees, counterclockwise from x or a*."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see --help)\n")


def _positive(text: str) -> float:
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number above 0")


def _white(text: str) -> str | tuple[float, float]:
    if text.upper() in WHITES:
        return text.upper()
    try:
        x, y = map(float, text.strip("() ").replace(",", " ").split())
    except ValueError:
        known = ", ".join(WHITES)
        raise argparse.ArgumentTypeError(f"{text!r} is not {known} or a pair x,y") from None
    return x, y


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="python -m conemetric score",
        description="Print every metric's STRESS on your own discrimination ellipses, best first.\n"
        "STRESS runs from 0 (proportional to the data) to 100.",
        epilog=FILE_HELP,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("file", metavar="FILE", type=Path, help="the table of ellipses")
    parser.add_argument("--sheet", metavar="NAME", help="the sheet to read, if several have tables")
    viewing = parser.add_argument_group("viewing conditions")
    viewing.add_argument(
        "--white",
        type=_white,
        default=Viewing.white,
        help=f"{', '.join(WHITES)} or a chromaticity such as 0.333,0.333 (default: %(default)s)",
    )
    for option, default, meaning in [
        ("--luminance", APERTURE_LUMINANCE, "of the centers in cd/m2, if FILE gives none"),
        ("--white-luminance", Viewing.white_luminance, "of the white, in cd/m2"),
        ("--adapting-luminance", Viewing.adapting_luminance, "of the adapting field, in cd/m2"),
        ("--background", Viewing.background, "its luminance in percent of the white's"),
    ]:
        explained = f"{meaning} (default: {default:g})"
        viewing.add_argument(option, metavar="Y", type=_positive, default=default, help=explained)
    figure = parser.add_argument_group("figure")
    figure.add_argument(
        "--figure",
        metavar="PATH",
        type=Path,
        help=f"draw observed and predicted ellipses in this file ({', '.join(FIGURE_TYPES)})",
    )
    figure.add_argument(
        "--metric",
        metavar="NAME",
        type=str.lower,
        choices=list(METRICS),
        help=f"the metric to draw: {', '.join(METRICS)} (default: fisher)",
    )
    figure.add_argument(
        "--magnification",
        metavar="TIMES",
        type=_positive,
        help="how much to enlarge the ellipses (default: chosen from their size)",
    )
    return parser


def _describe(dataset: Dataset) -> str:
    Y, viewing = dataset.centers[:, 2], dataset.viewing
    rows, centers = len(Y), dataset.center_index.max() + 1
    span = f"{Y.min():.4g}" + (f" to {Y.max():.4g}" if Y.max() > Y.min() else "")
    return (
        f"{rows} ellipse{'s' * (rows > 1)} at {centers} center{'s' * int(centers > 1)}, "
        f"luminance {span} cd/m2\n"
        f"white {viewing.white} at {viewing.white_luminance:g} cd/m2, adapting field "
        f"{viewing.adapting_luminance:g} cd/m2, background {viewing.background:g}%\n"
    )


def _score_lines(dataset: Dataset) -> list[str]:
    predictions, failures = {}, []
    for name in METRICS:
        try:
            predictions[name] = predict(load_metric(name), dataset)
        except ValueError as error:  # one model's limits should not cost the others their scores
            failures.append(f"{name:<14}no score: {error}")
    if not predictions:
        raise ValueError(f"no metric can score these ellipses; {' '.join(failures[0].split())}")
    scores = [stress(dataset.observed, predicted) for predicted in predictions.values()]
    heading = f"{'metric':<14}STRESS"
    lines = [f"{name:<14}{value:6.1f}" for name, value in zip(predictions, scores, strict=True)]
    if can_resample(dataset):
        heading += "   95% interval"
        bounds = middle_95(resampled_stress(dataset, list(predictions.values())))
        for i, (low, high) in enumerate(bounds.T):
            lines[i] += f"   {low:4.1f} to {high:4.1f}"
    return [heading, *(lines[i] for i in np.argsort(scores, kind="stable")), *failures]


def _write_figure(dataset: Dataset, metric: str, magnification: float | None, path: Path) -> None:
    import matplotlib

    from conemetric.plotting.dataset_figure import dataset_figure
    from conemetric.plotting.style import style_settings

    with matplotlib.rc_context(style_settings()):
        figure = dataset_figure(load_metric(metric), dataset, magnification)
        path.parent.mkdir(parents=True, exist_ok=True)
        figure.savefig(path, bbox_inches="tight")


def _run(options: argparse.Namespace) -> None:
    viewing = Viewing(
        options.white, options.white_luminance, options.adapting_luminance, options.background
    )
    dataset = read_ellipses(options.file, viewing, options.luminance, sheet=options.sheet)
    print(_describe(dataset), *_score_lines(dataset), sep="\n")
    if options.figure:
        _write_figure(dataset, options.metric or "fisher", options.magnification, options.figure)
        print(f"\nWrote {options.figure}")


def main(argv: list[str]) -> int:
    """Run the command with the arguments after ``score``, and return its exit status.

    The status is 0 on success, 1 for a fault in a file and 2 for one in the arguments.

    Examples
    --------
    >>> main(["no-such-file.csv"])
    1
    """
    parser = _parser()
    try:
        options = parser.parse_args(argv)
        if options.figure and options.figure.suffix.lower() not in FIGURE_TYPES:
            parser.error(f"the name of the figure must end in {', '.join(FIGURE_TYPES)}")
        if not options.figure and (options.metric or options.magnification):
            parser.error("--metric and --magnification apply to the figure, so give --figure too")
    except SystemExit as stop:
        return int(stop.code or 0)

    def report(message: object) -> None:
        print(f"{parser.prog}:", *str(message).splitlines(), file=sys.stderr)

    try:
        with warnings.catch_warnings(record=True) as caught:
            _run(options)
    except OSError as error:
        report(f"{error.filename}: {error.strerror}" if error.filename else error)
        return 1
    except ValueError as error:
        report(error)
        return 1
    for message in dict.fromkeys(str(warning.message) for warning in caught):
        report(f"warning: {message}")
    return 0
