"""One Newton step for a batch of chains, kept among the real colors."""

from functools import cache

import numpy as np
from scipy.linalg.lapack import dpbtrf, dpbtrs
from scipy.spatial import ConvexHull

from conemetric._common import Array
from conemetric.colorimetry.locus import spectrum_locus
from conemetric.colorimetry.tristimulus import SMITH_POKORNY
from conemetric.geometry.path_energy import Blocks, Expansion

#: The most that one step may change a node's log Y.
_LOG_Y_REACH = 2.0
#: How many edges of the region each node heeds, near where it is and near where it is heading.
_NEAREST = 4
_CENTER = np.array([1 / 3, 1 / 3])


@cache
def _edges() -> tuple[Array, Array]:
    """Return the real chromaticities as half-planes, normals @ (x, y) <= limits."""
    hull = ConvexHull(spectrum_locus(np.arange(360, 831)), qhull_options="C-1e-6").equations
    # The edges of the possible colors matter only to a path that starts outside the locus.
    X, Y, Z = SMITH_POKORNY.T
    cones = -np.column_stack([X - Z, Y - Z, Z]) / np.hypot(X - Z, Y - Z)[:, None]
    cones[:2, 2] += 1e-4
    edges = np.unique(np.vstack([hull, cones]), axis=0)
    return edges[:, :2], -edges[:, 2]


def _limits(chain: Array) -> Array:
    """Return each pair's limits, moved out where they would exclude one of its two colors."""
    normals, limits = _edges()
    return np.maximum(limits, np.max(chain[:, [0, -1], :2] @ normals.T, axis=1))[:, None]


def pull_inside(chain: Array) -> Array:
    """Move any inner node that has left the real colors back to their edge, toward white."""
    normals, _ = _edges()
    offset = chain[:, 1:-1, :2] - _CENTER
    excess = np.max(offset @ normals.T / (_limits(chain) - normals @ _CENTER), axis=-1)
    inside = chain.copy()
    inside[:, 1:-1, :2] -= offset * (1 - 1 / np.maximum(excess, 1))[..., None]
    return inside


def _banded(blocks: Blocks) -> Array:
    """Pack each column, from the diagonal down, as LAPACK stores a band."""
    pairs, nodes, free, _ = blocks.diagonal.shape
    columns = np.zeros((pairs, nodes, 3 * free, free))
    columns[:, :, :free] = blocks.diagonal
    columns[:, :-1, free : 2 * free] = blocks.below
    column = np.arange(free)[:, None]
    return columns[:, :, column + np.arange(2 * free), column]


def _solve(band: Array, right: Array, stiffness: Array) -> Array:
    """Solve every pair's system, as one banded matrix.

    Far from a minimum a Hessian may not be positive definite. That pair's `band` is then moved
    toward its `stiffness`, in place, until it is. A pair for which that fails gets NaN.
    """
    width, size = band.shape[-1], right[0].size
    solution = np.full(right.shape, np.nan)
    first, attempts = 0, 0
    while first < len(band):
        factor, failed_at = dpbtrf(band[first:].reshape(-1, width).T, lower=1)
        done = (failed_at - 1) // size if failed_at else len(band) - first
        if done:
            batch = slice(first, first + done)
            values, _ = dpbtrs(factor[:, : done * size], right[batch].ravel(), lower=1)
            solution[batch] = values.reshape(right[batch].shape)
            first, attempts = first + done, 0
        if failed_at and attempts < 24:
            band[first] = (band[first] + stiffness[first]) / 2
            attempts += 1
        elif failed_at:
            first, attempts = first + 1, 0
    return solution


def _solve_within(band: Array, gradient: Array, stiffness: Array, A: Array, room: Array) -> Array:
    """Minimize the quadratic model subject to A @ step <= room at each node.

    This is a primal–dual interior-point method. Each limit has a slack and a push, both kept
    positive, and their product is driven to zero: a limit either has room or does not push.
    """
    step = np.zeros(gradient.shape)
    slack = np.maximum(room, 1e-3)
    push = 1e-4 / slack
    unsolved = np.ones(len(step))
    for _ in range(50):
        gap = np.mean(slack * push, axis=(1, 2))
        if not (i := np.flatnonzero((gap * room[0].size > 1e-9) | (unsolved > 1e-6))).size:
            break
        a, s, p = A[i], slack[i], push[i]
        target = np.maximum(0.1 * gap[i], 1e-10 / room[0].size)[:, None, None]
        blocks = (a.mT * (p / s)[..., None, :]) @ a
        walls = _banded(Blocks(blocks, np.zeros_like(blocks[:, 1:])))
        pull = np.einsum("...e,...ek->...k", p + (target - p * room[i]) / s, a)
        proposal = np.nan_to_num(_solve(band[i] + walls, -gradient[i] - pull, stiffness[i] + walls))
        ds = room[i] - np.einsum("...ek,...k->...e", a, proposal) - s
        dp = (target - p * (s + ds)) / s
        shrinking = np.max(np.maximum(-ds / s, -dp / p), axis=(1, 2), keepdims=True)
        share = 0.99 / np.maximum(shrinking, 0.99)
        step[i] += share * (proposal - step[i])
        slack[i], push[i] = s + share * ds, p + share * dp
        unsolved[i] *= 1 - share[:, 0, 0]
    return np.where(unsolved[:, None, None] < 1e-3, step, np.nan)


def newton_step(chain: Array, model: Expansion, energy: Array) -> Array:
    """Return the move of the inner nodes that minimizes the energy's quadratic model.

    The result has shape (pairs, inner nodes, free), and is NaN for a pair that has no such move.
    """
    free = model.gradient.shape[-1]
    gradient = model.gradient / energy[:, None, None]
    band, stiffness = (_banded(blocks) / energy[:, None, None, None] for blocks in model[1:])
    # A trace of extra stiffness keeps a direction that the metric cannot see from running off.
    ridge = 1e-10 * stiffness[..., 0] + 1e-14
    band[..., 0] += ridge
    stiffness[..., 0] += ridge
    step = np.full(gradient.shape, np.nan)
    usable = np.isfinite(band).all(axis=(1, 2, 3)) & np.isfinite(gradient).all(axis=(1, 2))
    if not usable.any():
        return step
    chain, gradient = chain[usable], gradient[usable]
    band, stiffness = band[usable], stiffness[usable]
    move = _solve(band, -gradient, stiffness)

    normals, _ = _edges()
    limits, xy = _limits(chain), chain[:, 1:-1, :2]
    room_after = limits - (xy + move[..., :2]) @ normals.T
    too_far = np.any(abs(move[..., 2:]) > _LOG_Y_REACH, axis=(1, 2))
    if (i := np.flatnonzero(too_far | (room_after.min(axis=(1, 2)) < -1e-14))).size:
        room = np.maximum(limits[i] - xy[i] @ normals.T, 0)
        nearest = [np.argpartition(r, _NEAREST)[..., :_NEAREST] for r in (room, room_after[i])]
        edges = np.concatenate(nearest, axis=-1)
        A = np.zeros((*edges.shape[:2], edges.shape[2] + 2, 3))
        A[..., :-2, :2], A[..., -2:, 2] = normals[edges], [1, -1]
        heeded = np.full(A.shape[:-1], _LOG_Y_REACH)
        heeded[..., :-2] = np.take_along_axis(room, edges, axis=-1)
        move[i] = _solve_within(band[i], gradient[i], stiffness[i], A[..., :free], heeded)
    step[usable] = move
    return step
