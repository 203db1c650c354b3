"""``conemetric score FILE``: every metric's STRESS on a user's own ellipses or pairs."""

import argparse
import csv
import math
import sys
import warnings
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

import numpy as np

from conemetric.colorimetry.encodings import SPACES
from conemetric.colorimetry.viewing import WHITES, Viewing
from conemetric.evaluation.datasets import APERTURE_LUMINANCE
from conemetric.evaluation.probes import Dataset
from conemetric.evaluation.scoring import predict, stress
from conemetric.evaluation.uncertainty import (
    LEAST_CENTERS,
    can_resample,
    middle_95,
    resampled_stress,
)
from conemetric.files._either_kind import has_pairs, pool, read_either
from conemetric.files._given_columns import Columns
from conemetric.files.tables import MAX_BYTES, MAX_ROWS
from conemetric.models.registry import METRICS, OPTIONAL_METRICS, load_metric

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FIGURE_TYPES = (".png", ".pdf", ".svg")
FILE_HELP = f"""FILE is CSV, text or xlsx, of at most {MAX_ROWS:,} rows and {MAX_BYTES // 10**6} MB.
Its header tells whether a row is an ellipse or a pair of colors:

  x,y,semi_major,semi_minor,theta_deg       L1,a1,b1,L2,a2,b2,dV
  0.305,0.323,0.0023,0.0009,58              55,10,10,56,10,10,1.0

An ellipse's center is x, y or u', v' or L, a, b, and its shape is in that
plane: semi_major, semi_minor, theta_deg (also a, b, theta), with a/b for one
axis or theta_rad for the angle if you like; or g11, g12, g22. Put any factor
in the name, as in a_1e4. Angles run counterclockwise. A column "luminance",
or "Y" beside "y", gives each center's luminance in cd/m2.

A pair's colors are L, a, b or X, Y, Z or x, y, Y or R, G, B or hex, each
followed by 1 and 2, and dV is the judged difference.

CIELAB is relative to --white and --white-luminance. The columns Xw, Yw, Zw
or "illuminant" give each pair its own white, and each ellipse too if
--columns names them, as in --columns illuminant=white."""
#: Ellipses under different whites get a panel each, up to this many.
_MOST_PANELS = 6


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


def _columns(text: str) -> Columns:
    names = [name.strip() for name in next(csv.reader([text], skipinitialspace=True), [])]
    if "=" not in text:
        return names if len(names) > 1 else text.split()
    if not all("=" in name for name in names):
        raise argparse.ArgumentTypeError("give either NAME,NAME,... or HEADER=NAME,HEADER=NAME,...")
    return {old: new for old, _, new in (name.rpartition("=") for name in names)}


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="conemetric score",
        description="Print every metric's STRESS on your own ellipses or pairs, best first.\n"
        "STRESS runs from 0 (proportional to the data) to 100.",
        epilog=FILE_HELP,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument(
        "files", metavar="FILE", nargs="+", type=Path, help="a table, or several to pool"
    )
    parser.add_argument(
        "--columns",
        metavar="NAMES",
        type=_columns,
        help="for other headers or none: every column in order, as in x,y,skip,a,b,theta; "
        "or some by their headers, as in Lum=Y,Tilt=theta",
    )
    parser.add_argument(
        "--space",
        help=f"of the colors of pairs: {', '.join(SPACES)} (default: from the header; RGB is sRGB)",
    )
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
    viewing.add_argument(
        "--surround",
        type=str.lower,
        choices=["average", "dim", "dark"],
        default=Viewing.surround,
        help="the room beyond the background (default: %(default)s)",
    )
    figure = parser.add_argument_group("figure")
    figure.add_argument(
        "--figure",
        metavar="PATH",
        type=Path,
        help="draw observed and predicted ellipses, or judged against predicted differences, "
        f"in this file ({', '.join(FIGURE_TYPES)})",
    )
    figure.add_argument(
        "--metric",
        metavar="NAME",
        type=str.lower,
        choices=[*METRICS, *OPTIONAL_METRICS],
        help=f"the metric to draw: {', '.join(METRICS | OPTIONAL_METRICS)} (default: fisher)",
    )
    figure.add_argument(
        "--magnification",
        metavar="TIMES",
        type=_positive,
        help="how much to enlarge the ellipses (default: chosen from their size)",
    )
    return parser


def _count(number: int, thing: str) -> str:
    return f"{number} {thing}{'s' * int(number > 1)}"


def _describe(dataset: Dataset) -> str:
    Y, viewing = dataset.centers[:, 2], dataset.parts[0].viewing
    rows = _count(len(Y), "pair" if has_pairs(dataset) else "ellipse")
    span = f"{Y.min():.4g}" + (f" to {Y.max():.4g}" if Y.max() > Y.min() else "")
    white = f"white {_white_name(viewing)}"
    if len(dataset.parts) > 1:
        white = f"{len(dataset.parts)} whites from the table"
    return (
        f"{rows} at {_count(dataset.center_index.max() + 1, 'center')}, luminance {span} cd/m2\n"
        f"{white}, adapting field {viewing.adapting_luminance:g} cd/m2, "
        f"background {viewing.background:g}%, {viewing.surround} surround\n"
    )


