"""Datasets and trials, scores and fits of a metric on them, and how sure those are."""
