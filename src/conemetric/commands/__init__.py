"""The commands of ``python -m conemetric``, and what they share."""
