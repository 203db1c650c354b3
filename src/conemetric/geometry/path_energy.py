"""The energy of a chain of colors, with the derivatives that Newton's method needs.

A chain is an array of shape (pairs, nodes, 3) that holds x, y and log Y. Its energy is the sum of
its links' squared lengths, which is least when the chain is shortest and its links are equal.
"""

from typing import NamedTuple

import numpy as np

from conemetric._common import Array
from conemetric.geometry.chart import Chart
from conemetric.geometry.pullback import pullback, quadratic_form

#: Differences in (x, y, log Y) look toward smaller x and y, where the S signal is never negative.
_NUDGE = np.array([-1e-7, -1e-7, 1e-6])
#: The tensor is differentiated over this fraction of a link.
_REACH = 0.05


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


def _orthonormal(G: Array) -> Array:
    """Return three axes, as columns, that are perpendicular and of unit length under G."""
    axes = np.zeros(G.shape) + np.eye(3)
    for k in range(3):
        products = np.einsum("...i,...ij->...j", axes[..., k], G @ axes)
        axes[..., k + 1 :] -= axes[..., k, None] * (
            products[..., None, k + 1 :] / products[..., k, None, None]
        )
        axes[..., k] /= np.sqrt(products[..., k, None])
    return axes


def _tensor_derivatives(chart: Chart, middle: Array, d: Array) -> tuple[Array, Array, Array]:
    """Return G, the matrix B whose columns are (∂ₖG)d, and the matrix C of dᵀ(∂ⱼ∂ₖG)d."""
    G = chart.tensors(middle)
    if chart.tensor is None:
        return G, np.zeros(G.shape), np.zeros(G.shape)
    # Probes that are equally far under the metric suit every color, and a kink between two of
    # them is averaged, not magnified. Near black they are also kept close to the color.
    squared = quadratic_form(G, d)
    axes = _orthonormal(G)
    h = np.minimum(
        _REACH * np.sqrt(squared.mean(axis=1))[:, None, None],
        1e-3 * np.linalg.norm(middle, axis=-1, keepdims=True) / np.linalg.norm(axes, axis=-2),
    )
    probes = np.moveaxis(axes * h[..., None, :], -1, 0)
    j, k = np.triu_indices(3, 1)
    around = chart.tensors(middle + np.concatenate([probes, -probes, probes[j] + probes[k]]))
    Gd = np.einsum("p...ij,...j->...ip", around, d)
    rise = np.einsum("...ip,...i->...p", Gd, d) - squared[..., None]
    C = (rise[..., :3] + rise[..., 3:6])[..., None] * np.eye(3)
    C[..., j, k] = C[..., k, j] = rise[..., 6:] - rise[..., j] - rise[..., k]
    by_chart = axes.mT @ G / h[..., None]
    return G, (Gd[..., :3] - Gd[..., 3:6]) / 2 @ by_chart, pullback(C, by_chart)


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


def respace(chart: Chart, chain: Array, links: int, halvings: int = 8) -> Array:
    """Return a chain of `links` nearly equal links, whose nodes lie on the given chain."""
    if links == 1:
        return chain[:, [0, -1]]
    points = locate(chart, chain)
    lengths = np.sqrt(chart.squared_lengths(points[:, :-1], points[:, 1:]))
    reached = np.cumsum(lengths, axis=1)
    wanted = reached[:, -1:] * np.arange(1, links) / links
    link = np.array(list(map(np.searchsorted, reached[:, :-1], wanted)))
    pair = np.arange(len(chain))[:, None]
    share = 1 - (reached[pair, link] - wanted) / lengths[pair, link]

    # Length can be spread very unevenly along a link, so each node is placed by bisection.
    start, step = chain[pair, link], np.diff(chain, axis=1)[pair, link]
    ends = np.stack([points[pair, link], points[pair, link + 1]])
    t = np.full(link.shape, 0.5)
    for width in 0.5 ** np.arange(2, 2 + halvings):
        here = locate(chart, start + t[..., None] * step)
        behind, ahead = np.sqrt(chart.squared_lengths(ends, here))
        t += np.where(behind < share * (behind + ahead), width, -width)
    return np.concatenate([chain[:, :1], start + t[..., None] * step, chain[:, -1:]], axis=1)
