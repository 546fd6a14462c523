"""A solved curve, as a graph or a path, and what can be asked of it."""
