"""A user's own ellipses, checked and turned into a dataset."""

import numpy as np

from conemetric._common import Array
from conemetric.colorimetry.tristimulus import with_luminance
from conemetric.colorimetry.viewing import Viewing
from conemetric.evaluation.datasets import APERTURE_LUMINANCE, ellipses_from_Lab
from conemetric.evaluation.probes import Dataset, EllipseProbes
from conemetric.files._conditions import (
    by_viewing,
    check_arguments,
    luminance_factor,
    warn_of_fractions,
    warn_of_small_lightness,
    without_unasked_whites,
)
from conemetric.files._entries import LOCUS_ALLOWANCE as LOCUS_ALLOWANCE
from conemetric.files._entries import SURELY_REAL as SURELY_REAL
from conemetric.files._entries import Entries, uv_to_xy
from conemetric.files._given_columns import Columns, read_named_table
from conemetric.files.ellipse_columns import LAB, XY, _is_known, find_columns, rate_header
from conemetric.files.tables import Source, UserTable
from conemetric.geometry.ellipses import ellipse_to_tensor
from conemetric.geometry.pullback import jacobian, pullback

#: The range of a semi-axis in each plane. The largest in the library's tables are 0.02 in xy and
#: 4.4 in a*b*. In u′v′ it leaves room for a dichromat's ellipse, which runs across the diagram.
AXIS_RANGE = {"xy": (1e-7, 0.2), "u′v′": (1e-7, 0.7), "a*b*": (1e-4, 50.0)}


def _require_size(entries: Entries, axis: Array, key: str, plane: str) -> None:
    least, most = AXIS_RANGE[plane]
    entries.require(axis >= least, [key], f"{{}} is too small for a semi-axis in {plane}")
    advice = (
        "if the axes are still × 1000, as tables often print them, divide them by 1000, or put "
        "the factor in the column's name, as in a_1e3"
    )
    entries.require(axis <= most, [key], f"{{}} is over the {most:g} allowed in {plane}; {advice}")


def _semi_axes(entries: Entries, plane: str) -> tuple[Array, Array]:
    axes, keys = {}, {}
    for key in ("semi_major", "semi_minor", "major_axis", "minor_axis"):
        if key in entries.values:
            which = "major" if "major" in key else "minor"
            entries.require(entries.values[key] > 0, [key], "a semi-axis must be above 0, not {}")
            axes[which], keys[which] = entries.unscaled(key) / (1 if "semi" in key else 2), key
            _require_size(entries, axes[which], key, plane)
    if len(axes) == 2:
        problem = "the major axis {} is shorter than the minor, {}"
        entries.require(axes["major"] >= axes["minor"], [keys["major"], keys["minor"]], problem)
        return axes["major"], axes["minor"]
    key, other = ("a_over_b", "b_over_a")[:: 1 if "a_over_b" in entries.values else -1]
    ratio = entries.unscaled(key)
    entries.require(ratio > 0, [key], "an axis ratio must be above 0, not {}")
    ratio = ratio if key == "a_over_b" else 1 / ratio
    problem = f"{{}} makes the major axis the shorter; if the ratio is {other}, name it so"
    entries.require(ratio >= 1, [key], problem)
    major = axes["major"] if "major" in axes else axes["minor"] * ratio
    least, most = AXIS_RANGE[plane]
    problem = f"a ratio of {{}} puts a semi-axis outside {least:g} to {most:g}"
    entries.require((major <= most) & (major / ratio >= least), [key], problem)
    return major, major / ratio


def _degrees(entries: Entries) -> Array:
    if "theta_rad" in entries.values:
        theta = entries.unscaled("theta_rad")
        problem = "{} is not an angle from -2 pi to 2 pi; if it is in degrees, name it theta_deg"
        entries.require(abs(theta) <= 6.3, ["theta_rad"], problem)
        return np.degrees(theta)
    theta = entries.unscaled("theta_deg")
    entries.require(abs(theta) <= 360, ["theta_deg"], "{} is not an angle from -360 to 360 degrees")
    if abs(theta).max() <= 2 * np.pi and (theta % 1).any():
        entries.warn(
            ["theta_deg"],
            "every angle is within 2 pi of zero; they are read as degrees, so name the column "
            "theta_rad if they are radians",
        )
    return theta


