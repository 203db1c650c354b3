"""A user's own pairs of colors, with their judged differences, turned into a dataset."""

import re
from collections.abc import Mapping

import numpy as np

from conemetric._common import Array
from conemetric.colorimetry.encodings import _find_space
from conemetric.colorimetry.tristimulus import with_luminance, xyY_to_XYZ
from conemetric.colorimetry.viewing import Viewing
from conemetric.evaluation.datasets import APERTURE_LUMINANCE
from conemetric.evaluation.probes import Dataset, DifferenceProbes
from conemetric.files._conditions import (
    by_viewing,
    check_arguments,
    check_unread_columns,
    is_luminance,
    luminance_factor,
    warn_of_fractions,
    warn_of_small_lightness,
    white_columns,
)
from conemetric.files._entries import Entries, only_column, uv_to_xy, warn
from conemetric.files._given_columns import Columns, read_named_table
from conemetric.files._pair_columns import (
    FORMS,
    Layout,
    find_layouts,
    is_known,
    rate_header,
    white_numbered_zero,
)
from conemetric.files.cells import is_blank, quoted
from conemetric.files.tables import Source, UserTable

#: The forms of a header that can hold each of the CIE's spaces. The others are RGB spaces.
_FORMS_OF = {"XYZ": ("XYZ",), "xyY": ("xyY", "uvY", "xy", "uv"), "Lab": ("Lab",)}
_DEVICE_FORMS = ("RGB", "hex")
_HEX = re.compile(r"(?:#|0x)?([0-9a-f]{6})(?:(?<=#.{6})ff)?|#([0-9a-f]{3})", re.IGNORECASE)


def _keys(form: str, end: int) -> list[str]:
    return [f"{coordinate}{end}" for coordinate in FORMS[form]]


def _hex_codes(table: UserTable, column: int) -> Array:
    codes = np.empty((len(table.rows), 3))
    for code, row in zip(codes, table.rows, strict=True):
        cell = row[1][column] if column < len(row[1]) else None
        if is_blank(cell):
            raise table.error(row, [column], "the value is missing")
        # A spreadsheet turns 001122 and 12e003 into numbers, from which the digits are lost.
        if not (match := isinstance(cell, str) and _HEX.fullmatch(cell.strip().removeprefix("'"))):
            problem = f"{quoted(cell)} is not an opaque hex color; write it as text, like #c87828"
            raise table.error(row, [column], problem)
        code[:] = list(bytes.fromhex(match[1] or "".join(2 * digit for digit in match[2])))
    return codes


def _entries(table: UserTable, layout: Layout, others: Mapping[str, int]) -> Entries:
    columns = {
        key: column
        for end, places in enumerate(layout.ends, start=1)
        for key, column in zip(_keys(layout.form, end), places, strict=True)
    }
    if layout.form != "hex":
        return Entries.read(table, {**columns, **others})
    numbers = Entries.read(table, others).values
    codes = {key: _hex_codes(table, column) for key, column in columns.items()}
    return Entries(table, {**columns, **others}, {**numbers, **codes})


def _full_drive(entries: Entries, space: str | None) -> float:
    """Return the value of R, G and B at the white, from the space, the header or the numbers."""
    keys = _keys("RGB", 1) + _keys("RGB", 2)
    values, unit = np.array([entries.values[key] for key in keys]), entries.heading("R1").unit
    if unit in ("%", "255") or space == "sRGB255":
        return 100 if unit == "%" else 255
    if space or values.max() < 2 or (values % 1).any():
        return 1
    if values.max() <= 100:
        doubt = "no value is above 100, but they are read as sRGB from 0 to 255"
        entries.warn(keys, f"{doubt}; give the space sRGB255 if they are, or head them 'R1 (%)'")
    return 255


