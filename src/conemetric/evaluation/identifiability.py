"""Which of a metric's parameters a set of data determines."""

from typing import TYPE_CHECKING

import numpy as np

from conemetric._common import Array
from conemetric.evaluation.objective import Objective, Weights
from conemetric.evaluation.search_space import Fixed, SearchSpace, Start, as_parameters
from conemetric.evaluation.uncertainty import LEAST_CENTERS

if TYPE_CHECKING:
    import pandas as pd

#: An effect below this, in STRESS units for a step, is the rounding error of the derivative.
NO_EFFECT = 1e-6
_UNSEEN = 1e-3  # the same once the other parameters have adjusted
_REACH = 3  # how many steps a parameter may be off, where the data say nothing
_STEP = 1e-4
# Off a fast path the tensor may be a numerical derivative, whose own error needs more room.
_COARSE_STEP, _COARSE_NO_EFFECT = 3e-3, 3e-4


def _derivatives(objective: Objective, space: SearchSpace, point: Array) -> Array:
    """Return the change of every residual, shape (probes, free), for a step of each parameter."""
    step, least = (_STEP, NO_EFFECT) if objective.batched else (_COARSE_STEP, _COARSE_NO_EFFECT)
    shifts = step * np.eye(len(point))
    errors = objective.residuals(space.parameters(point + np.array([shifts, -shifts])))
    shares = np.sqrt(objective.weights / objective.weights.sum())
    ahead, behind = np.concatenate([s * e for s, e in zip(shares, errors, strict=True)], axis=-1)
    # At the edge of a model's domain, one of the two sides has no value.
    if not np.isfinite(ahead + behind).all():
        here = np.concatenate(objective.residuals(space.parameters(point)))
        here *= shares.repeat([part.shape[-1] for part in errors])
        ahead = np.where(np.isfinite(ahead), ahead, 2 * here - behind)
        behind = np.where(np.isfinite(behind), behind, 2 * here - ahead)
    J = (ahead - behind).T / (2 * step)
    J[:, np.linalg.norm(J, axis=0) < least] = 0
    return J


def without_effect(objective: Objective, space: SearchSpace) -> list[str]:
    """Return the free parameters that change no prediction, wherever the other free ones are.

    Examples
    --------
    >>> without_effect(Objective({"macadam1942": 1}), SearchSpace())
    ['psi_0', 'beta_Y']
    """
    if not space.free:
        return []
    # A start may have a mechanism switched off, so look at a point where none is by accident.
    generic = np.clip([getattr(space.metric.defaults, name) for name in space.free], *space.bounds)
    point = 0.9 * space.coordinates(generic) + 0.1 * space.coordinates(space.bounds).mean(axis=0)
    effects = np.linalg.norm(_derivatives(objective, space, point), axis=0)
    return [name for name, effect in zip(space.free, effects, strict=True) if effect == 0]


def _linearized(
    weights: Weights | Objective, metric: Start, fixed: Fixed
) -> tuple[Objective, SearchSpace, Array]:
    """Return the objective, the free parameters, and the derivatives at the metric's values."""
    if isinstance(weights, Objective):
        metric = weights.metric if metric is None else metric
        weights = dict(zip(weights.datasets, weights.weights.tolist(), strict=True))
    objective = Objective(weights, metric)
    values, ranges = as_parameters(metric)._asdict(), objective.metric.ranges
    free = SearchSpace(metric, fixed)
    held = {name: getattr(free.start, name) for name in values if name not in free.free}
    held |= {name: values[name] for name in free.free if np.isinf(values[name])}
    # Widen the bounds, so that a value outside the default ones is not moved.
    wide = {
        name: (min(value, ranges[name].lower), max(value, ranges[name].upper))
        for name, value in values.items()
        if name not in held
    }
    space = SearchSpace(metric, held, wide)
    J = _derivatives(objective, space, space.origin) if space.free else np.empty((0, 0))
    return objective, space, J


def _effects(space: SearchSpace, J: Array) -> "pd.DataFrame":
    import pandas as pd

    rows, J = {}, np.linalg.qr(J).R  # far fewer rows, with the same lengths and angles
    for i, name in enumerate(space.free):
        own, others = J[:, i], np.delete(J, i, axis=1)
        left = own - others @ np.linalg.lstsq(others, own, rcond=1e-9)[0]
        rows[name] = np.linalg.norm(own), np.linalg.norm(left)
    return pd.DataFrame.from_dict(rows, orient="index", columns=["alone", "compensated"])


