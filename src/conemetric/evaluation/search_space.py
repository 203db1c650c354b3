"""Where a fit looks for the Fisher metric's parameters, and in what coordinates."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from conemetric._common import Array, look_up
from conemetric.models.fisher import FisherMetric
from conemetric.models.fisher_parameters import FisherParameters, check_parameters

Start = FisherMetric | FisherParameters | None
Fixed = Mapping[str, float] | Iterable[str]
Bounds = Mapping[str, tuple[float, float]]
NAMES = FisherParameters._fields


class Range(NamedTuple):
    """A parameter's default bounds, and the size of one step of the search."""

    lower: float
    upper: float
    #: Near zero a step is this large. Far from zero it is a factor of e, unless `linear`.
    step: float = 1e-9
    linear: bool = False


#: The bounds are wide: they only stop a parameter that would run off without end.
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


def as_parameters(start: Start) -> FisherParameters:
    """Return checked parameters from a Fisher metric, from parameters, or the published ones.

    Examples
    --------
    >>> as_parameters(FisherMetric(eta=1)).eta
    1.0
    """
    if not isinstance(start, Start):
        raise TypeError(f"expected a Fisher metric or FisherParameters, not {start!r}")
    metric = start if isinstance(start, FisherMetric) else FisherMetric(start)
    return FisherParameters(*map(float, metric.parameters))


def _checked_bounds(name: str, pair: tuple[float, float]) -> tuple[float, float]:
    look_up(RANGES, name, "parameter")
    try:
        lower, upper = map(float, pair)
    except (TypeError, ValueError):
        raise ValueError(f"the bounds of {name} must be (lower, upper), not {pair!r}") from None
    if not -math.inf < lower < upper < math.inf:
        raise ValueError(
            f"the bounds of {name} must be finite, with lower below upper, not {pair!r}; "
            "to hold it at one value, use fixed"
        )
    try:
        check_parameters(FisherParameters(**{name: lower}))
    except ValueError as error:
        raise ValueError(f"the lower bound of {error}") from None
    return lower, upper


class SearchSpace:
    """The free parameters, in coordinates where a step of 1 is a large change for each of them.

    Parameters
    ----------
    start, fixed, bounds
        As in `conemetric.fit`.

    Attributes
    ----------
    start : FisherParameters
        With the fixed values in place, and the others moved inside their bounds.
    free : list of str
    bounds : ndarray, shape (2, len(free))
        The lower and the upper bounds, as parameter values.

    Examples
    --------
    >>> space = SearchSpace(fixed={"eta": 0})
    >>> len(space.free), space.start.eta
    (16, 0.0)
    """

    def __init__(
        self, start: Start = None, fixed: Fixed = (), bounds: Bounds | None = None
    ) -> None:
        values = as_parameters(start)._asdict()
        if not isinstance(fixed, Mapping):
            names = [fixed] if isinstance(fixed, str) else fixed
            fixed = {name: look_up(values, name, "parameter") for name in names}
        for name in fixed:
            look_up(values, name, "parameter")
        values |= fixed
        check_parameters(FisherParameters(**values))
        if not isinstance(bounds, Mapping | None):
            raise TypeError(f"bounds must map names to (lower, upper), not {bounds!r}")
        given = {name: _checked_bounds(name, pair) for name, pair in (bounds or {}).items()}
        for name, (lower, upper) in given.items():
            if name in fixed and not lower <= values[name] <= upper:
                raise ValueError(f"{name} is fixed at {values[name]}, which is outside its bounds")

        self.free = [name for name in NAMES if name not in fixed]
        limits = [given.get(name, RANGES[name][:2]) for name in self.free]
        self.bounds = np.reshape(limits, (-1, 2)).T.astype(float)
        self._columns = [NAMES.index(name) for name in self.free]
        self._steps = np.array([RANGES[name].step for name in self.free])
        self._linear = np.array([RANGES[name].linear for name in self.free], dtype=bool)
        self._base = np.array(list(values.values()), dtype=float)
        self._base[self._columns] = np.clip(self._base[self._columns], *self.bounds)
        self.start = FisherParameters(*self._base.tolist())

    @property
    def origin(self) -> Array:
        """The coordinates of `start`."""
        return self.coordinates(self._base[self._columns])

    def coordinates(self, free_values: ArrayLike) -> Array:
        """Return the coordinates of values of the free parameters, shape (..., len(free))."""
        steps = np.asarray(free_values) / self._steps
        return np.where(self._linear, steps, np.arcsinh(steps))

    def parameters(self, coordinates: Array) -> Array:
        """Return all the parameters, shape (..., 17), at coordinates (..., len(free))."""
        sets = np.tile(self._base, (*coordinates.shape[:-1], 1))
        steps = np.sinh(coordinates, out=coordinates.copy(), where=~self._linear)
        sets[..., self._columns] = steps * self._steps
        return sets

    def settle(self, coordinates: Array) -> tuple[FisherParameters, dict[str, float]]:
        """Return the parameters at one point, and those of them that are on a bound."""
        values = self.parameters(coordinates)
        gaps = abs(self.coordinates(self.bounds) - coordinates)
        near = gaps.min(axis=0) < 1e-6
        nearest = np.where(gaps[0] < gaps[1], *self.bounds)
        values[self._columns] = np.where(near, nearest, values[self._columns])
        parameters = FisherParameters(*values.tolist())
        if "theta_0" in self.free and not near[i := self.free.index("theta_0")]:
            # Half a turn gives the same metric, so report the angle that is nearest the start's.
            turns = round((parameters.theta_0 - self.start.theta_0) / math.pi)
            angle = parameters.theta_0 - turns * math.pi
            if self.bounds[0, i] < angle < self.bounds[1, i]:
                parameters = parameters._replace(theta_0=angle)
        on_bound = (name for name, is_near in zip(self.free, near, strict=True) if is_near)
        return parameters, {name: getattr(parameters, name) for name in on_bound}
