"""The numbers of a user's table, and the checks that every kind of table shares."""

import inspect
import re
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from conemetric._common import Array
from conemetric.colorimetry.locus import inside_locus
from conemetric.colorimetry.validity import is_possible, why_impossible
from conemetric.files._headings import Heading
from conemetric.files.cells import quoted
from conemetric.files.tables import UserTable

#: How far outside the CIE 1931 locus a color may lie, to allow for rounding and for 10° data.
LOCUS_ALLOWANCE = 0.02
#: A polygon inside the locus, counterclockwise. Colors in it need no color-matching table.
SURELY_REAL = np.array([(0.17, 0.02), (0.72, 0.275), (0.1, 0.81), (0.02, 0.52), (0.1, 0.13)])
_ANGLES = ("theta_deg", "direction", "elevation")


@dataclass(frozen=True)
class Entries:
    """A table, the position of each column to read, and its numbers, under the same keys."""

    table: UserTable
    columns: Mapping[str, int]
    values: Mapping[str, Any]

    @classmethod
    def read(cls, table: UserTable, columns: Mapping[str, int]) -> Self:
        """Read the numbers as they are written, with no factor applied."""
        if not table.rows:
            raise ValueError(f"{table.name} has a header, but no rows to read below it")
        signs = {key: "%" for key, i in columns.items() if table.headings[i].unit == "%"}
        return cls(table, columns, table.numbers(columns, signs | dict.fromkeys(_ANGLES, "°")))

    def heading(self, key: str) -> Heading:
        """Return the heading of a column."""
        return self.table.headings[self.columns[key]]

    def unscaled(self, key: str) -> Array:
        """Return small numbers without the heading's factor. × 10⁴ and (10⁻⁴) mean the same."""
        return self.values[key] / 10.0 ** abs(self.heading(key).power)

    def fractions(self, key: str) -> Array:
        """Return `unscaled` numbers, divided by 100 if they are in percent."""
        return self.unscaled(key) / (100 if self.heading(key).unit == "%" else 1)

    def degrees(self, key: str) -> Array:
        """Return angles, which are in degrees unless their heading says radians."""
        angles = self.unscaled(key)
        if self.heading(key).unit == "rad":
            problem = "{} is not an angle from -2 pi to 2 pi; if it is in degrees, name it so"
            self.require(abs(angles) <= 6.3, [key], problem)
            return np.degrees(angles)
        self.require(abs(angles) <= 360, [key], "{} is not an angle from -360 to 360 degrees")
        if abs(angles).max() <= 2 * np.pi and (angles % 1).any():
            doubt = "every angle is within 2 pi of zero; they are read as degrees, so name the"
            self.warn([key], f"{doubt} column {key.removesuffix('_deg')}_rad if they are radians")
        return angles

    def of_rows(self, rows: NDArray[np.integer]) -> Self:
        """Return some of the rows."""
        table = replace(self.table, rows=[self.table.rows[i] for i in rows])
        return replace(self, table=table, values={k: v[rows] for k, v in self.values.items()})

    def require(self, met: NDArray[np.bool_], keys: Sequence[str], problem: str) -> None:
        """Raise an error for the first row that fails. `problem` may show its values as {}."""
        if met.all():
            return
        first, others = int(np.argmin(met)), int((~met).sum()) - 1
        shown = problem.format(*(_shown(self.values[key][first]) for key in keys))
        more = f" ({others} more row{'s' * (others > 1)} to check)" if others else ""
        columns = [self.columns[key] for key in keys]
        raise self.table.error(self.table.rows[first], columns, shown + more)

    def require_in_order(self, y: str, Y: str) -> None:
        """Raise an error if a chromaticity and a luminance have each other's heading."""
        problem = (
            "{} is read as the chromaticity y and {} as the luminance; are they exchanged? "
            "A small y heads the chromaticity, and a capital Y the luminance"
        )
        self.require((self.unscaled(y) < 1) | (self.values[Y] >= 1), [y, Y], problem)

    def warn(self, keys: Sequence[str], doubt: str) -> None:
        """Warn about whole columns."""
        warn(self.table, [self.columns[key] for key in keys], doubt)

    def refuse(self, keys: Sequence[str], problem: str) -> ValueError:
        """Return an error about whole columns."""
        return self.table.error(self.table.header, [self.columns[key] for key in keys], problem)

    def require_real(self, xyY: Array, keys: Sequence[str], what: str) -> None:
        """Raise an error for the first color that no light has."""
        start = f"{what} ({', '.join(['{}'] * len(keys))}) is an impossible color"
        possible = is_possible(xyY)
        self.require(possible, keys, f"{start}: {why_impossible(xyY[np.argmin(possible)])}")
        sides = np.roll(SURELY_REAL, -1, axis=0) - SURELY_REAL
        offsets = xyY[:, None, :2] - SURELY_REAL
        real = (sides[:, 0] * offsets[..., 1] >= sides[:, 1] * offsets[..., 0]).all(axis=1)
        if not real.all():
            real[~real] = inside_locus(xyY[~real, :2], margin=-LOCUS_ALLOWANCE)
        self.require(real & (xyY[:, 0] >= 0), keys, f"{start}: it is outside the spectrum locus")


def _shown(value: object) -> str:
    return quoted(value) if isinstance(value, str) else f"{value:g}"


def warn(table: UserTable, columns: Sequence[int], doubt: str) -> None:
    """Warn about columns of a table, at the line of the user's program that is reading it."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(f"{table.name}{table.place(columns)}: {doubt}", stacklevel=level)


def named(table: UserTable, patterns: Mapping[str, str]) -> dict[str, int]:
    """Return the column of each key whose pattern a heading matches. A renamed column wins."""
    found = {
        key: [
            (-(column in table.given), column)
            for column, h in enumerate(table.headings)
            if re.fullmatch(pattern, h.name.lower())
        ]
        for key, pattern in patterns.items()
    }
    return {key: only_column(table, key, ranked) for key, ranked in found.items() if ranked}


def only_column(table: UserTable, key: str, ranked: Sequence[tuple[float, int]]) -> int:
    """Return the column of the lowest rank among (rank, column) pairs, unless two tie."""
    best = [column for rank, column in ranked if rank == min(ranked)[0]]
    if len(best) > 1:
        advice = "keep only one, or name them with columns= or --columns"
        raise table.error(table.header, best, f"each could be {key}; {advice}")
    return best[0]
