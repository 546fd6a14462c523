"""TEMPORARY: until its importers are pointed at scene.py."""

from .scene import outside_breach

__all__ = ["outside_breach"]
