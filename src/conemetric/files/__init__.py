"""Users' own tables of ellipses, pairs, thresholds and trials, read and checked."""
