"""Section 7 of Menke (2026), transcribed literally: one color at a time, by finite differences.

It shares no code with the library, and is the oracle for the fast implementation.
"""

import math

import numpy as np

M_SP = np.array([[0.15514, 0.54312, -0.03286], [-0.15514, 0.45684, 0.03286], [0, 0, 0.01608]])
PARAMETERS = (
    *(0.596802, 8.616093, 12.854079, 2.354558, -2.243597, 0.993793, 1.508492, 1.993487, 1.021526),
    *(1.392899, 0.716583, 0.567920, 0.737806, 0.840674, 0.796076, 10.000691, 0.011876),
)
H = 1e-7


def cones(x, y, Y):
    return M_SP @ np.array([Y * x / y, Y, Y * (1 - x - y) / y])


def opponent(x, y, Y, white_cones, parameters):
    """Steps 1 and 2."""
    p_s, kappa_s = parameters[0:2]
    z_max, p_z, kappa_z = parameters[7:10]
    L_a, M_a, S_a = cones(x, y, Y) / white_cones
    u = math.log(L_a / M_a)
    z = z_max * np.sign(u) * abs(u) ** p_z / (abs(u) ** p_z + kappa_z)
    r = S_a / (L_a + M_a)
    w = r**p_s / (r**p_s + kappa_s)
    return np.array([z, w])


def tensor(x, y, Y, white_xy, parameters=PARAMETERS):
    """Steps 1 to 8."""
    p_s, kappa_s, gamma, eta, theta_0, theta_1, theta_2 = parameters[:7]
    a_P, a_K, psi_0, beta_Y, tau, delta_nc, sigma_w = parameters[10:]
    white_cones = cones(*white_xy, 100)

    def phi(x, y):
        return opponent(x, y, Y, white_cones, parameters)

    z, w = phi(x, y)

    w_0 = 0.5**p_s / (0.5**p_s + kappa_s)
    theta = theta_0 + theta_1 * z + theta_2 * (w - w_0)
    n = np.array([math.cos(theta), math.sin(theta)])

    N = 1.0 if math.isinf(tau) else tau / (tau + z**2)
    S = 1 + delta_nc * sigma_w**2 / (w**2 + sigma_w**2)
    G = np.array([[Y**a_P, 0], [0, N * gamma**2 * Y**a_K]])
    G = G + eta**2 * S * Y ** ((a_P + a_K) / 2) * np.outer(n, n)

    by_x = (phi(x + H, y) - phi(x - H, y)) / (2 * H)
    by_y = (phi(x, y + H) - phi(x, y - H)) / (2 * H)
    J = np.column_stack([by_x, by_y])

    g = np.zeros((3, 3))
    g[:2, :2] = J.T @ G @ J
    g[2, 2] = psi_0**2 / Y ** (2 * beta_Y)
    return g


def srgb_display(RGB, white_luminance):
    """The display model of Section 8.2, with the matrix and curve of IEC 61966-2-1."""
    linear = [v / 12.92 if v <= 0.04045 else ((v + 0.055) / 1.055) ** 2.4 for v in RGB]
    matrix = [[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]]
    X, Y, Z = np.array(matrix) @ linear * white_luminance
    return np.array([X / (X + Y + Z), Y / (X + Y + Z), Y])


def covariance_in_srgb(RGB, white_luminance, white_xy, parameters=PARAMETERS):
    """Steps 9 and 10."""
    columns = [
        srgb_display(RGB + step, white_luminance) - srgb_display(RGB - step, white_luminance)
        for step in H * np.eye(3)
    ]
    J = np.column_stack(columns) / (2 * H)
    g = tensor(*srgb_display(RGB, white_luminance), white_xy, parameters)
    return np.linalg.inv(J.T @ g @ J)
