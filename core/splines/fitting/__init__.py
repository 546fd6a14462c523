"""Few nodes from many points: to a tolerance, by count, or by smoothing."""
