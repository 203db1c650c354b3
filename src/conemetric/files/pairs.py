"""A user's own pairs of colors, with their judged differences, turned into a dataset."""

from typing import Any

import numpy as np

from conemetric.colorimetry.tristimulus import xyY_to_XYZ
from conemetric.colorimetry.viewing import Viewing
from conemetric.evaluation.datasets import APERTURE_LUMINANCE
from conemetric.evaluation.probes import Dataset, DifferenceProbes
from conemetric.files._colors import Colors
from conemetric.files._entries import incomplete, named, warn
from conemetric.files._options import Columns, Options
from conemetric.files._pair_columns import (
    EXPECTED,
    JUDGED,
    color_columns,
    find_layouts,
    is_known,
    pair_columns,
    rate_header,
)
from conemetric.files.tables import Source, UserTable


def _probes(colors: Colors) -> DifferenceProbes:
    first, second = colors.xyY(0), colors.xyY(1)
    problem = "both colors are black, so no model can tell them apart; leave the pair out"
    colors.require(first[:, 2] + second[:, 2] > 0, [], problem)
    return DifferenceProbes.from_pairs(first, second, colors.unscaled("dV"), colors.viewing)


def _disagree(colors: Colors, Lab: dict[str, int]) -> bool:
    """Tell whether CIELAB columns differ from the colors by more than rounding could explain."""
    other = Colors.read(colors.table, Lab, "Lab", Options(colors.viewing))
    a, b = (xyY_to_XYZ(np.concatenate([one.xyY(0), one.xyY(1)])) for one in (colors, other))
    return bool((abs(a - b).max(axis=1) > 0.02 * a.max(axis=1) + 2e-4 * a.max()).any())


def _from_table(table: UserTable, options: Options) -> Dataset:
    layouts, judged = find_layouts(table, options), named(table, {"dV": JUDGED})
    if not (layouts and judged):
        lack = "no column dV" if layouts else "not exactly two whole colors"
        headed = rate_header(table.names or table.header[1])
        raise incomplete(table, lack if headed else "", EXPECTED, "L1 a1 b1 L2 a2 b2 dV")
    columns, form = pair_columns(table, layouts, judged)
    colors = Colors.read(table, columns, form, options)
    colors.require(colors.values["dV"] >= 0, ["dV"], "a difference must be 0 or more, not {}")
    if not colors.values["dV"].any():
        raise colors.refuse(["dV"], "every difference is 0, so none can be scored")
    groups = [some for _, some in colors.by_white()]
    parts = tuple(map(_probes, groups))
    # CIELAB beside XYZ or xy shows whether the white is the one that the table's author used.
    beside = "Lab" in layouts and form != "Lab" and "Lab" in options.forms
    if beside and any(_disagree(some, layouts["Lab"]) for some in groups):
        doubt = (
            f"these are not the colors in the {form} columns, which are the ones read; "
            "check the white and its luminance, or give the space Lab"
        )
        warn(table, color_columns(layouts["Lab"]), doubt)
    return Dataset(table.label, parts)


def read_pairs(
    source: Source,
    viewing: Viewing | None = None,
    luminance: float = APERTURE_LUMINANCE,
    *,
    space: Any = None,
    sheet: str | None = None,
    columns: Columns = None,
) -> Dataset:
    """Read your own pairs of colors and their judged differences, as a dataset to score or fit.

    A row has two colors and a difference of 0 or more, in any unit: ``L1, a1, b1, L2, a2, b2, dV``,
    or the same for the coordinates of another space, or ``hex1, hex2, dV``. The book's page "Files"
    has the header rules.

    Parameters
    ----------
    source, viewing, luminance, space, sheet, columns
        As in `read_ellipses`, with the same limits, errors and warnings.

    Examples
    --------
    >>> import pandas as pd
    >>> table = {"hex1": ["#c87828", "#2060a0"], "hex2": ["#ca7828", "#2068a0"], "dV": [0.4, 2.9]}
    >>> read_pairs(pd.DataFrame(table))
    <dataset: DataFrame, 2 probes at 2 centers>
    """
    options = Options(viewing, luminance, space, sheet, columns)
    return _from_table(options.table(source, rate_header, is_known), options)
