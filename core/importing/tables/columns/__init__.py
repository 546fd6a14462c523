"""Which columns are x, y, the uncertainty and the names of the curves."""