def _half_widths(objective: Objective, space: SearchSpace, J: Array) -> Array:
    """Return half of each free parameter's 95% interval, in the coordinates of the search.

    This is the jackknife over centers. One Gauss–Newton step stands in for the fit without each.
    """
    from scipy.special import stdtrit

    errors = objective.residuals(space.parameters(space.origin))
    shares = objective.weights / objective.weights.sum()
    slopes, curvatures = [], []
    rows_of = np.split(J, np.cumsum([len(e) for e in errors])[:-1]) if space.free else []
    for dataset, share, e, rows in zip(objective.datasets, shares, errors, rows_of, strict=False):
        # In a sum of norms, each dataset counts by its weight over its STRESS.
        stress, center = max(np.linalg.norm(e), NO_EFFECT), dataset.center_index
        for mine in np.split(np.argsort(center), np.cumsum(np.bincount(center))[:-1]):
            slopes.append(np.sqrt(share) * e[mine] @ rows[mine] / stress)
            curvatures.append(rows[mine].T @ rows[mine] / stress)
    # Each center has errors of its own, so with few centers the fit can absorb them all.
    if (n := len(slopes)) < LEAST_CENTERS or not np.isfinite(J).all():
        return np.full(len(space.free), np.inf)
    # A line cannot be followed far. So a direction that the data hardly see is held back, as by
    # a prior of a few steps, and what is left of that prior is added to the variance.
    restraint = shares @ [np.linalg.norm(e) + NO_EFFECT for e in errors] / (n * _REACH**2)
    total = np.sum(curvatures, axis=0) + restraint * np.eye(len(space.free))
    shifts = np.linalg.solve(total - curvatures, np.array(slopes)[..., None])[..., 0]
    unresolved = np.sum((_REACH * restraint * np.linalg.inv(total)) ** 2, axis=0)
    unresolved[unresolved > (_REACH / 3) ** 2] = np.inf  # the interval would be the prior's own
    return stdtrit(n - 1, 0.975) * np.sqrt((n - 1) * shifts.var(axis=0) + unresolved)


def parameter_effects(
    weights: Weights | Objective, metric: Start = None, fixed: Fixed = ()
) -> "pd.DataFrame":
    """Return how far one step of each parameter moves the predictions, to first order.

    The metric's ``ranges`` set the steps. In the Fisher metric a step is a factor of e for a gain
    or a constant, 0.2 for an exponent and one radian for theta_0. For eta, theta_1, theta_2 and
    delta_nc it is 1 near zero, and a factor of e far off.

    Parameters
    ----------
    weights : mapping
        As in `conemetric.fit`.
    metric : ParametricMetric, optional
        The model and where to look, usually a fit's result. The default is the Fisher metric.
    fixed : mapping or list of str
        Parameters that may not move, as in `conemetric.fit`. An infinite one is held too.

    Returns
    -------
    DataFrame
        A row for each free parameter. "alone" is the change when no other parameter moves, and
        "compensated" is what is left when the others move to undo it. Both are in STRESS units
        (percent of the data's size), as a weighted root mean square over the datasets.

    Examples
    --------
    >>> parameter_effects({"macadam1942": 1}).loc["psi_0"].tolist()
    [0.0, 0.0]
    """
    _, space, J = _linearized(weights, metric, fixed)
    return _effects(space, J)


def undetermined(
    weights: Weights | Objective,
    metric: Start = None,
    fixed: Fixed = (),
    tolerance: float = _UNSEEN,
) -> list[str]:
    """Return the parameters that the data leave undetermined.

    These change no prediction, or the other parameters can undo whatever they change.

    Parameters
    ----------
    weights, metric, fixed
        As in `parameter_effects`.
    tolerance : float
        The least compensated effect, in STRESS units, that counts. The default finds what the data
        cannot see at all. A tolerance of 1 also finds what they see only weakly.

    Examples
    --------
    >>> undetermined({"macadam1942": 1, "huang2012": 1})
    ['psi_0', 'beta_Y']
    """
    effects = parameter_effects(weights, metric, fixed)
    return list(effects.index[effects.compensated < tolerance])
