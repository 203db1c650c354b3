"""A user's own ellipses, checked and turned into a dataset."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real

import numpy as np
from numpy.typing import NDArray

from conemetric._common import Array
from conemetric.colorimetry.locus import inside_locus
from conemetric.colorimetry.spaces import Lab_to_xyY
from conemetric.colorimetry.tristimulus import with_luminance
from conemetric.colorimetry.validity import is_possible, why_impossible
from conemetric.colorimetry.viewing import Viewing
from conemetric.evaluation.datasets import APERTURE_LUMINANCE, ellipses_from_Lab
from conemetric.evaluation.probes import Dataset, EllipseProbes
from conemetric.files.ellipse_columns import LAB, SHAPE, XY, find_columns, rate_header
from conemetric.files.tables import Source, UserTable, read_user_table
from conemetric.geometry.ellipses import ellipse_to_tensor
from conemetric.geometry.metric import check_options

#: The range of a semi-axis in each plane. The largest in the library's tables are 0.02 and 4.4.
AXIS_RANGE = {"xy": (1e-7, 0.2), "a*b*": (1e-4, 50.0)}
#: How far outside the CIE 1931 locus a center may lie, to allow for rounding and for 10° data.
LOCUS_ALLOWANCE = 0.02
#: A polygon inside the locus, counterclockwise. Centers in it need no color-matching table.
SURELY_REAL = np.array([(0.17, 0.02), (0.72, 0.275), (0.1, 0.81), (0.02, 0.52), (0.1, 0.13)])


@dataclass(frozen=True)
class _Entries:
    """The numbers of a table, by the names of `find_columns`."""

    table: UserTable
    columns: dict[str, int]
    values: dict[str, Array]

    def require(self, met: NDArray[np.bool_], keys: Sequence[str], problem: str) -> None:
        """Raise an error for the first row that fails. `problem` may show its values as {}."""
        if met.all():
            return
        first, others = int(np.argmin(met)), int((~met).sum()) - 1
        shown = problem.format(*(f"{self.values[key][first]:g}" for key in keys))
        more = f" ({others} more row{'s' * (others > 1)} to check)" if others else ""
        columns = [self.columns[key] for key in keys]
        raise self.table.error(self.table.rows[first], columns, shown + more)


def _shapes(entries: _Entries, plane: str) -> Array:
    """Return the ellipses as tensors in their own plane."""
    least, most = AXIS_RANGE[plane]
    for key in SHAPE[:2]:
        axis = entries.values[key]
        entries.require(axis > 0, [key], "a semi-axis must be above 0, not {}")
        entries.require(axis >= least, [key], f"{{}} is too small for a semi-axis in {plane}")
        advice = "if the axes are still × 1000, as tables often print them, divide them by 1000"
        entries.require(
            axis <= most, [key], f"{{}} is over the {most:g} allowed in {plane}; {advice}"
        )
    major, minor, theta = (entries.values[key] for key in SHAPE)
    entries.require(major >= minor, SHAPE[:2], "the major axis {} is shorter than the minor, {}")
    entries.require(abs(theta) <= 360, SHAPE[2:], "{} is not an angle from -360 to 360 degrees")
    if len(theta) >= 5 and abs(theta).max() <= 2 * np.pi and (theta % 1).any():
        warnings.warn(
            f"{entries.table.name}: every theta_deg is within 2 pi of zero; they are read as "
            "degrees, so convert them if they are radians",
            stacklevel=3,
        )
    return ellipse_to_tensor(major, minor, theta)


def _check_centers(entries: _Entries, centers: Array, keys: Sequence[str]) -> None:
    center = f"the center ({', '.join(['{}'] * len(keys))}) is an impossible color"
    possible = is_possible(centers)
    entries.require(possible, keys, f"{center}: {why_impossible(centers[np.argmin(possible)])}")
    sides, offsets = (
        np.roll(SURELY_REAL, -1, axis=0) - SURELY_REAL,
        centers[:, None, :2] - SURELY_REAL,
    )
    real = (sides[:, 0] * offsets[..., 1] >= sides[:, 1] * offsets[..., 0]).all(axis=1)
    if not real.all():
        real[~real] = inside_locus(centers[~real, :2], margin=-LOCUS_ALLOWANCE)
    entries.require(
        real & (centers[:, 0] >= 0), keys, f"{center}: it is outside the spectrum locus"
    )


def _centers_in_xy(entries: _Entries, luminance: float) -> Array:
    if "luminance" in entries.values:
        positive = entries.values["luminance"] > 0
        entries.require(positive, ["luminance"], "a luminance must be above 0, not {}")
        entries.require(
            (entries.values["y"] < 1) | (entries.values["luminance"] >= 1),
            ["y", "luminance"],
            "{} is read as the chromaticity y and {} as the luminance; are they exchanged?",
        )
    xy = np.column_stack([entries.values[key] for key in XY])
    centers = with_luminance(xy, entries.values.get("luminance", luminance))
    _check_centers(entries, centers, XY)
    return centers


def _centers_in_Lab(entries: _Entries, viewing: Viewing) -> Array:
    Lab = np.column_stack([entries.values[key] for key in LAB])
    entries.require(Lab[:, 0] > 0, ["L"], "a lightness must be above 0, not {}")
    with np.errstate(all="ignore"):
        centers = Lab_to_xyY(Lab, viewing)
    _check_centers(entries, centers, LAB)
    if "luminance" in entries.values:
        entries.require(
            np.isclose(entries.values["luminance"], centers[:, 2], rtol=0.05, atol=0.05),
            ["L", "luminance"],
            f"L* = {{}} is not {{}} cd/m² under a white of {viewing.white_luminance:g} cd/m²; "
            "give the viewing the right white luminance, or remove the luminance column",
        )
    return Lab


def read_ellipses(
    source: Source,
    viewing: Viewing = Viewing(),  # noqa: B008  (a Viewing cannot be changed)
    luminance: float = APERTURE_LUMINANCE,
    *,
    sheet: str | None = None,
) -> Dataset:
    """Read your own discrimination ellipses, one to a row, as a dataset to score or fit.

    The columns are ``x, y, semi_major, semi_minor, theta_deg``, and optionally ``luminance`` in
    cd/m². A ``Y`` beside a ``y`` is the luminance; alone, it is the chromaticity. With ``L, a, b``
    in place of ``x, y``, the ellipses lie in the a*b* plane of CIELAB, relative to the viewing's
    white. Semi-axes are in the units of their plane: at most 0.2 in xy, and 50 in a*b*. The angle
    is the major axis's, in degrees counterclockwise from x or a*.

    Letter case, the order of columns, extra columns, blank rows, a title above the header, the
    encoding, the separator and the decimal mark make no difference. Rows with equal centers count
    as one center when the data are resampled.

    Parameters
    ----------
    source : path, open file or DataFrame
        A CSV, TSV or xlsx file of at most 100,000 rows and 50 MB (unpacked, for xlsx).
    viewing : Viewing
        The conditions of the experiment. The default has a D65 white of 100 cd/m².
    luminance : float
        In cd/m², above 0, for ellipses in xy if the table has no luminance column.
    sheet : str, optional
        The name of a workbook's sheet. It is needed only if several sheets hold ellipses.

    Raises
    ------
    ValueError
        For anything ambiguous or wrong, with the file, row and column. Rows are numbered as an
        editor or a spreadsheet shows them.

    Warns
    -----
    UserWarning
        If the angles look like radians.

    Examples
    --------
    >>> import pandas as pd
    >>> row = {"x": 0.305, "y": 0.323, "semi_major": 0.0023, "semi_minor": 0.0009, "theta_deg": 58}
    >>> read_ellipses(pd.DataFrame([row]), Viewing("C")).centers.tolist()
    [[0.305, 0.323, 48.0]]
    """
    check_options(viewing, "raise")
    if not (isinstance(luminance, Real) and 0 < float(luminance) < math.inf):
        raise ValueError(f"luminance must be a positive, finite number, not {luminance!r}")
    table = read_user_table(source, rate_header, sheet)
    columns = find_columns(table)
    if not table.rows:
        raise ValueError(f"{table.name} has a header, but no ellipses below it")
    entries = _Entries(table, columns, table.numbers(columns, {"theta_deg": "°"}))
    if "x" in columns:
        centers, tensors = _centers_in_xy(entries, luminance), _shapes(entries, "xy")
    else:
        Lab = _centers_in_Lab(entries, viewing)
        centers, tensors = ellipses_from_Lab(Lab, _shapes(entries, "a*b*"), viewing)
    return Dataset(table.label, (EllipseProbes.from_tensors(centers, tensors, viewing),))