def _colors(
    entries: Entries, form: str, end: int, space: str, viewing: Viewing, luminance: float
) -> Array:
    """Return one end of each pair as xyY. RGB values are already on a scale from 0 to 1."""
    keys = _keys(form, end)
    if form == "hex":
        return entries.to_xyY(entries.values[keys[0]] / 255, space, viewing, keys)
    values = np.column_stack([entries.values[key] for key in keys])
    if form == "RGB":
        return entries.to_xyY(values, space, viewing, keys)
    if form == "Lab":
        values = np.column_stack([entries.unscaled(key) for key in keys])
    elif form == "XYZ":
        values = values * np.reshape(luminance_factor(entries, keys[1], viewing), (-1, 1))
    else:
        point = np.column_stack([entries.unscaled(key) for key in keys[:2]])
        Y = keys[2] if len(keys) == 3 else "luminance"
        lit = Y in entries.values
        values = with_luminance(
            uv_to_xy(point) if form.startswith("uv") else point,
            entries.values[Y] * luminance_factor(entries, Y, viewing) if lit else luminance,
        )
    xyY = entries.to_xyY(values, form if form in ("XYZ", "Lab") else "xyY", viewing, keys)
    entries.require_real(np.where(xyY[:, 2:] > 0, xyY, viewing.white_xyY), keys, "the color")
    return xyY


def _check_scales(entries: Entries, form: str, viewing: Viewing) -> None:
    for key, column in entries.columns.items():
        h = entries.heading(key)
        if h.power and key[:-1] in ("X", "Z", "R", "G", "B"):
            raise entries.table.error(entries.table.header, [column], "take the factor out first")
    if form == "xyY":
        entries.require_in_order("y1", "Y1")
    if form == "Lab":
        warn_of_small_lightness(entries, ["L1", "L2"])
    elif form == "XYZ" and np.allclose(sum(entries.values[k] for k in _keys(form, 1)), 1, 0, 2e-3):
        problem = "these add up to 1, as chromaticities do; skip z, and give the luminance as Y"
        columns = [entries.columns[key] for key in _keys(form, 1)]
        raise entries.table.error(entries.table.header, columns, problem)
    elif keys := [key for key in ("Y1", "Y2", "luminance") if key in entries.columns]:
        warn_of_fractions(entries, keys, viewing)


def _parts(
    entries: Entries, form: str, space: str | None, viewing: Viewing, luminance: float
) -> list[DifferenceProbes]:
    _check_scales(entries, form, viewing)
    if form == "RGB":
        drive, keys = _full_drive(entries, space), _keys(form, 1) + _keys(form, 2)
        scaled = {key: entries.values[key] / drive for key in keys}
        for key in keys if drive > 1 else ():
            entries.require(abs(scaled[key] - 0.5) <= 0.5, [key], f"{{}} is not from 0 to {drive}")
        entries = Entries(entries.table, entries.columns, {**entries.values, **scaled})
    space = "sRGB" if space in (None, "sRGB255") else str(space)
    parts = []
    for rows, seen in by_viewing(entries, viewing):
        some = entries.of_rows(rows)
        first, second = (_colors(some, form, end, space, seen, luminance) for end in (1, 2))
        problem = "both colors are black, so no model can tell them apart; leave the pair out"
        some.require(first[:, 2] + second[:, 2] > 0, [], problem)
        parts.append(DifferenceProbes.from_pairs(first, second, some.unscaled("dV"), seen))
    return parts


def _other_columns(table: UserTable, layouts: list[Layout], judged: int) -> dict[str, int]:
    """Return the columns besides the colors': dV, any white, and a luminance that both share."""
    taken = {judged, *(column for layout in layouts for end in layout.ends for column in end)}
    others = {"dV": judged} | (white_columns(table, taken) or white_numbered_zero(table, taken))
    lit = layouts[0].form not in ("xy", "uv")
    shared = [
        (-(column in table.given), column)
        for column, h in enumerate(table.headings)
        if is_luminance(h) or h.name == "Y"
    ]
    if shared and not lit:
        others["luminance"], lit = only_column(table, "luminance", shared), True
    check_unread_columns(table, taken | set(others.values()), lit=lit)
    return others


def _disagree(one: list[DifferenceProbes], other: list[DifferenceProbes]) -> bool:
    """Tell whether two readings of the same pairs differ by more than rounding could explain."""
    a, b = (xyY_to_XYZ(np.concatenate([p.centers for p in parts])) for parts in (one, other))
    return bool((abs(a - b).max(axis=1) > 0.02 * a.max(axis=1) + 2e-4 * a.max()).any())


