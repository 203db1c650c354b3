"""Metrics, and what follows from one: pullbacks, ellipses, distances, geodesics and curvature."""
