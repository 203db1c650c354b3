"""The speed targets of the library. Run them with ``python -m benchmarks``."""
