"""Measurements, and how well a metric predicts them."""
