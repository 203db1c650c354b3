"""The library's one way to colour-science, which keeps it and a user's settings apart.

``from conemetric._colour import colour`` stands in for ``import colour``. It costs nothing until
an attribute is read. Importing colour-science then leaves NumPy's print options as they were,
and each of its functions runs under its default settings, whatever a user has chosen.

Examples
--------
>>> with colour.domain_range_scale("1"):
...     float(colour.XYZ_to_Lab([0.9505, 1, 1.089])[0])
100.0
"""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache, wraps
from importlib import import_module
from types import ModuleType
from typing import Any

import numpy as np


@cache
def _module(name: str) -> Any:
    with np.printoptions():
        return import_module(name)


@contextmanager
def default_settings() -> Iterator[None]:
    """Put colour-science's global settings at their defaults, for a call to one of its methods.

    Its functions need no such block. A setting that is at its default is not touched.
    """
    utilities, algebra = _module("colour.utilities"), _module("colour.algebra")
    precision = _module("colour.constants").DTYPE_FLOAT_DEFAULT
    settings = (
        (utilities.get_domain_range_scale(), utilities.set_domain_range_scale, "reference"),
        (utilities.is_ndarray_copy_enabled(), utilities.set_ndarray_copy_enable, True),
        (algebra.is_spow_enabled(), algebra.set_spow_enable, True),
        (algebra.get_sdiv_mode().lower(), algebra.set_sdiv_mode, "ignore zero conversion"),
        (precision, utilities.set_default_float_dtype, np.float64),
    )
    with ExitStack() as restore:
        for chosen, choose, default in settings:
            if chosen != default:
                restore.callback(choose, chosen)
                choose(default)
        yield


def _guarded(function: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(function)
    def call(*args: Any, **kwargs: Any) -> Any:
        with default_settings():
            return function(*args, **kwargs)

    return call


class _Guard:
    """A module of colour-science. Its tables and classes are handed over as they are."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):  # doctest and inspect probe for these, and must not import it
            raise AttributeError(name)
        value = getattr(_module(self._name), name)
        if isinstance(value, ModuleType):
            return _Guard(value.__name__)
        return _guarded(value) if callable(value) and not isinstance(value, type) else value


colour = _Guard("colour")
