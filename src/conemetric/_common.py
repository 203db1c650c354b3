"""The two things that every layer needs: the array type, and look-up by name."""

from collections.abc import Mapping
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating]
T = TypeVar("T")


def look_up(table: Mapping[str, T], name: str, kind: str) -> T:
    """Return ``table[name]``, or raise a ValueError that lists the known names."""
    if not isinstance(name, str) or name not in table:
        raise ValueError(f"unknown {kind} {name!r}; the known ones are {', '.join(table)}")
    return table[name]
