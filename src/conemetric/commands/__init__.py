"""The commands of ``python -m conemetric``, one to a file."""
