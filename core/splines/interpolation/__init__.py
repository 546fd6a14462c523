"""From nodes and end conditions to a curve. The solver is in `moments.py`."""
