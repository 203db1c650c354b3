"""The energy of a chain of colors, with the derivatives that Newton's method needs.

A chain is an array of shape (pairs, nodes, 3) that holds x, y and log Y. Its energy is the sum of
its links' squared lengths, which is least when the chain is shortest and its links are equal.
"""

from typing import NamedTuple

import numpy as np

from conemetric._common import Array
from conemetric.geometry.chart import Chart

#: Differences in (x, y, log Y) look toward smaller x and y, where the S signal is never negative.
_NUDGE = np.array([-1e-7, -1e-7, 1e-6])
#: The tensor is differentiated over this fraction of each coordinate's size.
_REACH = 2e-4


class Blocks(NamedTuple):
    """A symmetric matrix in which each inner node is tied only to its two neighbors."""

    diagonal: Array  #: Shape (pairs, inner nodes, free, free).
    below: Array  #: Shape (pairs, inner nodes − 1, free, free).


class Expansion(NamedTuple):
    """The energy's derivatives by the inner nodes."""

    gradient: Array  #: Shape (pairs, inner nodes, free).
    hessian: Blocks
    stiffness: Blocks  #: The Hessian if the tensor were constant. It is never indefinite.


def to_colors(nodes: Array) -> Array:
    """Turn (x, y, log Y) into (x, y, Y)."""
    return np.concatenate([nodes[..., :2], np.exp(nodes[..., 2:])], axis=-1)


def to_nodes(xyY: Array) -> Array:
    """Turn (x, y, Y) into (x, y, log Y)."""
    return np.concatenate([xyY[..., :2], np.log(xyY[..., 2:])], axis=-1)


def locate(chart: Chart, nodes: Array) -> Array:
    """Return the chart's points, shape (..., k), for nodes of shape (..., 3)."""
    points = np.asarray(chart.coordinates(to_colors(nodes).reshape(-1, 3)), dtype=float)
    return points.reshape(*nodes.shape[:-1], -1)


def squared_links(chart: Chart, chain: Array) -> Array:
    """Return each link's squared length, shape (pairs, nodes − 1)."""
    points = locate(chart, chain)
    return chart.squared_lengths(points[:, :-1], points[:, 1:])


def _tensor_derivatives(chart: Chart, middle: Array, d: Array) -> tuple[Array, Array, Array]:
    """Return G, the matrix B whose columns are (∂ₖG)d, and the matrix C of dᵀ(∂ⱼ∂ₖG)d."""
    if chart.tensor is None:
        G = chart.tensors(middle)
        return G, np.zeros(G.shape), np.zeros(G.shape)
    h = _REACH * (abs(middle) + 0.01 * np.linalg.norm(middle, axis=-1, keepdims=True))
    # Forward differences only: adding to a cone signal always gives a possible color.
    j, k = np.triu_indices(3)
    shifts = np.vstack([np.zeros(3), np.eye(3), np.eye(3)[j] + np.eye(3)[k]])
    G = chart.tensors(middle + shifts[:, None, None] * h)
    Gd = np.einsum("...ij,...j->...i", G, d)
    q = np.einsum("...i,...i->...", Gd, d)
    slopes = 2 * Gd[1:4] - 1.5 * Gd[0] - 0.5 * Gd[4:][j == k]
    C = np.empty(G[0].shape)
    C[..., j, k] = C[..., k, j] = np.moveaxis(q[4:] - q[1 + j] - q[1 + k] + q[0], 0, -1)
    across = h[..., None, :]
    return G[0], np.moveaxis(slopes, 0, -1) / across, C / (across * across.mT)


def expand(chart: Chart, chain: Array, free: int) -> Expansion:
    """Differentiate the energy by the first `free` coordinates of each inner node.

    A link with middle m and step d adds dᵀG(m)d. That is differentiated in the chart, and pulled
    back to (x, y, log Y) with each node's Jacobian.
    """
    points = locate(chart, chain)
    nudged = locate(chart, chain[:, 1:-1, None] + np.diag(_NUDGE)[:free])
    J = (nudged - points[:, 1:-1, None]).mT / _NUDGE[:free]
    d = np.diff(points, axis=1)
    G, B, C = _tensor_derivatives(chart, points[:, :-1] + d / 2, d)

    by_step = 2 * np.einsum("...ij,...j->...i", G, d)
    by_middle = np.einsum("...i,...ik->...k", d, B)
    # An inner node ends the link before it and starts the link after it.
    force = (by_middle / 2 + by_step)[:, :-1] + (by_middle / 2 - by_step)[:, 1:]

    def pulled_back(at_end: Array, at_start: Array, between: Array) -> Blocks:
        return Blocks(
            J.mT @ (at_end[:, :-1] + at_start[:, 1:]) @ J,
            J[:, 1:].mT @ between[:, 1:-1] @ J[:, :-1],
        )

    even, odd = B + B.mT, B - B.mT
    return Expansion(
        np.einsum("...i,...ik->...k", force, J),
        pulled_back(2 * G + even + C / 4, 2 * G - even + C / 4, odd - 2 * G + C / 4),
        pulled_back(2 * G, 2 * G, -2 * G),
    )


def respace(chart: Chart, chain: Array, links: int) -> Array:
    """Return a chain of `links` nearly equal links, whose nodes lie on the given chain."""
    points = locate(chart, chain)
    lengths = np.sqrt(chart.squared_lengths(points[:, :-1], points[:, 1:]))
    reached = np.cumsum(lengths, axis=1)
    wanted = reached[:, -1:] * np.arange(1, links) / links
    link = np.sum(reached[:, None, :-1] < wanted[..., None], axis=-1)
    pair = np.arange(len(chain))[:, None]
    share = 1 - (reached[pair, link] - wanted) / lengths[pair, link]

    # Length can be spread very unevenly along a link, so each node is placed by bisection.
    start, step = chain[pair, link], np.diff(chain, axis=1)[pair, link]
    ends = np.stack([points[pair, link], points[pair, link + 1]])
    t = np.full(link.shape, 0.5)
    for width in 0.5 ** np.arange(2, 10):
        here = locate(chart, start + t[..., None] * step)
        behind, ahead = np.sqrt(chart.squared_lengths(ends, here))
        t += np.where(behind < share * (behind + ahead), width, -width)
    return np.concatenate([chain[:, :1], start + t[..., None] * step, chain[:, -1:]], axis=1)