def _from_table(
    table: UserTable, viewing: Viewing, luminance: float, space: str | None = None
) -> Dataset:
    layouts, judged = find_layouts(table)
    space = None if space is None else _find_space(space).name
    forms = _FORMS_OF.get(space, _DEVICE_FORMS) if space else FORMS
    if not (chosen := [layout for layout in layouts if layout.form in forms]):
        problem = f"these are not coordinates of {space}; leave the space out, or rename them"
        raise table.error(table.header, layouts[0].ends[0], problem)
    others = _other_columns(table, chosen + layouts, judged)
    if not table.rows:
        raise ValueError(f"{table.name} has a header, but no pairs below it")
    entries = _entries(table, chosen[0], others)
    entries.require(entries.values["dV"] >= 0, ["dV"], "a difference must be 0 or more, not {}")
    if not entries.values["dV"].any():
        raise table.error(table.header, [judged], "every difference is 0, so none can be scored")
    parts = _parts(entries, chosen[0].form, space, viewing, luminance)
    # CIELAB beside XYZ or xy shows whether the white is the one that the table's author used.
    for Lab in (layout for layout in chosen[1:] if layout.form == "Lab"):
        if _disagree(parts, _parts(_entries(table, Lab, others), "Lab", None, viewing, luminance)):
            doubt = (
                f"these are not the colors in the {chosen[0].form} columns, which are the ones "
                "read; check the white and its luminance, or give the space Lab"
            )
            warn(table, Lab.ends[0], doubt)
    return Dataset(table.label, tuple(parts))


def read_pairs(
    source: Source,
    viewing: Viewing = Viewing(),  # noqa: B008  (a Viewing cannot be changed)
    luminance: float = APERTURE_LUMINANCE,
    *,
    space: str | None = None,
    sheet: str | None = None,
    columns: Columns = None,
) -> Dataset:
    """Read your own pairs of colors and their judged differences, as a dataset to score or fit.

    A row has two colors and a difference, and may have a white.

    colors
        ``L1, a1, b1, L2, a2, b2``, or the same for ``X, Y, Z``, ``x, y, Y``, ``u', v', Y`` or
        ``R, G, B``; or ``hex1, hex2``. The ends may be marked in other ways: ``X_1``, ``L*1``,
        ``ref L`` and ``test L``, ``L_std`` and ``L_sample``, ``hexA`` and ``hexB``, or the same
        three names twice. Y is in cd/m², unless it is headed ``Y1 (%)`` or ``Y1 (fL)``.
    difference
        ``dV``, ``ΔV``, ``judged``, ``visual difference`` or the like: 0 or more, in any unit.
        A ``dE`` is taken for a formula's result, and is not read.
    white
        ``Xw, Yw, Zw``; ``X0, Y0, Z0``; ``xw, yw``; or names under ``illuminant``. It replaces the
        viewing's, and the dataset has one part for each white. A ``Yw`` other than 1 or 100 is in
        cd/m².

    Files are read with the same care, and to the same limits, as by `read_ellipses`.

    Parameters
    ----------
    source : path, open file or DataFrame
        A text or xlsx file of at most 100,000 rows and 50 MB (unpacked, for xlsx).
    viewing : Viewing
        The conditions of the experiment. CIELAB is relative to its white, by default D65.
    luminance : float
        In cd/m², above 0, for chromaticities if the table has no luminance column.
    space : str, optional
        One of the spaces of `conemetric.to_xyY`. It says which RGB is meant, or which form to read
        if the table has several. By default RGB is sRGB, from 0 to 255 if it is in whole numbers,
        and the first form in the order XYZ, xyY, CIELAB, RGB, hex is read.
    sheet : str, optional
        The name of a workbook's sheet. It is needed only if several sheets hold pairs.
    columns : list or mapping, optional
        A name for every column in order, for a table with other headers or none; or
        ``{header: meaning}`` for some. None or "skip" leaves a column out.

    Raises
    ------
    ValueError
        For anything ambiguous or wrong, with the file, row and column.

    Warns
    -----
    UserWarning
        If values look as if they were on another scale, if two forms of the colors disagree, or
        if a column that could change the score, such as a weight, is not used.

    Examples
    --------
    >>> import pandas as pd
    >>> table = {"hex1": ["#c87828", "#2060a0"], "hex2": ["#ca7828", "#2068a0"], "dV": [0.4, 2.9]}
    >>> read_pairs(pd.DataFrame(table))
    <dataset: DataFrame, 2 probes at 2 centers>
    """
    check_arguments(viewing, luminance)
    table = read_named_table(source, rate_header, sheet, columns, is_known)
    return _from_table(table, viewing, luminance, space)