def _tensors(entries: Entries, plane: str) -> Array:
    keys = ["g11", "g12", "g22"]
    powers = np.array([entries.heading(key).power for key in keys])
    g = np.column_stack([entries.values[key] for key in keys])
    g[:, 1] /= 2 if entries.heading("g12").name.startswith("2") else 1
    least, most = AXIS_RANGE[plane]
    # "g11 × 10⁻⁴" and "g11 (× 10⁴)" head the same numbers, so the size must tell which is meant.
    readings = [g * 10.0**-powers, g * 10.0**powers]
    with np.errstate(all="ignore"):
        sizes = [np.median(abs(reading[:, 0])) ** -0.5 for reading in readings]
        g = readings[int(not least <= sizes[0] <= most and least <= sizes[1] <= most)]
        tensors = g[:, [0, 1, 1, 2]].reshape(-1, 2, 2)
        mean, spread = (g[:, 0] + g[:, 2]) / 2, np.hypot((g[:, 0] - g[:, 2]) / 2, g[:, 1])
        major, minor = (mean - spread) ** -0.5, (mean + spread) ** -0.5
    problem = "({}, {}, {}) is no ellipse, which needs g11 > 0 and g11 g22 > g12²"
    entries.require(mean > spread, keys, f"{problem}; if the column holds 2 g12, name it 2g12")
    problem = (
        f"({{}}, {{}}, {{}}) gives a semi-axis outside {least:g} to {most:g}; if the table leaves "
        "out a factor, put it in each name, as in g11_1e-4"
    )
    entries.require((minor >= least) & (major <= most), keys, problem)
    return tensors


def _luminances(entries: Entries, viewing: Viewing) -> Array:
    Y = entries.values["luminance"]
    entries.require(Y > 0, ["luminance"], "a luminance must be above 0, not {}")
    return Y * luminance_factor(entries, "luminance", viewing)


def _in_chromaticity(
    entries: Entries, tensors: Array, viewing: Viewing, luminance: float
) -> tuple[Array, Array]:
    keys = XY if "x" in entries.values else ("u", "v")
    xy = point = np.column_stack([entries.unscaled(key) for key in keys])
    lit = "luminance" in entries.values
    Y = _luminances(entries, viewing) if lit else luminance
    if keys != XY:
        xy = uv_to_xy(point)
    elif lit:
        entries.require_in_order("y", "luminance")
    centers = with_luminance(xy, Y)
    entries.require_real(centers, keys, "the center")
    if keys != XY:
        tensors = pullback(tensors, np.linalg.inv(jacobian(uv_to_xy, point, step=1e-6)))
    return centers, tensors


def _check_lightness(entries: Entries, from_lightness: Array, viewing: Viewing) -> None:
    """Compare a luminance column with L*. One with no unit, such as Y, may be a relative one."""
    heading, white = entries.heading("luminance"), f"a white of {viewing.white_luminance:g} cd/m²"
    Y = entries.values["luminance"] * luminance_factor(entries, "luminance", viewing)
    agree = np.isclose(Y, from_lightness, rtol=0.05, atol=0.05)
    if heading.name.lower() == "luminance" or heading.unit == "cd/m²":
        advice = "give the viewing the right white luminance, or remove the luminance column"
        problem = f"L* = {{}} is not {{}} cd/m² under {white}; {advice}"
        entries.require(agree, ["L", "luminance"], problem)
    elif not agree.all():
        entries.warn(["luminance"], f"this is not read; L* gives other luminances, under {white}")


def _in_Lab(entries: Entries, tensors: Array, viewing: Viewing) -> tuple[Array, Array]:
    Lab = np.column_stack([entries.unscaled(key) for key in LAB])
    entries.require(Lab[:, 0] > 0, ["L"], "a lightness must be above 0, not {}")
    centers = entries.to_xyY(Lab, "Lab", viewing, LAB)
    entries.require_real(centers, LAB, "the center")
    if "luminance" in entries.values:
        _check_lightness(entries, centers[:, 2], viewing)
    return ellipses_from_Lab(Lab, tensors, viewing)


