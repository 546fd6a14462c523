"""Few nodes from many points. Start at `fit.py`."""
