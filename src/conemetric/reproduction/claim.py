"""One checkable claim of a paper, and its verdict."""

import math
from dataclasses import dataclass
from decimal import Decimal

REPRODUCED, DIFFERS, UNCHECKED = "reproduced", "differs", "cannot be checked"


@dataclass(frozen=True)
class Claim:
    """A published number beside the one that we compute.

    Attributes
    ----------
    source : str
        The paper, as "Author (year)".
    claim : str
        Where in the paper, and what.
    published : str or None
        The number with the digits that the paper prints. None where it prints no single number.
    computed : float or None
        None if the claim cannot be checked.
    reason : str
        Why it cannot be checked, what is known about a difference, or why it has its own
        tolerance.
    own_tolerance : float, optional
        Replaces the usual tolerance of one unit in the last printed digit.

    Examples
    --------
    >>> Claim("Menke (2026)", "Table 1: STRESS on MacAdam", "23.9", 23.91).verdict
    'reproduced'
    """

    source: str
    claim: str
    published: str | None
    computed: float | None
    reason: str = ""
    own_tolerance: float | None = None

    def __post_init__(self) -> None:
        if self.computed is not None and not (self.published and math.isfinite(self.computed)):
            raise ValueError(f"{self.claim!r} needs a published value and a finite computed one")
        if (self.computed is None or self.own_tolerance is not None) and not self.reason:
            raise ValueError(f"{self.claim!r} is unchecked or has its own tolerance: say why")

    @property
    def tolerance(self) -> float | None:
        """The largest gap that counts as agreement, or None for an unchecked claim."""
        if self.computed is None or self.published is None:
            return None
        if self.own_tolerance is not None:
            return self.own_tolerance
        return 10.0 ** int(Decimal(self.published).as_tuple().exponent)

    @property
    def verdict(self) -> str:
        """One of "reproduced", "differs" and "cannot be checked"."""
        if self.computed is None or self.published is None or self.tolerance is None:
            return UNCHECKED
        gap = abs(self.computed - float(self.published))
        return REPRODUCED if gap <= self.tolerance else DIFFERS
