"""The few things that every layer needs: the array type, look-up by name, and the data folder."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import pandas as pd

Array = NDArray[np.floating]
T = TypeVar("T")


def look_up(table: Mapping[str, T], name: str, kind: str) -> T:
    """Return ``table[name]``, or raise a ValueError that lists the known names."""
    if not isinstance(name, str) or name not in table:
        raise ValueError(f"unknown {kind} {name!r}; the known ones are {', '.join(table)}")
    return table[name]


def data_path(filename: str) -> Path:
    """Return the path of a file of ``data/``: inside a wheel, or at the root of a checkout."""
    package = Path(__file__).resolve().parent
    folder = package / "data"
    return (folder if folder.is_dir() else package.parents[1] / "data") / filename


def read_table(name: str) -> "pd.DataFrame":
    """Read the published table ``data/<name>.csv`` as it is printed."""
    import pandas as pd

    return pd.read_csv(data_path(f"{name}.csv"))
