"""Curves that keep their limits, as convex quadratic programs. Start at `program.py`."""