def _from_table(table: UserTable, viewing: Viewing, luminance: float) -> Dataset:
    table = without_unasked_whites(table, viewing)
    columns = find_columns(table)
    if not table.rows:
        raise ValueError(f"{table.name} has a header, but no ellipses below it")
    entries = Entries.read(table, columns)
    plane = "xy" if "x" in columns else "u′v′" if "u" in columns else "a*b*"
    if "g11" in columns:
        tensors = _tensors(entries, plane)
    else:
        tensors = ellipse_to_tensor(*_semi_axes(entries, plane), _degrees(entries))
    parts = []
    for rows, seen in by_viewing(entries, viewing):
        if plane == "a*b*":
            in_xy = _in_Lab(entries.of_rows(rows), tensors[rows], seen)
        else:
            in_xy = _in_chromaticity(entries.of_rows(rows), tensors[rows], seen, luminance)
        parts.append(EllipseProbes.from_tensors(*in_xy, seen))
    if plane == "a*b*":
        warn_of_small_lightness(entries, ["L"])
    elif "luminance" in columns:
        warn_of_fractions(entries, ["luminance"], viewing)
    return Dataset(table.label, tuple(parts))


def read_ellipses(
    source: Source,
    viewing: Viewing = Viewing(),  # noqa: B008  (a Viewing cannot be changed)
    luminance: float = APERTURE_LUMINANCE,
    *,
    sheet: str | None = None,
    columns: Columns = None,
) -> Dataset:
    """Read your own discrimination ellipses, one to a row, as a dataset to score or fit.

    A row has a center and a shape, in one plane, and may have a luminance and a white.

    center
        ``x, y``; ``u', v'``; or ``L, a, b``, for the a*b* plane of CIELAB.
    shape
        ``semi_major, semi_minor, theta_deg``, also called ``a, b, theta``, or ``A, B, theta``
        beside CIELAB's a and b. The ratio ``a/b``, ``axis_ratio`` or ``b/a`` can stand for one
        axis. ``major_axis, minor_axis`` or ``2a, 2b`` are whole axes. The angle is the major
        axis's, counterclockwise, in degrees unless its name says otherwise, as ``theta_rad`` does.
        Failing these, the tensor ``g11, g12, g22`` is read; MacAdam's ``2g12`` is understood.
    luminance
        ``luminance``, ``Lv``, or a ``Y`` or ``Y10`` beside a ``y``, in cd/m². ``Y (%)`` is
        relative to the white, and ``Y (fL)`` is in foot-lamberts. Any other column that may be
        the luminance is refused by name.
    white
        ``Xw, Yw, Zw``; ``xw, yw``; or names under ``illuminant``. It is read only if `columns`
        names it, as ``{"illuminant": "white"}`` does. It then replaces the viewing's, and the
        dataset has one part for each white. A ``Yw`` other than 1 or 100 is in cd/m².

    A factor in a name is taken out: ``a_1e4``, ``a × 10⁴``, ``1000 b``, ``g11 × 10⁻⁴``. A
    semi-axis may be at most 0.2 in xy, 0.7 in u′v′ and 50 in a*b*.

    Letter case (but for y and Y), the order of columns, extra columns, blank rows, a title above
    the header, the encoding, the separator and the decimal mark make no difference. Rows with
    equal centers count as one center when the data are resampled.

    Parameters
    ----------
    source : path, open file or DataFrame
        A text or xlsx file of at most 100,000 rows and 50 MB (unpacked, for xlsx). Commas,
        semicolons, tabs, bars or spaces may separate the cells.
    viewing : Viewing
        The conditions of the experiment. The default has a D65 white of 100 cd/m².
    luminance : float
        In cd/m², above 0, for ellipses in xy or u′v′ if the table has no luminance column.
    sheet : str, optional
        The name of a workbook's sheet. It is needed only if several sheets hold ellipses.
    columns : list or mapping, optional
        A name for every column in order, for a table with other headers or none; or
        ``{header: meaning}`` for some. None or "skip" leaves a column out.

    Raises
    ------
    ValueError
        For anything ambiguous or wrong, with the file, row and column. Rows are numbered as an
        editor or a spreadsheet shows them.

    Warns
    -----
    UserWarning
        If the angles look like radians or the luminances like fractions, or if a column that
        could change the score, such as a weight, is not used.

    Examples
    --------
    >>> from io import StringIO
    >>> file = StringIO("0.305 0.323 23 2.56 58")
    >>> mine = read_ellipses(file, Viewing("C"), columns=["x", "y", "a_1e4", "a/b", "theta"])
    >>> mine.centers.tolist()
    [[0.305, 0.323, 48.0]]
    """
    check_arguments(viewing, luminance)
    table = read_named_table(source, rate_header, sheet, columns, _is_known)
    return _from_table(table, viewing, luminance)
