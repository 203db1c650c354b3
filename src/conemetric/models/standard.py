"""The standard color-difference formulas as metrics, on colour-science."""

from functools import partial

import numpy as np

from conemetric._common import Array
from conemetric.colorimetry.spaces import xyY_to_Lab
from conemetric.colorimetry.tristimulus import xyY_to_XYZ
from conemetric.colorimetry.viewing import Viewing
from conemetric.geometry.metric import MapMetric, Metric
from conemetric.geometry.pullback import pullback, xyY_jacobian


def cielab() -> MapMetric:
    """Return the metric of CIELAB, whose unit is ΔE*ab = 1.

    Examples
    --------
    >>> cielab().coordinates([0.31272, 0.32903, 100], Viewing("D65")).round(6)[0].item()
    100.0
    """
    return MapMetric(xyY_to_Lab, "CIELAB")


def _uniform_space(model: str, xyY: Array, viewing: Viewing) -> Array:
    """Return J′, a′, b′ of an appearance model, for an average surround and partial adaptation."""
    import colour

    appearance, to_uniform = {
        "CAM02": (colour.XYZ_to_CIECAM02, colour.JMh_CIECAM02_to_CAM02UCS),
        "CAM16": (colour.XYZ_to_CAM16, colour.JMh_CAM16_to_CAM16UCS),
    }[model]
    to_percent = 100 / viewing.white_luminance
    seen = appearance(
        xyY_to_XYZ(xyY) * to_percent,
        viewing.white_XYZ * to_percent,
        viewing.adapting_luminance,
        viewing.background,
        discount_illuminant=False,
        compute_H=False,
    )
    return to_uniform(np.stack([seen.J, seen.M, seen.h], axis=-1))


def cam02_ucs() -> MapMetric:
    """Return the metric of CAM02-UCS (Luo, Cui & Li 2006), whose unit is ΔE′ = 1.

    Examples
    --------
    >>> cam02_ucs().coordinates([0.31272, 0.32903, 100], Viewing("D65")).round(6)[0].item()
    100.0
    """
    return MapMetric(partial(_uniform_space, "CAM02"), "CAM02-UCS")


def cam16_ucs() -> MapMetric:
    """Return the metric of CAM16-UCS (Li et al. 2017), whose unit is ΔE′ = 1.

    Examples
    --------
    >>> cam16_ucs().coordinates([0.31272, 0.32903, 100], Viewing("D65")).round(6)[0].item()
    100.0
    """
    return MapMetric(partial(_uniform_space, "CAM16"), "CAM16-UCS")


class CIEDE2000Metric(Metric):
    """The metric of CIEDE2000 (Luo, Cui & Rigg 2001), whose unit is ΔE₀₀ = 1.

    The formula is not a map into a space. Its tensor is read from the differences that it gives
    to six short steps through each color.

    Examples
    --------
    >>> CIEDE2000Metric().tensor([0.45, 0.41, 20], Viewing("C")).shape
    (3, 3)
    """

    label = "CIEDE2000"

    def compute_tensor(self, xyY: Array, viewing: Viewing) -> Array:
        """Return the tensors, shape (n, 3, 3), at checked colors of shape (n, 3)."""
        from colour.difference import delta_E_CIE2000

        step = 1e-4  # in CIELAB units
        i, j = np.triu_indices(3)
        half_steps = step / 2 * (np.eye(3)[i] + np.eye(3)[j])
        Lab = xyY_to_Lab(xyY, viewing)[:, None]
        # The step e_i + e_j has the squared length g_ii + 2 g_ij + g_jj.
        squares = np.empty((len(xyY), 3, 3))
        squares[:, i, j] = (delta_E_CIE2000(Lab - half_steps, Lab + half_steps) / step) ** 2
        squares[:, j, i] = squares[:, i, j]
        diagonal = squares.diagonal(axis1=1, axis2=2) / 4
        in_Lab = (squares - diagonal[:, :, None] - diagonal[:, None, :]) / 2
        return pullback(in_Lab, xyY_jacobian(partial(xyY_to_Lab, viewing=viewing), xyY))
