"""Figures that respond to the reader, with no kernel and no network.

Each is one HTML fragment: numbers from the library, and a script that only draws them. On paper
the controls are hidden and the drawing stays.
"""

from conemetric.plotting.live.ellipses import ellipse_explorer, population_switches
from conemetric.plotting.live.matching import color_matcher
from conemetric.plotting.live.solids import turn_ellipsoids, turn_surfaces

__all__ = [
    "color_matcher",
    "ellipse_explorer",
    "population_switches",
    "turn_ellipsoids",
    "turn_surfaces",
]