def _white_name(viewing: Viewing) -> str:
    named = isinstance(viewing.white, str)
    name = viewing.white if named else "({:.5g}, {:.5g})".format(*viewing.white_xy)
    return f"{name} at {viewing.white_luminance:g} cd/m2"


def _score_lines(dataset: Dataset) -> list[str]:
    names = [*METRICS, *OPTIONAL_METRICS]
    width, predictions, scores, failures = max(map(len, names)) + 2, {}, {}, []
    for name in names:
        try:
            predicted = predict(load_metric(name), dataset)
            scores[name], predictions[name] = stress(dataset.observed, predicted), predicted
        except (ValueError, ImportError) as error:  # one model should not cost the others theirs
            failures.append(f"{name:<{width}}no score: {error}")
    if not scores:
        raise ValueError(f"no metric can score this table; {' '.join(failures[0].split())}")
    heading, notes = f"{'metric':<{width}}STRESS", []
    lines = {name: f"{name:<{width}}{value:6.1f}" for name, value in scores.items()}
    rows = len(dataset.centers)
    if not can_resample(dataset) and rows >= LEAST_CENTERS:  # as when a class pools its results
        dataset = replace(dataset, groups=np.arange(rows))
        notes = ["\nThe intervals come from resampling rows, so they hold for these centers only."]
    if can_resample(dataset):
        if has_pairs(dataset) and not notes:
            notes = ["\nThe intervals are too narrow if many pairs surround each of a few colors."]
        heading += "   95% interval"
        bounds = middle_95(resampled_stress(dataset, list(predictions.values())))
        for name, (low, high) in zip(predictions, bounds.T, strict=True):
            lines[name] += f"   {low:4.1f} to {high:4.1f}"
    elif len(dataset.observed) == 1:
        notes = ["\nEvery metric fits a single pair exactly, since its scale is free."]
    else:
        notes = [f"\nNo intervals: they need {LEAST_CENTERS} rows or more."]
    ranked = sorted(scores, key=scores.__getitem__)
    return [heading, *(lines[name] for name in ranked), *failures, *notes]


def _draw(dataset: Dataset, name: str, magnification: float | None) -> "Figure":
    from matplotlib.figure import Figure

    from conemetric.plotting.dataset_figure import dataset_figure, dataset_panel
    from conemetric.plotting.pairs_figure import pairs_figure

    metric, count = load_metric(name), len(dataset.parts)
    if has_pairs(dataset):
        return pairs_figure(metric, dataset)
    if count == 1:
        return dataset_figure(metric, dataset, magnification)
    if count > _MOST_PANELS:
        raise ValueError(f"the figure has room for {_MOST_PANELS} whites, not for {count}")
    figure = Figure(figsize=(5 * count, 5.6), layout="constrained")
    for ax, part in zip(figure.subplots(1, count), dataset.parts, strict=True):
        dataset_panel(ax, metric, Dataset(_white_name(part.viewing), (part,)), magnification)
    figure.legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure


def _write_figure(dataset: Dataset, metric: str, magnification: float | None, path: Path) -> None:
    import matplotlib

    from conemetric.plotting.style import style_settings

    with matplotlib.rc_context(style_settings()):
        figure = _draw(dataset, metric, magnification)
        path.parent.mkdir(parents=True, exist_ok=True)
        figure.savefig(path, bbox_inches="tight")


def _files(paths: list[Path]) -> list[Path]:
    """Expand patterns such as *.csv, which Windows leaves to the program, and refuse repeats."""
    files: dict[Path, Path] = {}
    for path in paths:
        pattern = not path.exists() and "*" in path.name
        for file in (sorted(path.parent.glob(path.name)) if pattern else []) or [path]:
            if files.setdefault(file.resolve(), file) is not file:
                raise ValueError(f"{file} is named twice, so its rows would count twice")
    return list(files.values())


def _run(options: argparse.Namespace) -> None:
    viewing = Viewing(
        options.white,
        options.white_luminance,
        options.adapting_luminance,
        options.background,
        options.surround,
    )
    layout = {"space": options.space, "sheet": options.sheet, "columns": options.columns}
    files = _files(options.files)
    dataset = pool([read_either(file, viewing, options.luminance, **layout) for file in files])
    if options.magnification and has_pairs(dataset):
        raise ValueError(f"{dataset.label}: these are pairs, and only ellipses are magnified")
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
        options = parser.parse_intermixed_args(argv)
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
            warnings.simplefilter("always", UserWarning)
            _run(options)
    except OSError as error:
        report(f"{error.filename}: {error.strerror}" if error.filename else error)
        return 1
    except (ValueError, ImportError) as error:
        report(error)
        return 1
    for message in dict.fromkeys(str(warning.message) for warning in caught):
        report(f"warning: {message}")
    return 0
