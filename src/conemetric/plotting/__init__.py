"""The book's style, and figures and tables for any data. Its own pictures are in `drawings`."""
