"""Color metrics from cone signals: the library of the book *From Cones to Color Metrics*.

Examples
--------
>>> import conemetric as cm
>>> round(cm.score(cm.load_metric("fisher"), cm.load_dataset("macadam1942")), 1)
23.9
"""

from conemetric.colorimetry.viewing import Viewing
from conemetric.evaluation.datasets import load_dataset
from conemetric.evaluation.scoring import score, stress
from conemetric.geometry.metric import MapMetric, Metric
from conemetric.models.registry import load_metric

__all__ = ["MapMetric", "Metric", "Viewing", "load_dataset", "load_metric", "score", "stress"]
