"""Batten from Python: files to curves and back, by the same routes as the commands."""
