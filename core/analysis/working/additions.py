"""TEMPORARY: until its importers are pointed at explain.py."""

from .explain import additions

__all__ = ["additions"]
