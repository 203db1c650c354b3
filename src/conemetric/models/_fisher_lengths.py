"""The Fisher metric's dᵀgd for many steps: the equations of `fisher`, arranged for speed.

Read the model there. Here each array is reused while it is in the processor's cache, and the
slowest functions give way to quicker ones. A test holds the two together.
"""

import numpy as np

from conemetric._common import Array
from conemetric.models._powers import powers
from conemetric.models.fisher_parameters import FisherParameters

#: Lambert's continued fraction for tan θ, cut after nine terms: θ P(θ²) / Q(θ²). Within ±90° the
#: direction (Q, θP) is off by under 1e-12 radians.
_P = (1.0, -990.0, 135135.0, -4729725.0, 34459425.0)
_Q = (45.0, -13860.0, 945945.0, -16216200.0, 34459425.0)


def _polynomial(coefficients: tuple[float, ...], x: Array) -> Array:
    value = coefficients[0] * x
    for coefficient in coefficients[1:-1]:
        value += coefficient
        value *= x
    value += coefficients[-1]
    return value


def _squared_projection(theta: Array, dz: Array, dw: Array) -> Array:
    """Return (dz cos θ + dw sin θ)², which repeats every 180°. This overwrites θ."""
    turns = theta * (1 / np.pi)
    np.rint(turns, out=turns)
    turns *= np.pi
    theta -= turns
    square = np.square(theta, out=turns)
    sin, cos = _polynomial(_P, square), _polynomial(_Q, square)
    sin *= theta
    along = np.multiply(cos, dz, out=theta)
    along += np.multiply(sin, dw, out=square)
    along *= along
    cos *= cos
    sin *= sin
    cos += sin
    along /= cos
    return along


def _compress(signal: Array, exponent: float, kappa: float) -> tuple[Array, Array]:
    """Return the Naka–Rushton response of a positive signal, and its slope over exponent × κ."""
    (response,) = powers(signal, exponent)
    slope = response + kappa
    response /= slope
    slope *= signal
    np.divide(response, slope, out=slope)
    return response, slope


def _linear(a: float, x: Array, b: float, y: Array, c: float) -> Array:
    value = a * x
    value += b * y
    value += c
    return value


def squared_lengths(
    xyY: Array,
    step: Array,
    p: FisherParameters,
    rows: list[tuple[float, float, float]],
    floors: tuple[float, float],
) -> Array:
    """Return shape (n,) for colors and steps (n, 3), given the cones' rows and u's and r's floors.

    The floor of |u| is for y = 1.
    """
    x, y, Y = xyY.T
    # No matrix product here: at L = M its rounding could give u another sign than the tensor has.
    L, M, r = (_linear(a, x, b, y, c) for a, b, c in rows)
    dL, dM, dr = np.array(rows)[:, :2] @ step.T[:2]

    total = L + M
    r /= total
    change = dL + dM
    change *= r
    dr -= change
    dr /= total
    np.maximum(r, floors[1], out=r)
    w, dw = _compress(r, p.p_s, p.kappa_s)
    dw *= dr
    dw *= p.p_s * p.kappa_s

    dL /= L
    dM /= M
    du = np.subtract(dL, dM, out=dL)
    u = np.log(np.divide(L, M, out=L), out=L)
    size = np.maximum(np.abs(u, out=M), np.divide(floors[0], y, out=dM), out=M)
    z, dz = _compress(size, p.p_z, p.kappa_z)
    np.copysign(z, u, out=z)  # as a share of z_max
    dz *= du
    dz *= p.p_z * p.kappa_z * p.z_max
    del L, M, r, dL, dM, dr, total, change, du, u, size

    w_0 = 0.5**p.p_s / (0.5**p.p_s + p.kappa_s)
    theta = _linear(p.theta_1 * p.z_max, z, p.theta_2, w, p.theta_0 - p.theta_2 * w_0)
    result = _squared_projection(theta, dz, dw)
    w *= w
    w += p.sigma_w**2
    boost = np.divide(p.eta**2 * p.delta_nc * p.sigma_w**2, w, out=w)
    boost += p.eta**2
    result *= boost

    parvo_gain, konio_gain, magno = powers(Y, p.a_P / 2, p.a_K / 2, -p.beta_Y)
    result *= parvo_gain
    result *= konio_gain
    dz *= parvo_gain
    result += np.square(dz, out=dz)
    dw *= konio_gain
    dw *= dw
    z *= z
    z *= p.z_max**2 / p.tau
    z += 1
    dw /= z
    dw *= p.gamma**2
    result += dw
    magno *= step[:, 2]
    magno *= p.psi_0
    result += np.square(magno, out=magno)
    return result
