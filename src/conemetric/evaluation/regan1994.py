"""The discrimination ellipses of Regan, Reffin and Mollon (1994), eye by eye.

They were measured in u′v′, under luminance noise of 7.6 to 17 cd/m². No white is on record, so
D65 and 12 cd/m² are assumed.
"""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from conemetric._colour import colour
from conemetric._common import look_up
from conemetric.colorimetry.tristimulus import with_luminance
from conemetric.colorimetry.viewing import Viewing
from conemetric.data_files import read_table
from conemetric.evaluation.probes import Dataset, EllipseProbes
from conemetric.geometry.ellipses import ellipse_to_tensor, radii
from conemetric.geometry.pullback import jacobian, pullback

if TYPE_CHECKING:
    import pandas as pd

_LABEL = "Regan et al. (1994)"
_LUMINANCE = 12.0
_KINDS = {"N": "normal", "P": "protan", "D": "deutan", "T": "tritan"}


class Eye(NamedTuple):
    """One eye of the study, with its two or three ellipses."""

    name: str  #: The observer's number, with L or R for the one who was tested in both eyes.
    diagnosis: str  #: N; the dichromats P, D, T; the anomalous PA, DA, with E for extreme.
    kind: str  #: "normal", "protan", "deutan" or "tritan".
    dataset: Dataset


def _probes(rows: "pd.DataFrame", in_uv: bool) -> EllipseProbes:
    xy = colour.Luv_uv_to_xy(rows[["u", "v"]].to_numpy())
    semi_major = rows.long_axis_uv / 2  # the table gives the whole axis
    measured = ellipse_to_tensor(semi_major, semi_major / rows.axis_ratio, rows.theta_deg)
    J = jacobian(colour.xy_to_Luv_uv, xy, step=1e-6)
    centers, tensors = with_luminance(xy, _LUMINANCE), pullback(measured, J)
    probes = EllipseProbes.from_tensors(centers, tensors, Viewing("D65"))
    if not in_uv:
        return probes
    steps = probes.directions[..., :2] @ np.linalg.inv(J).mT
    return EllipseProbes(
        centers, with_luminance(steps, 0), radii(tensors, steps), probes.viewing, tensors
    )


def _normal_observers() -> Dataset:
    table = read_table("regan1994")
    return Dataset(_LABEL, (_probes(table[table.type == "N"], in_uv=False),))


def regan_eyes(diagram: str = "uv") -> list[Eye]:
    """Return the 5 normal and 22 color-deficient eyes, each as a dataset of its own.

    Parameters
    ----------
    diagram : {"uv", "xy"}
        Where the 12 directions are evenly spread and the radii measured: in CIE 1976 u′v′, as in
        the study, or in xy, as for the other datasets. The probes' centers and tensors are in xy
        either way.

    Examples
    --------
    >>> regan_eyes()[-1]
    Eye(name='26R', diagnosis='T', kind='tritan', dataset=<dataset: ..., 36 probes at 3 centers>)
    """
    in_uv = look_up({"uv": True, "xy": False}, diagram, "diagram")
    table = read_table("regan1994")
    names = table.observer.astype(str) + table.eye.fillna("")
    return [
        Eye(
            name,
            diagnosis,
            _KINDS[diagnosis.removeprefix("E")[0]],
            Dataset(f"{_LABEL}, eye {name}", (_probes(rows, in_uv),)),
        )
        for (name, diagnosis), rows in table.groupby([names, "type"], sort=False)
    ]
