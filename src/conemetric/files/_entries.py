"""The numbers of a user's table, and the checks that ellipses and pairs share."""

import inspect
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from conemetric._common import Array
from conemetric.colorimetry.encodings import to_xyY
from conemetric.colorimetry.locus import inside_locus
from conemetric.colorimetry.validity import is_possible, why_impossible
from conemetric.colorimetry.viewing import Viewing
from conemetric.files._headings import Heading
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
    values: Mapping[str, Array]

    @classmethod
    def read(cls, table: UserTable, columns: Mapping[str, int]) -> Self:
        """Read the numbers as they are written, with no factor applied."""
        signs = {key: "%" for key, i in columns.items() if table.headings[i].unit == "%"}
        return cls(table, columns, table.numbers(columns, signs | {"theta_deg": "°"}))

    def heading(self, key: str) -> Heading:
        """Return the heading of a column."""
        return self.table.headings[self.columns[key]]

    def unscaled(self, key: str) -> Array:
        """Return small numbers without the heading's factor. × 10⁴ and (10⁻⁴) mean the same."""
        return self.values[key] / 10.0 ** abs(self.heading(key).power)

    def of_rows(self, rows: NDArray[np.integer]) -> Self:
        """Return some of the rows."""
        table = replace(self.table, rows=[self.table.rows[i] for i in rows])
        return replace(self, table=table, values={k: v[rows] for k, v in self.values.items()})

    def require(self, met: NDArray[np.bool_], keys: Sequence[str], problem: str) -> None:
        """Raise an error for the first row that fails. `problem` may show its values as {}."""
        if met.all():
            return
        first, others = int(np.argmin(met)), int((~met).sum()) - 1
        shown = problem.format(*(f"{self.values[key][first]:g}" for key in keys))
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

    def to_xyY(self, values: Array, space: str, viewing: Viewing, keys: Sequence[str]) -> Array:
        """Convert a color from each row, or raise an error for the first row that has none."""
        with warnings.catch_warnings(action="ignore", category=UserWarning):  # ours name the column
            xyY = to_xyY(values, space, viewing, invalid="nan")
        for row in np.flatnonzero(np.isnan(xyY[:, 2]))[:1]:
            try:
                to_xyY(values[row], space, viewing)
            except ValueError as problem:
                columns = [self.columns[key] for key in keys if key in self.columns]
                raise self.table.error(self.table.rows[row], columns, str(problem)) from None
        return xyY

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


def warn(table: UserTable, columns: Sequence[int], doubt: str) -> None:
    """Warn about columns of a table, at the line of the user's program that is reading it."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(f"{table.name}{table.place(columns)}: {doubt}", stacklevel=level)


def only_column(table: UserTable, key: str, ranked: Sequence[tuple[float, int]]) -> int:
    """Return the column of the lowest rank among (rank, column) pairs, unless two tie."""
    best = [column for rank, column in ranked if rank == min(ranked)[0]]
    if len(best) > 1:
        advice = "keep only one, or name them with columns= or --columns"
        raise table.error(table.header, best, f"each could be {key}; {advice}")
    return best[0]


def uv_to_xy(uv: Array) -> Array:
    """Convert CIE 1976 u′v′ to xy, along the last axis.

    Examples
    --------
    >>> uv_to_xy(np.array([4 / 19, 9 / 19])).round(4).tolist()
    [0.3333, 0.3333]
    """
    with np.errstate(all="ignore"):
        return uv * [9, 4] / (uv @ [6, -16] + 12)[..., None]
