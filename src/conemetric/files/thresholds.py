"""A user's own thresholds, each along one direction from a center, turned into a dataset."""

from collections.abc import Sequence
from typing import Any

from conemetric.colorimetry.viewing import Viewing
from conemetric.evaluation.datasets import APERTURE_LUMINANCE
from conemetric.evaluation.probes import ContourProbes, Dataset
from conemetric.files._entries import incomplete, named
from conemetric.files._headings import has
from conemetric.files._options import Columns, Options
from conemetric.files._pair_columns import is_known
from conemetric.files._steps import both_ends, rate_steps, read_steps
from conemetric.files.tables import Source, UserTable

_EXPECTED = (
    "a table of thresholds needs a center (x, y; L, a, b; or the coordinates of a space), a "
    "direction (dx, dy and the like, or direction_deg) and a threshold"
)
_THRESHOLD = r"(?:mean)?(?:thresh(?:old)?|jnd)(?:contrast|xy|u'?v'?)?"


def _rate(cells: Sequence[object]) -> int:
    return rate_steps(cells) + has(cells, _THRESHOLD)


def _from_table(table: UserTable, options: Options) -> Dataset:
    colors = read_steps(table, options, named(table, {"length": _THRESHOLD}))
    if colors is None:
        lack = "no center with a direction" if _rate(table.names or table.header[1]) else ""
        raise incomplete(table, lack, _EXPECTED, "x y Y dx dy threshold")
    if "length" in colors.values:
        colors.require(colors.values["length"] > 0, ["length"], "it must be above 0, not {}")
    elif "direction" in colors.values:
        raise incomplete(table, "no column threshold", _EXPECTED, "x y Y direction threshold")
    parts = []
    for _, some in colors.by_white():
        centers, ends = both_ends(some)
        some.require(centers[:, 2] > 0, [], "the center is black, where no metric applies")
        some.require((ends != centers).any(axis=1), [], "the step is 0")
        parts.append(ContourProbes.from_axes(centers, (ends - centers)[..., None], some.viewing))
    return Dataset(table.label, tuple(parts))


def read_thresholds(
    source: Source,
    viewing: Viewing | None = None,
    luminance: float = APERTURE_LUMINANCE,
    *,
    space: Any = None,
    sheet: str | None = None,
    columns: Columns = None,
) -> Dataset:
    r"""Read your own thresholds, one to a row, as a dataset to score or fit.

    A row has a center, a direction and the length of the step at threshold, all in one space:
    ``x, y, Y, dx, dy, threshold`` or ``L, a, b, direction_deg, threshold``. Without a column
    ``threshold``, the step is ``dx, dy, dY`` itself. In cone contrast and DKL the center may be
    left out, and is then the viewing's background. The book's page "Files" has the header rules.

    Parameters
    ----------
    source, viewing, luminance, space, sheet, columns
        As in `read_ellipses`, with the same limits, errors and warnings.

    Examples
    --------
    >>> from io import StringIO
    >>> read_thresholds(StringIO("azimuth,threshold (%)\n0,0.4\n90,3.1"), space="DKL")
    <dataset: the file, 2 probes at 1 centers>
    """
    options = Options(viewing, luminance, space, sheet, columns)
    return _from_table(options.table(source, _rate, is_known), options)
