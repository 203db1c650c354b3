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
from conemetric.evaluation.datasets import FOOT_LAMBERT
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
#: Below this, luminances look like fractions of the white's. A measured white may be just over 1.
_FRACTIONS = 1.5
_DEGREES = dict.fromkeys(["theta_deg", "direction", "elevation"], "°")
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


def _stated_range(
    table: UserTable, columns: list[int], options: Options
) -> tuple[float, float] | None:
    """Return RGB at black and at the white, if the headings or the space give them."""
    if len(units := {table.headings[i].unit for i in columns} & set(_RANGES)) > 1:
        raise table.error(table.header, list(dict.fromkeys(columns)), "give them all one range")
    return _RANGES.get(units.pop() if units else "255" if options.name == "sRGB255" else "")


@dataclass(frozen=True)
class Colors(Entries):
    """A table's numbers, and the keys of the three coordinates of each color in a row.

    A coordinate with no column is the luminance that the user gave, or a contrast of 0.
    """

    form: str
    keys: Sequence[Sequence[str]]
    options: Options
    viewing: Viewing
    drive: tuple[float, float] = (0, 1)

    @classmethod
    def read(
        cls, table: UserTable, columns: Mapping[str, int], form: str, options: Options
    ) -> Self:
        """Read the columns as written, with no factor applied. The colors' are keyed L1, L2, …."""
        if not table.rows:
            raise ValueError(f"{table.name} has a header, but no rows to read below it")
        ends = "12" if f"{FORMS[form][0]}2" in columns else "1"
        cells = [columns[f"hex{end}"] for end in ends] if form == "hex" else []
        columns = {key: i for key, i in columns.items() if i not in cells}
        signs = {key: "%" for key, i in columns.items() if table.headings[i].unit == "%"}
        values = table.numbers(columns, signs | _DEGREES)
        form, span = "RGB" if cells else form, _stated_range(table, cells, options) or (0, 1)
        keys = [[*(name + end for name in FORMS[form]), "luminance"][:3] for end in ends]
        for column, RGB in zip(cells, keys, strict=False):
            triples = []
            for row, cell in zip(table.rows, table._column(column), strict=True):
                try:
                    triples.append(_in_one_cell(cell, *span))
                except ValueError as problem:
                    raise table.error(row, [column], str(problem)) from None
            values.update(zip(RGB, np.transpose(triples), strict=True))
            columns |= dict.fromkeys(RGB, column)
        return cls(table, columns, values, form, keys, options, options.viewing)

    @property
    def space(self) -> Any:
        """The name or the display that `to_xyY` takes for the coordinates."""
        given = None if self.options.name == "sRGB255" else self.options.space
        return CHROMATIC.get(self.form) or given or ("sRGB" if self.form == "RGB" else self.form)

    def _drive(self) -> tuple[float, float]:
        """Return RGB at black and at the white, from the header, the space or the numbers."""
        keys = [key for end in self.keys for key in end]
        values = np.array([self.values[key] for key in keys])
        if stated := _stated_range(self.table, [self.columns[key] for key in keys], self.options):
            low, high = stated
        elif values.max() < 2 or (values % 1).any():
            return 0, 1
        else:
            low, high = 0, 255
            if values.max() <= 100:
                name = self.options.name or "sRGB"
                doubt = f"no value is above 100, but they are read as {name} from 0 to 255"
                self.warn(keys, f"{doubt}; head them 'R1 (0-255)' if so, or 'R1 (%)'")
        for key, column in zip(keys, values, strict=True):
            inside = (low <= column) & (column <= high)
            self.require(inside, [key], f"{{}} is not from {low} to {high}")
        return low, high

    def _check_scales(self) -> None:
        first = self.keys[0]
        given = {key: self.heading(key) for end in self.keys for key in end if key in self.values}
        if self.form in ("XYZ", "RGB") and (keys := [k for k, h in given.items() if h.power]):
            raise self.refuse(keys[:1], "take the factor out first")
        if self.space == "LMS" and (keys := [k for k, h in given.items() if h.unit == "%"]):
            raise self.refuse(keys, "cone signals in percent need the space cone-contrast")
        absolute = [key for key, h in given.items() if h.unit in ("cd/m²", "fL")]
        if self.options.contrasts and (absolute or len(given) == 1):
            problem = (
                f"a center in {self.space} is two or three contrasts; give the background's "
                "luminance in the viewing, and a column that is no contrast the meaning 'skip'"
            )
            raise self.refuse(absolute or list(given), problem)
        if self.options.contrasts and (keys := [k for k in given if self.fractions(k).max() > 5]):
            self.warn(keys, "these are read as contrasts of over 500%; add (%) if they are percent")
        if self.space == "xyY" and first[2] in given:
            _, y, Y = first
            problem = (
                "{} is read as the chromaticity y and {} as the luminance; are they exchanged? "
                "A small y heads the chromaticity, and a capital Y the luminance"
            )
            self.require((self.unscaled(y) < 1) | (self.values[Y] >= 1), [y, Y], problem)
        if self.form == "XYZ" and np.allclose(sum(self.values[k] for k in first), 1, 0, 2e-3):
            problem = "these add up to 1, as chromaticities do; skip z, and give the luminance as Y"
            raise self.refuse(first, problem)
        level = {"Lab": 0, "XYZ": 1, **dict.fromkeys(CHROMATIC, 2)}.get(self.form)
        if level is not None and first[level] in given:
            self._warn_of_fractions(list(dict.fromkeys(end[level] for end in self.keys)))

    def _warn_of_fractions(self, keys: list[str]) -> None:
        """Warn if lightnesses, or luminances with no unit or white to vouch for them, end at 1."""
        unit, top = self.heading(keys[0]).unit, max(self.values[key].max() for key in keys)
        if not 0 < top < _FRACTIONS:
            return
        white = np.min(self.values.get("Yw", self.viewing.white_luminance))
        if self.form == "Lab":
            doubt = f"no lightness is above {top:.3g}, but they are read as CIELAB's, from 0 to 100"
            self.warn(keys, doubt)
        elif unit == "%" or (not unit and white > 5):
            self.warn(
                keys,
                f"no luminance is above {top:.3g}, so they look like fractions of the white's, on "
                f"a scale from 0 to 1, but they are read as {unit or 'cd/m²'}; multiply them by "
                f"{100 if unit else white:g}, or, if they are that dim, add the unit: 'Y (cd/m2)'",
            )

    def by_white(self, *, unasked: bool = True) -> Iterator[tuple[Any, Self]]:
        """Check the scales, and yield the row numbers and the colors under each white."""
        self._check_scales()
        drive = self._drive() if self.form == "RGB" else self.drive
        for rows, seen in by_viewing(self, self.options, unasked=unasked):
            table = replace(self.table, rows=[self.table.rows[i] for i in rows])
            values = {key: column[rows] for key, column in self.values.items()}
            yield rows, replace(self, table=table, values=values, viewing=seen, drive=drive)

    def luminance_factor(self, key: str) -> Array | float:
        """Return what turns a column of luminances or tristimulus values into cd/m²."""
        heading, white = self.heading(key), self.viewing.white_luminance
        relative = white / self.values["Yw"] if "Yw" in self.values else 1
        factors = {"": relative, "%": white / 100, "fL": FOOT_LAMBERT, "cd/m²": 1}
        if heading.power or heading.unit not in factors:
            problem = "give a luminance in cd/m², in fL or in % of the white's, with no factor"
            raise self.refuse([key], problem)
        return factors[heading.unit]

    def units(self, end: int = 0) -> Array:
        """Return one unit of each column on the space's own scale, shape (n, 3)."""
        keys = self.keys[end]
        units = np.ones((len(self.table.rows), 3)) / (self.drive[1] - self.drive[0])
        if self.form == "XYZ":
            units *= np.reshape(self.luminance_factor(keys[1]), (-1, 1))
        elif self.form in CHROMATIC and keys[2] in self.values:
            units[:, 2] = self.luminance_factor(keys[2])
        return units

    def points(self, end: int = 0) -> Array:
        """Return one color of each row in the coordinates of its form, shape (n, 3)."""
        contrasts = self.options.contrasts
        points = np.full((len(self.table.rows), 3), 0.0 if contrasts else self.options.luminance)
        for i, key in enumerate(self.keys[end]):
            if key in self.values:
                points[:, i] = self.fractions(key) if contrasts else self.unscaled(key)
        return (points - self.drive[0]) * self.units(end)

    def _convert(self, points: Array) -> Array:
        with warnings.catch_warnings():
            if self.form != "RGB":  # our doubts about a scale name the column
                warnings.simplefilter("ignore", UserWarning)
            return to_xyY(points, self.space, self.viewing, invalid="nan")

    def to_xyY(self, values: Array, keys: Sequence[str], what: str = "the color") -> Array:
        """Convert a point from each row, or raise an error for the first that is no real color."""
        keys = [key for key in keys if key in self.values]
        xyY = self._convert(values)
        for row in np.flatnonzero(np.isnan(xyY[:, 2]))[:1]:
            try:
                to_xyY(values[row], self.space, self.viewing)
            except ValueError as problem:
                columns = list(dict.fromkeys(self.columns[key] for key in keys))
                hint = "; or put the range in each heading, as in 'R1 (0-255)' or 'R1 (-1 to 1)'"
                reason = f"{problem}{hint * (self.form == 'RGB' and self.drive == (0, 1))}"
                raise self.table.error(self.table.rows[row], columns, reason) from None
        if self.form != "RGB":
            self.require_real(np.where(xyY[:, 2:] > 0, xyY, self.viewing.white_xyY), keys, what)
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
