"""Models of color difference, adaptation and deficiency, with their names and saved files."""
