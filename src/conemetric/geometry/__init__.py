"""Metrics, and what follows from one: pullbacks, ellipses and distances."""
