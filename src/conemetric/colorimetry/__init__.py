"""Spectra, cones, observers, displays, images and color spaces: what the models start from."""
