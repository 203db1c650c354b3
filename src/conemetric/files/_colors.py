"""The colors in a user's table, taken from the scale that they are written on to xyY."""

import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from conemetric._common import Array
from conemetric.colorimetry.encodings import to_xyY
from conemetric.colorimetry.viewing import Viewing
from conemetric.files._conditions import FRACTIONS, luminance_factor, warn_of_fractions
from conemetric.files._entries import Entries
from conemetric.files._options import Options
from conemetric.files._pair_columns import FORMS
from conemetric.files._whites import by_viewing
from conemetric.files.cells import is_blank, quoted, to_number
from conemetric.files.tables import UserTable
from conemetric.geometry.pullback import jacobian

#: The forms of two chromaticities and a luminance, and the space that each is in.
CHROMATIC = {"xyY": "xyY", "xy": "xyY", "uvY": "uvY", "uv": "uvY", "lsY": "MB", "ls": "MB"}
#: The coordinates that an angle turns from and toward, in each form that has such a plane.
PLANES = dict.fromkeys([*CHROMATIC, "LMS"], (0, 1)) | dict.fromkeys(
    ["Lab", "DKL", "channels"], (1, 2)
)
#: RGB at black and at the white, for each unit that a heading can give.
_RANGES = {"%": (0, 100), "255": (0, 255), "1023": (0, 1023), "±1": (-1, 1)}
_HEX = re.compile(r"(?:#|0x)?([0-9a-f]{6})(?:(?<=#.{6})ff)?|#([0-9a-f]{3})", re.IGNORECASE)


def _in_one_cell(cell: object, low: float, high: float) -> list[float]:
    """Read a hex code, or a list of R, G and B such as PsychoPy writes."""
    if is_blank(cell):
        raise ValueError("the value is missing")
    text = cell.strip().removeprefix("'") if isinstance(cell, str) else ""
    if len(parts := text.strip("[]()").replace(",", " ").split()) == 3:
        return [to_number(part, {"."}) for part in parts]
    # A spreadsheet turns 001122 and 12e003 into numbers, from which the digits are lost.
    if not (match := _HEX.fullmatch(text)):
        raise ValueError(
            f"{quoted(cell)} is not an opaque hex color; write it as text, like #c87828"
        )
    codes = bytes.fromhex(match[1] or "".join(2 * digit for digit in match[2]))
    return [low + (high - low) * code / 255 for code in codes]


