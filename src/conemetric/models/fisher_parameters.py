"""The 17 parameters of the Fisher-information metric."""

import math
from numbers import Real
from typing import NamedTuple

from conemetric.geometry.parametric import Range


class FisherParameters(NamedTuple):
    """The parameters of Menke (2026), in the order of the paper's Section 6.

    The defaults are the paper's fit, to the six decimals that its author used; the paper prints
    them rounded. Angles are in radians, and the exponents of Y assume cd/m².

    Examples
    --------
    >>> FisherParameters(eta=0).gamma
    12.854079
    """

    p_s: float = 0.596802  #: Exponent of the S compression, above 0.
    kappa_s: float = 8.616093  #: Its half-saturation constant, above 0.
    gamma: float = 12.854079  #: Sensitivity of the konio population, relative to the parvo.
    eta: float = 2.354558  #: Sensitivity of the non-cardinal population, likewise.
    theta_0: float = -2.243597  #: The non-cardinal direction at the white.
    theta_1: float = 0.993793  #: Its slope along z.
    theta_2: float = 1.508492  #: Its slope along w.
    z_max: float = 1.993487  #: Ceiling of the L − M coordinate z, above 0.
    p_z: float = 1.021526  #: Exponent of the L − M compression, above 0.
    kappa_z: float = 1.392899  #: Its half-saturation constant, above 0.
    a_P: float = 0.716583  #: Luminance exponent of the parvo population.
    a_K: float = 0.567920  #: Luminance exponent of the konio population.
    psi_0: float = 0.737806  #: Sensitivity of the magno population at 1 cd/m², above 0.
    beta_Y: float = 0.840674  #: Luminance thresholds grow as Y to this power.
    tau: float = 0.796076  #: The z² that halves the konio information; infinity turns that off.
    delta_nc: float = 10.000691  #: Boost of the non-cardinal information at S = 0, 0 or more.
    sigma_w: float = 0.011876  #: The w that halves this boost, above 0.


#: Where a fit searches. The bounds are wide, and only stop a parameter that would run off.
RANGES = {
    "p_s": Range(0.1, 3, 0.2, linear=True),
    "kappa_s": Range(0.01, 100),
    "gamma": Range(0.01, 1000),
    "eta": Range(0, 100, 1),
    "theta_0": Range(-2 * math.pi, 2 * math.pi, 1, linear=True),
    "theta_1": Range(-20, 20, 1),
    "theta_2": Range(-100, 100, 1),
    "z_max": Range(0.05, 100),
    "p_z": Range(0.3, 3, 0.2, linear=True),
    "kappa_z": Range(0.01, 100),
    "a_P": Range(-1, 2, 0.2, linear=True),
    "a_K": Range(-1, 2, 0.2, linear=True),
    "psi_0": Range(0.001, 100),
    "beta_Y": Range(-1, 2, 0.2, linear=True),
    "tau": Range(0.001, 1000),
    "delta_nc": Range(0, 100, 1),
    "sigma_w": Range(1e-4, 1),
}
_POSITIVE = {"p_s", "kappa_s", "z_max", "p_z", "kappa_z", "psi_0", "tau", "sigma_w"}
_NOT_NEGATIVE = {"gamma", "eta", "delta_nc"}


def check_parameters(parameters: FisherParameters) -> None:
    """Raise a ValueError for the first parameter that is outside its range.

    Examples
    --------
    >>> check_parameters(FisherParameters(tau=-1))
    Traceback (most recent call last):
    ValueError: tau must be above 0, not -1
    """
    for name, value in parameters._asdict().items():
        switched_off = name == "tau" and value == math.inf
        if not (isinstance(value, Real) and (math.isfinite(value) or switched_off)):
            raise ValueError(f"{name} must be a finite number, not {value!r}")
        if name in _POSITIVE and value <= 0:
            raise ValueError(f"{name} must be above 0, not {value!r}")
        if name in _NOT_NEGATIVE and value < 0:
            raise ValueError(f"{name} must be 0 or more, not {value!r}")
