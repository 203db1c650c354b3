"""Models of color difference, one to a file."""