@dataclass(frozen=True)
class Colors:
    """A table's numbers, and the keys of the three coordinates of each color in a row.

    A coordinate with no column is the luminance that the user gave, or a contrast of 0.
    """

    entries: Entries
    form: str
    keys: Sequence[Sequence[str]]
    options: Options
    viewing: Viewing
    drive: tuple[float, float] = (0, 1)

    @classmethod
    def read(
        cls, table: UserTable, columns: Mapping[str, int], form: str, options: Options, ends: str
    ) -> Self:
        """Read the columns. The colors' have keys such as L1, for each end in `ends`."""
        names = FORMS["RGB" if form == "hex" else form]
        keys = [[*(name + end for name in names), "luminance"][:3] for end in ends]
        entries = Entries.read(table, {k: i for k, i in columns.items() if not k.startswith("hex")})
        for end, RGB in zip(ends, keys, strict=True) if form == "hex" else ():
            column, values = columns[f"hex{end}"], []
            span = _RANGES.get(table.headings[column].unit, (0, 1))
            for row, cell in zip(table.rows, table._column(column), strict=True):
                try:
                    values.append(_in_one_cell(cell, *span))
                except ValueError as problem:
                    raise table.error(row, [column], str(problem)) from None
            found = dict(zip(RGB, np.transpose(values), strict=True))
            places = {**entries.columns, **dict.fromkeys(RGB, column)}
            entries = Entries(table, places, {**entries.values, **found})
        return cls(entries, "RGB" if form == "hex" else form, keys, options, options.viewing)

    @property
    def space(self) -> Any:
        """The name or the display that `to_xyY` takes for the coordinates."""
        given = None if self.options.name == "sRGB255" else self.options.space
        return CHROMATIC.get(self.form) or given or ("sRGB" if self.form == "RGB" else self.form)

    def _drive(self) -> tuple[float, float]:
        """Return RGB at black and at the white, from the header, the space or the numbers."""
        keys = [key for end in self.keys for key in end]
        values = np.array([self.entries.values[key] for key in keys])
        if len(units := {self.entries.heading(key).unit for key in keys} & set(_RANGES)) > 1:
            raise self.entries.refuse(keys, "give them all one range")
        if units or self.options.name == "sRGB255":
            low, high = _RANGES[units.pop() if units else "255"]
        elif values.max() < 2 or (values % 1).any():
            return 0, 1
        else:
            low, high = 0, 255
            if values.max() <= 100:
                name = self.options.name or "sRGB"
                doubt = f"no value is above 100, but they are read as {name} from 0 to 255"
                self.entries.warn(keys, f"{doubt}; head them 'R1 (0-255)' if so, or 'R1 (%)'")
        for key, column in zip(keys, values, strict=True):
            inside = (low <= column) & (column <= high)
            self.entries.require(inside, [key], f"{{}} is not from {low} to {high}")
        return low, high

    def _check_scales(self) -> None:
        entries, first = self.entries, self.keys[0]
        present = [key for end in self.keys for key in end if key in entries.values]
        if self.form in ("XYZ", "RGB") and (
            keys := [k for k in present if entries.heading(k).power]
        ):
            raise entries.refuse(keys[:1], "take the factor out first")
        if self.space == "LMS" and (keys := [k for k in present if entries.heading(k).unit == "%"]):
            raise entries.refuse(keys, "cone signals in percent need the space cone-contrast")
        if self.form == "xyY" and first[2] in present:
            entries.require_in_order(*first[1:])
        if self.form == "XYZ" and np.allclose(sum(entries.values[k] for k in first), 1, 0, 2e-3):
            problem = "these add up to 1, as chromaticities do; skip z, and give the luminance as Y"
            raise entries.refuse(first, problem)
        if self.space == "Lab":
            keys = [end[0] for end in self.keys]
            if 0 < (top := max(entries.values[key].max() for key in keys)) < FRACTIONS:
                doubt = f"no lightness is above {top:.3g}, but they are read as CIELAB's"
                entries.warn(keys, f"{doubt}, from 0 to 100")
        elif self.form in ("XYZ", *CHROMATIC):
            levels = dict.fromkeys(end[1 if self.form == "XYZ" else 2] for end in self.keys)
            if keys := [key for key in levels if key in present]:
                warn_of_fractions(entries, keys, self.viewing)

    def by_white(self, *, unasked: bool = True) -> Iterator[tuple[Any, Self]]:
        """Check the scales, and yield the row numbers and the colors under each white."""
        self._check_scales()
        drive = self._drive() if self.form == "RGB" else self.drive
        for rows, seen in by_viewing(self.entries, self.options, unasked=unasked):
            yield rows, replace(self, entries=self.entries.of_rows(rows), viewing=seen, drive=drive)

    def units(self, end: int = 0) -> Array:
        """Return one unit of each column on the space's own scale, shape (n, 3)."""
        keys = self.keys[end]
        units = np.ones((len(self.entries.table.rows), 3)) / (self.drive[1] - self.drive[0])
        if self.form == "XYZ":
            units *= np.reshape(luminance_factor(self.entries, keys[1], self.viewing), (-1, 1))
        elif self.form in CHROMATIC and keys[2] in self.entries.values:
            units[:, 2] = luminance_factor(self.entries, keys[2], self.viewing)
        return units

    def points(self, end: int = 0) -> Array:
        """Return one color of each row in the coordinates of its form, shape (n, 3)."""
        entries, contrasts = self.entries, self.options.contrasts
        points = np.full((len(entries.table.rows), 3), 0.0 if contrasts else self.options.luminance)
        for i, key in enumerate(self.keys[end]):
            if key in entries.values:
                points[:, i] = entries.fractions(key) if contrasts else entries.unscaled(key)
        return (points - self.drive[0]) * self.units(end)

    def _convert(self, points: Array) -> Array:
        with warnings.catch_warnings():
            if self.form != "RGB":  # our doubts about a scale name the column
                warnings.simplefilter("ignore", UserWarning)
            return to_xyY(points, self.space, self.viewing, invalid="nan")

    def to_xyY(self, values: Array, keys: Sequence[str], what: str = "the color") -> Array:
        """Convert a point from each row, or raise an error for the first that is no real color."""
        entries = self.entries
        keys = [key for key in keys if key in entries.values]
        xyY = self._convert(values)
        for row in np.flatnonzero(np.isnan(xyY[:, 2]))[:1]:
            try:
                to_xyY(values[row], self.space, self.viewing)
            except ValueError as problem:
                columns = list(dict.fromkeys(entries.columns[key] for key in keys))
                hint = "; or put the range in each heading, as in 'R1 (0-255)' or 'R1 (-1 to 1)'"
                reason = f"{problem}{hint * (self.form == 'RGB' and self.drive == (0, 1))}"
                raise entries.table.error(entries.table.rows[row], columns, reason) from None
        if self.form != "RGB":
            entries.require_real(np.where(xyY[:, 2:] > 0, xyY, self.viewing.white_xyY), keys, what)
        return np.where((self.space == "xyY") & (xyY[:, 2:] > 0), values, xyY)  # as it was typed

    def xyY(self, end: int = 0) -> Array:
        """Return one color of each row as (x, y, Y), shape (n, 3)."""
        return self.to_xyY(self.points(end), self.keys[end])

    def jacobians(self) -> Array:
        """Return the change in (x, y, Y) for a unit of each of the first color's columns."""
        points = self.points()
        if self.form == "RGB":  # a display has no colors beyond its range
            points = points.clip(1e-5, 1 - 1e-5)
        steps = 1e-6 * np.maximum(abs(points), 0.1)
        J = np.eye(3) if self.space == "xyY" else jacobian(self._convert, points, steps)
        return J * self.units()[:, None]
