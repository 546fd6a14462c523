"""Fits of a path or a loop, which are judged by distance."""
