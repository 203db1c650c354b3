"""The two things that every layer needs: the array type, and look-up by name."""

from collections.abc import Mapping
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating]
T = TypeVar("T")


def look_up(table: Mapping[str, T], name: str, kind: str) -> T:
    """Return ``table[name]`` in any letter case, or raise a ValueError that lists the names."""
    if isinstance(name, str):
        keys = [name] if name in table else [k for k in table if k.casefold() == name.casefold()]
        if len(keys) == 1:
            return table[keys[0]]
    raise ValueError(f"unknown {kind} {name!r}; the known ones are {', '.join(table)}")
