"""Fits of a graph y(x), which are judged by the errors in y."""
