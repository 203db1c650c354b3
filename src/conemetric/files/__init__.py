"""Users' own tables of ellipses and of pairs, read into datasets."""
