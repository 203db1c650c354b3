"""The numbers of a user's table, and the checks that every kind of table shares."""

import inspect
import re
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from conemetric._common import Array, several
from conemetric.colorimetry.locus import inside_locus
from conemetric.colorimetry.validity import is_possible, why_impossible
from conemetric.files._headings import Heading
from conemetric.files.cells import quoted
from conemetric.files.tables import UserTable

#: How far outside the CIE 1931 locus a color may lie, to allow for rounding and for 10° data.
LOCUS_ALLOWANCE = 0.02
#: A polygon inside the locus, counterclockwise. Colors in it need no color-matching table.
SURELY_REAL = np.array([(0.17, 0.02), (0.72, 0.275), (0.1, 0.81), (0.02, 0.52), (0.1, 0.13)])


@dataclass(frozen=True)
class Entries:
    """A table, the position of each column to read, and its numbers, under the same keys."""

    table: UserTable
    columns: Mapping[str, int]
    values: Mapping[str, Any]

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

    def require(self, met: NDArray[np.bool_], keys: Sequence[str], problem: str) -> None:
        """Raise an error for the first row that fails. `problem` may show its values as {}."""
        if met.all():
            return
        first, others = int(np.argmin(met)), int((~met).sum()) - 1
        shown = problem.format(*(_shown(self.values[key][first]) for key in keys))
        more = f" ({others} more row{'s' * (others > 1)} to check)" if others else ""
        columns = [self.columns[key] for key in keys]
        raise self.table.error(self.table.rows[first], columns, shown + more)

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


def incomplete(table: UserTable, lack: str, expected: str, example: str) -> ValueError:
    """Return the error for a header that has some `lack`, or for a table with no header at all."""
    names = example.split()
    advice = (
        f"name the columns in order, as in columns={names} or --columns {','.join(names)}, "
        f"or rename some, as in columns={{'mine': {names[-1]!r}}} or --columns mine={names[-1]}"
    )
    header = table.listed_header()
    if lack:
        return table.error(table.header, [], f"{lack} among {header}; {expected}; {advice}")
    start = f"{table.name} has no header: it begins with {header}"
    return ValueError(f"{start}, and {expected}; {advice}")


def named(table: UserTable, patterns: Mapping[str, str | Sequence[str]]) -> dict[str, int]:
    """Return the column of each key that has one. Of a key's several patterns, the first wins."""
    found = {
        key: [
            (rank, column)
            for rank, pattern in enumerate(several(patterns[key]))
            for column, h in enumerate(table.headings)
            if re.fullmatch(pattern, h.name.lower())
        ]
        for key in patterns
    }
    return {key: only_column(table, key, ranked) for key, ranked in found.items() if ranked}


def only_column(table: UserTable, key: str, ranked: Sequence[tuple[float, int]]) -> int:
    """Choose among (rank, column) pairs: a renamed column, or else the lowest rank. Refuse ties."""
    ranked = [pair for pair in ranked if pair[1] in table.given] or ranked
    best = [column for rank, column in ranked if rank == min(ranked)[0]]
    if len(best) > 1:
        advice = "keep only one, or name them with columns= or --columns"
        raise table.error(table.header, best, f"each could be {key}; {advice}")
    return best[0]
