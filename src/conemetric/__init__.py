"""Color metrics from cone signals: the library of the book *From Cones to Color Metrics*.

Examples
--------
>>> import conemetric as cm
>>> round(cm.score(cm.load_metric("fisher"), cm.load_dataset("macadam1942")), 1)
23.9
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from conemetric._moves import MovedModules
from conemetric.colorimetry.viewing import Viewing
from conemetric.evaluation.datasets import load_dataset
from conemetric.evaluation.scoring import score, stress
from conemetric.geometry.metric import FormulaMetric, MapMetric, Metric
from conemetric.geometry.parametric import ParametricMap, ParametricMetric
from conemetric.models.registry import load_metric

if TYPE_CHECKING:
    from conemetric.colorimetry.encodings import to_xyY
    from conemetric.evaluation.cross_validation import cross_validate
    from conemetric.evaluation.fitting import fit
    from conemetric.files.ellipses import read_ellipses
    from conemetric.files.pairs import read_pairs
    from conemetric.geometry.distance import distance
    from conemetric.models.deficiency import deficient
    from conemetric.tools.difference import difference

__all__ = [
    "FormulaMetric",
    "MapMetric",
    "Metric",
    "ParametricMap",
    "ParametricMetric",
    "Viewing",
    "cross_validate",
    "deficient",
    "difference",
    "distance",
    "fit",
    "load_dataset",
    "load_metric",
    "read_ellipses",
    "read_pairs",
    "score",
    "stress",
    "to_xyY",
]

# These bring in SciPy or pandas, or take long to load, so they are imported at first use.
_LAZY = {
    "cross_validate": "evaluation.cross_validation",
    "deficient": "models.deficiency",
    "difference": "tools.difference",
    "distance": "geometry.distance",
    "fit": "evaluation.fitting",
    "read_ellipses": "files.ellipses",
    "read_pairs": "files.pairs",
    "to_xyY": "colorimetry.encodings",
}

sys.meta_path.append(MovedModules())


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_LAZY[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *_LAZY})
