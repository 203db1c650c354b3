"""Whether the parameters of Menke (2026) minimize the paper's weighted objective."""

from conemetric.evaluation.fitting import fit
from conemetric.evaluation.objective import PAPER_WEIGHTS
from conemetric.reproduction.claim import Claim
from conemetric.reproduction.menke2026 import DATASETS, PUBLISHED


def claims() -> list[Claim]:
    """Go downhill from the published parameters, and compare with the published scores.

    Examples
    --------
    >>> claims()[0].published
    '109.85'
    """
    scores = zip(DATASETS, PUBLISHED["fisher"], strict=True)
    published = sum(PAPER_WEIGHTS[name] * score for name, score in scores)
    result = fit(PAPER_WEIGHTS, starts=1, progress=False)
    stopped = f", until {' and '.join(result.at_bounds)} met our bounds" if result.at_bounds else ""
    return [
        Claim(
            "Menke (2026)",
            "Table 1: the least value of 1.5 MacAdam + Koenderink + Wright + 0.75 Huang",
            f"{published:.2f}",
            result.objective,
            "The published value is that sum of the four printed scores, and the tolerance is the "
            f"same sum of theirs. One search went downhill from the published parameters{stopped}. "
            "The paper states no bounds or stopping rule",
            own_tolerance=0.1 * sum(PAPER_WEIGHTS.values()),
        )
    ]
