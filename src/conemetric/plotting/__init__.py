"""The figures and tables that chapters share, and the style of the book."""
